"""Which exact solver a problem gets. Both prove the same things, at very different speeds.

Row generation (`master`) wins where most links exist, since few cuts then matter, however large
the network. Branch and cut (`exact`) wins where a network is built from nothing: its bounds are
weak, so that what counts is how many small linear programs are solved in a second.
"""

from typing import TypeAlias

from uncres.design.exact.solver import BranchAndCut
from uncres.design.fixed_charge.solver import is_large_and_new
from uncres.design.genetic.upgrades import is_large_upgrade
from uncres.design.master.solver import RowGeneration
from uncres.design.problem import Problem

ExactSolver: TypeAlias = BranchAndCut | RowGeneration


def exact_solver_for(problem: Problem, seed: int) -> ExactSolver:
    if is_large_upgrade(problem):
        return RowGeneration()
    return BranchAndCut(problem, seed)


def is_proof_likely(problem: Problem) -> bool:
    """Whether the exact solver is likely to end before the genetic algorithm would."""
    return not is_large_and_new(problem)
