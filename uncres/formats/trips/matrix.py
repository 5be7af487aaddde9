"""Trips as a matrix, with the origins down its side and the destinations along its top.

A matrix has no header that could be looked for. A row counts as its top if each of the rows below
begins with another of the ids that it holds. An empty cell or a dash means no trips.
"""

from collections.abc import Sequence
from pathlib import Path

from uncres._errors import InputError
from uncres._values import to_limit
from uncres.formats import limits
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.cells import as_text
from uncres.formats.tables.columns import Schema
from uncres.formats.tables.grid import to_table
from uncres.formats.tables.header import Header
from uncres.formats.tables.table import Table
from uncres.formats.trips.pairs import Pair, table_of_pairs

# A single row could begin with one of the headers by chance.
_FEWEST_ORIGINS = 2
_DASHES = ("-", "\N{EN DASH}")


def find_matrix(candidates: Sequence[Header], reading: ReadingOptions) -> Table | None:
    """The pairs of the first matrix under any of these rows, if there is one."""
    for header in candidates:
        try:
            side = _find_side(header)
        except InputError:  # The rows under a title need not be readable with its delimiter.
            continue
        if side is not None:
            return _read_matrix(header, side, reading)
    return None


def _find_side(header: Header) -> int | None:
    """The position of the column of origins, or None if this row is not the top of a matrix."""
    side = None
    origins = set()
    for _, cells in header.rows():
        if side is None:
            side = _first_filled(cells)
        origin = as_text(cells[side]) if side < len(cells) else ""
        is_along_top = origin != "" and origin in header.cells[side + 1 :]
        if not is_along_top or origin in origins:
            return None
        origins.add(origin)
    return side if len(origins) >= _FEWEST_ORIGINS else None


def _first_filled(cells: Sequence[object]) -> int:
    return next(position for position, cell in enumerate(cells) if cell != "")


def _read_matrix(header: Header, side: int, reading: ReadingOptions) -> Table:
    destinations = _destinations(header, side)
    positions = {_column_name(node): position for node, position in destinations.items()}
    schema = Schema(noun="origin", required=[], optional={}, numeric=frozenset(positions))
    matrix = to_table(header, {"from": side, **positions}, schema, reading)
    limits.require_within(header.origin, matrix.size * len(destinations), limits.ROWS, "pairs")

    pairs: list[Pair] = []
    for destination in destinations:
        column = matrix.read(_column_name(destination), _to_trips, 0.0)
        for line, origin, trips in zip(matrix.lines, matrix.columns["from"], column, strict=True):
            pairs.append((line, origin, destination, trips))
    note = f"In the matrix of {Path(header.origin).name} the rows were taken as the origins."
    return table_of_pairs(header.origin, pairs, [*matrix.notes, note])


def _destinations(header: Header, side: int) -> dict[str, int]:
    """The position of each id along the top."""
    destinations = {}
    for position, node in enumerate(header.cells):
        if position <= side or not node:
            continue
        if node in destinations:
            raise InputError(f"{header.place}: an id is there twice; keep one column")
        destinations[node] = position
    return destinations


def _column_name(destination: str) -> str:
    """A message then places a bad cell as in "line 3, to B"."""
    return f"to {destination}"


def _to_trips(cell: object) -> float:
    return 0.0 if cell in _DASHES else to_limit(cell)
