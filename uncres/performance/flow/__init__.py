"""Performance as the maximum flow from the sources to the sinks."""
