"""The nodes of a map: their markers and their names.

Sources and sinks are squares, and other nodes are circles. The sizes are in points and were chosen
by eye: larger markers and more names say more about the nodes, and hide more of the links.
"""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba_array
from scipy.spatial.distance import pdist

from uncres._arrays import Flags, Floats
from uncres.network.model import Network
from uncres.report.plots.labels import Labels
from uncres.report.plots.style import GREY, INK, LABEL_SIZE, lettering, short

NODE_EDGE_WIDTH = 0.7

# Up to this many nodes, there is room to name them all.
_MOST_NAMED = 45
# Up to this many nodes, even those that the picture says nothing about get a marker.
_MOST_MARKED = 400
# More sources and sinks than this are not worth pointing out.
_MOST_TERMINALS = 8

# A name of up to this many characters fits in a marker of this radius. Such markers need the nodes
# to lie apart by this share of the drawing's size.
_LONGEST_NAME_INSIDE = 3
_RADIUS_WITH_NAME_INSIDE = 9.0
_LEAST_SPACING = 0.045

# Other markers shrink with the square root of the number of nodes, as the room between them does.
_RADIUS_SCALE = 30
_LARGEST_RADIUS = 4
# A marker that matters keeps this radius, by whether the map has sources and sinks to match.
_LEAST_RADIUS_WITH_TERMINALS = 4.0
_LEAST_RADIUS_WITHOUT_TERMINALS = 2.5
# A circle must be larger than these to be drawn at all, and to have a dark edge.
_INVISIBLE_RADIUS = 1.5
_FAINT_RADIUS = 3

# Red, green and blue make up about these shares of a colour's brightness.
_BRIGHTNESS_WEIGHTS = [0.3, 0.6, 0.1]
# Markers are drawn over links and arrows, and names over markers.
_MARKER_ZORDER = 3
_NAME_ZORDER = 4


class MapNodes:
    """Draws a network's nodes at the places `xy`."""

    def __init__(self, ax: Axes, labels: Labels, network: Network, xy: Floats) -> None:
        self._ax = ax
        self._labels = labels
        self._xy = xy
        self._names = _node_names(network)
        self._is_terminal = _terminals(network)
        self._names_inside = _names_fit_inside(self._names, xy)
        if self._names_inside:
            self._radius = _RADIUS_WITH_NAME_INSIDE
        else:
            self._radius = min(_RADIUS_SCALE / len(xy) ** 0.5, _LARGEST_RADIUS)

    def draw(self, fill: Any, named: Iterable[int]) -> None:
        """Draw markers in one colour or in one each. The nodes in `named` are named first."""
        fills = np.broadcast_to(to_rgba_array(fill), (len(self._xy), 4))
        is_coloured = (fills != 1).any(axis=1)
        matters = is_coloured | self._is_terminal
        radii = self._radii(matters)
        self._draw_markers(fills, radii, matters)

        if len(self._xy) <= _MOST_NAMED:
            self._labels.avoid(self._xy, self._radius)
        if self._names_inside:
            self._name_inside_markers(fills)
        else:
            self._name_beside_markers(radii, named)

    def _radii(self, matters: Flags) -> Floats:
        if self._is_terminal.any():
            least = _LEAST_RADIUS_WITH_TERMINALS
        else:
            least = _LEAST_RADIUS_WITHOUT_TERMINALS
        return np.where(matters, max(self._radius, least), self._radius)

    def _draw_markers(self, fills: Floats, radii: Floats, matters: Flags) -> None:
        has_circle = (radii > _INVISIBLE_RADIUS) & ~self._is_terminal
        if len(self._xy) > _MOST_MARKED:
            has_circle &= matters
        circle_edge = INK if self._radius > _FAINT_RADIUS else GREY
        self._scatter(has_circle, fills, radii, marker="o", edge=circle_edge)
        self._scatter(self._is_terminal, fills, radii, marker="s", edge=INK)

    def _scatter(self, chosen: Flags, fills: Floats, radii: Floats, marker: str, edge: str) -> None:
        x, y = self._xy[chosen].T
        self._ax.scatter(
            x,
            y,
            s=(2 * radii[chosen]) ** 2,
            c=fills[chosen],
            marker=marker,
            zorder=_MARKER_ZORDER,
            edgecolors=edge,
            linewidths=NODE_EDGE_WIDTH,
        )

    def _name_inside_markers(self, fills: Floats) -> None:
        for (x, y), name, fill in zip(self._xy, self._names, fills, strict=True):
            is_bright = fill[:3] @ _BRIGHTNESS_WEIGHTS > 0.5
            self._ax.text(
                x,
                y,
                short(name),
                ha="center",
                va="center_baseline",
                zorder=_NAME_ZORDER,
                **lettering(LABEL_SIZE, color=INK if is_bright else "white"),
            )

    def _name_beside_markers(self, radii: Floats, named: Iterable[int]) -> None:
        """Name the nodes in `named`, and then all others, or in a large network the terminals."""
        has_room = len(self._xy) <= _MOST_NAMED
        others = range(len(self._xy)) if has_room else np.flatnonzero(self._is_terminal).tolist()
        # Italics tell a node's name from a link's.
        style: dict[str, Any] = {"size": LABEL_SIZE, "fontstyle": "italic"}
        for node in dict.fromkeys([*named, *others]):
            name = self._names[node]
            if has_room or self._is_terminal[node]:
                just_clear_of_marker = 1.2 * radii[node] + 1.5
                self._labels.add(name, self._xy[[node]], gap=just_clear_of_marker, **style)
            else:
                self._labels.add_with_leader(name, self._xy[node], **style)


def _node_names(network: Network) -> list[str]:
    """The ids, if they are few and short enough to go in the markers; or else any names."""
    nodes = network.nodes
    if _are_few_and_short(nodes.id):
        return list(nodes.id)
    return [name or node_id for node_id, name in zip(nodes.id, nodes.name, strict=True)]


def _are_few_and_short(names: Sequence[str]) -> bool:
    return len(names) <= _MOST_NAMED and all(len(name) <= _LONGEST_NAME_INSIDE for name in names)


def _names_fit_inside(names: list[str], xy: Floats) -> bool:
    if not _are_few_and_short(names):
        return False
    least_distance = pdist(xy).min(initial=np.inf)
    return bool(least_distance > _LEAST_SPACING * np.ptp(xy, axis=0).max())


def _terminals(network: Network) -> Flags:
    """Which nodes are drawn as sources and sinks: those without a limit, if there are few."""
    unlimited = np.isinf(network.nodes.supply + network.nodes.demand)
    if unlimited.sum() > _MOST_TERMINALS:
        return np.zeros_like(unlimited)
    return unlimited
