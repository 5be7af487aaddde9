"""Row generation for a network that is built from nothing and has scenarios.

Branch and cut is far the quicker on such a network, but knows only single hits. So it first solves
the problem without its scenarios, which is a relaxation. That gives a lower bound, and the optimum
too if its design happens to cope with them. Invariant: only the bound is taken on trust.
"""

import math

from uncres.design.exact.solver import BranchAndCut
from uncres.design.master.solver import RowGeneration
from uncres.design.problem import Problem
from uncres.design.search import SearchState

# The relaxation may take this share of the time that is left.
_SHARE_OF_TIME = 0.25


class RelaxedStart:
    """The solver. It keeps the rows that it finds, so a later belief must not be lower."""

    def __init__(self, problem: Problem, seed: int) -> None:
        self._of_relaxation = BranchAndCut(problem.without_scenarios(), seed)
        self._of_problem = RowGeneration()
        self._bounded: SearchState | None = None

    def solve(self, search: SearchState, reserved_seconds: float = -math.inf) -> None:
        """Improve the search's design and bound until they meet, or only so much time is left."""
        if search is not self._bounded and not search.finished:
            self._bounded = search
            self._bound(search, reserved_seconds)
        self._of_problem.solve(search, reserved_seconds)

    def _bound(self, search: SearchState, reserved_seconds: float) -> None:
        relaxed = SearchState(search.problem.without_scenarios())
        if search.best is not None:
            relaxed.offer(search.best)
        kept_back = max((1 - _SHARE_OF_TIME) * search.clock.left, reserved_seconds)
        self._of_relaxation.solve(relaxed, kept_back)
        if relaxed.best is not None:
            search.offer(relaxed.best)
        search.raise_bound(relaxed.bound)
