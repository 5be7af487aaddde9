"""The response to one scenario, as an uncertain variable.

The shortfall rises with every drop and every repair time. By Liu's operational law, its inverse
distribution at a belief is therefore the shortfall with all of them taken at that belief, however
many there are. If all hit links and nodes have the same laws they always have the same share, and
one curve serves every belief. Otherwise the level is traced over time for each belief.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import TypeAlias

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres._errors import InputError, at, some
from uncres.network.ids import Names, id_order, select_or_all
from uncres.network.model import Network
from uncres.performance.curves import Points, Polyline
from uncres.performance.hit import Hit, opposites
from uncres.resilience.assessment import Assessment
from uncres.resilience.disruption import clipping_notes
from uncres.resilience.measures import Measures, shortfall_table, tabulated_measures
from uncres.resilience.records import ScenarioResilience
from uncres.resilience.response import Bounds, polyline_shortfalls, traced_shortfalls
from uncres.resilience.scenario import Scenario
from uncres.uncertain.batch import Batch
from uncres.uncertain.numerics import integrate, last_root

CloseEnough: TypeAlias = Callable[[Bounds], Flags]


class ScenarioExposure:
    """`links` and `nodes` are positions, sorted by id. `laws` has the links', then the nodes'."""

    def __init__(self, assessment: Assessment, scenario: Scenario) -> None:
        self.assessment = assessment
        self.name = scenario.name
        network = assessment.network
        self.links, link_notes = _select(scenario.hit_links, network.links.id, "link")
        self.nodes, node_notes = _select(
            scenario.hit_nodes, network.nodes.id, "node", network.nodes.name
        )
        if not self.links and not self.nodes:
            raise InputError("it hits nothing; give hit-links or hit-nodes")

        general = assessment.disruption
        own = replace(
            general, drop=scenario.drop or general.drop, repair=scenario.repair or general.repair
        )
        self.laws = own.laws(network.links, self.links) + own.laws(network.nodes, self.nodes)
        drops = [each.drop for each in self.laws]
        repairs = [each.repair for each in self.laws]
        self._drops, self._repairs = Batch(drops), Batch(repairs)
        self.notes = link_notes + node_notes + clipping_notes(set(drops), set(repairs))
        self.notes += _notes_on_own_laws(scenario, network, self.links, self.nodes)
        self._both_ways = assessment.both_ways if scenario.both_ways is None else scenario.both_ways

        # The error that is allowed in the expected response. One curve needs none.
        is_one_curve = len(set(self.laws)) == 1
        self.leeway = 0.0 if is_one_curve else assessment.performance.accuracy.expected_response

    @cached_property
    def hit(self) -> Hit:
        groups = [[link] for link in self.links]
        if self._both_ways:
            # An opposite link that is named too keeps its own laws.
            against = opposites(self.assessment.network)
            named = set(self.links)
            groups = [[link, *sorted(set(against[link]) - named)] for link in self.links]
        return Hit(self.assessment.performance, groups, self.nodes)

    @cached_property
    def curve(self) -> Polyline:
        """The level against one share that all hit links and nodes have."""
        return self.hit.curve()

    def shortfalls(self, drop: Floats, repair: Floats, close: CloseEnough | None = None) -> Floats:
        """For each row of drops and repair times: exact, or estimated once bounds are `close`."""
        service = self.assessment.service
        if (drop == drop[:, :1]).all() and (repair == repair[:, :1]).all():
            return polyline_shortfalls(service, self.curve, drop[:, 0], repair[:, 0])
        if close is None:
            bounds = self._bounds(self.hit.trace(drop, repair, service.horizon))
            # Once tangents have found every corner, the chords are the curve.
            return bounds.most if self.assessment.performance.has_tangents else bounds.estimate

        def enough(points: Points) -> Flags:
            return close(self._bounds(points))

        return self._bounds(self.hit.trace(drop, repair, service.horizon, enough)).estimate

    def copes(self, drop: Floats, repair: Floats) -> Flags:
        allowed = self.assessment.allowed

        def is_decided(bounds: Bounds) -> Flags:
            return (bounds.most <= allowed) | (bounds.least > allowed)

        return self.shortfalls(drop, repair, is_decided) <= allowed

    def shortfall_at(self, beliefs: Floats, close: CloseEnough | None = None) -> Floats:
        drop, repair = self._variables_at(beliefs)
        return self.shortfalls(drop, repair, close)

    def excess(self, belief: float) -> float:
        """By how much the shortfall at a belief is more than is allowed."""
        return float(self.shortfall_at(np.array([belief]))[0] - self.assessment.allowed)

    def resilience(self) -> float:
        return last_root(self.excess)

    def level_over_time(self, belief: float) -> Points:
        drop, repair = self._variables_at(np.array([belief]))
        return self.hit.trace(drop, repair, self.assessment.service.horizon)

    def measure(self, belief: float, points: int | None) -> ScenarioResilience:
        if points is None:
            measures = self._exact_measures(belief)
        else:
            table = shortfall_table(self.shortfall_at, points)
            measures = tabulated_measures([table], self.assessment.allowed, belief)
        network = self.assessment.network
        return ScenarioResilience(
            name=self.name,
            hit_links=tuple(network.links.id[row] for row in sorted(self.links)),
            hit_nodes=tuple(network.nodes.id[row] for row in sorted(self.nodes)),
            loss=self.assessment.performance.span - float(self.curve.level[0]),
            resilience=measures.resilience.item(),
            expected_response=measures.expected_response.item(),
            assured_response=measures.assured_response.item(),
        )

    def _bounds(self, points: Points) -> Bounds:
        return traced_shortfalls(self.assessment.service, self.assessment.performance, points)

    def _variables_at(self, beliefs: Floats) -> tuple[Floats, Floats]:
        """The drops and repair times, with a row for each belief and a column for each law."""
        count = len(self.laws)
        components = np.tile(np.arange(count), len(beliefs))
        drop = self._drops.icdf(components, beliefs.repeat(count))
        repair = self._repairs.icdf(components, beliefs.repeat(count))
        return drop.reshape(-1, count), repair.reshape(-1, count)

    def _exact_measures(self, belief: float) -> Measures:
        least, assured, most = self.shortfall_at(np.array([0, belief, 1.0]))
        expected = np.clip(self._expected_shortfall(), least, most)
        return Measures(
            resilience=np.array([self.resilience()]),
            expected_response=1 - expected,
            assured_response=np.array([1 - assured]),
        )

    def _expected_shortfall(self) -> Floats:
        def is_within_leeway(bounds: Bounds) -> Flags:
            # The estimate is far nearer to the truth than its bounds are to each other.
            return bounds.most - bounds.least < 4 * self.leeway

        def integrand(rows: Ints, beliefs: Floats) -> Floats:
            # Neighbouring panels share their ends, and each belief costs a whole curve.
            distinct, back = np.unique(beliefs, return_inverse=True)
            return self.shortfall_at(distinct, is_within_leeway if self.leeway else None)[back]

        panels = 2 if self.leeway else 8
        return integrate(integrand, np.linspace(0, 1, panels + 1), 1, self.leeway)


def expose_to(assessment: Assessment, scenario: Scenario) -> ScenarioExposure:
    """A scenario's exposure, where any fault in it is told under its name."""
    if scenario.name is None:
        return ScenarioExposure(assessment, scenario)
    with at(f"scenario {scenario.name}"):
        return ScenarioExposure(assessment, scenario)


def _notes_on_own_laws(
    scenario: Scenario, network: Network, links: list[int], nodes: list[int]
) -> list[str]:
    """Tell where the scenario's drop or repair time gives way to a link's or a node's own."""
    notes = []
    for name, law in (("drop", scenario.drop), ("repair", scenario.repair)):
        if law is None:
            continue
        for noun, table, rows in (("link", network.links, links), ("node", network.nodes, nodes)):
            own_laws = getattr(table, name)
            ids = [table.id[row] for row in rows if own_laws[row] not in (None, law)]
            if ids:
                notes.append(
                    f"Scenario {scenario.name}'s '{name}' was not used for {some(noun, ids)}: "
                    f"a {noun}'s own wins."
                )
    return notes


def _select(
    wanted: str | tuple[str, ...] | None, ids: tuple[str, ...], noun: str, names: Names = ()
) -> tuple[list[int], list[str]]:
    """The positions and any notes. They are sorted by id, so the file's order decides nothing."""
    if wanted is None or wanted == ():
        return [], []
    with at(f"hit_{noun}s"):
        rows, notes = select_or_all(wanted, ids, noun, names)
    return rows[id_order([ids[row] for row in rows])].tolist(), notes
