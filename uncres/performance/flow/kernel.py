"""The flow kernel: a maximum flow by Dinic's algorithm (1970), on floats and with warm starts.

Every *edge* is a pair of opposite *arcs*. An arc's *room* is its capacity minus its flow, and the
arcs with room make up the *residual graph*. Each *phase* labels the shortest paths in it, by a
breadth-first search from both ends, and then fills paths along the labels until none is left.

Between calls this invariant holds:

    flow[arc] == -flow[twin[arc]]  and  flow[arc] <= capacity[arc]

and flow is conserved at every node but the source and the sink. The kernel stores flows, not
residual capacities, so that a huge capacity never rounds a small flow away. The arc that limits a
path is set to exactly its capacity, so the search ends without any tolerance.
"""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._jit import as_index, compiled, inner

SOURCE = as_index(0)
SINK = as_index(1)
ANYWHERE = as_index(-1)  # as a region: the search may take any arc

_NO_LABEL = 0
_SEARCHES_MET = -1

# Capacity scaling. If a limited amount has not fitted by this phase, then the short paths are thin,
# and only arcs with room for a share of the rest are taken. That share falls in steps, and below
# the last step all arcs are taken again. The values are tuned: scaling sooner or in finer steps
# saves phases on thin paths, and costs searches that find nothing.
_FIRST_SCALED_PHASE = 6
_SCALING_FACTOR = 4
_FINEST_SCALE = 200


class Graph(NamedTuple):
    """A flow, and the searches' working arrays, which compiled code cannot allocate for itself."""

    first: Ints  # the arcs that leave node n are range(first[n], first[n + 1])
    head: Ints  # by arc: the node that it enters
    twin: Ints  # by arc: the opposite arc of the same edge
    capacity: Floats  # by arc
    flow: Floats  # by arc
    region: Ints  # by arc: a search may be confined to the arcs of one region
    forward: Ints  # by edge: its arc from tail to head
    # A node's label is base + its distance from the search's start, or else -base - its distance
    # to the goal. Each search raises the base above all earlier labels, so none needs clearing.
    label: Ints
    label_base: Ints  # one number
    current_arc: Ints  # by node: the first of its arcs that this phase has not ruled out
    ahead: Ints  # the queue of the search from the start, and afterwards the path being built
    behind: Ints  # the queue of the search from the goal


@compiled
def maximize(graph: Graph) -> float:
    """Raise the flow to a maximum, from wherever it stands, and return its value."""
    if push(graph, SOURCE, SINK, np.inf, ANYWHERE) == np.inf:
        return np.inf
    value = 0.0
    for arc in range(graph.first[SOURCE], graph.first[SOURCE + 1]):
        value += graph.flow[arc]
    return value


@compiled
def resize(graph: Graph, edge: int, capacity: float, directed: bool) -> None:
    """Give an edge another capacity, and keep all the flow that still fits: the warm start.

    The flow is valid afterwards, but `maximize` must be called to make it a maximum.
    """
    arc = loaded_arc(graph, edge)
    excess = reroute(graph, arc, capacity, ANYWHERE) - capacity
    forward = graph.forward[edge]
    graph.capacity[forward] = capacity
    graph.capacity[graph.twin[forward]] = 0.0 if directed else capacity
    if excess > 0:
        # What found no detour is sent back to the source, and taken back from the sink.
        _set_flow(graph, arc, capacity)
        tail = as_index(graph.head[graph.twin[arc]])
        head = as_index(graph.head[arc])
        push(graph, tail, SOURCE, excess, ANYWHERE)
        push(graph, SINK, head, excess, ANYWHERE)


@compiled
def save(graph: Graph, snapshot: Floats) -> None:
    """Copy the capacities and the flows into the two rows of a snapshot, for `undo`."""
    for arc in range(len(graph.flow)):
        snapshot[0, arc] = graph.capacity[arc]
        snapshot[1, arc] = graph.flow[arc]


@compiled
def undo(graph: Graph, snapshot: Floats) -> None:
    """Restore, to the last bit, the state that `save` copied."""
    for arc in range(len(graph.flow)):
        graph.capacity[arc] = snapshot[0, arc]
        graph.flow[arc] = snapshot[1, arc]


@compiled
def mark_side(graph: Graph, terminal: int) -> int:
    """Label the nodes that SOURCE reaches, or those that reach SINK, in the residual graph.

    Return their `label`, which no other node has. The flow must be a maximum, and so the nodes are
    one side of a minimum cut.
    """
    graph.label_base[0] += len(graph.label)
    mark = graph.label_base[0] if terminal == SOURCE else -graph.label_base[0]
    graph.label[terminal] = mark
    graph.ahead[0] = terminal
    begin = as_index(0)
    end = as_index(1)
    while begin < end:
        new_end, _ = _label_next_layer(graph, graph.ahead, begin, end, mark, ANYWHERE, 0.0)
        begin = end
        end = new_end
    return int(mark)


@inner
def loaded_arc(graph: Graph, edge: int) -> int:
    """The arc of an edge that points the way that it flows."""
    arc = graph.forward[edge]
    return as_index(arc if graph.flow[arc] >= 0 else graph.twin[arc])


@inner
def reroute(graph: Graph, arc: int, keep: float, region: int) -> float:
    """Send an arc's flow above `keep` around it, as far as it fits. Return what stays on it."""
    carried = graph.flow[arc]
    if carried > keep:
        tail = as_index(graph.head[graph.twin[arc]])
        head = as_index(graph.head[arc])
        capacity = graph.capacity[arc]
        graph.capacity[arc] = carried  # With no room, the arc cannot be its own detour.
        moved = push(graph, tail, head, carried - keep, region)
        graph.capacity[arc] = capacity
        # If all of it moved then exactly `keep` stays, which the subtraction might miss by a bit.
        _set_flow(graph, arc, keep if moved == carried - keep else carried - moved)
    return float(graph.flow[arc])


@inner
def push(graph: Graph, start: int, goal: int, limit: float, region: int) -> float:
    """Move up to `limit` from start to goal. Return the amount: exactly `limit` if all fitted."""
    if start == goal:
        return limit
    moved = 0.0
    phase = 0
    min_room = 0.0
    while moved < limit:
        phase += 1
        if phase == _FIRST_SCALED_PHASE and limit < np.inf:
            min_room = (limit - moved) / _SCALING_FACTOR
        start_label, goal_label = _label_shortest_paths(graph, start, goal, region, min_room)
        if start_label != _NO_LABEL:
            moved = _fill_labelled_paths(
                graph, start, goal, start_label, goal_label, region, min_room, moved, limit
            )
        elif min_room == 0:
            return moved
        elif min_room > (limit - moved) / _FINEST_SCALE:
            min_room /= _SCALING_FACTOR
        else:
            min_room = 0.0
    return limit


@inner
def _label_shortest_paths(
    graph: Graph, start: int, goal: int, region: int, min_room: float
) -> tuple[int, int]:
    """Search from both ends, over arcs of the region with more than `min_room`, until they meet.

    Return the labels of the two layers that an arc joins: the last from the start, and the last
    from the goal. Both are _NO_LABEL if there is no path. The search that has had fewer arcs to
    scan goes on, so finding no path costs about twice the smaller side of the cut.
    """
    graph.label_base[0] += len(graph.label)

    # Each search's last layer is the slice from `begin` to `end` of its queue.
    start_label = graph.label_base[0]
    graph.label[start] = start_label
    graph.current_arc[start] = graph.first[start]
    graph.ahead[0] = start
    start_begin = as_index(0)
    start_end = as_index(1)
    start_arcs = graph.first[start + 1] - graph.first[start]

    goal_label = -graph.label_base[0]
    graph.label[goal] = goal_label
    graph.behind[0] = goal
    goal_begin = as_index(0)
    goal_end = as_index(1)
    goal_arcs = graph.first[goal + 1] - graph.first[goal]

    while start_begin < start_end and goal_begin < goal_end:
        if start_arcs <= goal_arcs:
            new_end, new_arcs = _label_next_layer(
                graph, graph.ahead, start_begin, start_end, start_label + 1, region, min_room
            )
            if new_end == _SEARCHES_MET:
                return start_label, goal_label
            start_label += 1
            start_begin = start_end
            start_end = new_end
            start_arcs += new_arcs
        else:
            new_end, new_arcs = _label_next_layer(
                graph, graph.behind, goal_begin, goal_end, goal_label - 1, region, min_room
            )
            if new_end == _SEARCHES_MET:
                return start_label, goal_label
            goal_label -= 1
            goal_begin = goal_end
            goal_end = new_end
            goal_arcs += new_arcs
    return _NO_LABEL, _NO_LABEL


@inner
def _label_next_layer(
    graph: Graph, queue: Ints, begin: int, end: int, label: int, region: int, min_room: float
) -> tuple[int, int]:
    """Give this label to the new neighbours of the nodes `queue[begin:end]`, and queue them.

    A positive label follows the residual arcs, and a negative one goes against them. Return the
    queue's new end, or _SEARCHES_MET, and the number of arcs that leave the new nodes.
    """
    base = graph.label_base[0]
    from_start = label > 0
    new_end = end
    new_arcs = 0
    for place in range(begin, end):
        node = queue[place]
        for arc in range(graph.first[node], graph.first[node + 1]):
            neighbour = graph.head[arc]
            # With this sign, this search's labels are >= base, and the other's are <= -base.
            known = graph.label[neighbour] if from_start else -graph.label[neighbour]
            if known >= base or (region != ANYWHERE and graph.region[arc] != region):
                continue
            towards_goal = arc if from_start else graph.twin[arc]
            if graph.capacity[towards_goal] - graph.flow[towards_goal] <= min_room:
                continue
            if known <= -base:
                return _SEARCHES_MET, new_arcs
            graph.label[neighbour] = label
            graph.current_arc[neighbour] = graph.first[neighbour]
            queue[new_end] = neighbour
            new_end += 1
            new_arcs += graph.first[neighbour + 1] - graph.first[neighbour]
    return new_end, new_arcs


@inner
def _fill_labelled_paths(
    graph: Graph,
    start: int,
    goal: int,
    start_label: int,
    goal_label: int,
    region: int,
    min_room: float,
    moved: float,
    limit: float,
) -> float:
    """Find a blocking flow by depth-first search. Return the new total `moved`, up to `limit`.

    Along a shortest path the labels rise by 1, except for the jump from `start_label` to
    `goal_label`, where the two searches met.
    """
    path = graph.ahead
    length = as_index(0)
    while True:
        node = graph.head[path[length - 1]] if length > 0 else start
        if node == goal:
            # The search goes on from the part of the path that still has room.
            amount, length = augment(graph, path, length, limit - moved)
            if amount >= limit - moved:
                return limit
            moved += amount
            continue

        next_label = goal_label if graph.label[node] == start_label else graph.label[node] + 1
        arc = graph.current_arc[node]
        end = graph.first[node + 1]
        while arc < end:
            if (
                graph.label[graph.head[arc]] == next_label
                and graph.capacity[arc] - graph.flow[arc] > min_room
                and (region == ANYWHERE or graph.region[arc] == region)
            ):
                break
            arc += 1
        graph.current_arc[node] = arc

        if arc < end:
            path[length] = arc
            length += 1
        elif length > 0:
            graph.label[node] = _NO_LABEL  # The node is a dead end for the rest of this phase.
            length -= 1
        else:
            return moved


@inner
def augment(graph: Graph, path: Ints, length: int, limit: float) -> tuple[float, int]:
    """Add as much flow as fits, up to `limit`, to the arcs `path[:length]`.

    Return the amount, and how many arcs come before the first full one. If nothing limits the
    amount, it is infinite and no flow is changed.
    """
    amount = limit
    for step in range(length):
        amount = min(amount, graph.capacity[path[step]] - graph.flow[path[step]])
    if amount == np.inf:
        return amount, length
    first_full = length
    for step in range(length - 1, -1, -1):
        arc = path[step]
        flow = graph.flow[arc]
        capacity = graph.capacity[arc]
        # In floats these two tests can differ, and either one means that the arc is full.
        if capacity - flow <= amount or flow + amount >= capacity:
            _set_flow(graph, arc, capacity)
            first_full = step
        else:
            _set_flow(graph, arc, flow + amount)
    return amount, first_full


@inner
def _set_flow(graph: Graph, arc: int, flow: float) -> None:
    graph.flow[arc] = flow
    graph.flow[graph.twin[arc]] = -flow
