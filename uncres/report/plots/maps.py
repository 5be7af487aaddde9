"""A network on an Axes, as the ground for a picture of its links or nodes.

The sizes are in points unless they say otherwise, and were chosen by eye: wider lines and larger
arrows are easier to see, and hide more of their neighbours.
"""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import Normalize, to_rgba_array
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from uncres._arrays import Floats, Ints
from uncres.network.model import Network
from uncres.report.plots.labels import Labels
from uncres.report.plots.map_nodes import NODE_EDGE_WIDTH, MapNodes
from uncres.report.plots.style import (
    GREY,
    INK,
    LABEL_SIZE,
    PALE,
    SEVERITY,
    NotebookAxes,
    describe,
    lettering,
)
from uncres.report.sketch import MOST_DETAILED_LINKS, SMOOTH_POINTS, sketch, unit_vectors

# Past this many links, a vector file gets them as one image, which keeps it small. Their lines are
# then so thin that they need a darker grey.
_MOST_VECTOR_LINKS = 3000
_THIN_LINE_GREY = "#b4bdc7"

# Lines get thinner with the square root of the number of links, as the room between them does.
_WIDTH_SCALE = 22
_LEAST_WIDTH = 0.22
_GREATEST_WIDTH = 1.5
# A link with any severity is wider than the grey ones, and the worst is wider again by this much.
_SEVERE_WIDTH_RATIO = 1.3
_LEAST_SEVERE_WIDTH = 1.0
_EXTRA_WIDTH_OF_WORST = 2.2

# A network whose height is above the first share of its width gets a figure of the second.
_TALL_NETWORK = 0.75
_TALL_FIGURE = 0.875
# The colour bar's left, bottom, width and height are shares of the Axes.
_COLOUR_BAR_BOUNDS = (1.02, 0.15, 0.022, 0.7)

# An arrow lies this far along its link, which leaves the middle free for the link's name.
_ARROW_POSITION = 0.72
_LARGE_ARROW_INCHES = 0.13
_SMALL_ARROW_INCHES = 0.085
_FEWEST_LINKS_WITH_SMALL_ARROWS = 60

# Up to this many links, a name is written on its link. It tries these points of a smooth arc,
# starting in the middle and stopping short of the arrow.
_MOST_LINKS_NAMED_IN_PLACE = 100
_NAME_POSITIONS = SMOOTH_POINTS // 2 + np.array([0, -1, 1, -2, -3, -4, 2])


class Map:
    """Draws all links in grey. Its methods then draw what the picture is about over them.

    Links and nodes are given by their rows in the network. `width` is that of the grey lines, and
    `legend_entries` collects the handles for a legend.
    """

    def __init__(self, ax: Axes, network: Network, title: str) -> None:
        link_count = len(network.links)
        self.network = network
        self.width = float(np.clip(_WIDTH_SCALE / link_count**0.5, _LEAST_WIDTH, _GREATEST_WIDTH))
        self.legend_entries: list[Line2D] = []
        self._ax = ax
        self._labels = Labels(ax)
        self._sketch = sketch(network)

        _fit_figure_to_network(ax, self._sketch.xy)
        describe(ax, title)
        ax.set_axis_off()
        ax.set_aspect("equal", adjustable="datalim")
        ax.margins(0.06)
        grey = PALE if link_count <= _MOST_VECTOR_LINKS else _THIN_LINE_GREY
        self.links(np.arange(link_count), grey, self.width)
        # A large schematic could be mistaken for a real map.
        if self._sketch.schematic and link_count > MOST_DETAILED_LINKS:
            caption = "No coordinates: nodes are placed by hops."
            ax.text(0, 0, caption, transform=ax.transAxes, **lettering(LABEL_SIZE, color=GREY))

    def rows(self, ids: Iterable[str]) -> Ints:
        """The rows of the links with these ids."""
        row_of = {link_id: row for row, link_id in enumerate(self.network.links.id)}
        return np.array([row_of[link_id] for link_id in ids], np.intp)

    def links(self, rows: Ints, colour: Any, width: Any, label: str = "") -> None:
        """Draw links, in one colour and width or in one each. A `label` goes in the legend."""
        if not len(rows):
            return
        lines = [self._sketch.lines[row] for row in rows]
        collection = LineCollection(lines, colors=colour, linewidths=width, capstyle="round")
        collection.set_rasterized(len(rows) > _MOST_VECTOR_LINKS)
        self._ax.add_collection(collection)
        self._ax.autoscale_view()
        if label:
            self.add_link_to_legend(colour, label)

        one_way = self.network.links.directed[rows]
        if len(self.network.links) <= MOST_DETAILED_LINKS and one_way.any():
            colours = np.broadcast_to(to_rgba_array(colour), (len(rows), 4))
            self._draw_arrows(rows[one_way], colours[one_way])

    def _draw_arrows(self, rows: Ints, colours: Floats) -> None:
        places = np.empty((len(rows), 2))
        segments = np.empty((len(rows), 2))
        for arrow, row in enumerate(rows):
            line = self._sketch.lines[row]
            point = int(_ARROW_POSITION * len(line))
            places[arrow] = line[point]
            segments[arrow] = line[point] - line[point - 1]
        x, y = places.T
        dx, dy = unit_vectors(segments).T

        is_crowded = len(self.network.links) >= _FEWEST_LINKS_WITH_SMALL_ARROWS
        length = _SMALL_ARROW_INCHES if is_crowded else _LARGE_ARROW_INCHES
        # The head's measures are multiples of `width`, so the head is the whole arrow.
        self._ax.quiver(
            x,
            y,
            dx,
            dy,
            color=colours,
            units="inches",
            scale=1 / length,
            pivot="mid",
            zorder=2,
            width=length / 10,
            headlength=10,
            headaxislength=9,
            headwidth=8,
        )

    def scale(self, values: Floats, best: float, label: str) -> Floats:
        """Draw a colour bar from `best` to the worst value, which is the one farthest from it.

        Return each value's severity, from 0 at the best to 1 at the worst.
        """
        worst = _worst_end_of_scale(values, best)
        colours = SEVERITY if worst > best else SEVERITY.reversed()
        limits = Normalize(min(best, worst), max(best, worst))
        bar = self._ax.figure.colorbar(
            ScalarMappable(limits, colours), cax=self._ax.inset_axes(_COLOUR_BAR_BOUNDS)
        )
        bar.set_label(label, **lettering())
        bar.ax.ticklabel_format(useOffset=False, style="plain")
        bar.ax.tick_params(labelsize=8.5, colors=GREY, labelcolor=INK)
        bar.outline.set_visible(False)
        return np.clip((values - best) / (worst - best), 0, 1)

    def severe_links(self, rows: Ints, severity: Floats) -> Ints:
        """Draw links the darker and wider, the more severe they are. Those at 0 stay grey.

        Return all the rows, with the worst first.
        """
        # The worst links are drawn last, so that they lie on top.
        mildest_first = np.argsort(severity, kind="stable")
        drawn = mildest_first[severity[mildest_first] > 0]
        thinnest = max(_SEVERE_WIDTH_RATIO * self.width, _LEAST_SEVERE_WIDTH)
        widths = thinnest + _EXTRA_WIDTH_OF_WORST * severity[drawn]
        self.links(rows[drawn], SEVERITY(severity[drawn]), widths)
        return rows[np.argsort(-severity, kind="stable")]

    def name_links(self, names: Mapping[int, str]) -> None:
        """Write a name by the link of each row, as far as there is room. Earlier ones go first."""
        has_room = len(self.network.links) <= _MOST_LINKS_NAMED_IN_PLACE
        for row, name in names.items():
            line = self._sketch.lines[row]
            if has_room and len(line) == SMOOTH_POINTS:
                self._labels.add(name, line[_NAME_POSITIONS], size=LABEL_SIZE)
            else:
                self._labels.add_with_leader(name, _middle_of(line), size=LABEL_SIZE)

    def nodes(self, fill: Any = "white", named: Iterable[int] = ()) -> None:
        """Draw the nodes, in one colour or in one each.

        All are named if there is room, and otherwise the `named` ones, the sources and the sinks.
        """
        MapNodes(self._ax, self._labels, self.network, self._sketch.xy).draw(fill, named)

    def add_link_to_legend(self, colour: Any, label: str) -> None:
        self.legend_entries.append(Line2D([], [], color=colour, linewidth=2.5, label=label))

    def add_node_to_legend(self, colour: Any, label: str) -> None:
        marker = Line2D(
            [],
            [],
            linestyle="",
            marker="o",
            markersize=8,
            markerfacecolor=colour,
            markeredgecolor=INK,
            markeredgewidth=NODE_EDGE_WIDTH,
            label=label,
        )
        self.legend_entries.append(marker)


def _fit_figure_to_network(ax: Axes, xy: Floats) -> None:
    """Make the figure taller for a tall network, unless the figure is the caller's."""
    if not isinstance(ax, NotebookAxes) or not isinstance(ax.figure, Figure):
        return
    width, height = np.ptp(xy, axis=0)
    if height > _TALL_NETWORK * width:
        ax.figure.set_figheight(_TALL_FIGURE * ax.figure.get_figwidth())


def _worst_end_of_scale(values: Floats, best: float) -> float:
    worst = float(values[np.abs(values - best).argmax()])
    if worst != best:
        return worst
    # All values are the best, and the scale still needs a length. It runs up from a best of 0, and
    # down from any other.
    return 1.0 if best == 0 else best - 1


def _middle_of(line: Floats) -> Floats:
    """The middle point of a line, or the mean of the two middle ones."""
    return np.asarray((line[len(line) // 2] + line[(len(line) - 1) // 2]) / 2)
