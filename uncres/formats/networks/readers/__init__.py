"""One reader for each format of network. Each gives tables of raw cells, and builds nothing."""
