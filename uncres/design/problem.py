"""A design problem, apart from any way of solving it.

A *design* is a flag for each link, existing links too, that says whether the link is in. A *group*
is a set of alternative links, of which a design has at most one, and exactly one if one of them
exists. The problem is to find the cheapest design that carries `min_flow` and copes, with the
belief asked for, with a hit on any one of its links and with each scenario.
"""

import copy
import math
from collections import defaultdict
from fractions import Fraction
from typing import NamedTuple, Self

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres._clock import Clock
from uncres._errors import InputError, listing, quote
from uncres.design.evaluator import Trial
from uncres.design.feasibility import NO_LINK, ProblemData, load_design
from uncres.design.options import SINGLE_HITS_ONLY, HitOptions
from uncres.design.scenarios import harmful_opposites, locate_scenarios
from uncres.network.model import Network, place_of, with_only_links
from uncres.performance.flow.kernel import Graph
from uncres.performance.flow.solver import MaxFlow
from uncres.resilience.disruption import Disruption
from uncres.resilience.ranking import ranked
from uncres.resilience.records import UNNAMED
from uncres.resilience.response import allowed_shortfall
from uncres.uncertain.batch import Batch

NO_COLUMN = -1

# Flows are compared with this relative tolerance, because 0.7 + 0.1 is just under 0.8 in floats.
_FLOW_TOLERANCE = 1e-12
# A cost step below this share of all costs together is too fine to round a bound by.
_FINEST_COST_STEP = 1e-9


class DesignResilience(NamedTuple):
    """The least resilience of a design's links and scenarios, and which has it unless it is 1."""

    belief: float
    limiting_link: str | None
    limiting_scenario: str | None


class Problem:
    """A network, a disruption, a flow and a belief, with what every method derives from them.

    Attributes
    ----------
    graph
        The flow graph. It is working space, and holds whichever design was loaded last.
    data
        The problem in plain numbers, for compiled code.
    groups
        The links of each group that has more than one.
    scenarios, harmful_opposites
        The scenarios, and the links whose hit both ways asks more than any single hit.
    has_scenarios
        Whether there are any of either. Then `data` holds only a part of what is asked, and a
        design that passes the compiled test may still be infeasible.
    cost_step
        An amount that the cost of every design is a multiple of, or 0 if none is known.
    link_of_column, column_of_link
        The *optional* links are those that some designs have and others lack. Each is a column
        of the linear programs. A link that is in every design has NO_COLUMN.
    link_of_arc, arc_capacity
        For each arc of the graph, the link that gives it capacity or NO_LINK, and its capacity
        with every link in.
    widest
        The design with the widest link of each group, and all other links.
    flow_upper_bound
        No design carries more than this.
    """

    def __init__(
        self,
        network: Network,
        disruption: Disruption,
        min_flow: float | None,
        belief: float,
        hits: HitOptions = SINGLE_HITS_ONLY,
    ) -> None:
        self.graph = MaxFlow(network).graph
        if min_flow is None:
            raise InputError(
                "min_flow: a design needs the flow that it must carry; pass --min-flow N"
            )
        self.network = network
        self.disruption = disruption
        self.min_flow = min_flow
        self.belief = belief
        self.clock = Clock()
        self.groups = _groups(network)
        self._excesses: dict[tuple[float, bytes], float] = {}
        self.hits = hits
        self.scenarios = locate_scenarios(network, disruption, hits)
        self.harmful_opposites = harmful_opposites(network, disruption) if hits.both_ways else {}
        self.has_scenarios = bool(self.scenarios or self.harmful_opposites)

        link_count = len(network.links)
        laws = disruption.laws(network.links, range(link_count))
        self._drops = Batch([drop for drop, _ in laws])
        self._repair_times = Batch([repair_time for _, repair_time in laws])
        self._needs_resilience = ranked(network.connectors)
        self.data = self._data_at(belief)
        self.cost_step = _cost_step(self.data.cost)

        has_alternatives = self.data.next_in_group != np.arange(link_count)
        self.link_of_column = np.flatnonzero(~network.links.existing | has_alternatives)
        self.column_of_link = np.full(link_count, NO_COLUMN)
        self.column_of_link[self.link_of_column] = np.arange(len(self.link_of_column))
        self.link_of_arc = _link_of_arc(network, self.graph)
        self.arc_capacity = self.graph.capacity.copy()

        self.widest = _widest_design(network, self.groups)
        self.flow_upper_bound = self._flow_upper_bound()

    def _data_at(self, belief: float) -> ProblemData:
        links = self.network.links
        disruption = self.disruption
        every_link = np.arange(len(links))
        beliefs = np.full(len(links), belief)
        return ProblemData(
            capacity=links.capacity.copy(),
            directed=links.directed.copy(),
            cost=_costs(self.network),
            existing=links.existing.copy(),
            next_in_group=_next_in_group(len(links), self.groups),
            must_cope=self._needs_resilience & (belief > 0),
            drop=self._drops.icdf(every_link, beliefs),
            repair_time=self._repair_times.icdf(every_link, beliefs),
            required_flow=self._required_flow(),
            floor=disruption.floor,
            target=disruption.target or 0.0,
            horizon=disruption.horizon,
            allowed_shortfall=allowed_shortfall(disruption.threshold),
            stop=self.clock.stop,
        )

    def _required_flow(self) -> float:
        required = self.min_flow * (1 - _FLOW_TOLERANCE)
        if self.disruption.target:
            return required
        # Service is then judged on a scale from the floor to the flow, which must not be empty.
        return max(required, self.disruption.floor * (1 + _FLOW_TOLERANCE))

    def _flow_upper_bound(self) -> float:
        if all(_are_parallel(self.network, members) for members in self.groups):
            return self.flow(self.widest)
        # Among alternatives that join different nodes, a narrower one may carry more.
        return self.flow(np.ones(len(self.network.links), bool))

    def at_belief(self, belief: float) -> Self:
        """The same problem, graph and clock at another belief."""
        other = copy.copy(self)
        other.belief = belief
        other.data = self._data_at(belief)
        return other

    def with_fresh_graph(self) -> Self:
        """The same problem and clock, with a graph whose flow owes nothing to earlier work."""
        other = copy.copy(self)
        other.graph = MaxFlow(self.network).graph
        return other

    def cost(self, built: Flags) -> float:
        """A design's cost, rounded to 15 digits so that 0.1 and 0.2 cost 0.3."""
        return float(f"{math.fsum(self.data.cost[built]):.15g}")

    def flow(self, built: Flags) -> float:
        """A design's maximum flow."""
        return load_design(self.graph, self.data, built)

    def ids(self, built: Flags) -> tuple[str, ...]:
        return tuple(self.network.links.id[link] for link in np.flatnonzero(built))

    def least_feasible_flow(self) -> float:
        """A flow that every feasible design reaches. A target can ask for more than `min_flow`."""
        data = self.data
        if not data.target or data.allowed_shortfall >= 1:
            return data.required_flow
        if self.flow(~data.must_cope) >= data.required_flow:
            # A design may consist of exempt links alone, and then the target asks nothing of it.
            return data.required_flow
        # Below this flow a design falls too far short of the target even before it is hit.
        coping_flow = data.target - data.allowed_shortfall * (data.target - data.floor)
        return max(data.required_flow, coping_flow * (1 - _FLOW_TOLERANCE))

    def design_of(self, wanted: Flags) -> Flags:
        """The design with the existing and the wanted links.

        In a group, the first new link that is wanted replaces all others.
        """
        existing = self.data.existing
        built = wanted | existing
        for members in self.groups:
            wanted_new = members[wanted[members] & ~existing[members]]
            if len(wanted_new):
                built[members] = members == wanted_new[0]
        return built

    def network_of(self, built: Flags) -> Network:
        return with_only_links(self.network, np.flatnonzero(built))

    def trial_of(self, built: Flags) -> Trial:
        """A design with the scenarios that hit it."""
        within = [each.within(self.network, built) for each in self.scenarios]
        scenarios = [each for each in within if each is not None]
        return Trial(self.network_of(built), self.disruption, scenarios, self.hits.both_ways)

    def accepts(self, built: Flags) -> bool:
        """Whether a design is feasible, by the code of `evaluate` and from a cold start."""
        return self.flow(built) >= self.data.required_flow and self.excess(built) == 0

    def excess(self, built: Flags) -> float:
        """By how much the worst shortfall of a design that carries the flow is too large, or 0."""
        # The evaluator is slow, and a search comes upon the same designs again and again.
        key = (self.belief, np.packbits(built).tobytes())
        if key not in self._excesses:
            self._excesses[key] = self._evaluated_excess(built)
        return self._excesses[key]

    def _evaluated_excess(self, built: Flags) -> float:
        exposure, scenarios = self.trial_of(built).exposures()
        cases = exposure.case_of[self.data.must_cope[built]]
        of_links = exposure.shortfall_at(cases, self.belief) - exposure.allowed
        # A belief of 0 asks nothing.
        of_scenarios = [each.excess(self.belief) for each in scenarios if self.belief > 0]
        return float(np.append(of_links, of_scenarios).max(initial=0.0))

    def resilience(self, built: Flags) -> DesignResilience:
        """The resilience of a design that carries the flow, and what limits it."""
        exposure, scenarios = self.trial_of(built).exposures()
        by_case = exposure.resilience(np.arange(len(exposure)))
        by_link = np.where(self._needs_resilience[built], by_case[exposure.case_of], 1.0)
        belief = float(by_link.min(initial=1))
        link = self.ids(built)[np.argmin(by_link)] if belief < 1 else None
        least = DesignResilience(belief, limiting_link=link, limiting_scenario=None)
        for scenario in scenarios:
            belief = scenario.resilience()
            if belief < least.belief:
                name = UNNAMED if scenario.name is None else scenario.name
                least = DesignResilience(belief, limiting_link=None, limiting_scenario=name)
        return least


def _groups(network: Network) -> list[Ints]:
    """The links of each group that has more than one. At most one of them may exist."""
    links = network.links
    members_of: defaultdict[str, list[int]] = defaultdict(list)
    for link, group in enumerate(links.group):
        if group is not None:
            members_of[group].append(link)
    for group, members in members_of.items():
        existing = [link for link in members if links.existing[link]]
        if len(existing) > 1:
            raise InputError(
                f"{place_of(network, existing[1])}: links "
                f"{listing([links.id[link] for link in existing])} all exist, but only one link of "
                f"group {quote(group)} can be in; give each a group of its own"
            )
    return [np.array(members) for members in members_of.values() if len(members) > 1]


def _next_in_group(link_count: int, groups: list[Ints]) -> Ints:
    """Each link points to the one before it in its group, and the first one to the last."""
    next_in_group = np.arange(link_count)
    for members in groups:
        next_in_group[members] = np.roll(members, 1)
    return next_in_group


def _are_parallel(network: Network, members: Ints) -> bool:
    links = network.links
    return all(len(set(each[members])) == 1 for each in (links.tail, links.head, links.directed))


def _widest_design(network: Network, groups: list[Ints]) -> Flags:
    built = np.ones(len(network.links), bool)
    for members in groups:
        widest = members[np.argmax(network.links.capacity[members])]
        built[members] = members == widest
    return built


def _link_of_arc(network: Network, graph: Graph) -> Ints:
    links = np.arange(len(network.links))
    two_way = links[~network.links.directed]
    link_of_arc = np.full(len(graph.flow), NO_LINK)
    link_of_arc[graph.forward[links]] = links
    link_of_arc[graph.twin[graph.forward[two_way]]] = two_way
    return link_of_arc


def _costs(network: Network) -> Floats:
    """What each link costs to build. An existing link is free."""
    links = network.links
    cost = np.where(links.existing, 0.0, links.cost)
    missing = np.flatnonzero(np.isnan(cost))
    if not len(missing):
        return cost
    if np.isnan(links.cost).all():
        raise InputError(
            f"{network.origin}: no link has a cost; add a 'cost' column, "
            "or name another with --column cost=HEADER"
        )
    raise InputError(
        f"{place_of(network, missing[0])}: link {links.id[missing[0]]} has no cost; "
        "fill it in, or mark the link as existing"
    )


def _cost_step(costs: Floats) -> Fraction:
    """The greatest common divisor of the costs, read as decimals; or 0 if it is tiny."""
    decimals = [Fraction(repr(cost)) for cost in np.unique(costs).tolist()]
    denominator = math.lcm(*(cost.denominator for cost in decimals))
    numerator = math.gcd(*(int(cost * denominator) for cost in decimals))
    step = Fraction(numerator, denominator)
    return step if step > _FINEST_COST_STEP * float(costs.sum()) else Fraction(0)
