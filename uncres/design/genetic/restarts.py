"""Several runs of a genetic algorithm from different seeds. The cheapest design of all is kept."""

from functools import partial
from typing import NamedTuple

from uncres._arrays import Flags
from uncres._workers import Workers
from uncres.design.genetic.classic import run_classic
from uncres.design.genetic.memetic import MemeticAlgorithm
from uncres.design.methods import Method
from uncres.design.problem import Problem
from uncres.design.result import Generation
from uncres.design.search import SearchState
from uncres.network.model import Network
from uncres.resilience.disruption import Disruption


class _Run(NamedTuple):
    cost: float
    best: Flags | None
    history: list[Generation]


def breed(search: SearchState, way: Method, restarts: int, workers: Workers) -> None:
    problem, clock = search.problem, search.clock
    if restarts == 1:
        _breed_once(search, way, way.seed)
        return
    terms = problem.network, problem.disruption, problem.min_flow, problem.belief
    runs = workers.map_with_setup(
        partial(_set_up, *terms, way, search.bound, clock.left),
        range(restarts),
        "Breeding",
        ready=partial(_restart, problem, way, search.bound),
        stop=lambda: clock.stopped or clock.left <= way.reserve,
    )
    cheapest = min(runs, key=lambda run: run.cost)
    search.history = cheapest.history
    if cheapest.best is not None:
        search.offer(cheapest.best)


def _set_up(
    network: Network,
    disruption: Disruption,
    min_flow: float,
    belief: float,
    way: Method,
    bound: float,
    seconds: float,
) -> partial[_Run]:
    problem = Problem(network, disruption, min_flow, belief)
    problem.clock.expire_in(seconds)
    return partial(_restart, problem, way, bound)


def _restart(problem: Problem, way: Method, bound: float, number: int) -> _Run:
    search = SearchState(problem.with_fresh_graph(), bound)
    _breed_once(search, way, way.seed + number)
    return _Run(search.cost, search.best, search.history)


def _breed_once(search: SearchState, way: Method, seed: int) -> None:
    if way.name == "classic":
        run_classic(search, seed, **way.classic)
    else:
        MemeticAlgorithm(search, seed, reserved_seconds=way.reserve).run()
