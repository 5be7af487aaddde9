"""The picture of `fit`."""

import itertools
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from uncres.experts.fitting import Fit, experts_distributions
from uncres.report.plots.style import (
    BLUE,
    COLOURS,
    INK,
    Pictures,
    describe,
    legend,
    pictures,
    short,
)

_MOST_NAMED = 6


@pictures.register
def _fit(result: Fit, link: str | None) -> Pictures:
    return {"fit": partial(_points_and_curve, result)}


def _points_and_curve(result: Fit, ax: Axes) -> None:
    values, (low, high) = result.points.column("value"), result.settings["range"]
    margin = 0.15 * np.ptp(values)
    x = np.linspace(max(values[0] - margin, low), min(values[-1] + margin, high), 400)
    name = "empirical" if result.family == "empirical" else str(result.distribution)
    ax.plot(x, result.distribution.cdf(x), color=BLUE, linewidth=2, label=name)
    styles = zip(itertools.cycle(COLOURS[1:]), itertools.cycle("s^vDPX"))
    for (expert, own), (colour, marker) in zip(
        experts_distributions(result).items(), styles, strict=False
    ):
        if result.experts:
            named = f" {short(expert)}" if len(result.experts) <= _MOST_NAMED else None
            ax.plot(
                *np.array(own.points).T, marker, color=colour, markerfacecolor="none", label=named
            )
    label, size = "the group" if result.experts else "the answers", 6 if len(values) < 50 else 2
    ax.plot(values, result.points.column("belief"), "o", color=INK, markersize=size, label=label)
    ax.set_ylim(-0.03, 1.03)
    describe(
        ax,
        "The answers, and the distribution that fits them",
        "Value (in the unit asked about)",
        "Belief that it is at most this",
    )
    legend(ax, 3)
