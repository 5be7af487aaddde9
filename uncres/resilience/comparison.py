"""`compare`: what would probability theory have said?"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar, Literal, NamedTuple

import numpy as np

from uncres import _settings as settings
from uncres._arrays import Floats
from uncres._progress import OnProgress, Progress, ignore
from uncres._result import FrozenMap, Result, Rows, percent
from uncres.network.ids import Ids
from uncres.network.model import Network
from uncres.network.trips import TripsLike
from uncres.resilience.assessment import Assessment
from uncres.resilience.evaluation import (
    SHORT_LIST,
    Explanation,
    LinkResilience,
    Method,
    event,
    main_rows,
    ranked,
    ranking,
    to_evaluation,
)
from uncres.resilience.exposure import Exposure
from uncres.resilience.sampling import draw, uniform_blocks, wilson
from uncres.resilience.scenario import Scenario, ScenarioResilience
from uncres.uncertain.distribution import Distribution
from uncres.uncertain.text import DistributionLike


@dataclass(frozen=True)
class LinkComparison(LinkResilience):
    """A link's belief degree, beside the probability of coping and its 95 % interval."""

    probability: float
    interval: tuple[float, float]


@dataclass(frozen=True)
class ScenarioComparison(ScenarioResilience):
    """A scenario's belief degree, beside the probability of coping and its 95 % interval."""

    probability: float
    interval: tuple[float, float]


@dataclass(frozen=True, kw_only=True)
class Comparison(Result):
    """The result of `compare`. Its fields are those of `Evaluation`, with probabilities."""

    command: ClassVar[str] = "compare"

    max_flow: float
    resilience: float
    probability: float
    trips: float | None
    unserved_trips: float | None
    suggested_threshold: float | None
    scenario: ScenarioComparison | None
    scenarios: Rows[ScenarioComparison]
    explanation: Explanation | None
    links: Rows[LinkComparison]
    _exposure: Exposure = field(repr=False, compare=False)

    def weakest(self, count: int | None = SHORT_LIST) -> list[LinkComparison]:
        """The weakest links, in the order that `evaluate` gives them."""
        return [self.links[row] for row in ranking(self.links)[:count]]

    def summary(self) -> str:
        worst = self.scenario or next(iter(self.scenarios), None)
        figures, when = (worst, event(worst)) if worst else (self, "when any one link is hit")
        return (
            f"You can be {percent(figures.resilience)} sure that the network copes {when}; "
            f"probability theory would have said {percent(figures.probability)}."
        )

    def _inputs(self) -> tuple[Path, ...]:
        return (*super()._inputs(), *self._exposure.files)

    def _rows(self) -> Rows[Any]:
        return main_rows(self.scenario, self.scenarios, self.links)


def compare(
    network: Network,
    *,
    threshold: float = settings.THRESHOLD.default,
    horizon: float = settings.HORIZON.default,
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
    scenarios: Mapping[str, Mapping[str, Any]] | None = settings.SCENARIOS.default,
    both_ways: bool = settings.BOTH_WAYS.default,
    explain: str | int | None = settings.EXPLAIN.default,
    samples: int = settings.SAMPLES.default,
    law: Literal["same", "gaussian"] = settings.LAW.default,
    seed: int = settings.SEED.default,
    progress: OnProgress | None = None,
) -> Comparison:
    """Set a Monte Carlo probability of coping beside each belief degree of `evaluate`.

    The drop and the repair time are drawn independently, `samples` times: from the same
    distribution functions, or with `law="gaussian"` from the classical normal and lognormal.
    """
    given, report = locals(), progress or ignore
    used: dict[str, Any] = {
        s.name: s.read(given[s.name]) for s in (settings.SAMPLES, settings.LAW, settings.SEED)
    }
    draws, assessment = _Draws(**used), Assessment(network, given, report)
    evaluation, exposure = to_evaluation(assessment, report), assessment.exposure

    probability, intervals = _by_case(exposure, draws, report)
    by_link, by_name = exposure.case_of[assessment.links], {s.name: s for s in assessment.scenarios}
    events: list[Any] = [
        (*vars(each).values(), *_of_scenario(by_name[each.name], exposure.allowed, draws, report))
        for each in (evaluation.scenario, *evaluation.scenarios)
        if each
    ]
    unnamed = ScenarioComparison(*events.pop(0)) if evaluation.scenario else None
    named = Rows._of(ScenarioComparison, events)
    counted = probability[exposure.case_of[ranked(network.connectors)]]
    if named and len(by_link) < len(network.links):
        counted = named.column("probability")
    return Comparison(
        settings=FrozenMap({**evaluation.settings, **used}),
        notes=evaluation.notes,
        _subject=network,
        _exposure=evaluation._exposure,
        max_flow=evaluation.max_flow,
        resilience=evaluation.resilience,
        probability=unnamed.probability if unnamed else float(counted.min(initial=1)),
        trips=evaluation.trips,
        unserved_trips=evaluation.unserved_trips,
        suggested_threshold=evaluation.suggested_threshold,
        scenario=unnamed,
        scenarios=named,
        explanation=evaluation.explanation,
        links=Rows(
            LinkComparison,
            **evaluation.links._columns,
            probability=probability[by_link],
            interval=[intervals[case] for case in by_link],
        ),
    )


class _Draws(NamedTuple):
    samples: int
    law: str
    seed: int


def _by_case(
    exposure: Exposure, draws: _Draws, progress: OnProgress
) -> tuple[Floats, list[tuple[float, ...]]]:
    """Every case meets the same draws, so that no link's figure depends on the other links.

    One that copes at its worst, or fails at its best, is settled without a draw.
    """
    cases = np.arange(len(exposure))
    hopeful, safe = (exposure.shortfall_at(cases, end) <= exposure.allowed for end in (0, 1))
    unsure, coped = np.flatnonzero(hopeful & ~safe), np.zeros(len(cases))
    by_laws: defaultdict[tuple[Distribution, Distribution], list[int]] = defaultdict(list)
    for case in unsure.tolist():
        by_laws[exposure.laws[case]].append(case)
    for done, uniform in uniform_blocks(draws.samples if by_laws else 0, draws.seed, 2):
        progress(Progress("Drawing samples", done, draws.samples))
        for laws, alike in by_laws.items():
            drops, repairs = map(draw, laws, uniform[..., 0], [draws.law] * 2)
            for case in alike:
                shortfalls = exposure.shortfall(np.full(len(drops), case), drops, repairs)
                coped[case] += np.count_nonzero(shortfalls <= exposure.allowed)
    probability = np.where(safe, 1.0, coped / draws.samples)
    interval = np.column_stack([probability, probability])
    interval[unsure] = wilson(probability[unsure], draws.samples)
    return probability, [tuple(pair) for pair in interval.tolist()]


def _of_scenario(
    scenario: Scenario, allowed: float, draws: _Draws, progress: OnProgress
) -> tuple[float, tuple[float, ...]]:
    """Each link and node that is hit has draws of its own."""
    hopeful, safe = scenario.shortfall_at(np.array([0.0, 1.0])) <= allowed
    if safe or not hopeful:
        return float(safe), (float(safe),) * 2
    coped, count = 0, len(scenario.laws)
    for done, uniform in uniform_blocks(draws.samples, draws.seed, 2, count):
        drops, repairs = (
            np.column_stack(list(map(draw, laws, columns.T, [draws.law] * count)))
            for laws, columns in zip(zip(*scenario.laws, strict=True), uniform, strict=True)
        )
        step = 32 if scenario.hit.carrier.leeway else max(2**18 // scenario.hit.size, 1)
        for row in range(0, len(drops), step):
            progress(Progress("Drawing samples", done + row, draws.samples))
            coped += int(scenario.copes(drops[row : row + step], repairs[row : row + step]).sum())
    probability = coped / draws.samples
    return probability, tuple(wilson(np.array([probability]), draws.samples)[0].tolist())
