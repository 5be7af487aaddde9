"""One call of a kernel as Python, which either finishes in time or leaves no trace.

A kernel allocates nothing, so all that it can change is the arrays and random generators among its
arguments. Those are copied first, and put back if the call is given up. The deadline is checked
whenever one marked function calls another, which every long loop does.
"""

import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any
from weakref import WeakValueDictionary

import numpy as np

from uncres._arrays import Flags

_deadline: ContextVar[float | None] = ContextVar("deadline", default=None)
_shared_flags: WeakValueDictionary[int, Flags] = WeakValueDictionary()


class NeedsMachineCodeError(Exception):
    """The call was not made as Python, or has been undone."""


def shared_flag() -> Flags:
    """An array of one flag, for another thread to set while a kernel runs. It is never put back."""
    flag = np.zeros(1, bool)
    _shared_flags[id(flag)] = flag
    return flag


def is_running() -> bool:
    return _deadline.get() is not None


def check_deadline() -> None:
    deadline = _deadline.get()
    if deadline is not None and time.perf_counter() > deadline:
        raise NeedsMachineCodeError


def count_entries(arguments: Iterable[object]) -> int:
    return sum(part.size for part in _parts_of(arguments) if isinstance(part, np.ndarray))


def run(
    function: Callable[..., Any],
    arguments: tuple[Any, ...],
    keywords: dict[str, Any],
    seconds: float,
) -> Any:
    """What the function's machine code would return, unless that takes more than these seconds."""
    token = _deadline.set(time.perf_counter() + seconds)
    try:
        # Machine code gives infinity or NaN without a warning.
        with (
            _undone_on_error([*arguments, *keywords.values()]),
            np.errstate(all="ignore", over="raise"),
        ):
            return _as_builtin(function(*arguments, **keywords))
    except ArithmeticError as error:
        # Here the two would differ. Machine code widens a narrow integer that numpy lets overflow,
        # and divides by a zero that Python refuses.
        raise NeedsMachineCodeError from error
    finally:
        _deadline.reset(token)


@contextmanager
def _undone_on_error(arguments: Iterable[object]) -> Iterator[None]:
    arrays = []
    generators = []
    for part in _parts_of(arguments):
        if isinstance(part, np.ndarray):
            if part.flags.writeable and id(part) not in _shared_flags:
                arrays.append((part, part.copy()))
        elif hasattr(part, "bit_generator"):
            generators.append((part.bit_generator, part.bit_generator.state))
    try:
        yield
    except BaseException:
        for array, before in arrays:
            array[...] = before
        for generator, state in generators:
            generator.state = state
        raise


def _parts_of(values: Iterable[object]) -> Iterator[object]:
    for value in values:
        if isinstance(value, tuple):
            yield from _parts_of(value)
        else:
            yield value


def _as_builtin(result: object) -> object:
    """Machine code returns Python's own numbers, and not numpy's."""
    if type(result) is tuple:
        return tuple(_as_builtin(each) for each in result)
    return result.item() if isinstance(result, np.generic) else result
