"""The order in which one crew reopens stations (Dui, Yang, Zhang and Zhu, 2022)."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from uncres._arrays import Floats, Ints
from uncres._rows import Rows

_DAYS = 30
MOST_COMPARED = 500


@dataclass(frozen=True)
class Reopening:
    """One repair, in months. `revenue` is what the reopened stations then earn in a day.

    `importance` is what this station, and each later one in turn, is worth if it is taken now.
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
    """An order of repairs, its discounted value, and the revenue that is lost until it ends."""

    order: tuple[str, ...]
    value: float
    lost_revenue: float
    steps: Rows[Reopening]


class Closed(NamedTuple):
    """The closed stations, sorted by id."""

    id: NDArray[np.object_]
    load: Floats
    months: Floats
    fare: float
    interest: float

    def worth(self, stations: Ints, start: Floats | float) -> Floats:
        ends = start + self.months[stations]
        return self.fare * self.load[stations] * np.exp(-math.log1p(self.interest) * ends)

    def best(self) -> Ints:
        """Swapping two neighbours in an order gains value just when it sorts them by this key."""
        with np.errstate(over="ignore"):
            wait = np.expm1(math.log1p(self.interest) * self.months)
        wait = wait if self.interest else self.months
        urgency = np.divide(self.load, wait, np.full(len(wait), np.inf), where=wait > 0)
        return np.argsort(-urgency, kind="stable")

    def greedy(self) -> Ints:
        """Waiting discounts all stations alike, so the most important one is so at every step."""
        return np.argsort(-self._replace(fare=1).worth(np.arange(len(self.id)), 0), kind="stable")

    def maintain(self, order: Ints) -> Maintenance:
        end = self.months[order].cumsum()
        start, daily = np.append(0, end[:-1]), self.fare * self.load[order]
        worth = self.worth(order, start)
        lost = (_DAYS * self.months[order] * daily[::-1].cumsum()[::-1]).cumsum()
        shown = len(order) if len(order) <= MOST_COMPARED else 0
        steps = Rows(
            Reopening,
            id=self.id[order],
            load=self.load[order],
            start=start,
            end=end,
            worth=worth,
            revenue=daily.cumsum(),
            lost_so_far=lost,
            importance=[
                tuple(self.worth(order[step:shown], time).tolist())
                for step, time in enumerate(start)
            ],
        )
        return Maintenance(tuple(self.id[order]), float(worth.sum()), float(lost[-1]), steps)
