"""Repair across cuts: making a design feasible by building links in the cuts that are too narrow.

A cut that is too narrow gives a *row*, a linear inequality on the new links (see `design.cuts`).
The method is the greedy heuristic for covering problems (Chvátal 1979), with rows found as they
are needed. A round *covers* the known rows by the links that close most of their deficits for
their price, drops the links that no row needs, and looks for further rows. Where most links exist,
few cuts matter, so that after a few repairs nearly all of them are known.

Invariant: the rows that are kept from one repair to the next hold for every feasible design. Rows
that rest on one design's own maximum flow serve that repair alone.
"""

from collections.abc import Callable, Sequence

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres.design.cuts.rows import Row
from uncres.design.cuts.separation import Separation
from uncres.design.cuts.single_hits import hit_capacities
from uncres.design.feasibility import violation
from uncres.design.genetic.row_matrix import RowMatrix
from uncres.design.problem import Problem

# A repair gives up after so many rounds.
_MAX_ROUNDS = 200
# A link's price grows by this factor when it is built, so that two alternative links do not
# replace each other for ever. One cover takes at most so many steps for each new link.
_PRICE_RISE_WHEN_BUILT = 2
_STEPS_PER_LINK = 2
# This is added to each price, so that of two free links the more useful one is built.
_MIN_PRICE = 1e-100
# Two sums of the same capacities may differ by this share.
_FLOW_TOLERANCE = 1e-9
# No design obeys this row, as no design has the flow from which on it holds.
_IMPOSSIBLE = Row(
    links=np.zeros(0, np.int64), coefficients=np.zeros(0), least=1.0, holds_from=np.inf
)


class CutRepair:
    """The repair of one problem's designs. `on_rows` is told of each addition to `rows`.

    Attributes
    ----------
    rows
        The rows found so far that every feasible design obeys.
    group
        By link, the number of its group of alternatives.
    """

    def __init__(
        self, problem: Problem, on_rows: Callable[[list[Row]], None] = lambda _: None
    ) -> None:
        self._problem = problem
        self._on_rows = on_rows
        self._separation = Separation(problem)
        self._least_flow = problem.least_feasible_flow()
        capacity, most = problem.data.capacity, problem.flow_upper_bound
        may_saturate = capacity <= hit_capacities(problem, most)
        unlimited = 2 * min(most, capacity[np.isfinite(capacity)].sum() + self._least_flow)
        self._capacity_in_minimum_cut = np.where(
            may_saturate, np.minimum(capacity, unlimited), unlimited
        )
        self._without_broken_rows: set[bytes] = set()
        self.rows = RowMatrix.of([], len(problem.data.cost))
        self.group = self._separation.flow.alternatives.group

    def complete(self, wanted: Flags, price: Floats) -> Flags | None:
        """A feasible design made from the wanted links, or None if the repair fails.

        Links are added by `price` and dropped by it, the dearest first.
        """
        problem = self._problem
        new = problem.design_of(wanted) & ~problem.data.existing
        own_rows: list[Row] = []
        for _ in range(_MAX_ROUNDS):
            rows = self.rows.with_rows(own_rows)
            if problem.clock.stopped or not self._cover(rows, new, price):
                return None
            _drop_unneeded(rows, new, price)
            built = self._with_existing(new)
            if self.learn_from(built):
                continue
            broken = self._rows_at_own_flow(built)
            if not broken:
                return self._finish(built, price, is_minimal=not own_rows)
            own_rows += broken
        return None

    def learn_from(self, built: Flags) -> bool:
        """Keep the rows that a design breaks, and return whether there are any."""
        key = np.packbits(built).tobytes()
        if key in self._without_broken_rows:
            return False
        broken = self._separation.violated_rows(built, self._least_flow)
        self.rows = self.rows.with_rows(broken)
        self._on_rows(broken)
        if not broken:
            self._without_broken_rows.add(key)
        return bool(broken)

    def _with_existing(self, new: Flags) -> Flags:
        return self._separation.flow.alternatives.with_existing(new.astype(float)) > 0

    def _rows_at_own_flow(self, built: Flags) -> Sequence[Row]:
        """The rows that a design breaks because more is asked of it at its own, higher flow."""
        if self._problem.data.target:
            return []
        flow = self._flow_to_reach(built)
        if flow > self._problem.flow_upper_bound * (1 + _FLOW_TOLERANCE):
            return [_IMPOSSIBLE]
        return self._separation.violated_rows(built, flow)

    def _flow_to_reach(self, built: Flags) -> float:
        """A flow that a design must reach if it is made feasible by building more.

        A link that may not lose its whole capacity is in no minimum cut of a feasible design. So
        the flow ends up as high as if that link had no limit.
        """
        flow = self._separation.flow
        flow.load(built.astype(float), self._capacity_in_minimum_cut)
        return flow.value

    def _cover(self, rows: RowMatrix, new: Flags, price: Floats) -> bool:
        """Add links to `new` until it obeys the rows, or give up and return False."""
        price = price + _MIN_PRICE
        for _ in range(_STEPS_PER_LINK * len(new)):
            deficit = rows.deficits(new)
            broken = np.flatnonzero(deficit > 0)
            if not len(broken):
                return True
            links, progress = self._progress(rows, broken, deficit[broken], new)
            if self._problem.clock.stopped or not (progress > 0).any():
                return False
            link = links[np.argmax(progress / price[links])]
            new[self.group == self.group[link]] = False
            new[link] = True
            price[link] *= _PRICE_RISE_WHEN_BUILT
        return False

    def _progress(
        self, rows: RowMatrix, broken: Ints, deficit: Floats, new: Flags
    ) -> tuple[Ints, Floats]:
        """The links in the broken rows, and by how much building each would lower the deficits."""
        links, coefficients = rows.dense(broken)
        gain = coefficients.copy()
        # A link gains only what it adds to the new link of its group that it would replace.
        for column in np.flatnonzero(new[links]):
            alternatives = self.group[links] == self.group[links[column]]
            gain[:, alternatives] -= coefficients[:, [column]]
        return links, np.minimum(gain, deficit[:, None]).sum(axis=0)

    def _finish(self, built: Flags, price: Floats, *, is_minimal: bool) -> Flags | None:
        """Test a design that breaks no row, and take out the links that it can do without."""
        problem = self._problem
        # Rows have a margin for rounding error, so they let a few infeasible designs pass.
        if violation(problem.graph, problem.data, built) > 0:
            return None
        if is_minimal:
            return built
        new = built & ~problem.data.existing
        for link in _dearest_first(new, price):
            new[link] = False
            if not self._is_feasible(self._with_existing(new)):
                new[link] = True
        return self._with_existing(new)

    def _is_feasible(self, built: Flags) -> bool:
        problem = self._problem
        if problem.clock.stopped or violation(problem.graph, problem.data, built) > 0:
            return False
        return not self.learn_from(built) and not self._rows_at_own_flow(built)


def _drop_unneeded(rows: RowMatrix, new: Flags, price: Floats) -> None:
    """Take out of `new` each link without which it still obeys the rows."""
    deficit = rows.deficits(new)
    links = _dearest_first(new, price)
    for link, coefficients in zip(links, rows.columns(links), strict=True):
        if (deficit + coefficients <= 0).all():
            new[link] = False
            deficit += coefficients


def _dearest_first(new: Flags, price: Floats) -> Ints:
    links = np.flatnonzero(new)
    return links[np.argsort(-price[links], kind="stable")]
