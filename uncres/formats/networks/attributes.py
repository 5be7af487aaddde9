"""The attributes of a network's links and nodes, from those of the tables that were read."""

from collections.abc import Iterable, Sequence

import numpy as np

from uncres._arrays import Ints
from uncres.formats.tables.columns import LINKS, NODES, Schema, fold
from uncres.formats.tables.table import Table
from uncres.network.attributes import NO_ROW, Attributes, merge, take_rows, with_standard

# `to_networkx` writes these for every link or node, so their other headers are never looked for.
_ALWAYS_WRITTEN = ("id", "directed")


def link_attributes(links: Table) -> Attributes:
    return _mark_standard(links.attributes, LINKS, [links])


def node_attributes(
    tables: Sequence[Table], nodes_by_table: Sequence[Ints], node_count: int
) -> Attributes:
    """`nodes_by_table` has, for each table, the node that each of its rows describes."""
    parts = []
    for table, nodes in zip(tables, nodes_by_table, strict=True):
        row_of_node = np.full(node_count, NO_ROW)
        row_of_node[nodes] = np.arange(table.size)
        parts.append(take_rows(table.attributes, row_of_node))
    return _mark_standard(merge(node_count, parts), NODES, tables)


def _mark_standard(attributes: Attributes, schema: Schema, tables: Iterable[Table]) -> Attributes:
    """Mark the headers that a graph has no use for, or that would change how it reads back."""
    spellings = {fold(name) for name in schema.names}
    for name in schema.optional:
        if name not in _ALWAYS_WRITTEN:
            spellings |= schema.spellings(name)
    # The edges and nodes of a graph are its ends and ids themselves.
    structure = {table.taken.get(name) for table in tables for name in schema.required[0]}
    standard = [header for header in attributes if fold(header) in spellings or header in structure]
    return with_standard(attributes, standard)
