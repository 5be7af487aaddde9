"""The level and the height of each vertex, by which a bridge is told from the road beneath it.

The ground is level 0. A line's level is its `layer`, or else its `level`, or else 1 for a bridge
and -1 for a tunnel. Maps that are split at every crossing give a level to each end instead.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from uncres._arrays import Floats, Ints
from uncres.formats.networks.lines.drawing import Drawing
from uncres.formats.tables.columns import fold
from uncres.formats.tables.table import Table
from uncres.formats.tables.words import find_header, texts_under, word_of

_HEADERS = {
    "bridge": ("bridge", "is_bridge"),
    "tunnel": ("tunnel", "is_tunnel"),
    "layer": ("layer",),
    "level": ("level", "z_level", "zlev", "z"),
    "from_level": ("from_level", "f_zlev", "f_zlevel", "f_elev", "start_grade_separation"),
    "to_level": ("to_level", "t_zlev", "t_zlevel", "t_elev", "end_grade_separation"),
}
HIGHEST_LEVEL = 9
# Lines meet if their heights differ by no more metres than this. A bridge clears a road by more.
CLEARANCE = 2.0

# A passage through a building is tagged as a tunnel, and lies on the ground.
_ON_THE_GROUND = frozenset(
    {"", "no", "n", "false", "f", "0", "nein", "non", "nee", "buildingpassage"}
)


class Levels(NamedTuple):
    level: Ints  # for each vertex
    height: Floats  # for each vertex, in metres or NaN
    of_line: Ints  # the level between a line's ends


def levels_of(links: Table, row_of_line: Ints, drawing: Drawing) -> Levels:
    of_row = _flags(links, "bridge") - _flags(links, "tunnel")
    for column in ("level", "layer"):
        given = np.nan_to_num(_levels(links, column))
        of_row = np.where(given != 0, given, of_row)
    at_start = _levels(links, "from_level")
    at_end = _levels(links, "to_level")
    of_row = np.where((at_start == at_end) & (at_start != 0), at_start, of_row)

    row = row_of_line[drawing.line]
    level = of_row[row]
    for is_end, given in ((drawing.is_first, at_start[row]), (drawing.is_last, at_end[row])):
        level = np.where(is_end & ~np.isnan(given), given, level)
    height = np.where(np.isnan(drawing.z), _heights(links)[row], drawing.z)
    return Levels(
        level=level.astype(np.intp),
        height=height * drawing.scale.metres_in_a_height,
        of_line=of_row[row_of_line].astype(np.intp),
    )


def headers_of_levels(links: Table) -> list[str]:
    """The headers of the columns that put any line off the ground."""
    values = {column: _flags(links, column) for column in ("bridge", "tunnel")}
    values |= {column: _levels(links, column) for column in _HEADERS.keys() - values.keys()}
    used = [column for column, levels in values.items() if np.nan_to_num(levels).any()]
    return [find_header(links, _HEADERS[column]) or "" for column in used]


def _texts(links: Table, column: str) -> list[str]:
    header = find_header(links, _HEADERS[column])
    return texts_under(links, header) if header else [""] * links.size


def _flags(links: Table, column: str) -> Floats:
    return np.array(list(map(cache(_is_off_the_ground), _texts(links, column))), float)


def _is_off_the_ground(text: str) -> bool:
    return word_of(text) not in _ON_THE_GROUND


def _levels(links: Table, column: str) -> Floats:
    """A column's levels, with NaN for none. Such a header may also hold names or voltages."""
    numbers = _numbers(links, column)
    if column == "layer":
        return np.where(np.abs(numbers) <= HIGHEST_LEVEL, np.round(numbers), np.nan)
    return numbers if _are_levels(numbers) else np.full(links.size, np.nan)


def _heights(links: Table) -> Floats:
    numbers = _numbers(links, "level")
    if fold(find_header(links, _HEADERS["level"]) or "") == "z" and not _are_levels(numbers):
        return numbers
    return np.full(links.size, np.nan)


def _are_levels(numbers: Floats) -> bool:
    given = numbers[~np.isnan(numbers)]
    return bool(np.isin(given, np.arange(-HIGHEST_LEVEL, HIGHEST_LEVEL + 1)).all())


def _numbers(links: Table, column: str) -> Floats:
    return np.array(list(map(cache(_number_or_nan), _texts(links, column))))


def _number_or_nan(text: str) -> float:
    try:
        number = float(text)
    except ValueError:
        return math.nan
    return number if math.isfinite(number) else math.nan
