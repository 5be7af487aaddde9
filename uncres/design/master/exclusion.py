"""Rows that exclude one infeasible design for certain, whatever the solver's tolerances.

Each says that some link must change: one of those that the design lacks is built, or one of those
that it has is not. The coefficients are 1 and -1, so the design misses the row by a whole unit.
These are combinatorial Benders cuts (Codato and Fischetti 2006).
"""

import numpy as np

from uncres._arrays import Flags, Ints
from uncres._jit import as_index, compiled
from uncres.design.cuts.fractional import FractionalFlow
from uncres.design.cuts.rows import Row
from uncres.design.feasibility import NO_LINK, ProblemData, find_weak_link, load_design
from uncres.performance.flow.kernel import Graph


def cover_of(row: Row, built: Flags) -> Row:
    """A design that breaks a row must change a link in the direction that the row favours."""
    helps = (row.coefficients > 0) != built[row.links]
    return _change_one_of(row.links[helps], built, row.holds_from)


def exclude(flow: FractionalFlow, built: Flags) -> Row:
    """A row against a design that the evaluator rejects, though it breaks no separator's row."""
    problem = flow.problem
    data = problem.data
    matters = np.ones(len(built), bool)
    weak_link = _weak_link(problem.graph, data, built) if data.target else NO_LINK
    if weak_link != NO_LINK:
        # With a target, the link stays weak until the flow with it or the flow without it rises.
        # So it must be replaced, or one of the two minimum cuts must change.
        flow.load(built.astype(float), np.minimum(data.capacity, 2 * problem.flow_upper_bound))
        with_link = flow.minimum_cut().links
        flow.set_sizes(np.array([weak_link]), np.zeros(1))
        crossing = np.concatenate([with_link, flow.minimum_cut().links])
        group = flow.alternatives.group
        matters = np.isin(group, group[np.append(crossing[~built[crossing]], weak_link)])
    return _change_one_of(np.flatnonzero(matters & ~data.existing), built, holds_from=0.0)


def _change_one_of(links: Ints, built: Flags, holds_from: float) -> Row:
    coefficients = np.where(built[links], -1.0, 1.0)
    return Row(links, coefficients, 1.0 - np.count_nonzero(built[links]), holds_from)


@compiled
def _weak_link(graph: Graph, data: ProblemData, built: Flags) -> int:
    return find_weak_link(graph, data, built, load_design(graph, data, built), as_index(0))
