"""The one way that work is spread over processes or machines.

This process does the tasks from the first on. If that takes more than a moment, workers take them
from the last backwards, until the two meet. So a small job starts no worker, and a worker that is
slow or dead holds nothing up. A task's answer must not depend on which were done before it.
"""

import pickle
import signal
import threading
import time
import uuid
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from uncres._errors import InputError
from uncres._progress import OnProgress, Progress, ignore

Task = TypeVar("Task")
Answer = TypeVar("Answer")
_Submit = Callable[[Sequence[Any]], "Future[list[Any]]"]

_PATIENCE = 0.25  # seconds before workers are called on
_BATCH = 0.1  # seconds of work in a message
_TIMEOUT = 4  # seconds to reach a scheduler, and again for it to have a worker

_here = threading.local()  # in a worker: the job that it has set up


def _receive(token: str, recipe: bytes) -> None:
    if getattr(_here, "token", None) != token:
        _here.work, _here.token = pickle.loads(recipe)(), token


def _start_process(token: str, recipe: bytes) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the caller to handle
    _receive(token, recipe)


def _run_batch(token: str, recipe: bytes, tasks: Sequence[Any]) -> list[Any]:
    _receive(token, recipe)
    return [_here.work(task) for task in tasks]


@dataclass(frozen=True)
class _Ready(Generic[Task, Answer]):
    """The setup of work that needs none."""

    work: Callable[[Task], Answer]

    def __call__(self) -> Callable[[Task], Answer]:
        return self.work


class Workers:
    """So many local processes, this one among them; or the workers of a Dask scheduler."""

    def __init__(self, jobs: int = 1, cluster: str | None = None) -> None:
        self.jobs, self.cluster, self.notes = jobs, cluster, list[str]()
        if cluster:
            _connect(cluster).close()  # so that a wrong address is told even if the job is small

    def map(
        self,
        work: Callable[[Task], Answer],
        tasks: Sequence[Task],
        stage: str,
        progress: OnProgress = ignore,
    ) -> list[Answer]:
        """`work(task)` for each task, in their order. `work` is pickled once for each worker."""
        return self.map_with_setup(_Ready(work), tasks, stage, progress)

    def map_with_setup(
        self,
        setup: Callable[[], Callable[[Task], Answer]],
        tasks: Sequence[Task],
        stage: str,
        progress: OnProgress = ignore,
        *,
        ready: Callable[[Task], Answer] | None = None,
        stop: Callable[[], bool] = bool,
    ) -> list[Answer]:
        """Each task's answer in their order; after a `stop`, those that were reached.

        `setup` is sent once to each worker, and makes the function that does a task. If this
        process has one `ready`, it needs no other. An answer of None is one that was cut short.
        """
        job, work = _Job[Task, Answer](tasks), ready or setup()
        helper = threading.Thread(target=self._help, args=(job, setup), daemon=True)
        if (self.jobs > 1 or self.cluster) and len(tasks) > 1:
            helper.start()
        try:
            for job.cursor in range(len(tasks)):
                progress(Progress(stage, len(job.answers), len(tasks)))
                if not job.arrives(job.cursor, stop) and not (stop() and job.answers):
                    job.do(job.cursor, work)
        finally:
            job.over.set()
            if helper.is_alive():
                helper.join()
        return [job.answers[place] for place in sorted(job.answers)]

    def _help(self, job: "_Job[Any, Any]", setup: Callable[[], object]) -> None:
        if job.over.wait(_PATIENCE):
            return
        try:
            pool = self._on_cluster if self.cluster else self._on_processes
            with pool(uuid.uuid4().hex, pickle.dumps(setup)) as (submit, slots):
                job.share(submit, slots)
        except Exception as error:  # whatever went wrong, this process still does every task
            self.notes.append(
                f"The workers failed ({type(error).__name__}: {str(error)[:200]}), so the work "
                "was done here. They need the same version of uncres."
            )

    @contextmanager
    def _on_processes(self, token: str, recipe: bytes) -> Iterator[tuple[_Submit, int]]:
        from joblib.externals.loky import ProcessPoolExecutor

        pool = ProcessPoolExecutor(
            self.jobs - 1, initializer=_start_process, initargs=(token, recipe)
        )
        try:
            yield lambda tasks: pool.submit(_run_batch, token, b"", tasks), self.jobs - 1
        finally:
            pool.shutdown(kill_workers=True)

    @contextmanager
    def _on_cluster(self, token: str, recipe: bytes) -> Iterator[tuple[_Submit, int]]:
        with _connect(self.cluster or "") as client:
            sent = client.scatter(recipe, broadcast=True, hash=False, direct=False)
            pool = client.get_executor(pure=False)
            try:
                slots = sum(client.nthreads().values())
                yield lambda tasks: pool.submit(_run_batch, token, sent, tasks), slots
            finally:
                pool.shutdown(wait=False)


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "cluster: Dask is not installed; install uncres with its extra 'cluster'"
        ) from None
    client: Any = Client
    try:
        client = client(address, timeout=_TIMEOUT, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(
            f"cluster: no Dask scheduler answers at {address}; start one with 'dask scheduler', "
            "and give the address that it prints, such as tcp://127.0.0.1:8786"
        ) from None
    try:
        client.wait_for_workers(1, timeout=_TIMEOUT)
    except TimeoutError:
        client.close()
        raise InputError(
            f"cluster: {address} has no workers; start one with 'dask worker {address}'"
        ) from None
    return client


class _Job(Generic[Task, Answer]):
    def __init__(self, tasks: Sequence[Task]) -> None:
        self.tasks, self.answers, self.over = tasks, dict[int, Answer](), threading.Event()
        self.cursor = 0  # the task that this process is at
        self._given = len(tasks)  # workers have the tasks from here on
        self._done, self._seconds, self._overdue = 0, 0.0, False

    def do(self, place: int, work: Callable[[Task], Answer]) -> None:
        start = time.monotonic()
        self._keep(place, [work(self.tasks[place])])
        # The first task may include compiling.
        self._seconds = time.monotonic() - start + self._seconds * (self._done > 1)
        self._done += 1

    def _keep(self, first: int, answers: list[Answer]) -> None:
        for place, answer in enumerate(answers, first):
            if answer is not None:
                self.answers.setdefault(place, answer)

    @property
    def _pace(self) -> float:
        return self._seconds / max(self._done - 1, 1) if self._done else _BATCH

    def arrives(self, place: int, stop: Callable[[], bool]) -> bool:
        """Wait for a worker's answer, but only once for as long as doing it here would take."""
        if place >= self._given and not self._overdue:
            deadline = time.monotonic() + self._pace
            while place not in self.answers and not stop() and time.monotonic() < deadline:
                time.sleep(min(0.005, self._pace))
            self._overdue = place not in self.answers
        return place in self.answers

    def share(self, submit: _Submit, slots: int) -> None:
        running: dict[Future[list[Answer]], int] = {}
        while not self.over.is_set():
            # A long task must not queue behind another while this process could be doing it.
            ahead = slots * (2 if self._pace < _BATCH else 1)
            while len(running) < ahead and (left := self._given - self.cursor - 1) > 0:
                size = max(1, min(int(_BATCH / max(self._pace, 1e-6)), left // (ahead + 1)))
                self._given = first = self._given - size
                running[submit(self.tasks[first : first + size])] = first
            for future in wait(running, 0.02, FIRST_COMPLETED).done:
                self._keep(running.pop(future), future.result())
            if not running:
                self.over.wait(0.02)
