"""Graphs of networkx, which are objects and not files.

Each edge becomes a link, and each node a node whose id is its `str`. Their data are the columns,
whose keys are matched as a table's headers are. A graph from `to_networkx` gets its order of links
back, and one link for each pair of edges that stands for a two-way link.
"""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

from uncres._errors import InputError
from uncres.formats.networks.contents import Contents, RowKind
from uncres.formats.networks.readers.records import Record, stated_ends
from uncres.formats.networks.time_columns import with_repair_unit
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.columns import NODES, Schema, fold
from uncres.formats.tables.stored import attributes_of, store_records
from uncres.formats.tables.table import Table
from uncres.network.crs import declared_system
from uncres.network.graph import CRS, EDGE_REPAIR_UNIT, MIRROR, NODE_REPAIR_UNIT, POSITION

if TYPE_CHECKING:
    import networkx as nx


class _Edge(NamedTuple):
    tail: Hashable
    head: Hashable
    data: Record


def read_graph(graph: "nx.Graph[Any]", reading: ReadingOptions) -> Contents:
    crs = declared_system(graph.graph.get(CRS))
    links, row_kind = _links(graph, reading)
    links = with_repair_unit(links, graph.graph.get(EDGE_REPAIR_UNIT))
    nodes = with_repair_unit(_nodes(graph, reading), graph.graph.get(NODE_REPAIR_UNIT))
    return Contents("networkx", links, (nodes,), crs=crs, row_kind=row_kind)


def _links(graph: "nx.Graph[Any]", reading: ReadingOptions) -> tuple[Table, RowKind]:
    all_edges = (_Edge(*edge) for edge in graph.edges(data=True))
    edges = [edge for edge in all_edges if not _is_mirror(graph, edge)]
    if not edges:
        raise InputError("graph: it has no edges; add the network's links")
    if all(map(_has_position, edges)):
        edges.sort(key=lambda edge: edge.data[POSITION])
    ends, row_kind = _ends(graph, edges)
    links = _table(
        records=[{**edge.data, **own_ends} for edge, own_ends in zip(edges, ends, strict=True)],
        as_written=[edge.data for edge in edges],
        labels=[f"edge {edge.tail!s} to {edge.head!s}" for edge in edges],
        schema=reading.link_schema,
        chosen=reading.column,
    )
    return links, row_kind


def _ends(graph: "nx.Graph[Any]", edges: list[_Edge]) -> tuple[list[Record], RowKind]:
    ends = [(str(edge.tail), str(edge.head)) for edge in edges]
    as_listed = [{"from": tail, "to": head} for tail, head in ends]
    if graph.is_directed():
        return as_listed, RowKind.DIRECTED_EDGE
    stated = stated_ends(ends, [edge.data for edge in edges])
    if stated is None:
        return as_listed, RowKind.UNDIRECTED_EDGE
    return stated, RowKind.WHOLE_ROAD


def _is_mirror(graph: "nx.Graph[Any]", edge: _Edge) -> bool:
    """Whether this is the second edge that `to_networkx` makes of a two-way link."""
    is_marked = edge.data.get(MIRROR) is True
    return is_marked and graph.is_directed() and graph.has_edge(edge.head, edge.tail)


def _has_position(edge: _Edge) -> bool:
    """Whether the edge has the id and the place among the links that `to_networkx` gives it."""
    return "id" in edge.data and isinstance(edge.data.get(POSITION), int)


def _nodes(graph: "nx.Graph[Any]", reading: ReadingOptions) -> Table:
    return _table(
        records=[{**data, "id": str(node)} for node, data in graph.nodes(data=True)],
        as_written=list(graph.nodes.values()),
        labels=[f"node {node!r}" for node in graph],
        schema=NODES,
        chosen=reading.column,
    )


def _table(
    records: list[Record],
    as_written: list[Record],
    labels: list[str],
    schema: Schema,
    chosen: Mapping[str, str],
) -> Table:
    headers = list(dict.fromkeys(str(key) for record in records for key in record))
    # The ends and the nodes' ids come from the graph itself, so no other key can be chosen.
    taken = {name: name for name in schema.required_names}
    for name, spellings in schema.optional.items():
        key = chosen.get(name) or _key_of(name, spellings, headers)
        if key in headers:
            taken[name] = key
    if "id" in taken and "id" not in chosen and not _can_be_ids(records, taken["id"]):
        del taken["id"]
    columns = {name: [record.get(key) for record in records] for name, key in taken.items()}
    table = Table("graph", len(records), columns, headers, labels=labels, taken=taken)
    return replace(table, attributes=attributes_of(table, store_records(as_written)))


def _key_of(name: str, spellings: Sequence[str], keys: Sequence[str]) -> str:
    """The key that stands for a column. The column's exact name wins over any other spelling."""
    if name in keys:
        return name
    matches = (
        key for spelling in (name, *spellings) for key in keys if fold(key) == fold(spelling)
    )
    return next(matches, name)


def _can_be_ids(records: list[Record], key: str) -> bool:
    """A key such as `link_id` often names the road, which the edges of both directions share."""
    return key == "id" or len({str(record.get(key)) for record in records}) == len(records)
