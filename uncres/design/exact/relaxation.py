"""A lower bound from the cheapest design that merely carries the flow, resilient or not.

That is the fixed-charge network design problem, and HiGHS solves it as a mixed-integer program.
The columns are a variable from 0 to 1 for each optional link, and then a flow for each arc. On a
large network no one link matters much, so the solution is often resilient as it stands, and is
then the optimum. Invariant: the model admits every feasible design, so its bounds are valid.

Without a target, a design may lose the whole of a link only if the link is *narrow* for the
design's flow. Every link in a minimum cut is lost whole, so every unit of the flow passes through a
narrow link. `bound_by_narrow_cut` adds that to the model, for the designs with little flow.
"""

from typing import Any, NamedTuple

import highspy
import numpy as np
from numpy.typing import ArrayLike

from uncres._arrays import Flags, Ints
from uncres.design.cuts.single_hits import hit_capacities
from uncres.design.feasibility import NO_LINK
from uncres.design.problem import NO_COLUMN, Problem
from uncres.design.search import SearchState
from uncres.performance.flow.kernel import SINK, SOURCE

# Flows and costs are scaled to this size, where the solver's tolerances are about 1e-9 of them.
_SCALED_SIZE = 1024.0
# A smaller scaled capacity would vanish in those tolerances. Raising it only loosens the model.
_MIN_CAPACITY = 1e-5
# A bound from the solver is lowered by this share, to allow for its tolerances.
_BOUND_MARGIN = 1e-6
# The linear program may take this share of the time left, which leaves most for finding designs.
_LINEAR_PROGRAM_TIME = 0.25
_MIN_SECONDS = 0.001
# HiGHS reports its limit on nodes as one on solutions.
_LIMITS_REACHED = (highspy.HighsModelStatus.kTimeLimit, highspy.HighsModelStatus.kSolutionLimit)
# Designs are divided at this multiple of the least flow. Higher, more links count as narrow in the
# designs below it. Lower, the designs above it have a weaker bound.
_DIVIDING_FLOW = 1.055
# The designs above it may take this share of the time left, as their model is the smaller one.
_HIGH_FLOW_TIME = 0.3


def bound_by_linear_program(search: SearchState) -> None:
    """Raise the bound by letting links be built in part. That is weak, but quick."""
    problem = search.problem
    seconds = search.clock.left * _LINEAR_PROGRAM_TIME
    model = _FlowModel(problem, problem.least_feasible_flow(), seconds)
    if model.solve():
        objective = model.highs.getObjectiveValue()
        search.raise_bound(objective * (1 - _BOUND_MARGIN) * model.cost_unit)


def solve_flow_relaxation(search: SearchState, *, root_only: bool = False) -> None:
    """Solve the mixed-integer program. Its bounds and designs go to the search as they come."""
    problem = search.problem
    model = _FlowModel(problem, problem.least_feasible_flow(), search.clock.left)
    if root_only:
        model.highs.setOptionValue("mip_max_nodes", 1)
    _solve_in_whole_links(search, model, bound_of_others=np.inf)


def has_narrow_cut(problem: Problem) -> bool:
    """Whether `bound_by_narrow_cut` asks more of this problem than the plain model does."""
    return not problem.data.target and not _narrow_links(problem).all()


def bound_by_narrow_cut(search: SearchState) -> None:
    """Raise the bound of a problem that `has_narrow_cut`, to the lesser of two.

    One is for the designs with more than a dividing flow, which they must carry. The other is for
    the rest, whose flow must pass through links that are narrow at the dividing flow.
    """
    problem = search.problem
    least_flow = problem.least_feasible_flow()
    high = _FlowModel(problem, least_flow * _DIVIDING_FLOW, search.clock.left * _HIGH_FLOW_TIME)
    bound_of_high = _solve_in_whole_links(search, high, bound_of_others=0.0)
    low = _FlowModel(problem, least_flow, search.clock.left)
    low.require_passage_through(_narrow_links(problem))
    _solve_in_whole_links(search, low, bound_of_others=bound_of_high)


def _narrow_links(problem: Problem) -> Flags:
    dividing_flow = problem.least_feasible_flow() * _DIVIDING_FLOW
    return problem.data.capacity <= hit_capacities(problem, dividing_flow)


def _solve_in_whole_links(
    search: SearchState, model: "_FlowModel", *, bound_of_others: float
) -> float:
    """Return a bound on the cost of the designs that the model admits.

    The feasible designs that it does not admit cost at least `bound_of_others`.
    """
    problem = search.problem
    model.require_whole_links()
    bound = 0.0

    def take_bound(new_bound: float) -> None:
        nonlocal bound
        bound = max(bound, new_bound)
        search.raise_bound(min(bound, bound_of_others))

    def take_objective_bound(objective: float) -> None:
        if objective < np.inf:
            take_bound(objective * (1 - _BOUND_MARGIN) * model.cost_unit)

    def on_progress(event: Any) -> None:
        take_objective_bound(event.data_out.mip_dual_bound)
        cannot_raise_bound = event.data_out.mip_primal_bound * model.cost_unit <= search.bound
        if search.finished or cannot_raise_bound or bound > search.cutoff:
            event.interrupt()

    def on_solution(event: Any) -> None:
        search.offer(problem.design_of(model.links_in(event.data_out.mip_solution)))

    if search.finished:
        return bound
    model.highs.cbMipInterrupt.subscribe(on_progress)
    model.highs.cbMipImprovingSolution.subscribe(on_solution)
    if model.solve():
        wanted = model.links_in(model.highs.getSolution().col_value)
        search.offer(problem.design_of(wanted))
        take_bound(problem.cost(wanted))
    elif model.highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        take_bound(np.inf)
    elif model.highs.getModelStatus() in _LIMITS_REACHED:
        take_objective_bound(model.highs.getInfo().mip_dual_bound)
    return bound


class _Entries(NamedTuple):
    """Entries of a sparse matrix. The three fields are broadcast against each other."""

    row: ArrayLike
    column: ArrayLike
    value: ArrayLike


class _FlowModel:
    """The model for one flow, in HiGHS. An objective of 1 stands for a cost of `cost_unit`."""

    def __init__(self, problem: Problem, flow: float, seconds: float) -> None:
        self._problem = problem
        self.cost_unit = _next_power_of_two(float(problem.data.cost.max()) or 1.0) / _SCALED_SIZE
        self.highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        self.highs.setOptionValue("output_flag", False)
        self.highs.setOptionValue("mip_rel_gap", 0.0)
        self.highs.setOptionValue("time_limit", max(seconds, _MIN_SECONDS))

        scale = _SCALED_SIZE / _next_power_of_two(flow)
        self._flow = flow * scale
        self._arcs = np.flatnonzero(problem.arc_capacity > 0)
        # No arc needs more capacity than the whole flow, and less makes the model tighter.
        capacity = np.minimum(problem.arc_capacity[self._arcs], flow)
        self._capacity = np.maximum(capacity * scale, _MIN_CAPACITY)
        self._link_columns = np.arange(len(problem.link_of_column))
        self._flow_columns = len(self._link_columns) + np.arange(len(self._arcs))

        self._add_columns()
        self._add_conservation_rows(self._flow)
        self._add_capacity_rows()
        self._add_group_rows()

    def require_whole_links(self) -> None:
        count = len(self._link_columns)
        self.highs.changeColsIntegrality(count, self._link_columns, np.ones(count, np.uint8))

    def require_passage_through(self, narrow: Flags) -> None:
        """Ask that all the flow passes through one of these links, or a finite supply or demand.

        Part of each arc's flow is still *before* its passage, and part is *passing* on this arc.
        The flow that is before its passage starts at the source, and ends only by passing.
        """
        problem, graph = self._problem, self._problem.graph
        link = problem.link_of_arc[self._arcs]
        is_limited = np.isfinite(problem.arc_capacity[self._arcs])
        may_pass = is_limited & ((link == NO_LINK) | narrow[link])
        rows = np.arange(len(self._arcs))
        before = self.highs.getNumCol() + rows
        passing = before + len(rows)
        upper = np.concatenate([self._capacity, np.where(may_pass, self._capacity, 0.0)])
        self.highs.addVars(len(upper), np.zeros(len(upper)), upper)

        parts = [
            _Entries(row=rows, column=before, value=1.0),
            _Entries(row=rows, column=passing, value=1.0),
            _Entries(row=rows, column=self._flow_columns, value=-1.0),
        ]
        self._add_rows(len(rows), parts, lower=-np.inf, upper=0.0)

        tails = graph.head[graph.twin[self._arcs]]
        net_inflow = np.zeros(len(graph.label))
        net_inflow[SOURCE] = -self._flow
        conservation = [
            _Entries(row=graph.head[self._arcs], column=before, value=1.0),
            _Entries(row=tails, column=before, value=-1.0),
            _Entries(row=tails, column=passing, value=-1.0),
        ]
        self._add_rows(len(net_inflow), conservation, lower=net_inflow, upper=net_inflow)

    def solve(self) -> bool:
        """Run the solver, and return whether it reached the optimum."""
        self.highs.run()
        return bool(self.highs.getModelStatus() == highspy.HighsModelStatus.kOptimal)

    def links_in(self, solution: ArrayLike) -> Flags:
        """The links that a solution builds, with those that every design has."""
        wanted = self._problem.data.existing.copy()
        wanted[self._problem.link_of_column] = np.asarray(solution)[self._link_columns] > 0.5
        return wanted

    def _add_columns(self) -> None:
        upper = np.concatenate([np.ones(len(self._link_columns)), self._capacity])
        self.highs.addVars(len(upper), np.zeros(len(upper)), upper)
        cost = self._problem.data.cost[self._problem.link_of_column] / self.cost_unit
        self.highs.changeColsCost(len(cost), self._link_columns, cost)

    def _add_conservation_rows(self, flow: float) -> None:
        """What enters a node leaves it, except for `flow` at the source and the sink."""
        graph = self._problem.graph
        net_inflow = np.zeros(len(graph.label))
        net_inflow[SOURCE] = -flow
        net_inflow[SINK] = flow
        entries = [
            _Entries(row=graph.head[self._arcs], column=self._flow_columns, value=1.0),
            _Entries(row=graph.head[graph.twin[self._arcs]], column=self._flow_columns, value=-1.0),
        ]
        self._add_rows(len(net_inflow), entries, lower=net_inflow, upper=net_inflow)

    def _add_capacity_rows(self) -> None:
        """The flow on an optional link is at most its capacity times its variable."""
        link = self._problem.link_of_arc[self._arcs]
        link_column: Ints = np.where(link != NO_LINK, self._problem.column_of_link[link], NO_COLUMN)
        optional = link_column != NO_COLUMN
        rows = np.arange(np.count_nonzero(optional))
        entries = [
            _Entries(row=rows, column=self._flow_columns[optional], value=1.0),
            _Entries(row=rows, column=link_column[optional], value=-self._capacity[optional]),
        ]
        self._add_rows(len(rows), entries, lower=-np.inf, upper=0.0)

    def _add_group_rows(self) -> None:
        """At most one link of a group of alternatives is in, and exactly one if one exists."""
        problem = self._problem
        if not problem.groups:
            return
        entries = [
            _Entries(row=row, column=problem.column_of_link[members], value=1.0)
            for row, members in enumerate(problem.groups)
        ]
        lower = [1.0 if problem.data.existing[members].any() else 0.0 for members in problem.groups]
        self._add_rows(len(problem.groups), entries, lower=lower, upper=1.0)

    def _add_rows(
        self, count: int, entries: list[_Entries], *, lower: ArrayLike, upper: ArrayLike
    ) -> None:
        from scipy import sparse

        blocks = [np.broadcast_arrays(*each) for each in entries]
        rows, columns, values = (np.concatenate(parts) for parts in zip(*blocks, strict=True))
        shape = (count, self.highs.getNumCol())
        matrix = sparse.csr_array((values, (rows, columns)), shape=shape)
        self.highs.addRows(
            count,
            np.full(count, lower, float),
            np.full(count, upper, float),
            matrix.nnz,
            matrix.indptr[:-1],
            matrix.indices,
            matrix.data,
        )


def _next_power_of_two(number: float) -> float:
    """The least power of two that is at least `number`. Scaling by it adds no rounding error."""
    return float(2.0 ** np.ceil(np.log2(number)))
