"""The Languages page: cognate sets and their alignments, patterns and relatedness."""
