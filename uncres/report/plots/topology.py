"""The pictures of `paths` and `cascade`."""

from functools import partial
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes

from uncres._arrays import Floats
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
from uncres.topology.maintenance import Maintenance
from uncres.topology.paths import PathResilience
from uncres.topology.tracks import two_way

# A large map has room to name this many of its worst nodes, or of the stations that close first.
_WORST_NODES_NAMED = 8
_CLOSED_STATIONS_NAMED = 12
# More shades could not be told apart, so later rounds share the colour of this one.
_LAST_COLOURED_ROUND = 5
_WHITE = (1, 1, 1, 1)
# The revenue curve runs on to this multiple of its last reopening, so that its last level shows.
_CURVE_OVERRUN = 1.05
# Each order of attack has a marker of its own.
_ATTACK_MARKERS = ("o", "s", "^")


@pictures.register
def _paths_pictures(result: PathResilience, link: str | None) -> Pictures:
    offered: Pictures = {}
    if result.friability is not None:
        offered["friability"] = partial(_draw_friability, result)
    offered["resilience"] = partial(_draw_resilience, result)
    return offered


@pictures.register
def _cascade_pictures(result: Cascade, link: str | None) -> Pictures:
    if result.sweep:
        return {"sweep": partial(_draw_sweep, result)}
    return {"rounds": partial(_draw_rounds, result), "revenue": partial(_draw_revenue, result)}


def _map_as_analysed(ax: Axes, result: PathResilience | Cascade, title: str) -> Map:
    """A map on which every link is two-way, and links that were merged are drawn once."""
    return Map(ax, two_way(result.network, result.settings["parallel"]), title)


def _draw_friability(result: PathResilience, ax: Axes) -> None:
    network_map = _map_as_analysed(ax, result, "What the network loses without each link and node")
    # Nodes and links share one colour bar.
    friability = np.concatenate(
        [result.nodes.column("friability"), result.links.column("friability")]
    )
    severity = network_map.scale(
        np.maximum(friability, 0), best=0, label="Friability (independent routes lost)"
    )
    node_severity, link_severity = np.split(severity, [len(result.nodes)])
    network_map.severe_links(network_map.rows(result.links.column("id")), link_severity)
    _draw_nodes_by_severity(network_map, node_severity)


def _draw_resilience(result: PathResilience, ax: Axes) -> None:
    network_map = _map_as_analysed(ax, result, "How many independent routes each node has")
    resilience = result.nodes.column("resilience")
    severity = network_map.scale(
        resilience, best=float(resilience.max()), label="Resilience (independent routes)"
    )
    _draw_nodes_by_severity(network_map, severity)


def _draw_nodes_by_severity(network_map: Map, severity: Floats) -> None:
    worst_first = np.argsort(-severity, kind="stable")
    network_map.nodes(SEVERITY(severity), named=worst_first[:_WORST_NODES_NAMED])


def _draw_rounds(result: Cascade, ax: Axes) -> None:
    network_map = _map_as_analysed(ax, result, "The stations that close, round by round")
    last_round = len(result.rounds) - 1
    last_coloured = min(last_round, _LAST_COLOURED_ROUND)
    colours = SEVERITY(np.linspace(1, 0, last_coloured + 1))
    for number, colour in enumerate(colours):
        network_map.add_node_to_legend(colour, _round_label(number, last_round))
    network_map.add_node_to_legend("white", "open")

    # A station that stays open has no round.
    round_of = result.nodes.column("round")
    fills = [
        _WHITE if number is None else colours[min(number, last_coloured)] for number in round_of
    ]
    closed = [row for row, number in enumerate(round_of) if number is not None]
    closed.sort(key=lambda row: round_of[row])
    network_map.nodes(fills, named=closed[:_CLOSED_STATIONS_NAMED])
    legend(ax, columns=len(network_map.legend_entries), handles=network_map.legend_entries)


def _round_label(number: int, last_round: int) -> str:
    if number == 0:
        return "closed first"
    if number == _LAST_COLOURED_ROUND and number < last_round:
        return f"round {number} and later"
    return f"round {number}"


def _draw_revenue(result: Cascade, ax: Axes) -> None:
    assert result.greedy is not None
    _draw_revenue_of_plan(ax, result, name="best", colour=BLUE, dash="-")
    _draw_revenue_of_plan(ax, result.greedy, name="greedy", colour=ORANGE, dash="--")
    describe(
        ax,
        "Revenue comes back as stations reopen",
        x=result.settings["time_unit"].capitalize(),
        y="Daily revenue of the reopened stations",
    )
    legend(ax)


def _draw_revenue_of_plan(
    ax: Axes, plan: Cascade | Maintenance, name: str, colour: str, dash: str
) -> None:
    times = [0, *plan.steps.column("end")]
    revenues = [0, *plan.steps.column("revenue")]
    times.append(_CURVE_OVERRUN * times[-1])
    revenues.append(revenues[-1])
    label = f"{name} order, which loses {amount(plan.lost_revenue or 0)}"
    ax.step(times, revenues, dash, where="post", color=colour, label=label)


def _draw_sweep(result: Cascade, ax: Axes) -> None:
    """Draw a curve for each order of attack, told by colour, and each tolerance, told by dashes."""
    attack_of_point = result.sweep.column("attack")
    tolerance_of_point = result.sweep.column("tolerance")
    attacks = list(dict.fromkeys(attack_of_point))
    tolerances = list(dict.fromkeys(tolerance_of_point))
    for attack, colour, marker in zip(attacks, COLOURS, _ATTACK_MARKERS, strict=False):
        for tolerance, dash in zip(tolerances, cycle(DASHES)):
            on_curve = (attack_of_point == attack) & (tolerance_of_point == tolerance)
            curve = result.sweep.take(on_curve)
            ax.plot(
                curve.column("share_failed"),
                curve.column("efficiency"),
                dash,
                color=colour,
                marker=marker,
                markevery=0.15,
                markersize=4,
                linewidth=1.3,
                label=f"{attack}, tolerance {tolerance:g}",
            )
    ax.axhline(0, color=GREY, linewidth=0.5)
    describe(
        ax,
        "Efficiency under attack",
        x="Share of stations that have failed",
        y="Efficiency (mean of 1/hops)",
    )
    legend(ax, columns=len(attacks))
