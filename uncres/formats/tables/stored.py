"""Every column of a file, stored compactly until somebody asks for one.

A Python string costs about 50 bytes besides its characters. So the rows are cut into blocks, and a
block's column of text is joined into one string. A table then takes about as much as its file.
"""

import math
import pickle
import reprlib
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from numbers import Real
from typing import Any, TypeAlias

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._errors import InputError
from uncres._values import to_number
from uncres.formats.tables.cells import Unusable, as_text
from uncres.formats.tables.decimals import NumberStyle, settled_style, with_plain_numbers
from uncres.formats.tables.table import Table
from uncres.network.attributes import Attributes, Source

# So many rows stay in the processor's cache while they are turned into columns.
ROWS_PER_BLOCK = 256

# A column of a block is its cells joined by this separator, or else a tuple of them.
_SEPARATOR = "\0"
_Packed: TypeAlias = str | tuple[Any, ...]


@dataclass(frozen=True)
class Block:
    """Some consecutive rows, by column. A column that it lacks is empty in these rows."""

    size: int
    columns: Mapping[Hashable, _Packed]  # The key is a position in a row, or a key of a record.

    def __reduce__(self) -> tuple[Any, ...]:
        # A graph's attributes can be any objects, and must not keep a network from its workers.
        return Block, (self.size, {key: _picklable(cells) for key, cells in self.columns.items()})

    def cells(self, key: Hashable) -> Sequence[Any]:
        return _unpack(self.columns[key]) if key in self.columns else [None] * self.size


@dataclass(frozen=True)
class StoredColumns:
    """All the rows of a table."""

    keys: Mapping[str, Hashable]  # The blocks hold each header's column under this key.
    blocks: Sequence[Block]


def block_of(columns: Sequence[Sequence[Any]]) -> Block:
    """Store some rows that are given by column."""
    return Block(len(columns[0]), dict(enumerate(map(_pack, columns))))


def store_rows(headers: Sequence[str], rows: Sequence[Sequence[Any]]) -> StoredColumns:
    """Store rows of one length, which may have more or fewer cells than there are headers."""
    blocks = [
        block_of(list(zip(*rows[start : start + ROWS_PER_BLOCK], strict=True)))
        for start in range(0, len(rows), ROWS_PER_BLOCK)
    ]
    width = len(rows[0]) if rows else 0
    padded = [*headers[:width], *[""] * (width - len(headers))]
    return StoredColumns(unique_headers(padded, filled=range(width)), blocks)


def store_records(records: Sequence[Mapping[Any, Any]]) -> StoredColumns:
    """Store records, which need not all have the same keys."""
    blocks = []
    for start in range(0, len(records), ROWS_PER_BLOCK):
        some = records[start : start + ROWS_PER_BLOCK]
        columns = {
            key: _pack([record.get(key, "") for record in some])
            for key in dict.fromkeys(chain.from_iterable(some))
        }
        blocks.append(Block(len(some), columns))
    keys = list(dict.fromkeys(key for block in blocks for key in block.columns))
    places = unique_headers([str(key) for key in keys], filled=range(len(keys)))
    return StoredColumns({header: keys[place] for header, place in places.items()}, blocks)


def unique_headers(headers: Sequence[str], filled: Collection[int]) -> dict[str, int]:
    """The position of each column, under a header that no other has.

    A repeat of 'name' is 'name (2)'. A third column with no header is 'column 3', or is left out
    if its position is not among the `filled`.
    """
    written = set(headers)
    places: dict[str, int] = {}
    copies: dict[str, int] = {}
    for place, header in enumerate(headers):
        if not header and place not in filled:
            continue
        stem = header or f"column {place + 1}"
        name = stem
        # A name that we make up must not be one that the file has further on.
        while name in places or (name != header and name in written):
            copies[stem] = copies.get(stem, 1) + 1
            name = f"{stem} ({copies[stem]})"
        places[name] = place
    return places


def attributes_of(
    table: Table, columns: StoredColumns, style: NumberStyle | None = None
) -> Attributes:
    """Stored columns as the attributes of a table's rows.

    `style` is None for a format that allows only plain numbers.
    """
    stored = _StoredTable(
        columns=columns,
        style=style,
        origin=table.origin,
        unit=table.unit,
        lines=np.array(table.lines, np.int32),
        labels=_pack(table.labels),
    )
    return Attributes(table.size, [Source(stored, np.arange(table.size, dtype=np.int32))])


@dataclass(frozen=True, eq=False)
class _StoredTable:
    """The columns, with what it takes to read them as numbers and to name a cell's place."""

    columns: StoredColumns
    style: NumberStyle | None
    origin: str
    unit: str
    lines: Ints
    labels: _Packed

    @property
    def headers(self) -> Collection[str]:
        return self.columns.keys.keys()

    def cells(self, header: str) -> list[Any]:
        cells = self._column(header)
        return [cell.value if isinstance(cell, Unusable) else cell for cell in cells]

    def numbers(self, header: str, rows: Ints) -> Floats:
        column = self._column(header)
        wanted = self._as_table(header, column, rows.tolist())
        for position, row in enumerate(rows.tolist()):
            if isinstance(column[row], Unusable):
                raise InputError(f"{wanted.place(position, header)}: {column[row].cause}")
        if self.style is not None:
            # The whole column decides, so that a cell means the same in every subnetwork.
            whole = self._as_table(header, column, range(len(column)))
            wanted, _ = with_plain_numbers(wanted, [header], settled_style(whole, self.style))
        return np.array(wanted.read(header, to_number, math.nan), float)

    def _column(self, header: str) -> list[Any]:
        key = self.columns.keys[header]
        cells = chain.from_iterable(block.cells(key) for block in self.columns.blocks)
        return [None if _is_empty(cell) else cell for cell in cells]

    def _as_table(self, header: str, column: Sequence[Any], rows: Sequence[int]) -> Table:
        labels = _unpack(self.labels)
        return Table(
            origin=self.origin,
            size=len(rows),
            columns={header: [_number_or_text(column[row]) for row in rows]},
            headers=[header],
            lines=self.lines[rows].tolist() if len(self.lines) else (),
            labels=[labels[row] for row in rows] if labels else (),
            unit=self.unit,
        )


def _is_empty(cell: object) -> bool:
    if isinstance(cell, str):
        return not cell
    return isinstance(cell, float | np.floating) and math.isnan(cell)


def _number_or_text(cell: object) -> object:
    if isinstance(cell, str):
        return cell.strip()
    return cell if isinstance(cell, Real) and not isinstance(cell, bool) else as_text(cell)


def _pack(cells: Sequence[Any]) -> _Packed:
    """The cells as one string, if they are all text that can be split again."""
    try:
        text = _SEPARATOR.join(cells)
    except TypeError:
        return tuple(cells)
    return text if text.count(_SEPARATOR) == len(cells) - 1 else tuple(cells)


def _unpack(cells: _Packed) -> Sequence[Any]:
    return cells.split(_SEPARATOR) if isinstance(cells, str) else cells


def _picklable(cells: _Packed) -> _Packed:
    """The cells, with a description in place of each that cannot be pickled."""
    if isinstance(cells, str) or _can_pickle(cells):
        return cells
    return tuple(cell if _can_pickle([cell]) else reprlib.repr(cell) for cell in cells)


def _can_pickle(cells: Iterable[object]) -> bool:
    try:
        pickle.dumps(cells)
    except Exception:  # An object's own __reduce__ can raise anything.
        return False
    return True
