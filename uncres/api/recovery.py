"""`plan_recovery` and `rank_components`."""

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
from uncres.performance.protocol import Performance
from uncres.recovery.importance import rank_named_damage
from uncres.recovery.importance_result import Importance
from uncres.recovery.options import NamedDamage, RandomDamage, RepairOptions
from uncres.recovery.plan_result import Recovery
from uncres.recovery.planning import plan_repairs
from uncres.recovery.sampling import rank_random_damage
from uncres.uncertain.text import DistributionLike

# So many samples are drawn for a caller who gives only the number of failures.
_USUAL_SAMPLES = 1000


@tells_what_is_unused
def plan_recovery(
    network: Network,
    *,
    performance: Performance | None = None,
    failed_links: Ids | None = settings.FAILED_LINKS.default,
    failed_nodes: Ids | None = settings.FAILED_NODES.default,
    repair: DistributionLike = settings.RECOVERY_REPAIR.default,
    belief: float = settings.RECOVERY_BELIEF.default,
    horizon: float | None = settings.RECOVERY_HORIZON.default,
    time_unit: TimeUnit | None = settings.TIME_UNIT.default,
    crews: int = settings.CREWS.default,
    order: Ids | None = settings.ORDER.default,
    time_limit: float = settings.TIME_LIMIT.default,
    seed: int = settings.SEED.default,
    progress: OnProgress | None = None,
) -> Recovery:
    """Find the order of repairs that loses least, or score your own order beside it.

    A failed link or node is closed until its repair ends, and a crew makes one repair at a time.
    The *loss* of a plan is the missing flow, or the shortfall of your `performance`, integrated
    over time up to the `horizon`.

    Parameters
    ----------
    network : Network
        From `read_network` or `from_networkx`.
    performance : Performance, optional
        Your own measure of service. By default it is the maximum flow.
    failed_links, failed_nodes : str or iterable, optional
        The ids of what is down, or "all". One of the two is required. A failed node closes all of
        its links.
    repair : Distribution, str or float, default 1
        The time that a crew needs, for links and nodes with no repair time of their own.
    belief : float, default 0.5
        The belief degree at which uncertain repair times are taken.
    horizon : float, optional
        When to stop counting the loss. By default it is all repair times plus the longest.
    time_unit : {"hours", "days", "weeks", "months"}, optional
        The unit of the horizon and of all repair times. A column whose header names another is
        converted. By default it is the unit that the headers name, if they do.
    crews : int, default 1
        How many repairs can go on at once.
    order : str or iterable, optional
        Your own order of all that is down. Each repair in turn goes to the first free crew. Write
        "link:3" or "node:3" where an id is both.
    time_limit : float, default 60
        The seconds after which the best plan so far is returned, with a bound. Ctrl-C does the
        same.
    seed : int, default 0
        The same seed gives the same plan, unless the time runs out.
    progress : callable, optional
        It is called with a `Progress` as the work goes on.

    Returns
    -------
    Recovery

    Raises
    ------
    InputError
        If nothing is down, an id is unknown, an option is out of range, the network has no flow to
        judge, or a repair is seen to raise the shortfall of your performance.

    Notes
    -----
    Up to 62 failures, branch and bound proves a plan best if it has the time. Beyond that, the plan
    is from greedy rules and a local search.

    References
    ----------
    Dui, Zheng and Wu (2021), Reliability Engineering & System Safety, 107461.

    Fang, Pedroni and Zio (2016), IEEE Transactions on Reliability.

    Examples
    --------
    >>> network = uncres.read_network("road7")
    >>> print(uncres.plan_recovery(network, failed_links="2,10,12").summary())
    Repair 10, 2 and 12 in that order: the loss is then 29 (proved the least).
    >>> uncres.plan_recovery(network, failed_links="2,10,12", order="2,12,10").excess
    7.0
    """
    only_nodes_fail = failed_links is None and failed_nodes is not None
    network, unit = in_time_unit(
        network, settings.TIME_UNIT.read(time_unit), nodes_first=only_nodes_fail
    )
    options = RepairOptions.read(
        repair=repair,
        belief=belief,
        horizon=horizon,
        time_unit=unit,
        crews=crews,
        time_limit=time_limit,
        seed=seed,
    )
    named = NamedDamage.read(failed_links, failed_nodes, order)
    progress = progress or ignore
    chosen = choose_performance(network, performance, None, progress)
    return plan_repairs(chosen, named, options, progress)


@tells_what_is_unused
def rank_components(
    network: Network,
    *,
    performance: Performance | None = None,
    failed_links: Ids | None = settings.FAILED_LINKS.default,
    failed_nodes: Ids | None = settings.FAILED_NODES.default,
    repair: DistributionLike = settings.RECOVERY_REPAIR.default,
    belief: float = settings.RECOVERY_BELIEF.default,
    horizon: float | None = settings.RECOVERY_HORIZON.default,
    time_unit: TimeUnit | None = settings.TIME_UNIT.default,
    crews: int = settings.CREWS.default,
    order: Ids | None = settings.ORDER.default,
    delay: float = settings.DELAY.default,
    samples: int | None = settings.DAMAGE_SAMPLES.default,
    failures: int | None = settings.FAILURES.default,
    time_limit: float = settings.TIME_LIMIT.default,
    seed: int = settings.SEED.default,
    jobs: int = settings.JOBS.default,
    cluster: str | None = settings.CLUSTER.default,
    progress: OnProgress | None = None,
) -> Importance:
    """Measure how urgent each repair is, for the damage that you name or for random damage.

    Most measures ask what the best plan of `plan_recovery` would lose if one repair came late, or
    never. `ComponentImportance` defines them.

    Parameters
    ----------
    network : Network
        From `read_network` or `from_networkx`.
    performance : Performance, optional
        Your own measure of service. By default it is the maximum flow.
    failed_links, failed_nodes, order
        The named damage, and your own order to set beside the rankings, as in `plan_recovery`.
    repair, belief, horizon, time_unit, crews
        How repairs are made and their loss is counted, as in `plan_recovery`.
    delay : float, default 3
        How long a repair is put off for its delay worth.
    samples : int, optional
        Draw so many random sets of failed links, in place of named damage. With `failures` alone,
        it is 1000.
    failures : int, optional
        The number of links in each set, which are drawn with their `failure_probability` as
        weights. Without it, each link fails on its own with that probability.
    time_limit : float, default 60
        The seconds for all searches together. After that, values are marked as not proved, and no
        more samples are drawn.
    seed : int, default 0
        The same seed gives the same answer on any number of workers, unless the time runs out.
    jobs : int, default 1
        The local processes for the samples.
    cluster : str, optional
        The address of a Dask scheduler for the samples.
    progress : callable, optional
        It is called with a `Progress` as the work goes on.

    Returns
    -------
    Importance

    Raises
    ------
    InputError
        As `plan_recovery` does, and if the damage is both named and random, or if random damage
        needs a `failure_probability` that a link lacks.

    References
    ----------
    Dui, Zheng and Wu (2021), Reliability Engineering & System Safety, 107461.

    Fang, Pedroni and Zio (2016), IEEE Transactions on Reliability.

    Examples
    --------
    >>> network = uncres.read_network("road7")
    >>> print(uncres.rank_components(network, failed_links="2,10,12").summary())
    Of 3 repairs, the most urgent: link 10.
    >>> print(uncres.rank_components(network, samples=100, failures=4).summary())
    Over 100 samples of damage, the links to repair first: 10, 2 and 12.
    """
    only_nodes_fail = failed_links is None and failed_nodes is not None
    network, unit = in_time_unit(
        network, settings.TIME_UNIT.read(time_unit), nodes_first=only_nodes_fail
    )
    options = RepairOptions.read(
        repair=repair,
        belief=belief,
        horizon=horizon,
        time_unit=unit,
        crews=crews,
        time_limit=time_limit,
        seed=seed,
    )
    delay = settings.DELAY.read(delay)
    named = NamedDamage.read(failed_links, failed_nodes, order)
    random = _read_random_damage(samples, failures, named)
    workers = Workers(settings.JOBS.read(jobs), settings.CLUSTER.read(cluster))
    progress = progress or ignore
    chosen = choose_performance(network, performance, None, progress)
    if random is None:
        return rank_named_damage(chosen, named, options, delay, progress)
    return rank_random_damage(chosen, random, options, delay, workers, progress)


def _read_random_damage(
    samples: int | None, failures: int | None, named: NamedDamage
) -> RandomDamage | None:
    """The random damage that the caller asks for, if any."""
    samples = settings.DAMAGE_SAMPLES.read(samples)
    failures = settings.FAILURES.read(failures)
    if samples is None and failures is None:
        return None
    if any(each is not None for each in (named.failed_links, named.failed_nodes, named.order)):
        raise InputError(
            "the damage is both named and random; give either --failed-links, --failed-nodes and "
            "--order, or --samples and --failures"
        )
    return RandomDamage(samples=samples or _USUAL_SAMPLES, failures=failures)
