"""Refusing, before any work is done, a file that could not or must not be written."""

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from uncres._errors import InputError, listing, nearest, note_on_unused, quote
from uncres.output.writers import IMAGE_ENDINGS, WRITERS
from uncres.report.picture_names import possible_pictures

# Unlike Path's, the tests of os.path do not raise on a name that is too long or forbidden.
_exists = os.path.exists
_is_folder = os.path.isdir


def is_mappable(command: str, settings: Mapping[str, Any]) -> bool:
    """Whether the command's result has figures by link or node."""
    return command not in ("frontier", "fit", "model") and not settings.get("sweep")


def check_outputs(outputs: Sequence[Path], inputs: Iterable[Path], mappable: bool) -> None:
    existing_inputs = [path for path in inputs if _exists(path)]
    for path in outputs:
        _check_ending(path, mappable)
        _check_folder(path)
        if _exists(path) and any(path.samefile(each) for each in existing_inputs):
            raise InputError(f"{path}: it is an input of this run; write to another file")


def check_picture(command: str, typed: Mapping[str, Any], settings: Mapping[str, Any]) -> list[str]:
    """`typed` are the settings of the command line, and `settings` have a study's too.

    A study's picture may be meant for another run, so without a file it only gets a note.
    """
    picture = settings.get("picture")
    has_image = any(path.suffix.lower() in IMAGE_ENDINGS for path in settings.get("out", ()))
    if "picture" in typed and not has_image:
        raise InputError("--picture: there is no file to draw it in; add --out FILE.png")
    possible = possible_pictures(command, settings)
    if picture is not None and has_image and picture not in possible:
        raise InputError(
            f"--picture: this result has no {quote(picture)}; {nearest(picture, possible)}"
        )
    if picture is not None and not has_image:
        return [note_on_unused(["picture"], "there is no file to draw it in; add --out FILE.png")]
    return []


def _check_ending(path: Path, mappable: bool) -> None:
    ending = path.suffix.lower()
    if ending not in WRITERS:
        endings = listing(list(WRITERS))
        raise InputError(f"{path}: this kind of file is not written; the choice is {endings}")
    if ending == ".geojson" and not mappable:
        raise InputError(f"{path}: this result has no figures by link or node; write .csv or .json")


def _check_folder(path: Path) -> None:
    if _is_folder(path):
        raise InputError(f"{path}: it is a folder; name a file")
    if not _is_folder(path.parent):
        raise InputError(f"{path}: there is no folder {path.parent}; make it first")
