"""Rows of data that could pass for a header.

A and B, u and v, or source and target are usual headers for a link's ends, and usual names of nodes
too. So in a table with no header, a link such as A,B,5 would be taken for one, and be lost with all
the rows above it. Such a row is data if it looks like the rows around it.
"""

import re
from collections.abc import Mapping, Sequence
from itertools import islice

from uncres._errors import InputError
from uncres.formats.tables.cells import as_text
from uncres.formats.tables.columns import fold
from uncres.formats.tables.decimals import is_number
from uncres.formats.tables.header import Header

_ENDS = ("from", "to")
# So many rows below are compared with the header.
_SAMPLE_ROWS = 1000
# A column may be headed by a year, and pandas heads a column that has no name by 0.
_NUMBER_AS_HEADER = re.compile(r"0|(19|20)\d\d")


def is_row_of_data(
    header: Header, positions: Mapping[str, int], above: Sequence[Sequence[str]]
) -> bool:
    """Whether a row that seems to name two ends is itself a link or a trip."""
    if set(positions) != set(_ENDS):
        return False
    ends = [positions[name] for name in _ENDS]
    names = [header.cells[place] for place in ends]
    below = _rows_below(header)
    if fold(names[0]).startswith("from") or not below or header.cells in below:
        return False
    others = [place for place, cell in enumerate(header.cells) if cell and place not in ends]
    if any(_heads_numbers(header.cells[place], _cells_at(below, place)) for place in others):
        return False

    nodes = {cell for place in ends for cell in _cells_at([*above, *below], place)}
    names_a_node = not nodes.isdisjoint(names)
    numbers = [header.cells[place] for place in others if is_number(header.cells[place])]
    if not all(len(name) == 1 for name in names):
        return names_a_node and bool(numbers)
    has_quantity = not all(map(_NUMBER_AS_HEADER.fullmatch, numbers))
    return names_a_node or (has_quantity and not all(map(is_number, nodes)))


def _rows_below(header: Header) -> list[list[str]]:
    try:
        return [list(map(as_text, cells)) for _, cells in islice(header.rows(), _SAMPLE_ROWS)]
    except InputError:  # Reading the table will report this.
        return []


def _cells_at(rows: Sequence[Sequence[str]], position: int) -> list[str]:
    return [cells[position] for cells in rows if position < len(cells) and cells[position]]


def _heads_numbers(cell: str, below: Sequence[str]) -> bool:
    is_value = is_number(cell) or fold(cell) in ("inf", "unlimited", "nan")
    return not is_value and bool(below) and all(map(is_number, below))
