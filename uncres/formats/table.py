"""The table that every reader produces: raw cells under known column names."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from uncres._errors import InputError

T = TypeVar("T")
Blank = TypeVar("Blank")


@dataclass(frozen=True)
class Reading:
    """The options that bear on how a table is read."""

    column: Mapping[str, str]
    encoding: str | None = None
    decimal: str = "auto"


@dataclass(frozen=True)
class Table:
    origin: str
    size: int
    columns: Mapping[str, Sequence[Any]]
    headers: Sequence[str]  # as they were written, the unused ones too
    lines: Sequence[int] = ()  # in the file,
    labels: Sequence[str] = ()  # or else what to call each row
    notes: Sequence[str] = field(default_factory=list)

    def where(self, row: int) -> str:
        return f"line {self.lines[row]}" if self.lines else self.labels[row]

    def place(self, row: int, column: str) -> str:
        return f"{self.origin}, {self.where(row)}, {column}"

    def read(self, column: str, parse: Callable[[Any], T], blank: Blank) -> list[T | Blank]:
        """A column's values, with `blank` for an empty cell or a missing column."""
        if column not in self.columns:
            return [blank] * self.size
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


@dataclass(frozen=True)
class Contents:
    """What a reader found in a network file."""

    links: Table
    nodes: Table | None = None
    closed_zones: frozenset[str] = frozenset()
