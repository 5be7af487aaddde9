"""Single cells of the formats whose cells have types."""

import math
from typing import NamedTuple

from uncres._values import show

# From here on a whole number is written with an exponent, and not with all its digits.
_LONGEST_WHOLE_NUMBER = 1e21


class Unusable(NamedTuple):
    """A cell that is an error wherever it is needed, such as a date or a failed formula."""

    value: object
    cause: str


def as_text(cell: object) -> str:
    """A typed cell where an id or a word belongs: 7.0 is 7."""
    if cell is None:
        return ""
    if not isinstance(cell, float):
        return str(cell).strip()
    if math.isnan(cell):
        return ""
    if cell.is_integer() and abs(cell) < _LONGEST_WHOLE_NUMBER:
        return str(int(cell))
    return show(cell)


def is_placeholder(text: str) -> bool:
    """Whether a cell is empty, or has only a dash or a rule, such as '-', '[-]' or ':---'."""
    return not text.strip("-\N{EN DASH}\N{EM DASH}:[]() ")
