"""From rows of cells to a table, alike for text files, worksheets and records.

The rows under a header are checked one by one, and turned into columns a block at a time. The
columns that the schema knows are kept as lists, with their numbers written as Python writes them.
Every column is also stored as it was written. Whatever is skipped or unused gets a note.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import chain, islice
from pathlib import Path
from typing import Any

from uncres._errors import InputError, at, counted, some
from uncres.formats import limits
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.cells import Unusable, as_text
from uncres.formats.tables.columns import Schema
from uncres.formats.tables.decimals import NumberStyle, with_plain_numbers
from uncres.formats.tables.header import Header, Row, Rows
from uncres.formats.tables.missing import with_ids_checked, with_missing_as_empty
from uncres.formats.tables.quantities import with_percentages, without_units_in_cells
from uncres.formats.tables.stored import (
    ROWS_PER_BLOCK,
    Block,
    StoredColumns,
    attributes_of,
    block_of,
    store_records,
    unique_headers,
)
from uncres.formats.tables.table import Table
from uncres.formats.tables.totals import TotalsRule
from uncres.formats.tables.units_row import with_units_in_header
from uncres.formats.tables.unused import UnusedColumns


def to_table(
    header: Header, positions: Mapping[str, int], schema: Schema, reading: ReadingOptions
) -> Table:
    """The table under a header. `positions` says where each column stands in a row."""
    header = with_units_in_header(header, positions, schema)
    body = _Body(header, positions, TotalsRule(positions, schema))
    if not body.lines:
        raise InputError(
            f"{header.origin}: there is nothing under the header; add a row per {schema.noun}"
        )
    file_name = Path(header.origin).name
    unused = _unused(file_name, header.cells, body.filled - set(positions.values()))
    table = Table(
        origin=header.origin,
        size=len(body.lines),
        columns=body.columns,
        headers=header.cells,
        lines=body.lines,
        notes=[
            *header.notes,
            *_notes_on_repeats(body.repeats),
            *_notes_on_totals(file_name, header.unit, body.totals),
            *_notes_on_title(file_name, header.skipped),
            *unused.notes(),
        ],
        unused=unused,
        taken={name: header.cells[position] for name, position in positions.items()},
        encoding=header.encoding,
        unit=header.unit,
    )
    if header.in_worksheet:
        table = _as_text_and_numbers(table, schema)
    stored = StoredColumns(unique_headers(header.cells, body.filled), body.blocks)
    return _completed(table, schema, NumberStyle(reading.decimal, header.delimiter), stored)


class _Body:
    """The rows under a header, by column."""

    def __init__(self, header: Header, positions: Mapping[str, int], rule: TotalsRule) -> None:
        self.lines: list[int] = []
        self.columns: dict[str, list[Any]] = {name: [] for name in positions}
        self.blocks: list[Block] = []  # These hold every column, the unused ones too.
        self.filled: set[int] = set()  # The columns at these positions have some content.
        self.repeats = 0  # So many rows only said the header again.
        self.totals: list[int] = []  # The rows on these lines only summed up others.
        self._positions = positions
        self._rule = rule

        # The last rows are held back, since totals among them are told by other signs.
        rows = self._data_rows(header)
        last_rows = list(islice(rows, ROWS_PER_BLOCK))
        while len(block := list(islice(rows, ROWS_PER_BLOCK))) == ROWS_PER_BLOCK:
            self._add(last_rows)
            last_rows = block
            limits.require_within(header.origin, len(self.lines), limits.ROWS, "rows")
        self._add(self._without_last_totals(last_rows + block))
        limits.require_within(header.origin, len(self.lines), limits.ROWS, "rows")

    def _data_rows(self, header: Header) -> Rows:
        """The rows that hold data, each with as many cells as the header."""
        width = len(header.cells)
        for line, cells in header.rows():
            if len(cells) != width:
                cells = _fitted_to_header(header, line, cells)
            if cells == header.cells and not _could_be_data(header):
                self.repeats += 1
            else:
                yield line, cells

    def _without_last_totals(self, rows: list[Row]) -> list[Row]:
        def above(position: int) -> list[Any]:
            stored = chain.from_iterable(block.cells(position) for block in self.blocks)
            return [*stored, *(cells[position] for _, cells in rows[:-1])]

        while len(rows) > 1 and self._rule.is_last_total(rows[-1][1], above):
            line, _ = rows.pop()
            self.totals.append(line)
        return rows

    def _without_subtotals(self, rows: Sequence[Row]) -> list[Row]:
        lines = {line for line, cells in rows if self._rule.is_subtotal(cells)}
        self.totals += lines
        return [(line, cells) for line, cells in rows if line not in lines]

    def _add(self, rows: Sequence[Row]) -> None:
        columns = _columns_of(rows)
        if rows and any("" in columns[position] for position in self._rule.id_positions):
            rows = self._without_subtotals(rows)
            columns = _columns_of(rows)
        if not rows:
            return
        self.lines += [line for line, _ in rows]
        self.blocks.append(block_of(columns))
        for position, cells in enumerate(columns):
            if cells.count("") < len(cells):
                self.filled.add(position)
        for name, position in self._positions.items():
            self.columns[name] += columns[position]


def _columns_of(rows: Sequence[Row]) -> list[tuple[Any, ...]]:
    return list(zip(*(cells for _, cells in rows), strict=True))


def _fitted_to_header(header: Header, line: int, cells: list[Any]) -> list[Any]:
    """A short row is filled with empty cells, and a long one may lose only empty cells."""
    width = len(header.cells)
    if any(cell != "" for cell in cells[width:]):
        raise InputError(
            f"{header.origin}, line {line}: it has more cells than the header; put quotes "
            f"around a cell that holds {header.delimiter!r}, or head the extra column"
        )
    padding = [""] * (width - len(cells))
    return cells[:width] + padding


def _could_be_data(header: Header) -> bool:
    """Under single letters such as a,b, a row with the same letters is a link from a to b."""
    return all(len(cell) <= 1 for cell in header.cells)


def from_records(
    origin: str,
    records: Sequence[Mapping[str, Any]],
    labels: Sequence[str],
    schema: Schema,
    reading: ReadingOptions,
    as_written: Sequence[Mapping[str, Any]] = (),
) -> Table | None:
    """A table of records with named values, or None if they lack a required one.

    Messages call each record by its label. `as_written` has the records as the file gave them,
    and becomes the table's attributes.
    """
    limits.require_within(origin, len(records), limits.ROWS, f"{schema.noun}s")
    headers = list(dict.fromkeys(key for record in records for key in record))
    with at(origin):
        positions = schema.match(headers, reading.column)
    if positions is None:
        return None
    taken = {name: headers[position] for name, position in positions.items()}
    others = set(range(len(headers))) - set(positions.values())
    unused = _unused(f"the {schema.noun}s", headers, others)
    table = Table(
        origin=origin,
        size=len(records),
        columns={name: [record.get(key) for record in records] for name, key in taken.items()},
        headers=headers,
        labels=labels,
        notes=unused.notes(),
        unused=unused,
        taken=taken,
    )
    table = _as_text_and_numbers(table, schema)
    style = NumberStyle(reading.decimal, delimiter="")
    return _completed(table, schema, style, store_records(as_written))


def _completed(table: Table, schema: Schema, style: NumberStyle, stored: StoredColumns) -> Table:
    """The table with plain numbers, and with attributes that follow the same decimal mark."""
    words = [name for name in table.columns if name not in schema.numeric]
    ids = [name for name in words if name not in schema.optional]
    table = with_missing_as_empty(table, [name for name in words if name not in ids])
    table = with_ids_checked(table, ids)
    table, settled = with_plain_numbers(without_units_in_cells(table), schema.numeric, style)
    table = with_percentages(table)
    return replace(table, attributes=attributes_of(table, stored, settled))


def _as_text_and_numbers(table: Table, schema: Schema) -> Table:
    """Turn typed cells into text, but for the numbers of numeric columns.

    Those stay numbers, so that no decimal mark can be mistaken. A Boolean is not one of them.
    """
    columns = {}
    for name, cells in table.columns.items():
        _refuse_unusable(table, name)
        kept_types = (int, float) if name in schema.numeric else ()
        columns[name] = [cell if type(cell) in kept_types else as_text(cell) for cell in cells]
    return replace(table, columns=columns)


def _refuse_unusable(table: Table, column: str) -> None:
    for row, cell in enumerate(table.columns[column]):
        if isinstance(cell, Unusable):
            raise InputError(f"{table.place(row, column)}: {cell.cause}")


def _notes_on_repeats(repeats: int) -> list[str]:
    if not repeats:
        return []
    return [f"Skipped {counted(repeats, 'repeat')} of the header."]


def _notes_on_totals(file_name: str, unit: str, lines: Sequence[int]) -> list[str]:
    if not lines:
        return []
    places = some(unit, [str(line) for line in sorted(lines)])
    return [f"Skipped the totals or means in {places} of {file_name}."]


def _notes_on_title(file_name: str, skipped: int) -> list[str]:
    if not skipped:
        return []
    return [f"Skipped {counted(skipped, 'line')} above the header of {file_name}."]


def _unused(owner: str, headers: Sequence[str], positions: Collection[int]) -> UnusedColumns:
    columns = tuple((position, headers[position]) for position in sorted(positions))
    return UnusedColumns(owner, columns)
