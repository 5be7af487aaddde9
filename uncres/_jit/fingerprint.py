"""A digest of all the source that goes into a kernel's machine code.

numba builds into a kernel every function that it calls and every constant that it reads, from
whichever file. So the digest follows the same references: from a function's bytecode to the globals
that it names, and on from those. It reads the objects in memory and not the files, since an upgrade
may have replaced the files after they were imported.

Invariant: two kernels with the same digest compute the same. A comment, a docstring or a function
that the kernel does not reach leaves the digest as it is.
"""

import dis
import hashlib
import inspect
import pickle
from collections.abc import Iterator
from enum import Enum
from functools import cache
from types import CodeType, FunctionType, ModuleType
from typing import NamedTuple

# What comes from these is known by its name. Their versions are a part of the cache's key.
_LIBRARIES = {"builtins", "math", "numba", "numpy"}
_DIGITS = 24


class _Bytecode(NamedTuple):
    text: str  # the instructions, with their constants and without line numbers
    global_names: list[str]
    attribute_names: list[str]


def fingerprint(*values: object) -> str:
    """A digest of these functions, classes or constants, and of all that they refer to."""
    description = "\n".join(_describe(values, seen=set()))
    return hashlib.sha256(description.encode()).hexdigest()[:_DIGITS]


def _describe(value: object, seen: set[object]) -> Iterator[str]:
    value = inspect.unwrap(value)  # type: ignore[arg-type]
    if isinstance(value, FunctionType | type):
        yield f"{value.__module__}.{value.__qualname__}"
        if value in seen or _is_library(value.__module__):
            return
        seen.add(value)
        if isinstance(value, type):
            yield from _describe(_members(value), seen)
        else:
            yield from _describe_function(value, seen)
    elif isinstance(value, tuple | list):
        yield from _describe(type(value), seen)
        yield f"of {len(value)}"
        for item in value:
            yield from _describe(item, seen)
    elif isinstance(value, ModuleType):
        yield f"module {value.__name__}"
    elif isinstance(value, Enum):
        yield from _describe((value.name, value.value), seen)
    else:
        yield pickle.dumps(value).hex()


def _describe_function(function: FunctionType, seen: set[object]) -> Iterator[str]:
    bytecode = _read_bytecode(function.__code__)
    yield bytecode.text
    yield from _describe(function.__defaults__, seen)
    yield from _describe(list((function.__kwdefaults__ or {}).items()), seen)

    # A name that is not among the globals is built in, as `len` is.
    referred = [function.__globals__.get(name) for name in bytecode.global_names]
    referred += [cell.cell_contents for cell in function.__closure__ or ()]
    # The list grows in this loop, so that it also follows a path such as `package.module.NAME`.
    opened = set()
    for value in referred:
        yield from _describe(value, seen)
        if isinstance(value, ModuleType) and not _is_library(value.__name__):
            if value not in opened:
                referred += [vars(value).get(name) for name in bytecode.attribute_names]
            opened.add(value)


def _members(owner: type) -> list[tuple[str, object]]:
    """A class's public methods and constants, and a `NamedTuple`'s fields and their defaults."""
    fields = getattr(owner, "_fields", ())
    defaults = getattr(owner, "_field_defaults", {})
    members = [(name, defaults.get(name)) for name in fields]
    for name, member in vars(owner).items():
        if not name.startswith("_") and name not in fields:
            members.append((name, member.fget if isinstance(member, property) else member))
    return members


@cache
def _read_bytecode(code: CodeType) -> _Bytecode:
    lines = [repr(code.co_varnames), code.co_exceptiontable.hex()]
    global_names = []
    attribute_names = []
    for instruction in dis.get_instructions(code):
        argument = instruction.argval
        if isinstance(argument, CodeType):
            nested = _read_bytecode(argument)
            argument = nested.text
            global_names += nested.global_names
            attribute_names += nested.attribute_names
        elif instruction.opname == "LOAD_GLOBAL":
            global_names.append(argument)
        elif instruction.opname in ("LOAD_ATTR", "LOAD_METHOD"):
            attribute_names.append(argument)
        lines.append(f"{instruction.opname} {argument!r}")
    return _Bytecode("\n".join(lines), sorted(set(global_names)), sorted(set(attribute_names)))


def _is_library(module_name: str) -> bool:
    return module_name.partition(".")[0] in _LIBRARIES
