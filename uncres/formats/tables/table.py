"""The table that every reader produces: raw cells under known column names."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from uncres._arrays import Ints
from uncres._errors import InputError
from uncres._values import to_amount, to_finite, to_limit, to_share
from uncres.formats.tables.unused import UnusedColumns
from uncres.network.attributes import Attributes, take_rows
from uncres.network.crs import ReferenceSystem

T = TypeVar("T")
Blank = TypeVar("Blank")

_DIGITS_AND_POINTS = re.compile(r"[0-9.]*")

# Each of these parsers returns a number unchanged if it lies in an interval, and else refuses it.
_INTERVAL_PARSERS = (to_amount, to_finite, to_limit, to_share)


@dataclass(frozen=True)
class Table:
    """Cells that have not been parsed yet, with all that it takes to name the place of each.

    Attributes
    ----------
    origin : str
        The file, and perhaps the sheet, as messages name it.
    size : int
        The number of rows.
    columns : mapping
        The cells of each column that was found, under our name for it.
    headers : sequence of str
        Every header as it was written, the unused ones too.
    lines : sequence of int
        Each row's number in the file, in a format that numbers its rows.
    labels : sequence of str
        What to call each row in any other format, such as "feature 3".
    notes : sequence of str
        Whatever was assumed, skipped or ignored so far.
    taken : mapping
        The header that each of `columns` was taken from.
    units : mapping
        The unit of each of `columns` for which the file gives one outside the header.
    encoding : str or None
        The encoding of a text file.
    unit : str
        What `lines` counts: "line" in a text file, and "row" in a worksheet.
    attributes : Attributes
        Every column as the file has it.
    unused : UnusedColumns
        The columns that one of the notes lists as not used.
    crs : ReferenceSystem or None
        The reference system that a file of nodes declares.
    """

    origin: str
    size: int
    columns: Mapping[str, Sequence[Any]]
    headers: Sequence[str]
    lines: Sequence[int] = ()
    labels: Sequence[str] = ()
    notes: Sequence[str] = field(default_factory=list)
    taken: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict, kw_only=True)
    encoding: str | None = None
    unit: str = "line"
    attributes: Attributes = field(default_factory=Attributes)
    unused: UnusedColumns = field(default_factory=UnusedColumns)
    crs: ReferenceSystem | None = None

    def with_columns(self, **columns: Sequence[Any]) -> "Table":
        """The table with these columns added or replaced."""
        return replace(self, columns={**self.columns, **columns})

    def with_notes(self, *notes: str) -> "Table":
        """The table with these notes after its own."""
        return replace(self, notes=[*self.notes, *notes])

    def without_notes(self, *notes: str) -> "Table":
        return replace(self, notes=[note for note in self.notes if note not in notes])

    def with_used(self, *headers: str) -> "Table":
        """The table with these headers struck from its note on the unused columns."""
        unused = self.unused.without(headers)
        notes = []
        for note in self.notes:
            notes += unused.notes() if note in self.unused.notes() else [note]
        return replace(self, unused=unused, notes=notes)

    def with_taken(self, **headers: str) -> "Table":
        """The table with a record that these columns were taken from these headers."""
        return replace(self, taken={**self.taken, **headers}).with_used(*headers.values())

    def take(self, rows: Ints) -> "Table":
        """The table of these rows, each of which keeps its place in the file."""

        def of_rows(cells: Sequence[Any]) -> list[Any]:
            return list(map(cells.__getitem__, positions)) if len(cells) else []

        positions = rows.tolist()
        return replace(
            self,
            size=len(positions),
            columns={name: of_rows(cells) for name, cells in self.columns.items()},
            lines=of_rows(self.lines),
            labels=of_rows(self.labels),
            attributes=take_rows(self.attributes, rows),
        )

    def where(self, row: int) -> str:
        """A row's place within its file, as in "line 3"."""
        return f"{self.unit} {self.lines[row]}" if self.lines else self.labels[row]

    def place(self, row: int, column: str) -> str:
        """A cell's whole place, as in "links.csv, line 3, capacity"."""
        return f"{self.origin}, {self.where(row)}, {column}"

    def read(self, column: str, parse: Callable[[Any], T], blank: Blank) -> list[T | Blank]:
        """A column's values, with `blank` for an empty cell or a missing column."""
        if column not in self.columns:
            return [blank] * self.size
        values = _parse_at_once(self.columns[column], parse, blank)
        if values is None:
            return self._parse_each(column, parse, blank)
        return values

    def _parse_each(self, column: str, parse: Callable[[Any], T], blank: Blank) -> list[T | Blank]:
        values: list[T | Blank] = []
        # Columns repeat themselves, so each distinct text is parsed only once.
        value_of_text: dict[str, T | Blank] = {"": blank}
        try:
            for cell in self.columns[column]:
                if isinstance(cell, str):
                    if cell not in value_of_text:
                        value_of_text[cell] = parse(cell)
                    values.append(value_of_text[cell])
                elif cell is None or (isinstance(cell, float) and math.isnan(cell)):
                    values.append(blank)
                else:
                    values.append(parse(cell))
        except InputError as error:
            bad_row = len(values)
            raise InputError(f"{self.place(bad_row, column)}: {error}") from None
        return values

    def require_filled(self, column: str, values: Sequence[T | None]) -> list[T]:
        """The values that were read from a column, if none is None or empty text."""
        filled = []
        for row, value in enumerate(values):
            if value is None or value == "":
                raise InputError(
                    f"{self.place(row, column)}: the cell is empty; fill it in, or remove the row"
                )
            filled.append(value)
        return filled


def _parse_at_once(
    cells: Sequence[Any], parse: Callable[[Any], Any], blank: object
) -> list[Any] | None:
    """A column of plain text or plain numbers, without a call for each cell. Any other is None."""
    if parse is str and _joined(cells) is not None:
        return [cell or blank for cell in cells]
    if parse not in _INTERVAL_PARSERS or plain_digits(cells) is None:
        return None
    try:
        numbers = list(map(float, cells))
        # If the least and the greatest lie in the parser's interval, then all do.
        parse(min(numbers))
        parse(max(numbers))
    except ValueError:  # A cell is empty or bad, and parsing each in turn will find it.
        return None
    return numbers


def plain_digits(cells: Sequence[Any]) -> str | None:
    """The cells joined, if they are all text of only digits and points."""
    text = _joined(cells)
    if text is None or not _DIGITS_AND_POINTS.fullmatch(text):
        return None
    return text


def _joined(cells: Sequence[Any]) -> str | None:
    """The cells as one string, if they are all text. Joining is the quickest test of that."""
    try:
        return "".join(cells)
    except TypeError:
        return None
