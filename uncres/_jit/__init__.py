"""The one way that a function is compiled, with numba.

`compiled` marks a *kernel*: a function that Python calls. `inner` marks one that only kernels call.
A small problem runs the same source as Python, so it neither compiles nor imports numba. `kernel`
has the rule that chooses.

An algorithm may also serve both compiled and Python objects from one source. It is then marked
`compiled_or_python`, and reaches the object's methods through functions marked `calls_method`.
"""

from uncres._jit.as_python import shared_flag
from uncres._jit.delays import on_compile, seconds_delayed
from uncres._jit.kernel import compiling_at_once
from uncres._jit.marks import (
    FALSE,
    TRUE,
    as_index,
    calls_method,
    compiled,
    compiled_large,
    compiled_or_python,
    inner,
    runs_compiled,
)

__all__ = [
    "FALSE",
    "TRUE",
    "as_index",
    "calls_method",
    "compiled",
    "compiled_large",
    "compiled_or_python",
    "compiling_at_once",
    "inner",
    "on_compile",
    "runs_compiled",
    "seconds_delayed",
    "shared_flag",
]
