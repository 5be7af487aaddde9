"""What is within reach when no design is feasible."""

from dataclasses import dataclass, replace

from uncres._arrays import Flags
from uncres.design.genetic.memetic import Breeder
from uncres.design.problem import Problem
from uncres.design.search import Search

_STEPS = 7
_BIRTHS = 16  # at each step, before its belief is given up


@dataclass(frozen=True)
class Reach:
    """The most resilient design found that carries the flow. Better ones may exist."""

    resilience: float
    limiting_link: str | None
    cost: float
    links: tuple[str, ...]
    resilience_with_target: float | None  # of the widest design, were `min_flow` the target


def climb(search: Search, seed: int) -> Flags | None:
    """The most resilient design that a short search finds, halving the gap to the belief wanted."""
    problem = search.problem
    search.announce("Finding what is within reach")
    best = problem.widest if problem.at(0).accepts(problem.widest) else None
    low, high = 0.0 if best is None else problem.resilience(best)[0], problem.belief
    for step in range(_STEPS):
        if search.clock.stopped or low >= high:
            break
        belief = 0.0 if best is None else (low + high) / 2
        easier = Search(problem.at(belief))
        breeder = Breeder(easier, seed + step)
        if found := next(
            filter(None, (breeder.newcomer() for _ in range(_BIRTHS) if not easier.over)), None
        ):
            best, low = found.genes, problem.resilience(found.genes)[0]
        elif best is None:
            break
        else:
            high = belief
    return best


def describe(problem: Problem, built: Flags) -> Reach:
    disruption, with_target = problem.disruption, None
    if disruption.floor < problem.min_flow != disruption.target:
        # With a target more capacity never hurts, so the widest design shows what can be had.
        eased = Problem(
            problem.network, replace(disruption, target=problem.min_flow), problem.min_flow, 0
        )
        with_target = max(
            eased.resilience(each)[0] for each in (problem.widest, built) if eased.accepts(each)
        )
    return Reach(*problem.resilience(built), problem.cost(built), problem.ids(built), with_target)
