"""Where to draw the nodes: at their coordinates, in layers from source to sink, or by distance."""

import math

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components, dijkstra

from uncres._arrays import Floats, Ints
from uncres.network.geometry import positions
from uncres.network.model import Network

_MOST_LAYERED, _MOST_RELAXED, _PIVOTS = 150, 1200, 40


def place_nodes(network: Network) -> tuple[Floats, float | None]:
    """The places; and if they are coordinates, the factor that x was scaled by to look true."""
    xy, nodes = positions(network), network.nodes
    known = ~np.isnan(xy[:, 0])
    if known.mean() >= 0.5 and np.ptp(xy[known], axis=0).any():
        xy = _fill_in(xy, _adjacency(network))
        degrees = (np.abs(xy) <= [180, 90]).all() and (xy != xy.round()).mean() > 0.5
        factor = math.cos(math.radians(xy[:, 1].mean())) if degrees else 1.0
        return xy * [factor, 1], factor
    sources, sinks = np.flatnonzero(nodes.supply), np.flatnonzero(nodes.demand)
    few = len(sources) + len(sinks) <= max(4, len(nodes) / 5) and len(nodes) <= _MOST_LAYERED
    if few and len(sources) and len(sinks):
        return _in_layers(network, sources, sinks), None
    return _by_distance(_adjacency(network)), None


def _adjacency(network: Network) -> sparse.csr_array:
    links, count = network.links, len(network.nodes)
    one_way = sparse.csr_array((np.ones(len(links)), (links.tail, links.head)), (count, count))
    return sparse.csr_array(one_way + one_way.T).sign()


def _fill_in(xy: Floats, adjacency: sparse.csr_array) -> Floats:
    """A node without coordinates goes near its neighbours."""
    span, nudge = np.nanmax(xy, axis=0) - np.nanmin(xy, axis=0), np.random.default_rng(0)
    while (unplaced := np.isnan(xy[:, 0])).any():
        around = adjacency @ (~unplaced).astype(np.float64)
        if not (near := unplaced & (around > 0)).any():
            return np.where(unplaced[:, None], np.nanmin(xy, axis=0) - 0.03 * span.max(), xy)
        xy[near] = (adjacency @ np.nan_to_num(xy))[near] / around[near, None]
        xy[near] += nudge.normal(0, 0.1 * span.max() / math.sqrt(len(xy)), (near.sum(), 2))
    return xy


def _in_layers(network: Network, sources: Ints, sinks: Ints) -> Floats:
    adjacency = _adjacency(network)
    behind, ahead = (
        np.nan_to_num(dijkstra(adjacency, indices=ends, min_only=True), posinf=0)
        for ends in (sources, sinks)
    )
    layer = behind - ahead
    layer[sources], layer[sinks] = layer.min(), layer.max()
    layer = np.unique(layer, return_inverse=True)[1].astype(np.float64)
    members = [np.flatnonzero(layer == number) for number in np.unique(layer)]
    height = np.zeros(len(layer))
    for each in (
        members + (members[::-1] + members) * 4
    ):  # towards its neighbours, to avoid crossings
        pull = (adjacency @ height / np.maximum(adjacency.sum(axis=1), 1))[each]
        height[each[np.argsort(-pull, kind="stable")]] = (len(each) - 1) / 2 - np.arange(len(each))
    return np.column_stack([layer / max(layer.max(), 1) * 1.6, height / max(np.ptp(height), 1.5)])


def _by_distance(adjacency: sparse.csr_array) -> Floats:
    """Distances on the page follow hops: from a few pivots, and then if it is small from all."""
    count = adjacency.shape[0]
    if count < 3:
        return np.column_stack([np.arange(count, dtype=np.float64), np.zeros(count)])
    adjacency = _joined(adjacency)
    hops = [dijkstra(adjacency, indices=[0])[0]]
    for _ in range(min(_PIVOTS, count) - 1):
        hops.append(dijkstra(adjacency, indices=[int(np.min(hops, axis=0).argmax())])[0])
    squares = np.square(hops).T
    squares = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    axes, sizes, _ = np.linalg.svd(squares, full_matrices=False)
    xy = axes[:, :2] * np.sqrt(sizes[:2])
    xy *= np.max(hops) / np.ptp(xy, axis=0).max()
    xy += np.random.default_rng(0).normal(0, 0.15, xy.shape)  # parts nodes that are alike
    if count > _MOST_RELAXED:
        for _ in range(3):
            xy = (xy + adjacency @ xy / adjacency.sum(axis=1)[:, None]) / 2
        return np.asarray(xy)
    return _relax(xy, dijkstra(adjacency))


def _joined(adjacency: sparse.csr_array) -> sparse.csr_array:
    """Hang the smaller parts on an outermost node of the largest, to keep all on one page."""
    _, part = connected_components(adjacency)
    firsts = np.unique(part, return_index=True)[1]
    main = firsts[np.bincount(part).argmax()]
    edge = int(np.nan_to_num(dijkstra(adjacency, indices=main), posinf=-1).argmax())
    others = firsts[firsts != main]
    ties = sparse.csr_array(
        (np.full(len(others), 2.0), (others, [edge] * len(others))), adjacency.shape
    )
    return sparse.csr_array(adjacency + ties + ties.T)


def _relax(xy: Floats, hops: Floats) -> Floats:
    """Stress majorization."""
    weight = np.divide(1, hops**2, np.zeros_like(hops), where=hops > 0)
    solve = np.linalg.inv(np.diag(weight.sum(axis=1)) - weight + 1 / len(xy))
    for _ in range(int(np.clip(3e7 / len(xy) ** 2, 30, 300))):
        apart = np.hypot(*(np.subtract.outer(axis, axis) for axis in xy.T))
        pull = weight * hops / np.maximum(apart, 1e-9)
        xy = solve @ (pull.sum(axis=1)[:, None] * xy - pull @ xy)
    return np.asarray(xy @ np.linalg.svd(xy, full_matrices=False)[2].T)
