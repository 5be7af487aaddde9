"""Where links and nodes lie. A link's shape is kept as the text that it came in: WKT or GeoJSON."""

import json
import re
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from uncres._arrays import Floats

if TYPE_CHECKING:
    from uncres.network.model import Network

Line: TypeAlias = list[list[float]]  # its points, each with x, y and perhaps a height

_WKT = re.compile(
    r"(?:SRID=\d+;)?\s*(?P<multi>MULTI)?LINESTRING\s*(?P<axes>ZM|Z|M)?\s*(?P<body>\(.*\))",
    re.IGNORECASE | re.DOTALL,
)
_WKT_PART = re.compile(r"\(([^()]*)\)")
# This bound shuts out infinity and NaN, and leaves room to add coordinates without overflow.
_LARGEST_COORDINATE = 1e300


def is_position(value: Any) -> bool:
    """Whether this is a GeoJSON position: a list of two or more finite numbers."""
    if not isinstance(value, list) or len(value) < 2:
        return False
    # Unlike `isinstance`, the test of the exact type refuses true and false.
    return all(type(each) in (int, float) and abs(each) < _LARGEST_COORDINATE for each in value)


def _is_line(value: Any) -> bool:
    return isinstance(value, list) and len(value) >= 2 and all(map(is_position, value))


def lines_of(geometry: Any) -> list[Line]:
    """The lines of a GeoJSON geometry; none if it is of another type, or is malformed."""
    if not isinstance(geometry, dict):
        return []
    if geometry.get("type") == "LineString":
        lines: Any = [geometry.get("coordinates")]
    elif geometry.get("type") == "MultiLineString":
        lines = geometry.get("coordinates")
    else:
        return []
    return list(lines) if isinstance(lines, list) and all(map(_is_line, lines)) else []


def to_geometry(text: str | None) -> dict[str, Any] | None:
    """A link's own shape as GeoJSON, if it has one that can be read."""
    if not text:
        return None
    wkt = _WKT.fullmatch(text)
    try:
        geometry = _from_wkt(wkt) if wkt else json.loads(text)
    except (ValueError, IndexError, RecursionError):
        return None
    if not lines_of(geometry):
        return None
    return {"type": geometry["type"], "coordinates": geometry["coordinates"]}


def _from_wkt(wkt: re.Match[str]) -> dict[str, Any]:
    # GeoJSON has a place for a height (Z), and none for a measure (M).
    third_is_measure = wkt["axes"] in ("M", "m")
    axes = 2 if third_is_measure else 3
    lines = [_wkt_line(part, axes) for part in _WKT_PART.findall(wkt["body"])]
    if wkt["multi"]:
        return {"type": "MultiLineString", "coordinates": lines}
    return {"type": "LineString", "coordinates": lines[0]}


def _wkt_line(text: str, axes: int) -> Line:
    """The points of a text such as "0 0, 1 2", each with at most so many coordinates."""
    return [[float(number) for number in point.split()[:axes]] for point in text.split(",")]


def positions(network: "Network") -> Floats:
    """Each node's x and y: its own, or else the end of a link's shape, or else NaN."""
    links = network.links
    xy = np.column_stack([network.nodes.x, network.nodes.y])
    unplaced = np.isnan(xy.sum(axis=1))
    for link in np.flatnonzero(unplaced[links.tail] | unplaced[links.head]):
        lines = lines_of(to_geometry(links.geometry[link]))
        if not lines:
            continue
        first_point = lines[0][0]
        last_point = lines[-1][-1]
        for node, point in ((links.tail[link], first_point), (links.head[link], last_point)):
            if unplaced[node]:
                xy[node] = point[:2]
                unplaced[node] = False
    # A node with only one of its two coordinates has no position either.
    xy[unplaced] = np.nan
    return xy


def link_lines(network: "Network") -> tuple[Floats | None, ...]:
    """Each link's points: those of its own shape, or else its two ends, or else None."""
    links = network.links
    ends = positions(network)[np.column_stack([links.tail, links.head])]
    has_ends = ~np.isnan(ends).any(axis=(1, 2))
    lines: list[Floats | None] = []
    for link, text in enumerate(links.geometry):
        if parts := lines_of(to_geometry(text)):
            lines.append(_as_one_array(parts))
        elif has_ends[link]:
            lines.append(ends[link])
        else:
            lines.append(None)
    return tuple(lines)


def _as_one_array(parts: list[Line]) -> Floats:
    """The parts' x and y in order, with a row of NaN between two parts that do not meet."""
    points: Line = []
    for part in parts:
        if points and points[-1] == part[0][:2]:
            points.pop()  # The next part begins with the same point.
        elif points:
            points.append([np.nan, np.nan])
        points += [point[:2] for point in part]
    return np.array(points, float)
