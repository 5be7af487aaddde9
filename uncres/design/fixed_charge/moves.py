"""The moves of simulated annealing on a fixed-charge flow (see `network`).

A move is a ruin and recreate (Schrimpf and others 2000). It empties the edges along a random walk,
which leaves some nodes with an *excess* of flow and others with a lack. Then it sends each excess
to a lack, along a cheap path in the residual graph. The move stands if the *energy* rose by less
than a random threshold. The energy is the charges of the edges in use, plus penalties for too
little flow and for flows that are likely to leave a link weak.

Invariant: between moves the flow is conserved at every node, and is within the capacities.
"""

import math
from typing import NamedTuple

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres._jit import as_index, compiled, inner
from uncres.design.fixed_charge.network import FlowNetwork

_NONE = as_index(-1)
# An amount below this share of the required flow is rounding error.
_NEGLIGIBLE = 1e-11
# With this chance a move asks for more flow, in place of emptying edges.
_MORE_FLOW_CHANCE = 0.05
# A walk empties up to so many edges. Short walks cannot take a whole route away.
_MAX_WALK = 14
# A move is given up after so many paths.
_MAX_PATHS = 8


class Weights(NamedTuple):
    """The temperature and the penalties, all in units of cost.

    An edge is *risky* if it carries more than its safe flow, or crosses the cut without being full.
    """

    temperature: float
    missing_flow: float  # For each unit.
    overloaded_edge: float
    unfilled_edge: float
    risky_flow: float  # For each unit by which an edge is overloaded or unfilled.


class Annealing(NamedTuple):
    """A flow, and working space. Compiled code cannot allocate arrays itself."""

    flow: Floats  # By edge.
    excess: Floats  # By node.
    edges_in_use: Ints  # By node.
    changed: Ints  # The edges that the move has changed, in order.
    flow_before: Floats  # What each of those carried before.
    change_count: Ints  # One number.
    distance: Floats  # By node: the rise in energy along the best path to it.
    amount: Floats  # By node: how much that path carries.
    arc_into: Ints  # By node: the last arc of that path.
    is_settled: Flags  # By node.
    heap_key: Floats  # A binary heap of distances, from position 1 on.
    heap_node: Ints


def make_annealing(network: FlowNetwork) -> Annealing:
    nodes = len(network.other_side)
    most_changes = _MAX_WALK + _MAX_PATHS * nodes
    return Annealing(
        flow=np.zeros(len(network.link)),
        excess=np.zeros(nodes),
        edges_in_use=np.zeros(nodes, np.int64),
        changed=np.zeros(most_changes, np.int64),
        flow_before=np.zeros(most_changes),
        change_count=np.zeros(1, np.int64),
        distance=np.zeros(nodes),
        amount=np.zeros(nodes),
        arc_into=np.zeros(nodes, np.int64),
        is_settled=np.zeros(nodes, bool),
        heap_key=np.zeros(len(network.arcs) + 2),
        heap_node=np.zeros(len(network.arcs) + 2, np.int64),
    )


@compiled
def make_moves(
    network: FlowNetwork, state: Annealing, weights: Weights, count: int, rng: np.random.Generator
) -> None:
    """Try so many moves."""
    for _ in range(count):
        state.change_count[0] = 0
        allowance = -weights.temperature * math.log(1 - rng.random())
        allowance -= _ruin(network, state, weights, rng)
        if not _recreate(network, state, weights, allowance, rng):
            for change in range(state.change_count[0] - 1, -1, -1):
                _set_flow(network, state, state.changed[change], state.flow_before[change])
        for node in range(len(state.excess)):
            state.excess[node] = 0.0


@inner
def _energy(network: FlowNetwork, weights: Weights, edge: int, flow: float) -> float:
    if edge == len(network.link) - 1:
        return weights.missing_flow * max(network.required_flow - flow, 0.0)
    if flow <= _NEGLIGIBLE * network.required_flow:
        return 0.0
    charge = float(network.charge[edge])
    room = float(network.capacity[edge] - flow)
    if network.is_crossing[edge] and room > _NEGLIGIBLE * network.required_flow:
        return charge + weights.unfilled_edge + weights.risky_flow * room
    if flow > network.safe_flow[edge]:
        overload = float(flow - network.safe_flow[edge])
        return charge + weights.overloaded_edge + weights.risky_flow * overload
    return charge


@inner
def _set_flow(network: FlowNetwork, state: Annealing, edge: int, flow: float) -> None:
    head, tail = network.head[2 * edge], network.head[2 * edge + 1]
    before = state.flow[edge]
    state.flow[edge] = flow
    state.excess[head] += flow - before
    state.excess[tail] -= flow - before
    if (flow > 0) != (before > 0):
        step = 1 if flow > 0 else -1
        state.edges_in_use[head] += step
        state.edges_in_use[tail] += step


@inner
def _change_flow(
    network: FlowNetwork, state: Annealing, weights: Weights, edge: int, flow: float
) -> float:
    """Give an edge another flow in a way that can be undone, and return the rise in energy."""
    if flow <= _NEGLIGIBLE * network.required_flow:
        flow = 0.0
    before = state.flow[edge]
    state.changed[state.change_count[0]] = edge
    state.flow_before[state.change_count[0]] = before
    state.change_count[0] += 1
    _set_flow(network, state, edge, flow)
    return _energy(network, weights, edge, flow) - _energy(network, weights, edge, before)


@inner
def _ruin(
    network: FlowNetwork, state: Annealing, weights: Weights, rng: np.random.Generator
) -> float:
    """Unbalance the flow, and return the rise in energy."""
    return_edge = as_index(len(network.link) - 1)
    edge = _random_edge_in_use(state, return_edge, rng)
    if edge == _NONE or rng.random() < _MORE_FLOW_CHANCE:
        # The amount is one that fills some edge, or else all that is missing.
        value = state.flow[return_edge]
        more = min(network.capacity[as_index(rng.random() * return_edge)], network.required_flow)
        if value < network.required_flow and rng.random() < 0.5:
            more = min(more, network.required_flow - value)
        return _change_flow(network, state, weights, return_edge, value + more)

    rise = 0.0
    direction = as_index(2 * rng.random())
    for _ in range(1 + int(_MAX_WALK * rng.random())):
        rise += _change_flow(network, state, weights, edge, 0.0)
        node = network.head[2 * edge + direction]
        # The next edge is drawn evenly from those that carry the flow on, by reservoir sampling.
        edges_seen = 0
        for place in range(network.first[node], network.first[node + 1]):
            arc = network.arcs[place]
            if arc % 2 == direction and state.flow[arc // 2] > 0 and arc // 2 != return_edge:
                edges_seen += 1
                if rng.random() * edges_seen < 1:
                    edge = as_index(arc // 2)
        if edges_seen == 0:
            break
    return rise


@inner
def _random_edge_in_use(state: Annealing, edges: int, rng: np.random.Generator) -> int:
    """One of the first so many edges that carries flow, or _NONE if as many draws find none."""
    for _ in range(edges):
        edge = as_index(rng.random() * edges)
        if state.flow[edge] > 0:
            return edge
    return _NONE


@inner
def _recreate(
    network: FlowNetwork,
    state: Annealing,
    weights: Weights,
    allowance: float,
    rng: np.random.Generator,
) -> bool:
    """Balance the flow again. Return whether that took no more energy than the allowance."""
    for _ in range(_MAX_PATHS):
        start = _node_with_excess(network, state, rng)
        if start == _NONE:
            return allowance >= 0
        spill_price = weights.missing_flow * rng.random()
        node = _find_path(network, state, weights, start, allowance, spill_price)
        if node == _NONE:
            return False
        amount = min(state.amount[node], -state.excess[node])
        while node != start:
            arc = state.arc_into[node]
            change = amount if arc % 2 == 0 else -amount
            edge = as_index(arc // 2)
            allowance -= _change_flow(network, state, weights, edge, state.flow[edge] + change)
            node = as_index(network.head[arc ^ 1])
    return False


@inner
def _node_with_excess(network: FlowNetwork, state: Annealing, rng: np.random.Generator) -> int:
    chosen = _NONE
    nodes_seen = 0
    for change in range(state.change_count[0]):
        for end in range(2):
            node = as_index(network.head[2 * state.changed[change] + end])
            if state.excess[node] > _NEGLIGIBLE * network.required_flow:
                nodes_seen += 1
                if rng.random() * nodes_seen < 1:
                    chosen = node
    return chosen


@inner
def _find_path(
    network: FlowNetwork,
    state: Annealing,
    weights: Weights,
    start: int,
    allowance: float,
    spill_price: float,
) -> int:
    """A node that lacks flow and is cheap to reach from `start`, or _NONE.

    This is Dijkstra's algorithm, which here is a heuristic: emptying an edge has a negative length,
    and an arc too narrow for the amount costs `spill_price` for each unit that stays behind. The
    edge that the move changed first is barred, or the move would mostly undo itself.
    """
    negligible = _NEGLIGIBLE * network.required_flow
    # A path may exceed the allowance a little, since a later one may save energy.
    longest = allowance + weights.missing_flow
    for node in range(len(state.distance)):
        state.distance[node] = longest
        state.is_settled[node] = False
    state.amount[start] = state.excess[start]
    state.distance[start] = 0.0
    size = _push(state, as_index(0), 0.0, start)
    while size > 0:
        node = as_index(state.heap_node[1])
        size = _pop(state, size)
        if state.is_settled[node]:
            continue
        state.is_settled[node] = True
        if state.excess[node] < -negligible:
            return node
        for place in range(network.first[node], network.first[node + 1]):
            arc = network.arcs[place]
            edge, neighbour = as_index(arc // 2), as_index(network.head[arc])
            flow = state.flow[edge]
            room = network.capacity[edge] - flow if arc % 2 == 0 else flow
            if room <= negligible or state.is_settled[neighbour] or edge == state.changed[0]:
                continue
            other_side = network.other_side[neighbour]
            if other_side != neighbour and state.edges_in_use[other_side] > 0:
                continue
            amount = min(state.amount[node], room)
            new_flow = flow + amount if arc % 2 == 0 else flow - amount
            distance = state.distance[node] + spill_price * (state.amount[node] - amount)
            distance += _energy(network, weights, edge, new_flow)
            distance -= _energy(network, weights, edge, flow)
            if distance < state.distance[neighbour]:
                state.distance[neighbour] = distance
                state.amount[neighbour] = amount
                state.arc_into[neighbour] = arc
                size = _push(state, size, distance, neighbour)
    return _NONE


@inner
def _push(state: Annealing, size: int, key: float, node: int) -> int:
    """Add a node to the heap, and return the heap's new size."""
    position = size + 1
    while position > 1 and state.heap_key[position // 2] > key:
        state.heap_key[position] = state.heap_key[position // 2]
        state.heap_node[position] = state.heap_node[position // 2]
        position //= 2
    state.heap_key[position] = key
    state.heap_node[position] = node
    return size + 1


@inner
def _pop(state: Annealing, size: int) -> int:
    """Remove the nearest node from the heap, and return the heap's new size."""
    key, node = state.heap_key[size], state.heap_node[size]
    position = 1
    while 2 * position < size:
        child = 2 * position
        if child + 1 < size and state.heap_key[child + 1] < state.heap_key[child]:
            child += 1
        if state.heap_key[child] >= key:
            break
        state.heap_key[position] = state.heap_key[child]
        state.heap_node[position] = state.heap_node[child]
        position = child
    state.heap_key[position] = key
    state.heap_node[position] = node
    return size - 1
