"""The one place where a file becomes text."""

import codecs
from pathlib import Path

from uncres._errors import InputError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


def read_text(path: Path, encoding: str | None = None) -> tuple[str, list[str]]:
    """The file's text with plain line ends, and a note if its encoding had to be assumed."""
    try:
        data = path.read_bytes()
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file; check the name and the folder") from None
    except OSError as error:
        raise InputError(
            f"{path}: it cannot be read ({error.strerror}); give a file that you may open"
        ) from None
    declared = next((name for mark, name in _MARKS.items() if data.startswith(mark)), encoding)
    text, notes = _decode(data, declared or _unmarked(data)), []
    if text is None and declared is None:
        text = _decode(data, "cp1252")
        notes.append(
            f"{path.name} is not UTF-8 and was read as Western European text (cp1252); "
            "if names look wrong, pass --encoding."
        )
    if text is None or "\0" in text:
        raise InputError(
            f"{path}: it is not {declared or 'plain'} text; save it as UTF-8 (a spreadsheet "
            "as CSV), or name a table's code page with --encoding"
        )
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\r\n", "\n").replace("\r\n", "\n")
    if not text.strip():
        raise InputError(f"{path}: the file is empty; give one with content")
    return text.replace("\r", "\n"), notes


def _unmarked(data: bytes) -> str:
    """UTF-16 without a byte-order mark shows by the zeros beside its first letter."""
    if len(data) > 1 and (data[0] == 0) != (data[1] == 0):
        return "utf-16-le" if data[0] else "utf-16-be"
    return "utf-8"


def _decode(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeError:
        return None
