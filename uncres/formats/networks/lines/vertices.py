"""The junctions at the vertices that lines share.

Lines meet where their ends lie at one spot. On request they also meet at a spot that is an inner
vertex of one or both, unless they only run along each other there, as the two directions of a road
do. Lines that pass through one spot at different levels do not meet.
"""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from uncres._arrays import Flags, Ints
from uncres.formats.networks.lines.drawing import Drawing, Meeting, Stops, count_distinct
from uncres.formats.networks.lines.levels import CLEARANCE, Levels

# Two lines that end at a spot continue each other if they bend by less than 60 degrees.
_COSINE_OF_STRAIGHT = -0.5


class SharedVertices(NamedTuple):
    at_ends: Stops
    at_all: Stops  # with those at inner vertices
    inner: list[Meeting]  # one for each junction at an inner vertex
    apart: list[Meeting]  # one for each spot at which levels keep lines apart


def shared_vertices(drawing: Drawing, levels: Levels, is_osm: bool) -> SharedVertices:
    junction, apart = _junctions_by_level(drawing, levels, is_osm)
    is_end = drawing.is_first | drawing.is_last
    is_stop = is_end | _is_at_junction(drawing, junction, is_end)

    def stops(flags: Flags) -> Stops:
        return Stops(np.flatnonzero(flags).astype(float), junction[flags], drawing.point_spot)

    inner = _inner_meetings(drawing, junction, is_stop, is_end)
    return SharedVertices(stops(is_end), stops(is_stop), inner, apart)


def _is_at_junction(drawing: Drawing, junction: Ints, is_end: Flags) -> Flags:
    """For each vertex, whether a line ends there or lines leave it in three directions or more."""
    count = int(junction.max()) + 1
    is_shared = (np.bincount(junction, drawing.is_in_use)[junction] > 1) & drawing.is_in_use
    leaving = np.flatnonzero(is_shared & ~drawing.is_last)
    arriving = np.flatnonzero(is_shared & ~drawing.is_first)
    neighbours = drawing.spot[np.concatenate([leaving + 1, arriving - 1])]
    directions = count_distinct(junction[np.concatenate([leaving, arriving])], neighbours, count)
    has_end = np.bincount(junction[is_end & is_shared], minlength=count) > 0
    return (has_end | (directions > 2))[junction] & is_shared


def _inner_meetings(
    drawing: Drawing, junction: Ints, is_stop: Flags, is_end: Flags
) -> list[Meeting]:
    """Each names a line that passes the junction, and another that ends there if any does."""
    inner = np.flatnonzero(is_stop & ~is_end)
    numbers, first = np.unique(junction[inner], return_index=True)
    passing = inner[first]
    others = np.concatenate(
        [np.flatnonzero(is_end & drawing.is_in_use), np.setdiff1d(inner, passing)]
    )
    other_numbers, first_other = np.unique(junction[others], return_index=True)
    other = others[first_other[np.searchsorted(other_numbers, numbers)]]
    columns = (drawing.line[other], drawing.line[passing], *drawing.xy[passing].T, is_end[other])
    return sorted(
        Meeting(line, other_line, x, y, on_middle=True, is_crossing=not ends_here)
        for line, other_line, x, y, ends_here in zip(
            *(each.tolist() for each in columns), strict=True
        )
    )


def _junctions_by_level(
    drawing: Drawing, levels: Levels, is_osm: bool
) -> tuple[Ints, list[Meeting]]:
    """A number for each vertex: its spot's, or a new one if it passes over or under that spot."""
    junction = drawing.spot.copy()
    next_number = drawing.spot_count
    apart = []
    for vertices in _spots_with_several_levels(drawing, levels):
        main, *others = _groups_that_meet(vertices, drawing, levels, is_osm)
        for group in others:
            junction[group] = next_number
            next_number += 1
        if others:
            lines = drawing.line[[others[0][0], main[0]]].tolist()
            x, y = drawing.xy[main[0]].tolist()
            apart.append(Meeting(lines[0], lines[1], x, y))
    return junction, apart


def _spots_with_several_levels(drawing: Drawing, levels: Levels) -> list[Ints]:
    """The vertices of each such spot."""
    if not levels.level.any() and np.isnan(levels.height).all():
        return []
    in_use = np.flatnonzero(drawing.is_in_use)
    order = in_use[np.argsort(drawing.spot[in_use], kind="stable")]
    starts = np.flatnonzero(np.diff(drawing.spot[order], prepend=-1))
    ends = np.append(starts[1:], len(order))
    is_mixed = np.zeros(len(starts), bool)
    for values, allowed in ((levels.level[order], 0), (levels.height[order], CLEARANCE)):
        spread = np.maximum.reduceat(values, starts) - np.minimum.reduceat(values, starts)
        is_mixed |= spread > allowed
    # Two ends alone are one road that goes on at another level, as at the foot of a bridge.
    is_inner = ~(drawing.is_first | drawing.is_last)
    is_mixed &= (ends - starts > 2) | np.logical_or.reduceat(is_inner[order], starts)
    return [order[start:end] for start, end in zip(starts[is_mixed], ends[is_mixed], strict=True)]


def _groups_that_meet(vertices: Ints, drawing: Drawing, levels: Levels, is_osm: bool) -> list[Ints]:
    """One spot's vertices, in a group for each junction. The one nearest the ground is first.

    Each level at which a road passes through is a junction of its own. A road that only ends at the
    spot joins the first of them, unless it ends beneath a bridge or above a tunnel.
    """
    groups = _by_level(vertices, levels)
    passing = [group for group in groups if _passes_through(group, drawing)]
    if not passing:
        return [vertices]
    main, *others = passing
    ending = np.setdiff1d(vertices, np.concatenate(passing))
    if len(ending) == 0:
        return passing

    main_has_end = (drawing.is_first[main] | drawing.is_last[main]).any()
    comes_to_ground = (np.abs(levels.level[ending]) > abs(levels.level[main[0]])).all()
    differs_in_height = (np.abs(levels.height[ending] - levels.height[main[0]]) > CLEARANCE).any()
    # In OpenStreetMap a way that ends at a node of another joins it, as steps join a bridge.
    if is_osm or main_has_end or (comes_to_ground and not differs_in_height):
        return [np.concatenate([main, ending]), *others]
    return [*passing, ending]


def _by_level(vertices: Ints, levels: Levels) -> list[Ints]:
    """The vertices by level and by height, from the ground outwards."""
    level = levels.level[vertices]
    order = vertices[np.lexsort((levels.height[vertices], level, np.abs(level)))]
    is_break = (np.diff(levels.level[order]) != 0) | (np.diff(levels.height[order]) > CLEARANCE)
    return np.split(order, np.flatnonzero(is_break) + 1)


def _passes_through(vertices: Ints, drawing: Drawing) -> bool:
    """Whether one of these lines goes on beyond the spot, or two of them continue each other."""
    if not (drawing.is_first[vertices] | drawing.is_last[vertices]).all():
        return True
    if len(vertices) == 1:
        return False
    neighbours = np.where(drawing.is_first[vertices], vertices + 1, vertices - 1)
    xy = drawing.xy[vertices]
    arms = (drawing.xy[neighbours] - xy) * drawing.scale.at(xy[:, 1])
    return any(
        one @ other < _COSINE_OF_STRAIGHT * np.hypot(*one) * np.hypot(*other)
        for one, other in combinations(arms, 2)
    )
