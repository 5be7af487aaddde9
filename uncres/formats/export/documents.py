"""Results as JSON and CSV files."""

import csv
import io
import json
import re

from uncres._result import Result
from uncres._values import show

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
