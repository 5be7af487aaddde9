"""The one way that a function is compiled, with numba.

`compiled` marks a function that Python calls, and `inner` one that only compiled code calls.

An algorithm may also serve both compiled and Python objects from one source. It is then marked
`compiled_or_python`, and reaches the object's methods through functions marked `calls_method`.
"""

from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import wraps
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numba.extending import overload, register_jitable

from uncres._jit.cache import KernelCache

F = TypeVar("F", bound=Callable[..., object])

# numba compiles a function anew for every literal and every width of integer that it is passed.
# Passing `as_index(n)`, `TRUE` or `FALSE` keeps that to once.
as_index = cast(Callable[[Any], int], np.int64)
TRUE = cast(bool, np.True_)
FALSE = cast(bool, np.False_)

_OPTIONS = {
    # A division by zero gives infinity or NaN, as in numpy, so no division needs a check.
    "error_model": "numpy",
    # Nothing calls these functions from C, so numba need not compile a wrapper for that.
    "no_cfunc_wrapper": True,
    # Without numba's runtime there is no reference counting, which makes compiling and calling
    # much quicker. In return compiled code cannot allocate: its arrays are made in Python.
    "_nrt": False,
}


def compiled(function: F) -> F:
    """Compile on first use, without the GIL, and keep the machine code for the next run."""
    dispatcher = numba.njit(nogil=True, **_OPTIONS)(function)
    dispatcher._cache = KernelCache(function, _OPTIONS)
    return cast(F, dispatcher)


def inner(function: F) -> F:
    """Compile as a part of whichever compiled function calls it. From Python it runs as Python."""
    return cast(F, register_jitable(**_OPTIONS)(function))


def runs_compiled(argument: object) -> bool:
    """Whether this is a `NamedTuple`, which is the one kind of object that compiled code takes."""
    return isinstance(argument, tuple)


def compiled_or_python(function: F) -> F:
    """As `compiled` if the first argument is a `NamedTuple`, and otherwise run as Python."""
    machine_code = compiled(function)

    @wraps(function)
    def run(first: object, *others: object) -> object:
        chosen = machine_code if runs_compiled(first) else function
        return chosen(first, *others)

    return cast(F, run)


def calls_method(function: F) -> F:
    """Mark a function that only calls its first argument's method of the same name.

    numba knows nothing of a `NamedTuple`'s methods. So in compiled code the method itself is
    compiled in the place of this function, as if it were `inner`.
    """

    def find_method(owner_type: Any, *other_types: Any) -> Any:
        return getattr(owner_type.instance_class, function.__name__)

    overload(function, jit_options=_OPTIONS, strict=False)(find_method)
    return function


def on_compile(callback: Callable[[], None]) -> AbstractContextManager[object]:
    """Within this context, call back whenever a function is compiled and not just loaded."""

    class Listener(event.Listener):  # type: ignore[misc]
        def on_start(self, compilation: object) -> None:
            callback()

        def on_end(self, compilation: object) -> None:
            pass

    return cast(AbstractContextManager[object], event.install_listener("numba:compile", Listener()))
