"""Trips between zones, as trips between the nodes that stand for those zones.

Zones are numbered apart from nodes, and the nodes' column `zone_id` ties the two. Some networks
fill it in for one node of each zone, and others for every node that lies in the zone. Of several,
the zone's centroid stands for it, or else the node that has the zone's own id.
"""

from collections.abc import Mapping
from dataclasses import replace

from uncres._errors import InputError, listing, nearest, quote, some
from uncres.formats.tables.cells import as_text
from uncres.formats.tables.columns import fold
from uncres.network.ids import canonical, find, positions_of
from uncres.network.model import Network
from uncres.network.trips import Trips, place_of_pair

_WORDS_FOR_ZONE = ("zone", "taz")
_MOST_EXAMPLES = 3


def is_zone_header(header: str) -> bool:
    return any(word in fold(header) for word in _WORDS_FOR_ZONE)


def between_nodes(trips: Trips, network: Network) -> Trips:
    """The trips with the ids of nodes, whether they came with those or with the ids of zones."""
    nodes_of_zone = _nodes_of_zones(network)
    if not nodes_of_zone:
        return _without_zones(trips, network)
    first_row = _first_rows(trips)
    if trips.between_zones:
        return _by_zones(trips, network, nodes_of_zone)
    if not all(canonical(name) in nodes_of_zone for name in first_row):
        return trips

    position = positions_of(network.nodes.id, network.nodes.name)
    if any(find(name, position) is None for name in first_row):
        return _by_zones(trips, network, nodes_of_zone)
    if all(find(name, position) in nodes_of_zone[canonical(name)] for name in first_row):
        return trips
    return _with_note(
        trips,
        f"The ids in {trips.name} were taken as those of nodes, though zones have them too; "
        "if they are zones, list the trips under the headers o_zone_id and d_zone_id.",
    )


def _nodes_of_zones(network: Network) -> dict[str, list[int]]:
    """The positions of the nodes that have each `zone_id`."""
    header = network.provenance.node_columns.get("zone_id", "")
    nodes_of_zone: dict[str, list[int]] = {}
    for node, cell in enumerate(network.nodes.attributes.get(header, ())):
        if zone := canonical(as_text(cell)):
            nodes_of_zone.setdefault(zone, []).append(node)
    return nodes_of_zone


def _without_zones(trips: Trips, network: Network) -> Trips:
    links_join_zones = is_zone_header(network.provenance.columns.get("from", ""))
    if not trips.between_zones or links_join_zones:
        return trips
    note = f"No node has a 'zone_id', so each zone of {trips.name} was taken as the node of its id."
    return _with_note(trips, note)


def _first_rows(trips: Trips) -> dict[str, int]:
    """The first row of each id that has any trips."""
    first_row: dict[str, int] = {}
    for row, count in enumerate(trips.trips):
        if count > 0:
            first_row.setdefault(trips.origins[row], row)
            first_row.setdefault(trips.destinations[row], row)
    return first_row


def _by_zones(trips: Trips, network: Network, nodes_of_zone: Mapping[str, list[int]]) -> Trips:
    node_of_zone = {}
    for zone, row in _first_rows(trips).items():
        try:
            node_of_zone[zone] = _node_of(canonical(zone), network, nodes_of_zone)
        except InputError as error:
            raise InputError(f"{place_of_pair(trips, row)}: {error}") from None
    moved = [f"zone {zone} is node {node}" for zone, node in node_of_zone.items() if zone != node]
    examples = f": {listing(moved, _MOST_EXAMPLES)}" if moved else ""
    # A zone that has no trips needs no node.
    by_nodes = replace(
        trips,
        origins=tuple(node_of_zone.get(zone, zone) for zone in trips.origins),
        destinations=tuple(node_of_zone.get(zone, zone) for zone in trips.destinations),
        between_zones=False,
    )
    note = f"The zones of {trips.name} were matched to nodes by their 'zone_id'{examples}."
    return _with_note(by_nodes, note)


def _node_of(zone: str, network: Network, nodes_of_zone: Mapping[str, list[int]]) -> str:
    if zone not in nodes_of_zone:
        raise InputError(f"no node has the zone_id {quote(zone)}; {nearest(zone, nodes_of_zone)}")
    ids = network.nodes.id
    members = nodes_of_zone[zone]
    centroids = [node for node in members if network.nodes.closed_zone[node]]
    rivals = [ids[node] for node in centroids or members]
    namesakes = [name for name in rivals if canonical(name) == zone]
    if len(rivals) > 1 and not namesakes:
        raise InputError(
            f"{some('node', rivals)} could each stand for zone {quote(zone)}; give one of them "
            "the node_type centroid, or list the trips by node under 'from' and 'to'"
        )
    return (namesakes or rivals)[0]


def _with_note(trips: Trips, note: str) -> Trips:
    return replace(trips, notes=(*trips.notes, note))
