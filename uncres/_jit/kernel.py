"""The one rule by which a kernel runs as Python or as machine code.

A kernel runs as Python until that has taken about as long as getting its machine code would. The
call that uses up this time is undone and made again in machine code, as are all later ones. A call
with large arrays switches at once. This is the break-even rule of the ski-rental problem: without
knowing how much work is to come, it loses at most the time that the machine code takes to get.

Invariant: both ways give the same result to the last bit, so the choice shows only in the time.
"""

import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cached_property, update_wrapper
from typing import Any

from uncres._jit import as_python, store
from uncres._jit.delays import delay

# Roughly what a kernel's machine code takes to get. Loading includes a share of importing numba.
SECONDS_TO_COMPILE = 1.0
SECONDS_TO_LOAD = 0.05
# A whole search takes ten times as long to compile or more, so it is given longer as Python.
SECONDS_BEFORE_LARGE_COMPILE = 3.0
# A network of a few thousand links has so many. A larger one would only waste its time as Python.
MOST_ENTRIES_AS_PYTHON = 50_000

Function = Callable[..., Any]

_at_once = ContextVar("at_once", default=False)
# Each function that compiled code may call, and what finds the source to compile for it, given the
# arguments' types. An entry waits here until numba next compiles.
_overloads: list[tuple[Function, Function]] = []


def compile_in_place_of(function: Function, find_source: Function) -> None:
    _overloads.append((function, find_source))


@contextmanager
def compiling_at_once() -> Iterator[None]:
    """Switch each kernel that is called inside to machine code, ahead of long work."""
    token = _at_once.set(True)
    try:
        yield
    finally:
        _at_once.reset(token)


class Kernel:
    def __init__(self, function: Function, *, is_large: bool = False) -> None:
        update_wrapper(self, function)
        self._function = function
        self._is_large = is_large
        self._has_switched = False
        self._seconds_as_python = 0.0

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        if as_python.is_running():
            # Another kernel has called this one, and the choice was made for that one.
            as_python.check_deadline()
            return self._function(*arguments, **keywords)
        if not self._has_switched:
            try:
                return self._run_as_python(arguments, keywords)
            except as_python.NeedsMachineCodeError:
                self._has_switched = True
        return self._machine_code(*arguments, **keywords)

    def _run_as_python(self, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
        seconds_left = self._break_even_seconds - self._seconds_as_python
        entries = as_python.count_entries([*arguments, *keywords.values()])
        if seconds_left <= 0 or entries > MOST_ENTRIES_AS_PYTHON or _at_once.get():
            raise as_python.NeedsMachineCodeError
        start = time.perf_counter()
        with delay():
            result = as_python.run(self._function, arguments, keywords, seconds_left)
        self._seconds_as_python += time.perf_counter() - start
        return result

    @cached_property
    def _break_even_seconds(self) -> float:
        if os.environ.get("UNCRES_ALWAYS_COMPILE") == "1":
            return 0.0
        is_stored = store.has_any_version(store.name_of(self._function))
        if is_stored:
            return SECONDS_TO_LOAD
        return SECONDS_BEFORE_LARGE_COMPILE if self._is_large else SECONDS_TO_COMPILE

    @cached_property
    def _machine_code(self) -> Any:
        with delay():
            from uncres._jit.machine_code import make_dispatcher

            return make_dispatcher(self._function, _overloads)

    @property
    def _numba_type_(self) -> Any:
        """numba asks for this when it compiles a function that calls this kernel."""
        return self._machine_code._numba_type_
