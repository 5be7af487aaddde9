"""The segments of lines that pass within a distance of some positions.

The positions go into a k-d tree. Each segment asks it for those in a circle around its middle, and
a long segment is cut into stretches first, so that no circle is large. The distances of the pairs
that turn up are then measured on the ground.
"""

from itertools import chain
from typing import NamedTuple

import numpy as np

from uncres._arrays import Floats, Ints
from uncres.formats.networks.lines.drawing import Drawing

# A search is given up if it turns up more pairs than both of these allow.
_MOST_PAIRS = 2_000_000
_MOST_PAIRS_PER_STRETCH = 10


class TooCrowdedError(Exception):
    """The distance is so large, for these lines, that nearly everything is near to everything."""


class Nearby(NamedTuple):
    """Pairs of a position and a segment. A pair may be listed more than once."""

    position: Ints
    place: Floats  # where the segment comes nearest
    distance: Floats  # in metres


def segments_near(xy: Floats, drawing: Drawing, metres: float) -> Nearby:
    scales = drawing.scale.at(xy[:, 1])
    position, segment = _candidates(xy, scales, drawing, metres)
    to_start = (drawing.xy[segment] - xy[position]) * scales[position]
    step = (drawing.xy[segment + 1] - drawing.xy[segment]) * scales[position]
    squared_length = np.maximum((step**2).sum(axis=1), np.finfo(float).tiny)
    fraction = np.clip(-(to_start * step).sum(axis=1), 0, squared_length) / squared_length
    distance = np.hypot(*(to_start + fraction[:, None] * step).T)
    is_near = distance <= metres
    return Nearby(position[is_near], (segment + fraction)[is_near], distance[is_near])


def _candidates(xy: Floats, scales: Floats, drawing: Drawing, metres: float) -> tuple[Ints, Ints]:
    # scipy takes longer to import than most commands take to run.
    from scipy.spatial import KDTree

    # By the least scale no distance is overrated, so no pair is missed.
    least_scale = scales.min(axis=0)
    segment, middles, half_lengths = _stretches(drawing, least_scale)
    radii = half_lengths + metres
    tree = KDTree(xy * least_scale, balanced_tree=False)
    counts = np.asarray(tree.query_ball_point(middles, radii, return_length=True))
    if counts.sum() > max(_MOST_PAIRS, _MOST_PAIRS_PER_STRETCH * len(segment)):
        raise TooCrowdedError
    has_any = counts > 0
    found = tree.query_ball_point(middles[has_any], radii[has_any], return_sorted=False)
    return np.fromiter(chain.from_iterable(found), np.intp), np.repeat(segment, counts)


def _stretches(drawing: Drawing, scale: Floats) -> tuple[Ints, Floats, Floats]:
    """The segment, middle and half length of each stretch. None is over twice the mean segment."""
    segments = np.flatnonzero(~drawing.is_last & drawing.is_in_use)
    starts = drawing.xy[segments] * scale
    steps = drawing.xy[segments + 1] * scale - starts
    lengths = np.hypot(*steps.T)
    longest = max(2 * lengths.mean(), np.finfo(float).tiny)
    cuts = (lengths // longest).astype(np.intp) + 1

    owner = np.repeat(np.arange(len(segments)), cuts)
    number = np.arange(len(owner)) - (np.cumsum(cuts) - cuts)[owner]
    fraction = (number + 0.5) / cuts[owner]
    middles = starts[owner] + fraction[:, None] * steps[owner]
    return segments[owner], middles, (lengths / cuts / 2)[owner]
