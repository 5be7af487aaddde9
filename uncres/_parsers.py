"""How the values of settings are read.

A parser takes a value as the command line, a study file or a Python caller gives it. Parsers of
distributions import numpy only when they are called, so that `--help` stays quick.
"""

import math
import os
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from uncres._errors import InputError, nearest, quote
from uncres._values import show, to_amount, to_fraction, to_number, to_whole

if TYPE_CHECKING:
    from uncres.uncertain.distribution import Distribution

T = TypeVar("T")

# A reader takes a value, and the place to name if the value is bad.
Reader: TypeAlias = Callable[[object, str], Any]

# A larger number of processes is more likely a slip than a wish.
_MOST_JOBS = 1024
_SCENARIO_EXAMPLE = 'write one as [scenarios.flood] with a line such as hit-links = "2,5"'


def optional(parse: Callable[[Any], T]) -> Callable[[Any], T | None]:
    """A parser like `parse` that lets None through."""
    return lambda value: None if value is None else parse(value)


def whole(least: int, most: int) -> Callable[[Any], int]:
    """A parser of whole numbers from `least` to `most`."""
    return partial(to_whole, least=least, most=most)


def choice(value: object, choices: tuple[str, ...]) -> str:
    """One of these words, in upper or lower case, and with hyphens or underscores."""
    word = str(value).strip().casefold().replace("_", "-")
    if word not in choices:
        raise InputError(f"{quote(value)} is not offered; {nearest(word, choices)}")
    return word


def distribution(value: Any, most: float, remedy: str) -> "Distribution":
    """A distribution whose bounds, where it has any, lie between 0 and `most`."""
    from uncres.uncertain.text import parse_distribution

    parsed = parse_distribution(value)
    # The analysis clips an unbounded tail, but a bound outside the range is a mistake.
    for bound in parsed.icdf([0, 1]):
        if math.isfinite(bound) and not 0 <= bound <= most:
            side = "below 0" if bound < 0 else f"above {show(most)}"
            raise InputError(f"{parsed} goes {side}; {remedy}")
    return parsed


def points(value: object) -> int:
    """The size of the 99-method's table."""
    from uncres.uncertain.tabulated import to_points

    return to_points(value)


def ids(value: object) -> str | tuple[str, ...]:
    """Separate ids, or a text such as '1,4,7..9', which only the network can take apart."""
    if isinstance(value, Iterable) and not isinstance(value, str):
        return tuple(map(str, value))
    return str(value)


def several(value: object) -> list[object]:
    """The items of a list or tuple, or else the value as the only item."""
    return list(value) if isinstance(value, list | tuple) else [value]


def _comma_separated(value: object) -> list[object]:
    return list(value.split(",")) if isinstance(value, str) else several(value)


def rate(value: object) -> float:
    """A number that is 0 or more, which may be written as a percentage."""
    return to_amount(to_fraction(value))


def rates(value: object) -> tuple[float, ...]:
    """Rates in the order given, each once."""
    return tuple(dict.fromkeys(map(rate, _comma_separated(value))))


def interval(value: object) -> tuple[float, float]:
    """A lower and an upper end. One that is left empty is unlimited."""
    ends = _comma_separated(value)
    if len(ends) == 2:
        low = _interval_end(ends[0], if_empty=-math.inf)
        high = _interval_end(ends[1], if_empty=math.inf)
        if low < high:
            return low, high
    raise InputError(f"{quote(value)} is not a range; write the lower end first, as in 0,1")


def _interval_end(value: object, if_empty: float) -> float:
    if value in ("", None):
        return if_empty
    if "%" in str(value):
        return to_fraction(value)
    return to_number(value)


def jobs(value: object) -> int:
    """A number of processes. 'all', or -1 as in joblib, is one for each core that may be used."""
    if value in ("all", -1, "-1"):
        import joblib  # It knows of CPU affinity and of a container's quota, but is slow to load.

        return int(joblib.cpu_count())
    return to_whole(value, 1, _MOST_JOBS)


def path(value: object) -> Path:
    """A file's name, in which ~ stands for the home folder."""
    if not isinstance(value, str | os.PathLike) or not str(value) or "\0" in str(value):
        raise InputError(f"{quote(value)} is not a file name; give a path as text")
    return Path(os.path.expanduser(value))  # noqa: PTH111 (Path.expanduser raises on '~x.csv')


def paths(value: object) -> tuple[Path, ...]:
    """One file's name, or several."""
    return tuple(map(path, several(value)))


def table(value: Any) -> Any:
    """A file's name, which is opened before an analysis sees it, or what was read from one."""
    # A number or a list is neither, and `path` refuses it with the remedy.
    if isinstance(value, str | os.PathLike | int | float | list):
        return path(value)
    return value


def columns(value: object) -> dict[str, str]:
    """The header to take each column from, given as a mapping or as texts NAME=HEADER."""
    if isinstance(value, Mapping):
        value = [f"{name}={header}" for name, header in value.items()]
    headers = {}
    for item in several(value):
        name, _, header = str(item).partition("=")
        if not name.strip() or not header.strip():
            raise InputError(f"{quote(item)} is not NAME=HEADER; write one such as cost=length")
        headers[name.strip().casefold()] = header.strip()
    return headers


def encoding(value: object) -> str:
    """The name of a text encoding that Python knows."""
    try:
        "a".encode(str(value))
    except (LookupError, ValueError):
        raise InputError(f"{quote(value)} is not an encoding; try utf-8, cp1252 or gbk") from None
    return str(value)


def scenarios(value: object, readers: Mapping[str, Reader]) -> dict[str, dict[str, Any]]:
    """Each scenario's settings, by its name. `readers` has the settings that one may have."""
    parsed: dict[str, dict[str, Any]] = {}
    for name, entries in _named_tables(value):
        if not name or name in parsed:
            raise InputError(f"each needs a name of its own; {_SCENARIO_EXAMPLE}")
        parsed[name] = _scenario(name, entries, readers)
    return parsed


def _named_tables(value: object) -> list[tuple[str, dict[Any, Any]]]:
    """Names and tables, from a mapping by name or from a list in which each has a `name`."""
    if isinstance(value, Mapping):
        return [(str(name), _copy_of_table(item)) for name, item in value.items()]
    named = []
    for item in several(value or []):
        entries = _copy_of_table(item)
        name = str(entries.pop("name", ""))
        named.append((name, entries))
    return named


def _copy_of_table(value: object) -> dict[Any, Any]:
    if not isinstance(value, Mapping):
        raise InputError(f"each must be a table of its own; {_SCENARIO_EXAMPLE}")
    return dict(value)


def _scenario(
    name: str, entries: Mapping[Any, Any], readers: Mapping[str, Reader]
) -> dict[str, Any]:
    parsed = {}
    for key, value in entries.items():
        setting = str(key).replace("-", "_")
        if setting not in readers:
            known_keys = [each.replace("_", "-") for each in readers]
            raise InputError(f"{name}: {quote(key)} is not a key; {nearest(str(key), known_keys)}")
        parsed[setting] = readers[setting](value, f"{name}, {key}")
    return parsed
