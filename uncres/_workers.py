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
from functools import partial
from typing import Any, Generic, NamedTuple, TypeVar

from uncres._cluster import connect, require_build, this_build
from uncres._progress import OnProgress, Progress, ignore

Task = TypeVar("Task")
Answer = TypeVar("Answer")

# This process works alone for so many seconds first, because workers are slow to start.
_PATIENCE = 0.25
# One message holds about so many seconds of work. More would save messages, but share less evenly.
_BATCH_SECONDS = 0.1
# The two threads look for news this often, in seconds. Less would answer sooner, but waste time.
_ANSWER_POLL = 0.005
_BATCH_POLL = 0.02
# A task is taken to last at least so many seconds, because the clock may measure 0.
_SHORTEST_TASK = 1e-6
# A note quotes no more of a worker's error than so many characters.
_LONGEST_ERROR = 200

# In a worker, this holds the id of the job that it has set up, and the function that does a task.
_worker_state = threading.local()


def _set_up_once(job_id: str, pickled_setup: bytes) -> None:
    if getattr(_worker_state, "job_id", None) != job_id:
        setup = pickle.loads(pickled_setup)
        _worker_state.work = setup()
        _worker_state.job_id = job_id


def _start_process(job_id: str, pickled_setup: bytes) -> None:
    # The calling process handles Ctrl-C, and ends its workers itself.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _set_up_once(job_id, pickled_setup)


def _run_batch(job_id: str, pickled_setup: bytes, tasks: Sequence[Any]) -> list[Any]:
    _set_up_once(job_id, pickled_setup)
    return [_worker_state.work(task) for task in tasks]


def _run_batch_of_build(
    build: str, job_id: str, pickled_setup: bytes, tasks: Sequence[Any]
) -> list[Any]:
    """A cluster's worker may have joined after the others were checked."""
    require_build(build)
    return _run_batch(job_id, pickled_setup, tasks)


def _never() -> bool:
    return False


class _Pool(NamedTuple):
    """Running workers: how to send them a batch of tasks, and how many batches they do at once."""

    submit: Callable[[Sequence[Any]], Future[list[Any]]]
    size: int


@dataclass(frozen=True)
class _NoSetup(Generic[Task, Answer]):
    """The setup of work that needs none."""

    work: Callable[[Task], Answer]

    def __call__(self) -> Callable[[Task], Answer]:
        return self.work


class Workers:
    """So many local processes, this one among them; or the workers of a Dask scheduler."""

    def __init__(self, jobs: int = 1, cluster: str | None = None) -> None:
        self.jobs = jobs
        self.cluster = cluster
        self.notes: list[str] = []
        if cluster:
            # Connecting now reports a wrong address even if the job is too small to need workers.
            connect(cluster).close()

    def map(
        self,
        work: Callable[[Task], Answer],
        tasks: Sequence[Task],
        stage: str,
        progress: OnProgress = ignore,
    ) -> list[Answer]:
        """`work(task)` for each task, in their order. `work` is pickled once for each worker."""
        return self.map_with_setup(_NoSetup(work), tasks, stage, progress)

    def map_with_setup(
        self,
        setup: Callable[[], Callable[[Task], Answer]],
        tasks: Sequence[Task],
        stage: str,
        progress: OnProgress = ignore,
        *,
        ready: Callable[[Task], Answer] | None = None,
        stop: Callable[[], bool] = _never,
    ) -> list[Answer]:
        """Each task's answer in their order; after a `stop`, those that were reached.

        `setup` is sent once to each worker, and makes the function that does a task. If this
        process has one `ready`, it needs no other. An answer of None is one that was cut short.
        """
        job = _Job[Task, Answer](tasks)
        work = ready or setup()
        dispatcher = threading.Thread(target=self._dispatch, args=(job, setup), daemon=True)
        has_workers = self.jobs > 1 or bool(self.cluster)
        if has_workers and len(tasks) > 1:
            dispatcher.start()
        try:
            for index in range(len(tasks)):
                job.local_index = index
                progress(Progress(stage, len(job.answers), len(tasks)))
                if job.wait_for_answer(index, stop):
                    continue
                # Even after a stop, tasks are done until there is one answer to return.
                if stop() and job.answers:
                    continue
                job.do(index, work)
        finally:
            job.finished.set()
            if dispatcher.is_alive():
                dispatcher.join()
        return [job.answers[index] for index in sorted(job.answers)]

    def _dispatch(self, job: "_Job[Any, Any]", setup: Callable[[], object]) -> None:
        """In a thread of its own, start workers and feed them, unless the job ends first."""
        if job.finished.wait(_PATIENCE):
            return
        try:
            start_pool = self._on_cluster if self.cluster else self._on_processes
            with start_pool(uuid.uuid4().hex, pickle.dumps(setup)) as pool:
                job.share_with(pool)
        except Exception as error:
            # Whatever went wrong, this process still does every task.
            cause = f"{type(error).__name__}: {str(error)[:_LONGEST_ERROR]}"
            self.notes.append(
                f"The workers failed ({cause}), so the work was done here. "
                "They need the same version of uncres."
            )

    @contextmanager
    def _on_processes(self, job_id: str, pickled_setup: bytes) -> Iterator[_Pool]:
        from joblib.externals.loky import ProcessPoolExecutor

        size = self.jobs - 1
        executor = ProcessPoolExecutor(
            size, initializer=_start_process, initargs=(job_id, pickled_setup)
        )
        try:
            # Each process is set up when it starts, so a batch need not carry the setup.
            yield _Pool(lambda tasks: executor.submit(_run_batch, job_id, b"", tasks), size)
        finally:
            executor.shutdown(kill_workers=True)

    @contextmanager
    def _on_cluster(self, job_id: str, pickled_setup: bytes) -> Iterator[_Pool]:
        with connect(self.cluster or "") as client:
            # The setup is sent to every worker once, and a batch carries only a reference to it.
            reference = client.scatter(pickled_setup, broadcast=True, hash=False, direct=False)
            executor = client.get_executor(pure=False)
            try:
                size = sum(client.nthreads().values())
                submit = partial(
                    executor.submit, _run_batch_of_build, this_build(), job_id, reference
                )
                yield _Pool(submit, size)
            finally:
                executor.shutdown(wait=False)


class _Job(Generic[Task, Answer]):
    """The tasks of one map and their answers, shared by the calling thread and the dispatcher.

    There is no lock. A race can only get a task done twice, and then the first answer is kept.
    """

    def __init__(self, tasks: Sequence[Task]) -> None:
        self.tasks = tasks
        self.answers: dict[int, Answer] = {}
        self.finished = threading.Event()
        self.local_index = 0  # This process is at this task.
        self._first_sent = len(tasks)  # Workers have been sent the tasks from this one on.
        self._done_locally = 0
        self._timed_seconds = 0.0
        self._workers_are_late = False

    def do(self, index: int, work: Callable[[Task], Answer]) -> None:
        """Do a task in this process, and time it."""
        start = time.monotonic()
        self._keep(index, [work(self.tasks[index])])
        seconds = time.monotonic() - start
        # The first task may include compiling, so the second one's time replaces its time.
        if self._done_locally <= 1:
            self._timed_seconds = seconds
        else:
            self._timed_seconds += seconds
        self._done_locally += 1

    def _keep(self, first: int, answers: list[Answer]) -> None:
        """Store the answers of consecutive tasks, except those that were cut short."""
        for index, answer in enumerate(answers, first):
            if answer is not None:
                self.answers.setdefault(index, answer)

    @property
    def _seconds_per_task(self) -> float:
        """The mean time of a task here. Until one is done, a task is taken to fill a batch."""
        if self._done_locally == 0:
            return _BATCH_SECONDS
        timed_tasks = max(self._done_locally - 1, 1)
        return self._timed_seconds / timed_tasks

    def wait_for_answer(self, index: int, stop: Callable[[], bool]) -> bool:
        """Whether a worker has answered this task, after a short wait if one was sent it.

        The wait is as long as doing the task here would take. Once a wait has been in vain, there
        are no more.
        """
        if index >= self._first_sent and not self._workers_are_late:
            deadline = time.monotonic() + self._seconds_per_task
            while index not in self.answers and not stop() and time.monotonic() < deadline:
                time.sleep(min(_ANSWER_POLL, self._seconds_per_task))
            self._workers_are_late = index not in self.answers
        return index in self.answers

    def share_with(self, pool: _Pool) -> None:
        """Send batches to the workers and collect their answers, until the job is finished."""
        first_task_of: dict[Future[list[Answer]], int] = {}
        while not self.finished.is_set():
            most_batches = self._most_batches_under_way(pool)
            while len(first_task_of) < most_batches and self._unclaimed > 0:
                batch = self._claim_batch(most_batches)
                first_task_of[pool.submit(batch)] = self._first_sent
            for future in wait(first_task_of, _BATCH_POLL, FIRST_COMPLETED).done:
                self._keep(first_task_of.pop(future), future.result())
            if not first_task_of:
                self.finished.wait(_BATCH_POLL)

    def _most_batches_under_way(self, pool: _Pool) -> int:
        # A queued batch keeps a worker busy between messages. But a long task must not queue
        # behind another while this process could be doing it.
        if self._seconds_per_task < _BATCH_SECONDS:
            return 2 * pool.size
        return pool.size

    @property
    def _unclaimed(self) -> int:
        """The number of tasks that neither this process nor a worker has taken."""
        return self._first_sent - self.local_index - 1

    def _claim_batch(self, most_batches: int) -> Sequence[Task]:
        """Take the last unclaimed tasks, leaving as many for each other batch and this process."""
        full_batch = int(_BATCH_SECONDS / max(self._seconds_per_task, _SHORTEST_TASK))
        fair_share = self._unclaimed // (most_batches + 1)
        size = max(1, min(full_batch, fair_share))
        self._first_sent -= size
        return self.tasks[self._first_sent : self._first_sent + size]
