"""What `optimize_design` and `design_frontier` return."""

from dataclasses import dataclass, field
from typing import Any, ClassVar, Literal, TypeAlias

from uncres._clock import Ending
from uncres._errors import counted
from uncres._rows import Rows
from uncres._wording import amount, percent, rounded, rounded_down
from uncres.network.result import NetworkResult
from uncres.resilience.records import LinkResilience, ScenarioResilience

Status: TypeAlias = Literal["optimal", "feasible", "infeasible", "unknown"]


def status_of(*, found: bool, proved: bool) -> Status:
    """The status of a search that found a design or none, with or without a proof."""
    if found:
        return "optimal" if proved else "feasible"
    return "infeasible" if proved else "unknown"


@dataclass(frozen=True)
class BuiltLink(LinkResilience):
    """A link of a design, with the fields of `LinkResilience` as they are within that design.

    Attributes
    ----------
    cost : float
        What it costs to build, which is 0 for an existing link.
    existing : bool
        Whether it is there already.

    Examples
    --------
    >>> link = uncres.optimize_design(uncres.read_network("road20"), min_flow=20).links[0]
    >>> link.id, link.existing, round(link.resilience, 4)
    ('1', False, 0.5191)
    """

    cost: float
    existing: bool


@dataclass(frozen=True)
class Change:
    """A link to build, and the existing link that it replaces, if any.

    Attributes
    ----------
    id, from_node, to_node : str
        The ids of the new link and of its ends.
    name : str or None
        Its name in the file's column `name`, or else that of the link that it replaces.
    capacity, cost : float
        Those of the new link.
    replaces : str or None
        The id of the existing link of its group.
    replaced_capacity : float or None
        That link's capacity.

    Examples
    --------
    >>> change = uncres.optimize_design(uncres.read_network("road20"), min_flow=20).changes[0]
    >>> change.id, change.replaces
    ('1', None)
    """

    id: str
    name: str | None
    from_node: str
    to_node: str
    capacity: float
    cost: float
    replaces: str | None
    replaced_capacity: float | None


@dataclass(frozen=True)
class Baseline:
    """The network as it exists, judged as a design is.

    Attributes
    ----------
    max_flow : float
        The maximum flow of the existing links.
    resilience : float or None
        Their resilience, or None if that flow is not above the floor. Without a target it is the
        belief in keeping up this flow, and not the design's.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("links.csv").write_text("from,to,capacity,cost,existing\\nS,T,4,,1\\nS,T,4,2,0\\n")
    >>> design = uncres.optimize_design(uncres.read_network("links.csv"), min_flow=8)
    >>> design.before.max_flow, design.max_flow
    (4.0, 8.0)
    """

    max_flow: float
    resilience: float | None


@dataclass(frozen=True)
class Generation:
    """The state of a genetic algorithm after one generation.

    Attributes
    ----------
    generation : int
        Its number, from 0.
    best_cost : float or None
        The cost of the cheapest design so far, or None if there is none yet.
    mean_cost : float or None
        The mean cost of the population's feasible designs, or None if it has none.
    feasible : int
        The number of feasible designs in the population.

    Examples
    --------
    >>> design = uncres.optimize_design(uncres.read_network("road20"), min_flow=20, method="ga")
    >>> design.history[-1].best_cost
    50.0
    """

    generation: int
    best_cost: float | None
    mean_cost: float | None
    feasible: int


@dataclass(frozen=True)
class Reach:
    """What is within reach when no design has the belief asked for.

    It describes the most resilient design that a short search found among those that carry the
    flow. More resilient ones may exist.

    Attributes
    ----------
    resilience : float
        The resilience of that design.
    limiting_link : str or None
        Its least resilient link, or None if its resilience is 1 or a scenario sets that.
    cost : float
        What it costs.
    links : tuple of str
        The ids of its links, existing ones too.
    resilience_with_target : float or None
        The resilience that this design or the widest one has, whichever is higher, if `min_flow`
        is made the target. It is None if that is the target already, or is not above the floor.
    limiting_scenario : str or None
        The scenario that sets the resilience, if one does. That of `hit_links` and `hit_nodes` is
        called "as given".

    Examples
    --------
    >>> network = uncres.read_network("road20")
    >>> reach = uncres.optimize_design(network, min_flow=20, belief=0.7, method="ga").reach
    >>> 0.65 < reach.resilience < 0.7 < reach.resilience_with_target
    True
    """

    resilience: float
    limiting_link: str | None
    cost: float
    links: tuple[str, ...]
    resilience_with_target: float | None
    limiting_scenario: str | None = None


@dataclass(frozen=True, kw_only=True)
class Design(NetworkResult):
    """The result of `optimize_design`: the cheapest design found, and what is proved about it.

    Attributes
    ----------
    status : {"optimal", "feasible", "infeasible", "unknown"}
        "optimal" is a design that is proved the cheapest, and "feasible" one that is not.
        "infeasible" is a proof that there is no design, and "unknown" is neither design nor proof.
    stopped : {"finished", "time_limit", "interrupted"}
        Why the search ended.
    cost : float or None
        The cost of the new links, or None without a design.
    bound : float or None
        No design costs less. It is None if the method gave no bound, or no design exists.
    gap : float or None
        The share of the cost that a better design could save at most, ``1 - bound / cost``. It is
        None without a design or a bound.
    max_flow : float or None
        The design's maximum flow, or None without a design.
    resilience : float or None
        The least resilience of its scenarios and its links, connectors aside, or None without a
        design.
    most_flow : float
        The maximum flow of the widest design, which has every link but of each group only the
        widest.
    reach : Reach or None
        Without a design, the most resilient one found that carries the flow. Otherwise, and if
        none was found that carries it, it is None.
    cut : tuple of str
        The links of the design's minimum cut.
    cut_supplies, cut_demands : tuple of str
        The nodes whose supply, or demand, belongs to that cut.
    links : Rows of BuiltLink
        The design's links, existing ones too. This is the main table.
    history : Rows of Generation
        The generations of the genetic algorithm; after restarts, those of the best run. If
        "auto" ends without breeding, there is one row, for the design that it found.
    limiting_link : str or None
        The link whose hit sets the design's resilience, if one does.
    changes : Rows of Change
        The links to build, each with the existing link that it replaces.
    before : Baseline or None
        The network as it exists, or None if no link does.
    limiting_scenario : str or None
        The scenario that sets the resilience, if one does. That of `hit_links` and `hit_nodes` is
        called "as given".
    scenario : ScenarioResilience or None
        How the design fares when `hit_links` and `hit_nodes` are hit, if it has any of them.
    scenarios : Rows of ScenarioResilience
        The same for each named scenario that hits the design, with the worst first.

    Examples
    --------
    >>> design = uncres.optimize_design(uncres.read_network("road20"), min_flow=20)
    >>> design.status, design.cost, design.max_flow
    ('optimal', 50.0, 22.0)
    """

    command: ClassVar[str] = "design"

    status: Status
    stopped: Ending
    cost: float | None
    bound: float | None
    gap: float | None
    max_flow: float | None
    resilience: float | None
    most_flow: float
    reach: Reach | None
    cut: tuple[str, ...]
    cut_supplies: tuple[str, ...]
    cut_demands: tuple[str, ...]
    links: Rows[BuiltLink]
    history: Rows[Generation]
    limiting_link: str | None = None
    changes: Rows[Change] = field(default_factory=lambda: Rows.from_records(Change, []))
    before: Baseline | None = None
    limiting_scenario: str | None = None
    scenario: ScenarioResilience | None = None
    scenarios: Rows[ScenarioResilience] = field(
        default_factory=lambda: Rows.from_records(ScenarioResilience, [])
    )

    def summary(self) -> str:
        if self.cost is None or self.max_flow is None or self.resilience is None:
            return self._summary_without_design()
        new_links = [link for link in self.links if not link.existing]
        flow = rounded(self.max_flow)
        sure = f"{percent(self.resilience)} sure"
        copes = "that it copes when any one link is hit"
        if self.scenario or self.scenarios:
            copes += ", and in each scenario"
        if not new_links:
            return f"Build nothing: the network carries {flow}, and you can be {sure} {copes}."
        if self.before is not None:
            flow += f" (today {rounded(self.before.max_flow)})"
            if self.before.resilience is not None:
                sure += f" (today {percent(self.before.resilience)})"
        return (
            f"Build {counted(len(new_links), 'link')} at a cost of {rounded(self.cost)} "
            f"({self._what_is_proved()}): the network then carries {flow}, and "
            f"you can be {sure} {copes}."
        )

    def _what_is_proved(self) -> str:
        if self.status == "optimal":
            return "proved the cheapest"
        if self.bound:
            return f"not proved the cheapest; none costs less than {rounded_down(self.bound)}"
        return "not proved the cheapest"

    def _summary_without_design(self) -> str:
        if self.reach is None:
            return _no_design(self.status, _flow_requirement(self))
        return _no_design(
            self.status,
            f"carries {amount(self.settings['min_flow'])} "
            f"and copes with a belief of {percent(self.settings['belief'])}",
        )

    def _rows(self) -> Rows[Any]:
        return self.links


@dataclass(frozen=True)
class FrontierPoint:
    """One design on the frontier of cost against resilience.

    Attributes
    ----------
    cost : float
        The cost of its new links.
    resilience : float
        The least resilience of its scenarios and its links, connectors aside.
    status : {"optimal", "feasible"}
        "optimal" if it is proved that no design beats it on cost or on resilience without losing
        on the other.
    max_flow : float
        Its maximum flow.
    limiting_link : str or None
        Its least resilient link, or None if its resilience is 1 or a scenario sets that.
    links : tuple of str
        The ids of its links, existing ones too.
    limiting_scenario : str or None
        The scenario that sets the resilience, if one does. That of `hit_links` and `hit_nodes` is
        called "as given".

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("links.csv").write_text("from,to,capacity,cost\\nS,T,4,1\\nS,T,4,2\\n")
    >>> point = uncres.design_frontier(uncres.read_network("links.csv"), min_flow=4).points[0]
    >>> point.cost, point.links, point.status
    (1.0, ('1',), 'optimal')
    """

    cost: float
    resilience: float
    status: Status
    max_flow: float
    limiting_link: str | None
    links: tuple[str, ...]
    limiting_scenario: str | None = None


@dataclass(frozen=True, kw_only=True)
class Frontier(NetworkResult):
    """The result of `design_frontier`: the designs that no other beats on cost and resilience.

    Attributes
    ----------
    status : {"optimal", "feasible", "infeasible", "unknown"}
        "optimal" if it is proved that no point is missing, and "feasible" if that is not proved.
        Without points it is "infeasible" if no design can carry the flow, and else "unknown".
    stopped : {"finished", "time_limit", "interrupted"}
        Why the search ended.
    most_flow : float
        The maximum flow of the widest design, which has every link but of each group only the
        widest.
    points : Rows of FrontierPoint
        The designs, from the cheapest to the most resilient. This is the main table.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("links.csv").write_text("from,to,capacity,cost\\nS,T,4,1\\nS,T,4,2\\n")
    >>> frontier = uncres.design_frontier(uncres.read_network("links.csv"), min_flow=4)
    >>> frontier.status, [point.cost for point in frontier.points]
    ('optimal', [1.0, 3.0])
    """

    command: ClassVar[str] = "frontier"

    status: Status
    stopped: Ending
    most_flow: float
    points: Rows[FrontierPoint]

    def summary(self) -> str:
        if not self.points:
            return _no_design(self.status, _flow_requirement(self))
        first, last = self.points[0], self.points[-1]
        text = (
            f"A cost of {rounded(first.cost)} buys a belief of {percent(first.resilience)} "
            "that the network copes"
        )
        if len(self.points) > 1:
            steps = counted(len(self.points) - 1, "step")
            text += f", and {steps} up, {rounded(last.cost)} buys {percent(last.resilience)}"
        if self.status == "optimal":
            return f"{text}; no design is more resilient."
        return f"{text}; better designs may exist."

    def _rows(self) -> Rows[Any]:
        return self.points


def _no_design(status: Status, requirement: str) -> str:
    if status == "infeasible":
        return f"It is proved that no design {requirement}."
    return f"No design was found that {requirement}; but none is ruled out."


def _flow_requirement(result: Design | Frontier) -> str:
    """The flow that a design must carry, and the widest design's flow if that is too little."""
    carries = f"carries {amount(result.settings['min_flow'])}"
    widest = f"the widest design carries only {amount(result.most_flow)}"
    if result.most_flow < result.settings["min_flow"]:
        return f"{carries}: {widest}"
    if result.most_flow <= result.settings["floor"]:
        return f"{carries} and more than the floor: {widest}"
    return carries
