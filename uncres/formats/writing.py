"""Writing files whole or not at all."""

import secrets
import shutil
from collections.abc import Mapping
from pathlib import Path

from uncres._errors import InputError


def write_files(files: Mapping[Path, bytes]) -> None:
    """Write every file under a temporary name, and only then give them their own."""
    drafts: dict[Path, Path] = {}
    try:
        for path, content in files.items():
            drafts[path] = path.resolve().with_name(f".uncres-{secrets.token_hex(8)}")
            drafts[path].write_bytes(content)
            if path.exists():
                shutil.copymode(path, drafts[path])
        for path, draft in drafts.items():
            draft.replace(path.resolve())
    except OSError as error:
        raise InputError(
            f"{path}: it cannot be written ({error.strerror}); close it, or choose another place"
        ) from None
    finally:
        for draft in drafts.values():
            if draft.exists():
                draft.unlink()
