"""Results as JSON and CSV files."""

import csv
import io
import json
import math
import re

from uncres._result import Result
from uncres._values import show

_FORMULA_SIGNS = ("=", "+", "-", "@")
_NEGATIVE_NUMBER = re.compile(r"-\d+(\.\d+)?")


def to_json(result: Result) -> str:
    """The result's whole document."""
    return json.dumps(result.to_dict(), indent=2, allow_nan=False) + "\n"


def to_csv(result: Result) -> str:
    """The result's main table, for a spreadsheet."""
    table = result.to_table()
    columns = [map(_to_cell, values) for values in table.values()]
    buffer = io.StringIO()
    writer = csv.writer(buffer)
    writer.writerow(table.keys())
    writer.writerows(zip(*columns, strict=True))
    text = buffer.getvalue()
    # Without a byte-order mark Excel reads UTF-8 as the local code page.
    return text if text.isascii() else "\ufeff" + text


def _to_cell(value: object) -> object:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return "" if math.isnan(value) else show(value)
    if isinstance(value, str) and _looks_like_formula(value):
        return "'" + value  # The apostrophe tells a spreadsheet that the rest is text.
    return value


def _looks_like_formula(text: str) -> bool:
    """Whether a spreadsheet might evaluate this text. A plain negative number is harmless."""
    if text.startswith(("\t", "\r")):
        return True
    content = text.lstrip()
    return content.startswith(_FORMULA_SIGNS) and not _NEGATIVE_NUMBER.fullmatch(content)
