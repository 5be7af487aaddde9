"""Each link's response as an uncertain variable."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable
from functools import cached_property, partial
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres._progress import OnProgress, Progress, ignore
from uncres._workers import Workers
from uncres.network.model import Network
from uncres.performance.flow.solver import Cut, MaxFlow
from uncres.resilience.carriers import Carrier, FlowCarrier
from uncres.resilience.disruption import Disruption
from uncres.resilience.hit import opposites
from uncres.resilience.response import allowed_shortfall, fill_shortfalls
from uncres.uncertain.batch import Batch
from uncres.uncertain.numerics import integrate, largest_belief
from uncres.uncertain.tabulated import Tabulated, table_beliefs

Key = TypeVar("Key", bound=Hashable)

_CASES_PER_STEP = 2048


class Measures(NamedTuple):
    resilience: Floats
    expected_response: Floats
    assured_response: Floats


class Exposure(ABC):
    """The links of a network, sorted by `follow` into cases that respond alike.

    Links are one case if they agree in their curve of flow, their drop and their repair time.
    Case 0 is every link whose hit changes nothing, which in a city is nearly all of them.
    """

    link_loss: Floats
    files: tuple[Path, ...] = ()
    wanted: float | None = None  # all trips, if those are the performance
    unserved: float | None = None

    def __init__(self, network: Network, disruption: Disruption, cut: Cut, both_ways: bool) -> None:
        self.network, self.disruption, self.cut = network, disruption, cut
        self.both_ways, self.notes = both_ways, list[str]()
        if disruption.target is None:
            disruption.require_room(cut.capacity, "maximum flow")
        self.service = disruption.service(cut.capacity)
        self.allowed = allowed_shortfall(disruption.threshold)

    def __getstate__(self) -> dict[str, Any]:
        """A copy leaves the solver behind, and makes its own if it needs one."""
        return {name: value for name, value in vars(self).copy().items() if name != "carrier"}

    @cached_property
    @abstractmethod
    def carrier(self) -> Carrier: ...

    @abstractmethod
    def follow(self, links: Ints, workers: Workers, progress: OnProgress) -> None:
        """Find what a hit does, for these links at least."""

    @abstractmethod
    def shortfall(self, cases: Ints, drop: Floats, repair: Floats) -> Floats: ...

    def _sort_into_cases(self, exposed: list[int], curves: Iterable[Key], flat: Key) -> list[Key]:
        """Return each case's curve."""
        usual = self.disruption.drop, self.disruption.repair
        laws = [usual, *self.disruption.laws(self.network.links, exposed)]
        # Equal cells of a table are one object, whose identity is far quicker to hash.
        keys = [(c, id(d), id(r)) for c, (d, r) in zip([flat, *curves], laws, strict=True)]
        cases = dict(zip(keys, laws, strict=True))
        number = {key: place for place, key in enumerate(cases)}
        self.case_of = np.zeros(len(self.network.links), np.intp)
        self.case_of[exposed] = [number[key] for key in keys[1:]]
        self.laws = list(cases.values())
        self._drops = Batch([drop for drop, _ in self.laws])
        self._repairs = Batch([repair for _, repair in self.laws])
        return [curve for curve, _, _ in cases]

    def __len__(self) -> int:
        return len(self.laws)

    def shortfall_at(self, cases: Ints, belief: Floats | float) -> Floats:
        """The operational law: the shortfall rises with both variables, so both take one belief."""
        beliefs = np.broadcast_to(belief, len(cases))
        drop, repair = self._drops.icdf(cases, beliefs), self._repairs.icdf(cases, beliefs)
        return self.shortfall(cases, drop, repair)

    def measure(self, belief: float, points: int | None, progress: OnProgress) -> Measures:
        """The measures of each link: exact, or from a table of so many `points`."""
        parts = []
        for done in range(0, len(self), _CASES_PER_STEP):
            progress(Progress("Finding belief degrees", done, len(self)))
            cases = np.arange(done, min(done + _CASES_PER_STEP, len(self)))
            if points is None:
                parts.append(self._exact(cases, belief))
            else:
                curves = (partial(self.shortfall_at, np.full(points, case)) for case in cases)
                rows = [tabulated_measures(each, self.allowed, belief, points) for each in curves]
                parts.append(np.array(rows).T)
        return Measures(*np.hstack(parts).take(self.case_of, axis=1))

    def resilience(self, cases: Ints, allowed: Floats | None = None) -> Floats:
        most = np.broadcast_to(self.allowed if allowed is None else allowed, len(cases))

        def copes(rows: Ints, beliefs: Floats) -> Flags:
            return self.shortfall_at(cases[rows], beliefs) <= most[rows]

        return largest_belief(copes, len(cases))

    def resilience_by_threshold(self, thresholds: list[float], points: int | None) -> Floats:
        """A row of cases for each threshold."""
        allowed, cases = np.array(list(map(allowed_shortfall, thresholds))), np.arange(len(self))
        if points:
            curves = (partial(self.shortfall_at, np.full(points, case)) for case in cases)
            return np.array([_tabulated(each, points).cdf(allowed) for each in curves]).T
        found = self.resilience(np.tile(cases, len(allowed)), allowed.repeat(len(cases)))
        return found.reshape(len(allowed), -1)

    def _exact(self, cases: Ints, belief: float) -> Floats:
        def shortfall(rows: Ints, beliefs: Floats) -> Floats:
            return self.shortfall_at(cases[rows], beliefs)

        expected = integrate(shortfall, np.linspace(0, 1, 5), len(cases), absolute=1e-11)
        expected = np.clip(expected, self.shortfall_at(cases, 0), self.shortfall_at(cases, 1))
        return np.array(
            [self.resilience(cases), 1 - expected, 1 - self.shortfall_at(cases, belief)]
        )


def _tabulated(shortfall_at: Callable[[Floats], Floats], points: int) -> Tabulated:
    return Tabulated(tuple(np.maximum.accumulate(shortfall_at(table_beliefs(points)))))


def tabulated_measures(
    shortfall_at: Callable[[Floats], Floats], allowed: float, belief: float, points: int
) -> tuple[float, float, float]:
    table = _tabulated(shortfall_at, points)
    return table.cdf(allowed), 1 - table.mean(), 1 - table.icdf(belief)


class FlowExposure(Exposure):
    """With a maximum flow, a link's capacity and its loss give its whole curve."""

    def __init__(
        self,
        network: Network,
        disruption: Disruption,
        progress: OnProgress = ignore,
        both_ways: bool = False,
    ) -> None:
        progress(Progress("Finding the maximum flow"))
        flow = MaxFlow(network)
        super().__init__(network, disruption, flow.cut(), both_ways)
        self.link_loss, capacity = flow.losses(progress), network.links.capacity
        if both_ways:
            capacity = self._take_opposites()
        exposed = np.flatnonzero((self.link_loss > 0) & np.isfinite(capacity))
        curves = zip(capacity[exposed].tolist(), self.link_loss[exposed].tolist(), strict=True)
        keys = self._sort_into_cases(exposed.tolist(), curves, (0.0, 0.0))
        self.capacity, self.loss = np.array(keys).T.copy()  # by case

    @cached_property
    def carrier(self) -> Carrier:
        return FlowCarrier(MaxFlow(self.network))

    def follow(self, links: Ints, workers: Workers, progress: OnProgress) -> None:
        """All links were followed at once."""

    def shortfall(self, cases: Ints, drop: Floats, repair: Floats) -> Floats:
        out = np.empty(len(cases))
        fill_shortfalls(self.service, self.capacity[cases], self.loss[cases], drop, repair, out)
        return out

    def _take_opposites(self) -> Floats:
        """A flow needs at most one direction of a road, so a hit on both is a hit on that one."""
        own, single = self.network.links.capacity, self.link_loss.copy()
        capacity, carrier = own.copy(), self.carrier
        for link, against in enumerate(opposites(self.network)):
            against = [each for each in against if own[each] < np.inf]
            if against and not (single[link] and own[link] < np.inf):
                loss = single[against[0]]
                if len(against) > 1:
                    with carrier.trial():
                        left, _ = carrier.probe(np.array(against), np.zeros((1, len(against))))
                    loss = carrier.intact - left[0]
                if loss > carrier.precision:
                    capacity[link], self.link_loss[link] = own[against].sum(), loss
        return capacity
