"""The result of `cascade`: what else closes, and what do I reopen first?"""

from dataclasses import dataclass
from typing import Any, ClassVar

from uncres._errors import counted, listing
from uncres._rows import Rows
from uncres._wording import percent
from uncres.network.result import NetworkResult
from uncres.topology.maintenance import Maintenance, Reopening
from uncres.topology.sweep import SweepPoint


@dataclass(frozen=True)
class Station:
    """A station before and after a cascade.

    Attributes
    ----------
    id : str
        The node's id.
    name : str or None
        Its name, if it has one.
    load : float
        Its load before anything closed.
    final_load : float
        Its load when the cascade has ended. An attacked station is left with none, and an
        overloaded one with its capacity.
    round : int or None
        The round in which it closed, where 0 is the attack itself; None if it stayed open.

    Examples
    --------
    >>> result = uncres.simulate_cascade(uncres.read_network("metro14"), attack="Central")
    >>> station = result.nodes.by_id("Market")
    >>> station.load, round(station.final_load), station.round
    (22000.0, 35200, 1)
    """

    id: str
    name: str | None
    load: float
    final_load: float
    round: int | None


@dataclass(frozen=True, kw_only=True)
class Cascade(NetworkResult):
    """What closes, and in which order to reopen it: the result of `simulate_cascade`.

    A sweep fills only `sweep` and `efficiency_before`, and leaves the other fields empty or None.

    Attributes
    ----------
    failed : tuple of str
        The ids of all stations that are closed in the end, in the network's order.
    rounds : tuple of tuple of str
        The stations that close in each round. The first round has those that the caller named.
    shed : float or None
        The load that found no open neighbour to go to.
    efficiency_before : float
        The mean of 1/hops over all pairs of stations, in the intact network.
    efficiency_after : float or None
        The same mean in the end, where a pair without a path counts as 0.
    order : tuple of str
        The closed stations, in the order of repair that has the highest value.
    value : float or None
        That order's value: the sum of fare times load, discounted from each station's reopening.
    lost_revenue : float or None
        The revenue that is lost until that order ends, without discounting.
    steps : Rows of Reopening
        That order's repairs.
    greedy : Maintenance or None
        For comparison, the order that always takes the station that is worth most next.
    nodes : Rows of Station
        Every station, in the network's order.
    sweep : Rows of SweepPoint
        The points of a sweep's curves, one curve after another; empty without a sweep.

    Examples
    --------
    >>> result = uncres.simulate_cascade(uncres.read_network("metro14"), attack="Central")
    >>> [len(stations) for stations in result.rounds]
    [1, 4, 1]
    >>> round(result.efficiency_after / result.efficiency_before, 3)
    0.169
    """

    command: ClassVar[str] = "cascade"

    failed: tuple[str, ...] = ()
    rounds: tuple[tuple[str, ...], ...] = ()
    shed: float | None = None
    efficiency_before: float
    efficiency_after: float | None = None
    order: tuple[str, ...] = ()
    value: float | None = None
    lost_revenue: float | None = None
    steps: Rows[Reopening]
    greedy: Maintenance | None = None
    nodes: Rows[Station]
    sweep: Rows[SweepPoint]

    def summary(self) -> str:
        """Say in one sentence what closes and what to reopen, or which attack is the worst."""
        return self._sweep_summary() if self.sweep else self._closure_summary()

    def _sweep_summary(self) -> str:
        worst = min(halvings(self), key=lambda point: point.attacked)
        return (
            f"Attacking {counted(worst.attacked, 'station')} ({worst.attack} order, tolerance "
            f"{worst.tolerance:g}) halves the efficiency; no other attack tried does so sooner."
        )

    def _closure_summary(self) -> str:
        named = len(self.rounds[0])
        overloaded = len(self.failed) - named
        spread = f", and {overloaded:,} more from overload" if overloaded > 0 else ""
        # A network with no track between two stations has an efficiency of 0 from the start.
        share_left = (self.efficiency_after or 0) / (self.efficiency_before or 1)
        in_order = " in that order" if len(self.failed) > 1 else ""
        return (
            f"With {counted(named, 'station')} closed{spread}, {percent(share_left)} of the "
            f"efficiency is left; reopen {listing(self.order)}{in_order}."
        )

    def _rows(self) -> Rows[Any]:
        return self.sweep or self.steps


def halvings(result: Cascade) -> list[SweepPoint]:
    """The first point of each of a sweep's curves at which half of the efficiency is gone."""
    first_by_curve: dict[tuple[str, float], SweepPoint] = {}
    for point in result.sweep:
        if point.efficiency <= result.efficiency_before / 2:
            first_by_curve.setdefault((point.attack, point.tolerance), point)
    return list(first_by_curve.values())
