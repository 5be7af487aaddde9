"""The ids of nodes and links, and the position of each node in the network.

Nodes stand in the order in which they are first named: by the tables of nodes, and then by the
links. Names with the same canonical form are one node, whose id is the first of them.
"""

from collections.abc import Iterable, Sequence
from itertools import chain, count
from typing import NamedTuple

import numpy as np

from uncres._arrays import Ints
from uncres._errors import InputError, quote
from uncres.formats.tables.table import Table
from uncres.network.ids import canonical


class NodeTable(NamedTuple):
    table: Table
    nodes: Ints  # the position of the node that each row describes


class Numbering(NamedTuple):
    ids: tuple[str, ...]
    node_tables: list[NodeTable]
    tails: Ints  # the position of each link's first node
    heads: Ints


def number_nodes(tables: Sequence[Table], links: Table) -> Numbering:
    listed = [_node_names(table, "id") for table in tables]
    ends = zip(_node_names(links, "from"), _node_names(links, "to"), strict=True)
    ids, positions = _number_names(chain(*listed, chain.from_iterable(ends)))

    # The positions are in the order of the names: each table's, and then two for each link.
    node_tables = []
    for table in tables:
        nodes, positions = np.split(positions, [table.size])
        _require_unique(table, [ids[node] for node in nodes.tolist()], "node")
        node_tables.append(NodeTable(table, nodes))
    return Numbering(ids, node_tables, tails=positions[0::2].copy(), heads=positions[1::2].copy())


def link_ids(links: Table) -> tuple[str, ...]:
    """Each link's own id, or else the number of its row, from 1."""
    ids = [name or str(row) for row, name in enumerate(links.read("id", str, ""), 1)]
    _require_unique(links, ids, "link")
    return tuple(ids)


def _node_names(table: Table, column: str) -> list[str]:
    names = table.read(column, str, "")
    if "" in names:
        place = table.place(names.index(""), column)
        raise InputError(f"{place}: the cell is empty; name a node, or remove the row")
    return names


def _number_names(names: Iterable[str]) -> tuple[tuple[str, ...], Ints]:
    """The ids of the distinct nodes, and for each name its node's position among them."""
    # There may be millions of names, so this pass runs no Python code for each. For every name,
    # `setdefault` gives the index at which the same spelling first occurred.
    first_index: dict[str, int] = {}
    first_indices = np.fromiter(map(first_index.setdefault, names, count()), np.intp)

    ids: list[str] = []
    position_of: dict[str, int] = {}  # by the canonical form of a name
    position_at_index = np.zeros(len(first_indices), np.intp)
    for spelling, index in first_index.items():
        position = position_of.setdefault(canonical(spelling), len(ids))
        if position == len(ids):
            ids.append(spelling)
        position_at_index[index] = position
    return tuple(ids), position_at_index[first_indices]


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
