"""Experts' answers, from a table or from Python's own containers.

Either is first turned into a table with the column `value`, and any of `belief`, `expert` and
`weight`. Values with no beliefs are plain observations. Single cells are checked here, and
`experts.panel` checks the answers against each other.
"""

import os
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from pathlib import Path
from typing import Any, TypeAlias

from uncres import _parsers as parsers
from uncres._errors import InputError, at, quote
from uncres._values import to_amount, to_fraction, to_share
from uncres.experts.panel import Answer, Answers
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.columns import ANSWERS
from uncres.formats.tables.delimited import SPACE
from uncres.formats.tables.finding import find_table, headers, no_header_error
from uncres.formats.tables.grid import from_records, to_table
from uncres.formats.tables.header import Header, Rows
from uncres.formats.tables.table import Table
from uncres.formats.unused_options import notes_on_workbook_encoding

_Record: TypeAlias = dict[str, Any]  # This has one answer's cells, by the names of the columns.

_POINT_COLUMNS = ("value", "belief")


def to_answers(value: Any) -> Answers:
    """Answers from whatever a caller may pass to `fit`."""
    if isinstance(value, Answers):
        return value
    if isinstance(value, str | os.PathLike):
        return read_answers(parsers.path(value), ReadingOptions())
    return _parse_table(_table_of_container(value))


def read_answers(path: Path, reading: ReadingOptions) -> Answers:
    """Answers from a text table or a workbook."""
    candidates = headers(path, reading)
    table = find_table(path, candidates, ANSWERS, reading) or _lone_column(candidates, reading)
    if table is None:
        raise no_header_error(path, candidates, ANSWERS)
    _require_renamed(path, table, reading.column)
    table = table.with_notes(*notes_on_workbook_encoding(path, reading))
    return _parse_table(table)._replace(files=(path.absolute(),))


def _require_renamed(path: Path, table: Table, renamed: Mapping[str, str]) -> None:
    for name, header in renamed.items():
        if name not in table.taken:
            raise InputError(f"{path}: there is no header {quote(header)} to take '{name}' from")


# A file with a lone column


def _lone_column(candidates: Sequence[Header], reading: ReadingOptions) -> Table | None:
    """Plain observations, if the file has just one column. It may have any header, or none."""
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


# Python's containers


def _table_of_container(container: Any) -> Table:
    is_data_frame = hasattr(container, "columns")
    with at("answers"):
        records = _records(dict(container.items()) if is_data_frame else container)
    labels = [f"answer {number}" for number in range(1, len(records) + 1)]
    table = from_records("answers", records, labels, ANSWERS, ReadingOptions())
    if table is None:
        raise InputError("answers: there are no values; give pairs of a value and a belief")
    return table


def _records(container: Any) -> list[_Record]:
    """A record for each answer. The container's shape tells which of four forms it has."""
    if not isinstance(container, Mapping):
        return [_record_of(item) for item in _items(container)]
    if "value" in container:
        return _records_of_columns(container)
    if all(map(_is_list, container.values())):
        return _records_of_experts(container)
    return [_record_of(value_and_belief) for value_and_belief in container.items()]


def _records_of_columns(by_name: Mapping[Any, Any]) -> list[_Record]:
    columns = {str(name): _items(cells) for name, cells in by_name.items()}
    lengths = {len(cells) for cells in columns.values()}
    if len(lengths) > 1:
        raise InputError("the columns differ in length; give each a cell for every answer")
    rows = zip(*columns.values(), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in rows]


def _records_of_experts(by_expert: Mapping[Any, Any]) -> list[_Record]:
    return [
        {**record, "expert": expert}
        for expert, answers in by_expert.items()
        for record in _records(answers)
    ]


def _record_of(item: Any) -> _Record:
    """One answer, given as a mapping, as a value and a belief, or as a bare value."""
    if isinstance(item, Mapping):
        return {str(key): cell for key, cell in item.items()}
    cells = _items(item) if _is_list(item) else [item]
    if len(cells) > len(_POINT_COLUMNS):
        raise InputError(f"{quote(item)} is not a point; give a value and a belief")
    return dict(zip(_POINT_COLUMNS, cells, strict=False))


def _is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str)


def _items(value: Any) -> list[Any]:
    """The items of any iterable. Those of an array become Python's own numbers."""
    if not _is_list(value):
        raise InputError(f"{quote(value)} is not a list; give a file, or pairs of value and belief")
    return list(value.tolist() if hasattr(value, "tolist") else value)


# From the table to answers


def _parse_table(table: Table) -> Answers:
    if _beliefs_are_percentages(table):
        table = table.with_columns(belief=list(map(_as_percentage, table.columns["belief"])))
    values = table.require_filled("value", table.read("value", to_fraction, None))
    experts = table.read("expert", str, "")
    weights = table.read("weight", _to_weight, None)
    beliefs = table.read("belief", to_share, None)
    rows = [
        Answer(
            expert=experts[row],
            weight=weights[row],
            value=values[row],
            belief=beliefs[row],
            where=table.where(row),
        )
        for row in range(table.size)
    ]
    notes = list(table.notes)
    if "belief" not in table.columns:
        notes.append("There are no beliefs, so the values were taken as plain observations.")
    return Answers(table.origin, rows, notes)


def _beliefs_are_percentages(table: Table) -> bool:
    """Whether their header says so, and some belief is too large to be a share."""
    header = table.taken.get("belief", "").casefold()
    beliefs = table.read("belief", to_fraction, 0.0)
    says_percent = "%" in header or "percent" in header
    return says_percent and any(belief > 1 for belief in beliefs)


def _as_percentage(cell: object) -> object:
    """The cell with one percent sign after it, unless it is empty."""
    if cell in ("", None):
        return cell
    return str(cell).rstrip("% ") + "%"


def _to_weight(cell: object) -> float:
    return to_amount(to_fraction(cell))
