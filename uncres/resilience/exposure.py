"""Each link's response as an uncertain variable."""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres._progress import OnProgress, Progress
from uncres.network.flow import MaxFlow
from uncres.network.model import Network
from uncres.resilience.disruption import Disruption
from uncres.resilience.response import allowed_shortfall, fill_shortfalls
from uncres.uncertain.batch import Batch
from uncres.uncertain.numerics import integrate, largest_belief
from uncres.uncertain.tabulated import Tabulated, table_beliefs

_CASES_PER_STEP = 2048


class Measures(NamedTuple):
    resilience: Floats
    expected_response: Floats
    assured_response: Floats


class Exposure:
    """The links of a network, sorted into cases that respond alike.

    Links are one case if they agree in capacity, loss, drop and repair time. Case 0 is every
    link whose hit changes nothing, which in a city is nearly all of them.
    """

    def __init__(self, network: Network, disruption: Disruption, progress: OnProgress) -> None:
        progress(Progress("Finding the maximum flow"))
        flow = MaxFlow(network)
        self.network, self.disruption, self.cut = network, disruption, flow.cut()
        if disruption.target is None:
            disruption.require_room(self.cut.capacity, "maximum flow")
        self.service = disruption.service(self.cut.capacity)
        self.allowed = allowed_shortfall(disruption.threshold)
        self.link_loss = flow.losses(progress)

        capacity = network.links.capacity
        exposed = np.flatnonzero((self.link_loss > 0) & np.isfinite(capacity))
        cases = {(0.0, 0.0, (disruption.drop, disruption.repair)): 0}
        keys = zip(
            capacity[exposed].tolist(),
            self.link_loss[exposed].tolist(),
            disruption.laws(network, exposed.tolist()),
            strict=True,
        )
        self.case_of = np.zeros(len(capacity), np.intp)
        self.case_of[exposed] = [cases.setdefault(key, len(cases)) for key in keys]
        self.laws = [laws for _, _, laws in cases]
        self._capacity, self._loss = np.array([case[:2] for case in cases]).T.copy()
        self._drops = Batch([drop for drop, _ in self.laws])
        self._repairs = Batch([repair for _, repair in self.laws])

    def __len__(self) -> int:
        return len(self.laws)

    def shortfall(self, cases: Ints, drop: Floats, repair: Floats) -> Floats:
        out = np.empty(len(cases))
        fill_shortfalls(self.service, self._capacity[cases], self._loss[cases], drop, repair, out)
        return out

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
                parts.append(
                    np.array([self._tabulated(int(case), belief, points) for case in cases]).T
                )
        return Measures(*np.hstack(parts)[:, self.case_of])

    def resilience(self, cases: Ints) -> Floats:
        def copes(rows: Ints, beliefs: Floats) -> Flags:
            return self.shortfall_at(cases[rows], beliefs) <= self.allowed

        return largest_belief(copes, len(cases))

    def _exact(self, cases: Ints, belief: float) -> Floats:
        def shortfall(rows: Ints, beliefs: Floats) -> Floats:
            return self.shortfall_at(cases[rows], beliefs)

        expected = integrate(shortfall, np.linspace(0, 1, 9), len(cases))
        expected = np.clip(expected, self.shortfall_at(cases, 0), self.shortfall_at(cases, 1))
        return np.array(
            [self.resilience(cases), 1 - expected, 1 - self.shortfall_at(cases, belief)]
        )

    def _tabulated(self, case: int, belief: float, points: int) -> tuple[float, float, float]:
        table = Tabulated(tuple(self.shortfall_at(np.full(points, case), table_beliefs(points))))
        return table.cdf(self.allowed), 1 - table.mean(), 1 - table.icdf(belief)
