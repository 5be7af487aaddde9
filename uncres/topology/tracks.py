"""A network as two-way tracks, numbered by their ids so that the order of rows decides nothing."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._errors import InputError, counted
from uncres.network.ids import id_order
from uncres.network.model import Network, require_network, with_only_links

_STEPS_PER_MINUTE = 6e9  # arcs that a search visits on one ordinary core


class Adjacency(NamedTuple):
    first: Ints  # by station: its arcs are first[station] to first[station + 1]
    head: Ints  # by arc
    twin: Ints
    track: Ints


class Tracks:
    """A *station* is a node's rank by id. A *track* is a link, or all links between two nodes."""

    def __init__(self, network: Network, parallel: bool) -> None:
        require_network(network)
        links, self.notes = network.links, list(network.notes)
        self.node = id_order(network.nodes.id)  # by station: its row among the nodes
        self.station = np.argsort(self.node)  # and the other way
        self.ids = np.array(network.nodes.id, object)[self.node]
        if len(self.node) < 2:
            raise InputError(f"{network.origin}: there is only one node; give at least two")
        rows = id_order(links.id)
        ends = np.sort(self.station[np.column_stack([links.tail, links.head])[rows]])
        keys = np.column_stack([ends, np.arange(len(rows)) * parallel])
        _, leading, track = np.unique(keys, axis=0, return_index=True, return_inverse=True)
        self.link, self.ends = rows[leading], ends[leading]  # by track
        self.track = track.ravel()[np.argsort(rows)]  # by link
        self.adjacency = _adjacency(len(self.node), self.ends)
        if merged := len(links) - len(self.link):
            self.notes.append(
                f"Merged {counted(merged, 'row')} with another between the same two nodes, which "
                f"leaves {counted(len(self.link), 'link')}; --parallel keeps them apart."
            )
        if one_way := int(links.directed.sum()):
            self.notes.append(f"Took {counted(one_way, 'link')} as two-way, as this analysis does.")
        if network.nodes.closed_zone.any():
            self.notes.append("Routes may pass through closed zones in this analysis.")

    @property
    def degree(self) -> Ints:
        return np.diff(self.adjacency.first)

    def largest(self, by_link: Floats) -> Floats:
        by_track = np.full(len(self.link), -np.inf)
        np.maximum.at(by_track, self.track, by_link)
        return by_track


def _adjacency(stations: int, ends: Ints) -> Adjacency:
    tracks = np.flatnonzero(ends[:, 0] != ends[:, 1])
    tail, head = ends[tracks].T.ravel(), ends[tracks, ::-1].T.ravel()
    order = np.lexsort([head, tail])
    return Adjacency(
        first=np.append(0, np.bincount(tail, minlength=stations).cumsum()),
        head=head[order],
        twin=np.roll(np.argsort(order), len(tracks))[order],
        track=np.tile(tracks, 2)[order],
    )


def require_time(steps: float, most_minutes: float, work: str, remedy: str = "") -> None:
    """Refuse at once what would take too long. Steps are counted, so no machine decides."""
    if (minutes := steps / _STEPS_PER_MINUTE) > most_minutes:
        raise InputError(
            f"the network is too large: {work} would take about {minutes:,.1f} minutes; "
            f"{remedy}take a part of the network, or raise --max-minutes from {most_minutes:g}"
        )


def two_way(network: Network, parallel: bool) -> Network:
    """The network as its tracks."""
    links = with_only_links(network, np.sort(Tracks(network, parallel).link)).links
    return replace(network, links=replace(links, directed=np.zeros(len(links), bool)))
