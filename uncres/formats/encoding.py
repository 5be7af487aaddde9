"""Telling the encoding of a file from its bytes.

A byte-order mark or an XML declaration says what it is. Without either, a file is taken to be
Unicode. Only if it is not is its code page guessed, from the words that are not ASCII: Western
European if they look right in that, and otherwise whichever charset-normalizer finds likeliest.
"""

import codecs
import re

_WESTERN = "cp1252"
_KOREAN = "euc_kr"
_CHINESE = "gb18030"
_CODE_PAGES = (
    _WESTERN,
    "cp1250",  # Central European
    "cp1251",  # Cyrillic
    "cp1253",  # Greek
    "cp1254",  # Turkish
    "cp1255",  # Hebrew
    "cp1256",  # Arabic
    _CHINESE,
    "cp932",  # Japanese
    _KOREAN,
    "cp950",  # Traditional Chinese
    "cp850",  # Western European in DOS
    "mac_roman",
)

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_XML_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["'](?P<name>[\w.-]+)""")

# So much of a file is enough for a guess, and keeps it quick.
_SAMPLE_BYTES = 2**22
# In East Asian code pages, the second byte of a character can be an ASCII letter or sign.
_WORD_BEYOND_ASCII = re.compile(rb"[A-Za-z]*[\x80-\xff][@-{}~\x80-\xff]*")
_RUN_BEYOND_ASCII = re.compile(r"[^\x00-\x7f]+")
_IDEOGRAPH = re.compile("[\u4e00-\u9fff]")
_UNDECODED = "\N{REPLACEMENT CHARACTER}"

# Text in another code page shows one of these when it is read as Western European.
_NOT_WESTERN = re.compile(
    r"""
      [^\x00-\x7f]{3}                             # three accented letters or signs in a row
    | [a-zA-Z] [^\w\x00-\x7f\xa0°’–—] [a-zA-Z]    # an unusual sign inside a word
    | [£¥¹³ƒ]\w | \w[¹³Ÿ]                         # what Polish and other letters turn into
    """,  # noqa: RUF001
    re.VERBOSE,
)


def decode(data: bytes, encoding: str) -> str | None:
    """The text, or None if the bytes are not in this encoding or Python does not know it."""
    try:
        return data.decode(encoding)
    except (UnicodeError, LookupError):
        return None


def marked_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark stands for, if there is one."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    return None


def xml_code_page(data: bytes) -> str | None:
    """The code page that an XML declaration names. The bytes themselves tell a form of Unicode."""
    declaration = _XML_DECLARATION.match(data)
    if declaration is None or b"utf" in declaration["name"].lower():
        return None
    return declaration["name"].decode()


def unmarked_unicode(data: bytes) -> str:
    """UTF-8, unless a zero byte beside the first letter shows UTF-16 with no byte-order mark."""
    if len(data) < 2:
        return "utf-8"
    first, second = data[:2]
    if first != 0 and second == 0:
        return "utf-16-le"
    if first == 0 and second != 0:
        return "utf-16-be"
    return "utf-8"


def line_of_stray_byte(data: bytes) -> int | None:
    """For bytes that are not valid UTF-8: the first bad line, if most of the rest is valid."""
    text = data.decode("utf-8", "replace")
    runs = _RUN_BEYOND_ASCII.findall(text)
    damaged = [run for run in runs if _UNDECODED in run]
    if len(damaged) >= len(runs) / 2:
        return None
    return text.count("\n", 0, text.index(_UNDECODED)) + 1


def guess_code_page(data: bytes) -> str:
    """A few names are too little for statistics, so Western text is taken unless it looks wrong."""
    distinct_words = dict.fromkeys(_WORD_BEYOND_ASCII.findall(data[:_SAMPLE_BYTES]))
    sample = b" ".join(distinct_words)
    as_western = decode(sample, _WESTERN)
    if as_western is not None and not _NOT_WESTERN.search(as_western):
        return _WESTERN

    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=list(_CODE_PAGES)).best()
    if best is None:
        return _WESTERN
    # Korean and Chinese share their bytes, but Korean names have no ideographs.
    if best.encoding == _KOREAN and _IDEOGRAPH.search(str(best)):
        return _CHINESE
    return best.encoding
