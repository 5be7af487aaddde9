"""Scenarios as they bear on designs, which may lack some of the links that a scenario names.

A scenario's ids are looked up once, among all links. A design is then hit in those that it has.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from uncres._arrays import Flags, Ints
from uncres.design.options import HitOptions
from uncres.network.model import Network
from uncres.performance.flow.performance import MaxFlowPerformance
from uncres.performance.hit import opposites
from uncres.resilience.assessment import Assessment
from uncres.resilience.disruption import Disruption, Laws
from uncres.resilience.ranking import ranked
from uncres.resilience.scenario import Scenario, terms_of
from uncres.resilience.scenario_exposure import expose_to


class LocatedScenario(NamedTuple):
    """A scenario with the positions of its links and nodes, and the laws of those in that order."""

    given: Scenario
    links: Ints
    nodes: Ints
    laws: list[Laws]
    both_ways: bool
    notes: list[str]

    def within(self, network: Network, built: Flags) -> Scenario | None:
        """The scenario without the links that a design lacks, or None if it then hits nothing."""
        links = [network.links.id[link] for link in self.links[built[self.links]]]
        nodes = [network.nodes.id[node] for node in self.nodes]
        if not links and not nodes:
            return None
        terms = terms_of(self.given)
        terms.update(hit_links=links or None, hit_nodes=nodes or None)
        return Scenario(self.given.name, **terms)


def locate_scenarios(
    network: Network, disruption: Disruption, hits: HitOptions
) -> list[LocatedScenario]:
    """Look up each scenario's ids. An unknown one is an InputError, as in `evaluate`."""
    if not hits.all_scenarios:
        return []
    # A floor above every flow is no error in a design problem, which then has no design.
    assessment = Assessment(MaxFlowPerformance(network), replace(disruption, floor=0.0))
    located = []
    for scenario in hits.all_scenarios:
        exposure = expose_to(assessment, scenario)
        located.append(
            LocatedScenario(
                given=scenario,
                links=np.array(exposure.links, np.intp),
                nodes=np.array(exposure.nodes, np.intp),
                laws=exposure.laws,
                both_ways=hits.both_ways if scenario.both_ways is None else scenario.both_ways,
                notes=exposure.notes,
            )
        )
    return located


def harmful_opposites(network: Network, disruption: Disruption) -> dict[int, list[int]]:
    """The links whose hit, taken both ways, can be worse than any single one; and their opposites.

    A flow needs at most one direction of a road. So a hit on both is as bad as a single hit on one
    of them, unless the two have different laws or a design can have several opposite links.
    """
    links = network.links
    laws = disruption.laws(links, range(len(links)))
    needs_resilience = ranked(network.connectors)
    harmful = {}
    for link, against in enumerate(opposites(network)):
        groups = {links.group[each] or each for each in against}
        has_other_laws = any(laws[each] != laws[link] for each in against)
        if needs_resilience[link] and (len(groups) > 1 or has_other_laws):
            harmful[link] = against
    return harmful
