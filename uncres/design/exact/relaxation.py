"""The cheapest design that merely carries the flow, by HiGHS.

Its cost is a bound. On a large network no one link matters much, so it is often resilient as
it stands, and is then the optimum.
"""

from typing import Any

import highspy
import numpy as np

from uncres.design.problem import Problem
from uncres.design.search import SearchState
from uncres.performance.flow.kernel import SINK, SOURCE

# Flows and costs are scaled to this size, where the solver's tolerances are about 1e-9 of them.
_SIZE = 1024.0


def bound_quickly(search: SearchState) -> None:
    """Let links be built in part. The bound is weak, but even a short run then has one."""
    solver, unit = _prepare(search.problem, search.clock.left / 4)
    solver.run()
    if solver.getModelStatus() == highspy.HighsModelStatus.kOptimal:
        search.raise_bound(solver.getObjectiveValue() * (1 - 1e-6) * unit)


def solve_relaxation(search: SearchState) -> None:
    problem, count = search.problem, len(search.problem.link_of_column)
    solver, unit = _prepare(problem, search.clock.left)
    solver.changeColsIntegrality(count, np.arange(count), np.ones(count, np.uint8))

    def watch(event: Any) -> None:
        if (bound := event.data_out.mip_dual_bound) < np.inf:
            search.raise_bound(max(bound * (1 - 1e-6), 0.0) * unit)
        if search.finished or event.data_out.mip_primal_bound * unit <= search.bound:
            event.interrupt()

    def take(values: Any) -> float:
        wanted = problem.data.existing.copy()
        wanted[problem.link_of_column] = np.asarray(values)[:count] > 0.5
        search.offer(problem.design_of(wanted))
        return problem.cost(wanted)

    solver.cbMipInterrupt.subscribe(watch)
    solver.cbMipImprovingSolution.subscribe(lambda event: take(event.data_out.mip_solution))
    solver.run()
    if solver.getModelStatus() == highspy.HighsModelStatus.kOptimal:
        search.raise_bound(take(solver.getSolution().col_value))


def _prepare(problem: Problem, seconds: float) -> tuple[Any, float]:
    """A solver with the model in it, and the cost that 1 in its objective stands for."""
    unit = 2.0 ** np.ceil(np.log2(float(problem.data.cost.max()) or 1.0)) / _SIZE
    solver: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    options = {"output_flag": False, "mip_rel_gap": 0.0, "time_limit": max(seconds, 0.001)}
    for name, value in options.items():
        solver.setOptionValue(name, value)
    _state_model(solver, problem, unit)
    return solver, unit


def _state_model(solver: Any, problem: Problem, unit: float) -> None:
    """The columns are the choices and then a flow for each arc. Rounding only ever loosens it."""
    from scipy import sparse

    graph, data, choices = problem.graph, problem.data, problem.link_of_column
    level, arcs = problem.least_feasible_flow(), np.flatnonzero(problem.arc_capacity > 0)
    scale = _SIZE / 2.0 ** np.ceil(np.log2(level))
    room = np.maximum(np.minimum(problem.arc_capacity[arcs], level) * scale, 1e-5)
    column = np.where(
        problem.link_of_arc[arcs] >= 0, problem.column_of_link[problem.link_of_arc[arcs]], -1
    )
    count, flows = len(choices), len(choices) + np.arange(len(arcs))

    def rows(size: int, *entries: tuple[Any, Any, Any]) -> Any:
        row, place, value = (
            np.concatenate(each)
            for each in zip(*(np.broadcast_arrays(*e) for e in entries), strict=True)
        )
        return sparse.csr_array((value, (row, place)), shape=(size, count + len(arcs)))

    def add(matrix: Any, lower: Any, upper: Any) -> None:
        size = matrix.shape[0]
        limits = np.full(size, lower, float), np.full(size, upper, float)
        solver.addRows(size, *limits, matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data)

    solver.addVars(
        count + len(arcs), np.zeros(count + len(arcs)), np.concatenate([np.ones(count), room])
    )
    solver.changeColsCost(count, np.arange(count), data.cost[choices] / unit)

    balance = np.zeros(len(graph.label))
    balance[[SOURCE, SINK]] = -level * scale, level * scale
    head, tail = graph.head[arcs], graph.head[graph.twin[arcs]]
    add(rows(len(balance), (head, flows, 1.0), (tail, flows, -1.0)), balance, balance)

    chosen = column >= 0
    each = np.arange(np.count_nonzero(chosen))
    add(
        rows(len(each), (each, flows[chosen], 1.0), (each, column[chosen], -room[chosen])),
        -np.inf,
        0,
    )

    if groups := problem.groups:
        members = [([row], problem.column_of_link[links], 1.0) for row, links in enumerate(groups)]
        add(rows(len(groups), *members), [data.existing[links].any() for links in groups], 1)
