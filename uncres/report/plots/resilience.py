"""The pictures of `evaluate`, `compare` and a model."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes

from uncres._result import main_rows
from uncres.report.plots.curves import Subject, curve_pictures, draw_response
from uncres.report.plots.maps import Map
from uncres.report.plots.style import (
    BLUE,
    INK,
    ORANGE,
    PALE,
    Pictures,
    describe,
    legend,
    most_of,
    name_rows,
    pictures,
)
from uncres.resilience.model import ModelEvaluation
from uncres.resilience.ranking import ranked
from uncres.resilience.records import LinkResilience, ScenarioResilience
from uncres.resilience.results import Comparison, Evaluation

_MOST_ROWS = 20
# On a map of up to this many links all are named, and on a larger one only the few worst.
_MOST_LINKS_NAMED = 40
_WORST_NAMED = 6


@pictures.register
def _evaluation(result: Evaluation, link: str | None) -> Pictures:
    found = _map_and_curves(result, link)
    if result.scenarios:
        return {"scenarios": partial(_scenarios, result), **found}
    if result.scenario:
        return {"performance": found["performance"], **found}
    return found


@pictures.register
def _comparison(result: Comparison, link: str | None) -> Pictures:
    return {"comparison": partial(_beside_probability, result), **_map_and_curves(result, link)}


@pictures.register
def _model(result: ModelEvaluation, link: str | None) -> Pictures:
    return {"response": partial(_model_response, result)}


def _map_and_curves(result: Evaluation | Comparison, link: str | None) -> Pictures:
    return {"network": partial(_network, result), **curve_pictures(Subject(result, link))}


def _model_response(result: ModelEvaluation, ax: Axes) -> None:
    draw_response(
        ax,
        "the system",
        beliefs=result.beliefs.column("belief"),
        responses=result.beliefs.column("response"),
        threshold=result.settings["threshold"],
        resilience=result.resilience,
    )


def _network(result: Evaluation | Comparison, ax: Axes) -> None:
    links = result.links.take(ranked(result.links.column("connector")))
    if (links.column("resilience") == 1).all():
        title = "Every link has resilience 1; those that matter most"
        values, label = links.column("expected_response"), "Expected response"
    else:
        title = "How sure can you be, if this link is hit?"
        values, label = links.column("resilience"), "Resilience (belief degree); grey is 1"
    drawn = Map(ax, result.network, title)
    if not len(links):
        return
    severity = drawn.scale(values, 1, label)
    named = drawn.severe_links(drawn.rows(links.column("id")), severity)
    if len(named) > _MOST_LINKS_NAMED:
        named = named[: min(_WORST_NAMED, np.count_nonzero(severity))]
    drawn.nodes()
    drawn.name_links({row: drawn.network.links.id[row] for row in named})


def _scenarios(result: Evaluation, ax: Axes) -> None:
    scenarios = main_rows(result)
    shown = scenarios[:_MOST_ROWS]
    bars = ax.barh(range(len(shown)), [each.resilience for each in shown], 0.6, color=BLUE)
    ax.bar_label(bars, fmt="%.3f", padding=4, fontsize=9, color=INK)
    ax.set_xlim(0, 1.08)
    name_rows(ax, [_name(each) for each in shown])
    rows_label = most_of(len(shown), len(scenarios), "scenario")
    describe(ax, "How sure can you be in each scenario?", "Resilience (belief degree)", rows_label)


def _beside_probability(result: Comparison, ax: Axes) -> None:
    if result.scenario or result.scenarios:
        noun, shown = "scenario", list(main_rows(result)[:_MOST_ROWS])
    else:
        noun, shown = "link", result.weakest(_MOST_ROWS)
    places = np.arange(len(shown))
    beliefs = [each.resilience for each in shown]
    probabilities = [each.probability for each in shown]
    interval_ends = np.array([each.interval for each in shown]).T
    ax.hlines(places, beliefs, probabilities, color=PALE, linewidth=2, zorder=1)
    ax.errorbar(
        probabilities,
        places,
        xerr=np.abs(interval_ends - probabilities),
        fmt="s",
        color=ORANGE,
        markersize=7,
        label="probability, with its 95% interval",
    )
    ax.plot(beliefs, places, "o", color=BLUE, markersize=6, zorder=3, label="belief degree")
    name_rows(ax, [_name(each) for each in shown])
    rows_label = most_of(len(shown), len(main_rows(result)), noun)
    describe(ax, "Belief beside probability", "That the network copes (0 to 1)", rows_label)
    legend(ax)


def _name(row: LinkResilience | ScenarioResilience) -> str:
    if isinstance(row, LinkResilience):
        return row.id
    return row.name or "as given"
