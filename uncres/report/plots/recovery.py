"""The pictures of `recover` and `importance`."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from uncres._arrays import Floats
from uncres._wording import amount
from uncres.recovery.importance_result import PERCENTILES, ComponentImportance, Importance
from uncres.recovery.plan_result import Recovery, Repair
from uncres.report.plots.labels import Labels
from uncres.report.plots.style import (
    BLUE,
    GREY,
    INK,
    ORANGE,
    SKY,
    Pictures,
    describe,
    legend,
    lettering,
    most_of,
    name_rows,
    pictures,
    time_label,
)

# More rows, labelled repairs or named crews than these would not be legible.
_MOST_ROWS = 20
_MOST_LABELLED_REPAIRS = 150
_MOST_NAMED_CREWS = 10
# These heights are shares of the curve's height: a crew's row at most, and all rows together.
_CREW_HEIGHT = 0.13
_ALL_CREWS_HEIGHT = 0.7
# The axis of time runs on to this multiple of the last repair's end, to show the final state.
_TIME_MARGIN = 1.1
_COPELAND_AXIS = "Copeland score (wins less losses)"


class _Curve(NamedTuple):
    """What a recovery's picture follows over time: the flow, or else the shortfall."""

    name: str
    title: str
    axis_label: str
    values: Floats  # just after the damage, after each repair as they end, and then `intact`
    intact: float
    top: float


@pictures.register
def _recovery(result: Recovery, link: str | None) -> Pictures:
    return {"recovery": partial(_curve_over_crews, result)}


@pictures.register
def _importance(result: Importance, link: str | None) -> Pictures:
    if result.samples is None:
        return {"ranking": partial(_ranking, result), "measures": partial(_measures, result)}
    offered: Pictures = {"ranking": partial(_two_rankings, result)}
    if result.most_urgent(1):
        offered["repair_time"] = partial(_spread_of_repair_time, result)
        offered["delay_worth"] = partial(_spread_of_delay_worth, result)
    return offered


def _curve_of(result: Recovery, repairs: Sequence[Repair]) -> _Curve:
    if result.intact_flow is not None:
        flows = [result.damaged_flow, *(each.flow for each in repairs), result.intact_flow]
        return _Curve(
            name="flow",
            title="The flow comes back as the crews work",
            axis_label="Flow (in the unit of capacity)",
            values=np.array(flows),
            intact=result.intact_flow,
            top=result.intact_flow,
        )
    return _Curve(
        name="shortfall",
        title="The shortfall falls as the crews work",
        axis_label="Shortfall (in the performance's unit)",
        values=np.array([result.shortfall, *(each.shortfall for each in repairs), 0.0]),
        intact=0.0,
        top=result.shortfall or 1.0,
    )


def _curve_over_crews(result: Recovery, ax: Axes) -> None:
    """The crews' rows lie under the curve's zero, so that both share one axis of time."""
    repairs = sorted(result.order, key=lambda each: each.end)
    curve = _curve_of(result, repairs)
    times = np.array([0, *(each.end for each in repairs), _last_time_shown(result, repairs[-1])])
    ax.fill_between(
        np.minimum(times, result.horizon),
        curve.values,
        curve.intact,
        step="post",
        color=ORANGE,
        alpha=0.3,
        linewidth=0,
        label=f"loss of {amount(result.loss)}",
    )
    ax.step(times, curve.values, where="post", color=BLUE, linewidth=2, label=curve.name)
    if result.horizon < times[-1]:
        ax.axvline(result.horizon, color=GREY, linestyle="--", linewidth=1, label="horizon")

    crew_count = max(each.crew for each in repairs)
    row_height = curve.top * min(_CREW_HEIGHT, _ALL_CREWS_HEIGHT / crew_count)
    crew_y = -row_height * (np.arange(crew_count) + 0.9)
    _draw_repairs(ax, repairs, crew_y, bar_height=0.8 * row_height)

    ticks = [each for each in MaxNLocator(5).tick_values(0, curve.top) if each <= 1.04 * curve.top]
    named_crews = range(0, crew_count, crew_count // _MOST_NAMED_CREWS + 1)
    ax.set_yticks(
        [*ticks, *crew_y[named_crews]],
        [*map(amount, ticks), *(f"Crew {crew + 1}" for crew in named_crews)],
    )
    ax.set(xlim=(0, times[-1]), ylim=(crew_y[-1] - 0.7 * row_height, 1.05 * curve.top))
    describe(ax, curve.title, time_label(result.settings["time_unit"]), curve.axis_label)
    legend(ax)


def _last_time_shown(result: Recovery, last: Repair) -> float:
    if last.end == 0:
        return result.horizon or 1.0
    return max(min(result.horizon, _TIME_MARGIN * last.end), last.end)


def _draw_repairs(ax: Axes, repairs: Sequence[Repair], crew_y: Floats, bar_height: float) -> None:
    """A Gantt chart, with a bar for each repair at the height of its crew."""
    labels = Labels(ax)
    ax.barh(
        y=[crew_y[each.crew - 1] for each in repairs],
        width=[each.end - each.start for each in repairs],
        height=bar_height,
        left=[each.start for each in repairs],
        color=SKY,
        edgecolor="white",
        label="repair",
    )
    for repair in repairs[:_MOST_LABELLED_REPAIRS]:
        middle = ((repair.start + repair.end) / 2, crew_y[repair.crew - 1])
        labels.add(repair.id, [middle], size=8, bbox=None)


def _most_urgent_components(result: Importance) -> list[ComponentImportance]:
    return sorted(result.components, key=lambda each: -each.copeland)[:_MOST_ROWS]


def _ranking(result: Importance, ax: Axes) -> None:
    shown = _most_urgent_components(result)
    bars = ax.barh(range(len(shown)), [each.copeland for each in shown], height=0.6, color=BLUE)
    ax.bar_label(bars, padding=4, fontsize=9, color=INK)
    ax.axvline(0, color=GREY, linewidth=1)
    ax.margins(x=0.08)
    name_rows(ax, [_name_with_proof(each) for each in shown])
    rows_label = most_of(len(shown), len(result.components), "repair")
    describe(ax, "Which repairs matter most", _COPELAND_AXIS, rows_label)


def _name_with_proof(component: ComponentImportance) -> str:
    name = f"{component.kind} {component.id}"
    return name if component.proved else f"{name} (not proved)"


def _measures(result: Importance, ax: Axes) -> None:
    shown = _most_urgent_components(result)
    bars = {
        "never repaired (Birnbaum)": [each.birnbaum for each in shown],
        "delayed (delay worth)": [each.delay_worth for each in shown],
    }
    _draw_paired_bars(ax, bars)
    name_rows(ax, [f"{each.kind} {each.id}" for each in shown])
    title = "What is lost if a repair is left out or put off"
    rows_label = most_of(len(shown), len(result.components), "repair")
    describe(ax, title, "Share of the recovery", rows_label)


def _draw_paired_bars(ax: Axes, bars: dict[str, list[float]]) -> None:
    """Two bars in each row, from two labelled lists of values."""
    styles = ((-0.19, BLUE), (0.19, ORANGE))
    for (label, values), (shift, colour) in zip(bars.items(), styles, strict=True):
        ax.barh(np.arange(len(values)) + shift, values, height=0.36, color=colour, label=label)
    legend(ax)


def _two_rankings(result: Importance, ax: Axes) -> None:
    shown = result.most_urgent(_MOST_ROWS)
    if shown:
        bars: dict[str, list[float]] = {
            "by repair time": [link.copeland_repair_time or 0 for link in shown],
            "by delay worth": [link.copeland_delay_worth or 0 for link in shown],
        }
        _draw_paired_bars(ax, bars)
        name_rows(ax, [link.id for link in shown])
    else:
        ax.text(0.5, 0.5, result.summary(), ha="center", transform=ax.transAxes, **lettering())
    title = "Which links to repair first, over random damage"
    describe(ax, title, _COPELAND_AXIS, most_of(len(shown), len(result.links), "link"))


def _spread_of_repair_time(result: Importance, ax: Axes) -> None:
    shown = result.most_urgent(_MOST_ROWS)
    _draw_spreads(ax, {link.id: link.repair_time_percentiles for link in shown})
    rows_label = most_of(len(shown), len(result.links), "link")
    describe(
        ax,
        "When each link is back in a best plan",
        time_label(result.settings["time_unit"]),
        rows_label,
    )


def _spread_of_delay_worth(result: Importance, ax: Axes) -> None:
    ranked = result.most_urgent(None)
    shown = sorted(ranked, key=lambda link: -(link.copeland_delay_worth or 0))[:_MOST_ROWS]
    _draw_spreads(ax, {link.id: link.delay_worth_percentiles for link in shown})
    title = "What a delay to each link costs"
    rows_label = most_of(len(shown), len(result.links), "link")
    describe(ax, title, "Delay worth (share of the recovery)", rows_label)


def _draw_spreads(ax: Axes, percentiles_by_link: dict[str, tuple[float, ...]]) -> None:
    """A box plot for each link, from its percentiles."""
    table = np.array(list(percentiles_by_link.values()))
    at = dict(zip(PERCENTILES, table.T, strict=True))
    rows = range(len(table))
    ax.hlines(rows, at[5], at[95], color=SKY, linewidth=1.5, label="5th to 95th percentile")
    ax.hlines(rows, at[25], at[75], color=BLUE, linewidth=6, label="25th to 75th")
    ax.plot(at[50], rows, "o", color=INK, markerfacecolor="white", markersize=5, label="median")
    name_rows(ax, list(percentiles_by_link))
    legend(ax)
