"""Scenarios: one event that hits several links and nodes."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres._errors import InputError, at
from uncres.network.ids import id_order, select_or_all
from uncres.resilience.exposure import Exposure, tabulated_measures
from uncres.resilience.hit import Enough, Hit, Points, opposites
from uncres.resilience.response import curve_shortfalls
from uncres.uncertain.batch import Batch
from uncres.uncertain.numerics import integrate, last_root


@dataclass(frozen=True)
class ScenarioResilience:
    """How the network fares in one scenario. `loss` is the flow lost if every drop is whole."""

    name: str | None
    hit_links: tuple[str, ...]
    hit_nodes: tuple[str, ...]
    loss: float
    resilience: float
    expected_response: float
    assured_response: float


class Scenario:
    def __init__(self, exposure: Exposure, name: str | None, terms: Mapping[str, Any]) -> None:
        network, self.name, self.notes = exposure.network, name, list[str]()
        self._service, self._allowed = exposure.service, exposure.allowed
        own = {key: terms[key] for key in ("drop", "repair") if key in terms}
        disruption = replace(exposure.disruption, **own)
        self.links = self._select(terms, "link", network.links.id)
        self.nodes = self._select(terms, "node", network.nodes.id)
        if not self.links and not self.nodes:
            raise InputError("it hits nothing; give hit-links or hit-nodes")
        self._link_ids = tuple(network.links.id[row] for row in sorted(self.links))
        self._node_ids = tuple(network.nodes.id[row] for row in sorted(self.nodes))
        self.laws = disruption.laws(network.links, self.links)
        self.laws += disruption.laws(network.nodes, self.nodes)
        self.notes += disruption.clipping(self.laws)
        groups = [[link] for link in self.links]
        if terms.get("both_ways", exposure.both_ways):
            against = opposites(network)
            groups = [[link, *sorted({*against[link]} - {*self.links})] for link in self.links]
        self.exposure, self._groups = exposure, groups
        self.leeway = exposure.carrier.leeway * (len(set(self.laws)) > 1)

    def _select(self, terms: Mapping[str, Any], noun: str, known: tuple[str, ...]) -> list[int]:
        if (wanted := terms.get(f"hit_{noun}s")) is None or wanted == ():
            return []
        with at(f"hit_{noun}s"):
            rows, gaps = select_or_all(wanted, known, noun)
        self.notes += gaps
        return list(rows[id_order([known[row] for row in rows])].tolist())

    def __getstate__(self) -> dict[str, Any]:
        """A copy leaves the solver behind, as that of its exposure does."""
        return {name: value for name, value in vars(self).copy().items() if name != "hit"}

    @cached_property
    def hit(self) -> Hit:
        return Hit(self.exposure.carrier, self._groups, self.nodes)

    @cached_property
    def curve(self) -> Points:
        return self.hit.curve()

    @cached_property
    def _batches(self) -> list[Batch]:
        return [Batch(each) for each in zip(*self.laws, strict=True)]

    def shortfalls(self, drop: Floats, repair: Floats, enough: Enough | None = None) -> Floats:
        """For rows of a drop and a time by component. Where all are alike, one curve serves."""
        if (drop == drop[:, :1]).all() and (repair == repair[:, :1]).all():
            curve = self.curve
            return curve_shortfalls(self._service, curve.time, curve.flow, drop[:, 0], repair[:, 0])
        return self.hit.shortfalls(self._service, drop, repair, enough)

    def copes(self, drop: Floats, repair: Floats) -> Flags:
        def decided(least: Floats, most: Floats) -> Flags:
            return (most <= self._allowed) | (least > self._allowed)

        return self.shortfalls(drop, repair, decided) <= self._allowed

    def shortfall_at(self, beliefs: Floats, enough: Enough | None = None) -> Floats:
        """The operational law: every component's drop and time are taken at one belief."""
        return self.shortfalls(*self._at(beliefs), enough)

    def performance(self, belief: float) -> Points:
        """The corners of the flow over time."""
        return self.hit.trace(self._service, *self._at(np.array([belief])))

    def _at(self, beliefs: Floats) -> tuple[Floats, Floats]:
        count = len(self.laws)
        rows, each = np.tile(np.arange(count), len(beliefs)), beliefs.repeat(count)
        drop, repair = (batch.icdf(rows, each).reshape(-1, count) for batch in self._batches)
        return drop, repair

    def measure(self, belief: float, points: int | None) -> ScenarioResilience:
        if points is None:
            measures = self._exact(belief)
        else:
            measures = tabulated_measures(self.shortfall_at, self._allowed, belief, points)
        loss = self.hit.carrier.intact - float(self.curve.flow[0])
        return ScenarioResilience(self.name, self._link_ids, self._node_ids, loss, *measures)

    def _exact(self, belief: float) -> tuple[float, float, float]:
        leeway = self.leeway

        def integrand(rows: Ints, beliefs: Floats) -> Floats:
            distinct, back = np.unique(beliefs, return_inverse=True)
            close = (lambda least, most: most - least < 4 * leeway) if leeway else None
            return self.shortfall_at(distinct, close)[back]

        least, assured, most = self.shortfall_at(np.array([0, belief, 1.0]))
        expected = integrate(integrand, np.linspace(0, 1, 3 if leeway else 9), 1, leeway)
        resilience = last_root(lambda p: self.shortfall_at(np.array([p]))[0] - self._allowed)
        return resilience, 1 - float(np.clip(expected[0], least, most)), 1 - float(assured)


def make_scenarios(
    exposure: Exposure, terms: Mapping[str | None, Mapping[str, Any]]
) -> Iterator[Scenario]:
    for name, each in terms.items():
        if name is None:
            yield Scenario(exposure, name, each)
        else:
            with at(f"scenario {name}"):
                yield Scenario(exposure, name, each)
