"""Long work under a time limit, which Ctrl-C ends as gently as the limit does."""

import math
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Literal, TypeAlias, TypeVar

from uncres._jit import seconds_delayed, shared_flag
from uncres._progress import OnProgress, Progress

T = TypeVar("T")
Ending: TypeAlias = Literal["finished", "time_limit", "interrupted"]

# Progress is reported this often, in seconds, which is enough for a bar to look alive.
_REPORT_INTERVAL = 0.1


def _search_time() -> float:
    """The time in seconds. It stands still while a kernel is compiled or runs as Python."""
    return time.monotonic() - seconds_delayed()


class Clock:
    """The time limit of one search, and the flag that tells the search to stop.

    Nothing is ended by force. The work must read `stop` or `stopped` often, and return the best
    that it has once the flag is set. It may replace `status` to say how far it has come.
    """

    def __init__(self) -> None:
        # The flag is an array, so that compiled code sees it change.
        self.stop = shared_flag()
        self._deadline = math.inf
        self.ending: Ending = "finished"
        self.status: Callable[[], Progress] = lambda: Progress("Searching")

    @property
    def stopped(self) -> bool:
        return bool(self.stop[0])

    @property
    def left(self) -> float:
        """The seconds until the deadline."""
        return self._deadline - _search_time()

    def run(self, work: Callable[[], T], seconds: float, progress: OnProgress) -> T:
        """Work in a thread, so that the limit and Ctrl-C are heard even during compiled code."""
        self._deadline = _search_time() + seconds
        with ThreadPoolExecutor(1) as pool:
            running = pool.submit(work)
            try:
                self._wait_for(running, progress)
            except KeyboardInterrupt:
                self.ending = "interrupted"
            finally:
                self.stop[0] = True
        return running.result()

    def _wait_for(self, running: Future[T], progress: OnProgress) -> None:
        """Report progress until the work is done or the time is up."""
        while not running.done():
            if self.left <= 0:
                self.ending = "time_limit"
                return
            progress(self.status())
            wait([running], timeout=min(self.left, _REPORT_INTERVAL))

    def expire_in(self, seconds: float) -> None:
        """Set the flag after so many seconds. A worker needs this, as it does not call `run`."""
        self._deadline = _search_time() + seconds
        timer = threading.Timer(min(seconds, threading.TIMEOUT_MAX), self.stop.fill, args=[True])
        timer.daemon = True
        timer.start()

    def announce(self, stage: str, done: int = 0, total: int | None = None) -> None:
        """Set what the next reports of progress say."""
        self.status = lambda: Progress(stage, done, total)

    def notes(self) -> list[str]:
        """A note for the result, if the search was cut short."""
        if self.ending == "finished":
            return []
        cause = "The time limit" if self.ending == "time_limit" else "An interrupt"
        return [f"{cause} cut the search short, so another run may give another answer."]
