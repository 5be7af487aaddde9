"""From rows of cells to a table, alike for text files, worksheets and records."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from uncres._errors import InputError, at, counted, listing, quote
from uncres.formats import limits
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.cells import Unusable, as_text
from uncres.formats.tables.columns import Schema
from uncres.formats.tables.decimals import NumberStyle, with_plain_numbers
from uncres.formats.tables.stored import (
    ROWS_PER_BLOCK,
    StoredColumns,
    attributes_of,
    block_of,
    store_records,
    unique_headers,
)
from uncres.formats.tables.table import Table

Rows = Iterator[tuple[int, list[Any]]]  # those with any content, and their numbers


class Header(NamedTuple):
    """A row that may be the header, and what would then be under it."""

    origin: str
    sheet: str
    line: int
    cells: list[str]
    rows: Callable[[], Rows]
    skipped: int  # rows with content above it
    delimiter: str = ""  # none in a worksheet, whose cells have types
    encoding: str | None = None
    notes: Sequence[str] = ()


def to_table(
    header: Header, places: Mapping[str, int], schema: Schema, reading: ReadingOptions
) -> Table:
    name, width, notes = Path(header.origin).name, len(header.cells), list(header.notes)
    columns: dict[str, list[Any]] = {key: [] for key in places}
    lines: list[int] = []
    blocks = []
    filled, rows = set[int](), _even(header, notes)
    while step := list(islice(rows, ROWS_PER_BLOCK)):
        lines += [line for line, _ in step]
        limits.require_within(header.origin, len(lines), limits.ROWS, "rows")
        cells = list(zip(*(row for _, row in step), strict=False))
        blocks.append(block_of(cells))
        filled.update(place for place in range(width) if cells[place].count("") < len(step))
        for key, place in places.items():
            columns[key] += cells[place]
    if not lines:
        raise InputError(
            f"{header.origin}: there is nothing under the header; add a row per {schema.noun}"
        )
    if header.skipped:
        notes.append(f"Skipped {counted(header.skipped, 'line')} above the header of {name}.")
    notes += _unused(name, header.cells, sorted(filled - set(places.values())))
    table = Table(
        header.origin,
        len(lines),
        columns,
        header.cells,
        lines=lines,
        notes=notes,
        taken={key: header.cells[place] for key, place in places.items()},
        encoding=header.encoding,
        unit="line" if header.delimiter else "row",
    )
    table = table if header.delimiter else _untyped(table, schema)
    style = NumberStyle(reading.decimal, header.delimiter)
    table, style = with_plain_numbers(table, schema.numeric, style)
    stored = StoredColumns(unique_headers(header.cells, filled), blocks)
    return replace(table, attributes=attributes_of(table, stored, style))


def _even(header: Header, notes: list[str]) -> Rows:
    width, repeats = len(header.cells), 0
    for line, cells in header.rows():
        if len(cells) != width:
            if any(cell != "" for cell in cells[width:]):
                raise InputError(
                    f"{header.origin}, line {line}: it has more cells than the header; put quotes "
                    f"around a cell that holds {header.delimiter!r}, or head the extra column"
                )
            cells = (cells + [""] * width)[:width]
        if cells == header.cells and header.line < line and not all(len(c) < 2 for c in cells):
            repeats += 1
        else:
            yield line, cells
    if repeats:
        notes.append(f"Skipped {counted(repeats, 'repeat')} of the header.")


def from_records(
    origin: str,
    records: Sequence[Mapping[str, Any]],
    labels: Sequence[str],
    schema: Schema,
    reading: ReadingOptions,
    as_written: Sequence[Mapping[str, Any]] = (),
) -> Table | None:
    """A table of records with named values, or None if they lack a required one."""
    limits.require_within(origin, len(records), limits.ROWS, f"{schema.noun}s")
    headers = list(dict.fromkeys(key for record in records for key in record))
    with at(origin):
        if (places := schema.match(headers, reading.column)) is None:
            return None
    taken = {key: headers[place] for key, place in places.items()}
    columns = {key: [record.get(name) for record in records] for key, name in taken.items()}
    unused = sorted(set(range(len(headers))) - set(places.values()))
    notes = _unused(f"the {schema.noun}s", headers, unused)
    table = Table(origin, len(records), columns, headers, labels=labels, notes=notes, taken=taken)
    style = NumberStyle(reading.decimal, delimiter="")
    table, style = with_plain_numbers(_untyped(table, schema), schema.numeric, style)
    return replace(table, attributes=attributes_of(table, store_records(as_written), style))


def _unused(name: str, headers: Sequence[str], places: list[int]) -> list[str]:
    unused = [quote(headers[at]) if headers[at] else f"number {at + 1}" for at in places]
    return [f"Columns of {name} that were not used: {listing(unused)}."] if unused else []


def _untyped(table: Table, schema: Schema) -> Table:
    """Numbers stay numbers where those are wanted, so that no decimal mark can be mistaken."""
    columns = {}
    for key, cells in table.columns.items():
        for row, cell in enumerate(cells):
            if isinstance(cell, Unusable):
                raise InputError(f"{table.place(row, key)}: {cell.cause}")
        kept = (int, float) if key in schema.numeric else ()
        columns[key] = [cell if type(cell) in kept else as_text(cell) for cell in cells]
    return replace(table, columns=columns)
