"""The work that `evaluate` and `compare` share: from their options to the measures."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np

from uncres import _settings as settings
from uncres._errors import InputError, at, counted, quote
from uncres._progress import OnProgress
from uncres._wording import amount
from uncres._workers import Workers
from uncres.network.ids import select
from uncres.network.model import Network, require_network
from uncres.network.trips import Trips
from uncres.resilience.disruption import Disruption
from uncres.resilience.exposure import Exposure, FlowExposure
from uncres.resilience.scenario import Scenario, ScenarioResilience, make_scenarios


class Assessment:
    """`given` holds arguments by their names. One that is left out takes its default."""

    def __init__(self, network: Network, given: Mapping[str, Any], progress: OnProgress) -> None:
        require_network(network)
        used = settings.read_all(settings.ANALYSES["evaluate"], given)
        self.workers = Workers(used.pop("jobs"), used.pop("cluster"))
        disruption = Disruption.read(*(used[name] for name in Disruption.__match_args__))
        self.network, self.used, self.notes = network, used, [*network.notes]
        if used["method"] == "exact" and used.pop("points") != settings.POINTS.default:
            self.notes.append("The setting 'points' was not used: it belongs to --method 99.")
        self.belief, self.points = used["belief"], used.setdefault("points", None)
        self.explained = self._explained()

        self.exposure = self._expose(disruption, progress)
        hit = {key: used[key] for key in ("hit_links", "hit_nodes") if used[key] not in (None, ())}
        terms: dict[str | None, Any] = {None: hit} if hit else {}
        self.scenarios = list(make_scenarios(self.exposure, terms | used["scenarios"]))
        self.notes += [note for each in self.scenarios for note in each.notes]
        if self.points is None and (leeway := max((s.leeway for s in self.scenarios), default=0)):
            self.notes.append(f"A scenario's expected response is good to about {leeway:g}.")
        self.links = np.arange(len(network.links))
        if used["trips"] and self.scenarios:
            self.links = np.array(sorted({k for each in self.scenarios for k in each.links}), int)
            self.notes.append("With trips and scenarios, only the links that are hit are listed.")
        self.exposure.follow(self.links, self.workers, progress)
        self.measures = self.exposure.measure(self.belief, self.points, progress)
        used["trips"] = used["trips"] and used["trips"].name
        self.notes += [*disruption.notes(network), *self.exposure.notes, *self._remarks()]

    def measure_scenarios(self, progress: OnProgress) -> list[ScenarioResilience]:
        work = partial(_measure, self.scenarios, self.belief, self.points)
        return self.workers.map(work, range(len(self.scenarios)), "Following scenarios", progress)

    def _explained(self) -> int | None:
        if (name := self.used["explain"]) is None:
            return None
        with at("explain"):
            if self.used["trips"]:
                raise InputError(
                    "with trips a link has no short closed form; leave one of them out"
                )
            rows, _ = select(name, self.network.links.id, "link")
            if len(rows) > 1:
                raise InputError(f"{quote(name)} is several links; name one")
        return int(rows[0])

    def _expose(self, disruption: Disruption, progress: OnProgress) -> Exposure:
        trips, both_ways = self.used["trips"], self.used["both_ways"]
        if trips is None:
            return FlowExposure(self.network, disruption, progress, both_ways)
        from uncres.resilience.trips_exposure import TripsExposure  # with the slow import of scipy

        assert isinstance(trips, Trips)
        if self.network.nodes.supply.any() or self.network.nodes.demand.any():
            self.notes.append("The trips take the place of the sources and sinks.")
        return TripsExposure(self.network, disruption, progress, both_ways, trips)

    def _remarks(self) -> list[str]:
        links, service, notes = self.network.links, self.exposure.service, []
        if service.full > service.max_flow:
            notes.append(
                f"The target of {amount(service.full)} is above the maximum flow of "
                f"{amount(service.max_flow)}, so service is short even without a hit."
            )
        if 0 < (connectors := self.network.connectors.sum()) < len(links):
            notes.append(
                "The network's resilience and the ranking leave out "
                f"{counted(connectors, 'connector')} of the traffic zones."
            )
        if unlimited := np.isinf(links.capacity).sum():
            notes.append(f"A hit does not degrade the {counted(unlimited, 'link')} with no limit.")
        if not links.existing.all() and (
            links.existing.any() or links.group.count(None) < len(links)
        ):
            notes.append(
                "Every link is taken as built: only a design reads 'existing' and 'group'."
            )
        return notes


def _measure(
    scenarios: list[Scenario], belief: float, points: int | None, number: int
) -> ScenarioResilience:
    return scenarios[number].measure(belief, points)
