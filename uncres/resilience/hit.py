"""Several limits that drop and recover together, and the flow's exact corners on the way."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres.network.model import Network
from uncres.resilience.carriers import Carrier
from uncres.resilience.response import Service, fill_stretches

_MOST_ROUNDS = 200  # each at least halves what is in doubt, or finds a corner
Enough = Callable[[Floats, Floats], Flags]


class Points(NamedTuple):
    """Points of many concave curves, sorted by curve and then by time."""

    curve: Ints
    time: Floats
    flow: Floats
    slope: Floats


class Hit:
    """Each hit component has a share that recovers. A limit keeps the least share of its gates."""

    def __init__(self, carrier: Carrier, links: list[list[int]], nodes: list[int]) -> None:
        """A component is a list of links that are hit as one, or a node."""
        gates: dict[int, list[int]] = {}
        touched = (np.flatnonzero((carrier.ends == node).any(axis=1)).tolist() for node in nodes)
        for component, members in enumerate([*links, *touched]):
            for limit in members:
                if 0 < carrier.limits[limit] < np.inf:
                    gates.setdefault(limit, []).append(component)
        width = max(map(len, gates.values()), default=1)
        self.carrier, self.components = carrier, len(links) + len(nodes)
        self._changed = np.array(list(gates), np.int64)
        padded = [each + each[:1] * (width - len(each)) for each in gates.values()]
        self._gates = np.array(padded, np.intp).reshape(-1, width)

    @property
    def size(self) -> int:
        return max(self._gates.size, self.components)

    def curve(self) -> Points:
        """The flow against one share that all components have, from 0 to 1."""
        ones = np.ones((1, self.components))
        scale = Service(self.carrier.intact, 0.0, self.carrier.intact, 1.0)
        return self.trace(scale, ones, ones)

    def shortfalls(
        self, service: Service, drop: Floats, repair: Floats, enough: Enough | None = None
    ) -> Floats:
        """For each row of drops and times: exact, unless bounds on it are found to be `enough`."""
        least, most = _bounds(service, self.trace(service, drop, repair, enough))
        # A smooth curve lies two thirds of the way from its chord to its tangents.
        return least + (most - least) / 3 if enough else most

    def trace(
        self, service: Service, drop: Floats, repair: Floats, enough: Enough | None = None
    ) -> Points:
        """Probe where two tangents meet: either that is a corner, or it gives a new tangent."""
        drop = np.where(repair > 0, np.clip(drop, 0, 1), 0)
        repair, count = np.where(repair > 0, np.maximum(repair, 1e-200), 1), len(drop)
        with self.carrier.trial():
            ends = np.tile([0, service.horizon], count)
            points = self._probe(drop, repair, np.arange(count).repeat(2), ends)
            for _ in range(_MOST_ROUNDS):
                time, doubt = _meetings(points)
                bent = doubt > self.carrier.precision
                if enough:
                    bent &= ~enough(*_bounds(service, points))[points.curve[:-1]]
                if not len(after := np.flatnonzero(bent)):
                    break
                new = self._probe(drop, repair, points.curve[after], time[after])
                points = Points._make(map(np.insert, points, [after + 1] * 4, new))
        return points

    def _probe(self, drop: Floats, repair: Floats, curve: Ints, time: Floats) -> Points:
        left = np.maximum(1 - time[:, None] / repair[curve], 0)
        shares, rates = 1 - drop[curve] * left, np.where(left > 0, (drop / repair)[curve], 0)
        lowest = self._gates[np.arange(len(self._gates)), shares[:, self._gates].argmin(axis=2)]
        full = self.carrier.limits[self._changed]
        limits = full * np.take_along_axis(shares, lowest, 1)
        order = np.argsort(
            limits.sum(axis=1), kind="stable"
        )  # each warm start is then a short step
        flow, prices = (
            each[np.argsort(order)] for each in self.carrier.probe(self._changed, limits[order])
        )
        slope = (prices * full * np.take_along_axis(rates, lowest, 1)).sum(axis=1)
        whole = flow >= self.carrier.intact - self.carrier.precision
        flow = np.where(whole, self.carrier.intact, np.maximum(flow, 0))
        return Points(curve, time, flow, np.where(whole, 0, slope))


def _meetings(points: Points) -> tuple[Floats, Floats]:
    """Where the tangents of each two neighbours meet, and how far above their chord."""
    width, rise = np.diff(points.time), np.diff(points.flow)
    above = np.maximum(points.slope[:-1] * width - rise, 0)
    below = np.maximum(rise - points.slope[1:] * width, 0)
    share = np.divide(below, above + below, np.zeros(len(width)), where=above + below > 0)
    time = points.time[:-1] + share * width
    inside = (points.time[:-1] < time) & (time < points.time[1:])
    return time, np.where(inside, above * share, 0)


def _bounds(service: Service, points: Points) -> tuple[Floats, Floats]:
    """Each curve's least and most shortfall: it lies between its tangents and its chords."""
    means, share = (
        np.empty(len(points.flow) - 1),
        np.maximum(np.diff(points.time), 0) / service.horizon,
    )
    fill_stretches(service, points.flow, means)
    doubt = _meetings(points)[1] / 2 / (service.full - service.floor)
    most, between = (np.bincount(points.curve[:-1], each * share) for each in (means, doubt))
    return np.clip(most - between, 0.0, 1.0), np.minimum(most, 1.0).astype(np.float64)


def opposites(network: Network) -> list[list[int]]:
    """For each one-way link, the one-way links that run the other way between its nodes."""
    links = network.links
    pairs = list(
        zip(links.tail.tolist(), links.head.tolist(), links.directed.tolist(), strict=True)
    )
    running: dict[tuple[int, int, bool], list[int]] = {}
    for link, (tail, head, directed) in enumerate(pairs):
        if directed and tail != head:
            running.setdefault((head, tail, True), []).append(link)
    return [running.get(pair, []) for pair in pairs]
