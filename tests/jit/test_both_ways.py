"""Python and machine code give the same results, and a first run needs no machine code."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.jit.problems import documents

ROOT = Path(__file__).parents[2]


@pytest.fixture
def fresh_python(tmp_path):
    """Run Python where nothing has been compiled yet, with numpy's warnings as errors."""
    variables = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    del variables["UNCRES_ALWAYS_COMPILE"]

    def run(*arguments):
        command = [sys.executable, "-W", "error::RuntimeWarning", *arguments]
        done = subprocess.run(command, cwd=ROOT, env=variables, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done

    return run


def test_every_kernel_gives_the_same_digits_as_python(fresh_python):
    as_python = json.loads(fresh_python("-m", "tests.jit.problems").stdout)
    assert as_python["never run"] == [], "add a problem for these to tests/jit/problems.py"
    assert not as_python["used numba"]
    assert as_python["documents"] == documents()


@pytest.mark.parametrize("command", ["evaluate road7", "recover grid30", "cascade metro14"])
def test_a_first_run_of_a_bundled_case_does_not_import_numba(command, fresh_python, run):
    done = fresh_python("-X", "importtime", "-m", "uncres", *command.split(), "--json")
    assert "numba" not in done.stderr
    assert json.loads(done.stdout) == run(*command.split(), "--json").json
