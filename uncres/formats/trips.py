"""Tables of trips: a row for each pair, a square matrix, or TNTP."""

import math
import os
import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from uncres import _parsers as parsers
from uncres._errors import InputError, at, quote
from uncres._values import to_limit
from uncres._wording import amount
from uncres.formats import limits
from uncres.formats.networks.readers import tntp
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.cells import as_text
from uncres.formats.tables.columns import TRIPS, Schema
from uncres.formats.tables.finding import find_table, headers
from uncres.formats.tables.grid import Header, to_table
from uncres.formats.tables.table import Table
from uncres.formats.text import read_text
from uncres.network.model import Network
from uncres.network.trips import Trips

_ENTRY = re.compile(r"origin\s+(\d+)|(\d+)\s*:\s*([^\s;:]+)|([^\s;]+)", re.IGNORECASE)


def read_trips_file(file: Path, reading: ReadingOptions) -> Trips:
    table = _read_tntp(file, reading) if tntp.is_tntp(file) else _read_table(file, reading)
    ends = [table.read(end, as_text, "") for end in ("from", "to")]
    trips, notes = table.read("trips", to_limit, None), list(table.notes)
    columns: dict[str, list[Any]] = {"from": ends[0], "to": ends[1], "trips": trips}
    for name, cells in columns.items():
        if blank := [row for row, cell in enumerate(cells) if cell in ("", None)]:
            raise InputError(
                f"{table.place(blank[0], name)}: the cell is empty; fill it in, or remove the row"
            )
    numbers = tuple(each or 0.0 for each in trips)
    return Trips(
        tuple(ends[0]),
        tuple(ends[1]),
        numbers,
        file.name,
        tuple(table.lines),
        tuple(notes),
        (file.absolute(),),
    )


def to_trips(value: Any, network: Network) -> Trips:
    """From whatever a caller may pass. A file is read with the network's options."""
    if isinstance(value, Trips):
        return value
    if isinstance(value, str | os.PathLike):
        of_network = ReadingOptions.from_settings(network.settings)
        column = {name: header for name, header in of_network.column.items() if name == "trips"}
        reading = ReadingOptions(
            column=column, encoding=of_network.encoding, decimal=of_network.decimal
        )
        return read_trips_file(parsers.path(value), reading)
    with at("trips"):
        if not isinstance(value, Mapping) or not all(
            isinstance(k, tuple) and len(k) == 2 for k in value
        ):
            raise InputError("give a file, or a mapping such as {('S', 'T'): 100}")
        origins, destinations = (tuple(str(pair[side]) for pair in value) for side in (0, 1))
        return Trips(origins, destinations, tuple(map(to_limit, value.values())), "trips")


def _read_table(path: Path, reading: ReadingOptions) -> Table:
    found = headers(path, reading)
    if matrix := next(filter(None, (_as_matrix(header, reading) for header in found)), None):
        return matrix
    if table := find_table(path, found, TRIPS, reading):
        if "trips" in table.columns:
            return table
        others = [each for each in table.headers if each and each not in table.taken.values()]
        if len(others) == 1 and "trips" not in reading.column:
            again = find_table(
                path, found, TRIPS, replace(reading, column={**reading.column, "trips": others[0]})
            )
            assert again
            return replace(
                again,
                notes=[*again.notes, f"The column {quote(others[0])} was taken as the trips."],
            )
        raise InputError(
            f"{path}: no column is headed 'trips'; name yours with --column trips=HEADER"
        )
    raise InputError(
        f"{path}: it has neither the columns 'from', 'to' and 'trips', nor the same node ids "
        "along its top and down its side; make it one or the other"
    )


def _as_matrix(header: Header, reading: ReadingOptions) -> Table | None:
    """The table under this row, if its rows are labelled with the ids that this row holds."""
    corner, labels = None, set()
    try:
        for _, cells in header.rows():
            corner = next(at for at, c in enumerate(cells) if c != "") if corner is None else corner
            label = as_text(cells[corner]) if corner < len(cells) else ""
            if not label or label in labels or label not in header.cells[corner + 1 :]:
                return None
            labels.add(label)
    except InputError:  # under a title, whose quotes need not pair up
        return None
    if corner is None or len(labels) < 2:
        return None
    columns = {f"to {name}": at for at, name in enumerate(header.cells) if at > corner and name}
    if len(columns) < sum(map(bool, header.cells[corner + 1 :])):
        raise InputError(
            f"{header.origin}, line {header.line}: an id is there twice; keep one column"
        )
    table = to_table(
        header, {"from": corner, **columns}, Schema("origin", [], {}, frozenset(columns)), reading
    )
    limits.require_within(header.origin, table.size * len(columns), limits.ROWS, "pairs")
    rows = [
        (line, origin, name[3:], trips)
        for name in columns
        for line, origin, trips in zip(
            table.lines, table.columns["from"], table.read(name, _count, 0.0), strict=True
        )
    ]
    note = f"In the matrix of {Path(header.origin).name} the rows were taken as the origins."
    return _from_rows(header.origin, rows, [*table.notes, note])


def _count(cell: object) -> float:
    return 0.0 if cell in ("-", "\N{EN DASH}") else to_limit(cell)


def _read_tntp(path: Path, reading: ReadingOptions) -> Table:
    text, _, notes = read_text(path, reading.encoding)
    tags, _, lines = tntp.split(text)
    rows, origin = [], None
    for number, line in lines:
        for start, destination, trips, other in _ENTRY.findall(line):
            origin = str(int(start[:30])) if start else origin
            if other or origin is None:
                raise InputError(
                    f"{path}, line {number}: {quote(line)} is neither 'Origin 1' nor entries such "
                    "as '2 : 100.0;' under one; give a whole TNTP trips file"
                )
            if destination:
                rows.append((number, origin, str(int(destination[:30])), trips))
        limits.require_within(path, len(rows), limits.ROWS, "pairs")
    if not rows:
        raise InputError(
            f"{path}: there are no trips; give a TNTP trips file, such as X_trips.tntp"
        )
    table = _from_rows(str(path), rows, notes)
    total = math.fsum(table.read("trips", to_limit, 0.0))
    with at(f"{path}, <TOTAL OD FLOW>"):
        declared = to_limit(tags.get("TOTAL OD FLOW") or total)
    sums = f"declares {amount(declared)} trips but has {amount(total)}"
    if total < 0.99 * declared:
        raise InputError(f"{path}: it {sums}; get the whole file, or correct <TOTAL OD FLOW>")
    if not math.isclose(total, declared, rel_tol=1e-6):
        notes.append(f"{path.name} {sums}.")
    return table


def _from_rows(origin: str, rows: list[Any], notes: list[str]) -> Table:
    lines, *cells = zip(*rows, strict=True)
    columns = dict(zip(("from", "to", "trips"), cells, strict=True))
    return Table(origin, len(rows), columns, list(columns), lines, notes=notes)
