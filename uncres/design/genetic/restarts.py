"""Several runs of a genetic algorithm from consecutive seeds. The cheapest design of all is kept.

The runs share nothing, so the answer does not depend on which worker does which run.
"""

from dataclasses import dataclass
from typing import NamedTuple

from uncres._arrays import Flags
from uncres._workers import Workers
from uncres.design.genetic.classic import run_classic
from uncres.design.genetic.memetic import MemeticAlgorithm
from uncres.design.options import HitOptions, SearchOptions
from uncres.design.problem import Problem
from uncres.design.result import Generation
from uncres.design.search import SearchState
from uncres.network.model import Network
from uncres.resilience.disruption import Disruption


def run_with_restarts(
    search: SearchState, options: SearchOptions, restarts: int, workers: Workers
) -> None:
    """Run the method's genetic algorithm, and give `search` the best run's design and history."""
    if restarts == 1:
        _run_once(search, options, options.seed)
        return
    problem, clock = search.problem, search.clock
    setup = _WorkerSetup(
        network=problem.network,
        disruption=problem.disruption,
        min_flow=problem.min_flow,
        belief=problem.belief,
        hits=problem.hits,
        options=options,
        bound=search.bound,
        seconds_left=clock.left,
    )
    outcomes = workers.map_with_setup(
        setup,
        range(restarts),
        "Breeding",
        ready=_Restart(problem=problem, options=options, bound=search.bound),
        stop=lambda: clock.stopped or clock.left <= options.seconds_for_proof,
    )
    cheapest = min(outcomes, key=lambda outcome: outcome.cost)
    search.history = cheapest.history
    if cheapest.best is not None:
        search.offer(cheapest.best)


def _run_once(search: SearchState, options: SearchOptions, seed: int) -> None:
    if options.method == "classic":
        run_classic(search, seed, options.classic)
    else:
        MemeticAlgorithm(search, seed, reserved_seconds=options.seconds_for_proof).run()


class _Outcome(NamedTuple):
    cost: float
    best: Flags | None
    history: list[Generation]


@dataclass(frozen=True, kw_only=True)
class _Restart:
    """The work of one run, called with the run's number."""

    problem: Problem
    options: SearchOptions
    bound: float

    def __call__(self, number: int) -> _Outcome:
        search = SearchState(self.problem.with_fresh_graph(), self.bound)
        _run_once(search, self.options, self.options.seed + number)
        return _Outcome(cost=search.cost, best=search.best, history=search.history)


@dataclass(frozen=True, kw_only=True)
class _WorkerSetup:
    """What a worker is sent. It builds the problem anew, because it needs a clock of its own."""

    network: Network
    disruption: Disruption
    min_flow: float
    belief: float
    hits: HitOptions
    options: SearchOptions
    bound: float
    seconds_left: float

    def __call__(self) -> _Restart:
        problem = Problem(self.network, self.disruption, self.min_flow, self.belief, self.hits)
        problem.clock.expire_in(self.seconds_left)
        return _Restart(problem=problem, options=self.options, bound=self.bound)
