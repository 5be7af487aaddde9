"""Pictures of results. Each is drawn on an Axes, and nothing touches pyplot's state."""

import io
import warnings
from importlib import import_module
from typing import NamedTuple

import matplotlib as mpl
from matplotlib.axes import Axes

from uncres._errors import InputError, nearest, quote
from uncres._result import Result
from uncres.report.parts import package_of
from uncres.report.plots.style import Pictures, dress, new_axes, pictures

_NO_DATES = {
    "png": {"Software": None},
    "svg": {"Date": None, "Creator": None},
    "pdf": {"CreationDate": None},
}


class Image(NamedTuple):
    content: bytes
    title: str
    lacks_glyphs: bool


def pictures_of(result: Result, link: str | None = None) -> Pictures:
    # Each analysis package has a module of plots, which registers them with `pictures`.
    import_module(f"{__name__}.{package_of(result)}")
    return pictures(result, link)


def plot(result: Result, ax: Axes | None, picture: str | None, link: str | None) -> Axes:
    offered = pictures_of(result, link)
    if picture is not None and picture not in offered:
        raise InputError(
            f"picture: this result has no {quote(picture)}; {nearest(picture, offered)}"
        )
    if ax is not None and not isinstance(ax, Axes):
        raise InputError("ax: it is not a matplotlib Axes; name a picture with picture=...")
    ax = dress(new_axes() if ax is None else ax)
    offered[picture or next(iter(offered))](ax)
    return ax


def render(ax: Axes, form: str, dpi: int = 150) -> Image:
    """The same result gives the same bytes. In SVG, text stays text."""
    figure, buffer = ax.get_figure(root=True), io.BytesIO()
    assert figure
    with (
        mpl.rc_context({"svg.fonttype": "none", "svg.hashsalt": "uncres", "pdf.fonttype": 42}),
        warnings.catch_warnings(record=True) as caught,
    ):
        warnings.simplefilter("always")
        figure.savefig(buffer, format=form, dpi=dpi, metadata=_NO_DATES[form], facecolor="white")
    lacks = form != "svg" and any("Glyph" in str(each.message) for each in caught)
    return Image(buffer.getvalue(), ax.get_title("left"), lacks)
