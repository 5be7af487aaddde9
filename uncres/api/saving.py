"""`save`."""

import os

from uncres import _settings as settings
from uncres._result import Result, input_files
from uncres.network.result import NetworkResult
from uncres.output.checks import check_outputs, is_mappable
from uncres.output.writers import OutputOptions, write_result


def save(
    result: Result,
    *paths: str | os.PathLike[str],
    picture: str | None = None,
    link: str | int | None = None,
) -> None:
    """Write a result to files, as `--out` does.

    The files are written whole or not at all, and never over one that the result was made from.

    Parameters
    ----------
    result : Result
        From any analysis.
    *paths : str or path
        Each ending chooses the format: .json, .csv, .geojson, .html, .png, .svg or .pdf.
    picture : str, optional
        The picture to draw in an image file, from `result.pictures()`. By default it is the first.
    link : str or int, optional
        The link whose curves an evaluation shows, as in `Result.plot`.

    Raises
    ------
    InputError
        If an ending is unknown, or a file is an input or cannot be written.

    Examples
    --------
    >>> result = uncres.evaluate(uncres.read_network("road7"))
    >>> uncres.save(result, "road7.csv", "road7.json")
    >>> from pathlib import Path
    >>> Path("road7.csv").read_text("utf-8-sig")[:19]
    'id,from,to,capacity'
    """
    outputs = settings.OUT.read(paths)
    mappable = isinstance(result, NetworkResult) and is_mappable(result.command, result.settings)
    check_outputs(outputs, input_files(result), mappable)
    write_result(result, outputs, OutputOptions(picture, None if link is None else str(link)))
