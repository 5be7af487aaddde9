"""Where links and nodes lie. A link's shape is kept as the text that it came in: WKT or GeoJSON."""

import json
import re
from typing import Any

import numpy as np

from uncres._arrays import Floats
from uncres.network.model import Network

_WKT = re.compile(r"(?:SRID=\d+;)?\s*(MULTI)?LINESTRING\s*(ZM|Z|M)?\s*(\(.*\))", re.I | re.S)


def is_position(value: Any) -> bool:
    return (
        isinstance(value, list)
        and len(value) > 1
        and all(type(each) in (int, float) and abs(each) < 1e300 for each in value)
    )


def lines_of(geometry: Any) -> list[list[list[float]]]:
    """The lines of a GeoJSON geometry; none if it is of another type, or is not sound."""
    if not isinstance(geometry, dict) or geometry.get("type") not in (
        "LineString",
        "MultiLineString",
    ):
        return []
    lines = geometry.get("coordinates")
    lines = [lines] if geometry["type"] == "LineString" else lines
    sound = isinstance(lines, list) and all(
        isinstance(line, list) and len(line) > 1 and all(map(is_position, line)) for line in lines
    )
    return list(lines or []) if sound else []


def to_geometry(text: str | None) -> dict[str, Any] | None:
    """A link's own shape as GeoJSON, if it has one that can be read."""
    try:
        if wkt := _WKT.fullmatch(text or ""):
            kept = 2 if (wkt[2] or "").upper() == "M" else 3
            lines = [
                [[float(number) for number in point.split()[:kept]] for point in line.split(",")]
                for line in re.findall(r"\(([^()]*)\)", wkt[3])
            ]
            kind, coordinates = ("MultiLineString", lines) if wkt[1] else ("LineString", lines[0])
            geometry = {"type": kind, "coordinates": coordinates}
        else:
            geometry = json.loads(text or "null")
    except (ValueError, IndexError, RecursionError):
        return None
    return {key: geometry[key] for key in ("type", "coordinates")} if lines_of(geometry) else None


def positions(network: Network) -> Floats:
    """Each node's x and y: its own, or else the end of a link's shape, or else NaN."""
    links, xy = network.links, np.column_stack([network.nodes.x, network.nodes.y])
    unplaced = np.isnan(xy.sum(axis=1))
    for link in np.flatnonzero(unplaced[links.tail] | unplaced[links.head]):
        if links.geometry[link] and (lines := lines_of(to_geometry(links.geometry[link]))):
            for node, end in ((links.tail[link], lines[0][0]), (links.head[link], lines[-1][-1])):
                if unplaced[node]:
                    xy[node], unplaced[node] = end[:2], False
    xy[unplaced] = np.nan
    return xy
