"""A table of trips, matched to the nodes of a network."""

import math
from typing import NamedTuple

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._errors import InputError, counted, nearest, quote
from uncres._wording import amount
from uncres.network.ids import find, positions_of
from uncres.network.model import Network
from uncres.network.trips import Trips, place_of_pair


class Demand(NamedTuple):
    """Each pair of two different nodes that has trips, once."""

    name: str
    pairs: Ints  # A row for each pair, with the positions of its origin and its destination.
    trips: Floats
    notes: tuple[str, ...]

    @property
    def total(self) -> float:
        return math.fsum(self.trips)


def demand_of(network: Network, table: Trips) -> Demand:
    trips = np.array(table.trips)
    ends = _positions(network, table)
    notes = list(table.notes)

    is_local = ends[:, 0] == ends[:, 1]
    if local_trips := math.fsum(trips[is_local]):
        notes.append(f"Left out {amount(local_trips)} trips that start and end at one node.")
    kept = ~is_local & (trips > 0)
    if not kept.any():
        raise InputError(f"{table.name}: there are no trips between two nodes; add some")

    pairs, pair_of = np.unique(ends[kept], axis=0, return_inverse=True)
    if repeated := int(kept.sum()) - len(pairs):
        notes.append(f"Added up the trips of {counted(repeated, 'row')} that repeat a pair.")
    by_pair = np.bincount(pair_of.ravel(), trips[kept]).astype(np.float64)
    return Demand(table.name, pairs, by_pair, tuple(notes))


def _positions(network: Network, table: Trips) -> Ints:
    """Each row's origin and destination. A row with no trips may name an unknown node, as -1."""
    position = positions_of(network.nodes.id, network.nodes.name)
    names = (table.origins, table.destinations)
    found = {name: find(name, position) for name in {*table.origins, *table.destinations}}
    node_of = {name: -1 if node is None else node for name, node in found.items()}
    ends = np.array([[node_of[name] for name in side] for side in names]).T
    has_trips = np.array(table.trips) > 0
    unknown = np.argwhere((ends < 0) & has_trips[:, None])
    if len(unknown):
        row, side = unknown[0]
        name = names[side][row]
        raise InputError(
            f"{place_of_pair(table, row)}: the network has no node {quote(name)}; "
            f"{nearest(name, position)}"
        )
    return ends
