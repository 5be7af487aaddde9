"""Regions of a maximum flow: groups of arcs that confine the search for a detour.

A *detour* for an arc that carries flow is another path from its tail to its head in the residual
graph, which consists of the arcs whose flow is below their capacity. With the arc's twin, which
runs the other way, a detour forms a simple cycle in that graph. Such a cycle stays within one
strongly connected component, and within one *block* (a biconnected component) of that component's
edges. Both are found by Tarjan's depth-first search (1972).

Invariant: every detour lies within the region of its arc. The strong components are the same for
all maximum flows, so this stays true while flow is sent along detours.
"""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Flags, Ints
from uncres._jit import FALSE, TRUE, compiled, inner
from uncres.performance.flow.kernel import Graph

NO_REGION = -2  # for an arc that is on no cycle; it differs from the kernel's ANYWHERE

# The blocks are found only if more than this share of the arcs carry a link's flow. The value is
# tuned: blocks cost one more pass over the whole graph, and shorten a search for each such arc.
_LOADED_SHARE_FOR_BLOCKS = 0.04


class _DepthFirstSearch(NamedTuple):
    """The arrays of Tarjan's search. The first four are by node, and 0 stands for "not yet"."""

    component: Ints  # named by the `discovery` of the first of its nodes
    discovery: Ints  # 1 for the first node found, 2 for the next, and so on
    low_link: Ints  # the least `discovery` of a pending node that its subtree has an arc to
    next_arc: Ints  # where the scan of its arcs goes on
    path: Ints  # the nodes from the root to the present one, in place of recursion
    pending: Ints  # a stack of the nodes that are found and have no component yet


def _new_search(node_count: int) -> _DepthFirstSearch:
    return _DepthFirstSearch(
        component=np.zeros(node_count, np.int32),
        discovery=np.zeros(node_count, np.int32),
        low_link=np.zeros(node_count, np.int32),
        next_arc=np.zeros(node_count, np.int32),
        path=np.zeros(node_count, np.int32),
        pending=np.zeros(node_count, np.int32),
    )


def mark_regions(graph: Graph, loaded_count: int) -> None:
    """Fill in `graph.region`, before detours are sought for `loaded_count` arcs."""
    node_count = len(graph.label)
    is_residual = graph.flow < graph.capacity
    _mark_strong_components(graph, is_residual, _new_search(node_count))
    if loaded_count > _LOADED_SHARE_FOR_BLOCKS * len(graph.flow):
        edge_has_capacity = graph.capacity + graph.capacity[graph.twin] > 0
        usable = edge_has_capacity & (graph.region != NO_REGION)
        _mark_blocks(graph, usable, _new_search(node_count))


@compiled
def _mark_strong_components(graph: Graph, usable: Flags, search: _DepthFirstSearch) -> None:
    _find_components(graph.first, graph.head, usable, FALSE, search)
    component = search.component
    for node in range(len(component)):
        for arc in range(graph.first[node], graph.first[node + 1]):
            stays_inside = component[node] == component[graph.head[arc]]
            graph.region[arc] = component[node] if stays_inside else NO_REGION


@compiled
def _mark_blocks(graph: Graph, usable: Flags, search: _DepthFirstSearch) -> None:
    _find_components(graph.first, graph.head, usable, TRUE, search)
    for node in range(len(search.component)):
        for arc in range(graph.first[node], graph.first[node + 1]):
            # An edge belongs to the block of the end that was found later.
            head = graph.head[arc]
            later = node if search.discovery[node] > search.discovery[head] else head
            graph.region[arc] = search.component[later] if usable[arc] else NO_REGION


@inner
def _find_components(
    first: Ints, head: Ints, usable: Flags, blocks: bool, search: _DepthFirstSearch
) -> None:
    """Fill in each node's `component` and `discovery`, over the usable arcs.

    The components are the strongly connected ones. With `blocks` they are the biconnected ones,
    and an arc must be usable just if its twin is. A node can lie in several blocks, and is given
    that of the arc by which it was found.
    """
    component = search.component
    discovery = search.discovery
    low_link = search.low_link
    found_count = 0
    pending_count = 0
    for root in range(len(discovery)):
        if discovery[root] != 0:
            continue
        search.path[0] = root
        depth = 0
        while depth >= 0:
            node = search.path[depth]
            if discovery[node] == 0:
                found_count += 1
                discovery[node] = found_count
                low_link[node] = found_count
                search.next_arc[node] = first[node]
                search.pending[pending_count] = node
                pending_count += 1

            # The node's arcs are scanned as far as one that leads to a new node.
            arc = search.next_arc[node]
            end = first[node + 1]
            lowest = low_link[node]
            while arc < end and not (usable[arc] and discovery[head[arc]] == 0):
                if usable[arc] and component[head[arc]] == 0:
                    lowest = min(lowest, discovery[head[arc]])
                arc += 1
            search.next_arc[node] = arc + 1
            low_link[node] = lowest
            if arc < end:
                depth += 1
                search.path[depth] = head[arc]
                continue

            # The node is finished. It completes a strong component if its subtree has no arc to
            # an earlier node, and a block if it has none to a node earlier than its parent.
            depth -= 1
            parent = search.path[depth] if depth >= 0 else node
            boundary = parent if blocks else node
            if low_link[node] >= discovery[boundary]:
                while component[node] == 0:
                    pending_count -= 1
                    component[search.pending[pending_count]] = discovery[node]
            low_link[parent] = min(low_link[parent], low_link[node])
