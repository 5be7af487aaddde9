"""A result to files, each by its ending."""

import os
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from uncres import _settings as settings
from uncres._errors import InputError, counted, listing
from uncres._result import Result, input_files
from uncres.formats.export.documents import to_csv, to_json
from uncres.formats.export.features import to_geojson
from uncres.formats.writing import write_files
from uncres.network.result import NetworkResult
from uncres.uncertain.distribution import Distribution

IMAGES = (".png", ".svg", ".pdf")


class Request(NamedTuple):
    """What a picture or a report needs besides the result."""

    picture: str | None = None
    link: str | None = None
    command: str | None = None  # that reproduces the result
    given: Collection[str] | None = None  # the settings that were not defaults


_Written = tuple[str | bytes, list[str]]  # the content, and what the user should be told of it


def _geojson(result: Result, path: Path, request: Request) -> _Written:
    assert isinstance(result, NetworkResult)
    text = to_geojson(result, result.network)
    note = "{} has no geometry for {}; join them by id, or give the nodes an x and a y."
    nowhere = text.count('"geometry": null}')
    return text, [note.format(path, counted(nowhere, "feature"))] * bool(nowhere)


def _image(result: Result, path: Path, request: Request) -> _Written:
    from uncres.report.plots import plot, render  # with the slow import of matplotlib

    image = render(plot(result, None, request.picture, request.link), path.suffix[1:].lower())
    note = f"No font has some letters in {path}; install Noto Sans CJK, or write .svg or .html."
    return image.content, [note] * image.lacks_glyphs


def _report(result: Result, path: Path, request: Request) -> _Written:
    from uncres.report.web import report

    return report(result, request.command or _as_call(result), request.given, request.link), []


_WRITERS: dict[str, Callable[[Result, Path, Request], _Written]] = {
    ".json": lambda result, path, request: (to_json(result), []),
    ".csv": lambda result, path, request: (to_csv(result), []),
    ".geojson": _geojson,
    ".html": _report,
    **dict.fromkeys(IMAGES, _image),
}


def save(
    result: Result,
    *paths: str | os.PathLike[str],
    picture: str | None = None,
    link: str | int | None = None,
) -> None:
    """Write a result as `--out` does: .json, .csv, .geojson, .html, .png, .svg or .pdf.

    `picture` and `link` are those of `plot`. Files are written whole or not at all, and never over
    one that the result was made from.
    """
    outputs = settings.OUT.read(paths)
    check_outputs(outputs, input_files(result), has_places(result.command, result.settings))
    write_result(result, outputs, Request(picture, None if link is None else str(link)))


def has_places(command: str, used: Mapping[str, Any]) -> bool:
    return command not in ("frontier", "fit", "model") and not used.get("sweep")


def check_outputs(outputs: Sequence[Path], inputs: Iterable[Path], mappable: bool) -> None:
    """Refuse, before any work is done, a file that could not or must not be written."""
    # Unlike Path's, the tests of os.path do not raise on a name that is too long or forbidden.
    exists, is_folder = os.path.exists, os.path.isdir
    read = [path for path in inputs if exists(path)]
    for path in outputs:
        if path.suffix.lower() not in _WRITERS:
            endings = listing(list(_WRITERS))
            raise InputError(f"{path}: this kind of file is not written; the choice is {endings}")
        if path.suffix.lower() == ".geojson" and not mappable:
            raise InputError(
                f"{path}: this result has no figures by link or node; write .csv or .json"
            )
        if is_folder(path):
            raise InputError(f"{path}: it is a folder; name a file")
        if not is_folder(path.parent):
            raise InputError(f"{path}: there is no folder {path.parent}; make it first")
        if exists(path) and any(map(path.samefile, read)):
            raise InputError(f"{path}: it is an input of this run; write to another file")


def write_result(result: Result, outputs: Sequence[Path], request: Request) -> list[str]:
    """Write every file, and return what the user should be told."""
    files, remarks = {}, []
    for path in outputs:
        content, notes = _WRITERS[path.suffix.lower()](result, path, request)
        files[path] = (
            content.encode(errors="backslashreplace") if isinstance(content, str) else content
        )
        remarks += [f"Wrote {path}.", *(f"Note: {note}" for note in notes)]
    write_files(files)
    return remarks


def _as_call(result: Result) -> str:
    """For a result from Python: the call that gives it."""

    def written(value: Any) -> Any:
        if isinstance(value, Mapping):
            return {key: written(item) for key, item in value.items()}
        if isinstance(value, tuple):
            return list(map(written, value))
        return str(value) if isinstance(value, Distribution) else value

    own = [each.name for each in {**settings.ANALYSES, "fit": settings.FIT}.get(result.command, ())]
    given = {name: result.settings.get(name) for name in own or result.settings}
    options = [f"{k}={written(v)!r}" for k, v in given.items() if v not in (None, (), {})]
    first = {"fit": "answers", "model": "performance"}.get(result.command, "network")
    function = settings.FUNCTIONS.get(result.command, "evaluate_model")
    return (
        f"uncres.{function}({', '.join([first, *(options if result.command != 'info' else ())])})"
    )
