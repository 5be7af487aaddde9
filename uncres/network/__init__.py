"""The immutable network, with its ids, lines and trips."""
