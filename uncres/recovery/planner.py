"""The best plan for one damage, also with one component held back or hurried."""

import itertools
import math
from typing import NamedTuple

import numpy as np

from uncres._arrays import Floats, Ints
from uncres.recovery.damage import Damage, Plan
from uncres.recovery.heuristics import backwards, greedy, improve, make_bench
from uncres.recovery.search import MOST_COMPONENTS, Terms, make_space, search

_SMALL = 12  # up to here the search is quicker than any preparation for it


class Answer(NamedTuple):
    plan: Plan
    proved: bool


class Planner:
    def __init__(self, damage: Damage, seed: int) -> None:
        self.damage, self.tools = damage, (damage.graph, damage.site)
        self.generator, self.stamps = np.random.default_rng(seed), itertools.count(1)
        self.space = make_space(damage.site) if len(damage) <= MOST_COMPONENTS else None

    def compile(self) -> None:
        """Run the compiled parts idle, so that compiling does not use up the time limit."""
        self.damage.site.stop[0] = True
        self.best(self.greedy()[0].order)
        self.damage.site.stop[0] = False

    def greedy(self) -> tuple[Plan, bool]:
        """The greedy plan, and whether there was time to finish it."""
        order = np.argsort(self.damage.site.duration, kind="stable")
        finished = greedy(*self.tools, order, np.zeros(len(order), bool))
        return self.damage.plan(order), finished

    def best(self, *orders: Ints) -> Answer:
        """The plan of least loss, starting from the best of these orders."""
        if len(self.damage) > _SMALL:
            backwards(*self.tools, reverse := orders[0].copy())
            orders = (*orders, reverse)
        return self._solve(orders, -1, 0.0, effort=300)

    def held_back(self, base: Plan, component: int, until: float) -> Answer:
        """The best plan in which a component is not back before a time, which may be infinite."""
        release = max(float(until - self.damage.site.duration[component]), 0.0)
        others = base.order[base.order != component]
        due = len(others) if until == math.inf else np.count_nonzero(base.end[others] <= until)
        places = {due} if len(self.damage) <= _SMALL else {due, len(others)}
        orders = (np.concatenate([others[:at], [component], others[at:]]) for at in sorted(places))
        return self._solve(tuple(orders), component, release, effort=10)

    def earliest(self, base: Plan, component: int) -> tuple[float, bool]:
        """The first time that a component is back in a plan as good as this; and if proved."""
        damage, stamp = self.damage, next(self.stamps)
        time, ceiling = float(base.end[component]), base.loss + damage.tolerance + 1e-300
        while time > damage.site.duration[component] and self.space:
            terms = Terms(int(component), 0.0, time * (1 - 1e-12), ceiling, 0.0, stamp)
            found, ended = search(*self.tools, self.space, terms)
            if not found:
                return time, ended
            time = float(
                damage.schedule(self._found([component, *base.order.tolist()]))[0][component]
            )
        return time, bool(time <= damage.site.duration[component])

    def _solve(self, orders: tuple[Ints, ...], special: int, start: float, effort: int) -> Answer:
        damage, count = self.damage, len(self.damage)
        release: Floats = np.where(np.arange(count) == special, start, 0.0)
        plan = min((damage.plan(order, release) for order in orders), key=lambda each: each.loss)
        if plan.loss == 0 or len(damage.site.free) == count:
            return Answer(plan, True)
        if count > _SMALL:
            # A search that will probably end needs only a fair start.
            brief = self.space and self.space.in_order and count <= 32
            bench, patience = make_bench(plan.order), count * (min(effort, 50) if brief else effort)
            improve(*self.tools, bench, release, patience, self.generator)
            plan = damage.plan(bench.order[0], release)
        if not self.space:
            return Answer(plan, False)
        ceiling = plan.loss - damage.tolerance
        terms = Terms(int(special), start, math.inf, ceiling, damage.tolerance, next(self.stamps))
        found, ended = search(*self.tools, self.space, terms)
        if found:
            plan = damage.plan(
                self._found(sorted(plan.order.tolist(), key=lambda each: each == special)), release
            )
        return Answer(plan, ended)

    def _found(self, rest: list[int]) -> Ints:
        """The search's start of an order, completed from `rest`."""
        assert self.space
        start = self.space.order[self.space.order >= 0].tolist()
        return np.array(list(dict.fromkeys([*start, *rest])), np.int64)
