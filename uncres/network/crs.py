"""The coordinate reference system that a file declares."""

from typing import NamedTuple

# Longitude and latitude on WGS 84, which GeoJSON assumes where it names no system.
_GEOJSON_DEFAULT_CODE = "4326"


class ReferenceSystem(NamedTuple):
    """A system's name. Coordinates are never converted from one system to another."""

    name: str
    named_in_geojson: bool  # whether a GeoJSON export passes the name on


def declared_system(text: str, epsg_code: str) -> ReferenceSystem | None:
    """The system that `text` declares. `epsg_code` is the part of it where a code would stand."""
    if epsg_code.isdecimal():
        name = f"urn:ogc:def:crs:EPSG::{epsg_code}"
        return ReferenceSystem(name, named_in_geojson=epsg_code != _GEOJSON_DEFAULT_CODE)
    if text:
        return ReferenceSystem(text, named_in_geojson=False)
    return None
