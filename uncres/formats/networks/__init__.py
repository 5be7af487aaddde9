"""From a network's file, in any format, to a checked `Network`.

`detection` picks one of the `readers`, which gives the file's `contents`: its links and nodes as
tables of raw cells. `build` checks those tables and makes the network. Each of the other modules
has one job, which it does for every format that needs it:

lines            the nodes of lines that name none
in_use           leaving out what is closed, planned or out of service, by `statuses` and `osm`
directions       which way each link may be travelled, by `direction_codes` and `opposites`
orientation      turning links round, and splitting those that have `paired_columns`
road_capacities  estimates from a road's class and lanes
osm              what the tags of OpenStreetMap mean
chosen_columns   the check of `--column`
numbering        the ids of nodes and links, and the nodes' positions
node_ids         the ids of a table of nodes that has an index or names instead
centroids        the nodes that stand for zones
spellings        which names are one node
id_checks        ids that look like mistakes
nodes, links     the network's columns
terminals        sources and sinks
distributions    the columns `drop` and `repair`
attributes       the columns that are kept as the file has them
"""
