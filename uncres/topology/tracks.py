"""A network as the undirected graph that routes and cascades work on.

A *station* is a node, numbered from 0 in the order of the ids. A *track* is a two-way link, or all
of the links between two nodes merged into one. Each track is a pair of opposite *arcs*.

All numbers follow from the ids, so the order of a file's rows never decides a tie.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from uncres._arrays import Ints
from uncres._errors import InputError, counted
from uncres.network.ids import id_order
from uncres.network.model import Network, require_network, with_only_links


class Adjacency(NamedTuple):
    """The arcs, sorted by the station that they leave and then by the one that they reach."""

    first: Ints  # the arcs that leave station s are range(first[s], first[s + 1])
    head: Ints  # by arc: the station that it reaches
    twin: Ints  # by arc: the opposite arc of the same track
    track: Ints  # by arc: its track


@dataclass(frozen=True)
class Tracks:
    """The stations and tracks of a network, whose nodes and links are given by their rows."""

    adjacency: Adjacency
    station_ids: NDArray[np.object_]
    node_of_station: Ints
    station_of_node: Ints
    link_of_track: Ints  # of the links in a track, the one with the lowest id
    track_of_link: Ints
    notes: tuple[str, ...]  # the network's own, and then what was merged or ignored

    @property
    def station_count(self) -> int:
        return len(self.node_of_station)

    @property
    def track_count(self) -> int:
        return len(self.link_of_track)

    @property
    def degree(self) -> Ints:
        """The number of tracks from each station to others."""
        return np.diff(self.adjacency.first)


def make_tracks(network: Network, parallel: bool) -> Tracks:
    """Links between the same two nodes become one track, unless `parallel` keeps them apart."""
    require_network(network)
    if len(network.nodes) < 2:
        raise InputError(f"{network.origin}: there is only one node; give at least two")
    node_of_station = id_order(network.nodes.id)
    station_of_node = np.argsort(node_of_station)

    # The arrays below have a row for each link, in the order of the links' ids.
    links_by_id = id_order(network.links.id)
    end_nodes = np.column_stack([network.links.tail, network.links.head])[links_by_id]
    end_stations = np.sort(station_of_node[end_nodes], axis=1)
    # Links with equal keys share a track.
    keys = (
        np.column_stack([end_stations, np.arange(len(links_by_id))]) if parallel else end_stations
    )
    _, first_of_track, track = np.unique(keys, axis=0, return_index=True, return_inverse=True)

    return Tracks(
        adjacency=_adjacency(len(network.nodes), end_stations[first_of_track]),
        station_ids=np.array(network.nodes.id, object)[node_of_station],
        node_of_station=node_of_station,
        station_of_node=station_of_node,
        link_of_track=links_by_id[first_of_track],
        track_of_link=track.ravel()[np.argsort(links_by_id)],
        notes=(*network.notes, *_simplifications(network, len(first_of_track))),
    )


def _adjacency(station_count: int, track_ends: Ints) -> Adjacency:
    """The arcs of tracks with these two ends each. A track from a station to itself has none."""
    tracks = np.flatnonzero(track_ends[:, 0] != track_ends[:, 1])
    one_end, other_end = track_ends[tracks].T
    # Before they are sorted, the second half of the arcs are the twins of the first half.
    tail = np.concatenate([one_end, other_end])
    head = np.concatenate([other_end, one_end])
    twin = np.roll(np.arange(len(tail)), len(tracks))
    order = np.lexsort([head, tail])
    sorted_position = np.argsort(order)
    return Adjacency(
        first=np.append(0, np.bincount(tail, minlength=station_count).cumsum()),
        head=head[order],
        twin=sorted_position[twin[order]],
        track=np.tile(tracks, 2)[order],
    )


def _simplifications(network: Network, track_count: int) -> list[str]:
    """Notes on what the tracks leave out of the network."""
    notes = []
    merged = len(network.links) - track_count
    if merged:
        notes.append(
            f"Merged {counted(merged, 'row')} with another between the same two nodes, which "
            f"leaves {counted(track_count, 'link')}; --parallel keeps them apart."
        )
    one_way = int(network.links.directed.sum())
    if one_way:
        notes.append(f"Took {counted(one_way, 'link')} as two-way, as this analysis does.")
    if network.nodes.closed_zone.any():
        notes.append("Routes may pass through closed zones in this analysis.")
    return notes


def two_way(network: Network, parallel: bool) -> Network:
    """The network as it is analysed, with one two-way link for each track."""
    kept = np.sort(make_tracks(network, parallel).link_of_track)
    links = with_only_links(network, kept).links
    return replace(network, links=replace(links, directed=np.zeros(len(links), bool)))
