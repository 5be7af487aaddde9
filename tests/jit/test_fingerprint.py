"""A kernel's digest changes with all that its machine code depends on, and with nothing else."""

import sys
from types import ModuleType

import pytest

from uncres._jit.fingerprint import fingerprint

PARTS = '''
import enum
from typing import NamedTuple
import numpy as np
from uncres._jit import compiled, inner

STEP = 2
LIMITS = (0.0, np.int64(5))
WEIGHTS = np.zeros(5000)
BY_MODULE = 7
UNUSED = 1

class Mode(enum.IntEnum):
    FAST = 3

class Pair(NamedTuple):
    low: float
    high: float = 9.0

    def width(self):
        return self.high - self.low

@inner
def innermost(x, offset=4):
    """Say what it does."""
    return np.floor(x) * STEP + offset if x < 10 else innermost(x - 10)

@compiled
def callee(x):
    return innermost(x) + LIMITS[0] + LIMITS[1] + WEIGHTS[2500] + Mode.FAST + Pair(x).low

def unrelated():
    return UNUSED
'''
KERNEL = """
import parts
from parts import callee

def kernel(x):
    return callee(x) + parts.BY_MODULE
"""


@pytest.fixture
def digest(monkeypatch):
    def digest(source):
        for name, text in (("parts", source), ("kernels", KERNEL)):
            module = ModuleType(name)
            monkeypatch.setitem(sys.modules, name, module)
            exec(text, vars(module))
        return fingerprint(module.kernel)

    return digest


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("* STEP", "+ STEP"),
        ("x < 10", "x < 11"),
        ("np.floor", "np.ceil"),
        ("offset=4", "offset=5"),
        ("STEP = 2", "STEP = 3"),
        ("STEP = 2", "STEP = 2.0"),
        ("(0.0,", "(-0.0,"),
        ("np.int64(5)", "np.int32(5)"),
        ("np.zeros(5000)", "np.eye(1, 5000, 2500)[0]"),
        ("BY_MODULE = 7", "BY_MODULE = 8"),
        ("FAST = 3", "FAST = 4"),
        ("high: float = 9.0", "high: float = 8.0"),
        ("low: float\n", "other: float\n    low: float\n"),
        ("self.high - self.low", "self.high + self.low"),
    ],
)
def test_a_change_in_another_module_changes_it(digest, old, new):
    assert digest(PARTS.replace(old, new)) != digest(PARTS)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("Say what it does.", "Say it better."),
        ("@inner", "# A comment moves every line.\n@inner"),
        ("UNUSED = 1", "UNUSED = 2"),
        ("return UNUSED", "return -UNUSED"),
    ],
)
def test_what_the_kernel_does_not_reach_leaves_it(digest, old, new):
    assert old in PARTS
    assert digest(PARTS.replace(old, new)) == digest(PARTS)
