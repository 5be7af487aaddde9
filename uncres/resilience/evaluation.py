"""`evaluate`: how sure can I be that the network copes when a link is hit?"""

import math
from dataclasses import dataclass
from typing import Any, ClassVar, Literal, TypeAlias

import numpy as np

from uncres import _settings as settings
from uncres._arrays import Flags, Floats, Ints
from uncres._errors import counted, listing
from uncres._progress import OnProgress, ignore
from uncres._result import FrozenMap, Result, Rows, amount, percent
from uncres.network.model import Network
from uncres.resilience.disruption import Disruption
from uncres.resilience.exposure import Exposure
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


@dataclass(frozen=True, kw_only=True)
class Evaluation(Result):
    """The result of `evaluate`."""

    command: ClassVar[str] = "evaluate"

    max_flow: float
    resilience: float
    cut: tuple[str, ...]
    cut_supplies: tuple[str, ...]
    cut_demands: tuple[str, ...]
    suggested_threshold: float | None
    links: Rows[LinkResilience]

    def weakest(self, count: int | None = SHORT_LIST) -> list[LinkResilience]:
        """The weakest links by resilience, then by expected response, without connectors."""
        return [self.links[row] for row in ranking(self.links)[:count]]

    def summary(self) -> str:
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

    def _rows(self) -> Rows[Any]:
        return self.links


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
    progress: OnProgress | None = None,
) -> Evaluation:
    """Find, for each link, the belief degree that the network copes when that link is hit.

    A hit link loses the share `drop` of its capacity and regains it over the time `repair`. The
    response is the mean flow over the `horizon`, on a scale from `floor` to `target` (by default
    the maximum flow), and to cope is to reach `threshold`. The assured response is the one that
    holds with `belief`. `method="99"` interpolates in a table of so many `points`.
    """
    disruption = Disruption.read(threshold, horizon, drop, repair, floor, target)
    return evaluate_exposure(network, disruption, belief, method, points, progress or ignore)[0]


def evaluate_exposure(
    network: Network,
    disruption: Disruption,
    belief: float,
    method: Method = "exact",
    points: int | None = None,
    progress: OnProgress = ignore,
) -> tuple[Evaluation, Exposure]:
    """The evaluation, and the exposure under it for an analysis that goes further."""
    belief, chosen = settings.ASSURED_BELIEF.read(belief), settings.EVALUATE_METHOD.read(method)
    points = settings.POINTS.read(points)
    table_size = points if chosen == "99" else None
    exposure = Exposure(network, disruption, progress)
    measures = exposure.measure(belief, table_size, progress)

    links, node_ids, cut = network.links, np.array(network.nodes.id, object), exposure.cut
    counts = ranked(network.connectors)
    suggested = _suggest_threshold(exposure, measures.resilience, counts)
    used = {**vars(disruption), "belief": belief, "method": chosen, "points": table_size}
    notes = [*network.notes, *disruption.notes(network), *_notes(exposure, counts)]
    if table_size is None and points != settings.POINTS.default:
        notes.append("The setting 'points' was not used: it belongs to --method 99.")
    evaluation = Evaluation(
        settings=FrozenMap({**used, **network.settings}),
        notes=tuple(notes),
        max_flow=cut.capacity,
        resilience=float(measures.resilience[counts].min(initial=1)),
        cut=tuple(links.id[link] for link in cut.links),
        cut_supplies=tuple(node_ids[cut.supplies]),
        cut_demands=tuple(node_ids[cut.demands]),
        suggested_threshold=suggested,
        links=Rows(
            LinkResilience,
            id=links.id,
            from_node=node_ids[links.tail],
            to_node=node_ids[links.head],
            capacity=links.capacity,
            directed=links.directed,
            connector=network.connectors,
            loss=exposure.link_loss,
            drop=links.drop,
            repair=links.repair,
            **measures._asdict(),
        ),
    )
    return evaluation, exposure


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
        shortfalls = by_case[exposure.case_of[counts]]
        worst = np.sort(shortfalls[shortfalls > 1e-9])[::-1][:SHORT_LIST]
        if len(worst) > weak:
            places = -math.floor(math.log10(below := float(worst[-1]) * (1 - 1e-6)))
            return round(1 - math.floor(below * 10.0**places) / 10.0**places, places)
    return None


def _notes(exposure: Exposure, counts: Flags) -> list[str]:
    links, service, notes = exposure.network.links, exposure.service, []
    if service.full > service.max_flow:
        notes.append(
            f"The target of {amount(service.full)} is above the maximum flow of "
            f"{amount(service.max_flow)}, so service is short even without a hit."
        )
    if connectors := (~counts).sum():
        notes.append(
            f"The network's resilience and the ranking leave out {counted(connectors, 'connector')}"
            " of the traffic zones."
        )
    if unlimited := np.isinf(links.capacity).sum():
        notes.append(f"A hit does not degrade the {counted(unlimited, 'link')} with no limit.")
    if not links.existing.all() and (links.existing.any() or any(links.group)):
        notes.append("Every link is taken as built: only a design reads 'existing' and 'group'.")
    return notes
