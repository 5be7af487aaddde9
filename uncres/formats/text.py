"""The one place where a file becomes text."""

import codecs
import os
import re
from pathlib import Path
from typing import NamedTuple

from uncres._errors import InputError
from uncres.formats import limits

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
_CODE_PAGES = (
    "cp1252 cp1250 cp1251 cp1253 cp1254 cp1255 cp1256 gb18030 cp932 euc_kr cp950 cp850 mac_roman"
)
_FOREIGN = re.compile(r"[^\x00-\x7f]{3}|[a-zA-Z][^\w\x00-\x7f\xa0°’–—][a-zA-Z]|[£¥¹³ƒ]\w|\w[¹³Ÿ]")  # noqa: RUF001


class Text(NamedTuple):
    text: str
    encoding: str
    notes: list[str]


def read_bytes(path: Path, most: int | None = None) -> bytes:
    """The whole file, or only its first bytes."""
    try:
        with path.open("rb") as file:
            if most is None:
                limits.require_within(path, path.stat().st_size, limits.FILE_BYTES, "bytes")
            data = file.read(most or limits.FILE_BYTES + 1)  # a device has no size
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file; check the name and the folder") from None
    except OSError as error:
        raise InputError(
            f"{path}: it cannot be read ({error.strerror}); give a file that you may open"
        ) from None
    limits.require_within(path, len(data), limits.FILE_BYTES, "bytes")
    return data


def read_start(path: Path) -> str:
    """Enough of a file to tell its format by. A pipe can be read only once, and so gives none."""
    data = read_bytes(path, 2**16) if os.path.isfile(path) else b""  # noqa: PTH113 (it never raises)
    return data.decode(_marked(data) or _unmarked(data), "replace").lstrip("\ufeff")


def read_text(path: Path, encoding: str | None = None) -> Text:
    """The file's text with plain line ends, and a note if its encoding had to be guessed."""
    data, notes = read_bytes(path), []
    declared = _marked(data) or encoding
    if not declared and (xml := _DECLARATION.match(data)) and b"utf" not in xml[1].lower():
        declared = xml[1].decode()
    text = _decode(data, used := declared or _unmarked(data))
    if text is None and declared is None and b"\0" not in data:
        _refuse_damaged(path, data)
        text = _decode(data, used := _guess(data))
        notes.append(
            f"{path.name} is not UTF-8, and its code page was guessed to be {used}; "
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
    return Text(text.replace("\r", "\n"), used, notes)


def _marked(data: bytes) -> str | None:
    return next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)


def _unmarked(data: bytes) -> str:
    """UTF-16 without a byte-order mark shows by the zeros beside its first letter."""
    if len(data) > 1 and (data[0] == 0) != (data[1] == 0):
        return "utf-16-le" if data[0] else "utf-16-be"
    return "utf-8"


def _refuse_damaged(path: Path, data: bytes) -> None:
    """UTF-8 with a stray byte is no code page: read as one, every other name would be garbled."""
    text = data.decode("utf-8", "replace")
    runs = re.findall(r"[^\x00-\x7f]+", text)
    if 2 * sum("\ufffd" in run for run in runs) < len(runs):
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        raise InputError(
            f"{path}, line {line}: a byte is not UTF-8, as the rest of the file is; type that text "
            "again, or pass --encoding"
        )


def _guess(data: bytes) -> str:
    """A few names are too little for statistics, so Western text is taken unless it looks wrong."""
    names = b" ".join(
        dict.fromkeys(re.findall(rb"[A-Za-z]*[\x80-\xff][@-{}~\x80-\xff]*", data[: 2**22]))
    )
    western = _decode(names, "cp1252")
    if western is not None and not _FOREIGN.search(western):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(names, cp_isolation=_CODE_PAGES.split()).best()
    if best and best.encoding == "euc_kr" and re.search("[\u4e00-\u9fff]", str(best)):
        return "gb18030"  # the two share their bytes, and Korean names have no ideographs
    return best.encoding if best else "cp1252"


def _decode(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except (UnicodeError, LookupError):
        return None
