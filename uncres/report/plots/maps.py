"""A network on an Axes."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import Normalize, to_rgba_array
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from scipy.spatial.distance import pdist

from uncres._arrays import Floats, Ints
from uncres.network.model import Network
from uncres.report.plots.labels import LEADER, Labels
from uncres.report.plots.style import (
    GREY,
    INK,
    PALE,
    SEVERITY,
    NotebookAxes,
    describe,
    lettering,
    short,
)
from uncres.report.sketch import MOST_DETAILED_LINKS, sketch

_MOST_NAMED = 45
_RASTER = 3000  # links, past which a vector file gets them as one image


class Map:
    """All links in grey. What a picture is about is then drawn over them."""

    def __init__(self, ax: Axes, network: Network, title: str) -> None:
        self.ax, self.network, self.labels = ax, network, Labels(ax)
        self.xy, self.lines, schematic = sketch(network)
        self._count, self.keys = len(self.lines), list[Line2D]()
        self.width = float(np.clip(22 / self._count**0.5, 0.22, 1.5))
        span = np.ptp(self.xy, axis=0)
        if isinstance(ax, NotebookAxes) and isinstance(ax.figure, Figure) and span[1] > 0.75 * span[0]:
            ax.figure.set_figheight(0.875 * ax.figure.get_figwidth())
        few = len(self.xy) <= _MOST_NAMED and all(len(each) <= 3 for each in self._names())
        self._inside = few and bool(pdist(self.xy).min(initial=np.inf) > 0.045 * span.max())
        self.radius = 9.0 if self._inside else float(np.clip(30 / len(self.xy) ** 0.5, 0, 4))
        describe(ax, title)
        ax.set_axis_off()
        ax.set_aspect("equal", adjustable="datalim")
        ax.margins(0.06)
        self.links(
            np.arange(self._count), PALE if self._count <= _RASTER else "#b4bdc7", self.width
        )
        if schematic and self._count > MOST_DETAILED_LINKS:
            ax.text(
                0,
                0,
                "No coordinates: nodes are placed by hops.",
                transform=ax.transAxes,
                **lettering(8, color=GREY),
            )

    def _names(self) -> list[str]:
        nodes = self.network.nodes
        named = any(nodes.name) and (len(nodes) > _MOST_NAMED or max(map(len, nodes.id)) > 3)
        return [
            (name if named else None) or id for id, name in zip(nodes.id, nodes.name, strict=True)
        ]

    def rows(self, ids: Iterable[str]) -> Ints:
        position = {name: row for row, name in enumerate(self.network.links.id)}
        return np.array([position[name] for name in ids], np.intp)

    def links(self, rows: Ints, colour: Any, width: Any, key: str = "") -> None:
        if not len(rows):
            return
        lines = [self.lines[row] for row in rows]
        drawn = LineCollection(lines, colors=colour, linewidths=width, capstyle="round")
        drawn.set_rasterized(len(rows) > _RASTER)
        self.ax.add_collection(drawn)
        self.ax.autoscale_view()
        if key:
            self.key_for_links(colour, key)
        if self._count <= MOST_DETAILED_LINKS and (one_way := self.network.links.directed[rows]).any():
            colours = np.broadcast_to(to_rgba_array(colour), (len(rows), 4))
            self._arrows(
                [line for line, one in zip(lines, one_way, strict=True) if one], colours[one_way]
            )

    def _arrows(self, lines: list[Floats], colours: Any) -> None:
        at = [min(int(0.72 * len(line)), len(line) - 1) for line in lines]
        tip, back = (
            np.array([line[k - step] for line, k in zip(lines, at, strict=True)]) for step in (0, 1)
        )
        way = (tip - back) / np.maximum(np.hypot(*(tip - back).T), 1e-300)[:, None]
        size = 0.13 if self._count < 60 else 0.085
        shape: dict[str, Any] = {
            "headwidth": 8,
            "headlength": 10,
            "headaxislength": 9,
            "width": size / 10,
        }
        self.ax.quiver(
            *tip.T,
            *way.T,
            color=colours,
            units="inches",
            scale=1 / size,
            pivot="mid",
            zorder=2,
            **shape,
        )

    def scale(self, values: Floats, best: float, label: str) -> Floats:
        """Draw a colour bar from the best value to the worst. Return each value's severity."""
        worst = float(values[np.abs(values - best).argmax()])
        worst = worst if worst != best else best - 1 if best else 1.0
        colours = SEVERITY if worst > best else SEVERITY.reversed()
        bar = self.ax.figure.colorbar(
            ScalarMappable(Normalize(min(best, worst), max(best, worst)), colours),
            cax=self.ax.inset_axes((1.02, 0.15, 0.022, 0.7)),
        )
        bar.set_label(label, **lettering())
        bar.ax.ticklabel_format(useOffset=False, style="plain")
        bar.ax.tick_params(labelsize=8.5, colors=GREY, labelcolor=INK)
        bar.outline.set_visible(False)
        return np.clip((values - best) / (worst - best), 0, 1)

    def severe_links(self, rows: Ints, severity: Floats) -> Ints:
        """The worse, the darker and wider. Return the rows, the worst first."""
        order = np.argsort(severity, kind="stable")
        order = order[severity[order] > 0]
        thinnest = max(1.3 * self.width, 1.0)
        self.links(rows[order], SEVERITY(severity[order]), thinnest + 2.2 * severity[order])
        return rows[np.argsort(-severity, kind="stable")]

    def name_links(self, names: Mapping[int, str]) -> None:
        for row, name in names.items():
            line = self.lines[row]
            if self._count <= 100 and len(line) == 17:
                self.labels.add(name, line[[8, 7, 9, 6, 5, 4, 10]], size=8)
            else:
                self.labels.add(
                    name,
                    [(line[len(line) // 2] + line[(len(line) - 1) // 2]) / 2],
                    gap=LEADER,
                    size=8,
                )

    def nodes(self, fill: Any = "white", named: Iterable[int] = ()) -> None:
        """Sources and sinks are squares. All are named if there is room, or else the `named`."""
        nodes, names, named = self.network.nodes, self._names(), list(named)
        fills = np.broadcast_to(to_rgba_array(fill), (len(nodes), 4))
        plain, terminal = (fills == 1).all(axis=1), np.isinf(nodes.supply + nodes.demand)
        terminal &= bool(terminal.sum() <= 8)
        radius = np.where(
            terminal | ~plain, max(self.radius, 4 if terminal.any() else 2.5), self.radius
        )
        shown = (radius > 1.5) & (~plain | terminal | (len(nodes) <= 400))
        for marker, chosen in (("o", shown & ~terminal), ("s", terminal)):
            edges: dict[str, Any] = {
                "edgecolors": INK if self.radius > 3 or marker == "s" else GREY,
                "linewidths": 0.7,
            }
            (x, y), area = self.xy[chosen].T, (2 * radius[chosen]) ** 2
            self.ax.scatter(x, y, area, fills[chosen], marker=marker, zorder=3, **edges)
        if len(nodes) <= _MOST_NAMED:
            self.labels.avoid(self.xy, self.radius)
        if self._inside:
            for (x, y), name, colour in zip(self.xy, names, fills, strict=True):
                ink = INK if colour[:3] @ [0.3, 0.6, 0.1] > 0.5 else "white"
                self.ax.text(
                    x,
                    y,
                    short(name),
                    ha="center",
                    va="center_baseline",
                    zorder=4,
                    **lettering(8, color=ink),
                )
            return
        rest = range(len(nodes)) if len(nodes) <= _MOST_NAMED else np.flatnonzero(terminal).tolist()
        for node in dict.fromkeys([*named, *rest]):
            gap = (
                1.2 * radius[node] + 1.5 if len(nodes) <= _MOST_NAMED or terminal[node] else LEADER
            )
            self.labels.add(
                names[node],
                self.xy[[node]],
                gap,
                size=8,
                fontstyle="italic",
            )

    def key_for_links(self, colour: Any, label: str) -> None:
        self.keys.append(Line2D([], [], color=colour, linewidth=2.5, label=label))

    def key_for_nodes(self, colour: Any, label: str) -> None:
        style = {"markerfacecolor": colour, "markeredgecolor": INK, "markeredgewidth": 0.7}
        self.keys.append(
            Line2D([], [], linestyle="", marker="o", markersize=8, label=label, **style)
        )
