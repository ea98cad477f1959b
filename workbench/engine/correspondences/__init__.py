"""What the alignments of two languages teach: which segments correspond, and where. No numba."""
