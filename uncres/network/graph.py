"""A network as a networkx graph."""

from typing import TYPE_CHECKING, Any

import numpy as np

from uncres.network.attributes import Attributes, extra_headers

if TYPE_CHECKING:
    import networkx as nx

    from uncres.network.model import Links, Network, Nodes

# An edge has these two keys besides its link's columns, so that the graph reads back as it was.
POSITION = "position"  # the link's place in the file's order
MIRROR = "mirror"  # true on the second edge of a two-way link

_GRAPHML_TYPES = (str, int, float, np.integer, np.floating)


def to_graph(network: "Network") -> "nx.MultiDiGraph[str]":
    import networkx as nx

    graph: nx.MultiDiGraph[str] = nx.MultiDiGraph()
    nodes = _own_columns(network.nodes) | _extra_columns(network.nodes.attributes)
    node_ids = nodes.pop("id")
    graph.add_nodes_from(zip(node_ids, _records(nodes), strict=True))

    links = _own_columns(network.links)
    tails = [node_ids[node] for node in links.pop("tail")]
    heads = [node_ids[node] for node in links.pop("head")]
    del links["line"]
    for header, cells in _extra_columns(network.links.attributes).items():
        if header not in (POSITION, MIRROR):
            links[header] = cells
    for position, link in enumerate(_records(links)):
        tail, head, key = tails[position], heads[position], link["id"]
        graph.add_edge(tail, head, key)
        graph[tail][head][key].update({POSITION: position, **link})
        if not link["directed"] and tail != head:
            graph.add_edge(head, tail, key)
            graph[head][tail][key].update({POSITION: position, MIRROR: True, **link})
    return graph


def _own_columns(table: "Links | Nodes") -> dict[str, Any]:
    return {
        name: cells.tolist() if isinstance(cells, np.ndarray) else cells
        for name, cells in vars(table).items()
    }


def _extra_columns(attributes: Attributes) -> dict[str, Any]:
    return {header: attributes[header] for header in extra_headers(attributes)}


def _records(columns: dict[str, Any]) -> list[dict[str, Any]]:
    """The filled cells of each row. What GraphML could not hold, such as a list, becomes text."""
    records = []
    for row in zip(*columns.values(), strict=True):
        record = {}
        for name, cell in zip(columns, row, strict=True):
            if isinstance(cell, _GRAPHML_TYPES):
                if cell == cell:  # NaN means not given.
                    record[name] = cell
            elif cell is not None:
                record[name] = str(cell)
        records.append(record)
    return records
