"""The words that programs write where a value is missing, such as NaN, NA and NULL.

Where a number or a yes or no belongs, each of them is an empty cell. Where a name belongs only NaN
is, since NA or None may be one. A node's id is always taken as it is written, unless it is NaN
among numbers.
"""

from collections.abc import Collection, Sequence
from typing import Any

from uncres._errors import InputError, listing, quote
from uncres.formats.tables.table import Table

# These are folded. The last is the \N of database exports.
WORDS_FOR_EMPTY = frozenset({"nan", "-nan", "<na>", "na", "n/a", "null", "none", r"\n"})

# Python, MATLAB and pandas write these. 'Nan' is not among them, since places are called so.
_NOT_A_NUMBER = frozenset({"nan", "NaN", "<NA>"})
_ANY_WORD = _NOT_A_NUMBER | {"NAN", "NA", "N/A", "n/a", "NULL", "null", "None", r"\N"}
_COLUMNS_WITHOUT_NAMES = ("directed", "existing", "closed_zone", "group", "geometry")


def with_missing_as_empty(table: Table, columns: Collection[str]) -> Table:
    """The table with empty cells in place of the words for no value in these columns."""
    for name in columns:
        words = _ANY_WORD if name in _COLUMNS_WITHOUT_NAMES else _NOT_A_NUMBER
        cells = table.columns[name]
        found = sorted(words.intersection(cells))
        if found:
            emptied = ["" if cell in words else cell for cell in cells]
            header = quote(table.taken.get(name, name))
            note = f"Under {header}, {listing([quote(word) for word in found])} counts as empty."
            table = table.with_columns(**{name: emptied}).with_notes(note)
    return table


def with_ids_checked(table: Table, columns: Collection[str]) -> Table:
    """A node called NaN would join all the links that lack an end, so it is refused or told."""
    for name in columns:
        cells = table.columns[name]
        if _NOT_A_NUMBER.isdisjoint(cells):
            continue
        row = next(row for row, cell in enumerate(cells) if cell in _NOT_A_NUMBER)
        place = table.place(row, name)
        word = quote(cells[row])
        if _are_otherwise_numbers(cells):
            raise InputError(
                f"{place}: {word} means that the cell is empty; name a node, or remove the row"
            )
        table = table.with_notes(
            f"{place}: {word} was taken as a name; if the cell is meant to be empty, fill it in."
        )
    return table


def _are_otherwise_numbers(cells: Sequence[Any]) -> bool:
    others = set(cells) - _NOT_A_NUMBER
    return bool(others) and all(cell.removesuffix(".0").isdecimal() for cell in others)
