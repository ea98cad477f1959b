"""The character aligner against the paper and LingPy: `python -m benchmarks.characters [--speed]`."""
