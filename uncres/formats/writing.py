"""Writing files whole or not at all.

Each file is first written as a draft, under a temporary name in its own folder. Only when every
draft is complete are they renamed, and a renaming within one folder is atomic.
"""

import secrets
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from uncres._errors import InputError


def write_files(files: Mapping[Path, bytes]) -> None:
    """Write these contents. A replaced file keeps its permissions, and a symlink is followed."""
    drafts: dict[Path, Path] = {}
    try:
        for path, content in files.items():
            with _failure_told(path):
                drafts[path] = path.resolve().with_name(f".uncres-{secrets.token_hex(8)}")
                drafts[path].write_bytes(content)
                if path.exists():
                    shutil.copymode(path, drafts[path])
        for path, draft in drafts.items():
            with _failure_told(path):
                draft.replace(path.resolve())
    finally:
        for draft in drafts.values():
            if draft.exists():
                draft.unlink()


@contextmanager
def _failure_told(path: Path) -> Iterator[None]:
    """Turn an error of the system into one that names the user's file, and not its draft."""
    try:
        yield
    except OSError as error:
        raise InputError(
            f"{path}: it cannot be written ({error.strerror}); close it, or choose another place"
        ) from None
