"""A design problem, apart from any way of solving it."""

import math
from collections import defaultdict
from dataclasses import replace

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres._errors import InputError, listing, quote
from uncres._progress import ignore
from uncres.design.feasibility import Rules, load
from uncres.network.flow import MaxFlow
from uncres.network.model import Network
from uncres.resilience.disruption import Disruption
from uncres.resilience.evaluation import ranked
from uncres.resilience.exposure import Exposure
from uncres.resilience.response import allowed_shortfall
from uncres.uncertain.batch import Batch

_ROUNDING = 1e-12  # 0.7 + 0.1 is just under 0.8, and must count as 0.8


class Problem:
    """A design is a flag for each link, existing ones too: is it in?"""

    def __init__(
        self, network: Network, disruption: Disruption, min_flow: float, belief: float
    ) -> None:
        self.network, self.disruption = network, disruption
        self.min_flow, self.belief = min_flow, belief
        self.graph = MaxFlow(network).graph
        self.groups = _groups(network)
        links, rows = network.links, np.arange(len(network.links))
        rival = rows.copy()
        for members in self.groups:
            rival[members] = np.roll(members, 1)
        drop, repair = (
            Batch(laws).icdf(rows, np.full(len(rows), belief))
            for laws in zip(*disruption.laws(network, rows.tolist()), strict=True)
        )
        # Without a target the floor must lie below the flow, or there is no scale to judge on.
        floor = 0.0 if disruption.target else disruption.floor
        self.rules = Rules(
            capacity=links.capacity.copy(),
            directed=links.directed.copy(),
            cost=_costs(network),
            existing=links.existing.copy(),
            rival=rival,
            checked=ranked(network.connectors) & (belief > 0),
            drop=drop,
            repair=repair,
            least_flow=max(min_flow * (1 - _ROUNDING), floor * (1 + _ROUNDING)),
            floor=disruption.floor,
            target=disruption.target or 0.0,
            horizon=disruption.horizon,
            allowed=allowed_shortfall(disruption.threshold),
        )

    def cost(self, built: Flags) -> float:
        return math.fsum(self.rules.cost[built])

    def most_flow(self) -> float:
        """The flow with every link in, alternatives side by side. No design has more."""
        return load(self.graph, self.rules, np.ones(len(self.rules.cost), bool))

    def design_of(self, wanted: Flags) -> Flags:
        """The design with these candidates, where a group gets only the first that is wanted."""
        existing = self.rules.existing
        built = wanted | existing
        for members in self.groups:
            chosen = members[wanted[members] & ~existing[members]]
            if len(chosen):
                built[members] = members == chosen[0]
        return built

    def network_of(self, built: Flags) -> Network:
        return replace(self.network, links=self.network.links._take(np.flatnonzero(built)))

    def accepts(self, built: Flags) -> bool:
        """The verdict of the evaluator itself, from a cold start."""
        if load(self.graph, self.rules, built) < self.rules.least_flow:
            return False
        exposure = Exposure(self.network_of(built), self.disruption, ignore)
        cases = exposure.case_of[self.rules.checked[built]]
        return bool((exposure.shortfall_at(cases, self.belief) <= exposure.allowed).all())


def _costs(network: Network) -> Floats:
    links = network.links
    cost = np.where(links.existing, 0.0, links.cost)
    missing = np.flatnonzero(np.isnan(cost))
    if len(missing) and np.isnan(links.cost).all():
        raise InputError(
            f"{network.origin}: no link has a cost; add a 'cost' column, "
            "or name another with --column cost=HEADER"
        )
    if len(missing):
        raise InputError(
            f"{network._place(missing[0])}: link {links.id[missing[0]]} has no cost; "
            "fill it in, or mark the link as existing"
        )
    return cost


def _groups(network: Network) -> list[Ints]:
    links = network.links
    members: defaultdict[str, list[int]] = defaultdict(list)
    for link, group in enumerate(links.group):
        if group is not None:
            members[group].append(link)
    for group, rows in members.items():
        if len(existing := [row for row in rows if links.existing[row]]) > 1:
            raise InputError(
                f"{network._place(existing[1])}: links "
                f"{listing([links.id[row] for row in existing])} all exist, but only one link of "
                f"group {quote(group)} can be in; give each a group of its own"
            )
    return [np.array(rows) for rows in members.values() if len(rows) > 1]
