"""Trips as a row for each pair of an origin and a destination."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeAlias

from uncres._errors import InputError, quote
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.columns import TRIPS
from uncres.formats.tables.finding import find_table, read_table, require_renamed
from uncres.formats.tables.header import Header
from uncres.formats.tables.table import Table

# A pair is its line in the file, its origin, its destination, and the cell of its trips.
Pair: TypeAlias = tuple[int, str, str, object]

# pandas writes its index under no header, and reads that back under this one.
_INDEX = re.compile(r"|Unnamed: \d+")


def find_pairs(path: Path, candidates: Sequence[Header], reading: ReadingOptions) -> Table | None:
    """The table with a column each for origins, destinations and trips, if the file has one."""
    table = find_table(path, candidates, TRIPS, reading)
    if table is None:
        return None
    require_renamed(table, reading.column)
    if "trips" in table.columns:
        return table
    spare = _only_spare_header(table)
    if spare is None:
        raise InputError(
            f"{path}: no column is headed 'trips'; name yours with --column trips=HEADER"
        )
    with_spare = replace(reading, column={**reading.column, "trips": spare})
    table = read_table(path, TRIPS, with_spare, candidates)
    return table.with_notes(f"The column {quote(spare)} was taken as the trips.")


def _only_spare_header(table: Table) -> str | None:
    """The header that was not taken, if there is exactly one."""
    headers = [header for header in table.headers if not _INDEX.fullmatch(header)]
    spare = [header for header in headers if header not in table.taken.values()]
    return spare[0] if len(spare) == 1 else None


def table_of_pairs(origin: str, pairs: Sequence[Pair], notes: Sequence[str]) -> Table:
    """The same table, of the pairs that were read from another kind of file."""
    lines, origins, destinations, trips = zip(*pairs, strict=True)
    columns = {"from": origins, "to": destinations, "trips": trips}
    return Table(origin, len(pairs), columns, headers=list(columns), lines=lines, notes=notes)
