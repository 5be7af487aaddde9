"""A result to files, each by its ending."""

from collections.abc import Callable, Collection, Sequence
from pathlib import Path
from typing import NamedTuple

from uncres._errors import counted
from uncres._result import Result
from uncres.formats.export.documents import to_csv, to_json
from uncres.formats.export.features import to_geojson
from uncres.formats.writing import write_files
from uncres.network.result import NetworkResult
from uncres.output.reproduce import python_call

IMAGE_ENDINGS = (".png", ".svg", ".pdf")


class OutputOptions(NamedTuple):
    """What a picture or a report needs besides the result."""

    picture: str | None = None
    link: str | None = None
    command_line: str | None = None  # The command that reproduces the result, if one gave it.
    given: Collection[str] | None = None  # The names of the settings that were not defaults.


class Content(NamedTuple):
    data: str | bytes
    note: str | None = None  # What the user should be told of the file.


def _json(result: Result, path: Path, options: OutputOptions) -> Content:
    return Content(to_json(result))


def _csv(result: Result, path: Path, options: OutputOptions) -> Content:
    return Content(to_csv(result))


def _geojson(result: Result, path: Path, options: OutputOptions) -> Content:
    assert isinstance(result, NetworkResult)
    text = to_geojson(result, result.network)
    without_geometry = text.count('"geometry": null}')
    if not without_geometry:
        return Content(text)
    note = (
        f"{path} has no geometry for {counted(without_geometry, 'feature')}; "
        "join them by id, or give the nodes an x and a y."
    )
    return Content(text, note)


def _image(result: Result, path: Path, options: OutputOptions) -> Content:
    from uncres.report.plots import plot, render  # matplotlib is slow to load.

    axes = plot(result, None, options.picture, options.link)
    image = render(axes, path.suffix.lower().removeprefix("."))
    if not image.lacks_glyphs:
        return Content(image.content)
    note = f"No font has some letters in {path}; install Noto Sans CJK, or write .svg or .html."
    return Content(image.content, note)


def _report(result: Result, path: Path, options: OutputOptions) -> Content:
    from uncres.report.web import report

    reproduce = options.command_line or python_call(result)
    return Content(report(result, reproduce, options.given, options.link))


WRITERS: dict[str, Callable[[Result, Path, OutputOptions], Content]] = {
    ".json": _json,
    ".csv": _csv,
    ".geojson": _geojson,
    ".html": _report,
    **dict.fromkeys(IMAGE_ENDINGS, _image),
}


def write_result(result: Result, outputs: Sequence[Path], options: OutputOptions) -> list[str]:
    """Write every file, and return what the user should be told."""
    files = {}
    remarks = []
    for path in outputs:
        writer = WRITERS[path.suffix.lower()]
        data, note = writer(result, path, options)
        files[path] = data.encode(errors="backslashreplace") if isinstance(data, str) else data
        remarks.append(f"Wrote {path}.")
        if note:
            remarks.append(f"Note: {note}")
    write_files(files)
    return remarks
