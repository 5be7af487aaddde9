"""Numbers as spreadsheets write them: decimal commas and thousands separators.

A table has one decimal mark. Each cell is read both ways, and the cells that are a number in only
one of them vote. The numeric columns are then rewritten as Python writes numbers.
"""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from uncres._errors import InputError, listing, quote
from uncres._values import to_fraction
from uncres.formats.tables.missing import WORDS_FOR_EMPTY
from uncres.formats.tables.table import Table, plain_digits

# Besides a point or a comma, these can stand between groups of three digits.
_GAPS = " '\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{THIN SPACE}\N{RIGHT SINGLE QUOTATION MARK}"


class NumberStyle(NamedTuple):
    """What is known of how a table writes its numbers."""

    decimal: str  # This is "point" or "comma", or "auto" while nothing has settled it.
    delimiter: str  # This stands between a text file's cells, and is empty in any other format.


class _Notation:
    """One way of writing numbers."""

    def __init__(self, decimal_mark: str, thousands_separator: str) -> None:
        separator = f"[{thousands_separator}{_GAPS}]"
        self._decimal_mark = decimal_mark
        self._separator = re.compile(separator)
        sign = r"[-+\N{MINUS SIGN}]?"
        grouped_digits = r"[1-9]\d{0,2}(" + separator + r"\d{3})+"
        fraction = rf"([{decimal_mark}]\d*)?"
        exponent = r"([eE][-+]?\d+)?"
        self._number = re.compile(rf"{sign}(\d*|{grouped_digits}){fraction}{exponent}\s*%?")

    def plain(self, cell: str) -> str | None:
        """The cell as Python writes numbers, or None if it is no number in this notation."""
        if not self._number.fullmatch(cell):
            return None
        return self._separator.sub("", cell).replace(self._decimal_mark, ".")


_POINT = _Notation(decimal_mark=".", thousands_separator=",")
_COMMA = _Notation(decimal_mark=",", thousands_separator=".")


def readings_of(cell: object) -> tuple[float | None, float | None]:
    """A cell's number with a decimal point and with a decimal comma, or None where it has none."""
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return cell, cell
    if not isinstance(cell, str):
        return None, None
    return _number_in(_POINT.plain(cell)), _number_in(_COMMA.plain(cell))


def is_number(cell: object) -> bool:
    """Whether a cell is a number with either decimal mark."""
    return readings_of(cell) != (None, None)


def _number_in(plain: str | None) -> float | None:
    try:
        return to_fraction(plain)
    except InputError:
        return None


class _Cells:
    """The distinct texts of a table's numeric columns, each read with either decimal mark.

    `with_point` and `with_comma` give each text's reading, or None if it is no number that way.
    `differing` lists the texts whose two readings differ, and `blanks` the words such as N/A.
    """

    def __init__(self, table: Table, columns: Sequence[str]) -> None:
        self._table = table
        self._column_of = {
            cell: name
            for name in columns
            for cell in dict.fromkeys(table.columns[name])
            if isinstance(cell, str) and cell and not cell.isdecimal()
        }
        self.with_point = {cell: _POINT.plain(cell) for cell in self._column_of}
        self.with_comma = {cell: _COMMA.plain(cell) for cell in self._column_of}
        self.differing = [
            cell for cell in self._column_of if self.with_point[cell] != self.with_comma[cell]
        ]
        self.blanks = [cell for cell in self._column_of if cell.casefold() in WORDS_FOR_EMPTY]

    def place(self, cell: str) -> str:
        column = self._column_of[cell]
        return self._table.place(self._table.columns[column].index(cell), column)


def with_plain_numbers(
    table: Table, numeric: Collection[str], style: NumberStyle
) -> tuple[Table, NumberStyle]:
    """The table with its numeric columns rewritten, and the style as far as they settle it."""
    columns = [name for name in table.columns if name in numeric]
    # Usually all cells are digits and points. They stay as they are, unless a decimal comma was
    # asked for or semicolons hint at one.
    if style.decimal != "comma" and style.delimiter != ";":
        digits = [plain_digits(table.columns[name]) for name in columns]
        if None not in digits:
            has_point = any("." in text for text in digits if text)
            if has_point:
                style = style._replace(decimal="point")
            return table, style

    cells = _Cells(table, columns)
    style, notes = _settle(cells, style)
    changes = _changes(cells, style.decimal)
    if cells.blanks:
        words = listing([quote(cell) for cell in cells.blanks])
        notes.append(f"Where a number belongs, {words} counts as empty.")
    table = table.with_notes(*notes)
    if not changes:
        return table, style
    rewritten = {
        name: [changes.get(cell, cell) for cell in table.columns[name]] for name in columns
    }
    return table.with_columns(**rewritten), style


def settled_style(table: Table, style: NumberStyle) -> NumberStyle:
    """The style as far as the cells of this table settle it, with all its columns as numbers."""
    if style.decimal != "auto":
        return style
    settled, _ = _settle(_Cells(table, list(table.columns)), style)
    return settled


def _settle(cells: _Cells, style: NumberStyle) -> tuple[NumberStyle, list[str]]:
    """The style with its decimal mark chosen, and a note if that was a guess."""
    if style.decimal != "auto" or not cells.differing:
        return style, []
    only_point = sum(1 for cell in cells.differing if cells.with_comma[cell] is None)
    only_comma = sum(1 for cell in cells.differing if cells.with_point[cell] is None)
    if only_comma > only_point:
        return style._replace(decimal="comma"), []
    notes = [] if only_point else _check_ambiguous(cells, style.delimiter)
    return style._replace(decimal="point"), notes


def _check_ambiguous(cells: _Cells, delimiter: str) -> list[str]:
    """1,200 can be read either way, and so can 1.200 where semicolons hint at a decimal comma."""
    doubtful = [cell for cell in cells.differing if "," in cell or delimiter == ";"]
    if not doubtful:
        return []
    cell = doubtful[0]
    if delimiter != ",":
        raise InputError(
            f"{cells.place(cell)}: {quote(cell)} could be {cells.with_point[cell]} or "
            f"{cells.with_comma[cell]}; pass --decimal point or --decimal comma"
        )
    return [
        f"{quote(cell)} was read as {cells.with_point[cell]}; "
        "if its comma is a decimal mark, pass --decimal comma."
    ]


def _changes(cells: _Cells, decimal: str) -> dict[str, str]:
    """The new text of each cell that has to be rewritten."""
    plain = cells.with_comma if decimal == "comma" else cells.with_point
    for cell in cells.differing:
        if plain[cell] is None:
            raise InputError(
                f"{cells.place(cell)}: {quote(cell)} does not fit the table's decimal {decimal}; "
                "write all numbers in one style"
            )
    changes = {cell: new for cell, new in plain.items() if new and new != cell}
    return changes | dict.fromkeys(cells.blanks, "")
