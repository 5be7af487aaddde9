"""Long work under a time limit, which Ctrl-C ends as gently as the limit does."""

import math
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Literal, TypeAlias, TypeVar

import numpy as np

from uncres._progress import OnProgress, Progress

T = TypeVar("T")
Ending: TypeAlias = Literal["finished", "time_limit", "interrupted"]


class Clock:
    def __init__(self) -> None:
        self.stop = np.zeros(1, bool)  # an array, so that compiled code sees it change
        self.deadline = math.inf
        self.ending: Ending = "finished"
        self.status: Callable[[], Progress] = lambda: Progress("Searching")

    @property
    def stopped(self) -> bool:
        return bool(self.stop[0])

    @property
    def left(self) -> float:
        return self.deadline - time.monotonic()

    def run(self, work: Callable[[], T], seconds: float, progress: OnProgress) -> T:
        """Work in a thread, so that the limit and Ctrl-C are heard even during compiled code."""
        self.deadline = time.monotonic() + seconds
        with ThreadPoolExecutor(1) as pool:
            running = pool.submit(work)
            try:
                while not running.done():
                    if self.left <= 0:
                        self.ending = "time_limit"
                        break
                    progress(self.status())
                    wait([running], min(self.left, 0.1))
            except KeyboardInterrupt:
                self.ending = "interrupted"
            finally:
                self.stop[0] = True
        return running.result()

    def expire_in(self, seconds: float) -> None:
        """The time limit alone, for a worker, where nobody waits."""
        self.deadline = time.monotonic() + seconds
        timer = threading.Timer(min(seconds, threading.TIMEOUT_MAX), self.stop.fill, [True])
        timer.daemon = True
        timer.start()

    def announce(self, stage: str, done: int = 0, total: int | None = None) -> None:
        self.status = lambda: Progress(stage, done, total)

    def notes(self) -> list[str]:
        if self.ending == "finished":
            return []
        cause = "The time limit" if self.ending == "time_limit" else "An interrupt"
        return [f"{cause} cut the search short, so another run may give another answer."]
