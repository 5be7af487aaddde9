"""The records of a result, held by column."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from uncres._errors import InputError, nearest, quote
from uncres._keys import is_optional, key_of

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

Row = TypeVar("Row", bound="DataclassInstance")
Other = TypeVar("Other", bound="DataclassInstance")


@dataclass(frozen=True)
class LazyColumn:
    """The column `cells[positions]`, which is built only when somebody reads all of it."""

    cells: Sequence[Any]
    positions: NDArray[Any]

    def __len__(self) -> int:
        return len(self.positions)

    def __getitem__(self, index: int) -> Any:
        return self.cells[self.positions[index]]


Column: TypeAlias = Sequence[Any] | NDArray[Any] | LazyColumn


def _as_array(column: Column) -> NDArray[Any]:
    if isinstance(column, LazyColumn):
        return np.asarray(_as_array(column.cells)[column.positions])
    if isinstance(column, np.ndarray):
        return column.view()
    return np.fromiter(column, object, len(column))


def _cell(column: Column, index: int) -> Any:
    return column.item(index) if isinstance(column, np.ndarray) else column[index]


class Rows(Sequence[Row]):
    """A sequence of frozen records, such as the links of a result.

    The records are held by column, so that a city's links cost almost nothing to keep.

    Parameters
    ----------
    record : type
        The dataclass of one row.
    **columns : sequence or numpy.ndarray
        The cells of each of its fields.

    Examples
    --------
    >>> links = uncres.evaluate(uncres.read_network("road7")).links
    >>> links
    <12 rows of LinkResilience>
    >>> links[0].to_node
    'A'
    """

    def __init__(self, record: type[Row], **columns: Column) -> None:
        self._record = record
        self._columns = {each.name: columns[each.name] for each in fields(record)}
        self._arrays: dict[str, NDArray[Any]] = {}

    @classmethod
    def from_records(cls, record: type[Row], records: Iterable[Row]) -> "Rows[Row]":
        """Collect records into rows.

        Parameters
        ----------
        record : type
            Their dataclass, which gives even an empty list its columns.
        records : iterable
            The records, in order.

        Returns
        -------
        Rows

        Examples
        --------
        >>> result = uncres.evaluate(uncres.read_network("road7"))
        >>> uncres.Rows.from_records(uncres.LinkResilience, result.weakest(3))
        <3 rows of LinkResilience>
        """
        listed = list(records)
        names = [each.name for each in fields(record)]
        return cls(record, **{name: [getattr(row, name) for row in listed] for name in names})

    def __len__(self) -> int:
        return len(next(iter(self._columns.values())))

    @overload
    def __getitem__(self, index: int) -> Row: ...
    @overload
    def __getitem__(self, index: slice) -> "Rows[Row]": ...
    def __getitem__(self, index: int | slice) -> "Row | Rows[Row]":
        if isinstance(index, slice):
            return self.take(index)
        return self._record(*(_cell(column, index) for column in self._columns.values()))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Rows) and self.to_table() == other.to_table()

    def __repr__(self) -> str:
        return f"<{len(self):,} rows of {self._record.__name__}>"

    def _repr_html_(self) -> str:
        from uncres._display import report

        return report().rows_html(self)

    def column(self, name: str) -> NDArray[Any]:
        """Give one field of every record.

        Parameters
        ----------
        name : str
            The field.

        Returns
        -------
        numpy.ndarray
            A read-only array.

        Examples
        --------
        >>> uncres.evaluate(uncres.read_network("road7")).links.column("loss")[:3]
        array([3., 6., 3.])
        """
        if name not in self._columns:
            raise InputError(f"there is no column {quote(name)}; {nearest(name, self._columns)}")
        if name not in self._arrays:
            self._arrays[name] = _as_array(self._columns[name])
        self._arrays[name].flags.writeable = False
        return self._arrays[name]

    def by_id(self, id: str | int) -> Row:
        """Find a record by its id.

        Parameters
        ----------
        id : str or int
            The id, as in the network's file.

        Returns
        -------
        record

        Examples
        --------
        >>> uncres.evaluate(uncres.read_network("road7")).links.by_id(10).loss
        8.0
        """
        ids = self.column("id")
        found = np.flatnonzero(ids == str(id))
        if not len(found):
            raise InputError(f"there is no id {quote(id)}; {nearest(str(id), ids)}")
        return self[int(found[0])]

    def take(self, rows: slice | NDArray[Any]) -> "Rows[Row]":
        """Keep some of the records.

        Parameters
        ----------
        rows : slice or numpy.ndarray
            Their positions, or a flag for each record.

        Returns
        -------
        Rows

        Examples
        --------
        >>> links = uncres.evaluate(uncres.read_network("road7")).links
        >>> [link.id for link in links.take(links.column("loss") > 5)]
        ['2', '10', '12']
        """
        return Rows(self._record, **{name: self.column(name)[rows] for name in self._columns})

    def to_table(self) -> dict[str, list[Any]]:
        """Give every column, under its JSON key.

        Returns
        -------
        dict
            A list of cells for each key, as `pandas.DataFrame` takes it.

        Examples
        --------
        >>> uncres.evaluate(uncres.read_network("road7")).links.to_table()["to"][:3]
        ['A', 'B', 'C']
        """
        table = {}
        for each in fields(self._record):
            cells = self.column(each.name).tolist()
            if not is_optional(each) or any(cell is not None for cell in cells):
                table[key_of(each)] = cells
        return table


def with_columns(rows: Rows[Any], record: type[Other], **columns: Column) -> Rows[Other]:
    """The same rows as records of a wider kind, whose further fields are in `columns`."""
    return Rows(record, **rows._columns, **columns)
