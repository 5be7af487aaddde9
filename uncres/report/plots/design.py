"""The pictures of `design` and `frontier`."""

from collections.abc import Iterable
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from uncres._rows import Rows
from uncres._wording import amount, rounded
from uncres.design.result import Design, Frontier, FrontierPoint
from uncres.network.model import with_only_links
from uncres.report.plots.labels import Labels
from uncres.report.plots.maps import Map
from uncres.report.plots.style import (
    BLUE,
    GREEN,
    GREY,
    INK,
    LABEL_SIZE,
    ORANGE,
    PALE,
    Pictures,
    describe,
    legend,
    lettering,
    pictures,
)

_COST = "Cost (in the unit of the links' costs)"

# More names than this would hide the design.
_MOST_NAMED_LINKS = 60
# Changes lie close together, at the bottlenecks, so only the dearest are named.
_MOST_NAMED_CHANGES = 15
# Links to build are wider than the map's grey ones, and existing links lie in between.
_NEW_WIDTH_RATIO = 2
_LEAST_NEW_WIDTH = 1.6
_EXISTING_SHARE_OF_WIDTH = 0.7
# A few short links must stand out on the map of a whole city.
_LEAST_CHANGE_WIDTH = 3.0


@pictures.register
def _design_pictures(result: Design, link: str | None) -> Pictures:
    offered: Pictures = {"network": partial(_draw_design, result)}
    if any(generation.best_cost is not None for generation in result.history):
        offered["convergence"] = partial(_draw_convergence, result)
    return offered


@pictures.register
def _frontier_pictures(result: Frontier, link: str | None) -> Pictures:
    return {"frontier": partial(_draw_frontier, result)}


def _draw_design(result: Design, ax: Axes) -> None:
    if result.cost is not None and result.before is not None:
        _draw_upgrade(result, result.cost, ax)
        return
    if result.cost is not None:
        title = f"The design, at a cost of {rounded(result.cost)}"
        chosen = list(result.links.column("id"))
    elif result.reach:
        title = "No design was found; this one comes nearest"
        chosen = list(result.reach.links)
    else:
        title = "No design was found among these candidates"
        chosen = []
    network_map = Map(ax, result.network, title)
    _draw_chosen_links(network_map, chosen)
    legend(ax, handles=network_map.legend_entries)


def _draw_upgrade(result: Design, cost: float, ax: Axes) -> None:
    """The changes over the links that stay. Candidates that are not built are left out."""
    changes = result.changes
    title = f"What changes, at a cost of {rounded(cost)}" if changes else "Nothing changes"
    is_built = np.isin(result.network.links.id, list(result.links.column("id")))
    network_map = Map(ax, with_only_links(result.network, np.flatnonzero(is_built)), title)
    width = max(_NEW_WIDTH_RATIO * network_map.width, _LEAST_CHANGE_WIDTH)

    added = network_map.rows(each.id for each in changes if each.replaces is None)
    replacing = network_map.rows(each.id for each in changes if each.replaces is not None)
    network_map.links(added, BLUE, width, label="new")
    network_map.links(replacing, ORANGE, width, label="replaces a link")
    network_map.add_link_to_legend(PALE, "unchanged")
    network_map.nodes()
    named = sorted(changes, key=lambda each: -each.cost)[:_MOST_NAMED_CHANGES]
    rows = network_map.rows(each.id for each in named)
    network_map.name_links(
        {row: each.name or each.id for row, each in zip(rows, named, strict=True)}
    )
    legend(ax, handles=network_map.legend_entries)


def _draw_chosen_links(network_map: Map, ids: Iterable[str]) -> None:
    links = network_map.network.links
    rows = network_map.rows(ids)
    existing = rows[links.existing[rows]]
    to_build = rows[~links.existing[rows]]
    width = max(_NEW_WIDTH_RATIO * network_map.width, _LEAST_NEW_WIDTH)

    network_map.links(existing, GREY, _EXISTING_SHARE_OF_WIDTH * width, label="existing")
    network_map.links(to_build, BLUE, width, label="to build")
    network_map.add_link_to_legend(PALE, "not built")
    network_map.nodes()
    network_map.name_links({row: links.id[row] for row in to_build[:_MOST_NAMED_LINKS]})


def _draw_convergence(result: Design, ax: Axes) -> None:
    # A generation without a feasible design has None, which becomes NaN and is not drawn.
    mean_costs = result.history.column("mean_cost").astype(float)
    best_costs = result.history.column("best_cost").astype(float)
    generations = range(len(result.history))
    ax.plot(generations, mean_costs, ":", color=ORANGE, label="mean of the feasible")
    ax.step(generations, best_costs, ".-", where="post", color=BLUE, label="best so far")
    if result.bound is not None:
        label = "proved bound at the end"
        ax.axhline(result.bound, color=GREEN, linestyle="--", zorder=1, label=label)
    if result.cost is not None and result.cost < best_costs[-1]:
        label = "after the exact search"
        ax.plot(generations[-1], result.cost, "*", color=INK, markersize=10, label=label)
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    describe(ax, "How the search closed in", x="Generation", y=_COST)
    legend(ax)


def _draw_frontier(result: Frontier, ax: Axes) -> None:
    describe(ax, "What each step up in belief costs", x="Resilience (belief degree)", y=_COST)
    points = result.points
    if not points:
        message = "No design was found."
        ax.text(0.5, 0.5, message, ha="center", transform=ax.transAxes, **lettering())
        return
    beliefs = points.column("resilience").astype(float)
    costs = points.column("cost").astype(float)
    ax.step(beliefs, costs, where="pre", color=PALE, linewidth=2)

    proved = points.column("status") == "optimal"
    _mark_points(ax, points.take(proved), fill=BLUE, label="proved the cheapest")
    _mark_points(ax, points.take(~proved), fill="white", label="not proved")
    _label_costs(ax, points)
    ax.margins(0.07)
    legend(ax)


def _mark_points(ax: Axes, points: Rows[FrontierPoint], fill: str, label: str) -> None:
    if not points:
        return
    beliefs = [point.resilience for point in points]
    costs = [point.cost for point in points]
    ax.plot(beliefs, costs, "o", color=BLUE, markerfacecolor=fill, label=label)


def _label_costs(ax: Axes, points: Rows[FrontierPoint]) -> None:
    labels = Labels(ax)
    for point in points:
        spot = (point.resilience, point.cost)
        labels.avoid([spot], radius=3)
        labels.add(amount(point.cost), [spot], gap=5, size=LABEL_SIZE)
