"""A kernel as numba compiles it. Importing this module imports numba, which takes a while."""

from collections.abc import Callable
from typing import Any

from numba.core import config
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import CPUDispatcher
from numba.extending import overload

from uncres._jit.cache import KernelCache
from uncres._jit.delays import delay
from uncres._jit.store import name_of
from uncres._jit.turns import turn_at

Function = Callable[..., Any]

_OPTIONS = {
    # A division by zero gives infinity or NaN, as in numpy, so no division needs a check.
    "error_model": "numpy",
    # Nothing calls these functions from C, so numba need not compile a wrapper for that.
    "no_cfunc_wrapper": True,
    # Without numba's runtime there is no reference counting, which makes compiling and calling
    # much quicker. In return compiled code cannot allocate: its arrays are made in Python.
    "_nrt": False,
}


def make_dispatcher(function: Function, overloads: list[tuple[Function, Function]]) -> Function:
    """What `numba.njit` would return. It takes the overloads from the list before it compiles."""
    if config.DISABLE_JIT:
        return function
    return _Dispatcher(function, overloads)


class _Dispatcher(CPUDispatcher):  # type: ignore[misc]
    def __init__(self, function: Function, overloads: list[tuple[Function, Function]]) -> None:
        options = {"nopython": True, "nogil": True, **_OPTIONS}
        super().__init__(function, targetoptions=options)
        self._cache = KernelCache(function, options)
        self._new_overloads = overloads

    def compile(self, argument_types: Any) -> Any:
        """Load or compile the machine code for these types. numba calls this when it has none."""
        with delay(), global_compiler_lock, turn_at(name_of(self.py_func)):
            while self._new_overloads:
                function, find_source = self._new_overloads.pop()
                overload(function, jit_options=_OPTIONS, strict=False)(find_source)
            return super().compile(argument_types)
