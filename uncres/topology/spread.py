"""How the load of a closed station spreads to its neighbours, and closes those that it overloads.

This is a load-capacity model with local redistribution. A station's capacity is its first load
times 1 + tolerance. Stations close in rounds, and all of a round close before any passes on load.

Invariant: the stations' loads and the load that was shed add up to the sum of the first loads.
"""

from collections.abc import Iterable

import numpy as np

from uncres._arrays import Floats, Ints
from uncres.topology.tracks import Adjacency

# A load must exceed a capacity by this factor, so that rounding error overloads no station.
_OVERLOAD_FACTOR = 1 + 1e-12


class StationLoads:
    """Which stations are open, what each carries, and the load that was `shed` altogether."""

    def __init__(self, adjacency: Adjacency, load: Floats, tolerance: float) -> None:
        self._adjacency = adjacency
        self._capacity = (1 + tolerance) * load
        self.load = load.copy()
        self.is_open = np.ones(len(load), bool)
        self.shed = 0.0

    def attack(self, stations: Iterable[int]) -> list[list[int]]:
        """Close these and whatever they overload. Return each round's closures, these first."""
        rounds: list[list[int]] = []
        closing = sorted(stations)
        while closing:
            self.is_open[closing] = False
            receivers: set[int] = set()
            for station in closing:
                # An attacked station keeps no load, and an overloaded one keeps its capacity.
                kept = self._capacity[station] if rounds else 0.0
                neighbours = self._open_neighbours(station)
                self._pass_on(station, kept, neighbours)
                receivers.update(neighbours.tolist())
            rounds.append(closing)
            closing = sorted(station for station in receivers if self._is_overloaded(station))
        return rounds

    def _open_neighbours(self, station: int) -> Ints:
        first = self._adjacency.first
        neighbours: Ints = np.unique(self._adjacency.head[first[station] : first[station + 1]])
        return neighbours[self.is_open[neighbours]]

    def _pass_on(self, station: int, kept: float, neighbours: Ints) -> None:
        """Share a station's load above `kept` among these neighbours, by their capacities."""
        excess = self.load[station] - kept
        self.load[station] = kept
        if len(neighbours) == 0:
            self.shed += float(excess)
            return
        capacities = self._capacity[neighbours]
        shares = capacities / capacities.sum() if capacities.any() else 1 / len(neighbours)
        self.load[neighbours] += excess * shares

    def _is_overloaded(self, station: int) -> bool:
        return bool(self.load[station] > self._capacity[station] * _OVERLOAD_FACTOR)
