"""Which file `--column from=HEADER` is about, when there are both links and trips.

It is about the links if their file has that header, and otherwise about the trips. If both have
it, it serves the trips too, unless they have usual headers for their ends.
"""

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from uncres.formats.options import ReadingOptions
from uncres.formats.tables import workbook
from uncres.formats.tables.columns import TRIPS, fold
from uncres.formats.tables.finding import headers
from uncres.formats.text import read_text

_ENDS = ("from", "to")


def without_columns_of_trips(reading: ReadingOptions, links: Path, trips: Path) -> ReadingOptions:
    """The options for the links, without the ends that only the file of trips has headers for."""
    column = dict(reading.column)
    for end in _ENDS:
        if end not in column or not _has_header(trips, column[end], replace(reading, sheet=None)):
            continue
        if not _has_header(links, column[end], reading):
            del column[end]
    return replace(reading, column=column)


def columns_for_trips(
    chosen: Mapping[str, str], of_links: Mapping[str, str], trips: Path, reading: ReadingOptions
) -> dict[str, str]:
    """Those of the chosen headers that count for the trips. `of_links` has those of the links."""
    column = {name: header for name, header in chosen.items() if name == "trips"}
    for end in _ENDS:
        if end not in chosen:
            continue
        serves_links = fold(of_links.get(end, "")) == fold(chosen[end])
        if not serves_links or _has_no_other_ends(trips, chosen[end], reading):
            column[end] = chosen[end]
    return column


def _has_no_other_ends(trips: Path, header: str, reading: ReadingOptions) -> bool:
    rows = [row for row in headers(trips, reading) if fold(header) in map(fold, row.cells)]
    return bool(rows) and not any(TRIPS.match(row.cells, renamed={}) for row in rows)


def _has_header(path: Path, header: str, reading: ReadingOptions) -> bool:
    if any(fold(header) in map(fold, row.cells) for row in headers(path, reading)):
        return True
    if path.suffix.lower() in workbook.SUFFIXES:
        return False
    # GeoJSON writes a property as "name": and GraphML declares it by attr.name="name".
    name = re.escape(header)
    as_key = re.compile(rf""""{name}"\s*:|attr\.name=["']{name}["']""", re.IGNORECASE)
    return as_key.search(read_text(path, reading.encoding).text) is not None
