"""Independent routes and cascades, for networks that need no capacities."""

from collections.abc import Sequence
from typing import Literal

from uncres import _settings as settings
from uncres._errors import InputError
from uncres._progress import OnProgress, ignore
from uncres._workers import Workers
from uncres.api.unused import tells_what_is_unused
from uncres.network.conversion import in_time_unit
from uncres.network.ids import Ids
from uncres.network.model import Network
from uncres.network.time_units import TimeUnit
from uncres.topology.cascade import Cascade
from uncres.topology.options import USUAL_TIME_UNIT, CascadeOptions, PathOptions, usual_tolerances
from uncres.topology.paths import PathResilience, analyse_paths
from uncres.topology.simulation import analyse_cascade


@tells_what_is_unused
def path_resilience(
    network: Network,
    *,
    reliability: float = settings.RELIABILITY.default,
    method: Literal["disjoint", "greedy"] = settings.PATHS_METHOD.default,
    parallel: bool = settings.PARALLEL.default,
    friability: bool = settings.FRIABILITY.default,
    max_minutes: float = settings.MAX_MINUTES.default,
    jobs: int = settings.JOBS.default,
    cluster: str | None = settings.CLUSTER.default,
    progress: OnProgress | None = None,
) -> PathResilience:
    """Count the independent routes between all nodes, each weighted by its reliability.

    Routes are independent if they share no link. A route's reliability is the product of its
    links'. Every link is taken as two-way, and capacities play no part.

    Parameters
    ----------
    network : Network
        The network. Its links may have a `reliability`, and its nodes a `weight`.
    reliability : float, default 0.99
        The chance that a link works, for links that have none of their own.
    method : {"disjoint", "greedy"}, default "disjoint"
        How a pair's routes are chosen. "disjoint" finds as many as exist. "greedy" takes the one
        with the fewest links and then the next without those, as Wang and Ip do.
    parallel : bool, default False
        Keep links between the same two nodes apart. By default they are merged into one.
    friability : bool, default True
        Also find how far the resilience falls without each link and each node. This is most of
        the work.
    max_minutes : float, default 30
        Refuse at once if the work is estimated to take longer than this on one ordinary core.
    jobs : int, default 1
        The number of local processes to share the work, or -1 for one on each core.
    cluster : str, optional
        The address of a Dask scheduler whose workers share the work. By default none is used.
    progress : callable, optional
        It is called with a `Progress` as the work goes on. By default nothing is reported.

    Returns
    -------
    PathResilience
        The resilience and the friability of the network, of its nodes and of its links.

    Raises
    ------
    InputError
        If a setting is out of range, fewer than two nodes have a weight above 0, or the work would
        take longer than `max_minutes`.

    Notes
    -----
    Neither method maximises the sum of the routes' reliabilities exactly, so a friability can be
    slightly negative. The work grows with about the cube of the number of nodes.

    Examples
    --------
    >>> network = uncres.read_network("rail10")
    >>> result = uncres.path_resilience(network, reliability=1)
    >>> round(result.resilience, 4)
    2.1556
    >>> round(result.nodes.by_id(3).friability, 4)
    1.0444
    """
    options = PathOptions(
        reliability=settings.RELIABILITY.read(reliability),
        method=settings.PATHS_METHOD.read(method),
        friability=settings.FRIABILITY.read(friability),
        parallel=settings.PARALLEL.read(parallel),
        max_minutes=settings.MAX_MINUTES.read(max_minutes),
    )
    workers = Workers(settings.JOBS.read(jobs), settings.CLUSTER.read(cluster))
    return analyse_paths(network, options, workers, progress or ignore)


@tells_what_is_unused
def simulate_cascade(
    network: Network,
    *,
    attack: Ids | None = settings.ATTACK.default,
    failed: Ids | None = settings.FAILED.default,
    sweep: bool = settings.SWEEP.default,
    tolerance: float | Sequence[float] | None = settings.TOLERANCE.default,
    fare: float = settings.FARE.default,
    interest: float = settings.INTEREST.default,
    belief: float = settings.RECOVERY_BELIEF.default,
    time_unit: TimeUnit | None = settings.TIME_UNIT.default,
    parallel: bool = settings.PARALLEL.default,
    max_minutes: float = settings.MAX_MINUTES.default,
    seed: int = settings.SEED.default,
    jobs: int = settings.JOBS.default,
    cluster: str | None = settings.CLUSTER.default,
    progress: OnProgress | None = None,
) -> Cascade:
    """Close some stations and let their load spread, and then plan the repairs.

    A closed station passes load to its open neighbours, and those that it overloads close in turn.
    Every link is taken as two-way. Give exactly one of `attack`, `failed` and `sweep`.

    Parameters
    ----------
    network : Network
        The network. Its nodes may have a daily `load` and a `repair` time. Without loads
        each gets its betweenness, and a missing repair time is half a month for each link.
    attack : str, int or iterable, optional
        The ids of the stations that close and whose load spreads, as in "1,4,7..9", or "all".
    failed : str, int or iterable, optional
        The ids of stations that close with no spreading, or "all".
    sweep : bool, default False
        Attack all stations one after another, in a random order, by degree and by betweenness,
        and follow the efficiency. No repairs are planned.
    tolerance : float or sequence of float, optional
        A station's spare capacity, as a share of its load. By default it is 0.6. A sweep takes
        several, by default 0.2, 0.6 and 1.
    fare : float, default 1
        The revenue from each unit of load.
    interest : float, default 0.0025
        The rate of interest for a month, by which a later reopening is worth less.
    belief : float, default 0.5
        The belief degree at which uncertain repair times are taken.
    time_unit : {"hours", "days", "weeks", "months"}, optional
        The unit of the repair times and of the schedule, which by default is months. A column whose
        header names another is converted. The `interest` is always for a month.
    parallel : bool, default False
        Keep links between the same two nodes apart. By default they are merged into one.
    max_minutes : float, default 30
        Refuse at once if the work is estimated to take longer than this on one ordinary core.
    seed : int, default 0
        The seed of a sweep's random order.
    jobs : int, default 1
        The number of local processes to share a sweep, or -1 for one on each core.
    cluster : str, optional
        The address of a Dask scheduler whose workers share a sweep. By default none is used.
    progress : callable, optional
        It is called with a `Progress` as the work goes on. By default nothing is reported.

    Returns
    -------
    Cascade
        What closes, the efficiency that is left and the best order of repairs; or a sweep's curves.

    Raises
    ------
    InputError
        If not exactly one of `attack`, `failed` and `sweep` is given, an id is unknown, a setting
        is out of range, only some nodes have a load, or the work would exceed `max_minutes`.

    References
    ----------
    The importance of a station and the greedy order are those of Dui, Yang, Zhang and Zhu (2022).

    Examples
    --------
    >>> network = uncres.read_network("metro14")
    >>> result = uncres.simulate_cascade(network, attack="Central")
    >>> result.order
    ('Central', 'Market', 'Theatre', 'Museum', 'Castle', 'Stadium')
    >>> uncres.simulate_cascade(network, attack="Central", tolerance=2).failed
    ('Central',)
    """
    workers = Workers(settings.JOBS.read(jobs), settings.CLUSTER.read(cluster))
    is_sweep = settings.SWEEP.read(sweep)
    tolerances = settings.TOLERANCE.read(tolerance) or usual_tolerances(is_sweep)
    ways_to_close = [attack is not None, failed is not None, is_sweep]
    if ways_to_close.count(True) != 1:
        raise InputError("say what closes with exactly one of --attack, --failed and --sweep")
    if len(tolerances) > 1 and not is_sweep:
        raise InputError("tolerance: only a sweep takes several; give one, or pass --sweep")
    unit = settings.TIME_UNIT.read(time_unit) or USUAL_TIME_UNIT
    network = in_time_unit(network, unit).network
    options = CascadeOptions(
        attack=settings.ATTACK.read(attack),
        failed=settings.FAILED.read(failed),
        sweep=is_sweep,
        tolerances=tolerances,
        fare=settings.FARE.read(fare),
        interest=settings.INTEREST.read(interest),
        belief=settings.RECOVERY_BELIEF.read(belief),
        time_unit=unit,
        parallel=settings.PARALLEL.read(parallel),
        max_minutes=settings.MAX_MINUTES.read(max_minutes),
        seed=settings.SEED.read(seed),
    )
    return analyse_cascade(network, options, workers, progress or ignore)
