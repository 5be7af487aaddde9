"""A network as lines on a page, alike for a plot and for a report's map.

A link is a parabolic arc between its nodes. Links between the same two nodes bow apart, and a
one-way link keeps to the right of its opposite. In a small schematic, a link also bends around
nodes that it does not join. A self-loop is a circle, and a link with a shape in its file follows
that shape. The lengths here were chosen by eye: larger ones part the lines more clearly, and take
them farther from where they belong.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from uncres._arrays import Floats
from uncres.network.geometry import lines_of, to_geometry
from uncres.network.model import Network
from uncres.report.layout import place_nodes

# Up to this many links there is room for smooth arcs with arrows.
MOST_DETAILED_LINKS = 300
# A smooth arc, or a circle, has this many points. The number is odd, so that one is the middle.
SMOOTH_POINTS = 17


class _LineStyle(NamedTuple):
    """How links are shaped. The lengths are shares of the drawing's size."""

    points_per_arc: int
    lane_width: float
    loop_radius: float


_DETAILED = _LineStyle(points_per_arc=SMOOTH_POINTS, lane_width=0.03, loop_radius=0.025)
_COARSE = _LineStyle(points_per_arc=3, lane_width=0.004, loop_radius=0.003)

# A lane is never wider than this share of its link's length, so that short links do not bulge.
_WIDEST_LANE = 0.16
# These bends are tried, the least first, to keep a link off nodes. They are shares of its length.
_BENDS = np.array([0, 1, -1, 2, -2, 3, -3]) * 0.07
# A link is clear of a node at this share of the drawing's size.
_CLEARANCE = 0.03
# A shape with no end this near to its link's tail, as a share of the drawing's size, is taken to be
# in another reference system than the nodes.
_SHAPE_TOLERANCE = 0.05
# This keeps a vector of length 0 from causing a division by zero.
_LEAST_LENGTH = 1e-300


class Sketch(NamedTuple):
    """Each node's place and each link's points. A `schematic` does not rest on coordinates."""

    xy: Floats
    lines: list[Floats]
    schematic: bool


class _Chords:
    """The straight line between the ends of each link."""

    def __init__(self, network: Network, xy: Floats) -> None:
        self.start = xy[network.links.tail]
        self.vector = xy[network.links.head] - self.start
        dx, dy = self.vector.T
        self.length = np.hypot(dx, dy)
        self.right = unit_vectors(np.column_stack([dy, -dx]))

    def arcs(self, offset: Floats, point_count: int) -> Floats:
        """Parabolas whose middles lie `offset` to the right, indexed by link, point and axis."""
        along = np.linspace(0, 1, point_count)[:, None]
        straight = self.start[:, None] + self.vector[:, None] * along
        at_middle = self.right * offset[:, None]
        bow = at_middle[:, None] * 4 * along * (1 - along)
        return np.asarray(straight + bow)


# The pictures and the map of one report share a sketch, as a layout can take seconds.
@lru_cache(maxsize=2)
def sketch(network: Network) -> Sketch:
    """Place the nodes, and give each link a line that can be told from the others."""
    links = network.links
    xy, x_scale = place_nodes(network)
    size = float(np.ptp(xy, axis=0).max()) or 1.0
    detailed = len(links) <= MOST_DETAILED_LINKS
    style = _DETAILED if detailed else _COARSE

    chords = _Chords(network, xy)
    lane = _lanes(network)
    offset = lane * np.minimum(_WIDEST_LANE * chords.length, size * style.lane_width)
    if detailed and x_scale is None:
        offset += _bends_around_nodes(network, xy, chords, offset, size) * chords.length
    lines = list(chords.arcs(offset, style.points_per_arc))

    for link in np.flatnonzero(links.tail == links.head).tolist():
        radius = size * style.loop_radius * (1 + abs(lane[link]))
        lines[link] = _circle_above(chords.start[link], radius)

    if x_scale is not None:
        for link, shape in _shapes_in_file(network, x_scale).items():
            if _has_an_end_near(shape, chords.start[link], _SHAPE_TOLERANCE * size):
                lines[link] = shape + chords.right[link] * offset[link] / 2
    return Sketch(xy, lines, schematic=x_scale is None)


def unit_vectors(vectors: Floats) -> Floats:
    """Each row of x and y, scaled to length 1. A row of zeros stays as it is."""
    length = np.hypot(vectors[:, 0], vectors[:, 1])
    return np.asarray(vectors / np.maximum(length, _LEAST_LENGTH)[:, None])


def _lanes(network: Network) -> Floats:
    """How many lanes to its own right each link lies, in the bundle between its two nodes.

    A bundle is centred on the straight line, so a lone link has lane 0.
    """
    links = network.links
    lower = np.minimum(links.tail, links.head)
    higher = np.maximum(links.tail, links.head)
    pair = lower * len(network.nodes) + higher
    forward = links.tail < links.head

    # Seen from the lower node, the backward links of a bundle lie left of the forward ones.
    order = np.lexsort([forward, pair])
    _, bundle_start, bundle, bundle_size = np.unique(
        pair[order], return_index=True, return_inverse=True, return_counts=True
    )
    place_in_bundle = np.arange(len(links)) - bundle_start[bundle]
    lane = np.empty(len(links))
    lane[order] = place_in_bundle - (bundle_size[bundle] - 1) / 2
    return np.where(forward, lane, -lane)


def _bends_around_nodes(
    network: Network, xy: Floats, chords: _Chords, offset: Floats, size: float
) -> Floats:
    """For each link, the least bend that is clear of other nodes, or else the clearest bend."""
    clearances = []
    for bend in _BENDS:
        arcs = chords.arcs(offset + bend * chords.length, SMOOTH_POINTS)
        distance = _distance_to_other_nodes(network, xy, arcs)
        # All bends that are clear tie, and `argmax` takes the first of them.
        clearances.append(np.minimum(distance, _CLEARANCE * size))
    return np.asarray(_BENDS[np.argmax(clearances, axis=0)])


def _distance_to_other_nodes(network: Network, xy: Floats, arcs: Floats) -> Floats:
    """How near each arc comes to a node that is not one of its ends."""
    midpoints = (arcs[:, 1:] + arcs[:, :-1]) / 2
    samples = np.concatenate([arcs, midpoints], axis=1)
    link_to_node = np.linalg.norm(samples[:, :, None] - xy, axis=3).min(axis=1)
    rows = np.arange(len(network.links))
    link_to_node[rows, network.links.tail] = np.inf
    link_to_node[rows, network.links.head] = np.inf
    return np.asarray(link_to_node.min(axis=1))


def _circle_above(point: Floats, radius: float) -> Floats:
    angle = np.linspace(0, 2 * np.pi, SMOOTH_POINTS)
    return np.asarray(point + radius * np.column_stack([np.sin(angle), 1 - np.cos(angle)]))


def _shapes_in_file(network: Network, x_scale: float) -> dict[int, Floats]:
    """The points on the page of each link whose geometry is more than a straight line."""
    shapes = {}
    for link, text in enumerate(network.links.geometry):
        if not text:
            continue
        points = [point[:2] for line in lines_of(to_geometry(text)) for point in line]
        if len(points) > 2:
            shapes[link] = np.array(points) * [x_scale, 1]
    return shapes


def _has_an_end_near(shape: Floats, point: Floats, tolerance: float) -> bool:
    from_first = np.hypot(*(shape[0] - point))
    from_last = np.hypot(*(shape[-1] - point))
    return bool(min(from_first, from_last) < tolerance)
