"""Repair: making a design feasible by adding and closing whole routes.

A design is a flag for each link, `built`. It is feasible if its maximum flow is large enough and
it has no *weak* link: one without which it would lose more flow than is tolerable. Links that do
not exist yet are *new*, and only they cost anything.

The method is a randomised greedy heuristic on shortest paths in the residual graph. Too little
flow is mended by the cheapest route from the source to the sink, and a weak link by the cheapest
detour around it. But a link may also be weak because too much flow depends on it, so now and then
a route through it is closed instead. Routes are chosen by `price`, which is each link's cost as
this attempt sees it: the caller adds noise so that attempts differ, and infinity bars a link.

Invariant: the flow graph has the capacities of the design in `built`, and a valid flow. Each link
is a pair of opposite *arcs* in it, and an arc's *room* is its capacity less its flow. The
probabilities below were tuned. They change how often a repair succeeds, never what is feasible.
"""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres._jit import as_index, inner
from uncres.design.feasibility import (
    NO_LINK,
    ProblemData,
    add_link,
    find_weak_link,
    remove_link,
    tolerable_loss,
)
from uncres.design.problem import Problem
from uncres.performance.flow.kernel import SINK, SOURCE, Graph, loaded_arc, maximize

_NO_ARC = as_index(-1)

# A repair gives up after so many steps, or so many closed routes, and leaves the time to others.
_BASE_STEPS = 40
_STEPS_PER_LINK = 2
_MAX_CLOSURES = 20
# Each repair draws its own chance of closing a route in place of a detour, up to this.
_MAX_CLOSING_CHANCE = 0.5
# With this chance a weak link gets no detour, but the design gets this share more flow.
_MORE_FLOW_CHANCE = 0.1
_MORE_FLOW_SHARE = 0.1
# A route is sought for a random 0.1 to 1.1 times the flow needed, so that narrow links get a turn.
_MAX_NEED_FACTOR = 1.1
# Room below this share of the flow needed is rounding error.
_MIN_ROOM = 1e-9
# A link's price grows by this factor when it is built, so that two alternative links do not
# replace each other for ever.
_PRICE_RISE_WHEN_BUILT = 2
# A closed link is priced up to this many times its cost higher, so that it is seldom rebuilt.
_MAX_SURCHARGE_WHEN_CLOSED = 4
# The walk that picks the link to close stops at each new link with this chance.
_STOPPING_CHANCE = 0.4


class RouteSearchBuffers(NamedTuple):
    """What the shortest-path search needs. Compiled code cannot allocate arrays itself."""

    link_of_arc: Ints  # The link that gives an arc capacity when it is built, or NO_LINK.
    distance: Floats  # By node: the price of the cheapest route to it so far.
    arc_into: Ints  # By node: the last arc of that route.
    is_queued: Flags  # By node.
    queue: Ints  # A circular buffer of nodes.


def make_route_buffers(problem: Problem) -> RouteSearchBuffers:
    nodes = len(problem.graph.label)
    return RouteSearchBuffers(
        link_of_arc=problem.link_of_arc,
        distance=np.zeros(nodes),
        arc_into=np.zeros(nodes, np.int64),
        is_queued=np.zeros(nodes, bool),
        queue=np.zeros(nodes, np.int64),
    )


@inner
def repair(
    graph: Graph,
    data: ProblemData,
    buffers: RouteSearchBuffers,
    price: Floats,
    built: Flags,
    rng: np.random.Generator,
) -> bool:
    """Change `built` until it is feasible, or give up and return False. `price` changes too."""
    closing_chance = _MAX_CLOSING_CHANCE * rng.random() ** 2
    closures = 0
    for _ in range(_BASE_STEPS + _STEPS_PER_LINK * len(built)):
        flow = maximize(graph)
        if data.stop[0] or closures > min(_MAX_CLOSURES, len(built)):
            return False

        if flow < data.required_flow:
            need = (data.required_flow - flow) * (_MAX_NEED_FACTOR - rng.random())
            if not _add_route(graph, data, buffers, price, built, _NO_ARC, need):
                return False
            continue

        first_to_try = as_index(rng.random() * len(built))
        weak_link = find_weak_link(graph, data, built, flow, first_to_try)
        if weak_link == NO_LINK:
            return True
        # The weak link's flow is now just what cannot be sent around it, which is its loss.
        weak_arc = loaded_arc(graph, weak_link)
        around = weak_arc
        need = graph.flow[weak_arc] - tolerable_loss(data, weak_link, flow)
        if need <= 0 or rng.random() < _MORE_FLOW_CHANCE:
            around = _NO_ARC
            need = _MORE_FLOW_SHARE * flow
        if rng.random() > closing_chance:
            need *= _MAX_NEED_FACTOR - rng.random()
            if _add_route(graph, data, buffers, price, built, around, need):
                continue

        # Removing any one link of a route closes that route.
        closures += 1
        link = _random_new_link_on_route(graph, data.existing, buffers.link_of_arc, weak_arc, rng)
        if link != NO_LINK:
            remove_link(graph, data, built, link)
            price[link] = data.cost[link] * (1 + _MAX_SURCHARGE_WHEN_CLOSED * rng.random())
    return False


@inner
def _add_route(
    graph: Graph,
    data: ProblemData,
    buffers: RouteSearchBuffers,
    price: Floats,
    built: Flags,
    around: int,
    need: float,
) -> bool:
    """Build the missing links of the cheapest route for `need` more flow. Return whether any was.

    The route is a detour around the arc `around`; for _NO_ARC it goes from the source to the sink.
    """
    start, goal = SOURCE, SINK
    if around != _NO_ARC:
        start = as_index(graph.head[graph.twin[around]])
        goal = as_index(graph.head[around])
    _find_cheapest_route(graph, data, buffers, price, built, start, goal, around, need)
    if buffers.distance[goal] == np.inf:
        return False

    any_built = False
    node = goal
    while node != start:
        arc = buffers.arc_into[node]
        link = buffers.link_of_arc[arc]
        if link != NO_LINK and not built[link]:
            add_link(graph, data, built, link)
            price[link] *= _PRICE_RISE_WHEN_BUILT
            any_built = True
        node = graph.head[graph.twin[arc]]
    return any_built


@inner
def _find_cheapest_route(
    graph: Graph,
    data: ProblemData,
    buffers: RouteSearchBuffers,
    price: Floats,
    built: Flags,
    start: int,
    goal: int,
    barred_arc: int,
    need: float,
) -> None:
    """Fill `buffers.distance` and `buffers.arc_into`, as far as a route to `goal` needs them.

    This is the Bellman-Ford algorithm with a queue. Most arcs are free, so few nodes are queued
    twice, and no heap is needed.
    """
    distance = buffers.distance
    nodes = len(distance)
    for node in range(nodes):
        distance[node] = np.inf
        buffers.is_queued[node] = False
    distance[start] = 0.0
    buffers.queue[0] = start
    popped, pushed = 0, 1
    while popped < pushed:
        node = buffers.queue[popped % nodes]
        popped += 1
        buffers.is_queued[node] = False
        distance_here = distance[node]
        for arc in range(graph.first[node], graph.first[node + 1]):
            if arc == barred_arc:
                continue
            room = graph.capacity[arc] - graph.flow[arc]
            length = _arc_length(data, price, built, buffers.link_of_arc[arc], room, need)
            neighbour = as_index(graph.head[arc])
            if distance_here + length < min(distance[neighbour], distance[goal]):
                distance[neighbour] = distance_here + length
                buffers.arc_into[neighbour] = arc
                if not buffers.is_queued[neighbour]:
                    buffers.is_queued[neighbour] = True
                    buffers.queue[pushed % nodes] = neighbour
                    pushed += 1


@inner
def _arc_length(
    data: ProblemData, price: Floats, built: Flags, link: int, room: float, need: float
) -> float:
    """An estimate of what it costs to send `need` along an arc. It is infinite if none can go."""
    if room > _MIN_ROOM * need:
        if link == NO_LINK:
            return 0.0
        # Room is free, but the share of the need that does not fit will take another link.
        return float(data.cost[link] * max(0.0, 1 - room / need))
    if link != NO_LINK and not built[link] and data.capacity[link] > 0:
        # A link that is too narrow is priced as the number of such links that it would take.
        return float(price[link] * max(1.0, need / data.capacity[link]))
    return np.inf


@inner
def _random_new_link_on_route(
    graph: Graph, existing: Flags, link_of_arc: Ints, arc: int, rng: np.random.Generator
) -> int:
    """A new link that a random walk along the flow meets from this arc on, or NO_LINK.

    The walk goes either with the flow or against it, and may stop at the arc's own link.
    """
    downstream = rng.random() < 0.5
    chosen = NO_LINK
    for _ in range(len(graph.label)):  # The flow may have cycles, so the walk is cut off.
        link = link_of_arc[arc]
        if link != NO_LINK and not existing[link]:
            chosen = link
            if rng.random() < _STOPPING_CHANCE:
                break
        # The next arc is drawn evenly from those that carry flow, by reservoir sampling.
        node = graph.head[arc] if downstream else graph.head[graph.twin[arc]]
        arcs_seen = 0
        for outgoing in range(graph.first[node], graph.first[node + 1]):
            onward = outgoing if downstream else graph.twin[outgoing]
            if graph.flow[onward] > 0:
                arcs_seen += 1
                if rng.random() * arcs_seen < 1:
                    arc = onward
        if arcs_seen == 0:
            break
    return chosen
