"""The curves of one link or scenario, after the figures of Dong, Li and Kang (2022)."""

from functools import cached_property, partial

import numpy as np
from matplotlib.axes import Axes

from uncres._arrays import Flags, Floats
from uncres._errors import at
from uncres._wording import percent
from uncres.report.plots.style import (
    BLUE,
    COLOURS,
    DASHES,
    FLOW,
    GREY,
    ORANGE,
    Pictures,
    describe,
    legend,
    short,
    time_label,
)
from uncres.resilience.records import ScenarioResilience
from uncres.resilience.response import Bounds
from uncres.resilience.results import Comparison, Evaluation, exposure_behind, leading_scenario
from uncres.resilience.scenario import Scenario
from uncres.resilience.scenario_exposure import ScenarioExposure

_SERVICE = "Service (the span minus the shortfall)"
_BELIEFS_OVER_TIME = (0.25, 0.5, 0.75, 0.95)
_SMOOTH = 401  # The points of a curve over all beliefs.
_COARSE = 21  # The same, where each belief needs a curve of its own.
_LINKS_COMPARED = 4
_MOST_CORNERS_MARKED = 30


class Subject:
    """What the curves are about: the link that was named, or else the worst scenario or link."""

    def __init__(self, result: Evaluation | Comparison, link: str | None) -> None:
        self.result = result
        self.exposure = exposure_behind(result)
        self.threshold = result.settings["threshold"]
        if not link and result.explanation:
            link = result.explanation.link
        scenario = None if link else leading_scenario(result)
        self.is_link = scenario is None
        if scenario:
            self.name = "the scenario" if scenario.name is None else short(scenario.name)
            self.resilience = scenario.resilience
            self._hit = _as_given(result, scenario)
        else:
            with at("link"):
                row = result.links.by_id(link) if link else result.weakest(1)[0]
            self.name = f"link {short(row.id)}"
            self.resilience = row.resilience
            self._hit = Scenario(hit_links=[row.id])

    @cached_property
    def scenario(self) -> ScenarioExposure:
        return ScenarioExposure(self.exposure.assessment, self._hit)

    @cached_property
    def responses(self) -> tuple[Floats, Floats]:
        """Beliefs, and the response that is reached with each."""
        evenly = np.linspace(0, 1, _COARSE if self.scenario.leeway else _SMOOTH)
        beliefs = np.unique([*evenly, self.resilience])
        return beliefs, 1 - self.scenario.shortfall_at(beliefs, _looks_the_same)


def _as_given(result: Evaluation | Comparison, scenario: ScenarioResilience) -> Scenario:
    if scenario.name is None:
        return Scenario(hit_links=scenario.hit_links, hit_nodes=scenario.hit_nodes)
    return Scenario(**result.settings["scenarios"][scenario.name])


def _looks_the_same(bounds: Bounds) -> Flags:
    return bounds.most - bounds.least < 1e-3 * bounds.most


def curve_pictures(subject: Subject) -> Pictures:
    return {
        "flow": partial(_level_against_share, subject),
        "performance": partial(_level_over_time, subject),
        "response": partial(_response, subject),
        "threshold": partial(_resilience_against_threshold, subject),
    }


def _level_against_share(subject: Subject, ax: Axes) -> None:
    scenario = subject.scenario
    share, level = scenario.curve
    if subject.result.max_flow is None:
        line = "o-" if len(share) <= _MOST_CORNERS_MARKED else "-"
        ax.plot(share, level, line, color=BLUE, markersize=4)
        describe(ax, f"Service against share: {subject.name}", "Share that is left", _SERVICE)
        return
    is_one_link = len(scenario.links) == 1 and not scenario.nodes
    capacity = subject.result.network.links.capacity[scenario.links[0]] if is_one_link else 0
    if 0 < capacity < np.inf:
        x, label = share * capacity, f"Capacity of {subject.name}"
    else:
        x, label = share, "Share of capacity that is left"
    ax.plot(x, level, "o-", color=BLUE, markersize=4)
    describe(ax, f"Flow against capacity: {subject.name}", label, FLOW)


def _level_over_time(subject: Subject, ax: Axes) -> None:
    service = subject.exposure.assessment.service
    before_the_hit = [-0.05 * service.horizon, 0]
    for belief, colour, dash in zip(_BELIEFS_OVER_TIME, COLOURS, DASHES, strict=False):
        points = subject.scenario.level_over_time(belief)
        times = np.append(before_the_hit, points.time)
        levels = np.append([service.intact, service.intact], points.level)
        ax.plot(times, levels, dash, color=colour, label=f"belief {percent(belief)}")
    noun, label = ("service", _SERVICE) if subject.result.max_flow is None else ("flow", FLOW)
    describe(
        ax,
        f"The least {noun} after the hit, by belief: {subject.name}",
        time_label(subject.result.settings["time_unit"]),
        label,
    )
    legend(ax)


def _response(subject: Subject, ax: Axes) -> None:
    beliefs, responses = subject.responses
    draw_response(ax, subject.name, beliefs, responses, subject.threshold, subject.resilience)


def draw_response(
    ax: Axes, name: str, beliefs: Floats, responses: Floats, threshold: float, resilience: float
) -> None:
    """The response's distribution. Above it, at the threshold, stands the resilience."""
    ax.plot(responses, 1 - beliefs, color=BLUE, label="distribution")
    ax.axvline(threshold, color=GREY, linestyle="--", linewidth=1, label=f"threshold {threshold:g}")
    ax.plot(
        [threshold, threshold],
        [1 - resilience, 1],
        color=ORANGE,
        linewidth=4,
        solid_capstyle="butt",
        label=f"resilience {resilience:.3f}",
    )
    ax.set_ylim(0, 1.02)
    describe(
        ax,
        f"The distribution of the response: {name}",
        "Response (mean share of full service)",
        "Belief that it is at most this",
    )
    legend(ax)


def _resilience_against_threshold(subject: Subject, ax: Axes) -> None:
    curves = {subject.name: subject.responses}
    if subject.is_link and not subject.result.scenarios:
        for name, curve in _weakest_links_responses(subject).items():
            curves.setdefault(name, curve)
    least = min(subject.threshold, *(responses.min() for _, responses in curves.values()))
    left_edge = least - 0.03 * (1 - least)
    for place, (name, (beliefs, responses)) in enumerate(curves.items()):
        dash = DASHES[place % len(DASHES)]
        ax.plot(
            [1, *responses, left_edge], [0, *beliefs, 1], dash, color=COLOURS[place], label=name
        )
    ax.axvline(subject.threshold, color=GREY, linewidth=1, label=f"threshold {subject.threshold:g}")
    describe(
        ax,
        "Resilience against the threshold",
        "Threshold (mean share of full service)",
        "Resilience (belief degree)",
    )
    legend(ax, 3)


def _weakest_links_responses(subject: Subject) -> dict[str, tuple[Floats, Floats]]:
    """Beliefs and responses by the links' names. Of links that respond alike, the first stands."""
    ids = subject.result.network.links.id
    link_of_case: dict[int, str] = {}
    for link in subject.result.weakest(_LINKS_COMPARED):
        link_of_case.setdefault(subject.exposure.case_of[ids.index(link.id)], link.id)
    beliefs = np.linspace(0, 1, _SMOOTH)
    curves = {}
    for case, link_id in link_of_case.items():
        shortfalls = subject.exposure.shortfall_at(np.full(_SMOOTH, case), beliefs)
        curves[f"link {short(link_id)}"] = beliefs, 1 - shortfalls
    return curves
