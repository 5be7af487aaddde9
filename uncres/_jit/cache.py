"""What stands in the place of numba's own cache.

numba's cache looks only at the file of the kernel itself. After an upgrade that changes a function
or a constant in another file, it serves the old machine code. It also loads a damaged file
unchecked, which can abort the process. This cache has a key from `fingerprint`, and files from
`store`.
"""

import pickle
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core import config, serialize
from numba.core.caching import CompileResultCacheImpl, NullCache
from numba.core.types.containers import BaseNamedTuple, BaseTuple

from uncres._jit import store
from uncres._jit.delays import announce_compiling
from uncres._jit.fingerprint import fingerprint
from uncres._version import __version__

_VERSIONS = (__version__, numba.__version__, llvmlite.__version__, np.__version__, sys.version)


class _Packing(CompileResultCacheImpl):  # type: ignore[misc]
    """numba's way from machine code to plain data and back."""

    def __init__(self) -> None:
        """numba would look for a folder here, and fail if it found none to write to."""


class KernelCache(NullCache):  # type: ignore[misc]
    """One kernel's machine code. numba asks for it before compiling, and hands it in after."""

    def __init__(self, function: Callable[..., object], options: Mapping[str, object]) -> None:
        self._function = function
        self._options = sorted(options.items())

    def load_overload(self, argument_types: Any, context: Any) -> Any:
        context.refresh()
        content = store.read(self._key(argument_types, context))
        if content is None:
            announce_compiling()
            return None
        return _Packing().rebuild(context, pickle.loads(content))

    def save_overload(self, argument_types: Any, result: Any) -> None:
        # Such code holds addresses, which are true only in this process.
        if result.library.has_dynamic_globals:
            return
        key = self._key(argument_types, result.target_context)
        store.write(key, serialize.dumps(_Packing().reduce(result)))

    def _key(self, argument_types: Any, context: Any) -> store.Key:
        machine = repr(context.codegen().magic_tuple())
        settings = (self._options, repr(config.OPT), config.BOUNDSCHECK)
        classes = list(_classes_in(argument_types))
        return store.Key(
            kernel=store.name_of(self._function),
            variant=fingerprint([str(each) for each in argument_types], machine),
            version=fingerprint(self._function, classes, settings, _VERSIONS),
        )


def _classes_in(argument_types: Iterable[Any]) -> Iterator[type]:
    """The `NamedTuple`s among the arguments. Their fields' order and methods are compiled in."""
    for each in argument_types:
        if isinstance(each, BaseNamedTuple):
            yield each.instance_class
        if isinstance(each, BaseTuple):
            yield from _classes_in(each.types)
