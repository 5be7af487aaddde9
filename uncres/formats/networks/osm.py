"""The tags of OpenStreetMap, as they come in a table's cells.

This module says what the tags mean for a car. `in_use`, `directions` and `road_capacities` apply
them to the links. Any table with a column for each tag will do, whichever reader made it.
"""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np

from uncres._arrays import Flags, Floats
from uncres.formats.tables.columns import fold
from uncres.formats.tables.stored import attributes_of, store_records
from uncres.formats.tables.table import Table
from uncres.formats.tables.words import find_header, texts_under
from uncres.network.attributes import merge

_TYPICAL_HEADERS = frozenset({"highway", "osmid", "fclass"})
# A raw export has the ways' ids under one of these headers. OSMnx writes `osmid`.
_WAY_ID_HEADERS = ("osm_id", "@id")
# Geofabrik's extracts call the class `fclass`, and a shapefile cuts a header to ten letters.
_OTHER_HEADERS = {
    "highway": ("fclass",),
    "motor_vehicle": ("motor_vehi",),
    "lanes:forward": ("lanes_forw",),
    "lanes:backward": ("lanes_back",),
    "lanes:both_ways": ("lanes_both",),
}

# These are values of `highway`.
_MAIN_ROADS = ("motorway", "trunk", "primary", "secondary", "tertiary")
_MINOR_ROADS = ("unclassified", "residential", "living_street", "service", "track", "road")
NOT_FOR_CARS = frozenset(
    {"footway", "cycleway", "path", "pedestrian", "steps", "bridleway"}
    | {"platform", "corridor", "elevator", "raceway"}
)
_NOT_YET_BUILT = frozenset({"construction", "proposed", "planned"})
_GIVEN_UP = frozenset({"abandoned", "disused", "razed", "dismantled", "demolished", "removed"})
_CLASSES = NOT_FOR_CARS | {*_MAIN_ROADS, *(f"{name}_link" for name in _MAIN_ROADS), *_MINOR_ROADS}

# The first of these tags that a way has says whether a car may use it.
_ACCESS_KEYS = ("motorcar", "motor_vehicle", "vehicle", "access")
_RESTRICTED = frozenset(
    {"private", "permit", "customers", "delivery", "agricultural", "forestry", "military"}
    | {"emergency", "bus", "psv"}
)
_LANE_KEYS = ("lanes", "lanes:forward", "lanes:backward", "lanes:both_ways")
# A line with one of these tags and no `highway` is something other than a road.
_OTHER_FEATURES = ("waterway", "railway", "aerialway", "barrier", "man_made", "power", "natural")

# GDAL and osm2pgsql pack tags into one cell as "key"=>"value", and other tools as JSON or a dict.
_PACKED_HEADERS = ("other_tags", "all_tags", "tags")
_UNPACKED_KEYS = frozenset(
    {"highway", "oneway", "junction", "route", "disused", "abandoned", *_ACCESS_KEYS, *_LANE_KEYS}
    | {"name", "maxspeed", "bridge", "tunnel", "layer"}
)
_QUOTED = r"""("(?:[^"\\]|\\.)*+"|'(?:[^'\\]|\\.)*+')"""
_PACKED_TAG = re.compile(rf"\s*[{{,]?\s*{_QUOTED}\s*(?:=>|:)\s*(?:{_QUOTED}|([^,}}]*+))")
_ESCAPED_QUOTE = re.compile(r"""\\(["'\\])""")

_VALUE = re.compile(r"[-\w.]+")
_NO_VALUE = frozenset({"nan", "none", "null", "na"})
_LANE_COUNT = re.compile(r"[1-9]\d?(\.\d+)?")  # from 1 to below 100


def is_osm(links: Table) -> bool:
    """Whether the headers show that the links come from OpenStreetMap."""
    headers = (*links.headers, *links.attributes)
    return is_from_osmnx(links) or any(fold(header) in _TYPICAL_HEADERS for header in headers)


def is_from_osmnx(links: Table) -> bool:
    headers = set(links.attributes)
    return {"oneway", "reversed"} <= headers or {"u", "v", "key", "osmid"} <= headers


def way_id_header(links: Table) -> str | None:
    """The header of the ways' ids, if this is a raw export."""
    return next((header for header in _WAY_ID_HEADERS if header in links.attributes), None)


def has_road_classes(links: Table) -> bool:
    """Whether `highway` holds OpenStreetMap's classes, and not, say, the numbers of highways."""
    return bool(_has_value(links, "highway", _CLASSES).any())


def header_of(links: Table, key: str) -> str | None:
    return links.taken.get(key) or find_header(links, (key, *_OTHER_HEADERS.get(key, ())))


def tag(links: Table, key: str) -> list[str]:
    """Each link's value of a tag, which is empty if it has none."""
    header = header_of(links, key)
    if header is None:
        return [""] * links.size
    return texts_under(links, header)


def with_tags_used(links: Table, *keys: str) -> Table:
    """The table without these tags among its unused columns."""
    return links.with_used(*filter(None, (header_of(links, key) for key in keys)))


def values_of(text: str) -> list[str]:
    """A tag's values in lower case. Where OSMnx merged ways it has several, as in "['3', '2']"."""
    return [value for value in _VALUE.findall(text.casefold()) if value not in _NO_VALUE]


def with_unpacked_tags(links: Table) -> Table:
    """Give each packed tag that matters here a column, unless it has one already."""
    header = find_header(links, _PACKED_HEADERS)
    if header is None:
        return links
    wanted = {key for key in _UNPACKED_KEYS if header_of(links, key) is None}
    records = [
        {key: value for key, value in _unpack(text).items() if key in wanted}
        for text in texts_under(links, header)
    ]
    if not any(records):
        return links
    unpacked = attributes_of(links, store_records(records))
    attributes = merge(links.size, [links.attributes, unpacked])
    return replace(links, attributes=attributes).with_used(header)


def _unpack(text: str) -> dict[str, str]:
    tags = {}
    start = 0
    while packed := _PACKED_TAG.match(text, start):
        key, quoted, bare = packed.groups()
        tags[key[1:-1]] = _ESCAPED_QUOTE.sub(r"\1", quoted[1:-1]) if quoted else bare
        start = packed.end()
    return tags


def is_implied_one_way(links: Table) -> Flags:
    """Motorways and roundabouts are one-way as drawn, unless their `oneway` says otherwise."""
    is_roundabout = _has_value(links, "junction", frozenset({"roundabout", "circular"}))
    return is_roundabout | _has_value(links, "highway", frozenset({"motorway"}))


def is_not_yet_built(links: Table) -> Flags:
    return _is_in_state(links, _NOT_YET_BUILT)


def is_given_up(links: Table) -> Flags:
    yes = frozenset({"yes"})
    is_flagged = _has_value(links, "disused", yes) | _has_value(links, "abandoned", yes)
    return is_flagged | _is_in_state(links, _GIVEN_UP)


def _is_in_state(links: Table, states: frozenset[str]) -> Flags:
    # Many a road runs where a railway was, so `railway` counts only where there is no road.
    as_railway = _has_value(links, "railway", states) & ~_is_tagged(links, "highway")
    return as_railway | _has_value(links, "highway", states)


def is_no_road(links: Table) -> Flags:
    """The rivers, fences and other lines that an export has among its roads. Ferries are none."""
    if not has_road_classes(links):
        return np.zeros(links.size, bool)
    # Every road of a raw export has a class. In a table made by hand, a class may be missing.
    is_other = np.full(links.size, way_id_header(links) is not None)
    for key in _OTHER_FEATURES:
        is_other |= _is_tagged(links, key)
    is_ferry = _has_value(links, "route", frozenset({"ferry"}))
    is_other &= ~is_ferry & ~_is_tagged(links, "highway")
    return is_other


def is_closed_to_cars(links: Table) -> Flags:
    return _has_access(links, frozenset({"no"}))


def is_restricted(links: Table) -> Flags:
    """The roads that only some cars may use, such as private ones."""
    return _has_access(links, _RESTRICTED)


def with_access_used(links: Table) -> Table:
    return with_tags_used(links, *_ACCESS_KEYS)


def _has_access(links: Table, values: frozenset[str]) -> Flags:
    has_access = np.zeros(links.size, bool)
    # A footway that bars cars is still open to those whom it is for.
    is_settled = _has_value(links, "highway", NOT_FOR_CARS)
    for key in _ACCESS_KEYS:
        has_access |= _has_value(links, key, values) & ~is_settled
        is_settled |= _is_tagged(links, key)
    return has_access


def lanes_each_way(links: Table, is_two_way: Flags) -> tuple[Floats, Floats]:
    """The lanes along each road's drawing and against it, or NaN where no tag gives them."""
    lanes, forward, backward, shared = (_fewest_lanes(links, key) for key in _LANE_KEYS)
    # A two-way road's `lanes` counts both directions, and any turning lane between them.
    through_lanes = _if_positive(lanes - np.nan_to_num(shared))

    def in_direction(own: Floats, opposite: Floats) -> Floats:
        remaining = _or_else(_if_positive(through_lanes - opposite), through_lanes / 2)
        return _or_else(own, np.where(is_two_way, remaining, lanes))

    return in_direction(forward, backward), in_direction(backward, forward)


def with_lanes_used(links: Table) -> Table:
    return with_tags_used(links, *_LANE_KEYS)


def _fewest_lanes(links: Table, key: str) -> Floats:
    @cache
    def fewest(text: str) -> float:
        counts = [float(value) for value in values_of(text) if _LANE_COUNT.fullmatch(value)]
        return min(counts, default=np.nan)

    return np.array(list(map(fewest, tag(links, key))), float)


def _if_positive(numbers: Floats) -> Floats:
    return np.where(numbers > 0, numbers, np.nan)


def _or_else(numbers: Floats, fallback: Floats) -> Floats:
    return np.where(np.isnan(numbers), fallback, numbers)


def _has_value(links: Table, key: str, values: frozenset[str]) -> Flags:
    return _where(links, key, lambda text: not values.isdisjoint(values_of(text)))


def _is_tagged(links: Table, key: str) -> Flags:
    return _where(links, key, lambda text: bool(values_of(text)))


def _where(links: Table, key: str, holds: Callable[[str], bool]) -> Flags:
    header = header_of(links, key)
    if header is None:
        return np.zeros(links.size, bool)
    # Tags repeat themselves, so each distinct text is judged only once.
    return np.fromiter(map(cache(holds), texts_under(links, header)), bool, links.size)
