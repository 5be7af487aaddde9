"""The tags of OpenStreetMap, as they come in a table's cells.

This module says what the tags mean. `directions` and `road_capacities` apply them to the links.
"""

import re

from uncres.formats.tables.columns import fold
from uncres.formats.tables.table import Table

_TYPICAL_HEADERS = frozenset({"highway", "osmid", "fclass"})

# These values of `oneway` mean along the line as it was drawn, and against it. Extracts that have
# the column `fclass` write F for along and T for against.
_ALONG = frozenset({"yes", "true", "1", "f"})
_AGAINST = frozenset({"-1", "reverse", "t"})
_ONE_WAY = _ALONG | _AGAINST

_VALUE = re.compile(r"[-\w.]+")
_LANE_COUNT = re.compile(r"[1-9]\d?(\.\d+)?")  # from 1 to below 100


def is_osm(links: Table) -> bool:
    """Whether the headers show that the links come from OpenStreetMap."""
    return any(fold(header) in _TYPICAL_HEADERS for header in links.headers)


def values_of(tag: object) -> list[str]:
    """A tag's values in lower case. Where OSMnx merged ways it has several, as in "['3', '2']"."""
    if tag is None:
        return []
    return _VALUE.findall(str(tag).casefold())


def is_one_way(oneway_tag: object) -> bool:
    return not _ONE_WAY.isdisjoint(values_of(oneway_tag))


def runs_against_drawing(oneway_tag: object) -> bool:
    return not _AGAINST.isdisjoint(values_of(oneway_tag))


def fewest_lanes(lanes_tag: object) -> float | None:
    """The least number of lanes that the tag gives, or None if it gives none."""
    counts = [float(value) for value in values_of(lanes_tag) if _LANE_COUNT.fullmatch(value)]
    return min(counts, default=None)
