"""The response to a hit on each single link, as an uncertain variable.

The shortfall rises with both the drop and the repair time. By Liu's operational law, its inverse
distribution at a belief is therefore the shortfall with both taken at that belief. The resilience
is the largest belief at which that is allowed, found by bisection, and the expected response is an
integral over all beliefs.

Links with the same curve and the same laws respond alike, and form one *case*. Case 0 is every link
whose hit changes nothing, which in a city is nearly all of them.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres._progress import OnProgress, Progress
from uncres.performance.curves import LinkCurves
from uncres.resilience.assessment import Assessment
from uncres.resilience.disruption import Laws
from uncres.resilience.measures import Measures, shortfall_table, tabulated_measures
from uncres.resilience.response import allowed_shortfall, link_shortfalls
from uncres.uncertain.batch import Batch
from uncres.uncertain.numerics import integrate, largest_belief
from uncres.uncertain.tabulated import Tabulated

# So many cases are measured at once, which bounds the memory and lets progress be shown.
_CASES_PER_STEP = 2048
# The quadrature starts from four panels, which puts the corner of a zigzag on an edge.
_PANEL_EDGES = np.linspace(0, 1, 5)
_PANEL_ERROR = 1e-11


class Exposure:
    """Its length is the number of cases, and `case_of` gives each link's."""

    def __init__(self, assessment: Assessment, curves: LinkCurves) -> None:
        self.assessment = assessment
        self.allowed = assessment.allowed
        self.curves = curves
        self.case_of, self._curve_of_case, self.laws = _sort_into_cases(assessment, curves)
        self._drops = Batch([each.drop for each in self.laws])
        self._repairs = Batch([each.repair for each in self.laws])

    def __len__(self) -> int:
        return len(self.laws)

    def shortfall(self, cases: Ints, drop: Floats, repair: Floats) -> Floats:
        curves = self._curve_of_case[cases]
        return link_shortfalls(self.assessment.service, self.curves.shapes, curves, drop, repair)

    def shortfall_at(self, cases: Ints, belief: Floats | float) -> Floats:
        beliefs = np.broadcast_to(belief, len(cases))
        drop = self._drops.icdf(cases, beliefs)
        repair = self._repairs.icdf(cases, beliefs)
        return self.shortfall(cases, drop, repair)

    def resilience(self, cases: Ints, allowed: Floats | None = None) -> Floats:
        most = np.broadcast_to(self.allowed if allowed is None else allowed, len(cases))

        def copes(rows: Ints, beliefs: Floats) -> Flags:
            return self.shortfall_at(cases[rows], beliefs) <= most[rows]

        return largest_belief(copes, len(cases))

    def resilience_by_threshold(self, thresholds: list[float], points: int | None) -> Floats:
        """A row for each threshold, with a column for each case."""
        allowed = np.array([allowed_shortfall(each) for each in thresholds])
        cases = np.arange(len(self))
        if points:
            return np.array([table.cdf(allowed) for table in self._tables(cases, points)]).T
        found = self.resilience(np.tile(cases, len(allowed)), allowed.repeat(len(cases)))
        return found.reshape(len(allowed), -1)

    def measure(self, belief: float, points: int | None, progress: OnProgress) -> Measures:
        """The measures of each link: exact, or by the 99-method with so many `points`."""
        steps = []
        for done in range(0, len(self), _CASES_PER_STEP):
            progress(Progress("Finding belief degrees", done, len(self)))
            cases = np.arange(done, min(done + _CASES_PER_STEP, len(self)))
            if points is None:
                steps.append(self._exact_measures(cases, belief))
            else:
                steps.append(tabulated_measures(self._tables(cases, points), self.allowed, belief))
        by_case = np.hstack(steps)
        return Measures(*by_case.take(self.case_of, axis=1))

    def _exact_measures(self, cases: Ints, belief: float) -> Measures:
        def integrand(rows: Ints, beliefs: Floats) -> Floats:
            return self.shortfall_at(cases[rows], beliefs)

        expected = integrate(integrand, _PANEL_EDGES, len(cases), absolute=_PANEL_ERROR)
        # Clipping removes the quadrature's rounding where the shortfall does not vary.
        expected = np.clip(expected, self.shortfall_at(cases, 0), self.shortfall_at(cases, 1))
        return Measures(
            resilience=self.resilience(cases),
            expected_response=1 - expected,
            assured_response=1 - self.shortfall_at(cases, belief),
        )

    def _tables(self, cases: Ints, points: int) -> Iterator[Tabulated]:
        for case in cases:
            yield shortfall_table(partial(self.shortfall_at, np.full(points, case)), points)


def _sort_into_cases(assessment: Assessment, curves: LinkCurves) -> tuple[Ints, Ints, list[Laws]]:
    """Each link's case, and each case's curve and laws."""
    disruption = assessment.disruption
    links = assessment.network.links
    exposed = np.flatnonzero(curves.curve_of)
    case_curves = [0]
    case_laws = [Laws(disruption.drop, disruption.repair)]
    case_of_key: dict[tuple[int, int, int], int] = {}
    cases = []
    for link, curve in zip(exposed.tolist(), curves.curve_of[exposed].tolist(), strict=True):
        drop = links.drop[link] or disruption.drop
        repair = links.repair[link] or disruption.repair
        # Equal cells of a table are one object, whose identity is far quicker to hash.
        key = (curve, id(drop), id(repair))
        if key not in case_of_key:
            case_of_key[key] = len(case_laws)
            case_curves.append(curve)
            case_laws.append(Laws(drop, repair))
        cases.append(case_of_key[key])
    case_of = np.zeros(len(links), np.intp)
    case_of[exposed] = cases
    return case_of, np.array(case_curves), case_laws
