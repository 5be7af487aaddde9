"""Every link's loss from one maximum flow.

The flow lost without a link is the least that it carries in any maximum flow. Sending its flow
around it turns one maximum flow into another, so nothing has to be put back between links, and
a link that one detour has emptied needs no search of its own.
"""

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres._jit import FALSE, TRUE, as_index, compiled, inner
from uncres.performance.flow.kernel import Graph, reroute

_NOWHERE = -2
_WORTH_BLOCKS = 0.04


@inner
def _tarjan(first: Ints, head: Ints, usable: Flags, blocks: bool, space: Ints) -> None:
    """Fill in each node's component, and its order of discovery.

    The components are the strong ones, or with `blocks` the biconnected ones, where a node
    belongs to the block of the arc that it was found by.
    """
    component, order, low = space[0], space[1], space[2]
    cursor, path, stack = space[3], space[4], space[5]
    found = stacked = 0
    for root in range(len(order)):
        path[0], depth = root, 0 if order[root] == 0 else -1
        while depth >= 0:
            node = path[depth]
            if order[node] == 0:
                found += 1
                order[node] = low[node] = found
                stack[stacked], cursor[node] = node, first[node]
                stacked += 1
            arc, end, lowest = cursor[node], first[node + 1], low[node]
            while arc < end and not (usable[arc] and order[head[arc]] == 0):
                if usable[arc] and component[head[arc]] == 0:
                    lowest = min(lowest, order[head[arc]])
                arc += 1
            cursor[node], low[node] = arc + 1, lowest
            if arc < end:
                depth += 1
                path[depth] = head[arc]
                continue
            depth -= 1
            parent = path[max(depth, 0)]
            if low[node] >= order[parent if blocks else node]:
                while component[node] == 0:
                    stacked -= 1
                    component[stack[stacked]] = order[node]
            low[parent] = min(low[parent], low[node])


def mark_regions(graph: Graph, loaded: int) -> None:
    """Group the arcs so that every detour lies within the region of the arc that it relieves.

    A detour closes a simple cycle of the residual graph. Such a cycle stays in one strong
    component, which is the same for all maximum flows, and in one block of that. Finding the
    blocks pays only where many arcs are `loaded`.
    """
    space = np.zeros((6, len(graph.label)), np.int32)
    _mark_strong(graph, graph.flow < graph.capacity, space)
    if loaded > _WORTH_BLOCKS * len(graph.flow):
        is_open = graph.capacity + graph.capacity[graph.twin] > 0
        _mark_blocks(graph, is_open & (graph.region != _NOWHERE), np.zeros_like(space))


@compiled
def _mark_strong(graph: Graph, usable: Flags, space: Ints) -> None:
    _tarjan(graph.first, graph.head, usable, FALSE, space)
    for node in range(len(graph.label)):
        for arc in range(graph.first[node], graph.first[node + 1]):
            inside = space[0, node] == space[0, graph.head[arc]]
            graph.region[arc] = space[0, node] if inside else _NOWHERE


@compiled
def _mark_blocks(graph: Graph, usable: Flags, space: Ints) -> None:
    _tarjan(graph.first, graph.head, usable, TRUE, space)
    block, order = space[0], space[1]
    for node in range(len(graph.label)):
        for arc in range(graph.first[node], graph.first[node + 1]):
            deeper = node if order[node] > order[graph.head[arc]] else graph.head[arc]
            graph.region[arc] = block[deeper] if usable[arc] else _NOWHERE


@inner
def _next_in_series(graph: Graph, arc: int, downstream: bool) -> int:
    """The loaded arc that is the only way on from this one, or -1.

    If this arc has no detour then that one has none either, for it would serve both.
    """
    tail, head = graph.head[graph.twin[arc]], graph.head[arc]
    behind, node = (tail, head) if downstream else (head, tail)
    only = -1
    for out in range(graph.first[node], graph.first[node + 1]):
        if graph.region[out] != graph.region[arc] or graph.head[out] == behind:
            continue
        onward = out if downstream else graph.twin[out]
        if graph.flow[onward] > 0 and only < 0:
            only = onward
        elif graph.flow[onward] > 0 or graph.flow[onward] < graph.capacity[onward]:
            return -1
    return only


@compiled
def settle(graph: Graph, arcs: Ints, least: Floats) -> None:
    """Fill in the least flow of these arcs, wherever `least` is still NaN."""
    for place in range(len(arcs)):
        arc = as_index(arcs[place])
        if not np.isnan(least[arc]):
            continue
        if graph.region[arc] == _NOWHERE:
            least[arc] = graph.flow[arc]
            continue
        least[arc] = max(reroute(graph, arc, 0.0, as_index(graph.region[arc])), 0.0)
        for side in range(2 if least[arc] > 0 else 0):
            onward = _next_in_series(graph, arc, side == 0)
            while onward >= 0 and np.isnan(least[onward]):
                least[onward] = graph.flow[onward]
                onward = _next_in_series(graph, onward, side == 0)
