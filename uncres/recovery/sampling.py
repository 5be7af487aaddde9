"""`importance` for random damage: which links should be repaired first, whatever fails?

The method is that of Fang, Pedroni and Zio (2016). Many sets of failed links are drawn, and each is
planned and measured. That gives each link a distribution of its repair time and of its delay worth,
over the samples in which it failed. The links are ranked by Copeland's score, with the percentiles
of those distributions as the criteria, and the rankings are compared with the links' betweenness.
"""

import itertools
from typing import NamedTuple

import numpy as np

from uncres._arrays import Flags, Floats
from uncres._errors import counted
from uncres._frozen import FrozenMap
from uncres._progress import OnProgress, Progress
from uncres._rows import Rows
from uncres._workers import Workers
from uncres.network.model import Network, end_ids
from uncres.performance.base import PerformanceBase
from uncres.recovery.importance_result import (
    PERCENTILES,
    ComponentImportance,
    Correlation,
    Importance,
    LinkImportance,
    Ranking,
)
from uncres.recovery.measures import Timing, copeland, ranks_of
from uncres.recovery.options import RandomDamage, RepairOptions
from uncres.recovery.sampler import Sampler, SamplerSetup

# The percentiles of fewer values than this are too rough to rank a link by.
_FEWEST_FAILURES = 20


class _Spread(NamedTuple):
    """One measure over the samples."""

    percentiles: list[tuple[float, ...]]  # by link; empty for a link that never failed
    scores: Floats  # by ranked link: its Copeland score


def rank_random_damage(
    performance: PerformanceBase,
    damage: RandomDamage,
    options: RepairOptions,
    delay: float,
    workers: Workers,
    progress: OnProgress,
) -> Importance:
    # scipy, which this needs, takes longer to import than most commands take to run.
    from uncres.recovery.betweenness import betweenness_by_measure

    network = performance.network
    sampler = Sampler(performance, damage.failures, options, delay)
    setup = SamplerSetup(performance, damage.failures, options, delay)
    notes = [*network.notes, *performance.notes(), *sampler.notes]
    samples = _draw_samples(sampler, setup, damage.samples, workers, progress)
    if len(samples) < damage.samples:
        notes.append(
            f"Only {len(samples):,} of the {counted(damage.samples, 'sample')} were drawn."
        )

    timings: list[list[Timing]] = [[] for _ in network.links.id]
    for sample in samples:
        for link, timing in sample.items():
            timings[link].append(timing)
    is_ranked = np.array([len(each) >= _FEWEST_FAILURES for each in timings])
    if not is_ranked.all():
        notes.append(
            f"Not ranked, having failed in fewer than {_FEWEST_FAILURES} samples: "
            f"{counted((~is_ranked).sum(), 'link')}. More --samples would rank more."
        )
    progress(Progress("Finding betweenness"))
    betweenness = betweenness_by_measure(performance, options.seed, notes)
    links, correlations = _rank(network, timings, is_ranked, betweenness)

    settings = {
        **options.settings(),
        "samples": damage.samples,
        "failures": damage.failures,
        "delay": delay,
        "seed": options.seed,
    }
    return Importance(
        settings=FrozenMap(settings | performance.settings() | dict(network.settings)),
        notes=(*notes, *sampler.clock.notes(), *workers.notes),
        network=network,
        stopped=sampler.clock.ending,
        samples=len(samples),
        components=Rows.from_records(ComponentImportance, []),
        rankings=Rows.from_records(Ranking, []),
        links=links,
        correlations=correlations,
    )


def _draw_samples(
    sampler: Sampler, setup: SamplerSetup, count: int, workers: Workers, progress: OnProgress
) -> list[dict[int, Timing]]:
    """So many samples, or those that are done within the time limit."""
    clock = sampler.clock

    def draw() -> list[dict[int, Timing] | None]:
        return workers.map_with_setup(
            setup,
            range(count),
            "Drawing damage",
            lambda step: clock.announce(step.stage, step.done, step.total),
            ready=sampler,
            stop=lambda: clock.stopped,
        )

    sampler.warm_up()
    samples = clock.run(draw, setup.options.time_limit, progress)
    return [sample for sample in samples if sample is not None]


def _rank(
    network: Network, timings: list[list[Timing]], is_ranked: Flags, betweenness: dict[str, Floats]
) -> tuple[Rows[LinkImportance], Rows[Correlation]]:
    """`timings` has, for each link, its measures in every sample in which it failed."""
    repair_times = [[each.repair_time for each in of_link] for of_link in timings]
    delay_worths = [[each.delay_worth for each in of_link] for of_link in timings]
    repair_time = _spread(repair_times, is_ranked, larger_is_urgent=False)
    delay_worth = _spread(delay_worths, is_ranked, larger_is_urgent=True)
    links = Rows(
        LinkImportance,
        id=network.links.id,
        **end_ids(network),
        failures=np.array([len(of_link) for of_link in timings]),
        too_few=~is_ranked,
        proved=[all(each.proved for each in of_link) for of_link in timings],
        copeland_repair_time=_by_link(repair_time.scores, is_ranked),
        copeland_delay_worth=_by_link(delay_worth.scores, is_ranked),
        shortest_path_betweenness=betweenness["shortest_path_betweenness"],
        flow_betweenness=betweenness.get("flow_betweenness", [None] * len(timings)),
        random_walk_betweenness=betweenness["random_walk_betweenness"],
        repair_time_percentiles=repair_time.percentiles,
        delay_worth_percentiles=delay_worth.percentiles,
    )

    measures = {
        "copeland_repair_time": repair_time.scores,
        "copeland_delay_worth": delay_worth.scores,
        **{name: values[is_ranked] for name, values in betweenness.items()},
    }
    correlations = [
        Correlation(a, b, _spearman(measures[a], measures[b]))
        for a, b in itertools.combinations(measures, 2)
    ]
    return links, Rows.from_records(Correlation, correlations)


def _spread(values_by_link: list[list[float]], is_ranked: Flags, larger_is_urgent: bool) -> _Spread:
    percentiles = [
        tuple(np.percentile(values, PERCENTILES).tolist()) if values else ()
        for values in values_by_link
    ]
    ranked = [percentiles[link] for link in np.flatnonzero(is_ranked)]
    table = np.array(ranked).reshape(len(ranked), len(PERCENTILES))
    return _Spread(percentiles, scores=copeland(table if larger_is_urgent else -table))


def _by_link(scores: Floats, is_ranked: Flags) -> list[int | None]:
    """The ranked links' scores, with None for the other links."""
    column: list[int | None] = [None] * len(is_ranked)
    for link, score in zip(np.flatnonzero(is_ranked), scores, strict=True):
        column[link] = int(score)
    return column


def _spearman(first: Floats, second: Floats) -> float | None:
    """The correlation of the ranks, or None if either measure does not vary."""
    first_ranks = ranks_of(first)
    second_ranks = ranks_of(second)
    if not first_ranks.any() or not second_ranks.any():
        return None
    return float(np.corrcoef(first_ranks, second_ranks)[0, 1])
