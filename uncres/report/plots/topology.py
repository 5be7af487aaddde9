"""The pictures of `paths` and `cascade`."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes

from uncres._wording import amount
from uncres.report.plots.maps import Map
from uncres.report.plots.style import (
    BLUE,
    COLOURS,
    DASHES,
    GREY,
    ORANGE,
    SEVERITY,
    Pictures,
    describe,
    legend,
    pictures,
)
from uncres.topology.cascade import Cascade
from uncres.topology.paths import PathResilience
from uncres.topology.tracks import two_way

_LAST_ROUND = 5  # later ones share its colour


@pictures.register
def _paths(result: PathResilience, link: str | None) -> Pictures:
    friability: Pictures = (
        {} if result.friability is None else {"friability": partial(_friability, result)}
    )
    return {**friability, "resilience": partial(_resilience, result)}


@pictures.register
def _cascade(result: Cascade, link: str | None) -> Pictures:
    if result.sweep:
        return {"sweep": partial(_sweep, result)}
    return {"rounds": partial(_rounds, result), "revenue": partial(_revenue, result)}


def _tracks(ax: Axes, result: PathResilience | Cascade, title: str) -> Map:
    """The network as it was analysed: two-way, and with merged rows drawn once."""
    return Map(ax, two_way(result.network, result.settings["parallel"]), title)


def _friability(result: PathResilience, ax: Axes) -> None:
    drawn, count = (
        _tracks(ax, result, "What the network loses without each link and node"),
        len(result.nodes),
    )
    falls = np.concatenate([each.column("friability") for each in (result.nodes, result.links)])
    severity = drawn.scale(np.maximum(falls, 0), 0, "Friability (independent routes lost)")
    drawn.severe_links(drawn.rows(result.links.column("id")), severity[count:])
    drawn.nodes(SEVERITY(severity[:count]), np.argsort(-severity[:count], kind="stable")[:8])


def _resilience(result: PathResilience, ax: Axes) -> None:
    drawn, values = (
        _tracks(ax, result, "How many independent routes each node has"),
        result.nodes.column("resilience"),
    )
    severity = drawn.scale(values, float(values.max()), "Resilience (independent routes)")
    drawn.nodes(SEVERITY(severity), np.argsort(-severity, kind="stable")[:8])


def _rounds(result: Cascade, ax: Axes) -> None:
    drawn, last = (
        _tracks(ax, result, "The stations that close, round by round"),
        min(len(result.rounds) - 1, _LAST_ROUND),
    )
    rounds, colours = result.nodes.column("round"), SEVERITY(np.linspace(1, 0, last + 1))
    for number, colour in enumerate(colours):
        later = " and later" * (number == last < len(result.rounds) - 1)
        drawn.key_for_nodes(colour, f"round {number}{later}" if number else "closed first")
    drawn.key_for_nodes("white", "open")
    fills = [(1, 1, 1, 1) if each is None else colours[min(each, last)] for each in rounds]
    closed = sorted((each, row) for row, each in enumerate(rounds) if each is not None)
    drawn.nodes(fills, [row for _, row in closed[:12]])
    legend(ax, 7, drawn.keys)


def _revenue(result: Cascade, ax: Axes) -> None:
    assert result.greedy
    for name, plan, colour, dash in (
        ("best", result, BLUE, "-"),
        ("greedy", result.greedy, ORANGE, "--"),
    ):
        months, revenue = (np.append(0, plan.steps.column(each)) for each in ("end", "revenue"))
        label = f"{name} order, which loses {amount(plan.lost_revenue or 0)}"
        ax.step(
            [*months, 1.05 * months[-1]],
            [*revenue, revenue[-1]],
            dash,
            where="post",
            color=colour,
            label=label,
        )
    describe(
        ax,
        "Revenue comes back as stations reopen",
        "Months",
        "Daily revenue of the reopened stations",
    )
    legend(ax)


def _sweep(result: Cascade, ax: Axes) -> None:
    attack, tolerance = result.sweep.column("attack"), result.sweep.column("tolerance")
    attacks, tolerances = dict.fromkeys(attack), dict.fromkeys(tolerance)
    for name, colour, marker in zip(attacks, COLOURS, "os^", strict=False):
        for place, each in enumerate(tolerances):
            curve = result.sweep.take((attack == name) & (tolerance == each))
            line = curve.column("share_failed"), curve.column("efficiency")
            ax.plot(
                *line,
                DASHES[place % 4],
                color=colour,
                marker=marker,
                markevery=0.15,
                markersize=4,
                linewidth=1.3,
                label=f"{name}, tolerance {each:g}",
            )
    ax.axhline(0, color=GREY, linewidth=0.5)
    describe(
        ax,
        "Efficiency under attack",
        "Share of stations that have failed",
        "Efficiency (mean of 1/hops)",
    )
    legend(ax, len(attacks))
