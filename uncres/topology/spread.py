"""How the load of a closed station spreads, and closes others."""

from collections.abc import Iterable

import numpy as np

from uncres._arrays import Floats
from uncres.topology.tracks import Adjacency

_ROUNDING = 1 + 1e-12  # a load that just reaches a capacity does not exceed it


class Stations:
    """The stations' state. Their loads and what was shed always add up to the first loads."""

    def __init__(self, net: Adjacency, load: Floats, tolerance: float) -> None:
        self._net, self._capacity = net, (1 + tolerance) * load
        self.load, self.shed = load.copy(), 0.0
        self.is_open = np.ones(len(load), bool)

    def attack(self, stations: Iterable[int]) -> list[list[int]]:
        """Close these and whatever they overload. Return each round's closures, these first."""
        rounds: list[list[int]] = []
        closing = sorted(stations)
        while closing:
            self.is_open[closing] = False
            loaded: set[int] = set()
            for station in closing:
                loaded.update(self._pass_on(station, self._capacity[station] if rounds else 0.0))
            rounds.append(closing)
            closing = sorted(s for s in loaded if self.load[s] > self._capacity[s] * _ROUNDING)
        return rounds

    def _pass_on(self, station: int, held: float) -> list[int]:
        excess, self.load[station] = self.load[station] - held, held
        around = np.unique(self._net.head[self._net.first[station] : self._net.first[station + 1]])
        working = around[self.is_open[around]]
        if len(working):
            room = self._capacity[working]
            self.load[working] += excess * (room / room.sum() if room.any() else 1 / len(room))
        else:
            self.shed += float(excess)
        return list(working.tolist())
