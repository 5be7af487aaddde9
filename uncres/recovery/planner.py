"""The best plan for one damage, also with one component held back or hurried.

The methods are tried from the cheapest on, and each starts from the best plan so far: the greedy
rules, then local search, and then branch and bound. Only the last one proves a plan best. Each of
them returns early once the clock has stopped.

Invariant: every `Plan` that is returned has been scored anew from its order, whatever found it.
"""

import itertools
import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from uncres._arrays import Ints
from uncres._jit import compiling_at_once, runs_compiled
from uncres.performance.outage import NO_COMPONENT
from uncres.recovery.branch_and_bound import MOST_COMPONENTS, Query, SearchTree, make_tree, search
from uncres.recovery.damage import DamagedNetwork, Plan
from uncres.recovery.greedy import order_from_first, order_from_last
from uncres.recovery.local_search import improve
from uncres.recovery.set_table import NO_SEARCH

# Up to so many components, the exact search is quicker than finding a good plan to start it from.
_MOST_WITHOUT_HEURISTICS = 12
# Local search ends after so many moves in vain for each component. A plan with one component held
# back gets few, as it starts from the best plan, and as there is one such for every component.
_PATIENCE = 300
_PATIENCE_WHEN_HELD_BACK = 10
# Up to so many components whose repairs end in order, the exact search will probably finish. It
# then needs only a fair start.
_MOST_LIKELY_TO_BE_PROVED = 32
_PATIENCE_BEFORE_LIKELY_PROOF = 50
# A repair ends earlier than another only if it does so by more than this share of the time.
_TIME_ROUNDING = 1e-12
# The search wants a loss below its ceiling. With this added, a loss of 0 is below a ceiling of 0.
_JUST_ABOVE_ZERO = 1e-300


class Solution(NamedTuple):
    plan: Plan
    proved: bool  # whether no plan under the same conditions loses less


class Planner:
    def __init__(self, damage: DamagedNetwork) -> None:
        self.damage = damage
        self._generator = np.random.default_rng(damage.options.seed)
        self._search_ids = itertools.count(NO_SEARCH + 1)
        self._tree = make_tree(damage.jobs) if len(damage) <= MOST_COMPONENTS else None

    @compiling_at_once()
    def warm_up(self) -> None:
        """Compile the searches, by calling them with the clock stopped."""
        if not runs_compiled(self.damage.outage):
            return
        stop = self.damage.jobs.stop
        stop[0] = True
        self.best()
        stop[0] = False

    def greedy(self) -> tuple[Plan, bool]:
        """The plan that always takes the quickest gain, and whether there was time to finish it."""
        damage = self.damage
        order = np.argsort(damage.jobs.duration, kind="stable")
        finished = order_from_first(damage.outage, damage.jobs, order, np.zeros(len(damage)))
        return damage.plan(order), finished

    def best(self, starts: Sequence[Plan] = ()) -> Solution:
        """The plan of least loss. The search starts from these plans, or from the greedy one."""
        damage = self.damage
        if not starts:
            greedy, _ = self.greedy()
            starts = [greedy]
        orders = [plan.order for plan in starts]
        if len(damage) > _MOST_WITHOUT_HEURISTICS:
            from_last = orders[0].copy()
            order_from_last(damage.outage, damage.jobs, from_last)
            orders.append(from_last)
        return self._solve(orders, NO_COMPONENT, release=0.0, patience=_PATIENCE)

    def held_back(self, best: Plan, component: int, until: float) -> Solution:
        """The best plan in which a component is not back before a time, which may be infinite."""
        release = max(float(until - self.damage.jobs.duration[component]), 0.0)
        # The search starts from the best plan, with the component moved to where it is due.
        others = best.order[best.order != component]
        last = len(others)
        due = last if until == math.inf else int(np.count_nonzero(best.end[others] <= until))
        places = [due]
        if due != last and len(self.damage) > _MOST_WITHOUT_HEURISTICS:
            places.append(last)
        orders = [np.concatenate([others[:at], [component], others[at:]]) for at in places]
        return self._solve(orders, component, release, _PATIENCE_WHEN_HELD_BACK)

    def earliest_end(self, best: Plan, component: int) -> tuple[float, bool]:
        """The first time that a component is back in any plan as good as this, and if it is proved.

        Each search asks for such a plan that ends the repair sooner, until there is none.
        """
        damage = self.damage
        end = float(best.end[component])
        # A nearer deadline only removes plans, so these searches can share their bounds.
        search_id = next(self._search_ids)
        while end > damage.jobs.duration[component]:
            if self._tree is None:
                return end, False
            query = Query(
                search_id,
                ceiling=best.loss + damage.tolerance + _JUST_ABOVE_ZERO,
                tolerance=0.0,
                special=int(component),
                deadline=end * (1 - _TIME_ROUNDING),
            )
            has_found, is_final = search(damage.outage, self._tree, query)
            if not has_found:
                return end, is_final
            order = _found_order(self._tree, rest=[component, *best.order.tolist()])
            end = float(damage.schedule(order).end[component])
        return end, True

    def _solve(self, orders: list[Ints], special: int, release: float, patience: int) -> Solution:
        """The best plan in which the `special` component does not start before its release."""
        damage = self.damage
        releases = np.zeros(len(damage))
        if special != NO_COMPONENT:
            releases[special] = release
        plan = min((damage.plan(order, releases) for order in orders), key=lambda each: each.loss)
        all_start_at_once = damage.jobs.crew_count == len(damage)
        if plan.loss == 0 or all_start_at_once:
            return Solution(plan, proved=True)

        if len(damage) > _MOST_WITHOUT_HEURISTICS:
            if self._proof_is_likely():
                patience = min(patience, _PATIENCE_BEFORE_LIKELY_PROOF)
            moves = patience * len(damage)
            order = improve(
                damage.outage, damage.jobs, plan.order, releases, moves, self._generator
            )
            plan = damage.plan(order, releases)
        if self._tree is None:
            return Solution(plan, proved=False)

        query = Query(
            next(self._search_ids),
            ceiling=plan.loss - damage.tolerance,
            tolerance=damage.tolerance,
            special=int(special),
            release=release,
        )
        has_found, is_final = search(damage.outage, self._tree, query)
        if has_found:
            special_last = sorted(plan.order.tolist(), key=lambda each: each == special)
            plan = damage.plan(_found_order(self._tree, rest=special_last), releases)
        return Solution(plan, proved=is_final)

    def _proof_is_likely(self) -> bool:
        if self._tree is None:
            return False
        return self._tree.ends_in_order and len(self.damage) <= _MOST_LIKELY_TO_BE_PROVED


def _found_order(tree: SearchTree, rest: Iterable[int]) -> Ints:
    """The start of an order that the search has found, and then the others as in `rest`."""
    start = tree.found[tree.found != NO_COMPONENT].tolist()
    return np.array(list(dict.fromkeys([*start, *rest])), np.int64)
