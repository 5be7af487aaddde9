"""`design`: which links should I build?"""

import math
from typing import Any

from uncres import _settings as settings
from uncres._arrays import Flags
from uncres._frozen import FrozenMap
from uncres._progress import OnProgress, ignore
from uncres._rows import Rows, with_columns
from uncres._workers import Workers
from uncres.design.evaluator import evaluation_of
from uncres.design.exact.solver import BranchAndCut
from uncres.design.genetic.restarts import breed
from uncres.design.methods import Method, MethodName
from uncres.design.problem import Problem
from uncres.design.reach import describe_reach, find_most_resilient
from uncres.design.result import BuiltLink, Design, Generation, Status
from uncres.design.search import SearchState
from uncres.network.model import Network
from uncres.resilience.disruption import Disruption
from uncres.uncertain.text import DistributionLike


def optimize_design(
    network: Network,
    *,
    min_flow: float | None = settings.MIN_FLOW.default,
    belief: float = settings.DESIGN_BELIEF.default,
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
    restarts: int = settings.RESTARTS.default,
    jobs: int = settings.JOBS.default,
    cluster: str | None = settings.CLUSTER.default,
    progress: OnProgress | None = None,
) -> Design:
    """Choose the cheapest links that carry `min_flow`, each with a resilience of at least `belief`.

    The disruption is described as for `evaluate`. `method="auto"` breeds a good design and then
    proves or improves it; "ga" only breeds, and "exact" only proves. The settings from
    `population` on belong to "classic", the paper's genetic algorithm. `restarts` breeds so many
    times, which `jobs` or a `cluster` can do at once. At the time limit, or on Ctrl-C, the best
    design so far is returned.
    """
    workers = Workers(**settings.read_all(settings.WORKERS, locals()))
    restarts = settings.RESTARTS.read(restarts)
    disruption = Disruption.read(threshold, horizon, drop, repair, floor, target)
    way = Method.read(
        method, time_limit, seed, population, generations, replacement, crossover, mutation
    )
    problem = Problem(
        network, disruption, settings.MIN_FLOW.read(min_flow), settings.DESIGN_BELIEF.read(belief)
    )
    search = SearchState(problem)
    nearest: Flags | None = None

    def work() -> None:
        nonlocal nearest
        if way.name == "classic":
            breed(search, way, restarts, workers)
            return
        search.offer(problem.data.existing)
        solver = BranchAndCut(problem) if way.proves else None
        if solver:
            solver.bound_early(search)
        if way.name != "exact":
            breed(search, way, restarts, workers)
            nearest = _nearest(search, way.seed)
        if solver:
            solver.solve(search, way.seed)
        if nearest is None:
            nearest = _nearest(search, way.seed)

    if not search.proved:
        way.compile(problem)
        problem.clock.run(work, way.time_limit, progress or ignore)
    if search.best is None and nearest is None:
        nearest = find_most_resilient(
            search, way.seed
        )  # the clock has stopped, so this takes only a look

    bounded = (way.proves or search.proved) and search.bound < math.inf
    return Design(
        settings=FrozenMap(
            {"belief": problem.belief, "restarts": restarts, **way.settings(problem)}
        ),
        network=network,
        notes=(*way.notes(problem), *workers.notes),
        status=_status(search),
        stopped=problem.clock.ending,
        bound=min(search.bound, search.cost) if bounded else None,
        gap=_gap(search) if bounded else None,
        most_flow=problem.flow(problem.widest),
        reach=None
        if search.best is not None or nearest is None
        else describe_reach(problem, nearest),
        history=Rows.from_records(Generation, search.history),
        **_evaluated(search),
    )


def _nearest(search: SearchState, seed: int) -> Flags | None:
    nearest = find_most_resilient(search, seed) if search.best is None else None
    if nearest is not None:
        search.offer(nearest)
    return nearest


def _status(search: SearchState) -> Status:
    if search.best is None:
        return "infeasible" if search.proved else "unknown"
    return "optimal" if search.proved else "feasible"


def _gap(search: SearchState) -> float | None:
    if search.best is None:
        return None
    return 0.0 if search.proved else 1 - search.bound / search.cost


def _evaluated(search: SearchState) -> dict[str, Any]:
    problem, built = search.problem, search.best
    if built is None:
        return {
            **dict.fromkeys(("cost", "max_flow", "resilience")),
            **dict.fromkeys(("cut", "cut_supplies", "cut_demands"), ()),
            "links": Rows.from_records(BuiltLink, []),
        }
    result = evaluation_of(problem.network_of(built), problem.disruption, problem.belief)
    return {
        "cost": search.cost,
        "max_flow": result.max_flow,
        "resilience": problem.resilience(built)[0],
        "cut": result.cut,
        "cut_supplies": result.cut_supplies,
        "cut_demands": result.cut_demands,
        "links": with_columns(
            result.links,
            BuiltLink,
            cost=problem.data.cost[built],
            existing=problem.data.existing[built],
        ),
    }
