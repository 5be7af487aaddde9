"""The pictures of `design` and `frontier`."""

from functools import partial

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from uncres._wording import amount
from uncres.design.result import Design, Frontier
from uncres.report.plots.labels import Labels
from uncres.report.plots.maps import Map
from uncres.report.plots.style import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PALE,
    Pictures,
    describe,
    legend,
    lettering,
    pictures,
)

_COST = "Cost (in the unit of the links' costs)"


@pictures.register
def _design(result: Design, link: str | None) -> Pictures:
    found: Pictures = {"network": partial(_chosen, result)}
    if any(each.best_cost is not None for each in result.history):
        found["convergence"] = partial(_convergence, result)
    return found


@pictures.register
def _frontier(result: Frontier, link: str | None) -> Pictures:
    return {"frontier": partial(_steps, result)}


def _chosen(result: Design, ax: Axes) -> None:
    if result.cost is not None:
        title, ids = (
            f"The design, at a cost of {amount(result.cost)}",
            list(result.links.column("id")),
        )
    elif result.reach:
        title, ids = "No design was found; this one comes nearest", list(result.reach.links)
    else:
        title, ids = "No design was found among these candidates", []
    drawn = Map(ax, result.network, title)
    rows, width = drawn.rows(ids), max(2 * drawn.width, 1.6)
    existing = drawn.network.links.existing[rows]
    drawn.links(rows[existing], GREY, 0.7 * width, "existing")
    drawn.links(rows[~existing], BLUE, width, "to build")
    drawn.key_for_links(PALE, "not built")
    drawn.nodes()
    drawn.name_links({row: drawn.network.links.id[row] for row in rows[~existing][:60]})
    legend(ax, handles=drawn.keys)


def _convergence(result: Design, ax: Axes) -> None:
    history = result.history
    mean, best = (history.column(name).astype(float) for name in ("mean_cost", "best_cost"))
    ax.plot(mean, ":", color=ORANGE, label="mean of the feasible")
    ax.step(range(len(best)), best, ".-", where="post", color=BLUE, label="best so far")
    if result.bound is not None:
        ax.axhline(
            result.bound, color=GREEN, linestyle="--", zorder=1, label="proved bound at the end"
        )
    if result.cost is not None and result.cost < best[-1]:
        ax.plot(
            len(best) - 1,
            result.cost,
            "*",
            color=INK,
            markersize=10,
            label="after the exact search",
        )
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    describe(ax, "How the search closed in", "Generation", _COST)
    legend(ax)


def _steps(result: Frontier, ax: Axes) -> None:
    describe(ax, "What each step up in belief costs", "Resilience (belief degree)", _COST)
    if not result.points:
        ax.text(
            0.5, 0.5, "No design was found.", ha="center", transform=ax.transAxes, **lettering()
        )
        return
    beliefs, costs = (result.points.column(name).astype(float) for name in ("resilience", "cost"))
    proved, labels = result.points.column("status") == "optimal", Labels(ax)
    ax.step(beliefs, costs, where="pre", color=PALE, linewidth=2)
    for chosen, fill, label in (
        (proved, BLUE, "proved the cheapest"),
        (~proved, "white", "not proved"),
    ):
        if chosen.any():
            ax.plot(
                beliefs[chosen], costs[chosen], "o", color=BLUE, markerfacecolor=fill, label=label
            )
    for point in result.points:
        labels.avoid([(point.resilience, point.cost)], 3)
        labels.add(amount(point.cost), [(point.resilience, point.cost)], gap=5, size=8)
    ax.margins(0.07)
    legend(ax)
