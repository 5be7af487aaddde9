"""What was understood of a network, and what looks wrong in it."""
