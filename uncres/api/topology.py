"""Independent routes and cascades, for networks that need no capacities."""

from typing import Literal

from uncres import _settings as settings
from uncres._progress import OnProgress, ignore
from uncres._workers import Workers
from uncres.network.model import Network
from uncres.topology.options import PathOptions
from uncres.topology.paths import PathResilience, analyse_paths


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
