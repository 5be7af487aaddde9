"""The attributes of a network's links and nodes, from those of the tables that were read."""

from collections.abc import Iterable

import numpy as np

from uncres.formats.networks.numbering import Numbering
from uncres.formats.tables.columns import LINKS, NODES, Schema, fold
from uncres.formats.tables.table import Table
from uncres.network.attributes import NO_ROW, Attributes, merge, take_rows, with_standard

# `to_networkx` writes these for every link or node, so their other headers are never looked for.
_ALWAYS_WRITTEN = ("id", "directed")
# A network keeps these columns only among its attributes, so a graph needs them from there.
_ONLY_ATTRIBUTES = ("node_type", "is_centroid", "zone_id")


def link_attributes(links: Table) -> Attributes:
    return _mark_standard(links.attributes, LINKS, [links])


def node_attributes(numbering: Numbering) -> Attributes:
    """The columns of all the tables of nodes, with their cells in the order of the nodes."""
    node_count = len(numbering.ids)
    parts = []
    for table, nodes in numbering.node_tables:
        row_of_node = np.full(node_count, NO_ROW)
        row_of_node[nodes] = np.arange(table.size)
        parts.append(take_rows(table.attributes, row_of_node))
    tables = [table for table, _ in numbering.node_tables]
    return _mark_standard(merge(node_count, parts), NODES, tables)


def _mark_standard(attributes: Attributes, schema: Schema, tables: Iterable[Table]) -> Attributes:
    """Mark the headers that `to_networkx` must leave out.

    Those are the headers of a link's ends or a node's id, which a graph has no need of, and any
    that would be taken for one of the network's own columns when the graph is read back.
    """
    required_headers = {table.taken.get(name) for table in tables for name in schema.required[0]}
    own_spellings = {fold(name) for name in schema.names if name not in _ONLY_ATTRIBUTES}
    for name in schema.optional:
        if name not in (*_ALWAYS_WRITTEN, *_ONLY_ATTRIBUTES):
            own_spellings |= schema.spellings(name)
    standard = [
        header
        for header in attributes
        if header in required_headers or fold(header) in own_spellings
    ]
    return with_standard(attributes, standard)
