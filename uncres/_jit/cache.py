"""What stands in the place of numba's own cache.

numba's cache looks only at the file of the kernel itself. After an upgrade that changes a function
or a constant in another file, it serves the old machine code. It also loads a damaged file
unchecked, which can abort the process. This cache has a key from `fingerprint`, and files from
`store`.
"""

import pickle
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core import config, serialize
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.types.containers import BaseNamedTuple, BaseTuple

from uncres._jit import store
from uncres._jit.fingerprint import fingerprint
from uncres._version import __version__

_VERSIONS = (__version__, numba.__version__, llvmlite.__version__, np.__version__, sys.version)
_NOT_IN_FILE_NAMES = re.compile(r"[^\w.]")


class KernelCache(NullCache):  # type: ignore[misc]
    """One kernel's machine code. numba asks for it before compiling, and hands it in after."""

    def __init__(self, function: Callable[..., object], options: dict[str, object]) -> None:
        self._function = function
        self._options = sorted(options.items())

    def load_overload(self, argument_types: Any, context: Any) -> Any:
        context.refresh()
        content = store.read(self._key(argument_types, context))
        if content is None:
            return None
        return CompileResult._rebuild(context, *pickle.loads(content))

    def save_overload(self, argument_types: Any, result: Any) -> None:
        # Such code holds addresses, which are true only in this process.
        if result.library.has_dynamic_globals:
            return
        key = self._key(argument_types, result.target_context)
        store.write(key, serialize.dumps(result._reduce()))

    def _key(self, argument_types: Any, context: Any) -> store.Key:
        function = self._function
        name = f"{function.__module__}.{function.__qualname__}"
        machine = repr(context.codegen().magic_tuple())
        settings = (self._options, repr(config.OPT), config.BOUNDSCHECK)
        classes = list(_classes_in(argument_types))
        return store.Key(
            kernel=_NOT_IN_FILE_NAMES.sub("", name),
            variant=fingerprint([str(each) for each in argument_types], machine),
            version=fingerprint(function, classes, settings, _VERSIONS),
        )


def _classes_in(argument_types: Iterable[Any]) -> Iterator[type]:
    """The `NamedTuple`s among the arguments. Their fields' order and methods are compiled in."""
    for each in argument_types:
        if isinstance(each, BaseNamedTuple):
            yield each.instance_class
        if isinstance(each, BaseTuple):
            yield from _classes_in(each.types)
