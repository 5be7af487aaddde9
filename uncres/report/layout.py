"""Where to draw the nodes of a network.

Nodes stand at their coordinates if enough of them have any. Otherwise a small network with few
sources and sinks is drawn in layers from left to right, each ordered by the barycentre heuristic
(Sugiyama, Tagawa and Toda, 1981), and any other network is laid out by `distance_layout`. Random
numbers have a fixed seed, so a network always gets the same places.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from uncres._arrays import Floats, Ints
from uncres.network.geometry import positions
from uncres.network.model import Network
from uncres.report.distance_layout import place_by_distance

# With coordinates for this share of the nodes, the rest can be put near their neighbours.
_LEAST_SHARE_LOCATED = 0.5
# Such a node is moved at random by about this share of the nodes' usual spacing, so that it does
# not hide a lone neighbour.
_JITTER = 0.1
# Nodes with no route to a located one lie outside a corner, by this share of the drawing's size.
_CORNER_OFFSET = 0.03

# Layers are readable only in a small network, whose sources and sinks number a handful or at most
# one node in five.
_MOST_LAYERED_NODES = 150
_FEW_TERMINALS = 4
_NODES_PER_TERMINAL = 5
# More sweeps of the barycentre heuristic may remove more crossings, and take longer.
_ROUND_TRIPS = 4
# The layers fill a box of this width and a height of 1, the shape of a default figure. Layers of
# only one or two nodes are not stretched to the full height.
_LAYERED_WIDTH = 1.6
_LEAST_LAYERED_HEIGHT = 1.5


class Layout(NamedTuple):
    """The nodes' places on the page.

    If they are coordinates, x was multiplied by `x_scale` to look true. In a schematic, it is None.
    """

    xy: Floats
    x_scale: float | None


def place_nodes(network: Network) -> Layout:
    """Choose the kind of layout that suits the network, and place every node."""
    adjacency = _adjacency(network)
    coordinates = positions(network)
    if _are_usable(coordinates):
        xy = _fill_in_coordinates(coordinates, adjacency)
        x_scale = _x_scale(xy)
        return Layout(xy * [x_scale, 1], x_scale)

    sources = np.flatnonzero(network.nodes.supply)
    sinks = np.flatnonzero(network.nodes.demand)
    if _suits_layers(len(network.nodes), len(sources), len(sinks)):
        return Layout(_place_in_layers(adjacency, sources, sinks), x_scale=None)
    return Layout(place_by_distance(adjacency), x_scale=None)


def _adjacency(network: Network) -> sparse.csr_array:
    """A symmetric matrix with a 1 for each pair of nodes that a link joins."""
    links = network.links
    shape = (len(network.nodes), len(network.nodes))
    one_way = sparse.csr_array((np.ones(len(links)), (links.tail, links.head)), shape)
    return sparse.csr_array(one_way + one_way.T).sign()


def _are_usable(coordinates: Floats) -> bool:
    """Whether enough nodes have coordinates, and those are not all the same."""
    located = ~np.isnan(coordinates[:, 0])
    if located.mean() < _LEAST_SHARE_LOCATED:
        return False
    return bool(np.ptp(coordinates[located], axis=0).any())


def _x_scale(xy: Floats) -> float:
    """The length of a unit of x in units of y, which for degrees is the cosine of the latitude."""
    in_range_of_degrees = (np.abs(xy) <= [180, 90]).all()
    mostly_fractions = (xy != xy.round()).mean() > 0.5
    if in_range_of_degrees and mostly_fractions:
        return math.cos(math.radians(xy[:, 1].mean()))
    return 1.0


def _fill_in_coordinates(coordinates: Floats, adjacency: sparse.csr_array) -> Floats:
    """Put each node without coordinates near the mean of its neighbours, working outwards."""
    xy = coordinates.copy()
    size = (np.nanmax(xy, axis=0) - np.nanmin(xy, axis=0)).max()
    jitter = _JITTER * size / math.sqrt(len(xy))
    random = np.random.default_rng(0)
    while True:
        unplaced = np.isnan(xy[:, 0])
        placed_neighbours = adjacency @ (~unplaced).astype(np.float64)
        ready = unplaced & (placed_neighbours > 0)
        if not ready.any():
            break
        neighbours_sum = adjacency @ np.nan_to_num(xy)
        xy[ready] = neighbours_sum[ready] / placed_neighbours[ready, None]
        xy[ready] += random.normal(0, jitter, (ready.sum(), 2))
    xy[unplaced] = np.nanmin(xy, axis=0) - _CORNER_OFFSET * size
    return xy


def _suits_layers(node_count: int, source_count: int, sink_count: int) -> bool:
    if not source_count or not sink_count or node_count > _MOST_LAYERED_NODES:
        return False
    return source_count + sink_count <= max(_FEW_TERMINALS, node_count / _NODES_PER_TERMINAL)


def _place_in_layers(adjacency: sparse.csr_array, sources: Ints, sinks: Ints) -> Floats:
    layer = _assign_layers(adjacency, sources, sinks)
    height = _order_within_layers(adjacency, layer)
    x = layer / max(layer.max(), 1) * _LAYERED_WIDTH
    y = height / max(np.ptp(height), _LEAST_LAYERED_HEIGHT)
    return np.column_stack([x, y])


def _assign_layers(adjacency: sparse.csr_array, sources: Ints, sinks: Ints) -> Ints:
    """Number the layers from 0, by how much nearer a node is to a sink than to a source."""
    advance = _hops_from(adjacency, sources) - _hops_from(adjacency, sinks)
    first, last = advance.min(), advance.max()
    advance[sources] = first
    advance[sinks] = last
    _, layer = np.unique(advance, return_inverse=True)
    return layer


def _hops_from(adjacency: sparse.csr_array, starts: Ints) -> Floats:
    """Each node's hops from the nearest of `starts`, or 0 if there is no route."""
    return np.nan_to_num(dijkstra(adjacency, indices=starts, min_only=True), posinf=0)


def _order_within_layers(adjacency: sparse.csr_array, layer: Ints) -> Floats:
    """Each node's height. A layer is sorted by its neighbours' mean height, to avoid crossings."""
    rightwards = [np.flatnonzero(layer == number) for number in np.unique(layer)]
    leftwards = rightwards[::-1]
    degree = np.maximum(adjacency.sum(axis=1), 1)
    height = np.zeros(len(layer))
    for members in rightwards + (leftwards + rightwards) * _ROUND_TRIPS:
        barycentre = (adjacency @ height / degree)[members]
        highest_first = members[np.argsort(-barycentre, kind="stable")]
        top = (len(members) - 1) / 2
        height[highest_first] = top - np.arange(len(members))
    return height
