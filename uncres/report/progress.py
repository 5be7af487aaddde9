"""A progress bar for long work, on a terminal only. Elsewhere only compiling is announced."""

import sys
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

import rich.progress
from rich.console import Console

from uncres._jit import on_compile
from uncres._progress import OnProgress, Progress, ignore

COMPILING = "Compiling, which only a first run needs."

# Work that ends sooner shows no bar, which would only flicker.
_SECONDS_BEFORE_BAR = 0.5


def progress_bar() -> AbstractContextManager[OnProgress]:
    """A context whose value is the callback to pass to an analysis. It writes to stderr."""
    if sys.stderr.isatty():
        return _bar_on_terminal()
    return _announce_compiling()


@contextmanager
def _announce_compiling() -> Iterator[OnProgress]:
    announced = False

    def announce_once() -> None:
        nonlocal announced
        if not announced:
            announced = True
            print(COMPILING, file=sys.stderr)

    with on_compile(announce_once):
        yield ignore


@contextmanager
def _bar_on_terminal() -> Iterator[OnProgress]:
    bar = rich.progress.Progress(
        rich.progress.TextColumn("{task.description}", markup=False),
        rich.progress.BarColumn(bar_width=20),
        rich.progress.TimeElapsedColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    )
    task = bar.add_task("Reading", total=None)

    def show_progress(progress: Progress) -> None:
        # The total is set directly, because `update` cannot set it back to None.
        bar.tasks[0].total = progress.total
        bar.update(task, description=progress.stage, completed=progress.done)

    timer = threading.Timer(_SECONDS_BEFORE_BAR, bar.start)
    timer.start()
    try:
        with on_compile(lambda: show_progress(Progress(COMPILING))):
            yield show_progress
    finally:
        # The timer may be starting the bar at this moment, so it must end before the bar stops.
        timer.cancel()
        timer.join()
        if bar.live.is_started:
            bar.stop()
