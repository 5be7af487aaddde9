"""Local search: making a design feasible, and then cheaper by small random changes.

A design is a flag for each link, `built`. It is *feasible* if it carries the required flow and has
no *weak* link, which is one whose hit it does not cope with. Links that do not exist yet are *new*,
and only they cost anything. Of the links in a *group* at most one is built; when a new one is
removed, the group's existing link comes back.

The method is ruin and recreate (Schrimpf and others 2000). A round removes a few new links at
random, *repairs* the design by cheapest routes (see `routes`), and *prunes* the links that it can
do without. A `price` is a link's cost with noise, so that rounds differ, and an infinite price
*bars* a link from the repair.

Coping is judged against the design's own maximum flow, so removing a link can make a design
feasible as well as infeasible, and every step is tested. Invariant: after the first successful
round, `built` is feasible and its cost never rises.
"""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres._jit import as_index, compiled, inner
from uncres.design.feasibility import (
    NO_LINK,
    ProblemData,
    design_cost,
    find_weak_link,
    load_design,
    remove_link,
)
from uncres.design.genetic.routes import RouteSearchBuffers, make_route_buffers, repair
from uncres.design.problem import Problem
from uncres.performance.flow.kernel import Graph, maximize, save, undo

# A round removes up to so many links, and more often few. More would escape deeper local optima,
# but leave more to repair.
_MAX_REMOVALS = 4
# The first link removed is barred from the repair, and each of the others with this chance.
_BARRING_CHANCE = 0.5
# This is added to each price, so that of two free routes the one with fewer links is cheaper.
_MIN_PRICE = 1e-300


class LocalSearchBuffers(NamedTuple):
    """Working space. Compiled code cannot allocate arrays itself."""

    routes: RouteSearchBuffers
    trial: Flags  # The design that a round works on.
    new_links: Ints  # A list of that design's new links.
    snapshot: Floats  # The graph's capacities and flows, for undoing a removal.


def make_local_search_buffers(problem: Problem) -> LocalSearchBuffers:
    link_count = len(problem.data.cost)
    return LocalSearchBuffers(
        routes=make_route_buffers(problem),
        trial=np.zeros(link_count, bool),
        new_links=np.zeros(link_count, np.int64),
        snapshot=np.zeros((2, len(problem.graph.flow))),
    )


@compiled
def local_search(
    graph: Graph,
    data: ProblemData,
    buffers: LocalSearchBuffers,
    price: Floats,
    built: Flags,
    rng: np.random.Generator,
) -> bool:
    """Make `built` feasible and then cheaper, or leave it as it is and return False.

    The first repair takes the given prices, and has one attempt. The search ends when as many
    rounds in a row as the design has new links have saved nothing, or when the time limit or Ctrl-C
    sets `data.stop`. It overwrites `price`, and leaves `graph` as the last round had it.
    """
    trial = buffers.trial
    best_cost = np.inf
    idle_rounds = 0
    max_idle_rounds = 1
    while idle_rounds < max_idle_rounds and not data.stop[0]:
        idle_rounds += 1
        for link in range(len(built)):
            trial[link] = built[link]
        load_design(graph, data, trial)
        is_first_round = best_cost == np.inf
        if not is_first_round:
            _randomize_prices(data.cost, price, rng)
            _ruin(graph, data, buffers.new_links, price, trial, rng)
        if not repair(graph, data, buffers.routes, price, trial, rng):
            continue
        count = _order_for_pruning(data, buffers.new_links, price, trial, rng)
        _prune(graph, data, buffers.new_links[:count], buffers.snapshot, trial)

        cost = design_cost(data, trial)
        if cost < best_cost:
            idle_rounds = 0
        # A design of equal cost is accepted too, so that the search can cross a plateau.
        if cost <= best_cost:
            best_cost = cost
            for link in range(len(built)):
                built[link] = trial[link]
            max_idle_rounds = _count_new_links(built, data.existing)
    return best_cost < np.inf


@inner
def _count_new_links(built: Flags, existing: Flags) -> int:
    count = 0
    for link in range(len(built)):
        if built[link] and not existing[link]:
            count += 1
    return count


@inner
def _randomize_prices(cost: Floats, price: Floats, rng: np.random.Generator) -> None:
    """Price each link at its cost, give or take a random share whose range is random too."""
    spread = rng.random()
    for link in range(len(price)):
        noise = spread * (2 * rng.random() - 1)
        price[link] = cost[link] * (1 + noise) + _MIN_PRICE


@inner
def _ruin(
    graph: Graph,
    data: ProblemData,
    new_links: Ints,
    price: Floats,
    built: Flags,
    rng: np.random.Generator,
) -> None:
    """Remove a few new links at random, and bar some of them from the repair that follows."""
    count = 0
    for link in range(len(built)):
        if built[link] and not data.existing[link]:
            new_links[count] = link
            count += 1
    if count == 0:
        return
    removals = 1 + int(_MAX_REMOVALS * rng.random() ** 2)
    for removal in range(removals):
        link = new_links[int(count * rng.random())]
        if built[link]:  # The same link may be drawn twice.
            remove_link(graph, data, built, link)
            if removal == 0 or rng.random() < _BARRING_CHANCE:
                price[link] = np.inf


@inner
def _order_for_pruning(
    data: ProblemData, new_links: Ints, price: Floats, built: Flags, rng: np.random.Generator
) -> int:
    """List the design's new links about dearest first, by insertion sort, and return their number.

    They are priced afresh, because the repair's prices would favour the links that it just added.
    """
    count = 0
    for link in range(len(built)):
        if built[link] and not data.existing[link]:
            price[link] = data.cost[link] * (0.5 + rng.random())
            position = count
            while position > 0 and price[new_links[position - 1]] < price[link]:
                new_links[position] = new_links[position - 1]
                position -= 1
            new_links[position] = link
            count += 1
    return count


@inner
def _prune(
    graph: Graph, data: ProblemData, new_links: Ints, snapshot: Floats, built: Flags
) -> None:
    """Remove new links from a feasible design, in the order listed, while it stays feasible.

    One removal can make another possible, so the list is gone through in a circle until every
    link has failed since the last success.
    """
    count = len(new_links)
    save(graph, snapshot)
    last_weak_link = as_index(0)  # It is likely to be weak again, so each test starts with it.
    position = 0
    untried = count
    while untried > 0 and not data.stop[0]:
        link = new_links[position]
        position = (position + 1) % count
        untried -= 1
        if not built[link]:
            continue
        remove_link(graph, data, built, link)
        flow = maximize(graph)
        if flow >= data.required_flow:
            weak_link = find_weak_link(graph, data, built, flow, last_weak_link)
            if weak_link == NO_LINK:
                save(graph, snapshot)
                untried = count - 1  # Every other place in the list is due again.
                continue
            last_weak_link = weak_link
        undo(graph, snapshot)
        _put_back(data.next_in_group, built, link)


@inner
def _put_back(next_in_group: Ints, built: Flags, link: int) -> None:
    """Flag a removed link as built again, in place of an existing alternative that came back."""
    built[link] = True
    # `next_in_group` joins the links of a group in a circle.
    other = next_in_group[link]
    while other != link:
        built[other] = False
        other = next_in_group[other]
