"""Results as JSON and CSV files."""

import csv
import io
import json
import os
import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from uncres._errors import InputError, counted, listing
from uncres._result import Result
from uncres._values import show
from uncres.formats.features import to_geojson
from uncres.formats.writing import write_files
from uncres.network.model import Network

_FORMULA = re.compile(r"\s*(?!-\d+(\.\d+)?\Z)[-=+@]|[\t\r]")


def to_json(result: Result) -> str:
    return json.dumps(result.to_dict(), indent=2, allow_nan=False) + "\n"


def to_csv(result: Result) -> str:
    table, buffer = result.to_table(), io.StringIO()
    writer = csv.writer(buffer)
    writer.writerow(table)
    writer.writerows(zip(*(map(_cell, cells) for cells in table.values()), strict=True))
    text = buffer.getvalue()
    # Without a byte-order mark Excel reads UTF-8 as the local code page.
    return text if text.isascii() else "\ufeff" + text


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return show(value) if value == value else ""
    if isinstance(value, str) and _FORMULA.match(value):
        return "'" + value
    return value


_WRITERS: dict[str, Callable[..., str]] = {
    ".json": lambda result, network: to_json(result),
    ".csv": lambda result, network: to_csv(result),
    ".geojson": to_geojson,
}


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


def write_result(result: Result, network: Network | None, outputs: Sequence[Path]) -> list[str]:
    """Write every file, and return what the user should be told."""
    texts = {path: _WRITERS[path.suffix.lower()](result, network) for path in outputs}
    write_files({path: text.encode(errors="backslashreplace") for path, text in texts.items()})
    remarks = [f"Wrote {path}." for path in outputs]
    for path, text in texts.items():
        if path.suffix.lower() == ".geojson" and (nowhere := text.count('"geometry": null}')):
            remarks.append(
                f"Note: {path} has no geometry for {counted(nowhere, 'feature')}; join them by id, "
                "or give the nodes an x and a y."
            )
    return remarks
