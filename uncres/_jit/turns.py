"""Processes take turns at a kernel, so that one compiles it and the others load what it stored.

This only saves work: the files are safe without it. So where there are no locks, as on Windows, or
where a turn is long in coming, a process goes ahead.
"""

import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import IO

from uncres._jit import store

# No kernel takes so long to compile, so the process that has the turn must have been suspended.
MOST_SECONDS_TO_WAIT = 60.0
_SECONDS_BETWEEN_TRIES = 0.05


@contextmanager
def turn_at(kernel: str) -> Iterator[None]:
    """The system ends the turn when its file is closed, and so also when the process is killed."""
    with ExitStack() as open_files:
        for folder in store.folders():
            with suppress(OSError):
                folder.mkdir(parents=True, exist_ok=True)
                _lock(open_files.enter_context((folder / f"{kernel}.lock").open("wb")))
                break
        yield


def _lock(file: IO[bytes]) -> None:
    if sys.platform == "win32":
        return
    import fcntl

    deadline = time.monotonic() + MOST_SECONDS_TO_WAIT
    while time.monotonic() < deadline:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            time.sleep(_SECONDS_BETWEEN_TRIES)
        else:
            return
