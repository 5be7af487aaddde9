"""Networks from networkx graphs."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from uncres._errors import InputError
from uncres.formats.networks.build import build_network
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.columns import NODES, Schema
from uncres.formats.tables.stored import attributes_of, store_records
from uncres.formats.tables.table import Contents, Table
from uncres.network.model import Network

if TYPE_CHECKING:
    import networkx as nx


def read_graph(graph: "nx.Graph[Any]", reading: ReadingOptions) -> Network:
    edges = [
        (tail, head, data)
        for tail, head, data in graph.edges(data=True)
        if not _is_mirror(graph, tail, head, data)
    ]
    if not edges:
        raise InputError("graph: it has no edges; add the network's links")
    if all("id" in data and isinstance(data.get("position"), int) for _, _, data in edges):
        edges.sort(key=lambda edge: edge[2]["position"])
    nodes = [{**data, "id": str(node)} for node, data in graph.nodes(data=True)]
    renamed = reading.column
    contents = Contents(
        "networkx",
        _table(
            reading.link_schema,
            [{**data, "from": str(tail), "to": str(head)} for tail, head, data in edges],
            [data for _, _, data in edges],
            [f"edge {tail!s} to {head!s}" for tail, head, _ in edges],
            renamed,
        ),
        (
            _table(
                NODES,
                nodes,
                list(graph.nodes.values()),
                [f"node {node!r}" for node in graph],
                renamed,
            ),
        ),
    )
    return build_network(contents, reading)


def _is_mirror(graph: "nx.Graph[Any]", tail: Any, head: Any, data: Mapping[str, Any]) -> bool:
    """Whether this is the second edge that `to_networkx` makes of a two-way link."""
    return data.get("mirror") is True and graph.is_directed() and graph.has_edge(head, tail)


def _table(
    schema: Schema,
    rows: list[dict[str, Any]],
    written: list[dict[str, Any]],
    labels: list[str],
    renamed: Mapping[str, str],
) -> Table:
    attributes = list(dict.fromkeys(str(name) for row in rows for name in row))
    keys = {name: renamed.get(name, name) for name in schema.optional}
    keys |= {name: name for name in schema.required[0]}
    columns = {
        name: [row.get(key) for row in rows] for name, key in keys.items() if key in attributes
    }
    table = Table("graph", len(rows), columns, attributes, labels=labels)
    return replace(table, attributes=attributes_of(table, store_records(written)))
