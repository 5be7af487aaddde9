"""A link's response in closed form (Dong, Li and Kang, 2022, equations 29 and 32)."""

from dataclasses import dataclass
from typing import Any

import sympy

from uncres import _settings as settings
from uncres._progress import ignore
from uncres._wording import amount
from uncres.network.model import Network
from uncres.resilience.assessment import Assessment
from uncres.resilience.exposure import FlowExposure
from uncres.resilience.response import Service
from uncres.uncertain.distribution import Distribution
from uncres.uncertain.symbolic import BELIEF, Formula, exact, pieces
from uncres.uncertain.text import DistributionLike

_DROP, _REPAIR = sympy.symbols("D T", positive=True)


@dataclass(frozen=True)
class ClosedForm:
    """The `response` to a loss of capacity D for a time T, and its `inverse` distribution."""

    response: Formula
    inverse: Formula


def closed_form(
    network: Network,
    link: str | int,
    *,
    horizon: float = settings.HORIZON.default,
    drop: DistributionLike = settings.DROP.default,
    repair: DistributionLike = settings.REPAIR.default,
    floor: float = settings.FLOOR.default,
    target: float | None = settings.TARGET.default,
    both_ways: bool = settings.BOTH_WAYS.default,
) -> ClosedForm:
    """One link's response as sympy expressions. The arguments are those of `evaluate`.

    The inverse at alpha is the value that the response stays below with that belief, so the
    assured response at a belief is the inverse at 1 minus it.
    """
    assessment = Assessment(network, {**locals(), "explain": link}, ignore)
    return _Link(assessment).closed_form()


def explain(assessment: Assessment) -> dict[str, Any]:
    link = _Link(assessment)
    formulas = vars(link.closed_form())
    texts = {name: str(each) for name, each in formulas.items()}
    latex = {f"{name}_latex": each.latex() for name, each in formulas.items()}
    return {"link": link.id, "steps": tuple(link.steps()), **texts, **latex}


class _Link:
    def __init__(self, assessment: Assessment) -> None:
        exposure, row = assessment.exposure, assessment.explained
        assert isinstance(exposure, FlowExposure)
        assert row is not None
        links, case = assessment.network.links, exposure.case_of[row]
        self.id, self.service, self.used = links.id[row], exposure.service, assessment.used
        self.capacity = float(exposure.capacity[case] if case else links.capacity[row])
        self.loss, self.lost = float(exposure.loss[case]), float(exposure.link_loss[row])
        self.drop, self.repair = exposure.disruption.laws(links, [row])[0]
        self.resilience = float(assessment.measures.resilience[row])

    def closed_form(self) -> ClosedForm:
        response = _response(self.service, self.capacity, self.loss)
        size, branches = exact(self.capacity) if self.loss else 1, []
        drops, repairs = _clipped(self.drop, 1), _clipped(self.repair, None)
        # sympy cannot have a piecewise value in a condition, so the laws' pieces go outside.
        for end in sorted({*drops, *repairs}):
            drop, repair = (law[min(e for e in law if e >= end)] for law in (drops, repairs))
            with sympy.evaluate(False):  # sympy would try, at length, to solve each condition
                value = response.xreplace({_DROP: size * drop, _REPAIR: repair})
            branches.append((value, 1 - end <= BELIEF if end < 1 else True))
        at_belief = sympy.Piecewise(*branches, evaluate=False) if len(branches) > 1 else value
        return ClosedForm(Formula(response, (_DROP, _REPAIR)), Formula(at_belief, (BELIEF,)))

    def steps(self) -> list[str]:
        flow, floor, full, horizon = self.service
        steps = [
            f"The intact flow is F = {amount(flow)}. Without link {self.id}, of capacity "
            f"C = {amount(self.capacity)}, it is {amount(flow - self.lost)}: the loss is "
            f"L = {amount(self.lost)}."
        ]
        if self.used["both_ways"]:
            steps[0] += " Both ways are hit, and C is of the direction that the flow needs."
        verdict = f"So the resilience, the belief that the network copes, is {self.resilience:.6g}."
        if not self.loss:
            why = "A hit does not degrade a link with no limit" if self.lost else "Nothing is lost"
            response = float(_response(self.service, 0, 0))
            return [*steps, f"{why}, so the response is always {amount(response)}.", verdict]
        spare = self.capacity - self.loss + max(flow - full, 0)
        steps += [
            f"A hit takes a capacity D = C x {self.drop}, which comes back evenly over the time "
            f"T = {self.repair}. The first {amount(spare)} of it is spare, so service first falls "
            f"short by the gap d = D - {amount(spare)}, which closes at the rate D/T.",
            f"If d is positive, the flow lost over the horizon H = {amount(horizon)} is the "
            "triangle d*d*T/(2D) if the gap closes in time, or else d*H - D*H*H/(2T).",
        ]
        if floor:
            steps[-1] += (
                f" Below the floor nothing more is lost, so take off the same for a gap of "
                f"d - {amount(min(flow, full) - floor)}, if that is positive."
            )
        best = f"{amount(max(flow - floor, 0))}/{amount(full - floor)}" if flow < full else "1"
        steps.append(
            f"The response is {best} - lost/({amount(full - floor)} x H). It falls with both D and "
            "T, so take both at one belief, and raise that for as long as the response is at "
            f"least {amount(self.used['threshold'])}."
        )
        near = [min(max(self.resilience + step, 0.01), 0.99) for step in (-0.1, 0.1)]
        beliefs = sorted({*(round(each, 2) for each in near), min(self.resilience, 1 - 1e-12)})
        if self.used["points"]:
            verdict += " It is interpolated in the 99-method's table."
        return [*steps, *(self._worked(each, spare) for each in beliefs), verdict]

    def _worked(self, belief: float, spare: float) -> str:
        _, floor, full, horizon = self.service
        lost = self.capacity * min(max(self.drop.icdf(belief), 0), 1)
        time = min(max(self.repair.icdf(belief), 0), 1e300)
        formula = Formula(_response(self.service, self.capacity, self.loss), (_DROP, _REPAIR))
        best = formula(1e-300, 1e-300)
        response = formula(max(lost, 1e-300), max(time, 1e-300))
        area = (best - response) * (full - floor) * horizon
        return (
            f"At belief {belief:.6g}: D = {lost:.6g}, T = {time:.6g}, "
            f"d = {lost - spare:.6g}, lost = {area:.6g}, response = {response:.6g}."
        )


def _clipped(law: Distribution, most: float | None) -> dict[Any, Any]:
    found = pieces(law, 1 - BELIEF)
    for end, value in found.items():
        if law.icdf(0) < 0:
            value = sympy.Max(value, 0, evaluate=False)
        found[end] = (
            sympy.Min(value, most, evaluate=False) if most and law.icdf(1) > most else value
        )
    return found


def _response(service: Service, capacity: float, loss: float) -> Any:
    flow, floor, full, horizon = map(exact, service)
    best = min(flow, full)
    if best <= floor:
        return sympy.Integer(0)
    top, gaps = (best - floor) / (full - floor), []
    if loss:
        spare = exact(capacity) - exact(loss) + flow - best
        gaps = [each for each in (spare, spare + best - floor) if each < exact(capacity)]

    def branches(spare: Any) -> list[tuple[Any, Any]]:
        gap = _DROP - spare
        return [
            (0, spare >= _DROP),
            (gap**2 * _REPAIR / (2 * _DROP), gap * _REPAIR <= _DROP * horizon),
            (gap * horizon - _DROP * horizon**2 / (2 * _REPAIR), True),
        ]

    if not gaps:
        return top
    scale = (full - floor) * horizon
    response = sympy.Piecewise(*((top - area / scale, when) for area, when in branches(gaps[0])))
    # What would be lost below the floor is given back.
    return response + sum(sympy.Piecewise(*branches(each)) / scale for each in gaps[1:])
