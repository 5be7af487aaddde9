"""The coordinate reference system that a file or a graph declares."""

import re
from typing import NamedTuple

# Longitude and latitude on WGS 84, which GeoJSON assumes where it names no system.
_GEOJSON_DEFAULT_CODE = "4326"

# The code may stand alone, or as in "EPSG:4326", "+init=epsg:4326" or "urn:ogc:def:crs:EPSG::4326".
_EPSG = re.compile(r"(?:(?:\+init=|urn:ogc:def:crs:)?epsg::?)?(?P<code>\d+)", re.IGNORECASE)


class ReferenceSystem(NamedTuple):
    """A system's name. Coordinates are never converted from one system to another."""

    name: str
    named_in_geojson: bool  # whether a GeoJSON export passes the name on


def declared_system(declared: object) -> ReferenceSystem | None:
    """The system that a text, a code or a `pyproj.CRS` declares, or None if it is empty."""
    text = "" if declared is None else str(declared).strip()
    if not text:
        return None
    epsg = _EPSG.fullmatch(text)
    if epsg is None:
        # GDAL, and so QGIS, also takes a PROJ string or WKT as the name in a GeoJSON file.
        return ReferenceSystem(text, named_in_geojson=True)
    name = f"urn:ogc:def:crs:EPSG::{epsg['code']}"
    return ReferenceSystem(name, named_in_geojson=epsg["code"] != _GEOJSON_DEFAULT_CODE)
