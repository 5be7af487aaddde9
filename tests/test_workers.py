import json
import os
import socket
import subprocess
import sys
import threading
import time
from contextlib import contextmanager
from functools import partial

import pytest

import uncres
from tests.oracles import network_of
from uncres import _cluster, _workers
from uncres._settings import JOBS as JOBS_SETTING
from uncres._workers import Workers

SCENARIOS = {name: {"hit_links": [name, 12], "hit_nodes": "A"} for name in "123456"}
TRIPS = {("S", "T"): 9, ("A", "T"): 4, ("S", "E"): 3.3}
JOBS = {
    "samples": ("grid30", uncres.rank_components, {"samples": 60, "failures": 9}),
    "scenarios": ("road7", uncres.evaluate, {"scenarios": SCENARIOS}),
    "trips": ("road7", uncres.evaluate, {"trips": TRIPS}),
    "draws": ("road7", uncres.compare, {"samples": 200_000}),
    "scenario draws": ("road7", uncres.compare, {"hit_nodes": "B,D", "samples": 9000}),
    "restarts": ("road20", uncres.optimize_design, {"min_flow": 20, "method": "ga", "restarts": 4}),
    "sweep": ("metro14", uncres.simulate_cascade, {"sweep": True}),
    "paths": ("rail10", uncres.path_resilience, {}),
}


def answer(job, **workers):
    case, function, options = JOBS[job]
    return function(uncres.read_network(case), **options, **workers).to_dict()


@pytest.fixture
def lazy(monkeypatch):
    """Hold this process at its first task until workers have done the rest. List those."""
    remote, keep, do = [], _workers._Job._keep, _workers._Job.do

    def kept(job, first, answers):
        if threading.current_thread().daemon:
            remote.extend(answers)
        keep(job, first, answers)

    def done(job, place, work):
        deadline = time.monotonic() + 120
        while place == 0 and len(job.answers) < len(job.tasks) - 1 and time.monotonic() < deadline:
            time.sleep(0.01)
        do(job, place, work)

    def start():
        monkeypatch.setattr(_workers, "_PATIENCE", 0)
        monkeypatch.setattr(_workers._Job, "_keep", kept)
        monkeypatch.setattr(_workers._Job, "do", done)
        return remote

    return start


@contextmanager
def dask(*arguments):
    command = [
        sys.executable,
        "-m",
        "dask",
        *map(str, arguments),
        "--host",
        "127.0.0.1",
        "--no-dashboard",
    ]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            process.kill()


@pytest.fixture(scope="module")
def scheduler(tmp_path_factory):
    file = tmp_path_factory.mktemp("dask") / "scheduler.json"
    with dask(
        "scheduler", "--port", 0, "--dashboard-address", "127.0.0.1:0", "--scheduler-file", file
    ):
        for _ in range(600):
            if file.exists() and file.read_text().endswith("}"):
                break
            time.sleep(0.1)
        yield json.loads(file.read_text())["address"]


@pytest.fixture(scope="module")
def cluster(scheduler, tmp_path_factory):
    from distributed import Client

    folder = tmp_path_factory.mktemp("workers")
    worker = partial(
        dask, "worker", scheduler, "--no-nanny", "--nthreads", 1, "--local-directory", folder
    )
    with worker() as first, worker():
        with Client(scheduler, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=60)
        yield scheduler, first


def test_a_scheduler_without_workers_is_told(scheduler, monkeypatch):
    monkeypatch.setattr(_cluster, "_TIMEOUT", 1)
    with pytest.raises(uncres.InputError, match="has no workers"):
        answer("paths", cluster=scheduler)


@pytest.mark.parametrize("job", JOBS)
def test_one_worker_two_and_a_cluster_give_the_same(job, lazy, cluster):
    alone, remote = answer(job), lazy()
    for workers in ({"jobs": 2}, {"cluster": cluster[0]}):
        remote.clear()
        assert answer(job, **workers) == alone
        assert remote


def test_a_worker_with_another_version_is_refused(cluster):
    from distributed import Client

    def set_version(version):
        import uncres

        uncres.__version__ = version

    with Client(cluster[0], set_as_default=False) as client:
        worker = min(client.nthreads())
        client.run(set_version, "0.0.1", workers=[worker])
        try:
            with pytest.raises(uncres.InputError, match=f"{worker} has uncres 0.0.1 .* install"):
                answer("paths", cluster=cluster[0])
        finally:
            client.run(set_version, uncres.__version__)


def test_a_worker_that_joins_late_does_no_task_of_another_build():
    with pytest.raises(RuntimeError, match="the job is for uncres 9"):
        _workers._run_batch_of_build("uncres 9", "job", b"", [1])


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="this system has no affinity")
def test_all_jobs_are_the_cores_that_the_process_may_use():
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(allowed)})
    try:
        assert JOBS_SETTING.read("all") == 1
    finally:
        os.sched_setaffinity(0, allowed)


def test_a_worker_that_is_killed_changes_nothing(lazy, cluster):
    alone, remote, (address, victim) = answer("samples"), lazy(), cluster

    def kill_midway():
        while len(remote) < 10:
            time.sleep(0.001)
        victim.kill()

    (killer := threading.Thread(target=kill_midway, daemon=True)).start()
    assert answer("samples", cluster=address) == alone
    killer.join()
    assert (victim.wait() < 0, len(remote)) == (True, 59)


def test_workers_that_cannot_work_leave_the_work_here_and_are_told_of():
    workers, deadline = Workers(jobs=2), time.monotonic() + 60

    def after_their_failure(task):
        while not workers.notes and time.monotonic() < deadline:
            time.sleep(0.01)
        return task

    done = workers.map_with_setup(partial(os._exit, 1), range(9), "", ready=after_their_failure)
    assert done == list(range(9))
    assert "done here" in workers.notes[0]


def test_a_small_job_starts_no_worker(monkeypatch):
    monkeypatch.setattr(_workers, "_PATIENCE", 600)
    monkeypatch.setattr(Workers, "_on_processes", None)
    result = uncres.compare(network_of(("S", "T", 1)), jobs=2)
    assert not any("workers" in note for note in result.notes)


def test_an_unreachable_scheduler_is_one_clear_error(run, monkeypatch):
    monkeypatch.setattr(_cluster, "_TIMEOUT", 1)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))  # held, and never listened on
        done = run("paths", "rail10", "--cluster", f"tcp://127.0.0.1:{ours.getsockname()[1]}")
    assert (done.status, done.err.count("\n")) == (2, 1)
    assert "no Dask scheduler answers" in done.err


def test_a_study_cannot_name_a_scheduler(write):
    with pytest.raises(uncres.InputError, match="on the command line"):
        uncres.read_study(write('links = "a.csv"\ncluster = "tcp://127.0.0.1:1"\n', "a.toml"))


def test_more_restarts_keep_the_cheapest():
    options = {"min_flow": 20, "method": "classic", "generations": 30}
    network = uncres.read_network("road20")
    costs = [uncres.optimize_design(network, **options, seed=seed).cost for seed in (3, 4, 5, 6)]
    assert (
        uncres.optimize_design(network, **options, seed=3, restarts=4).cost
        == min(costs)
        < max(costs)
    )
