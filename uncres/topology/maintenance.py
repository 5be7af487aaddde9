"""The order in which one crew reopens closed stations (Dui, Yang, Zhang and Zhu, 2022).

A station that reopens at month m is *worth* fare * load / (1 + interest)^m, and an order's *value*
is the sum of its stations' worth. The paper's greedy order always takes the station that is worth
most next. The order of the highest value is found by sorting, as for the discounted weighted
completion time on one machine: no swap of two neighbours in it gains anything.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from uncres._arrays import Floats, Ints
from uncres._rows import Rows
from uncres.network.time_units import factor_between

# Each step's importance lists all later stations, so the table grows with the square of their
# number. It is left out for more stations than this.
MOST_COMPARED = 500


@dataclass(frozen=True)
class Reopening:
    """The repair of one station, as a step in an order of maintenance.

    Attributes
    ----------
    id : str
        The station's id.
    load : float
        Its daily load before anything closed.
    start, end : float
        When its repair begins and ends, in months unless `time_unit` names another unit.
    worth : float
        Its fare times its load, discounted from the time `end`.
    revenue : float
        What all stations that are reopened by then earn in a day.
    lost_so_far : float
        The revenue that the closed stations have lost by then, without discounting.
    importance : tuple of float
        The worth of this station, and of each later one, if it were the one begun at `start`.
        It is empty where more than 500 stations are closed.

    Examples
    --------
    >>> result = uncres.simulate_cascade(uncres.read_network("metro9"), failed="all", fare=4)
    >>> step = result.steps[0]
    >>> step.id, step.end, step.revenue
    ('11', 2.0, 100000.0)
    """

    id: str
    load: float
    start: float
    end: float
    worth: float
    revenue: float
    lost_so_far: float
    importance: tuple[float, ...]


@dataclass(frozen=True)
class Maintenance:
    """An order in which one crew reopens the closed stations.

    Attributes
    ----------
    order : tuple of str
        The stations' ids, from the first to be repaired to the last.
    value : float
        The sum of their worth, each discounted from the month at which it reopens.
    lost_revenue : float
        The revenue that is lost until the last one reopens, without discounting.
    steps : Rows of Reopening
        The repairs, in this order.

    Examples
    --------
    >>> result = uncres.simulate_cascade(uncres.read_network("metro9"), failed="all", fare=4)
    >>> result.greedy.order[:3], result.greedy.value < result.value
    (('11', '16', '94'), True)
    """

    order: tuple[str, ...]
    value: float
    lost_revenue: float
    steps: Rows[Reopening]


@dataclass(frozen=True, kw_only=True)
class MaintenanceProblem:
    """The closed stations, sorted by id. An *order* is an array of their positions here."""

    ids: NDArray[np.object_]
    load: Floats
    repair_time: Floats
    time_unit: str
    fare: float
    interest: float  # for a month

    def best_order(self) -> Ints:
        """Sort by load / ((1 + interest)^t - 1), where t is the repair time, with t = 0 first."""
        if self.interest == 0:
            # As the interest falls to 0, the order becomes that of load / t.
            cost_of_delay = self.repair_time
        else:
            with np.errstate(over="ignore"):
                cost_of_delay = np.expm1(self._discount_rate * self.repair_time)
        priority = np.full(len(self.ids), np.inf)
        np.divide(self.load, cost_of_delay, out=priority, where=cost_of_delay > 0)
        return np.argsort(-priority, kind="stable")

    def greedy_order(self) -> Ints:
        """Sort by worth at month 0: waiting discounts all alike, so that ranking never changes."""
        discounted_load = self.load * self._discount(self.repair_time)
        return np.argsort(-discounted_load, kind="stable")

    def schedule(self, order: Ints) -> Maintenance:
        """Work out the times and the money of the repairs in this order."""
        durations = self.repair_time[order]
        ends = durations.cumsum()
        starts = np.append(0, ends[:-1])
        worth = self._worth(order, starts)
        daily_revenue = self.fare * self.load[order]
        # During a repair, that station and all later ones earn nothing.
        daily_loss = daily_revenue[::-1].cumsum()[::-1]
        days = float(factor_between(self.time_unit, "days")) * durations
        lost_so_far = (days * daily_loss).cumsum()
        return Maintenance(
            order=tuple(self.ids[order]),
            value=float(worth.sum()),
            lost_revenue=float(lost_so_far[-1]),
            steps=Rows(
                Reopening,
                id=self.ids[order],
                load=self.load[order],
                start=starts,
                end=ends,
                worth=worth,
                revenue=daily_revenue.cumsum(),
                lost_so_far=lost_so_far,
                importance=self._importance_by_step(order, starts),
            ),
        )

    def _importance_by_step(self, order: Ints, starts: Floats) -> list[tuple[float, ...]]:
        if len(order) > MOST_COMPARED:
            return [() for _ in order]
        return [
            tuple(self._worth(order[step:], start).tolist()) for step, start in enumerate(starts)
        ]

    def _worth(self, stations: Ints, start: Floats | float) -> Floats:
        """The worth of these stations if their repairs begin at the time `start`."""
        ends = start + self.repair_time[stations]
        return self.fare * self.load[stations] * self._discount(ends)

    def _discount(self, times: Floats) -> Floats:
        return np.exp(-self._discount_rate * times)

    @property
    def _discount_rate(self) -> float:
        """The continuous rate for one unit of time."""
        return math.log1p(self.interest) * float(factor_between(self.time_unit, "months"))
