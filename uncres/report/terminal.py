"""The pieces of terminal output. Users' text is never read as markup or as an escape sequence."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import singledispatch
from typing import Any

from rich import box
from rich.console import RenderableType
from rich.table import Table
from rich.text import Text

from uncres._errors import listing
from uncres._result import Result
from uncres._values import show

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_LONGEST = 40


@singledispatch
def body(result: Result) -> Iterator[RenderableType]:
    """The paragraphs and tables of a result's page. A `str` is shown as plain text."""
    raise TypeError(f"no page is registered for {type(result).__name__}")


def plain(text: str, style: str = "") -> Text:
    return Text(_CONTROL.sub(lambda found: ascii(found[0])[1:-1], text), style)


def share(number: float, digits: int = 3) -> str:
    """A belief or a response. Only what is exactly 1 is shown as 1."""
    if number == 1:
        return "1"
    text = f"{number:.{digits}f}"
    return f">0.{'9' * digits}" if float(text) == 1 else text


def table(headers: Sequence[str], rows: Iterable[Sequence[str]], names: int) -> Table:
    """A table whose first few columns hold `names`, and the rest numbers."""
    grid = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for place, header in enumerate(headers):
        grid.add_column(header, justify="left" if place < names else "right", overflow="fold")
    for row in rows:
        grid.add_row(*map(plain, row))
    return grid


def long_table(
    headers: Sequence[str], rows: Sequence[Sequence[str]], names: int, more: str = "--out FILE.csv"
) -> Iterator[RenderableType]:
    yield table(headers, rows[:_LONGEST], names)
    if len(rows) > _LONGEST:
        yield f"And {len(rows) - _LONGEST:,} more; {more} lists them all."


def footer(settings: Mapping[str, Any], given: Collection[str], notes: Iterable[str]) -> list[Text]:
    """The settings that were given and those that were assumed, then the notes."""
    shown = {name: text for name, value in settings.items() if (text := _setting(value))}
    lines = []
    for label, wanted in (("Given", True), ("Assumed", False)):
        parts = [
            f"{name.replace('_', '-')} {text}"
            for name, text in shown.items()
            if (name in given) == wanted and (wanted or name not in ("source", "sink", "decimal"))
        ]
        if parts:
            lines.append(plain(f"{label}: {'; '.join(parts)}.", "dim"))
    return lines + [plain(f"Note: {note}", "yellow") for note in notes]


def _setting(value: Any) -> str:
    if value is None or isinstance(value, bool):
        return "yes" if value else ""
    if isinstance(value, Mapping):
        return ", ".join(k + (f"={v}" if isinstance(v, str) else "") for k, v in value.items())
    if isinstance(value, tuple):
        return listing(list(map(_setting, value)), most=3)
    return show(value) if isinstance(value, float) else str(value)
