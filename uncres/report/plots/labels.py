"""Labels that never overlap. They are placed as they are drawn, when the scale is known."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.transforms import Bbox, IdentityTransform

from uncres._arrays import Floats
from uncres.report.plots.style import INK, lettering, short

LEADER = 18.0  # a gap in points at which a line leads to the label

_SIDES = [(0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1)]
_BACKING = {"boxstyle": "round,pad=0.12", "facecolor": "white", "edgecolor": "none", "alpha": 0.85}


class Labels(Artist):
    """Earlier labels choose first. One that finds no room is left out."""

    zorder = 10

    def __init__(self, ax: Axes) -> None:
        super().__init__()
        self._ax, self._wishes = ax, list[tuple[Text, Floats, float]]()
        self._obstacles: list[tuple[Floats, float]] = []
        self.placed: list[Bbox] = []
        ax.add_artist(self).set_in_layout(False)

    def avoid(self, spots: Sequence[Any] | Floats, radius: float) -> None:
        self._obstacles.append((np.array(spots), radius))

    def add(self, name: str, spots: Sequence[Any] | Floats, gap: float = 0, **style: Any) -> None:
        """At the first of the spots that is free, or with a `gap` in points on any side of it."""
        text = Text(
            0, 0, short(name), ha="center", va="center", **lettering(**{"bbox": _BACKING, **style})
        )
        text.set_figure(self._ax.figure)
        text.set_transform(IdentityTransform())
        if gap == LEADER:
            self.avoid(spots, 5)
        self._wishes.append((text, np.array(spots, np.float64), gap))

    def draw(self, renderer: RendererBase) -> None:
        point, to_page = (
            float(np.asarray(renderer.points_to_pixels(1))),
            self._ax.transData.transform,
        )
        taken = [
            Bbox([centre - radius * point, centre + radius * point])
            for spots, radius in self._obstacles
            for centre in to_page(spots)
        ]
        self.placed, frame = [], self._ax.bbox.padded(4 * point)
        for text, spots, gap in self._wishes:
            half = np.array(text.get_window_extent(renderer).size) / 2 + point
            sides, spots = np.array(_SIDES if gap else [(0, 0)]), to_page(spots)
            steps = gap * point / np.maximum(np.hypot(*sides.T), 1)[:, None] ** 0.5
            reaches = (1, 2, 3.5) if gap == LEADER else (1,)
            shifts = np.vstack([sides * (half + reach * steps) for reach in reaches])
            for centre in (spots[:, None] + shifts).reshape(-1, 2):
                box = Bbox([centre - half, centre + half])
                if all(
                    frame.contains(*corner) for corner in box.corners()
                ) and not box.count_overlaps(taken + self.placed):
                    self.placed.append(box)
                    if gap == LEADER:
                        x, y = np.array([spots[0], np.clip(spots[0], box.min, box.max)]).T
                        leader = Line2D(
                            x, y, linewidth=0.5, color=INK, transform=IdentityTransform()
                        )
                        leader.set_figure(self._ax.figure)
                        leader.draw(renderer)
                    text.set_position((centre[0], centre[1]))
                    text.draw(renderer)
                    break
