"""Telling a matrix, with ids down its side and along its top, from a table with headers.

A matrix has no header that could be looked for. A row is surely its top if the rows below begin
with the ids that it holds. If the two sides differ, the corner between them must be empty or a
label such as 'origin', and every column must hold numbers. A row that names a table's columns is
a matrix's top only if it is surely one, or if its headers could well be ids, as A and B could.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, dropwhile, islice
from typing import NamedTuple

from uncres._errors import InputError
from uncres.formats import limits
from uncres.formats.tables.cells import as_text, is_placeholder
from uncres.formats.tables.columns import Schema, fold
from uncres.formats.tables.decimals import is_number
from uncres.formats.tables.finding import columns_named_by
from uncres.formats.tables.header import Header, Row, Rows
from uncres.formats.tables.totals import speaks_of_total
from uncres.formats.tables.units import is_unit
from uncres.network.ids import canonical

# A single row could begin with one of the headers by chance.
_FEWEST_SHARED_IDS = 2
# A list of links or trips is so wide: two ends and a number.
_WIDTH_OF_LIST = 3
# A matrix has at most so many more rows than columns, if its top could be a table's header too.
_MOST_EXTRA_ROWS = 30
# So many rows tell whether a column holds numbers.
_SAMPLE_ROWS = 50

# These match folded headers.
_AXIS = (
    r"(from|to|orig(in)?|dest(ination)?|source|target|start|end|o|d|i|j|node|zone|taz|station|bus"
    r"|id|name|row|label|von|nach)s?"
)
_CORNER = re.compile(rf"({_AXIS}){{0,4}}|index|unnamed\d+")
_INDEX = re.compile(r"|index|unnamed\d+")
_HEADER_OF_LIST = re.compile(r"^(to|from)$|^(dest|orig)|trips|flow|volume|demand|count$|capacity")
_MARGIN = re.compile(r"productions?|attractions?|origins|destinations|oi|dj|(row|col(umn)?)sums?")
_USUAL_NODES = ("source", "target", "start", "end", "o", "d", "i", "j")
_MARKS = ("", "nan", "na", "null", "none", "inf", "unlimited")


class Layout(NamedTuple):
    """Where the parts of a matrix stand."""

    header: Header
    side: int  # The ids of the rows stand at this position.
    rows: list[Row]
    top: dict[int, str]  # These are the ids of the columns, by their positions.
    is_sure: bool  # Whether one side has all the ids of the other.

    def id_of(self, row: Row) -> str:
        return _cell(row, self.side)


def is_margin(label: str) -> bool:
    """Whether a row or a column is labelled as the sums of the others."""
    return speaks_of_total(label) or _MARGIN.fullmatch(fold(label)) is not None


def find_layouts(
    candidates: Sequence[Header], schema: Schema, renamed: Mapping[str, str]
) -> dict[str, Layout]:
    """The matrix of each sheet that has one. `schema` is that of the list that it might be."""
    layouts = {}
    for sheet in dict.fromkeys(header.sheet for header in candidates):
        on_sheet = [header for header in candidates if header.sheet == sheet]
        found = []
        for layout in _layouts_down_to_header(on_sheet, schema, renamed):
            found.append(layout)
            if layout.is_sure:
                break
        if found:
            layouts[sheet] = found[-1] if found[-1].is_sure else found[0]
    return layouts


def _layouts_down_to_header(
    candidates: Sequence[Header], schema: Schema, renamed: Mapping[str, str]
) -> Iterator[Layout]:
    for header in candidates:
        try:
            columns = columns_named_by(header, candidates, schema, renamed)
        except InputError:  # Two of the ids, such as a and A, would be rival headers.
            columns = {}
        if columns and not renamed.keys().isdisjoint(schema.required_names):
            return
        most_rows = limits.ROWS if columns is None else len(header.cells) + _MOST_EXTRA_ROWS
        try:
            layout = _layout_under(header, most_rows)
        except InputError:  # The rows under a title need not be readable with its delimiter.
            continue
        if layout is not None and (not columns or _outweighs(layout, columns, schema)):
            yield layout
        if columns:
            return


def _outweighs(layout: Layout, columns: Mapping[str, int], schema: Schema) -> bool:
    """Whether a row that could be either is a matrix's top, and not a list's header."""
    if layout.is_sure:
        return True
    if set(columns) != set(schema.required_names) or layout.side in columns.values():
        return False
    side = [layout.id_of(row) for row in layout.rows]
    return not any(map(is_number, side)) and (has_shared_ids(layout) or has_letters(layout))


def has_shared_ids(layout: Layout) -> bool:
    return not _keys_of_side(layout).isdisjoint(_keys_of_top(layout))


def has_letters(layout: Layout) -> bool:
    """Whether every id on both sides is a single letter."""
    keys = _keys_of_side(layout) | _keys_of_top(layout)
    return all(len(key) == 1 and key.isalpha() for key in keys)


def has_equal_sides(layout: Layout) -> bool:
    return _keys_of_side(layout) == _keys_of_top(layout)


def has_plain_corner(layout: Layout) -> bool:
    """Whether the corner is empty, or a label that is not a usual name of a node too."""
    return _is_plain_label(layout.header.cells[layout.side])


def _is_plain_label(cell: str) -> bool:
    return _CORNER.fullmatch(fold(cell)) is not None and fold(cell) not in _USUAL_NODES


def could_be_list(layout: Layout) -> bool:
    """Three columns with an id in the corner may be a list that has no header."""
    corner = layout.header.cells[layout.side]
    return len(layout.top) < _WIDTH_OF_LIST and not _CORNER.fullmatch(fold(corner))


def _layout_under(header: Header, most_rows: int) -> Layout | None:
    if len(header.cells) < _FEWEST_SHARED_IDS:
        return None
    rows = _rows_of_cells(header)
    first = next(rows, None)
    if first is None:
        return None
    for side in _possible_sides(header, first):
        layout = _layout_with_side(header, side, most_rows)
        if layout is not None:
            return layout
    return None


def _rows_of_cells(header: Header) -> Rows:
    """The rows under the top, without a row of units or one that only names the side."""

    def is_caption(row: Row) -> bool:
        texts = [text for text in map(as_text, row[1]) if not is_placeholder(text)]
        if any(text in header.cells for text in texts):
            return False
        if len(texts) == 1 and len(fold(texts[0])) > 1 and _CORNER.fullmatch(fold(texts[0])):
            return True
        return is_placeholder(_cell(row, 0)) and all(map(is_unit, texts))

    return dropwhile(is_caption, header.rows())


def _possible_sides(header: Header, first: Row) -> list[int]:
    """The first column with content, unless that is an index or a caption beside the ids."""
    leftmost = next(position for position, cell in enumerate(first[1]) if cell != "")
    if leftmost + 1 >= len(header.cells):
        return []
    if not _INDEX.fullmatch(fold(header.cells[leftmost])):
        return [leftmost]
    next_header = header.cells[leftmost + 1]
    heads_ids = not next_header or (len(next_header) > 1 and not is_number(next_header))
    counts_rows = _cell(first, leftmost) in ("0", "1")
    is_labelled = _is_plain_label(next_header) or (counts_rows and fold(next_header) == "o")
    if ((heads_ids and counts_rows) or is_labelled) and _holds_row_numbers(header, leftmost):
        return [leftmost + 1, leftmost]
    return [leftmost, leftmost + 1] if not next_header else [leftmost]


def _holds_row_numbers(header: Header, position: int) -> bool:
    sample = islice(_rows_of_cells(header), _SAMPLE_ROWS)
    cells = [_cell(row, position) for row in sample]
    return all(cell.isdecimal() or is_margin(cell) for cell in cells)


def _layout_with_side(header: Header, side: int, most_rows: int) -> Layout | None:
    top = {place: name for place, name in enumerate(header.cells) if place > side and name}
    rows = _rows_with_distinct_ids(header, side, most_rows) if top else []
    if not rows:
        return None
    layout = Layout(header, side, rows, top, is_sure=False)
    side_keys = _keys_of_side(layout)
    # A column of remarks or of names has no id above it.
    remarks = [place for place, name in top.items() if _key(name) not in side_keys]
    remarks = [place for place in remarks if _holds_only_words(rows, place)]
    top = {place: name for place, name in top.items() if place not in remarks}
    layout = layout._replace(top=top)

    top_keys = _keys_of_top(layout)
    corner = header.cells[side]
    along_top = set(map(_key, top.values()))
    if sum(_key(layout.id_of(row)) in along_top for row in rows) >= _FEWEST_SHARED_IDS:
        is_list = could_be_list(layout) and is_number(corner) and corner != "0"
        if side_keys <= top_keys and not is_list:
            return layout._replace(is_sure=True)
        if top_keys <= side_keys and not could_be_list(layout):
            return layout._replace(is_sure=True)
    if remarks or not top_keys or not _may_have_unequal_sides(layout):
        return None
    return layout


def _may_have_unequal_sides(layout: Layout) -> bool:
    corner = layout.header.cells[layout.side]
    names = [name for name in layout.top.values() if not is_margin(name)]
    if any(_HEADER_OF_LIST.search(fold(name)) for name in names):
        return False
    if not all(_lies_under_top(row, layout) for row in layout.rows[:_SAMPLE_ROWS]):
        return False
    if _CORNER.fullmatch(fold(corner)):
        return True
    is_id = is_number(corner) or _key(corner) in _keys_of_side(layout)
    shared = _keys_of_side(layout) & _keys_of_top(layout)
    return not is_id and not could_be_list(layout) and len(shared) >= _FEWEST_SHARED_IDS


def _lies_under_top(row: Row, layout: Layout) -> bool:
    """Only a last column of totals may have cells and no id."""
    last = max(layout.top) + 1
    filled = [place for place, cell in enumerate(row[1]) if cell != "" and place > layout.side]
    return all(place in layout.top or place == last for place in filled)


def _rows_with_distinct_ids(header: Header, side: int, most_rows: int) -> list[Row]:
    """All the rows, or none if they cannot be a matrix's. Only the last may lack an id."""
    rows = _rows_of_cells(header)
    first = next(rows)
    _, cells = first
    is_along_top = _key(_cell(first, side)) in map(_key, header.cells[side + 1 :])
    if not is_along_top and _are_words(cells[side + 1 :]):
        return []
    kept: list[Row] = []
    ids = set()
    for row in chain([first], rows):
        name = _cell(row, side)
        if name in ids or "" in ids or len(kept) >= most_rows:
            return []
        ids.add(name)
        kept.append(row)
    return kept


def _holds_only_words(rows: Sequence[Row], position: int) -> bool:
    sample = [cells for _, cells in rows[:_SAMPLE_ROWS] if position < len(cells)]
    return _are_words([cells[position] for cells in sample])


def _are_words(cells: Sequence[object]) -> bool:
    return any(map(_is_word, cells)) and not any(map(is_number, cells))


def _is_word(cell: object) -> bool:
    """Whether a cell holds text that is neither a number nor a mark for none or no limit."""
    return isinstance(cell, str) and fold(cell) not in _MARKS and not is_number(cell)


def _keys_of_side(layout: Layout) -> set[str]:
    names = map(layout.id_of, layout.rows)
    return {_key(name) for name in names if name and not is_margin(name)}


def _keys_of_top(layout: Layout) -> set[str]:
    return {_key(name) for name in layout.top.values() if not is_margin(name)}


def _key(name: str) -> str:
    return canonical(name).casefold()


def _cell(row: Row, position: int) -> str:
    _, cells = row
    return as_text(cells[position]) if position < len(cells) else ""
