"""The columns that links or nodes were read with, under the headers of their file.

The cells stay in the compact tables that the readers made. `Attributes` only records which row of
which table belongs to each link or node, so taking a subnetwork copies no cells.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._errors import listing

# This stands in place of a row for a link or node that a table does not list.
NO_ROW = -1


class SourceTable(Protocol):
    """One table of a file, as its reader keeps it."""

    @property
    def headers(self) -> Collection[str]: ...

    def cells(self, header: str) -> Sequence[Any]:
        """A whole column, with None for an empty cell."""

    def numbers(self, header: str, rows: Ints) -> Floats:
        """These rows of a column as numbers, with NaN for an empty cell."""


class Source(NamedTuple):
    """A table, and for each link or node its row in that table or else `NO_ROW`."""

    table: SourceTable
    rows: Ints


class Attributes(Mapping[str, tuple[Any, ...]]):
    """A read-only mapping from each header of a file to a cell for every link or node.

    Cells are as the file has them, with None where one is empty. Where several tables have a
    header, the filled cells of the later one win. A column is built when it is first asked for.

    A network has one as `links.attributes` and one as `nodes.attributes`. A header must be spelled
    as in the file, and any other is a `KeyError`.

    Examples
    --------
    >>> attributes = uncres.read_network("road7").links.attributes
    >>> attributes
    <Attributes: 'id', 'from', 'to' and 'capacity'>
    >>> attributes["capacity"][:3]
    ('5', '7', '4')
    >>> attributes.numbers("capacity")[:3]
    array([5., 7., 4.])
    """

    def __init__(
        self, size: int = 0, sources: Iterable[Source] = (), standard: Iterable[str] = ()
    ) -> None:
        self._size = size
        self._sources = tuple(sources)
        self._standard = frozenset(standard)  # see `with_standard`
        self._headers = dict.fromkeys(
            header for source in self._sources for header in source.table.headers
        )
        self._built: dict[str, tuple[Any, ...]] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        # The built columns are left behind, since they are far larger than their sources.
        return Attributes, (self._size, self._sources, self._standard)

    def __getitem__(self, header: str) -> tuple[Any, ...]:
        if header not in self._built:
            self._built[header] = self._build(header)
        return self._built[header]

    def __contains__(self, header: object) -> bool:
        return header in self._headers

    def __iter__(self) -> Iterator[str]:
        return iter(self._headers)

    def __len__(self) -> int:
        return len(self._headers)

    def __repr__(self) -> str:
        headers = listing([repr(header) for header in self])
        return f"<Attributes: {headers or 'none'}>"

    def numbers(self, header: str) -> Floats:
        """Read a column as numbers, in the decimal style of its table.

        Parameters
        ----------
        header : str
            The header, as the file has it.

        Returns
        -------
        numpy.ndarray
            A float for each link or node, with NaN where the cell is empty.

        Raises
        ------
        KeyError
            If there is no such header.
        InputError
            If a cell is not a number. The message gives its place in the file.

        Examples
        --------
        >>> uncres.read_network("road7").links.attributes.numbers("capacity")[:3]
        array([5., 7., 4.])
        """
        numbers = np.full(self._size, np.nan)
        # The last table goes first, so that a cell which it overrides need not be a number.
        for table, rows in reversed(self._sources_with(header)):
            wanted = np.isnan(numbers) & (rows != NO_ROW)
            numbers[wanted] = table.numbers(header, rows[wanted])
        return numbers

    def _sources_with(self, header: str) -> list[Source]:
        if header not in self._headers:
            raise KeyError(header)
        return [source for source in self._sources if header in source.table.headers]

    def _build(self, header: str) -> tuple[Any, ...]:
        column = [None] * self._size
        for table, rows in self._sources_with(header):
            cells = table.cells(header)
            for position, row in enumerate(rows.tolist()):
                if row != NO_ROW and cells[row] is not None:
                    column[position] = cells[row]
        return tuple(column)


# What follows is for the readers and the network. As methods, these would be offered to users.


def row_count(attributes: Attributes) -> int:
    """The number of links or nodes. `len` gives the number of columns."""
    return attributes._size


def take_rows(attributes: Attributes, positions: Ints) -> Attributes:
    """The cells at these positions. The position `NO_ROW` gives empty cells."""
    sources = [
        # NO_ROW is -1, so as an index it picks the NO_ROW that is appended.
        Source(table, np.append(rows, NO_ROW)[positions])
        for table, rows in attributes._sources
    ]
    return Attributes(len(positions), sources, attributes._standard)


def merge(size: int, parts: Iterable[Attributes]) -> Attributes:
    """The columns of all the parts, of which each has `size` rows. A later part's cells win."""
    return Attributes(size, [source for part in parts for source in part._sources])


def with_standard(attributes: Attributes, headers: Iterable[str]) -> Attributes:
    """Mark the headers that a reader would take for one of the network's own columns."""
    return Attributes(attributes._size, attributes._sources, headers)


def extra_headers(attributes: Attributes) -> list[str]:
    """The headers that can be written beside the network's own columns without changing them."""
    return [header for header in attributes if header not in attributes._standard]
