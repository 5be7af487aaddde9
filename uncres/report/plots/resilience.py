"""The pictures of `evaluate`, `compare` and a model: those of Dong, Li and Kang (2022)."""

from collections.abc import Sequence
from functools import cached_property, partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from uncres._arrays import Floats
from uncres._errors import at
from uncres._result import main_rows
from uncres._wording import percent
from uncres.report.plots.maps import Map
from uncres.report.plots.style import (
    BLUE,
    COLOURS,
    DASHES,
    FLOW,
    GREY,
    INK,
    ORANGE,
    PALE,
    TIME,
    Pictures,
    describe,
    legend,
    most_of,
    name_rows,
    pictures,
    short,
)
from uncres.resilience.comparison import Comparison
from uncres.resilience.evaluation import Evaluation, exposure_behind, ranked
from uncres.resilience.model import ModelEvaluation
from uncres.resilience.scenario import Scenario, ScenarioResilience

_ROWS = 20
_RESPONSE = "Response (mean share of full service)"


class _Subject:
    """What the curves are about: the link that was named, or else the worst scenario or link."""

    def __init__(self, result: Evaluation | Comparison, link: str | None) -> None:
        self.result, self.threshold = result, result.settings["threshold"]
        link = link or (result.explanation.link if result.explanation else None)
        event = None if link else result.scenario or next(iter(result.scenarios), None)
        if event:
            self.name = "the scenario" if event.name is None else short(event.name)
            self._terms = result.settings["scenarios"].get(event.name) or vars(event)
            self.resilience = event.resilience
        else:
            with at("link"):
                row = result.links.by_id(link) if link else result.weakest(1)[0]
            self.name, self._terms = f"link {short(row.id)}", {"hit_links": [row.id]}
            self.resilience = row.resilience

    @cached_property
    def scenario(self) -> Scenario:
        return Scenario(exposure_behind(self.result), None, self._terms)

    @cached_property
    def responses(self) -> tuple[Floats, Floats]:
        """Beliefs, and the response that is reached with each."""
        beliefs = np.linspace(0, 1, 21 if self.scenario.leeway else 401)
        beliefs = np.unique([*beliefs, self.resilience])
        return beliefs, 1 - self.scenario.shortfall_at(beliefs, lambda a, b: b - a < 1e-3 * b)


@pictures.register
def _evaluation(result: Evaluation, link: str | None) -> Pictures:
    found: Pictures = {"network": partial(_network, result), **_curves(_Subject(result, link))}
    if result.scenarios:
        return {"scenarios": partial(_scenarios, result), **found}
    return {"performance": found["performance"], **found} if result.scenario else found


@pictures.register
def _comparison(result: Comparison, link: str | None) -> Pictures:
    others: Pictures = {"network": partial(_network, result), **_curves(_Subject(result, link))}
    return {"comparison": partial(_beside, result), **others}


@pictures.register
def _model(result: ModelEvaluation, link: str | None) -> Pictures:
    columns = result.beliefs.column("belief"), result.beliefs.column("response")
    marks = result.settings["threshold"], result.resilience
    return {"response": lambda ax: _response(ax, "the system", *columns, *marks)}


def _curves(subject: _Subject) -> Pictures:
    return {
        "flow": partial(_flow, subject),
        "performance": partial(_performance, subject),
        "response": lambda ax: _response(
            ax, subject.name, *subject.responses, subject.threshold, subject.resilience
        ),
        "threshold": partial(_thresholds, subject),
    }


def _network(result: Evaluation | Comparison, ax: Axes) -> None:
    links = result.links.take(ranked(result.links.column("connector")))
    by_response = (links.column("resilience") == 1).all()
    name = "expected_response" if by_response else "resilience"
    title = "Every link has resilience 1; those that matter most" if by_response else ""
    drawn = Map(ax, result.network, title or "How sure can you be, if this link is hit?")
    if len(links):
        label = "Expected response" if by_response else "Resilience (belief degree); grey is 1"
        severity = drawn.scale(links.column(name), 1, label)
        worst = drawn.severe_links(drawn.rows(links.column("id")), severity)
        named = worst if len(worst) <= 40 else worst[: min(6, int((severity > 0).sum()))]
        drawn.nodes()
        drawn.name_links({row: drawn.network.links.id[row] for row in named})


def _flow(subject: _Subject, ax: Axes) -> None:
    scenario, links = subject.scenario, subject.result.network.links
    curve, single = scenario.curve, len(scenario.links) == 1 and not scenario.nodes
    capacity = links.capacity[scenario.links[0]] if single else 0
    absolute = 0 < capacity < np.inf
    ax.plot(curve.time * (capacity if absolute else 1), curve.flow, "o-", color=BLUE, markersize=4)
    x = f"Capacity of {subject.name}" if absolute else "Share of capacity that is left"
    describe(ax, f"Flow against capacity: {subject.name}", x, FLOW)


def _performance(subject: _Subject, ax: Axes) -> None:
    service = exposure_behind(subject.result).service
    for belief, colour, dash in zip((0.25, 0.5, 0.75, 0.95), COLOURS, DASHES, strict=False):
        points = subject.scenario.performance(belief)
        times, flows = (
            np.append([-0.05 * service.horizon, 0], points.time),
            np.append([service.max_flow] * 2, points.flow),
        )
        ax.plot(times, flows, dash, color=colour, label=f"belief {percent(belief)}")
    describe(ax, f"The least flow after the hit, by belief: {subject.name}", TIME, FLOW)
    legend(ax)


def _response(
    ax: Axes, name: str, beliefs: Floats, responses: Floats, threshold: float, resilience: float
) -> None:
    ax.plot(responses, 1 - beliefs, color=BLUE, label="distribution")
    ax.axvline(threshold, color=GREY, linestyle="--", linewidth=1, label=f"threshold {threshold:g}")
    label = f"resilience {resilience:.3f}"
    ax.plot(
        [threshold] * 2,
        [1 - resilience, 1],
        color=ORANGE,
        linewidth=4,
        solid_capstyle="butt",
        label=label,
    )
    ax.set_ylim(0, 1.02)
    describe(
        ax,
        f"The distribution of the response: {name}",
        _RESPONSE,
        "Belief that it is at most this",
    )
    legend(ax)


def _thresholds(subject: _Subject, ax: Axes) -> None:
    result, exposure = subject.result, exposure_behind(subject.result)
    beliefs, responses = subject.responses
    curves = {subject.name: (responses, beliefs)}
    if subject.name.startswith("link ") and not result.scenarios:
        fine, ids = np.linspace(0, 1, 401), result.network.links.id
        by_case = {
            exposure.case_of[ids.index(link.id)]: link.id for link in result.weakest(4)[::-1]
        }
        for case, name in reversed(by_case.items()):
            own = 1 - exposure.shortfall_at(np.full(len(fine), case), fine)
            curves.setdefault(f"link {short(name)}", (own, fine))
    least = min(subject.threshold, *(own.min() for own, _ in curves.values()))
    for place, (name, (own, levels)) in enumerate(curves.items()):
        line = [1, *own, least - 0.03 * (1 - least)], [0, *levels, 1]
        ax.plot(*line, DASHES[place % 4], color=COLOURS[place], label=name)
    ax.axvline(subject.threshold, color=GREY, linewidth=1, label=f"threshold {subject.threshold:g}")
    describe(
        ax,
        "Resilience against the threshold",
        "Threshold (mean share of full service)",
        "Resilience (belief degree)",
    )
    legend(ax, 3)


def _name(row: Any) -> str:
    return (row.name or "as given") if isinstance(row, ScenarioResilience) else str(row.id)


def _scenarios(result: Evaluation, ax: Axes) -> None:
    rows: Sequence[Any] = main_rows(result)[:_ROWS]
    bars = ax.barh(range(len(rows)), [row.resilience for row in rows], 0.6, color=BLUE)
    ax.bar_label(bars, fmt="%.3f", padding=4, fontsize=9, color=INK)
    ax.set_xlim(0, 1.08)
    name_rows(ax, list(map(_name, rows)))
    y = most_of(len(rows), len(main_rows(result)), "scenario")
    describe(ax, "How sure can you be in each scenario?", "Resilience (belief degree)", y)


def _beside(result: Comparison, ax: Axes) -> None:
    events = bool(result.scenario or result.scenarios)
    rows: Sequence[Any] = main_rows(result)[:_ROWS] if events else result.weakest(_ROWS)
    beliefs, chances = (
        [getattr(row, name) for row in rows] for name in ("resilience", "probability")
    )
    places, ends = np.arange(len(rows)), np.array([row.interval for row in rows]).T
    ax.hlines(places, beliefs, chances, color=PALE, linewidth=2, zorder=1)
    label = "probability, with its 95% interval"
    ax.errorbar(
        chances,
        places,
        xerr=np.abs(ends - chances),
        fmt="s",
        color=ORANGE,
        markersize=7,
        label=label,
    )
    ax.plot(beliefs, places, "o", color=BLUE, markersize=6, zorder=3, label="belief degree")
    name_rows(ax, list(map(_name, rows)))
    y = most_of(len(rows), len(main_rows(result)), "scenario" if events else "link")
    describe(ax, "Belief beside probability", "That the network copes (0 to 1)", y)
    legend(ax)
