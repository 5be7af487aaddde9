"""Tables of trips: a row for each pair, a matrix, or TNTP."""
