"""The time that passes before kernels are at full speed, which a time limit does not count."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager


class _Stopwatch:
    """It runs while any thread is inside `running`."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._users = 0
        self._seconds = 0.0
        self._last_change = 0.0

    @contextmanager
    def running(self) -> Iterator[None]:
        self._add_users(1)
        try:
            yield
        finally:
            self._add_users(-1)

    def read(self) -> float:
        return self._add_users(0)

    def _add_users(self, count: int) -> float:
        with self._lock:
            now = time.monotonic()
            if self._users > 0:
                self._seconds += now - self._last_change
            self._last_change = now
            self._users += count
            return self._seconds


_stopwatch = _Stopwatch()
_callbacks: list[Callable[[], None]] = []

# A context for compiling, for loading machine code, and for running a kernel as Python.
delay = _stopwatch.running


def seconds_delayed() -> float:
    """All the time that this process has spent in a `delay`, up to this moment."""
    return _stopwatch.read()


@contextmanager
def on_compile(callback: Callable[[], None]) -> Iterator[None]:
    """Within this context, call back whenever a kernel is compiled and not just loaded."""
    _callbacks.append(callback)
    try:
        yield
    finally:
        _callbacks.remove(callback)


def announce_compiling() -> None:
    for callback in list(_callbacks):
        callback()
