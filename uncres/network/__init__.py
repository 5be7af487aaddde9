"""The immutable network, and the one kernel that computes flows on it."""
