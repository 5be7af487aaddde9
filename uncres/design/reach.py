"""What is within reach when no design is feasible.

The method is bisection on the belief. At each belief a few random designs are repaired. If one
becomes feasible, its resilience is the new lower end, and otherwise that belief is the new upper
end. A failure proves nothing, so more resilient designs than the one found may exist.
"""

from dataclasses import replace

from uncres._arrays import Flags
from uncres.design.genetic.generator import generator_for
from uncres.design.genetic.upgrades import is_large_upgrade
from uncres.design.problem import Problem
from uncres.design.result import Reach
from uncres.design.search import SearchState

# More steps and more attempts come nearer to the highest belief, but delay the answer.
_BISECTION_STEPS = 7
_ATTEMPTS_PER_STEP = 16
# A repair across cuts takes long, and other prices seldom help where it has failed.
_STEPS_ON_LARGE_UPGRADE = 3
_ATTEMPTS_ON_LARGE_UPGRADE = 1


def find_most_resilient(search: SearchState, seed: int) -> Flags | None:
    """The most resilient design that a short search finds, or None if none carries the flow."""
    problem = search.problem
    search.announce("Finding what is within reach")
    best = None
    low, high = 0.0, problem.belief
    if problem.at_belief(0).accepts(problem.widest):
        best = problem.widest
        low = problem.resilience(best).belief
    steps = _STEPS_ON_LARGE_UPGRADE if is_large_upgrade(problem) else _BISECTION_STEPS
    for step in range(steps):
        if search.clock.stopped or low >= high:
            break
        # At belief 0 a design needs only to carry the flow, which is the first thing to find.
        belief = 0.0 if best is None else (low + high) / 2
        found = _find_any_design(problem.at_belief(belief), seed + step)
        if found is not None:
            best = found
            low = problem.resilience(found).belief
        elif best is None:
            break
        else:
            high = belief
    return best


def _find_any_design(problem: Problem, seed: int) -> Flags | None:
    search = SearchState(problem)
    generator = generator_for(search, seed)
    for _ in range(_ATTEMPTS_ON_LARGE_UPGRADE if is_large_upgrade(problem) else _ATTEMPTS_PER_STEP):
        if search.finished:
            break
        individual = generator.random_design()
        if individual is not None:
            return individual.genes
    return None


def describe_reach(problem: Problem, built: Flags) -> Reach:
    resilience = problem.resilience(built)
    return Reach(
        resilience=resilience.belief,
        limiting_link=resilience.limiting_link,
        limiting_scenario=resilience.limiting_scenario,
        cost=problem.cost(built),
        links=problem.ids(built),
        resilience_with_target=_resilience_with_target(problem, built),
    )


def _resilience_with_target(problem: Problem, built: Flags) -> float | None:
    """The resilience that can be had if `min_flow` is made the target, where it can be made so."""
    disruption = problem.disruption
    if problem.min_flow <= disruption.floor or problem.min_flow == disruption.target:
        return None
    with_target = Problem(
        problem.network,
        replace(disruption, target=problem.min_flow),
        problem.min_flow,
        belief=0,
        hits=problem.hits,
    )
    # With a target more capacity never hurts, so the widest design is tried too.
    designs = [each for each in (problem.widest, built) if with_target.accepts(each)]
    return max(with_target.resilience(each).belief for each in designs)
