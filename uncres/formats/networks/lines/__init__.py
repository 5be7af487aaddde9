"""The nodes of lines that name none, in any format.

A reader gives a table of links without `from` and `to`, and `joining` adds them. It uses:

parts     the order of the parts of a line
scale     how many metres a unit of the coordinates is
drawing   all the lines' points as arrays
levels    bridges, tunnels and heights, which keep lines apart
vertices  the junctions at points that lines share
gaps      the junctions that are missed by a little, found with `nearby`
pieces    the links of a line that is split
remarks   what the user is told
"""
