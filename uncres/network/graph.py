"""A network as a networkx graph, which `from_networkx` reads back whole.

The filled cells of a node or a link become the data of its node or edge. A two-way link becomes two
opposite edges. Both have the link's id as their key.
"""

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from uncres.network.attributes import Attributes, extra_headers

if TYPE_CHECKING:
    import networkx as nx

    from uncres.network.model import Links, Network, Nodes

# An edge has these two keys besides its link's columns, so that the graph reads back as it was.
POSITION = "position"  # the link's place in the file's order
MIRROR = "mirror"  # true on the second edge of a two-way link
# The graph itself has its reference system under this key, as in OSMnx.
CRS = "crs"
# It has the units of the repair times under these, where their headers named any.
EDGE_REPAIR_UNIT = "edge_repair_unit"
NODE_REPAIR_UNIT = "node_repair_unit"

_FLOAT_TYPES = (float, np.floating)
_GRAPHML_TYPES = (str, int, np.integer, *_FLOAT_TYPES)


def to_graph(network: "Network") -> "nx.MultiDiGraph[str]":
    import networkx as nx

    graph: nx.MultiDiGraph[str] = nx.MultiDiGraph()
    if network.crs is not None:
        graph.graph[CRS] = network.crs
    for key, columns in (
        (EDGE_REPAIR_UNIT, network.provenance.time_columns),
        (NODE_REPAIR_UNIT, network.provenance.node_time_columns),
    ):
        if "repair" in columns:
            graph.graph[key] = columns["repair"].unit
    node_ids = network.nodes.id
    graph.add_nodes_from(zip(node_ids, _node_data(network.nodes), strict=True))

    tails = [node_ids[node] for node in network.links.tail.tolist()]
    heads = [node_ids[node] for node in network.links.head.tolist()]
    for position, data in enumerate(_link_data(network.links)):
        tail = tails[position]
        head = heads[position]
        key = data["id"]
        # The data are not passed as keywords to `add_edge`, since a column may be called `key`.
        graph.add_edge(tail, head, key)
        graph[tail][head][key].update({POSITION: position, **data})
        if not data["directed"] and tail != head:
            graph.add_edge(head, tail, key)
            graph[head][tail][key].update({POSITION: position, MIRROR: True, **data})
    return graph


def _node_data(nodes: "Nodes") -> list[dict[str, Any]]:
    own = _own_columns(nodes, leave_out=("id",))
    return _filled_cells(own | _extra_columns(nodes.attributes, leave_out=()))


def _link_data(links: "Links") -> list[dict[str, Any]]:
    own = _own_columns(links, leave_out=("tail", "head", "line"))
    return _filled_cells(own | _extra_columns(links.attributes, leave_out=(POSITION, MIRROR)))


def _own_columns(table: "Links | Nodes", leave_out: tuple[str, ...]) -> dict[str, Any]:
    """The network's own columns, with Python's numbers in place of NumPy's."""
    columns = {}
    for name, cells in vars(table).items():
        if name not in leave_out:
            columns[name] = cells.tolist() if isinstance(cells, np.ndarray) else cells
    return columns


def _extra_columns(attributes: Attributes, leave_out: tuple[str, ...]) -> dict[str, Any]:
    headers = [header for header in extra_headers(attributes) if header not in leave_out]
    return {header: attributes[header] for header in headers}


def _filled_cells(columns: dict[str, Any]) -> list[dict[str, Any]]:
    """The filled cells of each row. What GraphML could not hold, such as a list, becomes text."""
    rows = []
    for cells in zip(*columns.values(), strict=True):
        row = {}
        for name, cell in zip(columns, cells, strict=True):
            if cell is None or (isinstance(cell, _FLOAT_TYPES) and math.isnan(cell)):
                continue
            row[name] = cell if isinstance(cell, _GRAPHML_TYPES) else str(cell)
        rows.append(row)
    return rows
