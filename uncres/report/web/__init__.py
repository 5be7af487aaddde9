"""Results as HTML: a report in one file that asks for nothing else, and a notebook's display."""

import base64
import hashlib
from collections.abc import Collection
from functools import cache
from importlib.resources import files
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from uncres._result import Result
from uncres._rows import Rows
from uncres._version import __version__
from uncres.report.pages import parts_of
from uncres.report.parts import Hint, Table, printable, settings_shown
from uncres.report.web.data import first_rows, main_table, map_data

_NOTEBOOK_ROWS = 15


@cache
def _templates() -> Environment:
    return Environment(
        loader=PackageLoader(__name__, "."),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )


def _macro(name: str, *arguments: Any) -> str:
    return str(getattr(_templates().get_template("parts.html").module, name)(*arguments))


def _parts(result: Result) -> list[str | Table]:
    return [part for part in parts_of(result) if not isinstance(part, Hint)]


def result_html(result: Result) -> str:
    return _macro("display", result.summary(), _parts(result), result.notes)


def rows_html(rows: Rows[Any]) -> str:
    table = first_rows(main_table(rows[:_NOTEBOOK_ROWS].to_table()), _NOTEBOOK_ROWS)
    more = [f"And {len(rows) - _NOTEBOOK_ROWS:,} more."] * (len(rows) > _NOTEBOOK_ROWS)
    return _macro("paragraphs", [table, *more])


def report(result: Result, command: str, given: Collection[str] | None, link: str | None) -> str:
    from uncres.report.plots import pictures_of, plot, render  # with the slow import of matplotlib
    from uncres.report.plots.style import new_axes

    table, chart = main_table(result.to_table()), map_data(result)
    images: dict[str, tuple[str, str]] = {}
    for name in pictures_of(result, link):
        size = (6.4, 4.4) if images else (8, 5)  # all but the first are shown two to a row
        image = render(plot(result, new_axes(size), name, link), "svg")
        images[name] = image.title, base64.b64encode(image.content).decode()
    script = "".join(
        files(__name__).joinpath(f"{name}.js").read_text("utf-8")
        for name in ("table", "map", "page")
    )
    return (
        _templates()
        .get_template("report.html")
        .render(
            command=result.command,
            summary=result.summary(),
            parts=_parts(result),
            images=images,
            table=first_rows(table, 50),
            data={"table": table, "map": chart},
            settings=settings_shown(result.settings, given),
            notes=result.notes,
            reproduce=printable(command),
            version=__version__,
            script=script,
            script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        )
    )
