"""Pictures of results. Each is drawn on an Axes, and nothing touches pyplot's state."""

import io
import warnings
from typing import NamedTuple

import matplotlib as mpl
from matplotlib.axes import Axes

from uncres._errors import InputError, nearest, quote
from uncres._result import Result
from uncres.report.parts import register_for
from uncres.report.plots.style import Pictures, apply_style, new_axes, pictures

# Dates and matplotlib's version are left out of a file, so that its bytes do not depend on them.
_METADATA = {
    "png": {"Software": None},
    "svg": {"Date": None, "Creator": None},
    "pdf": {"CreationDate": None},
}
# This is matplotlib's code for TrueType fonts in a PDF, whose text can be searched and edited.
_TRUETYPE = 42


class Image(NamedTuple):
    """A picture as a file's bytes. It `lacks_glyphs` if no font had one of its characters."""

    content: bytes
    title: str
    lacks_glyphs: bool


def pictures_of(result: Result, link: str | None = None) -> Pictures:
    """The pictures that a result offers. `link` is the link whose curves they show."""
    register_for(result, __name__)
    return pictures(result, link)


def plot(result: Result, ax: Axes | None, picture: str | None, link: str | None) -> Axes:
    """Draw the named picture, or else the main one, on `ax` or else on a new figure."""
    offered = pictures_of(result, link)
    if not offered:
        raise InputError(f"a {type(result).__name__} has no pictures; write .json, .csv or .html")
    if picture is None:
        picture = next(iter(offered))
    elif picture not in offered:
        raise InputError(
            f"picture: this result has no {quote(picture)}; {nearest(picture, offered)}"
        )
    if ax is None:
        ax = new_axes()
    elif not isinstance(ax, Axes):
        raise InputError("ax: it is not a matplotlib Axes; name a picture with picture=...")
    apply_style(ax)
    draw = offered[picture]
    draw(ax)
    return ax


def render(ax: Axes, file_format: str, dpi: int = 150) -> Image:
    """The figure of `ax` as "png", "svg" or "pdf". The same result gives the same bytes."""
    figure = ax.get_figure(root=True)
    assert figure is not None
    buffer = io.BytesIO()
    # In SVG, text stays text, and a fixed salt keeps the elements' ids from being random.
    with (
        mpl.rc_context(
            {"svg.fonttype": "none", "svg.hashsalt": "uncres", "pdf.fonttype": _TRUETYPE}
        ),
        warnings.catch_warnings(record=True) as caught,
    ):
        warnings.simplefilter("always")
        figure.savefig(
            buffer, format=file_format, dpi=dpi, metadata=_METADATA[file_format], facecolor="white"
        )
    warned_of_glyphs = any("Glyph" in str(warning.message) for warning in caught)
    return Image(
        content=buffer.getvalue(),
        title=ax.get_title("left"),
        # An SVG is drawn with its viewer's fonts, so the fonts here do not matter to it.
        lacks_glyphs=warned_of_glyphs and file_format != "svg",
    )
