"""The compiled feasibility test of a design, and the steps that add and remove its links.

A design is a flag for each link, `built`. It is feasible if its maximum flow is large enough and
it copes with a hit on any one of its links. A link's *loss* is the flow that the design would lose
without it. From the loss follows the *shortfall*, the mean share of service that is missing while
the link recovers, and the design copes if that is no more than is allowed. A link whose hit the
design does not cope with is *weak*.

Feasibility is not monotone. Another link can raise the maximum flow, and with it the flow that
must survive a hit, so neither adding nor removing a link is ever known to be safe untested.

A design is *loaded* when the flow graph has its capacities, with 0 for the links that it lacks.
"""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres._jit import as_index, compiled, inner
from uncres.performance.flow.kernel import ANYWHERE, Graph, loaded_arc, maximize, reroute, resize
from uncres.resilience.response import Service, ramp_shortfall

NO_LINK = as_index(-1)

# These halvings find the tolerable loss to within 6e-14 of the flow.
_BISECTION_STEPS = 44


class ProblemData(NamedTuple):
    """A design problem in plain numbers, as compiled code needs it. Arrays are by link."""

    capacity: Floats
    directed: Flags
    cost: Floats  # It is 0 for an existing link.
    existing: Flags
    # A group is a set of alternative links, of which a design has at most one. Following
    # `next_in_group` goes once round the group. A link without alternatives points to itself.
    next_in_group: Ints
    must_cope: Flags  # Whether the design has to cope with a hit on this link.
    drop: Floats  # The share of capacity that a hit takes, at the belief asked for.
    repair_time: Floats  # It is taken at the same belief.
    required_flow: float
    floor: float  # The flow that counts as no service.
    target: float  # The flow that counts as full service, or 0 if that is the design's own flow.
    horizon: float
    allowed_shortfall: float
    stop: Flags  # Another thread sets this single flag to end long work.


@inner
def link_shortfall(data: ProblemData, link: int, flow: float, loss: float) -> float:
    """The shortfall after a hit on a link with this loss, in a design with this maximum flow."""
    full_service = data.target if data.target else flow
    service = Service(flow, data.floor, full_service, data.horizon)
    return ramp_shortfall(
        service, data.capacity[link], loss, data.drop[link], data.repair_time[link]
    )


@inner
def tolerable_loss(data: ProblemData, link: int, flow: float) -> float:
    """Just over the largest loss that a link may have without being weak.

    The result is infinite if any loss will do, and next to 0 if none will.
    """
    if link_shortfall(data, link, flow, flow) <= data.allowed_shortfall:
        return np.inf
    low, high = 0.0, flow
    for _ in range(_BISECTION_STEPS):
        middle = (low + high) / 2
        if link_shortfall(data, link, flow, middle) <= data.allowed_shortfall:
            low = middle
        else:
            high = middle
    return high


@compiled
def load_design(graph: Graph, data: ProblemData, built: Flags) -> float:
    """Give the graph a design's capacities, and return its maximum flow from a cold start."""
    for arc in range(len(graph.flow)):
        graph.flow[arc] = 0.0
    for link in range(len(built)):
        arc = graph.forward[link]
        capacity = data.capacity[link] if built[link] else 0.0
        graph.capacity[arc] = capacity
        graph.capacity[graph.twin[arc]] = 0.0 if data.directed[link] else capacity
    return maximize(graph)


@inner
def find_weak_link(graph: Graph, data: ProblemData, built: Flags, flow: float, first: int) -> int:
    """A weak link of the loaded design, whose maximum flow is `flow`; or NO_LINK.

    The links are tried in a circle from `first`. The graph is left with a maximum flow in which
    the weak link carries exactly its loss.
    """
    for step in range(len(built)):
        link = (first + step) % len(built)
        if not (built[link] and data.must_cope[link]):
            continue
        arc = loaded_arc(graph, link)
        # A link cannot lose more than it carries, so most links pass without a search.
        if link_shortfall(data, link, flow, graph.flow[arc]) > data.allowed_shortfall:
            loss = reroute(graph, arc, 0.0, ANYWHERE)
            if link_shortfall(data, link, flow, loss) > data.allowed_shortfall:
                return link
    return NO_LINK


@compiled
def violation(graph: Graph, data: ProblemData, built: Flags) -> float:
    """How far a design is from feasible.

    The result is 0 for a feasible design, up to 1 for one with a weak link, and between 1 and 2
    for one with too little flow.
    """
    flow = load_design(graph, data, built)
    if flow < data.required_flow:
        return 2 - flow / data.required_flow
    link = find_weak_link(graph, data, built, flow, as_index(0))
    if link == NO_LINK:
        return 0.0
    loss = graph.flow[loaded_arc(graph, link)]
    return link_shortfall(data, link, flow, loss) - data.allowed_shortfall


@inner
def add_link(graph: Graph, data: ProblemData, built: Flags, link: int) -> None:
    """Put a link into the loaded design, in place of any other link of its group."""
    built[link] = True
    resize(graph, link, data.capacity[link], data.directed[link])
    other = data.next_in_group[link]
    while other != link:
        if built[other]:
            built[other] = False
            resize(graph, other, 0.0, data.directed[other])
        other = data.next_in_group[other]


@inner
def remove_link(graph: Graph, data: ProblemData, built: Flags, link: int) -> None:
    """Take a new link out of the loaded design. An existing link that it replaced comes back."""
    other = data.next_in_group[link]
    while other != link:
        if data.existing[other]:
            add_link(graph, data, built, other)
            return
        other = data.next_in_group[other]
    built[link] = False
    resize(graph, link, 0.0, data.directed[link])


@inner
def design_cost(data: ProblemData, built: Flags) -> float:
    cost = 0.0
    for link in range(len(built)):
        if built[link]:
            cost += data.cost[link]
    return cost
