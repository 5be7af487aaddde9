"""When a kernel runs as Python, when it switches to machine code, and that nothing shows it."""

import math
from typing import NamedTuple

import numpy as np
import pytest

from uncres._clock import Clock
from uncres._jit import (
    as_python,
    compiled,
    compiling_at_once,
    delays,
    inner,
    kernel,
    on_compile,
    shared_flag,
)
from uncres._progress import ignore


class Ticks:
    """A clock that moves on by a millisecond whenever it is read, whatever the machine's speed."""

    now = 0.0

    def perf_counter(self):
        self.now += 0.001
        return self.now


@pytest.fixture
def compilations(tmp_path, monkeypatch):
    """Start as in a fresh environment, and list the times that something is compiled."""
    monkeypatch.delenv("UNCRES_ALWAYS_COMPILE")
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    ticks = Ticks()
    monkeypatch.setattr(kernel, "time", ticks)
    monkeypatch.setattr(as_python, "time", ticks)
    times = []
    with on_compile(lambda: times.append(ticks.now)):
        yield times


class State(NamedTuple):
    counts: np.ndarray
    stop: np.ndarray


def new_state(size=1):
    return State(np.zeros(size, np.int64), shared_flag())


@inner
def step(state):
    state.counts[0] += 1


def count(state, steps):
    for _ in range(steps):
        step(state)
    return state.counts[0], state.stop[0]


def test_a_small_call_is_not_compiled_and_returns_what_machine_code_would(compilations):
    result = compiled(count)(new_state(), steps=3)
    assert [(type(each), each) for each in result] == [(int, 3), (bool, False)]
    assert not compilations


def test_large_arrays_are_compiled_at_once(compilations):
    assert compiled(count)(new_state(kernel.MOST_ENTRIES_AS_PYTHON), 3) == (3, False)
    assert compilations == [0]


def test_a_caller_can_ask_for_machine_code_at_once(compilations):
    with compiling_at_once():
        compiled(count)(new_state(), 3)
    assert compilations == [0]


def test_a_long_call_on_small_arrays_is_undone_and_made_again(compilations):
    assert compiled(count)(new_state(), 10**9) == (10**9, False)
    assert compilations == [pytest.approx(kernel.SECONDS_TO_COMPILE, abs=0.01)]


def test_a_loop_of_small_calls_switches_over_and_loses_no_step(compilations):
    counting = compiled(count)
    state = new_state()
    assert [counting(state, 7)[0] for _ in range(500)] == list(range(7, 3507, 7))
    assert len(compilations) == 1


def test_stored_machine_code_is_taken_sooner(compilations):
    compiled(count)(new_state(), 10**4)
    start = kernel.time.now
    compiled(count)(new_state(), 10**4)
    assert kernel.time.now - start == pytest.approx(kernel.SECONDS_TO_LOAD, abs=0.01)
    assert len(compilations) == 1


def draw(state, generator):
    total = 0.0
    for _ in range(5000):
        step(state)
        total += generator.random()
    return total


def test_undoing_puts_a_random_generator_back(compilations):
    total = compiled(draw)(new_state(), np.random.default_rng(1))
    assert total == np.random.default_rng(1).random(5000).cumsum()[-1]
    assert compilations


def test_undoing_does_not_clear_a_stop_that_came_meanwhile(compilations, monkeypatch):
    state = new_state()
    tick = kernel.time.perf_counter

    def stop_midway():
        if state.counts[0] == 5:
            state.stop[0] = True
        return tick()

    monkeypatch.setattr(kernel.time, "perf_counter", stop_midway)
    assert compiled(count)(state, 5000) == (5000, True)


def divide(numerator, denominator):
    return numerator / denominator


def square_first(values):
    return values[0] * values[0]


def test_where_python_s_arithmetic_differs_the_answer_is_the_machine_code_s(compilations):
    assert compiled(divide)(np.float64(1), 0.0) == math.inf
    assert not compilations
    assert compiled(divide)(1.0, 0.0) == math.inf
    assert compiled(square_first)(np.array([2**20], np.int32)) == 2**40


def test_a_time_limit_counts_neither_python_nor_compiling(compilations, monkeypatch):
    # One clock serves for all, so every second that passes is one of the kernel's.
    ticks = kernel.time
    ticks.monotonic = lambda: ticks.now
    monkeypatch.setattr(delays, "time", ticks)
    monkeypatch.setattr("uncres._clock.time", ticks)

    def take_a_minute():
        ticks.now += 60

    clock = Clock()
    state = State(np.zeros(1, np.int64), clock.stop)
    with on_compile(take_a_minute):
        assert clock.run(lambda: compiled(count)(state, 5000), 0.5, ignore) == (5000, False)
    assert ticks.now > 60
    assert clock.ending == "finished"
    assert clock.left == pytest.approx(0.5, abs=0.05)
