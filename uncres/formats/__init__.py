"""From files and graphs to a network, and from results to files."""
