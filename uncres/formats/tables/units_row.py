"""A row of units under the header.

The first row under a header holds units if it names no node and has no number. Its units are then
moved into the header, so 'repair' over 'hours' is read just as 'repair (hours)' is.
"""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import islice
from pathlib import Path

from uncres._errors import InputError
from uncres.formats.tables.cells import as_text, is_placeholder
from uncres.formats.tables.columns import Schema, fold
from uncres.formats.tables.header import Header, Rows
from uncres.formats.tables.missing import WORDS_FOR_EMPTY
from uncres.formats.tables.units import is_unit, without_brackets

# In a row of units, these folded words may stand under a column of ids.
_LABELS = frozenset({"unit", "units", "id", "node", "nodeid", "zone", "name", "text", "no", "nr"})


def with_units_in_header(header: Header, positions: Mapping[str, int], schema: Schema) -> Header:
    """The header with the units from the row under it, or as it is if that row holds data."""
    first = next(header.rows(), None)
    if first is None or not schema.required:
        return header
    line, row = first
    padded = [*map(as_text, row), *[""] * len(header.cells)]
    # A header that is merged over both rows shows in the second too.
    cells = [
        "" if is_placeholder(cell) or cell == above else cell
        for cell, above in zip(padded, header.cells, strict=False)
    ]
    if padded[: len(cells)] == header.cells or not any(padded):
        return header
    if not _holds_units(cells, positions, schema):
        return header
    _refuse_second_header_row(header, line, cells, positions)
    file_name = Path(header.origin).name
    return header._replace(
        cells=[_with_unit(name, unit) for name, unit in zip(header.cells, cells, strict=True)],
        rows=partial(_rows_after_first, header),
        notes=[*header.notes, f"Took {header.unit} {line} of {file_name} as units, not as data."],
    )


def _holds_units(cells: Sequence[str], positions: Mapping[str, int], schema: Schema) -> bool:
    ids = [cells[positions[name]] for name in schema.id_names if name in positions]
    numbers = [cells[place] for name, place in positions.items() if name in schema.numeric]
    if not all(map(_could_be_unit, numbers)):
        return False
    if any(is_unit(cell) or _is_in_brackets(cell) for cell in numbers):
        return all(not cell or _is_in_brackets(cell) or fold(cell) in _LABELS for cell in ids)
    if any(ids) or not all(map(_could_be_unit, cells)):
        return False
    return not any(cells) or any(map(is_unit, cells))


def _could_be_unit(cell: str) -> bool:
    has_digit = any(map(str.isdecimal, cell))
    return is_unit(cell) or not (has_digit or cell.casefold() in WORDS_FOR_EMPTY)


def _is_in_brackets(cell: str) -> bool:
    return without_brackets(cell) != cell


def _refuse_second_header_row(
    header: Header, line: int, cells: Sequence[str], positions: Mapping[str, int]
) -> None:
    """Where 'Repair' spans min, median and max, its first column alone would be read."""
    for position in positions.values():
        beside = position + 1
        if beside < len(cells) and cells[position] and cells[beside] and not header.cells[beside]:
            raise InputError(
                f"{header.origin}, {header.unit} {line}: the header runs on into this row; "
                "give each column its whole header in one row, as in repair_min"
            )


def _with_unit(name: str, unit: str) -> str:
    unit = without_brackets(unit)
    if not name or not unit or name.endswith((")", "]")) or fold(unit) in _LABELS:
        return name
    return f"{name} [{unit}]" if "(" in unit else f"{name} ({unit})"


def _rows_after_first(header: Header) -> Rows:
    return islice(header.rows(), 1, None)
