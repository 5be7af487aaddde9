"""What a network delivers, and how much of that is lost while links are degraded."""
