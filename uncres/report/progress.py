"""A progress bar for long work, on a terminal only. Elsewhere only compiling is told."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

from rich import progress as bars
from rich.console import Console

from uncres._jit import on_compile
from uncres._progress import OnProgress, Progress, ignore

COMPILING = "Compiling, which only a first run needs."

_PATIENCE = 0.5  # seconds; quicker work shows nothing


@contextmanager
def progress_bar() -> Iterator[OnProgress]:
    if not sys.stderr.isatty():
        with on_compile(cache(lambda: print(COMPILING, file=sys.stderr))):
            yield ignore
        return
    bar = bars.Progress(
        bars.TextColumn("{task.description}", markup=False),
        bars.BarColumn(bar_width=20),
        bars.TimeElapsedColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    )
    task = bar.add_task("Reading", total=None)

    def report(progress: Progress) -> None:
        bar.tasks[0].total = progress.total  # `update` cannot set it back to None
        bar.update(task, description=progress.stage, completed=progress.done)

    timer = threading.Timer(_PATIENCE, bar.start)
    timer.start()
    try:
        with on_compile(lambda: report(Progress(COMPILING))):
            yield report
    finally:
        timer.cancel()
        timer.join()
        if bar.live.is_started:
            bar.stop()
