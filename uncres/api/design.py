"""Which links to build: `optimize_design` and `design_frontier`."""

from uncres import _settings as settings
from uncres._progress import OnProgress, ignore
from uncres._workers import Workers
from uncres.api.unused import tells_what_is_unused
from uncres.design.frontier import find_frontier
from uncres.design.optimization import find_design
from uncres.design.options import (
    DesignOptions,
    FrontierOptions,
    HitOptions,
    MethodName,
    SearchOptions,
)
from uncres.design.result import Design, Frontier
from uncres.network.conversion import in_time_unit
from uncres.network.ids import Ids
from uncres.network.model import Network
from uncres.network.time_units import TimeUnit
from uncres.resilience.disruption import Disruption
from uncres.resilience.scenario import ScenariosLike
from uncres.uncertain.text import DistributionLike


@tells_what_is_unused
def optimize_design(
    network: Network,
    *,
    min_flow: float | None = settings.MIN_FLOW.default,
    belief: float = settings.DESIGN_BELIEF.default,
    threshold: float = settings.THRESHOLD.default,
    horizon: float = settings.HORIZON.default,
    time_unit: TimeUnit | None = settings.TIME_UNIT.default,
    drop: DistributionLike = settings.DROP.default,
    repair: DistributionLike = settings.REPAIR.default,
    floor: float = settings.FLOOR.default,
    target: float | None = settings.TARGET.default,
    hit_links: Ids | None = settings.HIT_LINKS.default,
    hit_nodes: Ids | None = settings.HIT_NODES.default,
    scenarios: ScenariosLike | None = settings.SCENARIOS.default,
    both_ways: bool = settings.BOTH_WAYS.default,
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
    """Choose the cheapest links that carry a flow and cope when any one of them is hit.

    At the time limit, or on Ctrl-C, the best design so far is returned.

    Parameters
    ----------
    network : Network
        The links to choose from. Each needs a cost unless it is marked as existing. Links in one
        group are alternatives, of which a design has at most one.
    min_flow : float
        The maximum flow that a design must reach. It has no default, and must be given.
    belief : float, default 0.5
        The resilience that each scenario and each link of the design needs. Connectors are exempt.
    threshold : float, default 0.9
        The mean share of full service that counts as coping.
    horizon : float, default 10
        The time after a hit over which service is averaged.
    time_unit : {"hours", "days", "weeks", "months"}, optional
        The unit of the horizon and of all repair times. A column whose header names another is
        converted. By default it is the unit that the headers name, if they do.
    drop : Distribution, str or float, default "linear(0, 1)"
        The share of its capacity that a link loses when hit, unless the link has its own.
    repair : Distribution, str or float, default "lognormal(2, 1)"
        The time that a link needs to recover, unless the link has its own.
    floor : float, default 0
        The flow that counts as no service.
    target : float, optional
        The flow that counts as full service. By default it is each design's own maximum flow.
    hit_links, hit_nodes : str or iterable, optional
        The ids of the links and nodes that one event hits together. A design must cope with that
        as well as with each link hit alone. A link that it lacks is ignored.
    scenarios : list of Scenario, or mapping, optional
        Several such events with names, as in `evaluate`.
    both_ways : bool, default False
        Whether a hit on a one-way link takes the opposite link too.
    method : {"auto", "ga", "exact", "classic"}, default "auto"
        "ga" is a genetic algorithm with local search, and "exact" is branch and cut, which gives
        a proof. "auto" runs the one and then the other. "classic" is the genetic algorithm of
        Dong, Li and Kang (2022).
    time_limit : float, default 60
        The seconds after which the search stops.
    seed : int, default 0
        The same seed gives the same answer, unless the search is cut short.
    population : int, default 100
        For "classic": the number of designs in a generation.
    generations : int, default 100
        For "classic": the number of generations to breed.
    replacement : float, default 0.4
        For "classic": the share of the population that each generation replaces.
    crossover : float, default 1
        For "classic": the chance that two parents are crossed.
    mutation : float, default 0.1
        For "classic": the chance that each link of a child is flipped.
    restarts : int, default 1
        The number of runs of the genetic algorithm, with seeds from `seed` up.
    jobs : int, default 1
        The number of local processes that share those runs.
    cluster : str, optional
        The address of a Dask scheduler whose workers share them instead. By default there is none.
    progress : callable, optional
        It is called with a `Progress` from time to time. By default nothing is reported.

    Returns
    -------
    Design
        Its `status` says whether a design was found, and whether the answer is proved. That no
        design is feasible is an answer too, and raises nothing.

    Raises
    ------
    InputError
        If `min_flow` is missing, a setting is out of range, an id is unknown, a new link has no
        cost, two links of one group exist, or the network with all its links carries no flow or an
        unlimited one.

    Notes
    -----
    Without a `target`, more links can make a design less resilient, because they raise the flow
    that must survive a hit. So a design may be feasible although building everything is not.

    Examples
    --------
    >>> network = uncres.read_network("road20")
    >>> design = uncres.optimize_design(network, min_flow=20, belief=0.5)
    >>> design.status, design.cost
    ('optimal', 50.0)
    >>> [link.id for link in design.links]
    ['1', '3', '6', '8', '13', '18', '20', '23', '28', '29']
    """
    workers = Workers(jobs=settings.JOBS.read(jobs), cluster=settings.CLUSTER.read(cluster))
    network, unit = in_time_unit(network, settings.TIME_UNIT.read(time_unit))
    options = DesignOptions(
        restarts=settings.RESTARTS.read(restarts),
        disruption=Disruption.read(
            threshold=threshold,
            horizon=horizon,
            drop=drop,
            repair=repair,
            floor=floor,
            target=target,
            time_unit=unit,
        ),
        hits=HitOptions.read(
            hit_links=hit_links, hit_nodes=hit_nodes, scenarios=scenarios, both_ways=both_ways
        ),
        search=SearchOptions.read(
            method=method,
            time_limit=time_limit,
            seed=seed,
            population=population,
            generations=generations,
            replacement=replacement,
            crossover=crossover,
            mutation=mutation,
        ),
        belief=settings.DESIGN_BELIEF.read(belief),
        min_flow=settings.MIN_FLOW.read(min_flow),
    )
    return find_design(network, options, workers, progress or ignore)


@tells_what_is_unused
def design_frontier(
    network: Network,
    *,
    min_flow: float | None = settings.MIN_FLOW.default,
    threshold: float = settings.THRESHOLD.default,
    horizon: float = settings.HORIZON.default,
    time_unit: TimeUnit | None = settings.TIME_UNIT.default,
    drop: DistributionLike = settings.DROP.default,
    repair: DistributionLike = settings.REPAIR.default,
    floor: float = settings.FLOOR.default,
    target: float | None = settings.TARGET.default,
    hit_links: Ids | None = settings.HIT_LINKS.default,
    hit_nodes: Ids | None = settings.HIT_NODES.default,
    scenarios: ScenariosLike | None = settings.SCENARIOS.default,
    both_ways: bool = settings.BOTH_WAYS.default,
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

    At the time limit, or on Ctrl-C, the points found so far are returned.

    Parameters
    ----------
    network : Network
        The links to choose from. Each needs a cost unless it is marked as existing. Links in one
        group are alternatives, of which a design has at most one.
    min_flow : float
        The maximum flow that a design must reach. It has no default, and must be given.
    threshold : float, default 0.9
        The mean share of full service that counts as coping.
    horizon : float, default 10
        The time after a hit over which service is averaged.
    time_unit : {"hours", "days", "weeks", "months"}, optional
        The unit of the horizon and of all repair times. A column whose header names another is
        converted. By default it is the unit that the headers name, if they do.
    drop : Distribution, str or float, default "linear(0, 1)"
        The share of its capacity that a link loses when hit, unless the link has its own.
    repair : Distribution, str or float, default "lognormal(2, 1)"
        The time that a link needs to recover, unless the link has its own.
    floor : float, default 0
        The flow that counts as no service.
    target : float, optional
        The flow that counts as full service. By default it is each design's own maximum flow.
    hit_links, hit_nodes : str or iterable, optional
        The ids of the links and nodes that one event hits together. A design must cope with that
        as well as with each link hit alone. A link that it lacks is ignored.
    scenarios : list of Scenario, or mapping, optional
        Several such events with names, as in `evaluate`.
    both_ways : bool, default False
        Whether a hit on a one-way link takes the opposite link too.
    method : {"auto", "ga", "exact", "classic"}, default "auto"
        "ga" is a genetic algorithm with local search, and "exact" is branch and cut, which gives
        a proof. "auto" runs the one and then the other. "classic" is the genetic algorithm of
        Dong, Li and Kang (2022).
    time_limit : float, default 60
        The seconds after which the search stops, for all points together.
    seed : int, default 0
        The same seed gives the same answer, unless the search is cut short.
    population : int, default 100
        For "classic": the number of designs in a generation.
    generations : int, default 100
        For "classic": the number of generations to breed.
    replacement : float, default 0.4
        For "classic": the share of the population that each generation replaces.
    crossover : float, default 1
        For "classic": the chance that two parents are crossed.
    mutation : float, default 0.1
        For "classic": the chance that each link of a child is flipped.
    progress : callable, optional
        It is called with a `Progress` from time to time. By default nothing is reported.

    Returns
    -------
    Frontier
        Its `points` run from the cheapest design to the most resilient one.

    Raises
    ------
    InputError
        If `min_flow` is missing, a setting is out of range, an id is unknown, a new link has no
        cost, two links of one group exist, or the network with all its links carries no flow or an
        unlimited one.

    Examples
    --------
    Each further road between the same two places buys more belief.

    >>> from pathlib import Path
    >>> _ = Path("links.csv").write_text("from,to,capacity,cost\\n" + "S,T,4,1\\n" * 3)
    >>> frontier = uncres.design_frontier(uncres.read_network("links.csv"), min_flow=4)
    >>> [(point.cost, round(point.resilience, 2)) for point in frontier.points]
    [(1.0, 0.37), (2.0, 0.52), (3.0, 0.62)]
    """
    network, unit = in_time_unit(network, settings.TIME_UNIT.read(time_unit))
    options = FrontierOptions(
        disruption=Disruption.read(
            threshold=threshold,
            horizon=horizon,
            drop=drop,
            repair=repair,
            floor=floor,
            target=target,
            time_unit=unit,
        ),
        hits=HitOptions.read(
            hit_links=hit_links, hit_nodes=hit_nodes, scenarios=scenarios, both_ways=both_ways
        ),
        search=SearchOptions.read(
            method=method,
            time_limit=time_limit,
            seed=seed,
            population=population,
            generations=generations,
            replacement=replacement,
            crossover=crossover,
            mutation=mutation,
        ),
        min_flow=settings.MIN_FLOW.read(min_flow),
    )
    return find_frontier(network, options, progress or ignore)
