"""What a design run returns."""

from dataclasses import dataclass
from typing import Any, ClassVar, Literal, TypeAlias

from uncres._clock import Ending
from uncres._errors import counted
from uncres._rows import Rows
from uncres._wording import amount, percent
from uncres.design.reach import Reach
from uncres.network.result import NetworkResult
from uncres.resilience.records import LinkResilience

Status: TypeAlias = Literal["optimal", "feasible", "infeasible", "unknown"]


@dataclass(frozen=True)
class BuiltLink(LinkResilience):
    """A link of the design, evaluated within the design. An existing one costs nothing."""

    cost: float
    existing: bool


@dataclass(frozen=True)
class Generation:
    """The cheapest design so far, and the mean cost and number of the living feasible ones."""

    generation: int
    best_cost: float | None
    mean_cost: float | None
    feasible: int


@dataclass(frozen=True, kw_only=True)
class Design(NetworkResult):
    """The result of `optimize_design`. Without a design, its figures are None."""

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

    def summary(self) -> str:
        if self.cost is None or self.max_flow is None or self.resilience is None:
            belief = f" and copes with a belief of {percent(self.settings['belief'])}"
            return _none_found(self, belief if self.reach else "")
        new = sum(not link.existing for link in self.links)
        proof = "proved the cheapest" if self.status == "optimal" else "not proved the cheapest"
        if self.bound and self.status != "optimal":
            proof += f"; none costs less than {amount(self.bound)}"
        return (
            f"Build {counted(new, 'link')} at a cost of {amount(self.cost)} ({proof}): the network "
            f"then carries {amount(self.max_flow)}, and you can be {percent(self.resilience)} sure "
            "that it copes when any one link is hit."
        )

    def _rows(self) -> Rows[Any]:
        return self.links


@dataclass(frozen=True)
class FrontierPoint:
    """A design. It is optimal if it is proved that no other beats it on cost or resilience
    without losing on the other."""

    cost: float
    resilience: float
    status: Status
    max_flow: float
    limiting_link: str | None
    links: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Frontier(NetworkResult):
    """The result of `design_frontier`. It is optimal if it is proved that no point is missing."""

    command: ClassVar[str] = "frontier"

    status: Status
    stopped: Ending
    most_flow: float
    points: Rows[FrontierPoint]

    def summary(self) -> str:
        if not self.points:
            return _none_found(self, "")
        first, last = self.points[0], self.points[-1]
        text = (
            f"A cost of {amount(first.cost)} buys a belief of {percent(first.resilience)} "
            "that the network copes"
        )
        if len(self.points) > 1:
            steps = counted(len(self.points) - 1, "step")
            text += f", and {steps} up, {amount(last.cost)} buys {percent(last.resilience)}"
        end = (
            "no design is more resilient"
            if self.status == "optimal"
            else "better designs may exist"
        )
        return f"{text}; {end}."

    def _rows(self) -> Rows[Any]:
        return self.points


def _none_found(result: Design | Frontier, condition: str) -> str:
    wanted = f"carries {amount(result.settings['min_flow'])}{condition}"
    if result.most_flow < result.settings["min_flow"] and not condition:
        reason = f": the widest design carries only {amount(result.most_flow)}"
    elif result.most_flow <= result.settings["floor"] and not condition:
        reason = (
            f" and more than the floor: the widest design carries only {amount(result.most_flow)}"
        )
    else:
        reason = ""
    if result.status == "infeasible":
        return f"It is proved that no design {wanted}{reason}."
    return f"No design was found that {wanted}{reason}; but none is ruled out."
