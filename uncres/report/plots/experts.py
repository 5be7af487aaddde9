"""The picture of `fit`."""

from functools import partial
from itertools import cycle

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

# The legend names the experts only if each has a marker of their own. Blue is the fitted curve's.
_EXPERT_MARKERS = ("s", "^", "v", "D", "P", "X")
_EXPERT_COLOURS = COLOURS[1:]
# The curve runs on past the answers by this share of their range. Its points make it smooth.
_CURVE_OVERHANG = 0.15
_CURVE_POINTS = 400
# From this many answers on, large dots would hide the curve.
_MANY_ANSWERS = 50


@pictures.register
def _fit_pictures(result: Fit, link: str | None) -> Pictures:
    return {"fit": partial(_draw_fit, result)}


def _draw_fit(result: Fit, ax: Axes) -> None:
    _draw_fitted_curve(result, ax)
    if result.experts:
        _draw_each_expert(result, ax)
    _draw_fitted_answers(result, ax)
    ax.set_ylim(-0.03, 1.03)
    describe(
        ax,
        "The answers, and the distribution that fits them",
        x="Value (in the unit asked about)",
        y="Belief that it is at most this",
    )
    legend(ax, columns=3)


def _draw_fitted_curve(result: Fit, ax: Axes) -> None:
    values = result.points.column("value")
    least_allowed, greatest_allowed = result.settings["range"]
    overhang = _CURVE_OVERHANG * np.ptp(values)
    start = max(values[0] - overhang, least_allowed)
    end = min(values[-1] + overhang, greatest_allowed)
    x = np.linspace(start, end, _CURVE_POINTS)
    # An empirical distribution's text lists all of its points, which is too long for a legend.
    label = "empirical" if result.family == "empirical" else str(result.distribution)
    ax.plot(x, result.distribution.cdf(x), color=BLUE, linewidth=2, label=label)


def _draw_each_expert(result: Fit, ax: Axes) -> None:
    colours = cycle(_EXPERT_COLOURS)
    markers = cycle(_EXPERT_MARKERS)
    are_named = len(result.experts) <= len(_EXPERT_MARKERS)
    for expert, answers in experts_distributions(result).items():
        values, beliefs = np.array(answers.points).T
        # The space keeps matplotlib from hiding a name that starts with an underscore.
        label = f" {short(expert)}" if are_named else None
        ax.plot(
            values, beliefs, next(markers), color=next(colours), markerfacecolor="none", label=label
        )


def _draw_fitted_answers(result: Fit, ax: Axes) -> None:
    """Draw the points that the curve was fitted to, which for a panel are the group's."""
    ax.plot(
        result.points.column("value"),
        result.points.column("belief"),
        "o",
        color=INK,
        markersize=6 if len(result.points) < _MANY_ANSWERS else 2,
        label="the group" if result.experts else "the answers",
    )
