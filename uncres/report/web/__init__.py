"""Results as HTML: a report in one file that asks for nothing else, and a notebook's display."""

import base64
import hashlib
from collections.abc import Collection
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined

from uncres._result import Result
from uncres._rows import Rows
from uncres._version import __version__
from uncres.report.pages import page_of, parts_of
from uncres.report.parts import Hint, Listing, Part, printable
from uncres.report.settings import settings_shown
from uncres.report.web.data import first_rows, listed_table, main_table, map_data

# A notebook shows this many rows, which leaves the next cell in sight.
_NOTEBOOK_ROWS = 15
# A report has this many rows as plain HTML, for a reader whose program runs no script.
_STATIC_ROWS = 50
# All pictures but the first are shown two to a row. A smaller figure keeps their text legible.
_HALF_WIDTH_INCHES = (6.4, 4.4)
# The last script uses what the others define.
_SCRIPTS = ("table.js", "map.js", "page.js")


class _EmbeddedPicture(NamedTuple):
    title: str
    svg_base64: str


def result_html(result: Result) -> str:
    """A result's page, as a notebook shows it."""
    return str(_macros().display(result.summary(), _parts_without_hints(result), result.notes))


def rows_html(rows: Rows[Any]) -> str:
    """The first rows as a table, as a notebook shows them."""
    columns = main_table(rows[:_NOTEBOOK_ROWS].to_table())
    parts: list[Part] = [first_rows(columns, _NOTEBOOK_ROWS)]
    if len(rows) > _NOTEBOOK_ROWS:
        parts.append(f"And {len(rows) - _NOTEBOOK_ROWS:,} more.")
    return str(_macros().paragraphs(parts))


def report(result: Result, command: str, given: Collection[str] | None, link: str | None) -> str:
    """The whole report, with its pictures, data and script inside it.

    `command` is shown as the way to reproduce the result. `given` names the settings that the user
    chose, if that is known. `link` is the link whose curves are drawn.
    """
    page = list(page_of(result))
    listing = next((part for part in page if isinstance(part, Listing)), None)
    columns = main_table(result.to_table()) if listing is None else listed_table(listing)
    script_data = {"table": columns, "map": map_data(result)}
    pictures = _embedded_pictures(result, link)
    script = "".join(files(__name__).joinpath(name).read_text("utf-8") for name in _SCRIPTS)
    template = _templates().get_template("report.html")
    return template.render(
        command=result.command,
        summary=result.summary(),
        parts=[part for part in page if not isinstance(part, Hint | Listing)],
        images=pictures,
        table_title="All figures" if listing is None else listing.title,
        table=first_rows(columns, _STATIC_ROWS),
        data=script_data,
        settings=settings_shown(result.settings, given),
        notes=result.notes,
        reproduce=printable(command),
        version=__version__,
        script=script,
        # The page's content security policy lets only the script with this hash run.
        script_hash=_base64(hashlib.sha256(script.encode()).digest()),
    )


def _embedded_pictures(result: Result, link: str | None) -> dict[str, _EmbeddedPicture]:
    # These imports bring in matplotlib, which is slow, and which a notebook's tables do not need.
    from uncres.report.plots import pictures_of, plot, render
    from uncres.report.plots.style import FIGURE_INCHES, new_axes

    embedded = {}
    for position, name in enumerate(pictures_of(result, link)):
        size = FIGURE_INCHES if position == 0 else _HALF_WIDTH_INCHES
        ax = plot(result, new_axes(size), name, link)
        image = render(ax, "svg")
        embedded[name] = _EmbeddedPicture(image.title, _base64(image.content))
    return embedded


def _parts_without_hints(result: Result) -> list[Part]:
    return [part for part in parts_of(result) if not isinstance(part, Hint)]


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode()


@cache
def _templates() -> Environment:
    return Environment(
        loader=PackageLoader(__name__, "."),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )


def _macros() -> Any:
    """An object whose methods are the macros of parts.html."""
    return _templates().get_template("parts.html").module
