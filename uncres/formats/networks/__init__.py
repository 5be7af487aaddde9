"""One reader for each format of network, and the checks that all of them end in."""
