"""Answers in Python's containers and in data frames, as the rows under a header.

They are then read just as a worksheet is. A mapping or a frame whose keys are no headers that we
know has the answers of one expert under each.
"""

from collections.abc import Collection, Iterable, Mapping
from functools import partial
from typing import Any, TypeAlias

from uncres._errors import InputError, at, quote
from uncres.formats import limits
from uncres.formats.answers import labels
from uncres.formats.answers.long import rises
from uncres.formats.tables.cells import as_text
from uncres.formats.tables.columns import ANSWERS, fold
from uncres.formats.tables.decimals import is_number
from uncres.formats.tables.header import Header

ORIGIN = "answers"

_Record: TypeAlias = dict[str, Any]  # This has one row's cells, by their headers.

_POINT_COLUMNS = ("value", "belief")


def header_of_container(container: Any) -> Header:
    with at(ORIGIN):
        if hasattr(container, "columns"):
            records = _records_of_frame(container)
        else:
            records = _records(container)
    limits.require_within(ORIGIN, len(records), limits.ROWS, "answers")
    keys = list(dict.fromkeys(key for record in records for key in record))
    if not keys:
        raise no_values_error()
    rows = [
        (number, [_cell(record.get(key)) for key in keys])
        for number, record in enumerate(records, start=1)
    ]
    return Header(
        ORIGIN, sheet="", line=0, cells=keys, rows=partial(iter, rows), skipped=0, row_noun="answer"
    )


def no_values_error() -> InputError:
    return InputError(f"{ORIGIN}: there are no values; give pairs of a value and a belief")


def _cell(value: object) -> object:
    """A cell as a worksheet has it: one of Python's own numbers, or else text."""
    text = as_text(value)
    if isinstance(value, int | float) and not isinstance(value, bool) and text:
        return float(value) if isinstance(value, float) else value
    return "" if text == "<NA>" else text


def _records_of_frame(frame: Any) -> list[_Record]:
    """A frame's index counts as its first column, unless it only numbers the rows."""
    columns = {name: frame[name] for name in frame.columns}
    if list(columns) == [0, 1] and _are_points(_items(columns[0]), _items(columns[1])):
        return _records_of_columns(dict(zip(_POINT_COLUMNS, columns.values(), strict=True)))
    index = getattr(frame, "index", None)
    if index is None or index.name in columns:
        return _records(columns)
    names = _items(index)
    if index.name is None and not all(isinstance(name, str) for name in names):
        return _records(columns)
    with_index = {index.name or "": names, **columns}
    if _is_by_column(with_index):
        return _records_of_columns(with_index)
    return _records(columns)


def _are_points(values: list[Any], beliefs: list[Any]) -> bool:
    """A frame that was made from pairs has no headers, but its second column rises up to 1."""
    if not all(isinstance(cell, int | float) for cell in (*values, *beliefs)):
        return False
    in_order = [belief for _, belief in sorted(zip(values, beliefs, strict=True))]
    return rises(in_order) and in_order[0] >= 0 and in_order[-1] <= 1


def _records(container: Any) -> list[_Record]:
    """A record for each answer. The container's shape tells which form it has."""
    if not isinstance(container, Mapping):
        return [_record_of(item) for item in _items(container)]
    if "value" in container or _is_by_column(container):
        return _records_of_columns(container)
    # In {"10%": 0.2}, the key is a value and not a belief.
    is_one_row = not any(map(is_number, container)) and not any(map(_is_list, container.values()))
    if is_one_row and _are_labels(container):
        return [_record_of(container)]
    if all(map(_is_list, container.values())):
        return _records_of_experts(container)
    return [_record_of(value_and_belief) for value_and_belief in container.items()]


def _is_by_column(container: Mapping[Any, Any]) -> bool:
    """Whether the keys are headers, and not the names of experts."""
    if not all(_is_list(each) and not isinstance(each, Mapping) for each in container.values()):
        return False
    keys = [str(key) for key in container]
    folded = set(map(fold, keys))
    # An expert may be called X or P, but hardly 'value' or 'probability'.
    has_values = not folded.isdisjoint(ANSWERS.spellings("value") - {"x"})
    has_beliefs = any(map(labels.surely_of_beliefs, keys)) or folded >= {"x", "p"}
    if has_values or has_beliefs or "expert" in folded or _are_labels(container):
        return True
    first_column = next(iter(container.values()), ())
    # An iterator could be read only once.
    return isinstance(first_column, Collection) and _are_labels(first_column)


def _are_labels(names: Iterable[Any]) -> bool:
    return labels.are_labels([name for name in names if isinstance(name, str)])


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
