"""`design`: which links should I build?

The exact search looks for the cheapest design and its proof. Where that is slow, a genetic
algorithm finds it a cheap design to go on from. The method chosen may leave out either one.
Without a design, the result says what is within reach.
"""

import math
from dataclasses import replace

from uncres._arrays import Flags
from uncres._frozen import FrozenMap
from uncres._progress import OnProgress
from uncres._rows import Rows, with_columns
from uncres._workers import Workers
from uncres.design.changes import baseline_of, changes_of
from uncres.design.exact.solver import BranchAndCut
from uncres.design.fixed_charge.annealing import anneal
from uncres.design.fixed_charge.solver import anneal_and_bound, is_large_and_new
from uncres.design.genetic.restarts import run_with_restarts
from uncres.design.notes import notes_on, notes_on_escapes, settings_used
from uncres.design.options import DesignOptions
from uncres.design.problem import Problem
from uncres.design.reach import describe_reach, find_most_resilient
from uncres.design.result import BuiltLink, Design, Generation, status_of
from uncres.design.search import SearchState
from uncres.design.solvers import exact_solver_for, is_proof_likely
from uncres.design.warm_up import warm_up
from uncres.network.model import Network


def find_design(
    network: Network, options: DesignOptions, workers: Workers, progress: OnProgress
) -> Design:
    """The cheapest design that the method finds within the time limit."""
    problem = Problem(network, options.disruption, options.min_flow, options.belief, options.hits)
    search = SearchState(problem)
    most_resilient = None
    if not search.proved:
        warm_up(problem, options.search)
        most_resilient = problem.clock.run(
            lambda: _run_method(search, options, workers), options.search.time_limit, progress
        )
    if search.best is None and most_resilient is None:
        # The clock has stopped or the flow is out of reach, so only the widest design is tried.
        most_resilient = find_most_resilient(search, options.search.seed)

    result = _result_without_design(search, options, workers)
    if search.best is not None:
        return _with_design(result, search, search.best)
    if most_resilient is not None:
        return replace(result, reach=describe_reach(problem, most_resilient))
    return result


def _run_method(search: SearchState, options: DesignOptions, workers: Workers) -> Flags | None:
    """Run the method on `search`. If it had to look for the most resilient design, return that."""
    method, seed = options.search.method, options.search.seed
    if method == "classic":
        run_with_restarts(search, options.search, options.restarts, workers)
        return None

    search.offer(search.problem.data.existing)
    if is_large_and_new(search.problem) and not search.finished:
        if options.search.proves:
            anneal_and_bound(search, seed)
        else:
            anneal(search, seed)
    if method == "ga":
        run_with_restarts(search, options.search, options.restarts, workers)
        return _most_resilient_if_no_design(search, seed)

    solver = exact_solver_for(search.problem, seed)
    if isinstance(solver, BranchAndCut):
        solver.bound_early(search)
    most_resilient = None
    if method == "auto":
        breeding = options.search
        if is_proof_likely(search.problem) and options.restarts == 1:
            solver.solve(search, reserved_seconds=breeding.seconds_for_proof)
            # The time that is left is shared as the whole would have been.
            breeding = replace(breeding, time_limit=breeding.seconds_for_proof)
        if not search.finished:
            run_with_restarts(search, breeding, options.restarts, workers)
        # This comes before the rest of the proof, which may use up all the time.
        most_resilient = _most_resilient_if_no_design(search, seed)
    solver.solve(search)
    if method == "auto" and search.best is not None and not search.history:
        # Programs read the last row of the history, so it has one even if nothing was bred.
        search.record_generation([search.cost])
    if most_resilient is None:
        most_resilient = _most_resilient_if_no_design(search, seed)
    return most_resilient


def _most_resilient_if_no_design(search: SearchState, seed: int) -> Flags | None:
    if search.best is not None:
        return None
    built = find_most_resilient(search, seed)
    if built is not None:
        search.offer(built)  # It may turn out to have the belief asked for.
    return built


def _result_without_design(search: SearchState, options: DesignOptions, workers: Workers) -> Design:
    """A result that tells how the search went, with the design's own fields left empty."""
    problem = search.problem
    has_bound = (options.search.proves or search.proved) and search.bound < math.inf
    settings = {
        "belief": problem.belief,
        "restarts": options.restarts,
        **settings_used(problem, options.search),
    }
    return Design(
        network=problem.network,
        settings=FrozenMap(settings),
        notes=(*notes_on(problem), *workers.notes),
        status=status_of(found=search.best is not None, proved=search.proved),
        stopped=problem.clock.ending,
        bound=min(search.bound, search.cost) if has_bound else None,
        gap=_gap(search) if has_bound else None,
        most_flow=problem.flow(problem.widest),
        history=Rows.from_records(Generation, search.history),
        reach=None,
        cost=None,
        max_flow=None,
        resilience=None,
        cut=(),
        cut_supplies=(),
        cut_demands=(),
        links=Rows.from_records(BuiltLink, []),
        before=baseline_of(problem),
    )


def _gap(search: SearchState) -> float | None:
    if search.best is None:
        return None
    return 0.0 if search.proved else 1 - search.bound / search.cost


def _with_design(result: Design, search: SearchState, built: Flags) -> Design:
    """The result with the figures of this design, as `evaluate` gives them."""
    problem = search.problem
    evaluation = problem.trial_of(built).evaluation(problem.belief)
    resilience = problem.resilience(built)
    return replace(
        result,
        cost=search.cost,
        max_flow=evaluation.max_flow,
        resilience=resilience.belief,
        limiting_link=resilience.limiting_link,
        limiting_scenario=resilience.limiting_scenario,
        scenario=evaluation.scenario,
        scenarios=evaluation.scenarios,
        notes=(*result.notes, *notes_on_escapes(problem, [built])),
        changes=changes_of(problem, built),
        cut=evaluation.cut,
        cut_supplies=evaluation.cut_supplies,
        cut_demands=evaluation.cut_demands,
        links=with_columns(
            evaluation.links,
            BuiltLink,
            cost=problem.data.cost[built],
            existing=problem.data.existing[built],
        ),
    )
