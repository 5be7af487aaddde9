"""`compare`: what would probability theory have said?"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar, Literal

from uncres import _settings as settings
from uncres._frozen import FrozenMap
from uncres._progress import OnProgress, ignore
from uncres._rows import Rows, with_columns
from uncres._wording import percent
from uncres.network.ids import Ids
from uncres.network.model import Network
from uncres.network.result import NetworkResult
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
from uncres.resilience.monte_carlo import MonteCarlo
from uncres.resilience.sampling import Draws
from uncres.resilience.scenario import ScenarioResilience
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
class Comparison(NetworkResult):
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
    jobs: int = settings.JOBS.default,
    cluster: str | None = settings.CLUSTER.default,
    progress: OnProgress | None = None,
) -> Comparison:
    """Set a Monte Carlo probability of coping beside each belief degree of `evaluate`.

    The drop and the repair time are drawn independently, `samples` times: from the same
    distribution functions, or with `law="gaussian"` from the classical normal and lognormal.
    """
    given, report = locals(), progress or ignore
    used = settings.read_all((settings.SAMPLES, settings.LAW, settings.SEED), given)
    assessment = Assessment(network, given, report)
    carlo = MonteCarlo(Draws(**used), assessment.workers, report)
    evaluation, exposure = to_evaluation(assessment, report), assessment.exposure

    probability, intervals = carlo.of_cases(exposure)
    by_link, by_name = exposure.case_of[assessment.links], {s.name: s for s in assessment.scenarios}
    events: list[Any] = [
        (*vars(each).values(), *carlo.of_scenario(by_name[each.name]))
        for each in (evaluation.scenario, *evaluation.scenarios)
        if each
    ]
    unnamed = ScenarioComparison(*events.pop(0)) if evaluation.scenario else None
    named = Rows.from_records(ScenarioComparison, [ScenarioComparison(*row) for row in events])
    counted = probability[exposure.case_of[ranked(network.connectors)]]
    if named and len(by_link) < len(network.links):
        counted = named.column("probability")
    return Comparison(
        settings=FrozenMap({**evaluation.settings, **used}),
        notes=tuple(dict.fromkeys([*evaluation.notes, *carlo.workers.notes])),
        network=network,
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
        links=with_columns(
            evaluation.links,
            LinkComparison,
            probability=probability[by_link],
            interval=[intervals[case] for case in by_link],
        ),
    )
