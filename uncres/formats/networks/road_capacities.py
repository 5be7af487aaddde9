"""Estimates of the capacities of roads, from their class and lanes in OpenStreetMap.

A road's capacity is that of one lane of its class, times its lanes in one direction. Where it has
several classes or several numbers of lanes, the least counts. The figures are our own rough ones,
and a user's table can replace them.
"""

import math
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from uncres._errors import InputError, counted, listing, quote
from uncres._values import to_amount, to_limit
from uncres.formats.networks import osm
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.columns import Schema
from uncres.formats.tables.finding import read_table
from uncres.formats.tables.table import Table

# `orientation` adds this column, which has the lanes in each link's own direction.
LANES_EACH_WAY = "lanes_each_way"


class _RoadClass(NamedTuple):
    lane_capacity: float  # vehicles an hour
    usual_lanes: float  # in one direction

    def capacity(self, lanes: float | None) -> float:
        return self.lane_capacity * (self.usual_lanes if lanes is None else lanes)


# This class stands for every class that is not listed.
_OTHER = "other"
_CLASSES = {
    "motorway": _RoadClass(2000.0, 2.0),
    "trunk": _RoadClass(1800.0, 2.0),
    "motorway_link": _RoadClass(1500.0, 1.0),
    "trunk_link": _RoadClass(1500.0, 1.0),
    "primary": _RoadClass(1200.0, 1.0),
    "secondary": _RoadClass(1000.0, 1.0),
    "tertiary": _RoadClass(800.0, 1.0),
    "primary_link": _RoadClass(800.0, 1.0),
    "secondary_link": _RoadClass(800.0, 1.0),
    "tertiary_link": _RoadClass(800.0, 1.0),
    "unclassified": _RoadClass(600.0, 1.0),
    "residential": _RoadClass(600.0, 1.0),
    "living_street": _RoadClass(200.0, 1.0),
    "service": _RoadClass(200.0, 1.0),
    "track": _RoadClass(200.0, 1.0),
    _OTHER: _RoadClass(200.0, 1.0),
    **dict.fromkeys(sorted(osm.NOT_FOR_CARS), _RoadClass(0.0, 1.0)),
}
_CLASS_TABLE = Schema(
    noun="road class",
    required=[("highway", "capacity", "lanes"), ("highway", "capacity_per_lane", "lanes")],
    optional={},
    numeric=frozenset({"capacity", "lanes"}),
)


def with_estimated_capacities(links: Table, reading: ReadingOptions) -> Table:
    """Fill in the missing capacities, by the user's table of classes or else by our own."""
    if osm.header_of(links, "highway") is None:
        raise InputError(
            f"{links.origin}: there is no road class to estimate capacities by; add a 'highway' "
            "column, or name another with --column highway=HEADER"
        )
    class_file = reading.capacity_table
    classes = _read_classes(class_file, reading) if class_file else _CLASSES
    capacities = links.read("capacity", to_limit, None)
    class_tags = osm.tag(links, "highway")
    lanes_each_way = links.read(LANES_EACH_WAY, to_amount, None)

    missing = [row for row, capacity in enumerate(capacities) if capacity is None]
    unknown_classes: list[str] = []
    lanes_assumed = 0
    for row in missing:
        names = osm.values_of(class_tags[row]) or ["none"]
        unknown_classes += [name for name in names if name not in classes]
        if unknown_classes and _OTHER not in classes:
            raise InputError(
                f"{links.place(row, 'highway')}: {quote(unknown_classes[0])} is not in "
                f"{class_file}; add a row for it, or one for 'other'"
            )
        lanes = lanes_each_way[row]
        if lanes is None:
            lanes_assumed += 1
        capacities[row] = min(_class_of(name, classes).capacity(lanes) for name in names)

    notes = [
        f"Estimated the capacity of {counted(len(missing), 'link')}, in vehicles an hour, from "
        f"road class and lanes; for {lanes_assumed:,} of them the lanes were assumed too."
    ]
    if unknown_classes:
        distinct = list(dict.fromkeys(unknown_classes))
        notes.append(f"Road classes that were taken as 'other': {listing(distinct)}.")
    return links.with_columns(capacity=capacities).with_notes(*notes)


def _class_of(name: str, classes: Mapping[str, _RoadClass]) -> _RoadClass:
    return classes[name] if name in classes else classes[_OTHER]


def _read_classes(path: Path, reading: ReadingOptions) -> dict[str, _RoadClass]:
    # The user's choices of columns and sheet are about the network's file, and not this one.
    table = read_table(path, _CLASS_TABLE, replace(reading, column={}, sheet=None))
    lane_capacities = table.read("capacity", to_amount, math.nan)
    usual_lanes = table.read("lanes", to_amount, math.nan)
    classes = {}
    for row, name in enumerate(table.read("highway", str.casefold, "")):
        road_class = _RoadClass(lane_capacities[row], usual_lanes[row])
        is_incomplete = not name or any(map(math.isnan, road_class))
        if is_incomplete or name in classes:
            raise InputError(
                f"{path}, {table.where(row)}: the row is incomplete or repeats a class; give each "
                "class one row, with a capacity and lanes"
            )
        classes[name] = road_class
    return classes
