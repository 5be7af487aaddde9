"""How many metres on the ground a unit of a file's coordinates is.

Only short distances are measured, so a scale for x and one for y at each point are enough. They
follow from the WGS 84 ellipsoid for longitude and latitude, and for Web Mercator.
Any other projection is taken as true to scale, in metres or in feet.
"""

import re
from enum import Enum
from typing import NamedTuple

import numpy as np

from uncres._arrays import Floats
from uncres.formats.networks.lines.feet import is_in_feet
from uncres.network.crs import ReferenceSystem

_EQUATORIAL_RADIUS = 6_378_137.0
_ECCENTRICITY_SQUARED = 0.00669438
_METRES_IN_A_FOOT = 0.3048
# At a pole a degree of longitude has no length, so the scale is taken just short of it.
_HIGHEST_LATITUDE = 89.9

_CODE = re.compile(r"(?:epsg|esri)(?::[\d.]*:|:|/\d/)(?P<code>\d{1,9})$", re.IGNORECASE)
_FEET = re.compile(r"foot|feet|\bft(us)?\b", re.IGNORECASE)
_PROJECTED = re.compile(r"PROJCS|PROJCRS|\+proj=(?!longlat|latlong)", re.IGNORECASE)
_WEB_MERCATOR_CODES = (3857, 3785, 900913, 102100, 102113)
_WEB_MERCATOR = re.compile(r"(pseudo|web).mercator", re.IGNORECASE)
# The systems of longitude and latitude have their codes in this range, among projected ones.
_CODES_WITH_DEGREES = range(3800, 20_100)


class Unit(Enum):
    DEGREES = "longitude and latitude"
    METRES = "metres"
    FEET = "feet"
    WEB_MERCATOR = "Web Mercator"


class Scale(NamedTuple):
    unit: Unit
    is_declared: bool

    def at(self, y: Floats) -> Floats:
        """A row for each y, with the metres in a unit of x and in a unit of y."""
        if self.unit is Unit.DEGREES:
            return _metres_in_a_degree(y)
        if self.unit is Unit.WEB_MERCATOR:
            latitude = np.arctan(np.sinh(np.clip(y / _EQUATORIAL_RADIUS, -np.pi, np.pi)))
            return _metres_in_a_degree(np.degrees(latitude)) * _degrees_in_a_map_metre(latitude)
        return np.full((len(y), 2), self.metres_in_a_height)

    @property
    def metres_in_a_height(self) -> float:
        return _METRES_IN_A_FOOT if self.unit is Unit.FEET else 1.0

    @property
    def note(self) -> str:
        if self.is_declared:
            reason = "by the file's reference system"
        else:
            reason = "since the file names no reference system"
        return f"To measure gaps, the coordinates were taken as {self.unit.value}, {reason}."


def scale_of(crs: ReferenceSystem | None, xy: Floats) -> Scale:
    name = crs.name if crs else ""
    return Scale(_unit(name, xy), is_declared=crs is not None)


def _unit(name: str, xy: Floats) -> Unit:
    found = _CODE.search(name)
    code = int(found["code"]) if found else None
    if code in _WEB_MERCATOR_CODES or _WEB_MERCATOR.search(name):
        return Unit.WEB_MERCATOR
    if code is None:
        has_feet = bool(_FEET.search(name))
        may_be_degrees = not _PROJECTED.search(name)
    else:
        has_feet = is_in_feet(code)
        may_be_degrees = code in _CODES_WITH_DEGREES and not has_feet
    if may_be_degrees and (np.abs(xy) <= (360, 90)).all():
        return Unit.DEGREES
    return Unit.FEET if has_feet else Unit.METRES


def _metres_in_a_degree(degrees: Floats) -> Floats:
    latitude = np.radians(np.clip(degrees, -_HIGHEST_LATITUDE, _HIGHEST_LATITUDE))
    flattening = 1 - _ECCENTRICITY_SQUARED * np.sin(latitude) ** 2
    parallel_radius = _EQUATORIAL_RADIUS * np.cos(latitude) / np.sqrt(flattening)
    meridian_radius = _EQUATORIAL_RADIUS * (1 - _ECCENTRICITY_SQUARED) / flattening**1.5
    metres: Floats = np.column_stack([parallel_radius, meridian_radius]) * np.pi / 180
    return metres


def _degrees_in_a_map_metre(latitude: Floats) -> Floats:
    radians = np.column_stack([np.ones_like(latitude), np.cos(latitude)]) / _EQUATORIAL_RADIUS
    degrees: Floats = np.degrees(radians)
    return degrees
