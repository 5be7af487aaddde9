"""From a network to the kernel's graph, which has one source and one sink.

The graph's nodes are SOURCE, SINK, the network's nodes, and then those that closed zones need.
Its edges are the links, then one from SOURCE to each node with a supply, then one to SINK from each
node with a demand, and then the unlimited edges within closed zones.

Traffic may start or end at a *closed zone*, but not pass through. So a zone is split into a node
that traffic leaves from and one that it arrives at. A two-way link cannot end at both, so it ends
at a *gate*: a node of its own, with an edge from the first of the two and an edge to the second.
"""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._jit import compiled
from uncres.network.model import Network
from uncres.performance.flow.kernel import SINK, SOURCE, Graph

_TERMINAL_COUNT = 2  # SOURCE and SINK


class Edges(NamedTuple):
    tail: Ints
    head: Ints
    capacity: Floats  # from tail to head
    reverse_capacity: Floats  # from head to tail, and so 0 for a one-way edge


def edges_of(network: Network, suppliers: Ints, consumers: Ints) -> tuple[int, Edges]:
    """The graph's number of nodes, and its edges, given the nodes with a supply and a demand."""
    nodes = network.nodes
    links = network.links
    # These two give the graph's node for each of the network's. They differ only at closed zones.
    leaving = _TERMINAL_COUNT + np.arange(len(nodes))
    arriving = leaving.copy()
    node_count = _TERMINAL_COUNT + len(nodes)
    zones = np.flatnonzero(nodes.closed_zone)
    arriving[zones] = node_count + np.arange(len(zones))
    node_count += len(zones)
    # A zone's own supply may meet its own demand.
    zone_edges = [_unlimited(leaving[zones], arriving[zones])]

    link_tails = leaving[links.tail]
    link_heads = arriving[links.head]
    for graph_ends, network_ends in ((link_tails, links.tail), (link_heads, links.head)):
        needs_gate = nodes.closed_zone[network_ends] & ~links.directed
        gated_zones = network_ends[needs_gate]
        gates = node_count + np.arange(len(gated_zones))
        node_count += len(gates)
        graph_ends[needs_gate] = gates
        zone_edges.append(_unlimited(leaving[gated_zones], gates))
        zone_edges.append(_unlimited(gates, arriving[gated_zones]))

    groups = [
        Edges(
            link_tails, link_heads, links.capacity, np.where(links.directed, 0.0, links.capacity)
        ),
        _one_way(np.full(len(suppliers), SOURCE), leaving[suppliers], nodes.supply[suppliers]),
        _one_way(arriving[consumers], np.full(len(consumers), SINK), nodes.demand[consumers]),
        *zone_edges,
    ]
    return node_count, Edges(
        tail=np.concatenate([group.tail for group in groups]),
        head=np.concatenate([group.head for group in groups]),
        capacity=np.concatenate([group.capacity for group in groups]),
        reverse_capacity=np.concatenate([group.reverse_capacity for group in groups]),
    )


def _one_way(tail: Ints, head: Ints, capacity: Floats) -> Edges:
    return Edges(tail, head, capacity, reverse_capacity=np.zeros(len(tail)))


def _unlimited(tail: Ints, head: Ints) -> Edges:
    return _one_way(tail, head, np.full(len(tail), np.inf))


def make_graph(node_count: int, edges: Edges) -> Graph:
    """The graph of these edges, with no flow."""
    arc_count = 2 * len(edges.tail)
    graph = Graph(
        first=np.zeros(node_count + 1, np.int32),
        head=np.empty(arc_count, np.int32),
        twin=np.empty(arc_count, np.int32),
        capacity=np.empty(arc_count),
        flow=np.zeros(arc_count),
        region=np.zeros(arc_count, np.int32),
        forward=np.empty(len(edges.tail), np.int32),
        label=np.zeros(node_count, np.int64),
        label_base=np.ones(1, np.int64),
        current_arc=np.zeros(node_count, np.int32),
        ahead=np.zeros(node_count, np.int32),
        behind=np.zeros(node_count, np.int32),
    )
    _sort_arcs(graph, edges, np.empty(node_count, np.int32))
    return graph


@compiled
def _sort_arcs(graph: Graph, edges: Edges, next_free: Ints) -> None:
    """Place the arcs by the node that they leave, with a counting sort.

    A node's forward arcs come first, and then the twins of those that enter it. `next_free` is a
    working array, for each node's first place that is not yet taken.
    """
    edge_count = len(edges.tail)
    for edge in range(edge_count):
        graph.first[edges.tail[edge] + 1] += 1
        graph.first[edges.head[edge] + 1] += 1
    for node in range(len(next_free)):
        next_free[node] = graph.first[node]
        graph.first[node + 1] += graph.first[node]

    for edge in range(edge_count):
        graph.forward[edge] = next_free[edges.tail[edge]]
        next_free[edges.tail[edge]] += 1
    for edge in range(edge_count):
        arc = graph.forward[edge]
        twin = next_free[edges.head[edge]]
        next_free[edges.head[edge]] += 1
        graph.head[arc] = edges.head[edge]
        graph.twin[arc] = twin
        graph.capacity[arc] = edges.capacity[edge]
        graph.head[twin] = edges.tail[edge]
        graph.twin[twin] = arc
        graph.capacity[twin] = edges.reverse_capacity[edge]
