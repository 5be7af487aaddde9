"""Optimal recombination: the cheapest child that can be made from a given set of links.

This is the optimised crossover of Aggarwal, Orlin and Tai (1997). HiGHS finds the cheapest choice
among the links that obeys the rows known so far. If that child breaks further rows, they are added
and it is solved again. Invariant: the work is limited by counts and not by seconds, so the same
seed gives the same child on any machine that finishes within the time limit.
"""

from typing import Any

import highspy
import numpy as np

from uncres._arrays import Flags, Ints
from uncres.design.genetic.covering import CutRepair
from uncres.design.problem import Problem

# A child is solved for at most so many times.
_MAX_SOLVES = 4
_HIGHS_OPTIONS = {
    "output_flag": False,
    "mip_max_nodes": 50,
    # Rows are scaled to 1, and a row that is broken by less than the usual 1e-6 still counts.
    "mip_feasibility_tolerance": 1e-8,
    # Restarts and strong branching serve the proof, which a child does not need.
    "mip_allow_restart": False,
    "mip_pscost_minreliable": 0,
}


def cheapest_child(problem: Problem, repair: CutRepair, allowed: Flags, parent: Flags) -> Flags:
    """The cheapest design found among the allowed links, which include those of a feasible parent.

    It may still need repair.
    """
    links = np.flatnonzero(allowed & ~problem.data.existing)
    child = parent
    for _ in range(_MAX_SOLVES):
        if problem.clock.stopped or not len(links):
            break
        child = _solve(problem, repair, links, parent)
        if not repair.learn_from(child):
            break
    return child


def _solve(problem: Problem, repair: CutRepair, links: Ints, parent: Flags) -> Flags:
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    for name, value in _HIGHS_OPTIONS.items():
        highs.setOptionValue(name, value)
    highs.setOptionValue("time_limit", max(problem.clock.left, 0.0))

    count = len(links)
    columns = np.arange(count, dtype=np.int32)
    cost = problem.data.cost[links]
    highs.addVars(count, np.zeros(count), np.ones(count))
    highs.changeColsCost(count, columns, cost / (cost.max() or 1.0))
    highs.changeColsIntegrality(count, columns, np.ones(count, np.uint8))

    matrix, least = repair.rows.matrix[:, links], repair.rows.least
    no_limit = np.full(len(least), np.inf)
    highs.addRows(
        len(least), least, no_limit, matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data
    )
    groups, sizes = np.unique(repair.group[links], return_counts=True)
    for group in groups[sizes > 1]:
        members = columns[repair.group[links] == group]
        highs.addRow(0.0, 1.0, len(members), members, np.ones(len(members)))

    def stop_if_asked(event: Any) -> None:
        if problem.clock.stopped:
            event.interrupt()

    highs.cbMipInterrupt.subscribe(stop_if_asked)
    highs.setSolution(count, columns, parent[links].astype(float))
    highs.run()
    solution = highs.getSolution()
    if not solution.value_valid:
        return parent
    wanted = np.zeros(len(parent), bool)
    wanted[links] = np.asarray(solution.col_value) > 0.5
    return problem.design_of(wanted)
