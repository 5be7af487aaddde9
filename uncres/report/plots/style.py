"""The one style. Its colours are those of Okabe and Ito, and no meaning rests on colour alone."""

from collections.abc import Callable, Sequence
from functools import cache, singledispatch
from typing import Any, TypeAlias

import numpy as np
from matplotlib import colormaps, font_manager
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.ticker import FuncFormatter

from uncres._result import Result
from uncres._wording import amount
from uncres.report.parts import printable

Pictures: TypeAlias = dict[str, Callable[[Axes], None]]  # by name, the main one first

BLUE, ORANGE, GREEN, RED, PURPLE, SKY = (
    "#0072b2",
    "#e69f00",
    "#009e73",
    "#d55e00",
    "#cc79a7",
    "#56b4e9",
)
COLOURS = (BLUE, ORANGE, GREEN, RED, PURPLE, SKY)
DASHES = ("-", "--", ":", "-.")
INK, GREY, PALE = "#1f2933", "#7b8794", "#cbd2d9"
SEVERITY = ListedColormap(colormaps["inferno"](np.linspace(0.8, 0.12, 64)))  # darker is worse
TIME = "Time (in the unit of the repair times)"
FLOW = "Flow (in the unit of capacity)"

_WIDER_FONTS = (
    *("Noto Sans CJK SC", "Noto Sans CJK JP", "Microsoft YaHei", "PingFang SC", "Hiragino Sans GB"),
    *("WenQuanYi Zen Hei", "Malgun Gothic", "Arial Unicode MS"),
)


@singledispatch
def pictures(result: Result, link: str | None) -> Pictures:
    raise TypeError(f"no picture is registered for {type(result).__name__}")


class ShownAxes(Axes):
    """A notebook shows it as its picture, which it does otherwise only through pyplot."""

    def _repr_png_(self) -> bytes:
        from uncres.report.plots import render

        return render(self, "png", dpi=100).content


def new_axes(size: tuple[float, float] = (8, 5)) -> Axes:
    return Figure(figsize=size, layout=ConstrainedLayoutEngine(h_pad=0.1, w_pad=0.12)).add_subplot(
        axes_class=ShownAxes
    )


def dress(ax: Axes) -> Axes:
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[:].set_color(GREY)
    ax.tick_params(colors=GREY, labelcolor=INK, labelsize=9)
    ax.grid(color="#e9edf0", linewidth=0.8)
    ax.set_axisbelow(True)
    return ax


@cache
def _fonts() -> list[str]:
    installed = set(font_manager.get_font_names())
    return ["DejaVu Sans", *(name for name in _WIDER_FONTS if name in installed), "sans-serif"]


def lettering(size: float = 9, **more: Any) -> dict[str, Any]:
    """For text that may hold a user's: it is never read as a formula."""
    plain = {"parse_math": False, "usetex": False}
    return {"fontsize": size, "color": INK, "fontfamily": _fonts(), **plain, **more}


def short(name: str, most: int = 26) -> str:
    name = printable(name)
    return name if len(name) <= most else name[: most - 1] + "…"


def describe(ax: Axes, title: str, x: str = "", y: str = "") -> None:
    ax.set_title(title, loc="left", pad=10, **lettering(11.5, fontweight="bold"))
    ax.set_xlabel(x, **lettering(9.5))
    ax.set_ylabel(y, **lettering(9.5))
    for axis in (ax.xaxis, ax.yaxis):
        if axis.isDefault_majfmt:
            axis.set_major_formatter(FuncFormatter(lambda value, _: amount(round(value, 12) + 0.0)))


def legend(ax: Axes, columns: int = 4, handles: Sequence[Any] | None = None) -> None:
    """Under the axes, where it covers nothing."""
    own = {} if handles is None else {"handles": handles}
    gap = 3.6 if ax.axison else 0.3
    shown = ax.legend(
        **own,
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        borderaxespad=gap,
        ncols=columns,
        frameon=False,
        fontsize=9,
    )
    for text in shown.get_texts():
        text.update(lettering())


def name_rows(ax: Axes, names: Sequence[str]) -> None:
    """One row for each name, the first at the top."""
    ax.set_yticks(range(len(names)), list(map(short, names)), **lettering())
    ax.set_ylim(len(names) - 0.4, -0.6)
    ax.tick_params(axis="y", length=0)
    ax.grid(False, axis="y")


def most_of(shown: int, total: int, noun: str) -> str:
    return noun.capitalize() if shown == total else f"The first {shown} of {total:,} {noun}s"
