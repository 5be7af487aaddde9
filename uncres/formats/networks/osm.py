"""Roads from OpenStreetMap: their directions, and on request an estimate of their capacities."""

import math
import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from uncres._errors import InputError, counted, listing, quote
from uncres._values import to_amount, to_flag, to_limit
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.columns import Schema, fold
from uncres.formats.tables.finding import read_table
from uncres.formats.tables.table import Table

# By road class: vehicles an hour in one lane, and the usual lanes in one direction.
_CLASSES = {
    "motorway": (2000.0, 2.0),
    "trunk": (1800.0, 2.0),
    "primary": (1200.0, 1.0),
    "secondary": (1000.0, 1.0),
    "tertiary": (800.0, 1.0),
    **dict.fromkeys(["motorway_link", "trunk_link"], (1500.0, 1.0)),
    **dict.fromkeys(["primary_link", "secondary_link", "tertiary_link"], (800.0, 1.0)),
    **dict.fromkeys(["unclassified", "residential"], (600.0, 1.0)),
    **dict.fromkeys(["living_street", "service", "track", "other"], (200.0, 1.0)),
    **dict.fromkeys(
        ["footway", "cycleway", "path", "pedestrian", "steps", "bridleway"], (0.0, 1.0)
    ),
}
_TABLE = Schema(
    "road class",
    [("highway", "capacity", "lanes"), ("highway", "capacity_per_lane", "lanes")],
    {},
    frozenset({"capacity", "lanes"}),
)
_AGAINST = {"-1", "t", "reverse"}  # one-way, against the direction of drawing


def is_osm(links: Table) -> bool:
    return bool({"highway", "osmid", "fclass"}.intersection(map(fold, links.headers)))


def _words(cell: object) -> list[str]:
    """OSMnx writes the values of merged ways as a list, in text: "['3', '2']"."""
    return re.findall(r"[-\w.]+", str(cell).casefold()) if cell not in (None, "") else []


def _is_one_way(tag: object) -> bool:
    return bool({"yes", "true", "1", "f", *_AGAINST}.intersection(_words(tag)))


def with_directions(links: Table, reading: ReadingOptions) -> Table:
    """OSMnx has a row for each direction of a two-way road, and a raw export has one for both."""
    if fold(links.taken.get("directed", "")) != "oneway" or "directed" in reading.column:
        return links
    tags = links.columns["directed"]
    one_way = list(map(_is_one_way, tags))
    ends = list(zip(*(links.read(end, str, "") for end in ("from", "to")), strict=True))
    present, two_way = set(ends), [e for e, one in zip(ends, one_way, strict=True) if not one]
    if 2 * sum(pair[::-1] in present for pair in two_way) > len(two_way):
        note = "Each direction of a two-way road has its own link, so all were taken as one-way."
        return replace(links.with_columns(directed=[True] * links.size), notes=[*links.notes, note])
    notes = list(links.notes)
    if untagged := sum(not _words(tag) for tag in tags):
        notes.append(f"Took {counted(untagged, 'road')} with no 'oneway' as two-way.")
    ends = [
        e[::-1] if _AGAINST.intersection(_words(t)) else e for e, t in zip(ends, tags, strict=True)
    ]
    tails, heads = zip(*ends, strict=True)
    return replace(
        links.with_columns(**{"from": tails, "to": heads, "directed": one_way}), notes=notes
    )


def with_capacities(links: Table, table: Path | None, reading: ReadingOptions) -> Table:
    """Fill in the missing capacities. Of a road's several classes or lanes the least counts."""
    if "highway" not in links.columns:
        raise InputError(
            f"{links.origin}: there is no road class to estimate capacities by; add a 'highway' "
            "column, or name another with --column highway=HEADER"
        )
    classes = _read_classes(table, reading) if table else _CLASSES
    capacity: list[Any] = links.read("capacity", to_limit, None)
    if "oneway" in links.columns:  # the lanes of a two-way road are those of both directions
        one_way = list(map(_is_one_way, links.columns["oneway"]))
    else:
        one_way = links.read("directed", to_flag, not reading.undirected)
    missing, lanes = (
        [row for row, each in enumerate(capacity) if each is None],
        links.read("lanes", str, ""),
    )
    unknown, by_class = dict[str, None](), 0
    for row in missing:
        kinds = _words(links.columns["highway"][row]) or ["none"]
        unknown |= dict.fromkeys(kind for kind in kinds if kind not in classes)
        if unknown and "other" not in classes:
            raise InputError(
                f"{links.place(row, 'highway')}: {quote(next(iter(unknown)))} is not in {table}; "
                "add a row for it, or one for 'other'"
            )
        counts = [
            float(word) for word in _words(lanes[row]) if re.fullmatch(r"[1-9]\d?(\.\d+)?", word)
        ]
        own = min(counts, default=0) / (1 if one_way[row] else 2)
        rows = [classes.get(kind) or classes["other"] for kind in kinds]
        capacity[row] = min(each * (own or usual) for each, usual in rows)
        by_class += not own
    notes = [
        f"Estimated the capacity of {counted(len(missing), 'link')}, in vehicles an hour, from "
        f"road class and lanes; for {by_class:,} of them the lanes were assumed too."
    ]
    if unknown:
        notes.append(f"Road classes that were taken as 'other': {listing(list(unknown))}.")
    return replace(links.with_columns(capacity=capacity), notes=[*links.notes, *notes])


def _read_classes(path: Path, reading: ReadingOptions) -> dict[str, tuple[float, float]]:
    table = read_table(path, _TABLE, replace(reading, column={}, sheet=None))
    columns = [table.read(name, to_amount, math.nan) for name in ("capacity", "lanes")]
    classes = {}
    for row, (name, each, lanes) in enumerate(
        zip(table.read("highway", str.casefold, ""), *columns, strict=True)
    ):
        if not name or name in classes or math.isnan(each + lanes):
            raise InputError(
                f"{path}, {table.where(row)}: the row is incomplete or repeats a class; give each "
                "class one row, with a capacity and lanes"
            )
        classes[name] = each, lanes
    return classes
