"""`evaluate` and `compare`."""

from typing import Literal

from uncres import _settings as settings
from uncres._errors import InputError
from uncres._progress import OnProgress, ignore
from uncres._workers import Workers
from uncres.api.choosing import choose_performance
from uncres.api.unused import tells_what_is_unused
from uncres.network.conversion import in_time_unit
from uncres.network.ids import Ids
from uncres.network.model import Network
from uncres.network.time_units import TimeUnit
from uncres.network.trips import TripsLike
from uncres.performance.protocol import Performance
from uncres.resilience.comparison import compare_with_probability
from uncres.resilience.disruption import Disruption
from uncres.resilience.evaluation import Evaluator
from uncres.resilience.options import EvaluationOptions, Method
from uncres.resilience.results import Comparison, Evaluation
from uncres.resilience.sampling import Draws
from uncres.resilience.scenario import ScenariosLike
from uncres.uncertain.text import DistributionLike


@tells_what_is_unused
def evaluate(
    network: Network,
    *,
    performance: Performance | None = None,
    threshold: float = settings.THRESHOLD.default,
    horizon: float = settings.HORIZON.default,
    time_unit: TimeUnit | None = settings.TIME_UNIT.default,
    drop: DistributionLike = settings.DROP.default,
    repair: DistributionLike = settings.REPAIR.default,
    floor: float = settings.FLOOR.default,
    target: float | None = settings.TARGET.default,
    belief: float = settings.ASSURED_BELIEF.default,
    method: Method = settings.EVALUATE_METHOD.default,
    points: int = settings.POINTS.default,
    trips: TripsLike | None = settings.TRIPS.default,
    hit_links: Ids | None = settings.HIT_LINKS.default,
    hit_nodes: Ids | None = settings.HIT_NODES.default,
    scenarios: ScenariosLike | None = settings.SCENARIOS.default,
    both_ways: bool = settings.BOTH_WAYS.default,
    explain: str | int | None = settings.EXPLAIN.default,
    jobs: int = settings.JOBS.default,
    cluster: str | None = settings.CLUSTER.default,
    progress: OnProgress | None = None,
) -> Evaluation:
    """Find the belief degree that the network copes, when each link or each scenario is hit.

    A hit link loses the share `drop` of itself, and regains it evenly over the time `repair`. The
    *response* is the mean share of full service over the `horizon`. To *cope* is to reach a
    response of `threshold`, and the *resilience* is the belief degree in that.

    Parameters
    ----------
    network : Network
        From `read_network` or `from_networkx`.
    performance : Performance, optional
        Your own measure of service. By default it is the maximum flow, or the `trips` that fit.
    threshold : float, default 0.9
        The response that counts as coping.
    horizon : float, default 10
        The time after the hit over which service is averaged, in the unit of the repair times.
    time_unit : {"hours", "days", "weeks", "months"}, optional
        The unit of the horizon and of all repair times. A column whose header names another is
        converted. By default it is the unit that the headers name, if they do.
    drop : Distribution, str or float, default "linear(0, 1)"
        The share that a hit takes, for links and nodes with no drop of their own.
    repair : Distribution, str or float, default "lognormal(2, 1)"
        The time to recover, for links and nodes with no repair time of their own.
    floor : float, default 0
        The flow that counts as no service.
    target : float, optional
        The flow that counts as full service. By default it is the intact flow.
    belief : float, default 0.9
        The belief with which the assured response is reached.
    method : {"exact", "99"}, default "exact"
        Root finding, or the papers' 99-method, which interpolates in a table.
    points : int, default 99
        The size of that table.
    trips : Trips, path or mapping, optional
        Judge by the trips that fit at once: a file, or a mapping such as ``{("S", "T"): 100}``.
    hit_links, hit_nodes : str or iterable, optional
        The ids of the links and nodes that one event hits together.
    scenarios : list of Scenario, or mapping, optional
        Several named events. A mapping has the form ``{"flood": {"hit_links": [2, 5]}}``.
    both_ways : bool, default False
        Whether a hit on a one-way link takes the opposite link too.
    explain : str or int, optional
        The id of a link whose answer is worked through. It needs the maximum flow.
    jobs : int, default 1
        The local processes for long work.
    cluster : str, optional
        The address of a Dask scheduler for long work.
    progress : callable, optional
        It is called with a `Progress` as the work goes on.

    Returns
    -------
    Evaluation

    Raises
    ------
    InputError
        If an option is out of range, an id is unknown, or the network has no flow to judge.

    References
    ----------
    Dong, Li and Kang (2022), Symmetry 14(6), 1182.

    Examples
    --------
    >>> network = uncres.read_network("road7")
    >>> result = uncres.evaluate(network, repair=uncres.Zigzag(2, 5, 14))
    >>> [(link.id, round(link.resilience, 3)) for link in result.weakest(2)]
    [('10', 0.628), ('12', 0.632)]
    """
    network, unit = in_time_unit(network, settings.TIME_UNIT.read(time_unit))
    options = EvaluationOptions.read(
        Disruption.read(threshold, horizon, drop, repair, floor, target, unit),
        belief=belief,
        method=method,
        points=points,
        hit_links=hit_links,
        hit_nodes=hit_nodes,
        scenarios=scenarios,
        both_ways=both_ways,
        explain=explain,
    )
    workers = Workers(settings.JOBS.read(jobs), settings.CLUSTER.read(cluster))
    return _evaluator(network, performance, trips, options, workers, progress or ignore).evaluate()


@tells_what_is_unused
def compare(
    network: Network,
    *,
    performance: Performance | None = None,
    threshold: float = settings.THRESHOLD.default,
    horizon: float = settings.HORIZON.default,
    time_unit: TimeUnit | None = settings.TIME_UNIT.default,
    drop: DistributionLike = settings.DROP.default,
    repair: DistributionLike = settings.REPAIR.default,
    floor: float = settings.FLOOR.default,
    target: float | None = settings.TARGET.default,
    belief: float = settings.ASSURED_BELIEF.default,
    method: Method = settings.EVALUATE_METHOD.default,
    points: int = settings.POINTS.default,
    trips: TripsLike | None = settings.TRIPS.default,
    hit_links: Ids | None = settings.HIT_LINKS.default,
    hit_nodes: Ids | None = settings.HIT_NODES.default,
    scenarios: ScenariosLike | None = settings.SCENARIOS.default,
    both_ways: bool = settings.BOTH_WAYS.default,
    explain: str | int | None = settings.EXPLAIN.default,
    samples: int = settings.SAMPLES.default,
    law: Literal["same", "gaussian"] = settings.LAW.default,
    seed: int = settings.SEED.default,
    jobs: int = settings.JOBS.default,
    cluster: str | None = settings.CLUSTER.default,
    progress: OnProgress | None = None,
) -> Comparison:
    """Set a Monte Carlo probability of coping beside each belief degree of `evaluate`.

    Parameters
    ----------
    network : Network
        From `read_network` or `from_networkx`.
    performance, trips
        What is judged, as in `evaluate`.
    threshold, horizon, time_unit, floor, target
        What counts as coping, as in `evaluate`.
    drop, repair, hit_links, hit_nodes, scenarios, both_ways
        What is hit and how hard, as in `evaluate`.
    belief, method, points, explain
        How the belief degrees are found and shown, as in `evaluate`.
    samples : int, default 100000
        How often every drop and repair time is drawn, each independently.
    law : {"same", "gaussian"}, default "same"
        Whether to read the same distribution functions as probabilities, or to draw from the
        classical normal and lognormal with the same parameters.
    seed : int, default 0
        The same seed gives the same answer, on any number of workers.
    jobs, cluster, progress
        As in `evaluate`.

    Returns
    -------
    Comparison

    Raises
    ------
    InputError
        As `evaluate` does.

    Examples
    --------
    >>> print(uncres.compare(uncres.read_network("road7")).summary())
    You can be 55.7% sure that the network copes when any one link is hit; probability theory
    would have said 65.9%.
    """
    draws = Draws(
        samples=settings.SAMPLES.read(samples),
        law=settings.LAW.read(law),
        seed=settings.SEED.read(seed),
    )
    network, unit = in_time_unit(network, settings.TIME_UNIT.read(time_unit))
    options = EvaluationOptions.read(
        Disruption.read(threshold, horizon, drop, repair, floor, target, unit),
        belief=belief,
        method=method,
        points=points,
        hit_links=hit_links,
        hit_nodes=hit_nodes,
        scenarios=scenarios,
        both_ways=both_ways,
        explain=explain,
    )
    workers = Workers(settings.JOBS.read(jobs), settings.CLUSTER.read(cluster))
    evaluator = _evaluator(network, performance, trips, options, workers, progress or ignore)
    return compare_with_probability(evaluator, draws)


def _evaluator(
    network: Network,
    own: Performance | None,
    trips: TripsLike | None,
    options: EvaluationOptions,
    workers: Workers,
    progress: OnProgress,
) -> Evaluator:
    if own is not None:
        _refuse_options_of_flow(options)
    if trips is not None and options.explain is not None:
        raise InputError(
            "explain: with trips a link has no short closed form; leave one of them out"
        )
    return Evaluator(choose_performance(network, own, trips, progress), options, workers, progress)


def _refuse_options_of_flow(options: EvaluationOptions) -> None:
    disruption = options.disruption
    if disruption.floor or disruption.target is not None:
        name = "floor" if disruption.floor else "target"
        raise InputError(
            f"{name}: it is a flow, and your performance sets its own scale by its span; "
            "leave it out"
        )
    if options.explain is not None:
        raise InputError("explain: only the maximum flow has a short closed form; leave it out")
