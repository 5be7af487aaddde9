"""A layout for a network without coordinates, in which distances on the page follow hops.

Pivot MDS (Brandes and Pich, 2006) places the nodes by their hops from a few pivots. A network that
is small enough for the hops between all pairs is then refined by stress majorization (Gansner,
Koren and North, 2004), no step of which raises the stress. A larger one is only smoothed. One unit
on the page is about one hop.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components, dijkstra

from uncres._arrays import Floats

# Each pivot costs one search of the network, and makes the first layout a little truer.
_PIVOTS = 40
# Nodes at equal hops from every pivot would coincide, so all are moved at random by about this.
_JITTER = 0.15
# A smaller part is drawn as if it were this many hops from the largest.
_HOPS_BETWEEN_PARTS = 2.0

# Stress majorization holds matrices over all pairs of nodes, and inverts one.
_MOST_MAJORIZED_NODES = 1200
# A step visits every pair. The steps share this many visits, which trades quality for time.
_PAIR_VISITS = 3e7
_FEWEST_STEPS = 30
_MOST_STEPS = 300
# This keeps two nodes in the same place from causing a division by zero.
_LEAST_DISTANCE = 1e-9

# More passes would remove more of the jitter, but also shrink the network's branches.
_SMOOTHING_PASSES = 3


def place_by_distance(adjacency: sparse.csr_array) -> Floats:
    """The x and y of each node, from a symmetric adjacency matrix."""
    node_count = adjacency.shape[0]
    if node_count < 3:
        return np.column_stack([np.arange(node_count, dtype=np.float64), np.zeros(node_count)])
    connected = _join_parts(adjacency)
    xy = _pivot_mds(_hops_from_pivots(connected))
    xy += np.random.default_rng(0).normal(0, _JITTER, xy.shape)
    if node_count > _MOST_MAJORIZED_NODES:
        return _smooth(xy, connected)
    return _turn_lengthwise(_majorize_stress(xy, dijkstra(connected)))


def _join_parts(adjacency: sparse.csr_array) -> sparse.csr_array:
    """Join each smaller part to an outermost node of the largest, so that all hops are finite."""
    _, part = connected_components(adjacency)
    _, first_nodes = np.unique(part, return_index=True)
    first_of_largest = first_nodes[np.bincount(part).argmax()]
    first_of_others = first_nodes[first_nodes != first_of_largest]

    hops = np.nan_to_num(dijkstra(adjacency, indices=first_of_largest), posinf=-1)
    outermost = np.full(len(first_of_others), hops.argmax())
    lengths = np.full(len(first_of_others), _HOPS_BETWEEN_PARTS)
    joins = sparse.csr_array((lengths, (first_of_others, outermost)), adjacency.shape)
    return sparse.csr_array(adjacency + joins + joins.T)


def _hops_from_pivots(adjacency: sparse.csr_array) -> Floats:
    """A row of hops for each pivot. Each pivot is the node farthest from all earlier ones."""
    rows = [dijkstra(adjacency, indices=[0])[0]]
    while len(rows) < min(_PIVOTS, adjacency.shape[0]):
        farthest = int(np.min(rows, axis=0).argmax())
        rows.append(dijkstra(adjacency, indices=[farthest])[0])
    return np.array(rows)


def _pivot_mds(hops: Floats) -> Floats:
    """The two main axes of the double-centred squared hops, scaled to span the longest route."""
    squares = np.square(hops).T
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    axes, singular_values, _ = np.linalg.svd(centred, full_matrices=False)
    xy: Floats = axes[:, :2] * np.sqrt(singular_values[:2])
    xy *= hops.max() / np.ptp(xy, axis=0).max()
    return xy


def _smooth(xy: Floats, adjacency: sparse.csr_array) -> Floats:
    """Move each node halfway to the mean of its neighbours, a few times."""
    degree = adjacency.sum(axis=1)[:, None]
    for _ in range(_SMOOTHING_PASSES):
        xy = (xy + adjacency @ xy / degree) / 2
    return xy


def _majorize_stress(xy: Floats, hops: Floats) -> Floats:
    """Lower the stress, which is the sum over pairs of ((distance - hops) / hops) squared."""
    node_count = len(xy)
    weight = np.divide(1, hops**2, out=np.zeros_like(hops), where=hops > 0)
    laplacian = np.diag(weight.sum(axis=1)) - weight
    # A Laplacian is singular. Adding a constant makes it invertible, and centres the layout on 0.
    inverse = np.linalg.inv(laplacian + 1 / node_count)
    steps = int(np.clip(_PAIR_VISITS / node_count**2, _FEWEST_STEPS, _MOST_STEPS))
    for _ in range(steps):
        x, y = xy.T
        distance = np.hypot(np.subtract.outer(x, x), np.subtract.outer(y, y))
        pull = weight * hops / np.maximum(distance, _LEAST_DISTANCE)
        xy = inverse @ (pull.sum(axis=1)[:, None] * xy - pull @ xy)
    return xy


def _turn_lengthwise(xy: Floats) -> Floats:
    """Turn a centred layout so that its principal axis lies across the page."""
    _, _, principal_axes = np.linalg.svd(xy, full_matrices=False)
    return np.asarray(xy @ principal_axes.T)
