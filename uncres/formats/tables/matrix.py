"""The cells of a matrix, without its totals.

A row or a column holds totals if it is labelled so, or has no label, and its cells are the sums of
the others. An empty cell or a dash is 0.
"""

from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from uncres._errors import InputError, listing, quote
from uncres._values import to_limit
from uncres.formats import limits
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.cells import as_text, is_placeholder
from uncres.formats.tables.columns import Schema, fold
from uncres.formats.tables.decimals import readings_of
from uncres.formats.tables.grid import to_table
from uncres.formats.tables.header import Row
from uncres.formats.tables.matrix_finding import Layout, is_margin
from uncres.formats.tables.table import Table
from uncres.formats.tables.totals import adds_up
from uncres.network.ids import canonical


class Matrix(NamedTuple):
    table: Table  # Its column 'from' has the ids of the rows.
    columns: dict[str, list[float]]  # These are the numbers under each id along the top.
    false_totals: list[str]  # These labels speak of totals, but their cells are not the sums.


def choose_layout(layouts: Mapping[str, Layout], schema: Schema) -> Layout:
    """The matrix on a sheet with a usual name, or else the first that is surely one."""

    def rank(layout: Layout) -> tuple[bool, bool]:
        return fold(layout.header.sheet) in schema.sheets, layout.is_sure

    return max(layouts.values(), key=rank)


def read_matrix(layout: Layout, reading: ReadingOptions) -> Matrix:
    _refuse_repeated_ids(layout)
    labels = _labels_of_margins(layout)
    totals = [label for label in labels if _holds_sums(layout, label)]
    false_totals = [each for each in labels if each not in totals and not _is_node(layout, each)]
    rows = [row for row in layout.rows if layout.id_of(row) not in totals]
    top = {place: name for place, name in layout.top.items() if name not in totals}
    limits.require_within(layout.header.origin, len(rows) * len(top), limits.ROWS, "pairs")

    # A message then places a bad cell as in "line 3, to B".
    positions = {f"to {name}": place for place, name in top.items()}
    schema = Schema(noun="origin", required=[], optional={}, numeric=frozenset(positions))
    # The totals are told below, and so are not among the columns that were not used.
    unread = set(layout.top) - set(top)
    emptied = [_without(row, unread) for row in rows] if unread else rows
    header = layout.header._replace(rows=partial(iter, emptied))
    table = to_table(header, {"from": layout.side, **positions}, schema, reading)
    side = table.require_filled("from", table.columns["from"])

    spellings, notes = _spellings_of_side(side, list(top.values()))
    columns = {
        spellings.get(name, name): table.read(f"to {name}", _to_number, 0.0)
        for name in top.values()
    }
    if totals:
        names = listing([quote(label) if label else "the last row" for label in totals])
        notes.append(f"Skipped {names} in {Path(header.origin).name}, as the sums of the matrix.")
    return Matrix(table.with_notes(*notes), columns, [label for label in false_totals if label])


def _refuse_repeated_ids(layout: Layout) -> None:
    if len(set(layout.top.values())) < len(layout.top):
        raise InputError(f"{layout.header.place}: an id is there twice; keep one column")


def _labels_of_margins(layout: Layout) -> list[str]:
    labels = [*map(layout.id_of, layout.rows), *layout.top.values()]
    return [label for label in dict.fromkeys(labels) if not label or is_margin(label)]


def _holds_sums(layout: Layout, label: str) -> bool:
    """Whether the row and the column with this label, as far as they exist, hold the sums."""
    margins = _labels_of_margins(layout)
    rows = [row for row in layout.rows if layout.id_of(row) not in margins]
    places = [place for place, name in layout.top.items() if name not in margins]
    lines = []
    for total_row in (row for row in layout.rows if layout.id_of(row) == label):
        lines.append([(_at(total_row, each), [_at(row, each) for row in rows]) for each in places])
    for place in (place for place, name in layout.top.items() if name == label):
        lines.append([(_at(row, place), [_at(row, each) for each in places]) for row in rows])
    return all(map(_mostly_add_up, lines))


def _mostly_add_up(sums: Sequence[tuple[object, list[object]]]) -> bool:
    """Cells that were rounded for display miss their sum by up to a half each."""
    stated = [(total, cells) for total, cells in sums if not _is_zero(total)]
    agreeing = sum(adds_up(total, cells, within=len(cells) // 4) for total, cells in stated)
    return agreeing > len(stated) / 2


def _is_node(layout: Layout, label: str) -> bool:
    """A node that is called Total has a row and a column, and nothing where they meet."""
    places = [place for place, name in layout.top.items() if name == label]
    rows = [row for row in layout.rows if layout.id_of(row) == label]
    return bool(places and rows) and _is_zero(_at(rows[0], places[0]))


def _spellings_of_side(side: Sequence[str], top: Sequence[str]) -> tuple[dict[str, str], list[str]]:
    """The side's spelling of each id, if the top has the same ids in another case; and a note."""
    by_key = {canonical(name).casefold(): name for name in side}
    keys = [canonical(name).casefold() for name in top]
    has_same_ids = sorted(keys) == sorted(by_key) and len(by_key) == len(side)
    # Single letters in two cases, such as a and A, are a usual way to name two sets of nodes.
    if not has_same_ids or all(len(key) == 1 for key in keys):
        return {}, []
    if set(map(canonical, top)) == set(map(canonical, side)):
        return {}, []
    note = "The ids along the top differ from those down the side only in case, and are the same."
    return {name: by_key[key] for name, key in zip(top, keys, strict=True)}, [note]


def _at(row: Row, position: int) -> object:
    _, cells = row
    return cells[position] if position < len(cells) else ""


def _without(row: Row, positions: set[int]) -> Row:
    line, cells = row
    return line, ["" if position in positions else cell for position, cell in enumerate(cells)]


def _is_zero(cell: object) -> bool:
    return is_placeholder(as_text(cell)) or readings_of(cell)[0] == 0


def _to_number(cell: object) -> float:
    return 0.0 if is_placeholder(as_text(cell)) else to_limit(cell)
