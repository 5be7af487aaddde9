"""The master program: the cheapest design that obeys the rows found so far, solved by HiGHS.

It has a column only for each new link that some row mentions, since no other link is worth
building. Invariant: the program admits every design that obeys its rows exactly. Rows are rounded,
which may let in others too, so a caller must check each design that it gets.
"""

import math
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import highspy
import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres.design.cuts.rows import Alternatives, Row
from uncres.design.problem import NO_COLUMN, Problem

# The largest cost is scaled to about this, where the solver's tolerances are 1e-9 of it.
_SCALED_COST = 1024.0
# A bound from the solver is lowered by this share, to allow for its tolerances.
_BOUND_MARGIN = 1e-6
# One unit in a number of so many bits is still some tens of times the solver's tolerances.
_COEFFICIENT_BITS = 15
_OPTIONS: dict[str, bool | float | str] = {
    "output_flag": False,
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 0.0,
    # Presolving gains nothing on these rows, and is where HiGHS was seen to lose an optimum.
    "presolve": "off",
    # A master program is small and is solved again and again, mostly to prove a bound. Strong
    # branching, cuts at every node and the costlier heuristics would take most of the time.
    "mip_pscost_minreliable": 0,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
}
_Status = highspy.HighsModelStatus


class Relaxed(NamedTuple):
    """A lower bound on the cost, and the share of each link that reaches it, if that is known."""

    bound: float
    share: Floats | None


class Solved(NamedTuple):
    """A lower bound on the cost, and the design that reaches it, if that is known."""

    bound: float
    built: Flags | None


def in_whole_numbers(row: Row) -> Row:
    """A slightly weaker row with small whole coefficients, which a design meets or clearly misses.

    HiGHS can pass over the optimum when another design misses a row by about its tolerance. Such
    rows are common, as the frontier asks for just more belief than some design has.
    """
    largest = np.abs(row.coefficients).max(initial=abs(row.least))
    scale = math.ldexp(1.0, _COEFFICIENT_BITS - math.frexp(largest)[1])
    # Raising a coefficient only admits more designs, and a sum of whole numbers is whole.
    coefficients = np.ceil(row.coefficients * scale)
    return row._replace(coefficients=coefficients, least=float(math.ceil(row.least * scale)))


class MasterProgram:
    def __init__(self, problem: Problem, alternatives: Alternatives) -> None:
        self._problem = problem
        self._alternatives = alternatives
        largest_cost = float(problem.data.cost.max()) or 1.0
        # Scaling by a power of two adds no rounding error.
        self._cost_unit = 2.0 ** math.ceil(math.log2(largest_cost)) / _SCALED_COST
        self._column_of_link = np.full(len(problem.data.cost), NO_COLUMN)
        self._links: list[int] = []
        self._seen: dict[int, Row] = {}  # A row is kept here so that its id stays its own.
        self._least_of: dict[bytes, float] = {}
        self._is_infeasible = False
        self._highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        for name, value in _OPTIONS.items():
            self._highs.setOptionValue(name, value)

    def leave_out(self, rows: Iterable[Row]) -> None:
        """Never add these rows. One that is found anew is added, though it says the same."""
        self._seen |= {id(row): row for row in rows}

    def _add(self, rows: Iterable[Row]) -> None:
        """Add the rows that are new, unless they are implied or no design obeys them."""
        for row in rows:
            if id(row) in self._seen:
                continue
            self._seen[id(row)] = row
            links, coefficients, least, _ = in_whole_numbers(row)
            left_side = links.tobytes() + coefficients.tobytes()
            if least <= self._least_of.get(left_side, -math.inf):
                continue
            self._least_of[left_side] = least
            if coefficients[coefficients > 0].sum() < least:
                self._is_infeasible = True
            elif coefficients[coefficients < 0].sum() < least:
                self._add_columns(links)
                columns = self._column_of_link[links]
                self._highs.addRow(least, np.inf, len(columns), columns, coefficients)

    def relax(self, rows: Iterable[Row]) -> Relaxed:
        """Solve the linear program, in which links may be built in part."""
        self._add(rows)
        if self._is_infeasible:
            return Relaxed(math.inf, None)
        if not self._links:
            return Relaxed(0.0, self._share_of([]))
        status = self._run(whole_links=False, cutoff=math.inf)
        if status == _Status.kInfeasible:
            return Relaxed(math.inf, None)
        if status != _Status.kOptimal:
            return Relaxed(0.0, None)
        share = self._share_of(self._highs.getSolution().col_value)
        return Relaxed(self._safe_bound(self._highs.getObjectiveValue()), share)

    def solve(
        self,
        rows: Iterable[Row],
        cutoff: float,
        keep_going: Callable[[float], bool],
        on_design: Callable[[Flags], None],
    ) -> Solved:
        """Find the cheapest design. The bound is infinite if none costs `cutoff` or less.

        `keep_going` is told the bound so far, and `on_design` each design that is met on the way.
        """
        self._add(rows)
        if self._is_infeasible:
            return Solved(math.inf, None)
        if not self._links:
            return Solved(0.0, self._design_of([]))

        def on_solution(event: Any) -> None:
            on_design(self._design_of(event.data_out.mip_solution))

        def on_progress(event: Any) -> None:
            bound = self._safe_bound(event.data_out.mip_dual_bound)
            event.interrupt(not keep_going(min(bound, cutoff)))

        self._highs.cbMipImprovingSolution.subscribe(on_solution)
        self._highs.cbMipInterrupt.subscribe(on_progress)
        status = self._run(whole_links=True, cutoff=cutoff)
        self._highs.cbMipImprovingSolution.clear()
        self._highs.cbMipInterrupt.clear()

        if status in (_Status.kInfeasible, _Status.kObjectiveBound):
            return Solved(math.inf, None)
        if status == _Status.kOptimal:
            cheapest = self._design_of(self._highs.getSolution().col_value)
            cost = self._problem.cost(cheapest)
            return Solved(cost, cheapest) if cost <= cutoff else Solved(math.inf, None)
        if status != _Status.kInterrupt:
            raise RuntimeError(f"HiGHS ended with the status {status.name}")
        return Solved(min(self._safe_bound(self._highs.getInfo().mip_dual_bound), cutoff), None)

    def _run(self, *, whole_links: bool, cutoff: float) -> Any:
        highs = self._highs
        highs.setOptionValue("solve_relaxation", not whole_links)
        highs.setOptionValue("objective_bound", cutoff / self._cost_unit)
        highs.run()
        return highs.getModelStatus()

    def _add_columns(self, links: Ints) -> None:
        """Give a column to each link that has none, and to the new links of its group with it."""
        data, alternatives = self._problem.data, self._alternatives
        missing = links[self._column_of_link[links] == NO_COLUMN]
        for group in np.unique(alternatives.group[missing]).tolist():
            members = alternatives.members(group)
            members = members[~data.existing[members]]
            count = len(members)
            columns = len(self._links) + np.arange(count)
            self._column_of_link[members] = columns
            self._links += members.tolist()
            self._highs.addVars(count, np.zeros(count), np.ones(count))
            self._highs.changeColsCost(count, columns, data.cost[members] / self._cost_unit)
            self._highs.changeColsIntegrality(count, columns, np.ones(count, np.uint8))
            if count > 1:
                self._highs.addRow(-np.inf, 1.0, count, columns, np.ones(count))

    def _safe_bound(self, objective: float) -> float:
        return max(objective * (1 - _BOUND_MARGIN), 0.0) * self._cost_unit

    def _share_of(self, solution: list[float]) -> Floats:
        share = np.zeros(len(self._column_of_link))
        share[self._links] = np.clip(solution, 0.0, 1.0)
        return share

    def _design_of(self, solution: list[float]) -> Flags:
        return self._problem.design_of(self._share_of(solution) > 0.5)
