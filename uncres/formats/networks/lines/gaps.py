"""Closing the gaps between lines that were meant to meet, which a GIS calls snapping.

Each end of a line, and each known node, is joined to every piece that passes within the tolerance.
It joins the piece's own junction if one is that near, and else splits it. Lines that merely cross
are never joined, since neither ends there.

The gaps are closed from the narrowest up, as in Kruskal's algorithm. Junctions that are already
connected by pieces shorter than the tolerance are not joined again, so a short link is never
bypassed or made a loop. Two known nodes never become one, and no coordinate is moved.
"""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres.formats.networks.lines.drawing import (
    Drawing,
    Meeting,
    Stops,
    count_distinct,
    interpolate,
)
from uncres.formats.networks.lines.levels import CLEARANCE, HIGHEST_LEVEL, Levels
from uncres.formats.networks.lines.nearby import segments_near

# A line that bends is still near its own end this many tolerances along, and that is no gap.
_OWN_STRETCH = 3
# Rounding leaves an end this many metres off a line that it lies on.
_ROUNDING = 1e-6


class Snapped(NamedTuple):
    stops: Stops
    closed: list[Meeting]
    apart: list[Meeting]  # Levels or heights keep these open.


class _Sites(NamedTuple):
    """The positions from which gaps are measured."""

    junction: Ints
    xy: Floats
    owner: Ints  # a line that ends there, or else the number of a known node
    is_point: Flags
    height: Floats


class _Gaps(NamedTuple):
    """For each site, the nearest place on each piece that is near. The narrowest gap is first."""

    site: Ints
    place: Floats
    width: Floats
    junction: Ints  # the piece's junction there, which has a new number if it has none yet
    new_places: Floats  # the place of each new junction


class _DisjointSets:
    """Union-find on the numbers from 0, with path halving."""

    def __init__(self, count: int) -> None:
        self._parent = list(range(count))

    def find(self, member: int) -> int:
        parent = self._parent
        while parent[member] != member:
            parent[member] = parent[parent[member]]
            member = parent[member]
        return member

    def merge(self, kept: int, other: int) -> None:
        self._parent[self.find(other)] = self.find(kept)

    def roots(self) -> Ints:
        roots = np.array(self._parent)
        while (roots[roots] != roots).any():
            roots = roots[roots]
        return roots


def snap(drawing: Drawing, levels: Levels, stops: Stops, metres: float) -> Snapped:
    tolerance = metres + _ROUNDING
    cluster = _clusters(drawing, stops, tolerance)
    sites = _sites(drawing, levels, stops)
    gaps = _find_gaps(drawing, stops, sites, cluster, tolerance)

    count = stops.junction_count + len(gaps.new_places)
    is_dead_end = _dead_ends(drawing, stops, count)
    may_meet = _may_meet(drawing, levels, stops, sites, gaps, is_dead_end)
    cluster = np.concatenate([cluster, np.arange(len(cluster), count)])
    merged, is_closed = _close(stops, sites, gaps, may_meet, cluster)

    def meetings(chosen: Flags) -> list[Meeting]:
        site = gaps.site[chosen]
        columns = (
            sites.owner[site],
            drawing.line_at(gaps.place[chosen]),
            *sites.xy[site].T,
            gaps.width[chosen],
            sites.is_point[site],
            is_dead_end[sites.junction[site]] | is_dead_end[gaps.junction[chosen]],
            gaps.junction[chosen] >= stops.junction_count,
        )
        return sorted(map(Meeting, *(column.tolist() for column in columns)))

    is_apart = merged[sites.junction[gaps.site]] != merged[gaps.junction]
    is_apart &= ~may_meet & ~sites.is_point[gaps.site]
    return Snapped(_with_new_stops(stops, gaps, merged), meetings(is_closed), meetings(is_apart))


def _pieces_in_use(drawing: Drawing, stops: Stops) -> Ints:
    starts = stops.piece_starts(drawing)
    return starts[stops.is_in_use(drawing)[starts]]


def _clusters(drawing: Drawing, stops: Stops, tolerance: float) -> Ints:
    """A number for each junction, which those share that short pieces connect."""
    starts = _pieces_in_use(drawing, stops)
    along = interpolate(drawing.along, stops.place)
    clusters = _DisjointSets(stops.junction_count)
    for start in starts[along[starts + 1] - along[starts] <= tolerance]:
        clusters.merge(stops.junction[start], stops.junction[start + 1])
    return clusters.roots()


def _sites(drawing: Drawing, levels: Levels, stops: Stops) -> _Sites:
    vertex = stops.place.astype(np.intp)
    is_end = stops.is_end(drawing) & stops.is_in_use(drawing)
    junctions, first = np.unique(stops.junction[is_end], return_index=True)
    ends = vertex[is_end][first]
    points = np.flatnonzero(
        ~np.isin(stops.point_junction, stops.junction[stops.is_in_use(drawing)])
    )
    return _Sites(
        junction=np.concatenate([junctions, stops.point_junction[points]]),
        xy=np.vstack([drawing.xy[ends], drawing.point_xy[points]]),
        owner=np.concatenate([drawing.line[ends], points]),
        is_point=np.arange(len(ends) + len(points)) >= len(ends),
        height=np.concatenate([levels.height[ends], np.full(len(points), np.nan)]),
    )


def _find_gaps(
    drawing: Drawing, stops: Stops, sites: _Sites, cluster: Ints, tolerance: float
) -> _Gaps:
    site, place, width = segments_near(sites.xy, drawing, tolerance)
    # The last vertex of a line belongs to the piece before it.
    is_at_last = drawing.is_last[place.astype(np.intp)]
    start = np.searchsorted(stops.place, place, side="right") - 1 - is_at_last.astype(np.intp)
    along = interpolate(drawing.along, place)
    along_of_stop = interpolate(drawing.along, stops.place)

    is_own = np.zeros(len(site), bool)
    for stop in (start, start + 1):
        is_connected = cluster[stops.junction[stop]] == cluster[sites.junction[site]]
        is_own |= is_connected & (np.abs(along - along_of_stop[stop]) <= _OWN_STRETCH * tolerance)
    by_width = np.flatnonzero(~is_own)[np.argsort(width[~is_own], kind="stable")]
    pair = site[by_width].astype(np.int64) * len(stops.place) + start[by_width]
    kept = by_width[np.sort(np.unique(pair, return_index=True)[1])]
    site, place, width = site[kept], place[kept], width[kept]
    start, along = start[kept], along[kept]

    is_nearer_to_start = along - along_of_stop[start] <= along_of_stop[start + 1] - along
    stop = np.where(is_nearer_to_start, start, start + 1)
    splits = np.abs(along - along_of_stop[stop]) > tolerance
    junction = stops.junction[stop]
    new_places, numbers = _new_junctions(place[splits], along[splits], tolerance)
    junction[splits] = stops.junction_count + numbers
    return _Gaps(site, place, width, junction, new_places)


def _new_junctions(places: Floats, along: Floats, tolerance: float) -> tuple[Floats, Ints]:
    """The places to split at, and the number of each gap's. Gaps that adjoin share a junction."""
    order = np.argsort(places)
    is_new = np.diff(along[order], prepend=-np.inf) > tolerance
    numbers = np.empty(len(places), np.intp)
    numbers[order] = np.cumsum(is_new) - 1
    return places[order][is_new], numbers


def _dead_ends(drawing: Drawing, stops: Stops, count: int) -> Flags:
    """For each junction, whether all its lines leave it in one direction."""
    starts = _pieces_in_use(drawing, stops)
    after_start = np.floor(stops.place[starts]) + 1
    before_end = np.ceil(stops.place[starts + 1]) - 1
    neighbours = drawing.spot[np.concatenate([after_start, before_end]).astype(np.intp)]
    junctions = stops.junction[np.concatenate([starts, starts + 1])]
    is_dead_end: Flags = count_distinct(junctions, neighbours, count) == 1
    return is_dead_end


def _may_meet(
    drawing: Drawing, levels: Levels, stops: Stops, sites: _Sites, gaps: _Gaps, is_dead_end: Flags
) -> Flags:
    """For each gap, whether its two sides are at one level, or one of them comes to the ground."""
    places = np.concatenate([stops.place, gaps.new_places])
    junctions = np.concatenate([stops.junction, np.arange(stops.junction_count, len(is_dead_end))])
    at_vertex = levels.level[places.astype(np.intp)]
    level = np.where(places % 1 == 0, at_vertex, levels.of_line[drawing.line_at(places)])
    level_bits = np.zeros(len(is_dead_end), np.intp)
    np.bitwise_or.at(level_bits, junctions, 1 << (level + HIGHEST_LEVEL))
    off_ground = np.full(len(is_dead_end), HIGHEST_LEVEL)
    np.minimum.at(off_ground, junctions, np.abs(level))

    one = sites.junction[gaps.site]
    other = gaps.junction
    shares_level = (level_bits[one] & level_bits[other]) != 0
    goes_on = is_dead_end[one] & (is_dead_end[other] | (off_ground[other] < off_ground[one]))
    rise = np.abs(sites.height[gaps.site] - interpolate(levels.height, gaps.place))
    may_meet: Flags = (shares_level | goes_on) & ~(rise > CLEARANCE)

    # A known node has no level, so it takes that of the nearest line, lest it join two levels.
    measured, narrowest = np.unique(gaps.site, return_index=True)
    nearest = other[narrowest[np.searchsorted(measured, gaps.site)]]
    is_as_nearest = (level_bits[nearest] & level_bits[other]) != 0
    is_point = sites.is_point[gaps.site]
    may_meet[is_point] = is_as_nearest[is_point]
    return may_meet


def _close(
    stops: Stops, sites: _Sites, gaps: _Gaps, may_meet: Flags, cluster: Ints
) -> tuple[Ints, Flags]:
    """The junction that each junction is merged into, and for each gap whether it was closed."""
    junctions = _DisjointSets(len(cluster))
    clusters = _DisjointSets(len(cluster))
    cluster_of = cluster.tolist()
    named = set(stops.point_junction.tolist())
    is_closed = np.zeros(len(may_meet), bool)
    sides = np.column_stack([sites.junction[gaps.site], gaps.junction])[may_meet].tolist()
    for gap, (one, other) in zip(np.flatnonzero(may_meet).tolist(), sides, strict=True):
        if clusters.find(cluster_of[one]) == clusters.find(cluster_of[other]):
            continue
        kept, merged = junctions.find(one), junctions.find(other)
        if merged in named:
            kept, merged = merged, kept
        if merged in named:
            continue
        junctions.merge(kept, merged)
        clusters.merge(cluster_of[one], cluster_of[other])
        is_closed[gap] = True
    return junctions.roots(), is_closed


def _with_new_stops(stops: Stops, gaps: _Gaps, merged: Ints) -> Stops:
    """The stops under their merged junctions, and a stop for each new junction that was joined."""
    new_junctions = merged[stops.junction_count :]
    is_joined = np.bincount(merged)[new_junctions] > 1
    place = np.concatenate([stops.place, gaps.new_places[is_joined]])
    junction = np.concatenate([merged[stops.junction], new_junctions[is_joined]])
    order = np.argsort(place)
    return Stops(place[order], junction[order], merged[stops.point_junction])
