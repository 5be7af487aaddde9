"""Experts' answers, from a file or from Python's own containers.

Either gives rows that may be a header, and the headers tell the layout. Single cells are checked
here, and `experts.panel` checks the answers against each other.
"""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from uncres import _parsers as parsers
from uncres._errors import at, note_on_unused, quote
from uncres.experts.panel import Answers
from uncres.formats.answers import containers, labels, long, wide
from uncres.formats.answers.lone_column import find_lone_column
from uncres.formats.options import ReadingOptions
from uncres.formats.tables import workbook
from uncres.formats.tables.columns import ANSWERS, fold
from uncres.formats.tables.decimals import is_number
from uncres.formats.tables.finding import choose_sheet, headers, no_header_error, require_renamed
from uncres.formats.tables.grid import to_table
from uncres.formats.tables.header import Header
from uncres.formats.tables.table import Table
from uncres.formats.unused_options import notes_on_workbook_encoding


def to_answers(value: Any) -> Answers:
    """Answers from whatever a caller may pass to `fit`."""
    if isinstance(value, Answers):
        return value
    if isinstance(value, str | os.PathLike):
        return read_answers(parsers.path(value), ReadingOptions())
    header = containers.header_of_container(value)
    answers = _find_answers(Path(header.origin), [header], ReadingOptions())
    if answers is None:
        raise containers.no_values_error()
    return answers


def read_answers(path: Path, reading: ReadingOptions) -> Answers:
    """Answers from a text table or a workbook."""
    idle_options = notes_on_workbook_encoding(path, reading)
    if reading.sheet and path.suffix.lower() not in workbook.SUFFIXES:
        idle_options = [note_on_unused(["sheet"], "it is not a workbook", where=path.name)]
        reading = replace(reading, sheet=None)
    candidates = headers(path, reading)
    answers = _find_answers(path, candidates, reading)
    if answers is None:
        table = find_lone_column(candidates, reading)
        if table is None:
            raise no_header_error(path, candidates, ANSWERS)
        answers = long.answers_of(table)
    notes = [*answers.notes, *idle_options]
    return answers._replace(notes=notes, files=(path.absolute(),))


def _find_answers(
    path: Path, candidates: Sequence[Header], reading: ReadingOptions
) -> Answers | None:
    """The answers in the first layout whose header is among the candidates."""
    layouts = (
        (_heads_values, _read_beside_values),
        (_heads_rows_of_experts, wide.rows_of_experts),
        (_heads_beliefs, _read_beside_beliefs),
    )
    for is_header, read in layouts:
        by_sheet: dict[str, Header] = {}
        for header in candidates:
            if header.sheet not in by_sheet and is_header(header, reading):
                by_sheet[header.sheet] = header
        if not by_sheet:
            continue
        sheet = choose_sheet(path, list(by_sheet), ANSWERS)
        answers = read(by_sheet[sheet], reading)
        if all(header.sheet == sheet for header in candidates):
            return answers
        return _with_note(answers, f"The answers are from the sheet {quote(sheet)} of {path.name}.")
    return None


def _positions(header: Header, reading: ReadingOptions) -> dict[str, int]:
    with at(header.place):
        return ANSWERS.match(header.cells, reading.column) or {}


def _table(header: Header, reading: ReadingOptions, **found: str) -> Table:
    """The table, with the headers that were `found` for some of its columns."""
    with_found = replace(reading, column={**reading.column, **found})
    table = to_table(header, _positions(header, with_found), ANSWERS, with_found)
    require_renamed(table, reading.column)
    return table


def _with_note(answers: Answers, note: str) -> Answers:
    return answers._replace(notes=[*answers.notes, note])


def _heads_rows_of_experts(header: Header, reading: ReadingOptions) -> bool:
    return "value" not in reading.column and wide.heads_rows_of_experts(header)


# A column of values


def _heads_values(header: Header, reading: ReadingOptions) -> bool:
    positions = _positions(header, reading)
    if not positions:
        return False
    if len(positions) > 1 or len(header.cells[positions["value"]]) > 1:
        return True
    # An expert may be called X, and have a row such as X,2,5,10 or a column beside P10 and P90.
    return not any(map(is_number, header.cells)) and wide.position_of_labels(header) is None


def _read_beside_values(header: Header, reading: ReadingOptions) -> Answers:
    table = _table(header, reading)
    if "belief" in table.columns:
        return long.answers_of(table)
    positions = _positions(header, reading)
    values = positions["value"]
    if set(positions) == {"value"}:
        by_column = wide.columns_beside_values(header, values, reading)
        if by_column is not None:
            return by_column

    others = [name for place, name in enumerate(header.cells) if place not in positions.values()]
    beliefs = labels.header_of_beliefs(others)
    if beliefs is not None:
        answers = long.answers_with_found_beliefs(_table(header, reading, belief=beliefs))
        if answers is not None:
            return answers
    return _with_hint_at_beliefs(long.answers_of(table), header, values)


def _with_hint_at_beliefs(answers: Answers, header: Header, values: int) -> Answers:
    for place in wide.named_columns_of_numbers(header, but=values):
        if wide.rises_with(header, place, values):
            name = header.cells[place]
            hint = f"{quote(name)} rises as beliefs do; if it holds them, head it 'belief'."
            return _with_note(answers, hint)
    return answers


# A column of beliefs, and values under other headers


def _heads_beliefs(header: Header, reading: ReadingOptions) -> bool:
    position = _position_of_beliefs(header, reading)
    if position is None or "value" in reading.column:
        return False
    return bool(wide.named_columns_of_numbers(header, but=position))


def _position_of_beliefs(header: Header, reading: ReadingOptions) -> int | None:
    """That of a column which is headed as beliefs, or which begins the table with their labels."""
    name = reading.column.get("belief") or labels.header_of_beliefs(header.cells)
    if name in header.cells:
        return header.cells.index(name)
    if any(map(is_number, header.cells)):
        return None
    return wide.position_of_labels(header)


def _names_experts(header: Header) -> bool:
    """With a column of experts, the other columns cannot be experts too."""
    return "expert" in map(fold, header.cells)


def _read_beside_beliefs(header: Header, reading: ReadingOptions) -> Answers:
    position = _position_of_beliefs(header, reading)
    assert position is not None, "the header was chosen for having one"
    name = header.cells[position]
    columns = wide.named_columns_of_numbers(header, but=position)
    is_headed = name in (reading.column.get("belief"), labels.header_of_beliefs(header.cells))
    if len(columns) > 1 or not is_headed:
        if reading.column.keys() - {"belief"} or _names_experts(header):
            raise no_header_error(Path(header.origin), [header], ANSWERS)
        return wide.columns_beside_beliefs(header, position, reading)

    values = header.cells[columns[0]]
    table = _table(header, reading, value=values, belief=name)
    table = table.with_notes(f"The column {quote(values)} was taken as the values.")
    if "belief" in reading.column:
        return long.answers_of(table)
    answers = long.answers_with_found_beliefs(table)
    if answers is None:
        raise no_header_error(Path(header.origin), [header], ANSWERS)
    return answers
