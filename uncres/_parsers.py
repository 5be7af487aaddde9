"""How the values of settings are read. Nothing heavy is imported until it is needed."""

import math
import os
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from uncres._errors import InputError, quote
from uncres._values import (
    show,
    to_amount,
    to_fraction,
    to_number,
    to_whole,
)

if TYPE_CHECKING:
    from uncres.uncertain.distribution import Distribution

T = TypeVar("T")


def optional(parse: Callable[[Any], T]) -> Callable[[Any], T | None]:
    return lambda value: None if value is None else parse(value)


def whole(least: int, most: int) -> Callable[[Any], int]:
    return partial(to_whole, least=least, most=most)


def distribution(value: Any, most: float, remedy: str) -> "Distribution":
    from uncres.uncertain.text import parse_distribution

    law = parse_distribution(value)
    low, high = law.icdf([0, 1])
    # An unbounded tail is clipped later. A bound outside the range is a mistake.
    for end in (low, high):
        if math.isfinite(end) and not 0 <= end <= most:
            side = "below 0" if end < 0 else f"above {show(most)}"
            raise InputError(f"{law} goes {side}; {remedy}")
    return law


def points(value: object) -> int:
    from uncres.uncertain.tabulated import to_points

    return to_points(value)


def ids(value: object) -> str | tuple[str, ...]:
    if isinstance(value, Iterable) and not isinstance(value, str):
        return tuple(map(str, value))
    return str(value)


def several(value: object) -> list[object]:
    return list(value) if isinstance(value, list | tuple) else [value]


def rate(value: object) -> float:
    return to_amount(to_fraction(value))


def rates(value: object) -> tuple[float, ...]:
    items = value.split(",") if isinstance(value, str) else several(value)
    return tuple(dict.fromkeys(map(rate, items)))


def interval(value: object) -> tuple[float, float]:
    ends = value.split(",") if isinstance(value, str) else several(value)
    if len(ends) == 2:
        low, high = (
            usual if end in ("", None) else to_fraction(end) if "%" in str(end) else to_number(end)
            for end, usual in zip(ends, (-math.inf, math.inf), strict=True)
        )
        if low < high:
            return low, high
    raise InputError(f"{quote(value)} is not a range; write the lower end first, as in 0,1")


def jobs(value: object) -> int:
    return os.cpu_count() or 1 if value in ("all", -1, "-1") else to_whole(value, 1, 1024)


def path(value: object) -> Path:
    if not isinstance(value, str | os.PathLike) or not str(value) or "\0" in str(value):
        raise InputError(f"{quote(value)} is not a file name; give a path as text")
    return Path(os.path.expanduser(value))  # noqa: PTH111 (Path.expanduser raises on '~x.csv')


def table(value: Any) -> Any:
    """A file's name, which is opened before an analysis sees it, or what was read from one."""
    return path(value) if isinstance(value, str | os.PathLike | int | float | list) else value


def columns(value: object) -> dict[str, str]:
    if isinstance(value, Mapping):
        value = [f"{name}={header}" for name, header in value.items()]
    renamed = {}
    for item in several(value):
        name, _, header = str(item).partition("=")
        if not name.strip() or not header.strip():
            raise InputError(f"{quote(item)} is not NAME=HEADER; write one such as cost=length")
        renamed[name.strip().casefold()] = header.strip()
    return renamed


def encoding(value: object) -> str:
    try:
        "a".encode(str(value))
    except (LookupError, ValueError):
        raise InputError(f"{quote(value)} is not an encoding; try utf-8, cp1252 or gbk") from None
    return str(value)
