"""Lines as arrays of vertices, and the stops at which they have junctions.

The vertices of all lines stand in one array, line after line. A *place* on a line is an index into
that array, and 7.25 is a quarter of the way from vertex 7 to vertex 8. So sorting places sorts them
by line, and along each line. A *spot* is a position rounded to seven decimals.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres.formats.networks.lines.parts import DECIMALS
from uncres.formats.networks.lines.scale import Scale, scale_of
from uncres.network.crs import ReferenceSystem
from uncres.network.geometry import Line

# No map has larger coordinates, and the squares of these do not overflow.
_LARGEST_COORDINATE = 1e100


@dataclass(frozen=True)
class Drawing:
    """Lines, and the points that are known nodes. Two vertices in a row are never one spot.

    The exception is a line of no length, which keeps its two ends.
    """

    xy: Floats  # for each vertex
    z: Floats  # NaN where a vertex has no height
    line: Ints
    spot: Ints
    along: Floats  # the metres from the first vertex of all, with none from one line to the next
    is_first: Flags
    is_last: Flags
    is_in_use: Flags  # A line that is not in use meets others only where their ends coincide.
    point_xy: Floats  # for each known node
    point_spot: Ints
    scale: Scale

    @property
    def spot_count(self) -> int:
        return int(max(self.spot.max(), self.point_spot.max(initial=0))) + 1

    def line_at(self, places: Floats) -> Ints:
        return self.line[places.astype(np.intp)]


class Stops(NamedTuple):
    """The places at which lines have a junction, in order. Both ends of every line are stops.

    Stops with the same number in `junction` are one node. The stretch of a line from one stop to
    the next is a *piece*, and becomes a link.
    """

    place: Floats
    junction: Ints
    point_junction: Ints  # for each known node, whether or not a line stops there

    @property
    def junction_count(self) -> int:
        return int(max(self.junction.max(), self.point_junction.max(initial=0))) + 1

    def is_end(self, drawing: Drawing) -> Flags:
        vertex = self.place.astype(np.intp)
        is_vertex: Flags = vertex == self.place
        return is_vertex & (drawing.is_first | drawing.is_last)[vertex]

    def is_in_use(self, drawing: Drawing) -> Flags:
        return drawing.is_in_use[self.place.astype(np.intp)]

    def piece_starts(self, drawing: Drawing) -> Ints:
        """The first stop of each piece. Its last is the next stop."""
        line = drawing.line_at(self.place)
        return np.flatnonzero(line[:-1] == line[1:])


class Meeting(NamedTuple):
    """A position at which two lines meet, or nearly meet."""

    line: int  # Where `is_point`, this is the number of a known node instead.
    other_line: int
    x: float
    y: float
    gap: float = 0.0  # in metres
    is_point: bool = False
    is_dead_end: bool = False
    on_middle: bool = False  # whether the other line has no junction there
    is_crossing: bool = False  # whether neither line ends there


def interpolate(values: Floats, places: Floats) -> Floats:
    """The value at each place, of those that are given for the vertices."""
    before = values[np.floor(places).astype(np.intp)]
    after = values[np.ceil(places).astype(np.intp)]
    return before + places % 1 * (after - before)


def count_distinct(groups: Ints, values: Ints, group_count: int) -> Ints:
    """For each group, how many distinct values it has."""
    base = int(values.max(initial=0)) + 1
    pairs = np.unique(groups.astype(np.int64) * base + values)
    return np.bincount(pairs // base, minlength=group_count)


def draw(
    lines: Sequence[Line], point_xy: Floats, crs: ReferenceSystem | None, is_in_use: Flags
) -> Drawing:
    xyz = _coordinates(lines)
    point_xy = np.clip(point_xy, -_LARGEST_COORDINATE, _LARGEST_COORDINATE)
    line = np.repeat(np.arange(len(lines)), [len(each) for each in lines])
    spot, point_spot = np.split(_spots(np.vstack([xyz[:, :2], point_xy])), [len(xyz)])

    kept = _without_repeats(line, spot)
    xy = xyz[kept, :2]
    is_first = np.diff(line[kept], prepend=-1) != 0
    scale = scale_of(crs, xy)
    steps = np.hypot(*(np.diff(xy, axis=0, prepend=xy[:1]) * scale.at(xy[:, 1])).T)
    return Drawing(
        xy=xy,
        z=xyz[kept, 2],
        line=line[kept],
        spot=spot[kept],
        along=np.cumsum(np.where(is_first, 0.0, steps)),
        is_first=is_first,
        is_last=np.roll(is_first, -1),
        is_in_use=is_in_use[line[kept]],
        point_xy=point_xy,
        point_spot=point_spot,
        scale=scale,
    )


def _coordinates(lines: Sequence[Line]) -> Floats:
    """A row of x, y and z for each point, though only some may have a z."""
    points = list(chain.from_iterable(lines))
    sizes = np.fromiter(map(len, points), np.intp, len(points))
    numbers = np.fromiter(chain.from_iterable(points), float, sizes.sum())
    starts = np.cumsum(sizes) - sizes
    has_z = sizes > 2
    z = np.full(len(points), np.nan)
    z[has_z] = numbers[starts[has_z] + 2]
    xyz = np.column_stack([numbers[starts], numbers[starts + 1], z])
    within_bounds: Floats = np.clip(xyz, -_LARGEST_COORDINATE, _LARGEST_COORDINATE)
    return within_bounds


def _spots(xy: Floats) -> Ints:
    # As complex numbers, the pairs are sorted several times as fast as they are as rows.
    x, y = np.round(xy, DECIMALS).T
    return np.unique(x + 1j * y, return_inverse=True)[1]


def _without_repeats(line: Ints, spot: Ints) -> Flags:
    is_first = np.diff(line, prepend=-1) != 0
    kept: Flags = is_first | (np.diff(spot, prepend=-1) != 0)
    has_no_length = np.bincount(line[kept]) == 1
    kept |= np.roll(is_first, -1) & has_no_length[line]
    return kept
