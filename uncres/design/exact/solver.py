"""The exact search, which proves a design the cheapest or proves that there is none.

The method is branch and cut with best-first node selection. A *node* is a set of designs: those
with some links fixed in and some fixed out. The open node with the least lower bound on the cost
is handed to compiled code for a short depth-first *dive* (see `branching`), and the nodes that the
dive leaves over are queued. Invariant: every feasible design that is cheaper than the best one
belongs to a queued node, so the least bound in the queue is a bound for the whole problem.
"""

import heapq
import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from uncres.design.cuts.separation import Separation
from uncres.design.exact.branching import OPEN, NodeStack, dive, make_tree
from uncres.design.exact.cuts import forget_hit_capacities, make_separator
from uncres.design.exact.flow_bounds import fill_saturation_flows
from uncres.design.exact.pool import make_pool, store_new_row
from uncres.design.exact.relaxation import bound_by_linear_program, solve_flow_relaxation
from uncres.design.exact.simplex import make_program
from uncres.design.genetic.generator import DesignGenerator
from uncres.design.problem import NO_COLUMN, Problem
from uncres.design.search import SearchState

# The pool and the linear program have room for rows in proportion to the number of columns. A
# limit on the cells of each matrix bounds the memory on a large network.
_POOL_ROWS_PER_COLUMN = 20
_PROGRAM_ROWS_PER_COLUMN = 2
_MIN_ROWS = 50
_MAX_CELLS = 4_000_000
# Diving is the quicker on small problems, and HiGHS on large ones. So HiGHS is called once the
# work of the dives exceeds this, where each dive counts as the square of the number of columns.
_WORK_BEFORE_RELAXATION = 200_000
# After every so many dives, the last fractional design is repaired into a feasible one. Doing so
# more often finds designs sooner, but takes time from the proof.
_DIVES_PER_HEURISTIC = 8
# That repair starts from the links with more than the first share, and prefers those with more
# than the second.
_MOSTLY_BUILT = 0.5
_PARTLY_BUILT = 0.01


class _Node(NamedTuple):
    """A queued node, as in `NodeStack`. Nodes are ordered by their first two fields."""

    cost_bound: float
    tie_break: int
    state: bytes
    flow_bound: float
    branch_column: int
    branch_distance: float


class _NodeQueue:
    """The open nodes, the least cost bound first, and among equal bounds the newest first."""

    def __init__(self, columns: int, flow_bound: float) -> None:
        self._tie_breaks = itertools.count(0, -1)
        root = _Node(
            cost_bound=0.0,
            tie_break=next(self._tie_breaks),
            state=bytes([OPEN]) * columns,
            flow_bound=flow_bound,
            branch_column=NO_COLUMN,
            branch_distance=0.0,
        )
        self._heap = [root]

    def least_bound(self) -> float:
        return self._heap[0].cost_bound if self._heap else math.inf

    def pop_onto(self, stack: NodeStack) -> None:
        """Move the best node to the bottom of a dive's stack."""
        node = heapq.heappop(self._heap)
        stack.state[0] = np.frombuffer(node.state, np.int8)
        stack.cost_bound[0] = node.cost_bound
        stack.flow_bound[0] = node.flow_bound
        stack.branch_column[0] = node.branch_column
        stack.branch_distance[0] = node.branch_distance

    def push_from(self, stack: NodeStack, stack_size: int) -> None:
        """Queue the nodes that a dive has left on its stack."""
        for position in range(stack_size):
            node = _Node(
                cost_bound=stack.cost_bound[position],
                tie_break=next(self._tie_breaks),
                state=stack.state[position].tobytes(),
                flow_bound=stack.flow_bound[position],
                branch_column=stack.branch_column[position],
                branch_distance=stack.branch_distance[position],
            )
            heapq.heappush(self._heap, node)


class BranchAndCut:
    """The exact solver. It keeps the rows that it finds, so a later belief must not be lower."""

    def __init__(self, problem: Problem, seed: int) -> None:
        self._seed = seed
        self._columns = len(problem.link_of_column)
        max_rows = max(_MAX_CELLS // max(self._columns, 1), _MIN_ROWS)
        pool_rows = min(_POOL_ROWS_PER_COLUMN * self._columns + _MIN_ROWS, max_rows)
        program_rows = min(_PROGRAM_ROWS_PER_COLUMN * self._columns + _MIN_ROWS, max_rows)
        # Compiled code sees costs of at most 1, which its tolerances assume.
        self._cost_unit = float(problem.data.cost.max()) or 1.0
        cost = problem.data.cost[problem.link_of_column] / self._cost_unit

        self._separator = make_separator(problem)
        self._pool = make_pool(self._columns, pool_rows)
        self._lp = make_program(cost, program_rows)
        self._tree = make_tree(problem, cost)
        self._relaxation_solved = False
        self._paused: tuple[SearchState, Iterator[None]] | None = None

    def bound_early(self, search: SearchState) -> None:
        """On a large problem, get a weak bound at once, in case time runs out before the proof."""
        if self._is_time_for_relaxation(dives=1) and not search.finished:
            bound_by_linear_program(search)

    def solve(self, search: SearchState, reserved_seconds: float = -math.inf) -> None:
        """Improve the search's design and bound until they meet, or only so much time is left.

        Another call with the same search goes on from there.
        """
        search.announce("Proving")
        if self._paused is None or self._paused[0] is not search:
            self._paused = search, self._dives(search)
        for _ in self._paused[1]:
            if search.clock.left <= reserved_seconds:
                return

    def _dives(self, search: SearchState) -> Iterator[None]:
        """The whole search, with a chance to pause before each dive."""
        problem = search.problem
        generator = DesignGenerator(search, self._seed)
        separation = Separation(problem)
        if search.best is None and not search.finished:
            generator.random_design()
        forget_hit_capacities(self._separator)
        # Any flow well above that of every design will do as the upper end of the bisection.
        fill_saturation_flows(
            problem.data, self._tree.saturation_flow, 2 * problem.flow_upper_bound
        )

        queue = _NodeQueue(self._columns, problem.least_feasible_flow())
        for dives_done in itertools.count():
            search.raise_bound(queue.least_bound() * self._cost_unit)
            if not search.finished:
                yield
            if self._is_time_for_relaxation(dives_done + 1) and not search.finished:
                self._relaxation_solved = True
                solve_flow_relaxation(search)
            if search.finished:
                return
            queue.pop_onto(self._tree.stack)
            flow_bound = float(self._tree.stack.flow_bound[0])
            nodes_left, found_design = self._dive(problem, search.cutoff)
            queue.push_from(self._tree.stack, nodes_left)
            if problem.has_scenarios:
                self._store_rows_against_last_solution(separation, flow_bound)
            if found_design:
                search.offer(self._tree.built)
            elif nodes_left > 0 and dives_done % _DIVES_PER_HEURISTIC == 0:
                share = self._separator.share
                generator.crossover(share > _MOSTLY_BUILT, share > _PARTLY_BUILT)

    def _dive(self, problem: Problem, cutoff: float) -> tuple[int, bool]:
        """Run one dive. Return the number of nodes left over, and whether it found a design."""
        return dive(
            problem.graph,
            problem.data,
            self._separator,
            self._pool,
            self._lp,
            self._tree,
            cutoff / self._cost_unit,
        )

    def _store_rows_against_last_solution(self, separation: Separation, flow_bound: float) -> None:
        """Give the pool the rows of the scenarios, which a dive cannot find for itself.

        A dive splits the node of a design that it returns, so nothing is lost if that is rejected.
        """
        problem = separation.flow.problem
        share = self._separator.share
        rows = separation.violated_rows(share, flow_bound)
        if not rows:
            own_flow = problem.flow(share > _MOSTLY_BUILT)
            rows = separation.violated_rows(share, own_flow) if own_flow > flow_bound else []
        for row in rows:
            self._pool.new_row[:] = 0.0
            self._pool.new_row[problem.column_of_link[row.links]] = row.coefficients
            store_new_row(self._pool, row.least, row.holds_from)

    def _is_time_for_relaxation(self, dives: int) -> bool:
        return not self._relaxation_solved and dives * self._columns**2 > _WORK_BEFORE_RELAXATION
