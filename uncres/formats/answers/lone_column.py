"""Plain observations in a file that has just one column, under any header or none."""

from collections.abc import Sequence
from itertools import chain

from uncres.formats.options import ReadingOptions
from uncres.formats.tables.columns import ANSWERS
from uncres.formats.tables.delimited import SPACE
from uncres.formats.tables.grid import to_table
from uncres.formats.tables.header import Header, Rows
from uncres.formats.tables.table import Table


def find_lone_column(candidates: Sequence[Header], reading: ReadingOptions) -> Table | None:
    """The table of the values, or None if the file has more columns."""
    if reading.column or not _has_one_column(candidates):
        return None
    header = candidates[0]
    position = _filled_positions(header)[0]
    if _starts_like_number(header.cells[position]):
        header = _blank_header_above(header)
    return to_table(header, {"value": position}, ANSWERS, reading)


def _has_one_column(candidates: Sequence[Header]) -> bool:
    if not candidates:
        return False
    first, *others = candidates
    # Below the first line, a comma may be a decimal mark, and a space may stand between thousands.
    deciding = [row for row in others if row.delimiter not in (",", SPACE)]
    has_one_header = len(_filled_positions(first)) == 1
    return has_one_header and all(len(_filled_positions(row)) <= 1 for row in deciding)


def _filled_positions(row: Header) -> list[int]:
    return [position for position, cell in enumerate(row.cells) if cell]


def _starts_like_number(cell: str) -> bool:
    return cell.lstrip("+-.")[:1].isdecimal()


def _blank_header_above(first: Header) -> Header:
    """A header with empty cells, under which the row `first` is the first of the data."""

    def rows() -> Rows:
        return chain([(first.line, first.cells)], first.rows())

    return first._replace(cells=[""] * len(first.cells), rows=rows)
