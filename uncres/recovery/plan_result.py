"""The result of `recover`, and its records."""

from dataclasses import dataclass, field
from typing import Any, ClassVar, Literal

from uncres._clock import Ending
from uncres._errors import listing
from uncres._keys import OPTIONAL
from uncres._rows import Rows
from uncres._wording import amount
from uncres.network.result import NetworkResult
from uncres.recovery.components import Kind


@dataclass(frozen=True)
class Repair:
    """One repair of a plan.

    Attributes
    ----------
    kind : {"link", "node"}
        What is repaired.
    id : str
        Its id in the network.
    crew : int
        The crew that repairs it, counting from 1.
    start, end : float
        When the repair starts and ends. The component works from the end on.
    flow : float or None
        The maximum flow at that end. It is None with your own performance.
    shortfall : float or None
        With your own performance, the shortfall at that end. It is None for the maximum flow.

    Examples
    --------
    >>> plan = uncres.plan_recovery(uncres.read_network("road7"), failed_links="2,10,12")
    >>> first = plan.order[0]
    >>> first.id, first.start, first.end, first.flow
    ('10', 0.0, 1.0, 5.0)
    """

    kind: Kind
    id: str
    crew: int
    start: float
    end: float
    flow: float | None
    shortfall: float | None = field(default=None, metadata=OPTIONAL)


@dataclass(frozen=True)
class Outlook:
    """What holds with some belief, if each crew keeps to its list of repairs.

    Attributes
    ----------
    belief : float
        The belief degree at which every repair time is taken.
    loss : float
        The plan loses at most this up to its last repair, whatever the horizon.
    finish : float
        The last repair ends by this time.

    Examples
    --------
    >>> network = uncres.read_network("road7")
    >>> plan = uncres.plan_recovery(network, failed_links="2,10,12", repair="linear(1, 5)")
    >>> plan.beliefs[2]
    Outlook(belief=0.5, loss=87.0, finish=9.0)
    """

    belief: float
    loss: float
    finish: float


@dataclass(frozen=True)
class Alternative:
    """An order of repairs, beside the best plan that was found.

    Attributes
    ----------
    order : tuple of str
        The ids as the repairs start, in the form that `plan_recovery` takes as its `order`.
    loss, residual : float
        As in `Recovery`.
    excess : float
        How much more it loses than the best plan.

    Examples
    --------
    >>> plan = uncres.plan_recovery(uncres.read_network("road7"), failed_links="all")
    >>> plan.best.loss, plan.greedy.loss, plan.greedy.excess
    (83.0, 120.0, 37.0)
    """

    order: tuple[str, ...]
    loss: float
    residual: float
    excess: float


@dataclass(frozen=True, kw_only=True)
class Recovery(NetworkResult):
    """The result of `plan_recovery`: the best plan, or your own order if you gave one.

    Attributes
    ----------
    status : {"optimal", "feasible"}
        It is "optimal" only if it is proved that no plan loses less than this one.
    stopped : {"finished", "time_limit", "interrupted"}
        How the search ended.
    loss : float
        The missing flow, or the shortfall, integrated over time up to the horizon.
    bound : float
        A loss that no plan is below.
    residual : float
        The loss as a share of the loss with no repairs.
    excess : float
        How much more your own order loses than the best plan. Without one it is 0.
    intact_flow, damaged_flow : float or None
        The maximum flow before and just after the damage. They are None with your own performance.
    shortfall : float or None
        With your own performance, the shortfall just after the damage. It is None for the maximum
        flow.
    horizon : float
        The horizon that was used.
    order : Rows of Repair
        The repairs, as they start.
    best : Alternative
        The best plan that was found.
    greedy : Alternative or None
        The plan that always takes the quickest gain, or None if the time ran out before it was
        complete.
    beliefs : Rows of Outlook
        This plan at several beliefs. It is empty unless a repair time is uncertain.

    Examples
    --------
    >>> plan = uncres.plan_recovery(uncres.read_network("road7"), failed_links="2,10,12")
    >>> plan.status, plan.loss, plan.damaged_flow, plan.intact_flow
    ('optimal', 29.0, 0.0, 14.0)
    """

    command: ClassVar[str] = "recover"

    status: Literal["optimal", "feasible"]
    stopped: Ending
    loss: float
    bound: float
    residual: float
    excess: float
    intact_flow: float | None
    damaged_flow: float | None
    shortfall: float | None = field(default=None, metadata=OPTIONAL)
    horizon: float
    order: Rows[Repair]
    best: Alternative
    greedy: Alternative | None
    beliefs: Rows[Outlook]

    def summary(self) -> str:
        if self.shortfall == 0:
            return "The damage causes no shortfall, so any order of repair will do."
        if self.shortfall is None and self.damaged_flow == self.intact_flow:
            return "The damage costs no flow, so any order of repair will do."
        loss = amount(self.loss)
        best_order = listing(self.best.order)
        if len(self.order) > 1:
            best_order += " in that order"
        if self.settings["order"] is None:
            return f"Repair {best_order}: the loss is then {loss} ({self._proof()})."
        if self.excess > 0:
            return f"Your order loses {loss}; repairing {best_order} saves {amount(self.excess)}."
        return f"Your order loses {loss}, and none was found to be better ({self._proof()})."

    def _proof(self) -> str:
        if self.status == "optimal":
            return "proved the least"
        return f"no plan loses under {amount(self.bound)}"

    def _rows(self) -> Rows[Any]:
        return self.order
