"""The pieces that a result's page is made of."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import singledispatch
from typing import Any, NamedTuple, TypeAlias

from uncres._errors import listing
from uncres._result import Result
from uncres._values import show

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_LONGEST = 40


class Table(NamedTuple):
    """Its first few columns hold `names`, and the rest numbers."""

    headers: Sequence[str]
    rows: list[Sequence[str]]
    names: int


class Hint(str):
    """Advice that makes sense only at the command line."""


Part: TypeAlias = str | Table


@singledispatch
def body(result: Result) -> Iterator[Part]:
    raise TypeError(f"no page is registered for {type(result).__name__}")


def package_of(result: Result) -> str:
    """The analysis package that a result comes from. Its page and its plots have that name."""
    return type(result).__module__.split(".")[1]


def printable(text: str) -> str:
    """Users' text, with whatever would steer a terminal or break a drawing spelled out."""
    return _CONTROL.sub(lambda found: ascii(found[0])[1:-1], text)


def share(number: float, digits: int = 3) -> str:
    """A belief or a response. Only what is exactly 1 is shown as 1."""
    if number == 1:
        return "1"
    text = f"{number:.{digits}f}"
    return f">0.{'9' * digits}" if float(text) == 1 else text


def table(headers: Sequence[str], rows: Iterable[Sequence[str]], names: int) -> Table:
    return Table(headers, list(rows), names)


def long_table(
    headers: Sequence[str], rows: Sequence[Sequence[str]], names: int, more: str = "--out FILE.csv"
) -> Iterator[Part]:
    yield table(headers, rows[:_LONGEST], names)
    if len(rows) > _LONGEST:
        yield f"And {len(rows) - _LONGEST:,} more."
        yield Hint(f"{more} lists them all.")


def settings_shown(settings: Mapping[str, Any], given: Collection[str] | None) -> dict[str, str]:
    """The settings in words: those given and those assumed, or all as one if that is unknown."""
    groups: dict[str, list[str]] = {"Given": [], "Assumed": [], "Settings": []}
    for name, value in settings.items():
        group = "Settings" if given is None else "Given" if name in given else "Assumed"
        told_in_notes = group == "Assumed" and name in ("source", "sink", "decimal")
        if (text := _setting(value)) and not told_in_notes:
            groups[group].append(f"{name.replace('_', '-')} {text}")
    return {group: "; ".join(parts) for group, parts in groups.items() if parts}


def _setting(value: Any) -> str:
    if value is None or isinstance(value, bool):
        return "yes" if value else ""
    if isinstance(value, Mapping):
        return ", ".join(k + (f"={v}" if isinstance(v, str) else "") for k, v in value.items())
    if isinstance(value, tuple):
        return listing(list(map(_setting, value)), most=3)
    return show(value) if isinstance(value, float) else str(value)
