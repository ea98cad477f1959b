"""The Correspondences page: what the aligner has learned about two languages."""
