"""The one place where a file becomes text.

The encoding is that of the file's byte-order mark, or else the one that the user named, or else
that of an XML declaration. With none of these the file is Unicode if it can be, and otherwise its
code page is guessed and the user is told.
"""

import codecs
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, NamedTuple

from uncres._errors import InputError, note_on_unused
from uncres.formats import limits
from uncres.formats.encoding import (
    decode,
    guess_code_page,
    line_of_stray_byte,
    marked_encoding,
    unmarked_unicode,
    xml_code_page,
)

_START_BYTES = 2**16  # Every format shows what it is within so many bytes.
_BYTE_ORDER_MARK = "\ufeff"
_DOS_END_OF_FILE = "\x1a"


class Text(NamedTuple):
    """A file's text, with the encoding that it was read in and a note if that was a guess."""

    text: str
    encoding: str
    notes: list[str]


def read_bytes(path: Path) -> bytes:
    """The whole file, if it is within the limit."""
    with _opened(path) as file:
        limits.require_within(path, path.stat().st_size, limits.FILE_BYTES, "bytes")
        # A device or a pipe has no size, so the reading itself is bounded too.
        data = file.read(limits.FILE_BYTES + 1)
    limits.require_within(path, len(data), limits.FILE_BYTES, "bytes")
    return data


def read_start(path: Path) -> str:
    """Enough of a file to tell its format by. A pipe can be read only once, and so gives none."""
    if not os.path.isfile(path):  # noqa: PTH113 (Path.is_file raises on a name that is too long)
        return ""
    with _opened(path) as file:
        data = file.read(_START_BYTES)
    encoding = marked_encoding(data) or unmarked_unicode(data)
    return data.decode(encoding, "replace").lstrip(_BYTE_ORDER_MARK)


@contextmanager
def _opened(path: Path) -> Iterator[BinaryIO]:
    try:
        with path.open("rb") as file:
            yield file
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file; check the name and the folder") from None
    except OSError as error:
        raise InputError(
            f"{path}: it cannot be read ({error.strerror}); give a file that you may open"
        ) from None


def read_text(path: Path, encoding: str | None = None) -> Text:
    """The text of a file that is not empty, in which every line ends with a plain newline."""
    decoded = _decode_file(path, read_bytes(path), encoding)
    text = decoded.text.lstrip(_BYTE_ORDER_MARK).rstrip(_DOS_END_OF_FILE)
    # The first of these comes from a CSV file that was written in text mode on Windows.
    for line_end in ("\r\r\n", "\r\n", "\r"):
        text = text.replace(line_end, "\n")
    if not text.strip():
        raise InputError(f"{path}: the file is empty; give one with content")
    return decoded._replace(text=text)


def _decode_file(path: Path, data: bytes, named: str | None) -> Text:
    declared = marked_encoding(data) or named or xml_code_page(data)
    encoding = declared or unmarked_unicode(data)
    text = decode(data, encoding)
    notes = []
    if named and not codecs.lookup(named).name.startswith(codecs.lookup(encoding).name):
        notes.append(note_on_unused(["encoding"], f"it is marked as {encoding}", where=path.name))
    # No text in a code page has a zero byte.
    if text is None and declared is None and b"\0" not in data:
        _refuse_damaged_utf8(path, data)
        encoding = guess_code_page(data)
        text = decode(data, encoding)
        notes.append(
            f"{path.name} is not UTF-8, and its code page was guessed to be {encoding}; "
            "if names look wrong, pass --encoding."
        )
    if text is None or "\0" in text:
        raise InputError(
            f"{path}: it is not {declared or 'plain'} text; save it as UTF-8 (a spreadsheet "
            "as CSV), or name a table's code page with --encoding"
        )
    return Text(text, encoding, notes)


def _refuse_damaged_utf8(path: Path, data: bytes) -> None:
    """Read in a code page, UTF-8 with one stray byte would have all its other names garbled."""
    line = line_of_stray_byte(data)
    if line is not None:
        raise InputError(
            f"{path}, line {line}: a byte is not UTF-8, as the rest of the file is; type that text "
            "again, or pass --encoding"
        )
