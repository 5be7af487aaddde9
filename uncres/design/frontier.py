"""`frontier`: what does each step up in belief cost?

It finds the cheapest design, asks for just more belief than that design has, and so on. The
steps share their designs, their bound, and the rows of the exact search.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

from uncres import _settings as settings
from uncres._arrays import Flags
from uncres._frozen import FrozenMap
from uncres._progress import OnProgress, ignore
from uncres._rows import Rows
from uncres.design.exact.solver import BranchAndCut
from uncres.design.genetic.classic import run_classic
from uncres.design.genetic.memetic import PATIENCE, MemeticAlgorithm
from uncres.design.methods import Method, MethodName
from uncres.design.problem import Problem
from uncres.design.result import Frontier, FrontierPoint, Status
from uncres.design.search import SearchState
from uncres.network.model import Network
from uncres.resilience.disruption import Disruption
from uncres.uncertain.text import DistributionLike

_NUDGE = 1e-8  # beliefs closer than this are equal


class _Found(NamedTuple):
    cost: float
    resilience: float
    limiting_link: str | None
    built: Flags

    def covers(self, other: "_Found") -> bool:
        return self.cost <= other.cost * (1 + 1e-12) and self.resilience + _NUDGE > other.resilience


class _Staircase:
    """The designs found that no other beats or equals, from the cheapest up."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.steps: list[_Found] = []
        self.settled = 0.0  # every step that costs less is known and proved

    def add(self, built: Flags) -> None:
        new = _Found(self.problem.cost(built), *self.problem.resilience(built), built)
        if not any(step.covers(new) for step in self.steps):
            kept = [step for step in self.steps if not new.covers(step)]
            self.steps = sorted([*kept, new], key=lambda step: step.cost)

    def ascend(self, solve: Callable[[SearchState], None]) -> None:
        belief, bound, proving = 0.0, 0.0, True
        while not self.problem.clock.stopped:
            search = SearchState(self.problem.at_belief(belief), bound)
            for step in self.steps:
                search.offer(step.built)
            solve(search)
            if proving:
                self.settled = max(self.settled, bound := search.bound)
            proving = proving and search.proved
            if search.best is None:
                break
            self.add(search.best)
            reached = next((s.resilience for s in self.steps if s.resilience >= belief), belief)
            if reached == 1 or belief == 1:
                self.settled = math.inf if proving else self.settled
                break
            belief = min(reached + _NUDGE, 1.0)


def design_frontier(
    network: Network,
    *,
    min_flow: float | None = settings.MIN_FLOW.default,
    threshold: float = settings.THRESHOLD.default,
    horizon: float = settings.HORIZON.default,
    drop: DistributionLike = settings.DROP.default,
    repair: DistributionLike = settings.REPAIR.default,
    floor: float = settings.FLOOR.default,
    target: float | None = settings.TARGET.default,
    method: MethodName = settings.DESIGN_METHOD.default,
    time_limit: float = settings.TIME_LIMIT.default,
    seed: int = settings.SEED.default,
    population: int = settings.POPULATION.default,
    generations: int = settings.GENERATIONS.default,
    replacement: float = settings.REPLACEMENT.default,
    crossover: float = settings.CROSSOVER.default,
    mutation: float = settings.MUTATION.default,
    progress: OnProgress | None = None,
) -> Frontier:
    """Find one design for each pair of cost and resilience that no other design beats.

    The arguments are those of `optimize_design`, and the time limit is for all points together.
    """
    disruption = Disruption.read(threshold, horizon, drop, repair, floor, target)
    way = Method.read(
        method, time_limit, seed, population, generations, replacement, crossover, mutation
    )
    problem = Problem(network, disruption, settings.MIN_FLOW.read(min_flow), 0.0)
    stairs, living = _Staircase(problem), list[Flags]()

    def breed(search: SearchState) -> None:
        if way.name == "classic":
            run_classic(search, way.seed, **way.classic)
        else:
            living[:] = MemeticAlgorithm(
                search, way.seed, patience=PATIENCE // 4, initial_designs=living[:4]
            ).run()

    def work() -> None:
        # Breed every point first, so that one hard proof does not cost the later points.
        if way.name != "exact":
            stairs.ascend(breed)
        if way.proves:
            solver = BranchAndCut(problem)
            stairs.ascend(lambda search: solver.solve(search, way.seed))

    way.compile(problem)
    problem.clock.run(work, way.time_limit, progress or ignore)

    complete = stairs.settled == math.inf
    status: Status = "infeasible" if complete else "unknown"
    if stairs.steps:
        status = "optimal" if complete else "feasible"
    points = [
        FrontierPoint(
            step.cost,
            step.resilience,
            "optimal" if step.cost * (1 + 1e-12) < stairs.settled else "feasible",
            problem.flow(step.built),
            step.limiting_link,
            problem.ids(step.built),
        )
        for step in stairs.steps
    ]
    return Frontier(
        network=network,
        settings=FrozenMap(way.settings(problem)),
        notes=way.notes(problem),
        status=status,
        stopped=problem.clock.ending,
        most_flow=problem.flow(problem.widest),
        points=Rows.from_records(FrontierPoint, points),
    )
