"""The public functions. Each opens what its caller named, and calls one analysis."""
