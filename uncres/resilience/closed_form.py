"""A link's response in closed form (Dong, Li and Kang, 2022, equations 29 and 32).

This is `response.ramp_shortfall` again, in sympy's exact numbers. It exists only for a link whose
curve is a ramp, as every link's is for a maximum flow.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import sympy

from uncres.performance.curves import Ramps
from uncres.resilience.disruption import Laws
from uncres.resilience.exposure import Exposure
from uncres.resilience.response import Service
from uncres.uncertain.distribution import Distribution
from uncres.uncertain.symbolic import BELIEF, Formula, exact, pieces

_CAPACITY_LOST, _REPAIR_TIME = sympy.symbols("D T", positive=True)


@dataclass(frozen=True)
class ClosedForm:
    """The result of `closed_form`.

    Attributes
    ----------
    response : Formula
        The response to a loss of capacity D that is regained over a time T.
    inverse : Formula
        The response's inverse distribution at a belief alpha.

    Examples
    --------
    >>> form = uncres.closed_form(uncres.read_network("road7"), 12)
    >>> round(form.response(6, 5), 4), round(form.inverse(0.1), 3)
    (0.8929, 0.692)
    """

    response: Formula
    inverse: Formula


class RampLink(NamedTuple):
    """All that one link's response depends on."""

    service: Service
    capacity: float
    loss: float  # It is 0 if no hit on the link changes the flow.
    laws: Laws


def ramp_link(exposure: Exposure, link: int) -> RampLink:
    ramps = exposure.curves.shapes
    assert isinstance(ramps, Ramps)
    assessment = exposure.assessment
    links = assessment.network.links
    curve = exposure.curves.curve_of[link]
    return RampLink(
        service=assessment.service,
        capacity=float(ramps.capacity[curve] if curve else links.capacity[link]),
        loss=float(ramps.loss[curve]),
        laws=assessment.disruption.laws(links, [link])[0],
    )


def closed_form_of(link: RampLink) -> ClosedForm:
    response = response_formula(link)
    return ClosedForm(response, Formula(_inverse(link, response.expression), (BELIEF,)))


def response_formula(link: RampLink) -> Formula:
    return Formula(_response(link), (_CAPACITY_LOST, _REPAIR_TIME))


def _response(link: RampLink) -> Any:
    flow, floor, full, horizon = map(exact, link.service)
    best = min(flow, full)
    if best <= floor:
        return sympy.Integer(0)
    undisturbed = (best - floor) / (full - floor)
    if not link.loss:
        return undisturbed
    capacity = exact(link.capacity)
    spare = capacity - exact(link.loss) + flow - best
    if spare >= capacity:
        return undisturbed

    scale = (full - floor) * horizon
    areas = _areas_beyond(spare, horizon)
    response = sympy.Piecewise(*((undisturbed - area / scale, when) for area, when in areas))
    reaches_floor = spare + best - floor
    if reaches_floor >= capacity:
        return response
    # Below the floor nothing more is lost, so that area is given back.
    return response + sympy.Piecewise(*_areas_beyond(reaches_floor, horizon)) / scale


def _areas_beyond(spare: Any, horizon: Any) -> list[tuple[Any, Any]]:
    """The area of the lost capacity above `spare`: none, a triangle or a trapezoid, and when."""
    lost, time = _CAPACITY_LOST, _REPAIR_TIME
    gap = lost - spare
    return [
        (0, spare >= lost),
        (gap**2 * time / (2 * lost), gap * time <= lost * horizon),
        (gap * horizon - lost * horizon**2 / (2 * time), True),
    ]


def _inverse(link: RampLink, response: Any) -> Any:
    """The operational law: the response falls with both variables, so both are at 1 - alpha."""
    capacity = exact(link.capacity) if link.loss else 1
    drops = _clipped_pieces(link.laws.drop, most=1)
    repairs = _clipped_pieces(link.laws.repair, most=None)
    # sympy cannot have a piecewise value in a condition, so the laws' pieces go outside.
    branches = []
    for end in sorted({*drops, *repairs}):
        drop = _piece_up_to(drops, end)
        repair = _piece_up_to(repairs, end)
        # Left to itself, sympy would try at length to solve each condition.
        with sympy.evaluate(False):
            value = response.xreplace({_CAPACITY_LOST: capacity * drop, _REPAIR_TIME: repair})
        condition = 1 - end <= BELIEF if end < 1 else True
        branches.append((value, condition))
    if len(branches) == 1:
        return branches[0][0]
    return sympy.Piecewise(*branches, evaluate=False)


def _piece_up_to(by_end: dict[Any, Any], belief: Any) -> Any:
    return by_end[min(end for end in by_end if end >= belief)]


def _clipped_pieces(law: Distribution, most: float | None) -> dict[Any, Any]:
    """The law's formulas at 1 - alpha, kept from 0 to `most`, by the belief where each ends."""
    clipped = {}
    for end, value in pieces(law, 1 - BELIEF).items():
        if law.icdf(0) < 0:
            value = sympy.Max(value, 0, evaluate=False)
        if most is not None and law.icdf(1) > most:
            value = sympy.Min(value, most, evaluate=False)
        clipped[end] = value
    return clipped
