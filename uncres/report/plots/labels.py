"""Labels that never overlap.

Placement is greedy. Each label in turn takes the first of its candidate positions that lies within
the Axes and covers no obstacle and no earlier label; one that finds no room is left out. This is
done while the figure is drawn, because only then is the scale from data to pixels known.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.transforms import Bbox, IdentityTransform

from uncres._arrays import Floats
from uncres.report.plots.style import INK, lettering, short

# Places in data coordinates, with an x and a y for each.
Spots: TypeAlias = Sequence[tuple[float, float]] | Floats

# These lengths are in points. They keep labels apart, and let one reach a little past the Axes.
_LABEL_PADDING = 1
_FRAME_OVERHANG = 4
# A label with a leader line tries these multiples of its gap, the nearest first. Later labels keep
# clear of the spot that it points to.
_LEADER_GAP = 18.0
_LEADER_GAP_MULTIPLES = (1, 2, 3.5)
_LEADER_TARGET_RADIUS = 5

# A label prefers to lie above its spot, then below, to the right, to the left, and diagonally.
_SIDES = np.array([(0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1)])
# A diagonal gap is shortened along each axis, so that it is not much longer than a straight one.
_SIDE_DIVISORS = np.hypot(_SIDES[:, 0], _SIDES[:, 1])[:, None] ** 0.5

_BACKGROUND = {
    "boxstyle": "round,pad=0.12",
    "facecolor": "white",
    "edgecolor": "none",
    "alpha": 0.85,
}


class _Label(NamedTuple):
    text: Text
    spots: Floats
    gap: float  # in points; with none, the label is centred on a spot
    has_leader: bool


class _Obstacles(NamedTuple):
    spots: Floats
    radius: float  # in points


class Labels(Artist):
    """The labels of one Axes. Once they are drawn, `placed` has the box of each that found room."""

    # Labels are drawn over everything else.
    zorder = 10

    def __init__(self, ax: Axes) -> None:
        super().__init__()
        self._ax = ax
        self._labels: list[_Label] = []
        self._obstacles: list[_Obstacles] = []
        self.placed: list[Bbox] = []
        ax.add_artist(self)
        self.set_in_layout(False)

    def avoid(self, spots: Spots, radius: float) -> None:
        """Keep all labels `radius` points away from these spots."""
        self._obstacles.append(_Obstacles(np.array(spots), radius))

    def add(self, name: str, spots: Spots, gap: float = 0, **style: Any) -> None:
        """Label the first of the spots that is free: on it, or `gap` points to one side of it.

        `style` goes to `lettering`.
        """
        text = self._text(name, style)
        self._labels.append(_Label(text, np.array(spots, np.float64), gap, has_leader=False))

    def add_with_leader(self, name: str, spot: Floats, **style: Any) -> None:
        """Label a spot in a crowded picture from some way off, with a line that leads to it."""
        spots = np.array([spot], np.float64)
        self.avoid(spots, _LEADER_TARGET_RADIUS)
        self._labels.append(_Label(self._text(name, style), spots, _LEADER_GAP, has_leader=True))

    def _text(self, name: str, style: dict[str, Any]) -> Text:
        """A text whose position will be given in pixels."""
        style = {"bbox": _BACKGROUND, **style}
        text = Text(0, 0, short(name), ha="center", va="center", **lettering(**style))
        text.set_figure(self._ax.figure)
        text.set_transform(IdentityTransform())
        return text

    def draw(self, renderer: RendererBase) -> None:
        pixels_per_point = float(np.asarray(renderer.points_to_pixels(1)))
        frame = self._ax.bbox.padded(_FRAME_OVERHANG * pixels_per_point)
        obstacles = list(self._obstacle_boxes(pixels_per_point))
        self.placed = []
        for label in self._labels:
            size = np.array(label.text.get_window_extent(renderer).size)
            half_size = size / 2 + _LABEL_PADDING * pixels_per_point
            spots = self._ax.transData.transform(label.spots)
            shifts = _shifts_from_spot(label, half_size, pixels_per_point)
            candidates = (spots[:, None] + shifts).reshape(-1, 2)
            centre = _first_free(candidates, half_size, frame, obstacles + self.placed)
            if centre is None:
                continue
            box = _box_around(centre, half_size)
            self.placed.append(box)
            if label.has_leader:
                self._draw_leader(renderer, spots[0], box)
            label.text.set_position((centre[0], centre[1]))
            label.text.draw(renderer)

    def _obstacle_boxes(self, pixels_per_point: float) -> Iterator[Bbox]:
        for obstacles in self._obstacles:
            for centre in self._ax.transData.transform(obstacles.spots):
                yield _box_around(centre, obstacles.radius * pixels_per_point)

    def _draw_leader(self, renderer: RendererBase, spot: Floats, box: Bbox) -> None:
        nearest_in_box = np.clip(spot, box.min, box.max)
        x, y = np.array([spot, nearest_in_box]).T
        leader = Line2D(x, y, linewidth=0.5, color=INK, transform=IdentityTransform())
        leader.set_figure(self._ax.figure)
        leader.draw(renderer)


def _shifts_from_spot(label: _Label, half_size: Floats, pixels_per_point: float) -> Floats:
    """Where the label's centre may lie, in pixels from a spot, with the best place first."""
    if not label.gap:
        return np.zeros((1, 2))
    gaps = label.gap * pixels_per_point / _SIDE_DIVISORS
    multiples = _LEADER_GAP_MULTIPLES if label.has_leader else (1,)
    return np.vstack([_SIDES * (half_size + multiple * gaps) for multiple in multiples])


def _first_free(
    centres: Floats, half_size: Floats, frame: Bbox, taken: list[Bbox]
) -> Floats | None:
    """The first centre at which a label lies within the frame, and overlaps nothing."""
    for centre in centres:
        box = _box_around(centre, half_size)
        within_frame = all(frame.contains(x, y) for x, y in box.corners())
        if within_frame and not box.count_overlaps(taken):
            return np.asarray(centre)
    return None


def _box_around(centre: Floats, half_size: Floats | float) -> Bbox:
    return Bbox([centre - half_size, centre + half_size])
