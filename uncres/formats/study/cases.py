"""The bundled cases. Each is a folder with a study file and its tables."""

import os
from collections.abc import Iterable
from pathlib import Path

from uncres import _parsers as parsers
from uncres._errors import InputError, nearest, quote
from uncres.formats.writing import write_files

STUDY_FILE = "study.toml"
ANSWERS_FILE = "answers.csv"


def cases() -> dict[str, Path]:
    """The study file of each bundled case, by the case's name."""
    study_files = sorted(_cases_folder().glob(f"*/{STUDY_FILE}"))
    return {study_file.parent.name: study_file for study_file in study_files}


def _cases_folder() -> Path:
    """A wheel carries the cases inside the package, and a checkout has them beside it."""
    package = Path(__file__).resolve().parents[2]
    inside = package / "_cases"
    return inside if inside.is_dir() else package.parent / "cases"


def copy_case(name: str, folder: Path) -> Path:
    """Start a study from a case, without replacing any file. Return the new study file."""
    known = cases()
    if name not in known:
        raise InputError(f"there is no case {quote(name)}; {nearest(name, known)}")
    originals = known[name].parent.iterdir()
    copies = {folder / original.name: original.read_bytes() for original in originals}
    try:
        _refuse_existing(copies)
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"{folder}: it cannot be made ({error.strerror}); choose another"
        ) from None
    write_files(copies)
    return folder / STUDY_FILE


def _refuse_existing(paths: Iterable[Path]) -> None:
    for path in paths:
        if path.exists() or path.is_symlink():
            raise InputError(f"{path}: it exists already; copy the case to a new folder")


def find_answers(name: str) -> Path:
    """A table of answers by its file's name, or by that of a folder or case that holds one."""
    path = parsers.path(name)
    is_case = name in cases() and not os.path.lexists(path)
    folder = cases()[name].parent if is_case else path
    inside = folder / ANSWERS_FILE
    return inside if os.path.lexists(inside) else path
