"""Accuracy and speed beside peers. Run one as `python -m benchmarks.NAME`."""
