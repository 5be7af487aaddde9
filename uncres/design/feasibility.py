"""The compiled test of a design. It stops at the first link that fails.

Feasibility is not monotone. Another link can raise the maximum flow, and with it the flow that
must survive a hit, so neither adding nor dropping a link is ever known to be safe untested.
"""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres._jit import as_index, compiled, inner
from uncres.performance.flow.kernel import ANYWHERE, Graph, loaded_arc, maximize, reroute, resize
from uncres.resilience.response import Service, shortfall


class Rules(NamedTuple):
    """A design problem in crisp numbers, by link, with drop and repair at the belief asked for."""

    capacity: Floats
    directed: Flags
    cost: Floats
    existing: Flags
    rival: Ints  # the next link of its group, in a ring; itself if it has no alternative
    checked: Flags  # whether a hit on it must be survived
    drop: Floats
    repair: Floats
    least_flow: float
    floor: float
    target: float  # 0 where there is none
    horizon: float
    allowed: float  # shortfall
    stop: Flags  # one flag, which another thread sets to end long work


@inner
def link_shortfall(rules: Rules, link: int, flow: float, loss: float) -> float:
    service = Service(flow, rules.floor, rules.target if rules.target else flow, rules.horizon)
    return shortfall(service, rules.capacity[link], loss, rules.drop[link], rules.repair[link])


@inner
def tolerable_loss(rules: Rules, link: int, flow: float) -> float:
    """Just over the largest loss that a link may have; infinity if any will do, 0 if none will."""
    low, high = 0.0, flow
    if link_shortfall(rules, link, flow, high) <= rules.allowed:
        return np.inf
    for _ in range(44):
        middle = (low + high) / 2
        if link_shortfall(rules, link, flow, middle) <= rules.allowed:
            low = middle
        else:
            high = middle
    return high


@compiled
def load(graph: Graph, rules: Rules, built: Flags) -> float:
    """Put a design into the graph, and return its maximum flow."""
    for arc in range(len(graph.flow)):
        graph.flow[arc] = 0.0
    for link in range(len(built)):
        arc, capacity = graph.forward[link], rules.capacity[link] if built[link] else 0.0
        graph.capacity[arc] = capacity
        graph.capacity[graph.twin[arc]] = 0.0 if rules.directed[link] else capacity
    return maximize(graph)


@inner
def weak_link(graph: Graph, rules: Rules, built: Flags, flow: float, suspect: int) -> int:
    """A link whose hit the loaded design does not survive, or -1. The suspect is tried first."""
    for step in range(len(built)):
        link = (max(suspect, 0) + step) % len(built)
        if not (built[link] and rules.checked[link]):
            continue
        arc = loaded_arc(graph, link)
        # A link cannot lose more than it carries, so most pass without a search.
        if link_shortfall(rules, link, flow, graph.flow[arc]) > rules.allowed:
            loss = reroute(graph, arc, 0.0, ANYWHERE)
            if link_shortfall(rules, link, flow, loss) > rules.allowed:
                return link
    return -1


@compiled
def violation(graph: Graph, rules: Rules, built: Flags) -> float:
    """0 for a feasible design, up to 1 for a weak link, and over 1 for too little flow."""
    flow = load(graph, rules, built)
    if flow < rules.least_flow:
        return 2 - flow / rules.least_flow
    link = weak_link(graph, rules, built, flow, as_index(0))
    if link < 0:
        return 0.0
    return link_shortfall(rules, link, flow, graph.flow[loaded_arc(graph, link)]) - rules.allowed


@inner
def build(graph: Graph, rules: Rules, built: Flags, link: int) -> None:
    """Put a link into the design and the loaded graph, in place of any other of its group."""
    built[link] = True
    resize(graph, link, rules.capacity[link], rules.directed[link])
    other = rules.rival[link]
    while other != link:
        if built[other]:
            built[other] = False
            resize(graph, other, 0.0, rules.directed[other])
        other = rules.rival[other]


@inner
def remove(graph: Graph, rules: Rules, built: Flags, link: int) -> None:
    """Take a candidate out. The existing link that it replaced comes back."""
    other = rules.rival[link]
    while other != link and not rules.existing[other]:
        other = rules.rival[other]
    if other != link:
        build(graph, rules, built, other)
    else:
        built[link] = False
        resize(graph, link, 0.0, rules.directed[link])


@inner
def cost_of(rules: Rules, built: Flags) -> float:
    cost = 0.0
    for link in range(len(built)):
        if built[link]:
            cost += rules.cost[link]
    return cost
