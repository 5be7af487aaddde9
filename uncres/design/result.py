"""What a design run returns."""

from dataclasses import dataclass
from typing import Any, ClassVar, Literal, TypeAlias

from uncres._errors import counted
from uncres._result import Result, Rows, amount, percent
from uncres.design.search import Ending
from uncres.resilience.evaluation import LinkResilience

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
class Design(Result):
    """The result of `optimize_design`. Without a design, its figures are None."""

    command: ClassVar[str] = "design"

    status: Status
    stopped: Ending
    cost: float | None
    bound: float | None
    max_flow: float | None
    resilience: float | None
    most_flow: float
    cut: tuple[str, ...]
    cut_supplies: tuple[str, ...]
    cut_demands: tuple[str, ...]
    links: Rows[BuiltLink]
    history: Rows[Generation]

    def summary(self) -> str:
        wanted = amount(self.settings["min_flow"])
        if self.cost is None or self.max_flow is None or self.resilience is None:
            if self.status == "infeasible":
                return f"No design carries {wanted}: all links carry only {amount(self.most_flow)}."
            return (
                f"No design was found that carries {wanted} and copes with a belief of "
                f"{percent(self.settings['belief'])}, but none is ruled out."
            )
        new = sum(not link.existing for link in self.links)
        proof = "proved the cheapest" if self.status == "optimal" else "not proved the cheapest"
        return (
            f"Build {counted(new, 'link')} at a cost of {amount(self.cost)} ({proof}): the network "
            f"then carries {amount(self.max_flow)}, and you can be {percent(self.resilience)} sure "
            "that it copes when any one link is hit."
        )

    def _rows(self) -> Rows[Any]:
        return self.links
