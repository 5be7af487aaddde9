"""`frontier`: what does each step up in belief cost?

The answer is the Pareto front of cost against resilience: the designs that no other design beats
on one without losing on the other. The method is the epsilon-constraint method (Haimes, Lasdon and
Wismer 1971). A *sweep* finds the cheapest design, asks for just more belief than that design has,
and so on. More belief never costs less, so each step inherits the last one's lower bound, and the
exact search keeps its rows. Invariant: no design on the front dominates another.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

from uncres._arrays import Flags
from uncres._frozen import FrozenMap
from uncres._progress import OnProgress
from uncres._rows import Rows
from uncres.design.genetic.classic import run_classic
from uncres.design.genetic.memetic import PATIENCE, MemeticAlgorithm
from uncres.design.notes import notes_on, notes_on_escapes, settings_used
from uncres.design.options import FrontierOptions, SearchOptions
from uncres.design.problem import Problem
from uncres.design.result import Frontier, FrontierPoint, status_of
from uncres.design.search import SearchState
from uncres.design.solvers import exact_solver_for, is_proof_likely
from uncres.design.warm_up import warm_up
from uncres.network.model import Network

# Beliefs closer than this count as equal, and so do costs that differ by less than this share.
_BELIEF_TOLERANCE = 1e-8
_COST_TOLERANCE = 1e-12
# Each run of the memetic algorithm starts from so many of the last run's best designs. With that
# start it can afford to give up sooner than a run on its own.
_DESIGNS_CARRIED_OVER = 4
_PATIENCE_PER_POINT = PATIENCE // 4


class _Candidate(NamedTuple):
    cost: float
    resilience: float
    limiting_link: str | None
    limiting_scenario: str | None
    built: Flags

    def dominates(self, other: "_Candidate") -> bool:
        """Whether this design is at least as cheap and at least as resilient."""
        as_cheap = self.cost <= other.cost * (1 + _COST_TOLERANCE)
        as_resilient = self.resilience + _BELIEF_TOLERANCE > other.resilience
        return as_cheap and as_resilient


class _ParetoFront:
    """The designs found that no other dominates, from the cheapest up."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.designs: list[_Candidate] = []
        # Every point of the true front that costs less than this is known to be among `designs`.
        self.proved_below = 0.0

    def add(self, built: Flags) -> None:
        resilience = self.problem.resilience(built)
        new = _Candidate(
            cost=self.problem.cost(built),
            resilience=resilience.belief,
            limiting_link=resilience.limiting_link,
            limiting_scenario=resilience.limiting_scenario,
            built=built,
        )
        if any(design.dominates(new) for design in self.designs):
            return
        kept = [design for design in self.designs if not new.dominates(design)]
        self.designs = sorted([*kept, new], key=lambda design: design.cost)

    def sweep(
        self, solve: Callable[[SearchState], None], reserved_seconds: float = -math.inf
    ) -> None:
        """Call `solve` at rising beliefs, until it finds no design or the belief reaches 1."""
        clock = self.problem.clock
        belief = 0.0
        bound = 0.0
        all_proved = True  # After one step without a proof, points may have been skipped.
        while not clock.stopped and clock.left > reserved_seconds:
            search = SearchState(self.problem.at_belief(belief), bound)
            for design in self.designs:
                search.offer(design.built)
            if search.cost < self.proved_below:
                search.raise_bound(search.cost)  # An earlier sweep has proved this point.
            solve(search)
            if all_proved:
                bound = search.bound
                self.proved_below = max(self.proved_below, bound)
                all_proved = search.proved
            if search.best is None:
                return
            self.add(search.best)
            reached = self._resilience_reached_at(belief)
            if reached == 1 or belief == 1:
                if all_proved:
                    self.proved_below = math.inf
                return
            belief = min(reached + _BELIEF_TOLERANCE, 1.0)

    def _resilience_reached_at(self, belief: float) -> float:
        """The resilience of the cheapest design that has this belief; failing that, the belief."""
        for design in self.designs:
            if design.resilience >= belief:
                return design.resilience
        return belief

    def points(self) -> list[FrontierPoint]:
        return [self._point(design) for design in self.designs]

    def _point(self, design: _Candidate) -> FrontierPoint:
        proved = design.cost * (1 + _COST_TOLERANCE) < self.proved_below
        return FrontierPoint(
            cost=design.cost,
            resilience=design.resilience,
            status=status_of(found=True, proved=proved),
            max_flow=self.problem.flow(design.built),
            limiting_link=design.limiting_link,
            limiting_scenario=design.limiting_scenario,
            links=self.problem.ids(design.built),
        )


def find_frontier(network: Network, options: FrontierOptions, progress: OnProgress) -> Frontier:
    """The Pareto front, as far as the method finds it within the time limit."""
    problem = Problem(network, options.disruption, options.min_flow, belief=0.0, hits=options.hits)
    front = _ParetoFront(problem)
    warm_up(problem, options.search)
    problem.clock.run(
        lambda: _run_method(front, options.search), options.search.time_limit, progress
    )
    return Frontier(
        network=network,
        settings=FrozenMap(settings_used(problem, options.search)),
        notes=(
            *notes_on(problem),
            *notes_on_escapes(problem, [each.built for each in front.designs]),
        ),
        status=status_of(found=bool(front.designs), proved=front.proved_below == math.inf),
        stopped=problem.clock.ending,
        most_flow=problem.flow(problem.widest),
        points=Rows.from_records(FrontierPoint, front.points()),
    )


def _run_method(front: _ParetoFront, options: SearchOptions) -> None:
    if options.method == "classic":
        front.sweep(lambda search: run_classic(search, options.seed, options.classic))
        return
    if options.method == "auto" and is_proof_likely(front.problem):
        _sweep_with_exact_solver(front, options.seed, options.seconds_for_proof)
        if front.proved_below == math.inf:
            return
    # All points are bred before the proof goes on, so that one hard proof cannot use up the time
    # that the later points need.
    if options.breeds:
        _sweep_with_memetic_algorithm(front, options.seed)
    if options.proves:
        _sweep_with_exact_solver(front, options.seed, -math.inf)


def _sweep_with_exact_solver(front: _ParetoFront, seed: int, reserved_seconds: float) -> None:
    solver = exact_solver_for(front.problem, seed)
    front.sweep(lambda search: solver.solve(search, reserved_seconds), reserved_seconds)


def _sweep_with_memetic_algorithm(front: _ParetoFront, seed: int) -> None:
    last_population: list[Flags] = []

    def solve(search: SearchState) -> None:
        nonlocal last_population
        algorithm = MemeticAlgorithm(
            search,
            seed,
            patience=_PATIENCE_PER_POINT,
            initial_designs=last_population[:_DESIGNS_CARRIED_OVER],
        )
        last_population = algorithm.run()

    front.sweep(solve)
