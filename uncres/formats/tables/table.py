"""The table that every reader produces: raw cells under known column names."""

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, TypeVar

from uncres._errors import InputError, counted
from uncres._values import to_amount, to_finite, to_limit, to_share
from uncres.network.attributes import Attributes
from uncres.network.crs import ReferenceSystem

T = TypeVar("T")
Blank = TypeVar("Blank")

DIGITS, _ANYTHING = re.compile(r"[0-9.]*"), re.compile(".*", re.DOTALL)
_RANGES = (to_amount, to_finite, to_limit, to_share)


@dataclass(frozen=True)
class Table:
    origin: str
    size: int
    columns: Mapping[str, Sequence[Any]]
    headers: Sequence[str]  # as they were written, the unused ones too
    lines: Sequence[int] = ()  # in the file,
    labels: Sequence[str] = ()  # or else what to call each row
    notes: Sequence[str] = field(default_factory=list)
    taken: Mapping[str, str] = field(default_factory=dict)  # the header of each column
    encoding: str | None = None
    unit: str = "line"
    attributes: Attributes = field(default_factory=Attributes)  # every column, as in the file

    def with_columns(self, **columns: Sequence[Any]) -> "Table":
        return replace(self, columns={**self.columns, **columns})

    def where(self, row: int) -> str:
        return f"{self.unit} {self.lines[row]}" if self.lines else self.labels[row]

    def place(self, row: int, column: str) -> str:
        return f"{self.origin}, {self.where(row)}, {column}"

    def read(self, column: str, parse: Callable[[Any], T], blank: Blank) -> list[T | Blank]:
        """A column's values, with `blank` for an empty cell or a missing column."""
        if column not in self.columns:
            return [blank] * self.size
        if (quick := _read_plain(self.columns[column], parse, blank)) is not None:
            return quick
        values: list[T | Blank] = []
        known: dict[str, T | Blank] = {"": blank}
        try:
            for cell in self.columns[column]:
                if isinstance(cell, str):
                    if cell not in known:
                        known[cell] = parse(cell)
                    values.append(known[cell])
                else:
                    is_nan = isinstance(cell, float) and cell != cell
                    values.append(blank if cell is None or is_nan else parse(cell))
        except InputError as error:
            raise InputError(f"{self.place(len(values), column)}: {error}") from None
        return values


def all_match(cells: Sequence[Any], pattern: re.Pattern[str]) -> bool:
    """Whether the cells are all text, and of only the characters that the pattern allows."""
    try:
        return bool(pattern.fullmatch("".join(cells)))
    except TypeError:
        return False


def plain_digits(cells: Sequence[Any]) -> str | None:
    """The cells joined, if they are all text of only digits and points."""
    try:
        text = "".join(cells)
    except TypeError:
        return None
    return text if DIGITS.fullmatch(text) else None


def _read_plain(cells: Sequence[Any], parse: Any, blank: Any) -> list[Any] | None:
    """The usual columns, of plain text or of plain numbers, without a call for each cell."""
    if parse is str and all_match(cells, _ANYTHING):
        return [cell or blank for cell in cells]
    if parse in _RANGES and all_match(cells, DIGITS):
        with suppress(ValueError):  # the slow way then finds the cell
            numbers = list(map(float, cells))
            parse(min(numbers)), parse(max(numbers))
            return numbers
    return None


@dataclass(frozen=True)
class Contents:
    """What a reader found in a network file."""

    format: str
    links: Table
    nodes: tuple[Table, ...] = ()  # a later table's cells win
    closed_zones: frozenset[str] = frozenset()
    crs: ReferenceSystem | None = None
    files: tuple[Path, ...] = ()  # read beside the one that was named


def require_declared(path: Path, declared: int | None, found: int, place: str) -> list[str]:
    """Refuse a file that was cut short. Return a note if it has more links than it declares."""
    if declared is None or declared == found:
        return []
    if found < declared:
        raise InputError(
            f"{path}: it declares {counted(declared, 'link')} but has {found:,}; get the whole "
            f"file, or correct {place}"
        )
    return [f"{path.name} declares {counted(declared, 'link')}; all {found:,} were read."]
