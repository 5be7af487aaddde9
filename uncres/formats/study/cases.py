"""The bundled cases."""

import os
from pathlib import Path

from uncres import _parsers as parsers
from uncres._errors import InputError, nearest, quote
from uncres.formats.writing import write_files

STUDY, ANSWERS = "study.toml", "answers.csv"


def cases() -> dict[str, Path]:
    """The study file of each bundled case, by the case's name."""
    package = Path(__file__).resolve().parents[2]
    # A wheel carries the cases inside the package; a checkout has them beside it.
    folder = package / "_cases" if (package / "_cases").is_dir() else package.parent / "cases"
    return {study.parent.name: study for study in sorted(folder.glob(f"*/{STUDY}"))}


def copy_case(name: str, folder: Path) -> Path:
    """Start a study from a case, without replacing any file. Return the new study file."""
    if name not in (known := cases()):
        raise InputError(f"there is no case {quote(name)}; {nearest(name, known)}")
    files = {folder / each.name: each.read_bytes() for each in known[name].parent.iterdir()}
    try:
        for path in files:
            if path.exists() or path.is_symlink():
                raise InputError(f"{path}: it exists already; copy the case to a new folder")
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"{folder}: it cannot be made ({error.strerror}); choose another"
        ) from None
    write_files(files)
    return folder / STUDY


def find_answers(name: str) -> Path:
    """A table of answers by its file's name, or by that of a folder or case that holds one."""
    path = parsers.path(name)
    folder = cases()[name].parent if name in cases() and not os.path.lexists(path) else path
    return folder / ANSWERS if os.path.lexists(folder / ANSWERS) else path
