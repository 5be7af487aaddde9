"""A design problem, apart from any way of solving it."""

import copy
import math
from collections import defaultdict
from fractions import Fraction

import numpy as np

from uncres import _settings as settings
from uncres._arrays import Flags, Floats, Ints
from uncres._clock import Clock
from uncres._errors import InputError, listing, quote
from uncres.design.evaluator import exposure_of
from uncres.design.feasibility import Rules, load
from uncres.network.model import Network, place_of, with_only_links
from uncres.performance.flow.solver import MaxFlow
from uncres.resilience.disruption import Disruption
from uncres.resilience.ranking import ranked
from uncres.resilience.response import allowed_shortfall
from uncres.uncertain.batch import Batch

_ROUNDING = 1e-12  # 0.7 + 0.1 is just under 0.8, and must count as 0.8


class Problem:
    """A design is a flag for each link, existing ones too: is it in?"""

    def __init__(
        self, network: Network, disruption: Disruption, min_flow: float | None, belief: float
    ) -> None:
        self.graph = MaxFlow(network).graph
        if (needed := settings.MIN_FLOW.read(min_flow)) is None:
            raise InputError(
                "min_flow: a design needs the flow that it must carry; pass --min-flow N"
            )
        self.network, self.disruption, self.min_flow = network, disruption, needed
        self.clock, self.groups = Clock(), _groups(network)
        links, rows = network.links, np.arange(len(network.links))
        laws = zip(*disruption.laws(network.links, rows.tolist()), strict=True)
        self._laws = [Batch(each) for each in laws]
        self._counted = ranked(network.connectors)
        self.belief, self.rules = belief, self._rules(belief)
        self.cost_step = _cost_step(self.rules.cost)

        # The links that some designs have and others have not, and each link's place among them.
        self.choices = np.flatnonzero(~links.existing | (self.rules.rival != rows))
        self.column_of = np.full(len(rows), -1)
        self.column_of[self.choices] = np.arange(len(self.choices))
        # By arc of the graph: its capacity with every link in, and its link or -1.
        self.arc_capacity = self.graph.capacity.copy()
        self.link_of = np.full(len(self.graph.flow), -1)
        self.link_of[self.graph.forward[rows]] = rows
        self.link_of[self.graph.twin[self.graph.forward[rows[~links.directed]]]] = rows[
            ~links.directed
        ]

        self.widest = np.ones(len(rows), bool)
        for members in self.groups:
            self.widest[members] = members == members[np.argmax(links.capacity[members])]
        # No design carries more than this.
        alike = all(_are_parallel(network, members) for members in self.groups)
        self.flow_limit = self.flow(self.widest | (not alike))

    def _rules(self, belief: float) -> Rules:
        links, disruption = self.network.links, self.disruption
        rows = np.arange(len(links))
        rival = rows.copy()
        for members in self.groups:
            rival[members] = np.roll(members, 1)
        drop, repair = (each.icdf(rows, np.full(len(rows), belief)) for each in self._laws)
        # Without a target the floor must lie below the flow, or there is no scale to judge on.
        floor = 0.0 if disruption.target else disruption.floor
        return Rules(
            capacity=links.capacity.copy(),
            directed=links.directed.copy(),
            cost=_costs(self.network),
            existing=links.existing.copy(),
            rival=rival,
            checked=self._counted & (belief > 0),
            drop=drop,
            repair=repair,
            least_flow=max(self.min_flow * (1 - _ROUNDING), floor * (1 + _ROUNDING)),
            floor=disruption.floor,
            target=disruption.target or 0.0,
            horizon=disruption.horizon,
            allowed=allowed_shortfall(disruption.threshold),
            stop=self.clock.stop,
        )

    def at(self, belief: float) -> "Problem":
        """The same problem, graph and clock at another belief."""
        other = copy.copy(self)
        other.belief, other.rules = belief, self._rules(belief)
        return other

    def afresh(self) -> "Problem":
        """The same problem and clock, with a graph whose flow owes nothing to earlier work."""
        other = copy.copy(self)
        other.graph = MaxFlow(self.network).graph
        return other

    def cost(self, built: Flags) -> float:
        """The sum as the user would make it: 0.1 and 0.2 cost 0.3."""
        return float(f"{math.fsum(self.rules.cost[built]):.15g}")

    def flow(self, built: Flags) -> float:
        return load(self.graph, self.rules, built)

    def ids(self, built: Flags) -> tuple[str, ...]:
        return tuple(self.network.links.id[link] for link in np.flatnonzero(built))

    def least_level(self) -> float:
        """A flow that every feasible design reaches. A target can ask for more than `min_flow`."""
        rules = self.rules
        if not rules.target or rules.allowed >= 1 or self.flow(~rules.checked) >= rules.least_flow:
            return rules.least_flow
        copes = rules.target - rules.allowed * (rules.target - rules.floor)
        return max(rules.least_flow, copes * (1 - _ROUNDING))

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
        return with_only_links(self.network, np.flatnonzero(built))

    def accepts(self, built: Flags) -> bool:
        """The verdict of the evaluator itself, from a cold start."""
        if self.flow(built) < self.rules.least_flow:
            return False
        exposure = exposure_of(self.network_of(built), self.disruption)
        cases = exposure.case_of[self.rules.checked[built]]
        return bool((exposure.shortfall_at(cases, self.belief) <= exposure.allowed).all())

    def resilience(self, built: Flags) -> tuple[float, str | None]:
        """The resilience of a design that carries the flow, and the link that limits it."""
        exposure = exposure_of(self.network_of(built), self.disruption)
        by_case = exposure.resilience(np.arange(len(exposure)))
        beliefs = np.where(self._counted[built], by_case[exposure.case_of], 1.0)
        least = float(beliefs.min(initial=1))
        return least, self.ids(built)[np.argmin(beliefs)] if least < 1 else None


def _are_parallel(network: Network, members: Ints) -> bool:
    links = network.links
    return all(len(set(each[members])) == 1 for each in (links.tail, links.head, links.directed))


def _cost_step(costs: Floats) -> Fraction:
    """The largest amount that every cost, as it was written, is a multiple of; 0 if it is tiny."""
    exact = [Fraction(repr(cost)) for cost in np.unique(costs).tolist()]
    denominator = math.lcm(*(cost.denominator for cost in exact))
    step = Fraction(math.gcd(*(int(cost * denominator) for cost in exact)), denominator)
    return step if step > 1e-9 * float(costs.sum()) else Fraction(0)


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
            f"{place_of(network, missing[0])}: link {links.id[missing[0]]} has no cost; "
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
                f"{place_of(network, existing[1])}: links "
                f"{listing([links.id[row] for row in existing])} all exist, but only one link of "
                f"group {quote(group)} can be in; give each a group of its own"
            )
    return [np.array(rows) for rows in members.values() if len(rows) > 1]
