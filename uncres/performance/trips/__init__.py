"""Performance as the most trips that fit into the network at once."""
