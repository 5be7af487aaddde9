"""The files that keep machine code from one run to the next.

A file is named after all that went into it, so it is never out of date, only unused. Any number of
processes and of installed builds may share a folder. A file appears whole or not at all, and one
that fails its checksum counts as missing. Trouble with the disk only costs the time to compile.
"""

import hashlib
import os
import re
import time
import uuid
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import platformdirs

_NOT_IN_FILE_NAMES = re.compile(r"[^\w.]")
_CHECKSUM_BYTES = hashlib.sha256().digest_size
# A few builds that share a folder can each keep their own version of a kernel.
MOST_VERSIONS = 4
# This clears away kernels that no longer exist, and what a killed process left half written.
_MOST_SECONDS_UNUSED = 30 * 24 * 3600


class Key(NamedTuple):
    kernel: str  # its module and name
    variant: str  # a digest of the arguments' types and of the machine
    version: str  # a digest of the source and of the libraries' versions

    @property
    def file_name(self) -> str:
        return f"{self.kernel}-{self.variant}-{self.version}.nbc"


def name_of(kernel: Callable[..., object]) -> str:
    return _NOT_IN_FILE_NAMES.sub("", f"{kernel.__module__}.{kernel.__qualname__}")


def folders() -> list[Path]:
    """All of these are read, and the first that allows it is written to."""
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    if chosen:
        return [Path(chosen) / "uncres-kernels"]
    beside_source = Path(__file__).parent / "__pycache__" / "kernels"
    return [beside_source, platformdirs.user_cache_path("uncres") / "kernels"]


def has_any_version(kernel: str) -> bool:
    """Whether a kernel has been compiled before. Unlike its key, this can be told without numba."""
    pattern = Key(kernel, variant="*", version="*").file_name
    for folder in folders():
        with suppress(OSError):
            if any(folder.glob(pattern)):
                return True
    return False


def read(key: Key) -> bytes | None:
    """What was written under this key, or None if that is missing or damaged."""
    for folder in folders():
        path = folder / key.file_name
        try:
            stored = path.read_bytes()
        except OSError:
            continue
        content = stored[_CHECKSUM_BYTES:]
        if stored[:_CHECKSUM_BYTES] == _checksum(key, content):
            with suppress(OSError):
                os.utime(path)  # A file's time is that of its last use.
            return content
    return None


def write(key: Key, content: bytes) -> None:
    """Keep the content if any folder allows it, and remove the files that are no longer used."""
    for folder in folders():
        with suppress(OSError):
            _write_whole(folder / key.file_name, _checksum(key, content) + content)
            _remove_unused(folder, key)
            return


def _checksum(key: Key, content: bytes) -> bytes:
    """It covers the name too, so that one kernel's file cannot pass for another's."""
    return hashlib.sha256(key.file_name.encode() + content).digest()


def _write_whole(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    unfinished = path.with_name(f"{uuid.uuid4().hex}.tmp")
    try:
        unfinished.write_bytes(content)
        unfinished.replace(path)
    finally:
        unfinished.unlink(missing_ok=True)


def _remove_unused(folder: Path, written: Key) -> None:
    last_use = {}
    for path in folder.iterdir():
        # Another process may be removing the same files.
        with suppress(OSError):
            last_use[path] = path.stat().st_mtime

    pattern = written._replace(version="*").file_name
    versions = [path for path in last_use if path.match(pattern)]
    versions.sort(key=last_use.__getitem__, reverse=True)
    long_ago = time.time() - _MOST_SECONDS_UNUSED
    forgotten = [path for path, used in last_use.items() if used < long_ago]
    for path in versions[MOST_VERSIONS:] + forgotten:
        with suppress(OSError):
            path.unlink()
