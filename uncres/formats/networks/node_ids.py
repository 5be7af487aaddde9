"""The ids of a table of nodes that has no column headed as ids, or that has names in it.

pandas and R write a table's index as a first column without a header. It holds the ids if the
user chose it, and else only counts the rows. The ends of the links show which it is.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile
from pathlib import Path

from uncres._errors import InputError, counted, quote
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.cells import as_text
from uncres.formats.tables.columns import NODES, fold
from uncres.formats.tables.header import Header
from uncres.formats.tables.stored import unique_headers
from uncres.formats.tables.table import Table
from uncres.network.ids import canonical, find, positions_of

# An index gets one of these headers when it is read and written again, by pandas, R or readr.
_INDEX_HEADER = re.compile(r"|Unnamed: \d+(\.\d+)?|index|\.\.\.1")
# An index that serves as the ids goes by this header.
_INDEX_AS_ID = "id (index)"


def with_index_as_id(candidates: Sequence[Header], reading: ReadingOptions) -> list[Header]:
    """The candidates, with the index headed as the ids in those that have no other ids."""
    return [_with_index_as_id(header, reading) for header in candidates]


def _with_index_as_id(header: Header, reading: ReadingOptions) -> Header:
    index = _position_of_index(header.cells)
    folded = set(map(fold, header.cells))
    has_ids = "id" in reading.column or not folded.isdisjoint(NODES.spellings("id"))
    if index is None or has_ids:
        return header
    known = set(map(fold, reading.column.values())).union(*map(NODES.spellings, NODES.optional))
    if folded.isdisjoint(known):
        return header
    cells = list(header.cells)
    cells[index] = _INDEX_AS_ID
    return header._replace(cells=cells)


def _position_of_index(headers: Sequence[str]) -> int | None:
    """Each round of reading and writing puts a new index in front, so the last is the user's."""
    count = len(list(takewhile(_INDEX_HEADER.fullmatch, headers)))
    return count - 1 if count else None


def with_ids_of_links(tables: Sequence[Table], links: Table) -> tuple[Table, ...]:
    """The tables of nodes, each with the ids that the links use."""
    settled: list[Table] = []
    for table in tables:
        with_ids = _with_best_column(table, links)
        for earlier in settled:
            with_ids = _with_names_replaced(with_ids, earlier, links)
        settled.append(with_ids)
    return tuple(settled)


def _with_best_column(table: Table, links: Table) -> Table:
    header = table.taken.get("id", "")
    note = f"The first column of {Path(table.origin).name}, its index, was taken as the nodes' ids."
    if header == _INDEX_AS_ID:
        _refuse_row_numbers(table, links)
        return table.with_notes(note)

    # A name serves as the id only for want of a better column.
    position = _position_of_index(table.headers)
    if fold(header) != "name" or position is None:
        return table
    index = _cells_at(table, position)
    ends = _ends(links)
    names = table.read("id", str, "")
    if not index or not ends.isdisjoint(map(canonical, names)):
        return table
    if ends.isdisjoint(map(canonical, index)):
        return table
    by_index = replace(table.with_columns(id=index), taken={**table.taken, "id": _INDEX_AS_ID})
    _refuse_row_numbers(by_index, links)
    return by_index.with_notes(note)


def _cells_at(table: Table, position: int) -> list[str]:
    """A column that was not taken, as text. It is empty if the column has no content."""
    header = list(unique_headers(table.headers, filled=range(position + 1)))[position]
    return list(map(as_text, table.attributes.get(header, ())))


def _ends(links: Table) -> set[str]:
    return set(map(canonical, {*links.read("from", str, ""), *links.read("to", str, "")}))


def _refuse_row_numbers(table: Table, links: Table) -> None:
    """Taken as ids, the numbers of the rows would give each node the values of another."""
    ids = table.read("id", str, "")
    counts_rows = any(
        ids == [str(row) for row in range(first, first + table.size)] for first in (0, 1)
    )
    strangers = set(ids) - _ends(links)
    if counts_rows and strangers:
        raise InputError(
            f"{table.origin}: its first column only counts the rows, as no link has a node "
            f"{quote(min(strangers, key=int))}; add a column 'id', or name yours with "
            "--column id=HEADER"
        )


def _with_names_replaced(table: Table, earlier: Table, links: Table) -> Table:
    """The table with an id in place of each name that an earlier table gives to a node."""
    if "name" not in earlier.columns:
        return table
    known = earlier.read("id", str, "")
    position = positions_of(known, earlier.read("name", str, None))
    ids = table.read("id", str, "")
    in_use = _ends(links) | set(map(canonical, known))
    replaced = 0
    for row, name in enumerate(ids):
        node = find(name, position)
        if node is not None and canonical(name) not in in_use:
            ids[row] = known[node]
            replaced += 1
    if not replaced:
        return table
    note = f"Found {counted(replaced, 'node')} of {Path(table.origin).name} by name, not by id."
    return table.with_columns(id=ids).with_notes(note)
