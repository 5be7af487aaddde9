"""`--explain`: one link's answer, in steps that can be checked by hand."""

from uncres._wording import amount, duration
from uncres.resilience.closed_form import RampLink, closed_form_of, ramp_link, response_formula
from uncres.resilience.exposure import Exposure
from uncres.resilience.records import Explanation

# The formula divides by D and by T, so these stand in for 0 and for infinity.
_TINY = 1e-300
_HUGE = 1e300
# At a belief of exactly 1 a repair may never end.
_ALMOST_SURE = 1 - 1e-12


def explain(exposure: Exposure, row: int, resilience: float, points: int | None) -> Explanation:
    link = ramp_link(exposure, row)
    assessment = exposure.assessment
    name = assessment.network.links.id[row]
    loss_if_closed = float(exposure.curves.loss[row])

    steps = [_the_loss(link, name, loss_if_closed, assessment.both_ways)]
    verdict = f"So the resilience, the belief that the network copes, is {resilience:.6g}."
    if link.loss:
        steps += [_the_gap(link), _the_area(link, assessment.disruption.time_unit)]
        steps.append(_the_response(link, assessment.disruption.threshold))
        steps += [_worked_example(link, belief) for belief in _beliefs_around(resilience)]
        if points:
            verdict += " It is interpolated in the 99-method's table."
    else:
        steps.append(_the_constant_response(link, loss_if_closed))

    form = closed_form_of(link)
    return Explanation(
        link=name,
        steps=(*steps, verdict),
        response=str(form.response),
        inverse=str(form.inverse),
        response_latex=form.response.latex(),
        inverse_latex=form.inverse.latex(),
    )


def _spare_capacity(link: RampLink) -> float:
    above_target = max(link.service.intact - link.service.full, 0)
    return link.capacity - link.loss + above_target


def _the_loss(link: RampLink, name: str, loss: float, both_ways: bool) -> str:
    flow = link.service.intact
    text = (
        f"The intact flow is F = {amount(flow)}. Without link {name}, of capacity "
        f"C = {amount(link.capacity)}, it is {amount(flow - loss)}: the loss is L = {amount(loss)}."
    )
    if both_ways:
        text += " Both ways are hit, and C is of the direction that the flow needs."
    return text


def _the_constant_response(link: RampLink, loss_if_closed: float) -> str:
    why = "A hit does not degrade a link with no limit" if loss_if_closed else "Nothing is lost"
    response = float(response_formula(link).expression)
    return f"{why}, so the response is always {amount(response)}."


def _the_gap(link: RampLink) -> str:
    spare = amount(_spare_capacity(link))
    return (
        f"A hit takes a capacity D = C x {link.laws.drop}, which comes back evenly over the time "
        f"T = {link.laws.repair}. The first {spare} of it is spare, so service first falls "
        f"short by the gap d = D - {spare}, which closes at the rate D/T."
    )


def _the_area(link: RampLink, time_unit: str | None) -> str:
    flow, floor, full, horizon = link.service
    length = duration(horizon, time_unit) if time_unit else amount(horizon)
    text = (
        f"If d is positive, the flow lost over the horizon H = {length} is the "
        "triangle d*d*T/(2D) if the gap closes in time, or else d*H - D*H*H/(2T)."
    )
    if floor:
        text += (
            " Below the floor nothing more is lost, so take off the same for a gap of "
            f"d - {amount(min(flow, full) - floor)}, if that is positive."
        )
    return text


def _the_response(link: RampLink, threshold: float) -> str:
    flow, floor, full, _ = link.service
    scale = amount(full - floor)
    undisturbed = f"{amount(max(flow - floor, 0))}/{scale}" if flow < full else "1"
    return (
        f"The response is {undisturbed} - lost/({scale} x H). It falls with both D and T, so take "
        "both at one belief, and raise that for as long as the response is at least "
        f"{amount(threshold)}."
    )


def _beliefs_around(resilience: float) -> list[float]:
    """The resilience itself, and a round belief about a tenth below and above it."""
    near = [min(max(resilience + step, 0.01), 0.99) for step in (-0.1, 0.1)]
    return sorted({*(round(each, 2) for each in near), min(resilience, _ALMOST_SURE)})


def _worked_example(link: RampLink, belief: float) -> str:
    _, floor, full, horizon = link.service
    capacity_lost = link.capacity * min(max(link.laws.drop.icdf(belief), 0), 1)
    time = min(max(link.laws.repair.icdf(belief), 0), _HUGE)
    formula = response_formula(link)
    undisturbed = formula(_TINY, _TINY)
    response = formula(max(capacity_lost, _TINY), max(time, _TINY))
    area = (undisturbed - response) * (full - floor) * horizon
    gap = capacity_lost - _spare_capacity(link)
    return (
        f"At belief {belief:.6g}: D = {capacity_lost:.6g}, T = {time:.6g}, "
        f"d = {gap:.6g}, lost = {area:.6g}, response = {response:.6g}."
    )
