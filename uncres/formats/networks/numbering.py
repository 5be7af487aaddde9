"""The ids of nodes and links, and the position of each node in the network.

Nodes stand in the order in which they are first named: by the tables of nodes, and then by the
links. `spellings` says which names are one node.
"""

from collections.abc import Iterable, Sequence
from itertools import chain, count
from typing import NamedTuple

import numpy as np

from uncres._arrays import Ints
from uncres._errors import InputError, quote
from uncres.formats.networks.spellings import ids_of_spellings
from uncres.formats.tables.table import Table
from uncres.network.ids import same_looking


class NodeTable(NamedTuple):
    table: Table
    nodes: Ints  # the position of the node that each row describes


class Numbering(NamedTuple):
    ids: tuple[str, ...]
    node_tables: list[NodeTable]
    tails: Ints  # the position of each link's first node
    heads: Ints
    notes: list[str]


def number_nodes(tables: Sequence[Table], links: Table, others: Sequence[str]) -> Numbering:
    """`others` are nodes that exist even if no table and no link names them."""
    listed = [_node_names(table, "id") for table in tables]
    ends = zip(_node_names(links, "from"), _node_names(links, "to"), strict=True)
    ids, positions = _number_names(chain(*listed, chain.from_iterable(ends), others))
    spelled_ids, notes = ids_of_spellings(ids, tables)
    if spelled_ids != ids:
        ids, node_of_spelling = _number_names(spelled_ids)
        positions = node_of_spelling[positions]

    # The positions are in the order of the names: each table's, and then two for each link.
    node_tables = []
    for table, names in zip(tables, listed, strict=True):
        nodes, positions = np.split(positions, [table.size])
        _require_unique(table, list(map(same_looking, names)), "node")
        node_tables.append(NodeTable(table, nodes))
    positions = positions[: 2 * links.size]
    return Numbering(ids, node_tables, positions[0::2].copy(), positions[1::2].copy(), notes)


def link_ids(links: Table) -> tuple[str, ...]:
    """Each link's own id, or else the number of its row, from 1."""
    ids = _own_ids_or_rows(links)
    _require_unique(links, ids, "link")
    return tuple(ids)


def with_link_ids(links: Table) -> Table:
    """The table with every id filled in, so that rows can be removed or added."""
    return links.with_columns(id=_own_ids_or_rows(links))


def _own_ids_or_rows(links: Table) -> list[str]:
    return [name or str(row) for row, name in enumerate(links.read("id", str, ""), 1)]


def _node_names(table: Table, column: str) -> list[str]:
    names = table.read(column, str, "")
    if "" in names:
        place = table.place(names.index(""), column)
        raise InputError(f"{place}: the cell is empty; name a node, or remove the row")
    return names


def _number_names(names: Iterable[str]) -> tuple[tuple[str, ...], Ints]:
    """The distinct names, and for each name its position among them."""
    # There may be millions of names, so this pass runs no Python code for each. For every name,
    # `setdefault` gives the index at which the same spelling first occurred.
    first_index: dict[str, int] = {}
    first_indices = np.fromiter(map(first_index.setdefault, names, count()), np.intp)
    position_at_index = np.zeros(len(first_indices), np.intp)
    position_at_index[list(first_index.values())] = np.arange(len(first_index))
    return tuple(first_index), position_at_index[first_indices]


def _require_unique(table: Table, ids: list[str], noun: str) -> None:
    if len(set(ids)) == len(ids):
        return
    first_row: dict[str, int] = {}
    for row, name in enumerate(ids):
        if name in first_row:
            raise InputError(
                f"{table.place(row, 'id')}: {quote(name)} is also the id of "
                f"{table.where(first_row[name])}; give each {noun} an id of its own"
            )
        first_row[name] = row
