"""The one style. Its colours are those of Okabe and Ito, and no meaning rests on colour alone.

Font sizes, line widths and gaps are in points, here and in every picture.
"""

from collections.abc import Callable, Sequence
from functools import cache, singledispatch
from typing import Any, TypeAlias

import numpy as np
from matplotlib import colormaps, font_manager
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.ticker import FuncFormatter

from uncres._result import Result
from uncres._wording import amount
from uncres.report.parts import printable

# A result's pictures by name, the main one first. Each is a function that draws on an Axes.
Pictures: TypeAlias = dict[str, Callable[[Axes], None]]

BLUE = "#0072b2"
ORANGE = "#e69f00"
GREEN = "#009e73"
RED = "#d55e00"
PURPLE = "#cc79a7"
SKY = "#56b4e9"
COLOURS = (BLUE, ORANGE, GREEN, RED, PURPLE, SKY)
DASHES = ("-", "--", ":", "-.")

# These are the shades of text, of axes and guide lines, of what is in the background, and of grids.
INK = "#1f2933"
GREY = "#7b8794"
PALE = "#cbd2d9"
_GRID = "#e9edf0"

# Darker is worse. The scale leaves out inferno's ends, which are too near to white and to black.
SEVERITY = ListedColormap(colormaps["inferno"](np.linspace(0.8, 0.12, 64)))

# These are the labels of axes that several pictures have.
FLOW = "Flow (in the unit of capacity)"

FIGURE_INCHES = (8, 5)
LABEL_SIZE = 8
_TEXT_SIZE = 9
_AXIS_LABEL_SIZE = 9.5
_TITLE_SIZE = 11.5

# A longer name would crowd out the picture.
_LONGEST_NAME = 26
# A tick is rounded to this many decimals, which removes the rounding error in its position.
_TICK_DECIMALS = 12
# The gap above a legend, in font sizes, leaves room for the ticks and the label of the x axis.
_LEGEND_GAP_UNDER_AXIS = 3.6
_LEGEND_GAP_UNDER_MAP = 0.3

# These fonts have Chinese, Japanese or Korean characters, which matplotlib's own font lacks.
_FALLBACK_FONTS = (
    "Noto Sans CJK SC",
    "Noto Sans CJK JP",
    "Microsoft YaHei",
    "PingFang SC",
    "Hiragino Sans GB",
    "WenQuanYi Zen Hei",
    "Malgun Gothic",
    "Arial Unicode MS",
)


@singledispatch
def pictures(result: Result, link: str | None) -> Pictures:
    """The pictures that a result offers. Each kind of result registers its own."""
    return {}


class NotebookAxes(Axes):
    """An Axes that a notebook shows as a picture, which it otherwise does only through pyplot."""

    def _repr_png_(self) -> bytes:
        from uncres.report.plots import render

        return render(self, "png", dpi=100).content


def new_axes(size: tuple[float, float] = FIGURE_INCHES) -> Axes:
    """The only Axes of a new figure, whose width and height are in inches."""
    figure = Figure(figsize=size, layout=ConstrainedLayoutEngine(h_pad=0.1, w_pad=0.12))
    return figure.add_subplot(axes_class=NotebookAxes)


def apply_style(ax: Axes) -> None:
    """Give an Axes an open grey frame, and a faint grid behind the data."""
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[:].set_color(GREY)
    ax.tick_params(colors=GREY, labelcolor=INK, labelsize=_TEXT_SIZE)
    ax.grid(color=_GRID, linewidth=0.8)
    ax.set_axisbelow(True)


@cache
def _font_families() -> list[str]:
    installed = set(font_manager.get_font_names())
    fallbacks = [name for name in _FALLBACK_FONTS if name in installed]
    return ["DejaVu Sans", *fallbacks, "sans-serif"]


def lettering(size: float = _TEXT_SIZE, **overrides: Any) -> dict[str, Any]:
    """matplotlib's properties for text. It may hold a user's ids, so it is never a formula."""
    return {
        "fontsize": size,
        "color": INK,
        "fontfamily": _font_families(),
        "parse_math": False,
        "usetex": False,
        **overrides,
    }


def short(name: str, most: int = _LONGEST_NAME) -> str:
    """A user's name for something, made printable and cut to `most` characters."""
    name = printable(name)
    if len(name) <= most:
        return name
    return name[: most - 1] + "…"


def describe(ax: Axes, title: str, x: str = "", y: str = "") -> None:
    """Set the title and the labels of both axes, and write numeric ticks as the tables do."""
    ax.set_title(title, loc="left", pad=10, **lettering(_TITLE_SIZE, fontweight="bold"))
    ax.set_xlabel(x, **lettering(_AXIS_LABEL_SIZE))
    ax.set_ylabel(y, **lettering(_AXIS_LABEL_SIZE))
    for axis in (ax.xaxis, ax.yaxis):
        # An axis whose ticks the picture has named keeps those names.
        if axis.isDefault_majfmt:
            axis.set_major_formatter(FuncFormatter(_tick_text))


def _tick_text(value: float, position: int | None) -> str:
    # Adding 0.0 turns -0.0 into 0.0.
    return amount(round(value, _TICK_DECIMALS) + 0.0)


def legend(ax: Axes, columns: int = 4, handles: Sequence[Artist] | None = None) -> None:
    """Put a legend under the axes, where it covers nothing. By default it lists every label."""
    drawn = ax.legend(
        handles=handles,
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        borderaxespad=_LEGEND_GAP_UNDER_AXIS if ax.axison else _LEGEND_GAP_UNDER_MAP,
        ncols=columns,
        frameon=False,
        fontsize=_TEXT_SIZE,
    )
    for text in drawn.get_texts():
        text.update(lettering())


def name_rows(ax: Axes, names: Sequence[str]) -> None:
    """Make the y axis a list of names, with the first at the top. Row i lies at y = i."""
    ax.set_yticks(range(len(names)), [short(name) for name in names], **lettering())
    margin = 0.6
    ax.set_ylim(bottom=len(names) - (1 - margin), top=-margin)
    ax.tick_params(axis="y", length=0)
    ax.grid(False, axis="y")


def most_of(shown: int, total: int, noun: str) -> str:
    """The label of an axis of rows, which says so if some are left out."""
    if shown == total:
        return noun.capitalize()
    return f"The first {shown} of {total:,} {noun}s"


def time_label(unit: str | None) -> str:
    """The label of an axis of time."""
    return f"Time ({unit or 'in the unit of the repair times'})"
