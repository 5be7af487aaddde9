"""Hits on several links and nodes at one belief, where each share is a known function of time.

An *event* is a scenario, or a hit on one link that takes the opposite links too. Its *strikes* each
lower some edges of the flow graph by one drop and repair time. An edge that several strike has the
least of their shares. So every share is concave in time, and never falls.
"""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Floats, Ints
from uncres.design.feasibility import NO_LINK
from uncres.design.problem import Problem
from uncres.design.scenarios import LocatedScenario
from uncres.performance.hit import opposites
from uncres.uncertain.batch import Batch


class Strike(NamedTuple):
    """`cause` is a link without which a design is spared the strike, or else NO_LINK."""

    edges: Ints
    drop: float
    repair_time: float
    cause: int

    def share_at(self, times: Floats) -> Floats:
        if self.repair_time <= 0:
            return np.ones(len(times))
        unrepaired = 1 - np.minimum(times, self.repair_time) / self.repair_time
        return 1 - min(max(self.drop, 0.0), 1.0) * unrepaired


class Event(NamedTuple):
    """If there are `only_with` links, nothing is asked of a design that has none of them."""

    strikes: list[Strike]
    only_with: Ints


def events_of(problem: Problem, edge_ends: Ints) -> list[Event]:
    """The events at the problem's belief. `edge_ends` has the nodes that each edge needs."""
    data = problem.data
    events = [_of_scenario(problem, each, edge_ends) for each in problem.scenarios]
    for link, against in problem.harmful_opposites.items():
        strike = Strike(np.array(against), data.drop[link], data.repair_time[link], cause=link)
        events.append(Event([strike], only_with=np.array([link])))
    return events


def _of_scenario(problem: Problem, scenario: LocatedScenario, edge_ends: Ints) -> Event:
    every = np.arange(len(scenario.laws))
    beliefs = np.full(len(every), problem.belief)
    drops = Batch([each.drop for each in scenario.laws]).icdf(every, beliefs)
    repair_times = Batch([each.repair for each in scenario.laws]).icdf(every, beliefs)

    links = scenario.links.tolist()
    struck = [np.array([link]) for link in links]
    struck += [np.flatnonzero((edge_ends == node).any(axis=1)) for node in scenario.nodes]
    strikes = [
        Strike(edges, drop, repair_time, NO_LINK)
        for edges, drop, repair_time in zip(struck, drops, repair_times, strict=True)
    ]
    if scenario.both_ways:
        against = opposites(problem.network)
        for place, link in enumerate(links):
            # An opposite link that is named too keeps its own laws.
            others = np.setdiff1d(against[link], links).astype(np.intp)
            if len(others):
                strikes.append(strikes[place]._replace(edges=others, cause=link))
    is_conditional = not len(scenario.nodes) and _may_fall_short_unhit(problem)
    return Event(strikes, only_with=scenario.links if is_conditional else np.zeros(0, np.intp))


def _may_fall_short_unhit(problem: Problem) -> bool:
    """Whether a feasible design may not cope even with no hit, since all its links are exempt."""
    data = problem.data
    return bool(data.target) and problem.flow(~data.must_cope) >= data.required_flow
