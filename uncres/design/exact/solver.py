"""The exact search: go on from the node of least bound, until none can beat the best design."""

import heapq
import itertools
import math

import numpy as np

from uncres.design.exact.branching import OPEN, explore, make_tree
from uncres.design.exact.cuts import forget_hit_capacities, make_separator
from uncres.design.exact.flow_bounds import fill_saturation_flows
from uncres.design.exact.pool import make_pool
from uncres.design.exact.relaxation import bound_by_linear_program, solve_flow_relaxation
from uncres.design.exact.simplex import make_program
from uncres.design.genetic.memetic import Breeder
from uncres.design.problem import Problem
from uncres.design.search import SearchState

_CELLS = 4_000_000  # in each matrix, which bounds the memory on a large network
# The search is the quicker on small problems and the relaxation on large ones, so the search
# goes first for this many dives, divided by the square of the number of links to choose from.
_HEAD_START = 200_000


class Prover:
    """It keeps the rows that it finds, so it may be used again only at a higher belief."""

    def __init__(self, problem: Problem) -> None:
        links, cost = problem.link_of_column, problem.data.cost
        most = max(_CELLS // max(len(links), 1), 50)
        self.scale = float(cost.max()) or 1.0
        self.separator = make_separator(problem)
        self.pool = make_pool(len(links), min(20 * len(links) + 50, most))
        self.lp = make_program(cost[links] / self.scale, min(2 * len(links) + 50, most))
        self.tree = make_tree(problem, self.lp.cost)
        self.relaxed = False

    def prepare(self, search: SearchState) -> None:
        """Where the search will get no head start, make sure of a bound before time runs out."""
        if len(self.tree.links) ** 2 > _HEAD_START and not search.finished:
            bound_by_linear_program(search)

    def prove(self, search: SearchState, seed: int) -> None:
        problem, tree, breeder = search.problem, self.tree, Breeder(search, seed)
        search.announce("Proving")
        if search.best is None and not search.finished:
            breeder.newcomer()
        forget_hit_capacities(self.separator)
        fill_saturation_flows(problem.data, tree.fill_level, 2 * problem.flow_upper_bound)
        order = itertools.count(0, -1)  # among equal bounds, the newest node first
        nodes = [
            (
                0.0,
                next(order),
                bytes([OPEN]) * len(tree.links),
                problem.least_feasible_flow(),
                -1,
                0.0,
            )
        ]
        for dive in itertools.count():
            search.raise_bound(nodes[0][0] * self.scale if nodes else math.inf)
            if (
                not (self.relaxed or search.finished)
                and (dive + 1) * len(tree.links) ** 2 > _HEAD_START
            ):
                self.relaxed = True
                solve_flow_relaxation(search)
            if search.finished:
                return
            tree.bound[0], _, state, tree.level[0], tree.branch[0], tree.moved[0] = heapq.heappop(
                nodes
            )
            tree.state[0] = np.frombuffer(state, np.int8)
            left, found = self.dive(problem, search.cutoff / self.scale)
            for node in range(left):
                rest = tree.level[node], tree.branch[node], tree.moved[node]
                heapq.heappush(
                    nodes, (tree.bound[node], next(order), tree.state[node].tobytes(), *rest)
                )
            if found:
                search.offer(tree.built)
            elif left and dive % 8 == 0:
                breeder.child(self.separator.share > 0.5, self.separator.share > 0.01)

    def dive(self, problem: Problem, cutoff: float) -> tuple[int, bool]:
        return explore(
            problem.graph, problem.data, self.separator, self.pool, self.lp, self.tree, cutoff
        )
