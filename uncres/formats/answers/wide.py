"""Tables with a row for each expert, or a column for each.

A row for each expert has the values under beliefs such as P10, P50 and P90, or else the beliefs
under the values that were asked about. A column for each expert stands beside a column of the
values or of the beliefs, and holds the other of the two.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

from uncres._errors import InputError, at, counted, listing, quote
from uncres._values import show, to_fraction
from uncres.experts.panel import Answer, Answers
from uncres.formats.answers import labels
from uncres.formats.answers.long import read_beliefs, rises, to_weight
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.cells import as_text
from uncres.formats.tables.columns import ANSWERS, Schema, fold
from uncres.formats.tables.decimals import is_number, readings_of
from uncres.formats.tables.grid import to_table
from uncres.formats.tables.header import Header
from uncres.formats.tables.table import Table

# So many rows tell what a column holds.
_SAMPLE_ROWS = 50
# A single column beside the values is that of the beliefs, and no expert's.
_FEWEST_EXPERTS = 2


def sample_of(header: Header, position: int) -> list[Any]:
    """The filled cells at the top of a column."""
    try:
        rows = [cells for _, cells in islice(header.rows(), _SAMPLE_ROWS)]
    except InputError:  # The rows under a title need not be readable with its delimiter.
        return []
    return [cells[position] for cells in rows if position < len(cells) and cells[position] != ""]


def holds_numbers(header: Header, position: int) -> bool:
    cells = sample_of(header, position)
    return sum(map(is_number, cells)) * 2 >= len(cells) > 0


# A row for each expert


def heads_rows_of_experts(header: Header) -> bool:
    beliefs = labels.beliefs_of_labels(header.cells)
    if beliefs and not labels.are_labels(header.cells):
        return False
    places = beliefs or _numbers_along_top(header)
    return any(holds_numbers(header, place) for place in places)


def _numbers_along_top(header: Header) -> dict[int, float]:
    """Bare numbers are headers only after a column of experts, as a row of data has none."""
    if labels.position_of_experts(header.cells) is None and header.cells[0]:
        return {}
    numbers = {place: _number_in(cell) for place, cell in enumerate(header.cells)}
    found = {place: number for place, number in numbers.items() if number is not None}
    return found if rises(list(found.values())) else {}


def _number_in(cell: object) -> float | None:
    with_point, with_comma = readings_of(cell)
    return with_comma if with_point is None else with_point


def rows_of_experts(header: Header, reading: ReadingOptions) -> Answers:
    beliefs = labels.beliefs_of_labels(header.cells)
    with at(header.place):
        if beliefs:
            labels.check_labels(header.cells, beliefs)
        known = _expert_and_weight(header, reading.column)
    along_top = beliefs or _numbers_along_top(header)
    positions = {header.cells[place]: place for place in along_top}
    table = _table(header, {**known, **positions}, reading)
    top = {name: along_top[place] for name, place in positions.items()}

    if beliefs or _top_has_beliefs(table, top):
        cells = {name: table.read(name, to_fraction, None) for name in top}
        shown = listing([show(belief) for belief in top.values()])
        names = listing([quote(name) for name in top])
        note = f"Each row is an expert's, with the values at the beliefs {shown} under {names}."
        points = [[(value, top[name]) for value in cells[name]] for name in top]
        return _answers_by_row(table.with_notes(note), points)
    cells = read_beliefs(table, list(top))
    note = "Each row is an expert's, with the beliefs in at most the values along the top."
    by_value = [[(top[name], belief) for belief in cells[name]] for name in top]
    return _answers_by_row(table.with_notes(note), by_value)


def _expert_and_weight(header: Header, renamed: Mapping[str, str]) -> dict[str, int]:
    optional = {name: ANSWERS.optional[name] for name in ("expert", "weight")}
    schema = replace(ANSWERS, required=[()], optional=optional)
    found = schema.match(header.cells, renamed) or {}
    for name, wanted in renamed.items():
        if name not in found or fold(header.cells[found[name]]) != fold(wanted):
            raise InputError(f"there is no header {quote(wanted)} to take '{name}' from")
    if "expert" in found:
        return found
    position = labels.position_of_experts(header.cells)
    if position is None:
        position = _first_column_of_names(header)
    return found if position is None else {**found, "expert": position}


def position_of_labels(header: Header) -> int | None:
    """That of the first column of names, if those are labels such as P10, P50 and P90."""
    position = _first_column_of_names(header)
    if position is None:
        return None
    cells = [as_text(cell) for cell in sample_of(header, position)]
    return position if labels.are_labels(cells) else None


def _first_column_of_names(header: Header) -> int | None:
    for position in range(len(header.cells)):
        if holds_numbers(header, position) and header.cells[position]:
            return None
        if sample_of(header, position) and not holds_numbers(header, position):
            return position
    return None


def _top_has_beliefs(table: Table, top: Mapping[str, float]) -> bool:
    """Of the numbers along the top and those in the cells, the beliefs are those from 0 to 1."""
    cells = [cell for name in top for cell in table.read(name, to_fraction, 0.0)]
    top_fits = all(0 <= number <= 1 for number in top.values())
    cells_fit = all(0 <= number <= 1 for number in cells)
    if top_fits == cells_fit:
        raise InputError(
            f"{table.origin}: the numbers along the top could be beliefs or values; head the "
            "columns as in P10, P50 and P90, or give a row for each 'expert', 'value' and 'belief'"
        )
    return top_fits


def _answers_by_row(
    table: Table, points: Sequence[Sequence[tuple[float | None, float | None]]]
) -> Answers:
    """`points` has a value and a belief for each column and row."""
    experts = _names_of_rows(table)
    weights = table.read("weight", to_weight, None)
    cells = [
        (experts[row], weights[row], *column[row], table.where(row))
        for row in range(table.size)
        for column in points
    ]
    return _without_empty_cells(table, cells)


def _names_of_rows(table: Table) -> list[str]:
    if "expert" not in table.columns:
        return [str(number) for number in range(1, table.size + 1)]
    names = table.require_filled("expert", table.read("expert", str, None))
    seen = set()
    for row, name in enumerate(names):
        if name in seen:
            raise InputError(
                f"{table.place(row, 'expert')}: {quote(name)} has a row already; give each expert "
                "one row, with the answers to one question"
            )
        seen.add(name)
    return names


# A column for each expert


def columns_beside_values(header: Header, values: int, reading: ReadingOptions) -> Answers | None:
    """The answers, if several columns beside the values hold beliefs that rise with them."""
    experts = {
        header.cells[place]: place
        for place in named_columns_of_numbers(header, but=values)
        if rises_with(header, place, values)
    }
    if len(experts) < _FEWEST_EXPERTS:
        return None
    table = _table(header, {"value": values, **experts}, reading)
    asked = table.require_filled("value", table.read("value", to_fraction, None))
    cells = [
        (expert, None, asked[row], belief, table.where(row))
        for expert, beliefs in read_beliefs(table, list(experts)).items()
        for row, belief in enumerate(beliefs)
    ]
    note = f"Each of {listing(list(map(quote, experts)))} was taken as an expert's beliefs."
    return _without_empty_cells(table.with_notes(note), cells)


def rises_with(header: Header, position: int, values: int) -> bool:
    """Whether a column has shares that rise with the values, as beliefs do."""
    points = []
    for _, cells in islice(header.rows(), _SAMPLE_ROWS):
        if max(position, values) < len(cells):
            value = _number_in(cells[values])
            share = _number_in(cells[position])
            if value is not None and share is not None:
                points.append((value, share))
    shares = [share for _, share in sorted(points)]
    return rises(shares) and shares[0] >= 0 and shares[-1] <= 1


def columns_beside_beliefs(header: Header, beliefs: int, reading: ReadingOptions) -> Answers:
    """The answers, where each other column of numbers has an expert's values."""
    experts = {header.cells[place]: place for place in named_columns_of_numbers(header, beliefs)}
    written = [as_text(cell) for cell in sample_of(header, beliefs)]
    labelled = labels.beliefs_of_labels(written)
    if labelled:
        with at(header.origin):
            labels.check_labels(written, labelled)
    table = _table(header, {"belief": beliefs, **experts}, reading)
    asked = table.require_filled("belief", read_beliefs(table, ["belief"])["belief"])
    cells = [
        (expert, None, value, asked[row], table.where(row))
        for expert in experts
        for row, value in enumerate(table.read(expert, to_fraction, None))
    ]
    note = f"Each of {listing(list(map(quote, experts)))} was taken as an expert's values."
    return _without_empty_cells(table.with_notes(note), cells)


def named_columns_of_numbers(header: Header, but: int) -> list[int]:
    """The positions of the columns that may be an expert's: no index, and none of ours."""
    ours = {"", "id", "index", "unnamed0", "weight", "expert"}
    return [
        place
        for place, name in enumerate(header.cells)
        if place != but and fold(name) not in ours and holds_numbers(header, place)
    ]


def _table(header: Header, positions: Mapping[str, int], reading: ReadingOptions) -> Table:
    numeric = frozenset(positions) - {"expert"}
    schema = Schema(noun="expert", required=[()], optional={"expert": ()}, numeric=numeric)
    return to_table(header, positions, schema, reading)


def _without_empty_cells(table: Table, cells: Sequence[tuple[Any, ...]]) -> Answers:
    every = [Answer(*each) for each in cells]
    rows = [row for row in every if None not in (row.value, row.belief)]
    notes = list(table.notes)
    if len(rows) < len(every):
        notes.append(f"Left out {counted(len(every) - len(rows), 'empty cell')}.")
    return Answers(table.origin, rows, notes)
