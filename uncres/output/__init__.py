"""A result to files: which may be written, and what goes into each."""
