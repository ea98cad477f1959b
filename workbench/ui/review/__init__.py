"""The Review page: slips in the gold, colleagues' marks, and applying a mark to similar pairs."""
