"""Stored machine code is used again, is never stale, and does no harm when it is damaged."""

import os
import shutil
import subprocess
import sys
import sysconfig
import time
import venv
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

import pytest

from uncres._jit import calls_method, compiled, on_compile, store, turns

ROOT = Path(__file__).parents[2]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    return store.folders()[0]


def triple(x):
    return 3 * x


def as_in_a_new_run(function, *arguments):
    """The answer, and whether it had to be compiled."""
    compilations = []
    with on_compile(lambda: compilations.append(function)):
        return compiled(function)(*arguments), bool(compilations)


def test_a_second_run_loads_what_the_first_compiled(folder):
    assert as_in_a_new_run(triple, 2) == (6, True)
    assert as_in_a_new_run(triple, 2) == (6, False)
    assert as_in_a_new_run(triple, 0.5) == (1.5, True)


def spoil_object_code(stored):
    middle = len(stored) // 4
    return stored[:200] + b"\xcc" * middle + stored[200 + middle :]


@pytest.mark.parametrize(
    "damage",
    [
        lambda stored: b"",
        lambda stored: stored[: len(stored) // 2],
        lambda stored: bytes(len(stored)),
        lambda stored: stored[:-1] + bytes([stored[-1] ^ 1]),
        spoil_object_code,
    ],
    ids=["empty", "truncated", "zeros", "one bit", "object code"],
)
def test_a_damaged_file_is_compiled_again_and_replaced(folder, damage):
    as_in_a_new_run(triple, 2)
    (path,) = folder.glob("*.nbc")
    path.write_bytes(damage(path.read_bytes()))
    assert as_in_a_new_run(triple, 2) == (6, True)
    assert as_in_a_new_run(triple, 2) == (6, False)


def test_one_file_cannot_pass_for_another(folder):
    one, other = store.Key("kernel", "ints", "1"), store.Key("kernel", "ints", "2")
    store.write(one, b"code")
    shutil.copy(folder / one.file_name, folder / other.file_name)
    assert (store.read(one), store.read(other)) == (b"code", None)


class Pair(NamedTuple):
    low: float
    high: float

    def measure(self):
        return self.high - self.low


@calls_method
def measure(pair):
    return pair.measure()


def measured(pair):
    return measure(pair)


def test_a_changed_method_of_an_argument_is_compiled_again(folder, monkeypatch):
    assert as_in_a_new_run(measured, Pair(1.0, 3.0)) == (2.0, True)
    assert as_in_a_new_run(measured, Pair(1.0, 3.0)) == (2.0, False)
    monkeypatch.setattr(Pair, "measure", lambda self: self.high + self.low)
    _, was_compiled = as_in_a_new_run(measured, Pair(1.0, 3.0))
    assert was_compiled


def test_it_runs_where_nothing_can_be_written(folder):
    # Not even root can make a folder where a file stands.
    folder.parent.write_text("")
    assert as_in_a_new_run(triple, 2) == (6, True)
    assert as_in_a_new_run(triple, 2) == (6, True)


def test_the_second_folder_serves_where_the_first_cannot_be_written(tmp_path, monkeypatch):
    (tmp_path / "installed").write_text("")
    monkeypatch.setattr(store, "folders", lambda: [tmp_path / "installed", tmp_path / "home"])
    assert as_in_a_new_run(triple, 2) == (6, True)
    assert as_in_a_new_run(triple, 2) == (6, False)


def test_a_reader_among_writers_sees_only_whole_files(folder):
    key = store.Key("kernel", "ints", "1")
    contents = [bytes([number]) * 200_000 for number in range(4)]
    store.write(key, contents[0])

    def write_and_read(content):
        store.write(key, content)
        return store.read(key)

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(write_and_read, contents * 25)) <= set(contents)
    assert [path.name for path in folder.iterdir()] == [key.file_name]


# Compiling is held up until every process has started, so that all of them want the kernel at once.
RACER = """
import os, sys, time
from uncres._jit import compiled, on_compile
import uncres._jit.machine_code

def wait_for_all():
    print("compiled")
    while len(os.listdir(sys.argv[1])) < 3:
        time.sleep(0.01)

open(os.path.join(sys.argv[1], str(os.getpid())), "w").close()
with on_compile(wait_for_all):
    print(compiled(lambda x: 3 * x)(2))
"""


@pytest.mark.skipif(os.name != "posix", reason="needs file locks")
def test_of_processes_that_start_together_only_one_compiles(folder, tmp_path):
    (tmp_path / "started").mkdir()
    command = [sys.executable, "-c", RACER, tmp_path / "started"]
    with ThreadPoolExecutor(3) as pool:
        outputs = pool.map(lambda _: subprocess.check_output(command, timeout=120), range(3))
    assert sorted(outputs) == [b"6\n", b"6\n", b"compiled\n6\n"]


def test_a_turn_that_never_ends_does_not_stop_others(folder, monkeypatch):
    monkeypatch.setattr(turns, "MOST_SECONDS_TO_WAIT", 0.1)
    with turns.turn_at(store.name_of(triple)):
        assert as_in_a_new_run(triple, 2) == (6, True)


def last_used(path, days_ago):
    then = time.time() - days_ago * 24 * 3600
    os.utime(path, (then, then))


def test_files_in_disuse_are_removed(folder):
    in_use, removed = store.Key("kernel", "ints", "in_use"), store.Key("removed", "ints", "1")
    other_types = store.Key("kernel", "floats", "1")
    for key in (in_use, removed, other_types):
        store.write(key, b"code")
    (folder / "killed.tmp").write_bytes(b"co")
    last_used(folder / "killed.tmp", days_ago=31)
    last_used(folder / removed.file_name, days_ago=31)
    last_used(folder / in_use.file_name, days_ago=29)
    last_used(folder / other_types.file_name, days_ago=29)

    edits = [store.Key("kernel", "ints", str(number)) for number in range(10)]
    for number, key in enumerate(edits):
        store.read(in_use)
        store.write(key, b"code")
        last_used(folder / key.file_name, days_ago=20 - number)
    kept = [in_use, other_types, *edits[1 - store.MOST_VERSIONS :]]
    assert {path.name for path in folder.iterdir()} == {key.file_name for key in kept}


class Environment:
    """A new virtual environment, which borrows this one's libraries."""

    def __init__(self, folder):
        self.folder = folder
        venv.create(folder, symlinks=os.name != "nt")
        paths = sysconfig.get_paths("venv", vars={"base": folder, "platbase": folder})
        self.packages = Path(paths["purelib"])
        self.python = Path(paths["scripts"]) / Path(sys.executable).name
        (self.packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))

    def run(self, *arguments):
        variables = os.environ | {"UNCRES_ALWAYS_COMPILE": "1"}
        for name in ("PYTHONPATH", "NUMBA_CACHE_DIR"):
            variables.pop(name, None)
        command = [self.python, *arguments]
        done = subprocess.run(
            command, cwd=self.folder, env=variables, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    def install(self, build):
        offline = ["--no-index", "--no-deps", "--no-build-isolation"]
        self.run("-m", "pip", "install", "--force-reinstall", "--no-compile", *offline, build)


def test_an_upgrade_that_changes_an_inner_kernel_gives_the_new_answer(tmp_path):
    build = tmp_path / "build"
    for name in ("uncres", "cases"):
        shutil.copytree(ROOT / name, build / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, build)
    program = (
        "import uncres\n"
        "result = uncres.evaluate(uncres.read_network('road7'))\n"
        "print(result.links.column('loss').max())"
    )
    environment = Environment(tmp_path / "environment")
    environment.install(build)
    assert environment.run("-c", program) == "8.0\n"
    before = set(environment.packages.rglob("*.nbc"))

    # The losses' kernel is in another file than `reroute`, and the version stays the same.
    kernel = build / "uncres" / "performance" / "flow" / "kernel.py"
    line = "return float(graph.flow[arc])"
    kernel.write_text(kernel.read_text("utf-8").replace(line, f"{line} + 1"), "utf-8")
    environment.install(build)
    assert environment.run("-c", program) == "9.0\n"
    after = set(environment.packages.rglob("*.nbc"))
    assert before < after
    assert ["_find_least_flows" in path.name for path in after - before] == [True]
