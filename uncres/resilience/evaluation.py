"""`evaluate`: how sure can I be that the network copes when a link is hit?"""

import math
from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar, Literal, TypeAlias

import numpy as np

from uncres import _settings as settings
from uncres._arrays import Flags, Floats, Ints
from uncres._errors import listing, some
from uncres._frozen import FrozenMap
from uncres._progress import OnProgress, ignore
from uncres._rows import Rows
from uncres._wording import percent
from uncres.network.ids import Ids
from uncres.network.model import Network, end_ids
from uncres.network.result import NetworkResult
from uncres.network.trips import TripsLike
from uncres.resilience.assessment import Assessment
from uncres.resilience.exposure import Exposure
from uncres.resilience.scenario import ScenarioResilience
from uncres.uncertain.distribution import Distribution
from uncres.uncertain.text import DistributionLike

Method: TypeAlias = Literal["exact", "99", 99]

SHORT_LIST = 10
_DIGITS = 9  # links that agree this far are tied


@dataclass(frozen=True)
class LinkResilience:
    """One link, and how the network fares when it is hit."""

    id: str
    from_node: str
    to_node: str
    capacity: float
    directed: bool
    connector: bool
    loss: float
    resilience: float
    expected_response: float
    assured_response: float
    drop: Distribution | None  # the link's own, if it has one
    repair: Distribution | None


@dataclass(frozen=True)
class Explanation:
    """One link's answer in `steps` that can be checked by hand, and its closed forms as text."""

    link: str
    steps: tuple[str, ...]
    response: str
    inverse: str
    response_latex: str
    inverse_latex: str


@dataclass(frozen=True, kw_only=True)
class Evaluation(NetworkResult):
    """The result of `evaluate`."""

    command: ClassVar[str] = "evaluate"

    max_flow: float
    resilience: float
    cut: tuple[str, ...]
    cut_supplies: tuple[str, ...]
    cut_demands: tuple[str, ...]
    trips: float | None
    unserved_trips: float | None
    suggested_threshold: float | None
    scenario: ScenarioResilience | None
    scenarios: Rows[ScenarioResilience]
    explanation: Explanation | None
    links: Rows[LinkResilience]
    _exposure: Exposure = field(repr=False, compare=False)

    def weakest(self, count: int | None = SHORT_LIST) -> list[LinkResilience]:
        """The weakest links by resilience, then by expected response, without connectors."""
        return [self.links[row] for row in ranking(self.links)[:count]]

    def summary(self) -> str:
        if worst := self.scenario or next(iter(self.scenarios), None):
            sure = "sure" if worst.resilience == 1 else f"{percent(worst.resilience)} sure"
            return f"You can be {sure} that the network copes {event(worst)}."
        if self.resilience == 1:
            return "You can be sure that the network copes when any one link is hit."
        rows = np.flatnonzero(ranked(self.links.column("connector")))
        tied = rows[self.links.column("resilience")[rows] - self.resilience < 10.0**-_DIGITS]
        link = self.weakest(1)[0]
        weakest = f"the weakest is link {link.id}, from {link.from_node} to {link.to_node}"
        if len(tied) > 1:
            weakest = f"the weakest are links {listing(self.links.column('id')[tied].tolist())}"
        return (
            f"You can be {percent(self.resilience)} sure that the network copes "
            f"when any one link is hit; {weakest}."
        )

    def _inputs(self) -> tuple[Path, ...]:
        return (*super()._inputs(), *self._exposure.files)

    def _rows(self) -> Rows[Any]:
        return main_rows(self.scenario, self.scenarios, self.links)


def exposure_behind(result: Any) -> Exposure:
    """What an evaluation or a comparison was computed from, to draw its curves."""
    return result._exposure  # type: ignore[no-any-return]


def evaluate(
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
    jobs: int = settings.JOBS.default,
    cluster: str | None = settings.CLUSTER.default,
    progress: OnProgress | None = None,
) -> Evaluation:
    """Find, for each link, the belief degree that the network copes when that link is hit.

    A hit link loses the share `drop` of its capacity and regains it over the time `repair`. The
    response is the mean flow over the `horizon`, on a scale from `floor` to `target` (by default
    the maximum flow), and to cope is to reach `threshold`. The assured response is the one that
    holds with `belief`. `method="99"` interpolates in a table of so many `points`.

    `hit_links` and `hit_nodes` are hit together by one event, and `scenarios` names several such,
    as in `{"flood": {"hit_links": [2, 5]}}`. With `trips`, a file or a mapping from pairs of nodes,
    performance is the trips that fit. `explain` works through one link's answer.
    """
    report = progress or ignore
    return to_evaluation(Assessment(network, locals(), report), report)


def to_evaluation(assessment: Assessment, progress: OnProgress) -> Evaluation:
    network, exposure, measures = assessment.network, assessment.exposure, assessment.measures
    links, cut = network.links, exposure.cut
    rows = Rows(
        LinkResilience,
        id=links.id,
        **end_ids(network),
        capacity=links.capacity,
        directed=links.directed,
        connector=network.connectors,
        loss=exposure.link_loss,
        drop=links.drop,
        repair=links.repair,
        **measures._asdict(),
    )
    events = assessment.measure_scenarios(progress)
    unnamed = next((each for each in events if each.name is None), None)
    named = sorted(
        (each for each in events if each.name is not None),
        key=lambda each: (round(each.resilience, _DIGITS), round(each.expected_response, _DIGITS)),
    )
    counts, explanation = ranked(network.connectors), None
    if assessment.explained is not None:
        from uncres.resilience.closed_form import explain  # with the slow import of sympy

        explanation = Explanation(**explain(assessment))
    if partial := len(assessment.links) < len(links):
        rows = rows.take(assessment.links)
    weakest = (
        named[0].resilience if partial and named else measures.resilience[counts].min(initial=1)
    )
    return Evaluation(
        settings=FrozenMap({**assessment.used, **network.settings}),
        notes=tuple(dict.fromkeys([*assessment.notes, *assessment.workers.notes])),
        max_flow=cut.capacity,
        resilience=unnamed.resilience if unnamed else float(weakest),
        cut=tuple(links.id[link] for link in cut.links),
        cut_supplies=tuple(network.nodes.id[node] for node in cut.supplies),
        cut_demands=tuple(network.nodes.id[node] for node in cut.demands),
        trips=exposure.wanted,
        unserved_trips=exposure.unserved,
        suggested_threshold=_suggest_threshold(exposure, measures.resilience, counts),
        scenario=unnamed,
        scenarios=Rows.from_records(ScenarioResilience, named),
        explanation=explanation,
        links=rows,
        network=network,
        _exposure=copy(exposure),
    )


def main_rows(scenario: Any, scenarios: Rows[Any], links: Rows[Any]) -> Rows[Any]:
    """The scenarios if there are any, and otherwise the links."""
    events = [each for each in (scenario, *scenarios) if each]
    return Rows.from_records(type(events[0]), events) if events else links


def event(scenario: ScenarioResilience) -> str:
    """A scenario in the words that follow 'the network copes'."""
    if scenario.name is not None:
        return f"in the worst scenario, {scenario.name}"
    parts = {"link": scenario.hit_links, "node": scenario.hit_nodes}
    hit = " and ".join(some(noun, ids) for noun, ids in parts.items() if ids)
    return f"when {hit} {'is' if sum(map(len, parts.values())) == 1 else 'are'} hit"


def ranked(connectors: Flags) -> Flags:
    """The links that the network's resilience rests on: all but connectors, if there are others."""
    return connectors if connectors.all() else ~connectors


def ranking(links: Rows[Any]) -> Ints:
    rows = np.flatnonzero(ranked(links.column("connector")))
    # Rounding the shortfall to single precision hides crumbs, yet tells tiny shortfalls apart.
    shortfall = (1 - links.column("expected_response")[rows]).astype(np.float32)
    return rows[np.lexsort([-shortfall, links.column("resilience")[rows].round(_DIGITS)])]


def _suggest_threshold(exposure: Exposure, resilience: Floats, counts: Flags) -> float | None:
    """Where most links have resilience 1, a round threshold that tells the weakest ones apart."""
    weak = np.count_nonzero(resilience[counts] < 1)
    if weak >= SHORT_LIST or 2 * weak >= np.count_nonzero(counts):
        return None
    for belief in (settings.ASSURED_BELIEF.default, 1.0):
        by_case = exposure.shortfall_at(np.arange(len(exposure)), belief)
        shortfalls = by_case[exposure.case_of[counts & (exposure.case_of > 0)]]
        worst = np.sort(shortfalls[shortfalls > 1e-9])[::-1][:SHORT_LIST]
        if len(worst) > weak:
            places = -math.floor(math.log10(below := float(worst[-1]) * (1 - 1e-6)))
            return round(1 - math.floor(below * 10.0**places) / 10.0**places, places)
    return None
