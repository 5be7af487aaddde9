"""The decorators for compiled code. None of them imports numba."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

import numpy as np

from uncres._jit.as_python import check_deadline
from uncres._jit.kernel import Kernel, compile_in_place_of

F = TypeVar("F", bound=Callable[..., object])

# numba compiles a function anew for every literal and every width of integer that it is passed.
# Passing `as_index(n)`, `TRUE` or `FALSE` keeps that to once.
as_index = cast(Callable[[Any], int], np.int64)
TRUE = cast(bool, np.True_)
FALSE = cast(bool, np.False_)


def compiled(function: F) -> F:
    """Compile once that is worth it, without the GIL, and keep the code for the next run."""
    return cast(F, Kernel(function))


def compiled_large(function: F) -> F:
    """As `compiled`, for a kernel that takes many seconds to compile."""
    return cast(F, Kernel(function, is_large=True))


def inner(function: F) -> F:
    """Compile as a part of whichever compiled function calls it. From Python it runs as Python."""

    @wraps(function)
    def run(*arguments: object, **keywords: object) -> object:
        check_deadline()
        return function(*arguments, **keywords)

    compile_in_place_of(run, lambda *types, **keyword_types: function)
    return cast(F, run)


def runs_compiled(argument: object) -> bool:
    """Whether this is a `NamedTuple`, which is the one kind of object that compiled code takes."""
    return isinstance(argument, tuple)


def compiled_or_python(function: F) -> F:
    """As `compiled` if the first argument is a `NamedTuple`, and otherwise run as Python."""
    kernel = compiled(function)

    @wraps(function)
    def run(first: object, *others: object) -> object:
        chosen = kernel if runs_compiled(first) else function
        return chosen(first, *others)

    return cast(F, run)


def calls_method(function: F) -> F:
    """Mark a function that only calls its first argument's method of the same name.

    numba knows nothing of a `NamedTuple`'s methods. So in compiled code the method itself is
    compiled in the place of this function, as if it were `inner`.
    """

    def find_method(owner_type: Any, *other_types: Any) -> Any:
        return getattr(owner_type.instance_class, function.__name__)

    compile_in_place_of(function, find_method)
    return function
