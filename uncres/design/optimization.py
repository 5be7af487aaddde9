"""`design`: which links should I build?"""

import math
from dataclasses import fields
from functools import partial
from typing import Any, Literal

from uncres import _settings as settings
from uncres._errors import InputError, counted, listing
from uncres._progress import OnProgress, ignore
from uncres._result import FrozenMap, Rows
from uncres.design.classic import compile_classic, run_classic
from uncres.design.genetic import compile_genetic, run_genetic
from uncres.design.problem import Problem
from uncres.design.result import BuiltLink, Design, Generation, Status
from uncres.design.search import Ending, Search
from uncres.network.model import Network, require_network
from uncres.resilience.disruption import Disruption
from uncres.resilience.evaluation import evaluate_exposure, ranked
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
    method: Literal["auto", "ga", "classic"] = settings.DESIGN_METHOD.default,
    time_limit: float = settings.TIME_LIMIT.default,
    seed: int = settings.SEED.default,
    population: int = settings.POPULATION.default,
    generations: int = settings.GENERATIONS.default,
    replacement: float = settings.REPLACEMENT.default,
    crossover: float = settings.CROSSOVER.default,
    mutation: float = settings.MUTATION.default,
    progress: OnProgress | None = None,
) -> Design:
    """Choose the cheapest links that carry `min_flow`, each with a resilience of at least `belief`.

    The disruption is described as for `evaluate`. The settings from `population` on belong to
    `method="classic"`, the paper's genetic algorithm.
    """
    require_network(network)
    disruption = Disruption.read(threshold, horizon, drop, repair, floor, target)
    chosen, seed = settings.DESIGN_METHOD.read(method), settings.SEED.read(seed)
    time_limit = settings.TIME_LIMIT.read(time_limit)
    given = zip(
        settings.CLASSIC, (population, generations, replacement, crossover, mutation), strict=True
    )
    classic = {setting.name: setting.read(value) for setting, value in given}
    if (needed := settings.MIN_FLOW.read(min_flow)) is None:
        raise InputError("min_flow: a design needs the flow that it must carry; pass --min-flow N")
    problem = Problem(network, disruption, needed, settings.DESIGN_BELIEF.read(belief))

    search, most_flow = Search(problem), problem.most_flow()
    ending: Ending = "finished"
    if most_flow < problem.rules.least_flow:
        search.bound = math.inf
    elif chosen == "classic":
        compile_classic(search)
        ending = search.run(
            partial(run_classic, search, seed, **classic), time_limit, progress or ignore
        )
    else:
        compile_genetic(search)
        ending = search.run(partial(run_genetic, search, seed), time_limit, progress or ignore)

    used = {"min_flow": needed, "belief": problem.belief, **vars(disruption)}
    used |= {"method": chosen, "time_limit": time_limit, "seed": seed}
    notes = [*network.notes, *disruption.notes(network)]
    if chosen == "classic":
        used |= classic
    elif unused := [each.name for each in settings.CLASSIC if classic[each.name] != each.default]:
        notes.append(f"Not used, as only --method classic takes them: {listing(unused)}.")
    if connectors := int((~ranked(network.connectors)).sum()):
        notes.append(f"No resilience is asked of the {counted(connectors, 'connector')}.")
    if ending != "finished":
        cause = "The time limit" if ending == "time_limit" else "An interrupt"
        notes.append(f"{cause} cut the search short, so another run may give another answer.")
    columns = list(zip(*search.history, strict=True)) or [()] * 4
    return Design(
        settings=FrozenMap({**used, **network.settings}),
        notes=tuple(notes),
        status=_status(search),
        stopped=ending,
        bound=search.bound if search.bound >= search.cost and search.best is not None else None,
        most_flow=most_flow,
        history=Rows(
            Generation, **dict(zip((f.name for f in fields(Generation)), columns, strict=True))
        ),
        **_evaluated(search),
    )


def _status(search: Search) -> Status:
    if search.best is None:
        return "infeasible" if search.bound == math.inf else "unknown"
    return "optimal" if search.bound >= search.cost else "feasible"


def _evaluated(search: Search) -> dict[str, Any]:
    problem, built = search.problem, search.best
    if built is None:
        return {
            **dict.fromkeys(("cost", "max_flow", "resilience")),
            **dict.fromkeys(("cut", "cut_supplies", "cut_demands"), ()),
            "links": Rows(BuiltLink, **{each.name: () for each in fields(BuiltLink)}),
        }
    result, _ = evaluate_exposure(problem.network_of(built), problem.disruption, problem.belief)
    counts = ranked(problem.network.connectors)[built]
    return {
        "cost": search.cost,
        "max_flow": result.max_flow,
        "resilience": float(result.links.column("resilience")[counts].min(initial=1)),
        "cut": result.cut,
        "cut_supplies": result.cut_supplies,
        "cut_demands": result.cut_demands,
        "links": Rows(
            BuiltLink,
            **result.links._columns,
            cost=problem.rules.cost[built],
            existing=problem.rules.existing[built],
        ),
    }
