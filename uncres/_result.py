"""What all results share: frozen contents, one JSON form and one table form."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from uncres._errors import InputError, nearest, quote
from uncres._values import show
from uncres._version import __version__
from uncres.uncertain.distribution import Distribution

if TYPE_CHECKING:
    from _typeshed import DataclassInstance
    from matplotlib.axes import Axes

Row = TypeVar("Row", bound="DataclassInstance")

# Python reserves `from`, so a record's field has a longer name than its key.
_KEYS = {"from_node": "from", "to_node": "to"}


class FrozenMap(Mapping[str, Any]):
    """A mapping that cannot change and, unlike MappingProxyType, can be pickled."""

    def __init__(self, items: Mapping[str, Any]) -> None:
        self._items = {
            key: FrozenMap(value) if isinstance(value, dict) else value
            for key, value in items.items()
        }

    def __getitem__(self, key: str) -> Any:
        return self._items[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __repr__(self) -> str:
        return repr(self._items)


@dataclass(frozen=True)
class Picked:
    """A column of some of these cells, which is made only if it is asked for."""

    cells: Sequence[Any]
    places: NDArray[Any]

    def __len__(self) -> int:
        return len(self.places)

    def __getitem__(self, index: int) -> Any:
        return self.cells[self.places[index]]


def _as_array(cells: Sequence[Any] | NDArray[Any] | Picked) -> NDArray[Any]:
    if isinstance(cells, Picked):
        return np.asarray(_as_array(cells.cells)[cells.places])
    return cells.view() if isinstance(cells, np.ndarray) else np.fromiter(cells, object, len(cells))


class Rows(Sequence[Row]):
    """A sequence of frozen records, held by column so that a city's links cost nothing to keep."""

    def __init__(self, record: type[Row], **columns: Sequence[Any] | NDArray[Any] | Picked) -> None:
        self._record = record
        self._columns = {each.name: columns[each.name] for each in fields(record)}
        self._arrays: dict[str, NDArray[Any]] = {}

    @classmethod
    def _of(cls, record: type[Row], rows: Sequence[tuple[Any, ...]]) -> "Rows[Row]":
        names = [each.name for each in fields(record)]
        return cls(record, **{name: [row[at] for row in rows] for at, name in enumerate(names)})

    def __len__(self) -> int:
        return len(next(iter(self._columns.values())))

    @overload
    def __getitem__(self, index: int) -> Row: ...
    @overload
    def __getitem__(self, index: slice) -> "Rows[Row]": ...
    def __getitem__(self, index: int | slice) -> "Row | Rows[Row]":
        if isinstance(index, slice):
            return self._take(index)
        columns = self._columns.values()
        return self._record(
            *(c.item(index) if isinstance(c, np.ndarray) else c[index] for c in columns)
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Rows) and self._table() == other._table()

    def __repr__(self) -> str:
        return f"<{len(self):,} rows of {self._record.__name__}>"

    def _repr_html_(self) -> str:
        from uncres.report.web import rows_html

        return rows_html(self)

    def column(self, name: str) -> NDArray[Any]:
        """One field of every record, as a read-only array."""
        if name not in self._columns:
            raise InputError(f"there is no column {quote(name)}; {nearest(name, self._columns)}")
        if name not in self._arrays:
            self._arrays[name] = _as_array(self._columns[name])
        self._arrays[name].flags.writeable = False
        return self._arrays[name]

    def by_id(self, id: str | int) -> Row:
        """The record with this id."""
        ids = self.column("id")
        if not len(found := np.flatnonzero(ids == str(id))):
            raise InputError(f"there is no id {quote(id)}; {nearest(str(id), ids)}")
        return self[int(found[0])]

    def _take(self, rows: slice | NDArray[Any]) -> "Rows[Row]":
        return Rows(self._record, **{name: self.column(name)[rows] for name in self._columns})

    def _table(self) -> dict[str, list[Any]]:
        return {_KEYS.get(name, name): self.column(name).tolist() for name in self._columns}


@dataclass(frozen=True, kw_only=True)
class Result(ABC):
    """An analysis's answer, with every setting used and a note on whatever was assumed."""

    command: ClassVar[str]

    settings: Mapping[str, Any] = field(repr=False)
    notes: tuple[str, ...] = field(repr=False)
    _subject: Any = field(default=None, repr=False, compare=False)  # what pictures are drawn on

    @abstractmethod
    def summary(self) -> str:
        """The answer in one plain sentence."""

    @abstractmethod
    def _rows(self) -> Rows[Any]: ...

    def to_dict(self) -> dict[str, Any]:
        """The command's JSON document."""
        contents = {
            each.name: _plain(getattr(self, each.name))
            for each in fields(self)
            if not each.name.startswith("_")
        }
        heading = {"command": self.command, "version": __version__, "summary": self.summary()}
        return heading | contents

    def to_table(self) -> dict[str, list[Any]]:
        """The main table by column, as the CSV file has it and as pandas.DataFrame takes it."""
        table = {}
        for key, cells in _stacked(self._tables()).items():
            if key == "interval":
                table["interval_low"], table["interval_high"] = map(list, zip(*cells, strict=True))
            else:
                table[key] = list(map(_flat, cells))
        return table

    def pictures(self) -> tuple[str, ...]:
        """The names of the pictures that `plot` can draw, the main one first."""
        from uncres.report.plots import pictures_of

        return tuple(pictures_of(self))

    def plot(
        self, ax: "Axes | None" = None, *, picture: str | None = None, link: str | int | None = None
    ) -> "Axes":
        """Draw the main picture or the one named, on `ax` or on a new figure's, and return that.

        The curves of an evaluation are of its worst scenario or link, unless you name a `link`.
        """
        from uncres.report.plots import plot

        return plot(self, ax, picture, None if link is None else str(link))

    def _repr_html_(self) -> str:
        from uncres.report.web import result_html

        return result_html(self)

    def _inputs(self) -> tuple[Path, ...]:
        """The files that it was made from."""
        return tuple(self._subject._provenance.files) if self._subject else ()

    def _package(self) -> str:
        return type(self).__module__.split(".")[1]

    def _tables(self) -> dict[str, Rows[Any]]:
        """The parts of the main table. If there are several, a column `kind` tells them apart."""
        return {"": self._rows()}


def _stacked(parts: Mapping[str, Rows[Any]]) -> dict[str, list[Any]]:
    tables = [rows._table() for rows in parts.values()]
    if len(tables) == 1:
        return tables[0]
    stacked: dict[str, list[Any]] = {"kind": [kind for kind, rows in parts.items() for _ in rows]}
    for key in dict.fromkeys(key for table in tables for key in table):
        columns = (table.get(key, [None] * len(table["id"])) for table in tables)
        stacked[key] = [cell for column in columns for cell in column]
    return stacked


def _flat(cell: Any) -> Any:
    if isinstance(cell, tuple):
        return ",".join(each if isinstance(each, str) else show(each) for each in cell)
    return str(cell) if isinstance(cell, Distribution) else cell


def _plain(value: Any) -> Any:
    """The value in strict JSON's types, with null for what is unlimited or does not exist."""
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, Rows):
        table = value._table()
        rows = zip(*(map(_plain, cells) for cells in table.values()), strict=True)
        return [dict(zip(table, row, strict=True)) for row in rows]
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    if isinstance(value, Distribution):
        return str(value)
    return {_KEYS.get(name, name): _plain(item) for name, item in vars(value).items()}


def amount(number: float) -> str:
    """A flow or a cost, as a person would write it."""
    if math.isinf(number):
        return "unlimited"
    return f"{number:,.0f}" if 1e6 <= abs(number) < 1e15 else f"{number:,.7g}"


def percent(belief: float) -> str:
    """A belief in words. It is never rounded to certainty, or to none."""
    if 0.9995 <= belief < 1:
        return "over 99.9%"
    return "under 0.1%" if 0 < belief < 0.0005 else f"{round(100 * belief, 1):g}%"
