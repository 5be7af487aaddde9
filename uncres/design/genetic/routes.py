"""Changing a design by whole routes: repair, pruning and local search.

Each step takes a design that is loaded in the graph, and leaves it loaded. A price is a
link's cost as one try sees it: shaken, so that tries differ, and infinite for a link to avoid.
"""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres._jit import as_index, compiled, inner
from uncres.design.feasibility import (
    ProblemData,
    add_link,
    design_cost,
    find_weak_link,
    load_design,
    remove_link,
    tolerable_loss,
)
from uncres.design.problem import Problem
from uncres.performance.flow.kernel import SINK, SOURCE, Graph, loaded_arc, maximize, save, undo

_SETBACKS = 20  # routes that one repair may close


class Workshop(NamedTuple):
    link_of: Ints  # by arc: the link that it would give room on, or -1
    price: Floats  # by link
    order: Ints
    trial: Flags
    distance: Floats  # by node
    via: Ints
    waiting: Flags
    snapshot: Floats


def make_workshop(problem: Problem) -> Workshop:
    graph, cost = problem.graph, problem.data.cost
    links, nodes = np.arange(len(cost)), len(graph.label)
    return Workshop(
        link_of=problem.link_of_arc,
        price=cost.copy(),
        order=links.copy(),
        trial=np.zeros(len(links), bool),
        distance=np.zeros(nodes),
        via=np.zeros(nodes, np.int64),
        waiting=np.zeros(nodes, bool),
        snapshot=np.zeros((2, len(graph.flow))),
    )


@inner
def _build_route(
    graph: Graph, data: ProblemData, shop: Workshop, built: Flags, around: int, need: float
) -> bool:
    """Build the cheapest route with room for `need`: around an arc, or if -1 from end to end."""
    start, goal = SOURCE, SINK
    if around >= 0:
        start, goal = as_index(graph.head[graph.twin[around]]), as_index(graph.head[around])
    for node in range(len(shop.distance)):
        shop.distance[node], shop.waiting[node] = np.inf, False
    # Bellman and Ford's queue, in a ring: most steps are free, so few nodes wait twice.
    ring, nodes, taken, queued = graph.behind, len(shop.distance), 0, 1
    shop.distance[start], ring[0] = 0.0, start
    while taken < queued:
        node = as_index(ring[taken % nodes])
        distance, shop.waiting[node], taken = shop.distance[node], False, taken + 1
        for arc in range(graph.first[node], graph.first[node + 1]):
            link, room = shop.link_of[arc], graph.capacity[arc] - graph.flow[arc]
            if arc == around:
                continue
            if room > 1e-9 * need:
                # What is there is free, but a narrow part will have to be doubled later.
                step = data.cost[link] * max(0.0, 1 - room / need) if link >= 0 else 0.0
            elif link >= 0 and not built[link] and data.capacity[link] > 0:
                step = shop.price[link] * max(1.0, need / data.capacity[link])
            else:
                continue
            other = as_index(graph.head[arc])
            if distance + step < min(shop.distance[other], shop.distance[goal]):
                shop.distance[other], shop.via[other] = distance + step, arc
                if not shop.waiting[other]:
                    shop.waiting[other], ring[queued % nodes], queued = True, other, queued + 1
    changed, node = False, goal
    while shop.distance[goal] < np.inf and node != start:
        link = shop.link_of[shop.via[node]]
        if link >= 0 and not built[link]:
            add_link(graph, data, built, link)
            shop.price[link] *= 2  # so that two alternatives do not replace each other for ever
            changed = True
        node = graph.head[graph.twin[shop.via[node]]]
    return changed


@inner
def _along_route(
    graph: Graph, data: ProblemData, shop: Workshop, arc: int, generator: np.random.Generator
) -> int:
    """A random candidate on a route through this arc, perhaps its own link; or -1."""
    downstream, chosen = generator.random() < 0.5, -1
    for _ in range(len(graph.label)):
        link = shop.link_of[arc]
        if link >= 0 and not data.existing[link]:
            chosen = link
            if generator.random() < 0.4:
                break
        node, ways = graph.head[arc if downstream else graph.twin[arc]], 0
        for out in range(graph.first[node], graph.first[node + 1]):
            onward = out if downstream else graph.twin[out]
            if graph.flow[onward] > 0:
                ways += 1
                if generator.random() * ways < 1:
                    arc = onward
        if ways == 0:
            break
    return chosen


@inner
def _repair(
    graph: Graph, data: ProblemData, shop: Workshop, built: Flags, generator: np.random.Generator
) -> bool:
    """Change routes until the design is feasible, or give up.

    A weak link is relieved by a detour or by more flow elsewhere. But it may as well be weak
    because too much depends on it, so now and then a route through it is closed instead.
    """
    link, closing, setbacks = as_index(-1), 0.5 * generator.random() ** 2, 0
    for _ in range(40 + 2 * len(built)):
        flow = maximize(graph)
        if data.stop[0] or setbacks > min(_SETBACKS, len(built)):
            break
        around, need = as_index(-1), data.required_flow - flow
        if need <= 0:
            link = find_weak_link(
                graph, data, built, flow, as_index(generator.random() * len(built))
            )
            if link < 0:
                return True
            around = loaded_arc(graph, link)
            need = graph.flow[around] - tolerable_loss(data, link, flow)
            if need <= 0 or generator.random() < 0.1:
                around, need = as_index(-1), 0.1 * flow
        if flow < data.required_flow or generator.random() > closing:
            if _build_route(graph, data, shop, built, around, need * (1.1 - generator.random())):
                continue
            if flow < data.required_flow:
                break
        setbacks += 1
        closed = _along_route(graph, data, shop, loaded_arc(graph, link), generator)
        if closed >= 0:
            remove_link(graph, data, built, closed)
            shop.price[closed] = data.cost[closed] * (1 + 4 * generator.random())
    return False


@inner
def _prune(
    graph: Graph, data: ProblemData, shop: Workshop, built: Flags, generator: np.random.Generator
) -> None:
    """Take links out of a feasible design, the dear ones first, while it stays feasible."""
    count = 0
    for link in range(len(built)):
        if built[link] and not data.existing[link]:
            shop.price[link] = data.cost[link] * (0.5 + generator.random())
            place = count
            while place and shop.price[shop.order[place - 1]] < shop.price[link]:
                shop.order[place] = shop.order[place - 1]
                place -= 1
            shop.order[place] = link
            count += 1
    save(graph, shop.snapshot)
    suspect, place, untried = as_index(0), 0, count
    while untried and not data.stop[0]:
        link, place, untried = shop.order[place], (place + 1) % count, untried - 1
        if not built[link]:
            continue
        remove_link(graph, data, built, link)
        flow = maximize(graph)
        if flow >= data.required_flow:
            weak = find_weak_link(graph, data, built, flow, suspect)
            if weak < 0:
                save(graph, shop.snapshot)
                untried = count - 1
                continue
            suspect = weak
        undo(graph, shop.snapshot)
        other = data.next_in_group[link]
        while other != link:
            built[other], other = False, data.next_in_group[other]
        built[link] = True


@inner
def _shake_prices(data: ProblemData, shop: Workshop, generator: np.random.Generator) -> None:
    spread = generator.random()
    for link in range(len(shop.price)):
        shop.price[link] = data.cost[link] * (1 + spread * (2 * generator.random() - 1)) + 1e-300


@inner
def _tear(
    graph: Graph, data: ProblemData, shop: Workshop, built: Flags, generator: np.random.Generator
) -> None:
    """Take out a few links, and keep the repair from putting the first of them back."""
    candidates = 0
    for link in range(len(built)):
        if built[link] and not data.existing[link]:
            shop.order[candidates] = link
            candidates += 1
    for turn in range(1 + int(4 * generator.random() ** 2) if candidates else 0):
        link = shop.order[int(candidates * generator.random())]
        if built[link]:
            remove_link(graph, data, built, link)
            if turn == 0 or generator.random() < 0.5:
                shop.price[link] = np.inf


@compiled
def grow(
    graph: Graph, data: ProblemData, shop: Workshop, built: Flags, generator: np.random.Generator
) -> bool:
    """Repair and prune a draft at the shop's prices, or return False. Then go on tearing,
    repairing and pruning it, until as many tries in a row as it has new links save nothing."""
    cost, patience, failures, trial = np.inf, 1, 0, shop.trial
    while failures < patience and not data.stop[0]:
        failures += 1
        for link in range(len(built)):
            trial[link] = built[link]
        load_design(graph, data, trial)
        if cost < np.inf:
            _shake_prices(data, shop, generator)
            _tear(graph, data, shop, trial, generator)
        if not _repair(graph, data, shop, trial, generator):
            continue
        _prune(graph, data, shop, trial, generator)
        found = design_cost(data, trial)
        if found < cost:
            failures = 0
        if found <= cost:
            cost, patience = found, 0
            for link in range(len(built)):
                built[link] = trial[link]
                patience += trial[link] and not data.existing[link]
    return cost < np.inf
