"""Experts' answers, from a table or from Python's own containers."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any

from uncres import _parsers as parsers
from uncres._errors import InputError, at, quote
from uncres._values import to_amount, to_fraction, to_share
from uncres.experts.panel import Answer, Answers
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.columns import ANSWERS
from uncres.formats.tables.finding import find_table, headers, read_table
from uncres.formats.tables.grid import Header, from_records, to_table
from uncres.formats.tables.table import Table


def read_answers(path: Path, reading: ReadingOptions) -> Answers:
    found = headers(path, reading)
    table = find_table(path, found, ANSWERS, reading) or _lone_column(found, reading)
    table = table or read_table(path, ANSWERS, reading, found)
    for name, header in reading.column.items():
        if name not in table.taken:
            raise InputError(f"{path}: there is no header {quote(header)} to take '{name}' from")
    return _answers(table)._replace(files=(path.absolute(),))


def _lone_column(found: list[Header], reading: ReadingOptions) -> Table | None:
    """Plain observations need no particular header, or none."""
    if (
        not found
        or reading.column
        or any(
            sum(map(bool, each.cells)) > 1 and len(each.cells) > 1 and each.delimiter != ","
            for each in found
        )
    ):
        return None
    first = found[0]
    if len(places := [at for at, cell in enumerate(first.cells) if cell]) > 1:
        return None
    if first.cells[places[0]].lstrip("+-.")[:1].isdecimal():
        first = first._replace(
            rows=lambda: chain([(found[0].line, found[0].cells)], found[0].rows()),
            cells=[""] * len(first.cells),
        )
    return to_table(first, {"value": places[0]}, ANSWERS, reading)


def to_answers(value: Any) -> Answers:
    if isinstance(value, Answers):
        return value
    reading = ReadingOptions()
    if isinstance(value, str | os.PathLike):
        return read_answers(parsers.path(value), reading)
    with at("answers"):
        records = _records(dict(value.items()) if hasattr(value, "columns") else value)
    labels = [f"answer {number}" for number in range(1, len(records) + 1)]
    if (table := from_records("answers", records, labels, ANSWERS, reading)) is None:
        raise InputError("answers: there are no values; give pairs of a value and a belief")
    return _answers(table)


def _records(value: Any) -> list[dict[str, Any]]:
    if isinstance(value, Mapping) and "value" in value:
        columns = {str(name): _items(cells) for name, cells in value.items()}
        if len(set(map(len, columns.values()))) > 1:
            raise InputError("the columns differ in length; give each a cell for every answer")
        return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    if isinstance(value, Mapping) and all(map(_is_list, value.values())):
        return [{**each, "expert": name} for name, own in value.items() for each in _records(own)]
    records = []
    for item in value.items() if isinstance(value, Mapping) else _items(value):
        if not isinstance(item, Mapping):
            cells = _items(item) if _is_list(item) else [item]
            if len(cells) > 2:
                raise InputError(f"{quote(item)} is not a point; give a value and a belief")
            item = dict(zip(("value", "belief"), cells, strict=False))
        records.append({str(key): cell for key, cell in item.items()})
    return records


def _is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str)


def _items(value: Any) -> list[Any]:
    if not _is_list(value):
        raise InputError(f"{quote(value)} is not a list; give a file, or pairs of value and belief")
    return list(value.tolist() if hasattr(value, "tolist") else value)


def _answers(table: Table) -> Answers:
    percent = any(sign in table.taken.get("belief", "").casefold() for sign in ("%", "percent"))
    beliefs = table.read("belief", to_fraction, None)
    if percent and any(each is not None and each > 1 for each in beliefs):
        cells = [
            cell if cell in ("", None) else f"{cell}".rstrip("% ") + "%"
            for cell in table.columns["belief"]
        ]
        table = replace(table.with_columns(belief=cells))
    values = table.read("value", to_fraction, None)
    if None in values:
        place = table.place(values.index(None), "value")
        raise InputError(f"{place}: the cell is empty; fill it in, or remove the row")
    columns = (
        table.read("expert", str, ""),
        table.read("weight", lambda cell: to_amount(to_fraction(cell)), None),
        [each or 0.0 for each in values],
        table.read("belief", to_share, None),
        list(map(table.where, range(table.size))),
    )
    notes = list(table.notes)
    if "belief" not in table.columns:
        notes.append("There are no beliefs, so the values were taken as plain observations.")
    return Answers(table.origin, [Answer(*row) for row in zip(*columns, strict=True)], notes)
