"""The trips that fit as a performance. A link's curve may have many corners, so each is traced."""

from functools import cached_property
from typing import Any

import numpy as np

from uncres._errors import counted
from uncres.network.model import Network
from uncres.network.trips import Trips
from uncres.performance.base import Accuracy, Throughput
from uncres.performance.capacity import CapacityPerformance
from uncres.performance.trips.demand import demand_of
from uncres.performance.trips.program import TripsProgram

# The solver's tolerances blur this share of the trips that fit.
_ROUNDING = 1e-9
# From this many links and pairs on, a probe is dear enough to settle for a rougher integral.
_LARGE = 300


class TripsPerformance(CapacityPerformance[TripsProgram]):
    note_on_fewer_links = "With trips and scenarios, only the links that are hit are listed."

    def __init__(self, network: Network, trips: Trips) -> None:
        self.network = network
        self.files = trips.files
        self._demand = demand_of(network, trips)
        self.span = self.program.intact
        self._load = self.program.intact_load
        unserved = self._demand.total - self.span
        self.throughput = Throughput(
            max_flow=self.span,
            cut_links=tuple(network.links.id[link] for link in self.program.binding_links),
            trips=self._demand.total,
            unserved_trips=unserved if unserved > self.accuracy.level else 0.0,
        )

    def _solve_intact(self) -> TripsProgram:
        return TripsProgram(self.network, self._demand)

    @cached_property
    def accuracy(self) -> Accuracy:
        is_large = len(self.program.limits) >= _LARGE
        return Accuracy(
            level=_ROUNDING * self.span, of_depth=0.0, expected_response=1e-4 if is_large else 1e-6
        )

    def may_lose(self, links: tuple[int, ...]) -> bool:
        """Without links that carry no trips, the same trips still fit."""
        return bool(self._load[list(links)].sum() > 0)

    def notes(self) -> list[str]:
        nodes = self.network.nodes
        notes = []
        if nodes.supply.any() or nodes.demand.any():
            notes.append("The trips take the place of the sources and sinks.")
        return [*notes, *self._demand.notes, *self._notes_on_two_way_links()]

    def _notes_on_two_way_links(self) -> list[str]:
        """A road's capacity is usually quoted for each direction, so sharing it may surprise."""
        links = self.network.links
        is_limited = (links.capacity > 0) & np.isfinite(links.capacity)
        shared = int((~links.directed & is_limited).sum())
        if not shared:
            return []
        return [
            f"On {counted(shared, 'two-way link')}, the trips in both directions share one "
            "capacity. If it is for each direction, give each direction a one-way link of its "
            "own, and pass --both-ways to hit the two together."
        ]

    def settings(self) -> dict[str, Any]:
        return {"trips": self._demand.name}
