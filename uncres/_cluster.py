"""Connecting to a Dask cluster, and making sure that its workers would give the same answers."""

from collections.abc import Callable
from functools import cache
from typing import Any

from uncres._errors import InputError

# A scheduler has so many seconds to answer, and as many again to have a worker.
_TIMEOUT = 4


def connect(address: str) -> Any:
    """A client of the Dask scheduler at this address, whose workers all have this build."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "cluster: Dask is not installed; install uncres with its extra 'cluster'"
        ) from None
    untyped_client_class: Any = Client
    try:
        client = untyped_client_class(address, timeout=_TIMEOUT, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(
            f"cluster: no Dask scheduler answers at {address}; start one with 'dask scheduler', "
            "and give the address that it prints, such as tcp://127.0.0.1:8786"
        ) from None
    try:
        _wait_for_a_worker(client, address)
        _check_workers(client)
    except BaseException:
        client.close()
        raise
    return client


@cache
def this_build() -> str:
    return _build_finder()()


def require_build(build: str) -> None:
    if build != this_build():
        raise RuntimeError(f"a worker has {this_build()}, and the job is for {build}")


def _wait_for_a_worker(client: Any, address: str) -> None:
    try:
        client.wait_for_workers(1, timeout=_TIMEOUT)
    except TimeoutError:
        raise InputError(
            f"cluster: {address} has no workers; start one with 'dask worker {address}'"
        ) from None


def _check_workers(client: Any) -> None:
    # A worker that has just died is left out, and holds nothing up later.
    for worker, build in client.run(_build_finder(), on_error="ignore").items():
        if build != this_build():
            raise InputError(
                f"cluster: the worker {worker} has {build}, and this is {this_build()}; install "
                "the same on every machine, and restart the workers"
            )


def _build_finder() -> Callable[[], str]:
    """Dask sends a nested function whole, so this one runs on a worker with any uncres or none."""

    def find_build() -> str:
        import hashlib
        import importlib
        import pathlib

        try:
            package = importlib.import_module("uncres")
        except ImportError:
            return "no uncres"
        # Two clones may differ under one version number, so the source is a part of the build.
        digest = hashlib.sha256()
        folder = pathlib.Path(package.__path__[0])
        for name in sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*.py")):
            digest.update((folder / name).read_bytes().replace(b"\r\n", b"\n"))
        return f"uncres {package.__version__} (build {digest.hexdigest()[:8]})"

    return find_build
