"""The flow kernel: Dinic's algorithm on floats, searching from both ends.

Every edge is a pair of opposite arcs. Between calls this invariant holds:

    flow[arc] == -flow[twin[arc]]  and  flow[arc] <= capacity[arc]

and flow is conserved at every node but the source and the sink. The kernel stores flows, not
residual capacities, so that a huge capacity never rounds a small flow away. A push sets the
arc that limits it to exactly its capacity, so the search ends without any tolerance.
"""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._jit import as_index, compiled, inner

SOURCE, SINK = as_index(0), as_index(1)
ANYWHERE = as_index(-1)
_PATIENCE = 6


class Graph(NamedTuple):
    first: Ints  # by node: its arcs are first[node] to first[node + 1]
    head: Ints  # by arc
    twin: Ints
    capacity: Floats
    flow: Floats
    region: Ints  # a search may be confined to the arcs of one region
    forward: Ints  # by edge: its arc from tail to head
    # The search's working space, by node. Labels count up from the start and down from the
    # goal, beginning at +clock and -clock, so that earlier labels need no clearing.
    label: Ints
    cursor: Ints
    ahead: Ints
    behind: Ints
    clock: Ints


def make_graph(nodes: int, tail: Ints, head: Ints, along: Floats, against: Floats) -> Graph:
    """An empty flow on edges with a capacity `along` and one `against` their direction."""
    arcs = 2 * len(tail)
    graph = Graph(
        first=np.zeros(nodes + 1, np.int32),
        head=np.empty(arcs, np.int32),
        twin=np.empty(arcs, np.int32),
        capacity=np.empty(arcs),
        flow=np.zeros(arcs),
        region=np.zeros(arcs, np.int32),
        forward=np.empty(len(tail), np.int32),
        label=np.zeros(nodes, np.int64),
        cursor=np.zeros(nodes, np.int32),
        ahead=np.zeros(nodes, np.int32),
        behind=np.zeros(nodes, np.int32),
        clock=np.ones(1, np.int64),
    )
    _lay_out(graph, tail, head, along, against)
    return graph


@compiled
def _lay_out(graph: Graph, tail: Ints, head: Ints, along: Floats, against: Floats) -> None:
    """Sort the arcs by the node that they leave: its own edges first, then those that enter it."""
    first, free = graph.first, graph.cursor
    for edge in range(len(tail)):
        first[tail[edge] + 1] += 1
        first[head[edge] + 1] += 1
    for node in range(len(free)):
        free[node] = first[node]
        first[node + 1] += first[node]
    for edge in range(len(tail)):
        graph.forward[edge] = free[tail[edge]]
        free[tail[edge]] += 1
    for edge in range(len(tail)):
        arc, twin = graph.forward[edge], free[head[edge]]
        free[head[edge]] += 1
        graph.head[arc], graph.twin[arc], graph.capacity[arc] = head[edge], twin, along[edge]
        graph.head[twin], graph.twin[twin], graph.capacity[twin] = tail[edge], arc, against[edge]


@inner
def _grow(
    graph: Graph, queue: Ints, begin: int, end: int, label: int, region: int, room: float
) -> tuple[int, int]:
    """Label the next layer. Return the queue's new end, or -1 on meeting, and the arcs to come."""
    clock, grown, arcs = graph.clock[0], end, 0
    for place in range(begin, end):
        node = queue[place]
        for arc in range(graph.first[node], graph.first[node + 1]):
            other = graph.head[arc]
            known = graph.label[other] if label > 0 else -graph.label[other]
            if known >= clock or (region != ANYWHERE and graph.region[arc] != region):
                continue
            used = arc if label > 0 else graph.twin[arc]
            if graph.capacity[used] - graph.flow[used] <= room:
                continue
            if known <= -clock:
                return -1, arcs
            graph.label[other] = label
            graph.cursor[other] = graph.first[other]
            queue[grown] = other
            grown += 1
            arcs += graph.first[other + 1] - graph.first[other]
    return grown, arcs


@inner
def _search(graph: Graph, start: int, goal: int, region: int, room: float) -> tuple[int, int]:
    """Label the shortest paths with more than `room`. Return where two layers meet, or zeros.

    The side that has less work behind it grows, so a failure costs about twice the smaller side.
    """
    graph.clock[0] += len(graph.label)
    near, far = graph.clock[0], -graph.clock[0]
    graph.label[start], graph.label[goal] = near, far
    graph.ahead[0], graph.behind[0] = start, goal
    graph.cursor[start] = graph.first[start]
    near_begin, near_end, near_work = (
        as_index(0),
        as_index(1),
        graph.first[start + 1] - graph.first[start],
    )
    far_begin, far_end, far_work = (
        as_index(0),
        as_index(1),
        graph.first[goal + 1] - graph.first[goal],
    )
    while near_begin < near_end and far_begin < far_end:
        if near_work <= far_work:
            end, arcs = _grow(graph, graph.ahead, near_begin, near_end, near + 1, region, room)
            if end < 0:
                return near, far
            near_begin, near_end, near_work, near = near_end, end, near_work + arcs, near + 1
        else:
            end, arcs = _grow(graph, graph.behind, far_begin, far_end, far - 1, region, room)
            if end < 0:
                return near, far
            far_begin, far_end, far_work, far = far_end, end, far_work + arcs, far - 1
    return 0, 0


@inner
def _set_flow(graph: Graph, arc: int, flow: float) -> None:
    graph.flow[arc], graph.flow[graph.twin[arc]] = flow, -flow


@inner
def augment(graph: Graph, path: Ints, length: int, limit: float) -> tuple[float, int]:
    """Fill a path. Return the amount, and how many of its first arcs still have room."""
    amount = limit
    for step in range(length):
        amount = min(amount, graph.capacity[path[step]] - graph.flow[path[step]])
    usable = length
    if amount < np.inf:
        for step in range(length - 1, -1, -1):
            arc = path[step]
            flow, capacity = graph.flow[arc], graph.capacity[arc]
            if capacity - flow <= amount or flow + amount >= capacity:
                _set_flow(graph, arc, capacity)
                usable = step
            else:
                _set_flow(graph, arc, flow + amount)
    return amount, usable


@inner
def push(graph: Graph, start: int, goal: int, limit: float, region: int) -> float:
    """Move as much as fits from start to goal. Return the amount: exactly `limit` if all did."""
    moved, path, phases, room = 0.0, graph.ahead, 0, 0.0
    while start != goal and moved < limit:
        phases += 1
        if phases == _PATIENCE and limit < np.inf:
            room = (limit - moved) / 4  # the short paths are thin, so try wide ones first
        near, far = _search(graph, start, goal, region, room)
        if near == 0:
            if room == 0:
                return moved
            room = room / 4 if room > (limit - moved) / 200 else 0.0
            continue
        node, length = start, as_index(0)
        while True:
            if node == goal:
                amount, length = augment(graph, path, length, limit - moved)
                if amount >= limit - moved:
                    return limit
                moved += amount
            else:
                wanted = far if graph.label[node] == near else graph.label[node] + 1
                arc, end = graph.cursor[node], graph.first[node + 1]
                while arc < end and not (
                    graph.label[graph.head[arc]] == wanted
                    and graph.capacity[arc] - graph.flow[arc] > room
                    and (region == ANYWHERE or graph.region[arc] == region)
                ):
                    arc += 1
                graph.cursor[node] = arc
                if arc < end:
                    path[length] = arc
                    length += 1
                elif length == 0:
                    break
                else:
                    graph.label[node] = 0  # a dead end
                    length -= 1
            node = graph.head[path[length - 1]] if length else start
    return limit


@compiled
def maximize(graph: Graph) -> float:
    """Raise the flow to a maximum, from wherever it stands, and return its value."""
    if push(graph, SOURCE, SINK, np.inf, ANYWHERE) == np.inf:
        return np.inf
    value = 0.0
    for arc in range(graph.first[SOURCE], graph.first[SOURCE + 1]):
        value += graph.flow[arc]
    return value


@inner
def loaded_arc(graph: Graph, edge: int) -> int:
    """The arc of an edge that points the way that it flows."""
    arc = graph.forward[edge]
    return as_index(arc if graph.flow[arc] >= 0 else graph.twin[arc])


@inner
def reroute(graph: Graph, arc: int, keep: float, region: int) -> float:
    """Send an arc's flow above `keep` around it, as far as it fits. Return what stays on it."""
    carried, capacity = graph.flow[arc], graph.capacity[arc]
    if carried > keep:
        tail, head = as_index(graph.head[graph.twin[arc]]), as_index(graph.head[arc])
        graph.capacity[arc] = carried
        moved = push(graph, tail, head, carried - keep, region)
        graph.capacity[arc] = capacity
        _set_flow(graph, arc, keep if moved == carried - keep else carried - moved)
    return float(graph.flow[arc])


@compiled
def resize(graph: Graph, edge: int, capacity: float, directed: bool) -> None:
    """Give an edge another capacity, and keep all the flow that still fits: the warm start."""
    arc = loaded_arc(graph, edge)
    excess = reroute(graph, arc, capacity, ANYWHERE) - capacity
    graph.capacity[graph.forward[edge]] = capacity
    graph.capacity[graph.twin[graph.forward[edge]]] = 0.0 if directed else capacity
    if excess > 0:
        _set_flow(graph, arc, capacity)
        push(graph, as_index(graph.head[graph.twin[arc]]), SOURCE, excess, ANYWHERE)
        push(graph, SINK, as_index(graph.head[arc]), excess, ANYWHERE)


@compiled
def save(graph: Graph, snapshot: Floats) -> None:
    """Copy the state into a snapshot of two rows, for `undo`."""
    for arc in range(len(graph.flow)):
        snapshot[0, arc], snapshot[1, arc] = graph.capacity[arc], graph.flow[arc]


@compiled
def undo(graph: Graph, snapshot: Floats) -> None:
    for arc in range(len(graph.flow)):
        graph.capacity[arc], graph.flow[arc] = snapshot[0, arc], snapshot[1, arc]


@compiled
def mark_side(graph: Graph, terminal: int) -> int:
    """Label what the source still reaches, or what still reaches the sink. Return that label."""
    graph.clock[0] += len(graph.label)
    mark = graph.clock[0] if terminal == SOURCE else -graph.clock[0]
    graph.label[terminal], graph.ahead[0] = mark, terminal
    begin, end = as_index(0), as_index(1)
    while begin < end:
        grown, _ = _grow(graph, graph.ahead, begin, end, mark, ANYWHERE, 0.0)
        begin, end = end, grown
    return int(mark)
