"""The pictures of `recover` and `importance`."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from uncres._wording import amount
from uncres.recovery.importance import Importance
from uncres.recovery.planning import Recovery
from uncres.report.plots.labels import Labels
from uncres.report.plots.style import (
    BLUE,
    GREY,
    INK,
    ORANGE,
    SKY,
    TIME,
    Pictures,
    describe,
    legend,
    lettering,
    most_of,
    name_rows,
    pictures,
)

_ROWS = 20


@pictures.register
def _recovery(result: Recovery, link: str | None) -> Pictures:
    return {"recovery": partial(_curve_over_crews, result)}


@pictures.register
def _importance(result: Importance, link: str | None) -> Pictures:
    if result.samples is None:
        return {"ranking": partial(_ranking, result), "measures": partial(_measures, result)}
    spreads: Pictures = {
        name: partial(_spread, result, name) for name in ("repair_time", "delay_worth")
    }
    return {"ranking": partial(_two_rankings, result), **(spreads if result.most_urgent(1) else {})}


def _curve_over_crews(result: Recovery, ax: Axes) -> None:
    """The crews' rows lie under the flow's zero, so that both share one axis of time."""
    repairs, intact = sorted(result.order, key=lambda each: each.end), result.intact_flow
    last = min(result.horizon, 1.1 * repairs[-1].end) or result.horizon or 1.0
    times = np.array([0, *(each.end for each in repairs), max(last, repairs[-1].end)])
    flows = [result.damaged_flow, *(each.flow for each in repairs), intact]
    counted = np.minimum(times, result.horizon)
    ax.fill_between(
        counted,
        flows,
        intact,
        step="post",
        color=ORANGE,
        alpha=0.3,
        linewidth=0,
        label=f"loss of {amount(result.loss)}",
    )
    ax.step(times, flows, where="post", color=BLUE, linewidth=2, label="flow")
    if result.horizon < times[-1]:
        ax.axvline(result.horizon, color=GREY, linestyle="--", linewidth=1, label="horizon")

    crews, labels = max(each.crew for each in repairs), Labels(ax)
    height = intact * min(0.13, 0.7 / crews)
    rows = -height * (np.arange(crews) + 0.9)
    middles = [rows[each.crew - 1] for each in repairs]
    starts, ends = (
        np.array([getattr(each, name) for each in repairs]) for name in ("start", "end")
    )
    ax.barh(
        middles, ends - starts, 0.8 * height, starts, color=SKY, edgecolor="white", label="repair"
    )
    for each, middle in list(zip(repairs, middles, strict=True))[:150]:
        labels.add(each.id, [((each.start + each.end) / 2, middle)], size=8, bbox=None)
    ticks = [each for each in MaxNLocator(5).tick_values(0, intact) if each <= 1.04 * intact]
    named = range(0, crews, crews // 10 + 1)
    ax.set_yticks(
        [*ticks, *rows[named]], [*map(amount, ticks), *(f"Crew {each + 1}" for each in named)]
    )
    ax.set(xlim=(0, times[-1]), ylim=(rows[-1] - 0.7 * height, 1.05 * intact))
    describe(ax, "The flow comes back as the crews work", TIME, "Flow (in the unit of capacity)")
    legend(ax)


def _ranking(result: Importance, ax: Axes) -> None:
    rows = sorted(result.components, key=lambda each: -each.copeland)[:_ROWS]
    bars = ax.barh(range(len(rows)), [each.copeland for each in rows], 0.6, color=BLUE)
    ax.bar_label(bars, padding=4, fontsize=9, color=INK)
    ax.axvline(0, color=GREY, linewidth=1)
    ax.margins(x=0.08)
    name_rows(
        ax, [f"{each.kind} {each.id}{'' if each.proved else ' (not proved)'}" for each in rows]
    )
    y = most_of(len(rows), len(result.components), "repair")
    describe(ax, "Which repairs matter most", "Copeland score (wins less losses)", y)


def _measures(result: Importance, ax: Axes) -> None:
    rows = sorted(result.components, key=lambda each: -each.copeland)[:_ROWS]
    bars = {"never repaired (Birnbaum)": "birnbaum", "delayed (delay worth)": "delay_worth"}
    _pairs(ax, {label: [getattr(each, name) for each in rows] for label, name in bars.items()})
    name_rows(ax, [f"{each.kind} {each.id}" for each in rows])
    y = most_of(len(rows), len(result.components), "repair")
    describe(ax, "What is lost if a repair is left out or put off", "Share of the recovery", y)


def _pairs(ax: Axes, bars: dict[str, list[float]]) -> None:
    for (label, values), shift, colour in zip(
        bars.items(), (-0.19, 0.19), (BLUE, ORANGE), strict=True
    ):
        ax.barh(np.arange(len(values)) + shift, values, 0.36, color=colour, label=label)
    legend(ax)


def _two_rankings(result: Importance, ax: Axes) -> None:
    if rows := result.most_urgent(_ROWS):
        names = ("repair_time", "delay_worth")
        _pairs(
            ax,
            {
                f"by {n.replace('_', ' ')}": [getattr(r, f"copeland_{n}") for r in rows]
                for n in names
            },
        )
        name_rows(ax, [each.id for each in rows])
    else:
        ax.text(0.5, 0.5, result.summary(), ha="center", transform=ax.transAxes, **lettering())
    y = most_of(len(rows), len(result.links), "link")
    describe(
        ax,
        "Which links to repair first, over random damage",
        "Copeland score (wins less losses)",
        y,
    )


def _spread(result: Importance, measure: str, ax: Axes) -> None:
    rows = sorted(result.most_urgent(None), key=lambda row: -getattr(row, f"copeland_{measure}"))[
        :_ROWS
    ]
    table, places = (
        np.array([getattr(row, f"{measure}_percentiles") for row in rows]),
        range(len(rows)),
    )
    ax.hlines(
        places, table[:, 4], table[:, 94], color=SKY, linewidth=1.5, label="5th to 95th percentile"
    )
    ax.hlines(places, table[:, 24], table[:, 74], color=BLUE, linewidth=6, label="25th to 75th")
    ax.plot(
        table[:, 49], places, "o", color=INK, markerfacecolor="white", markersize=5, label="median"
    )
    name_rows(ax, [each.id for each in rows])
    title, x = (
        ("When each link is back in a best plan", TIME)
        if measure == "repair_time"
        else ("What a delay to each link costs", "Delay worth (share of the recovery)")
    )
    describe(ax, title, x, most_of(len(rows), len(result.links), "link"))
    legend(ax)
