"""The TNTP format of the Transportation Networks for Research collection.

A file is plain text. Metadata come first, as in `<NUMBER OF LINKS> 76`, and then rows of fields
that may end in a semicolon. A comment begins with `~`, and the last one above the rows often holds
their headers.

Each row of X_net.tntp is a link, whose first three fields are its two nodes and its capacity. Nodes
below `<FIRST THRU NODE>` are closed zones. Coordinates come from an X_node.tntp in the same folder.
Files of trips have the same syntax, so their reader uses `split` and `is_tntp`.
"""

import re
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple, TypeAlias

from uncres._errors import InputError, at, quote
from uncres._values import to_finite
from uncres.formats import limits
from uncres.formats.networks.contents import Contents, require_declared
from uncres.formats.networks.readers.declared import to_count
from uncres.formats.networks.readers.format import Format
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.columns import NODES, Schema
from uncres.formats.tables.missing import with_missing_as_empty
from uncres.formats.tables.stored import attributes_of, store_rows
from uncres.formats.tables.table import Table
from uncres.formats.text import read_start, read_text
from uncres.network.ids import is_whole_number

_TYPICAL_LINE = r"^[ \t]*<(NUMBER OF|END OF METADATA)"
_TAG = re.compile(r"<(?P<name>[^<>]+)>(?P<value>.*)")
# Some files give the headers of their links in an ordinary line, and not in a comment.
_HEADER_LINE = re.compile("init|tail|from", re.IGNORECASE)
_NET_BEFORE_SUFFIX = re.compile(r"_net(?=\.\w+$)", re.IGNORECASE)
_TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm")

# The first fields of a link have these meanings, whatever the file calls them.
_FIXED_HEADERS = ("init_node", "term_node", "capacity")
# The later fields have these, unless the file has headers of its own.
_LATER_HEADERS = ("length", "free_flow_time", "b", "power", "speed", "toll", "link_type")
_NODE_HEADERS = ("node", "x", "y")

_GIVE_A_NETWORK = "give a TNTP network file, such as X_net.tntp"

Line: TypeAlias = tuple[int, str]  # its number in the file, and its text


class Parts(NamedTuple):
    tags: dict[str, str]  # the metadata, under their names in upper case
    comment: str  # the last one above the data
    lines: list[Line]  # the data


class _Rows(NamedTuple):
    line_numbers: list[int]
    fields: list[list[str]]

    @property
    def width(self) -> int:
        return len(self.fields[0])


def read_links(path: Path, reading: ReadingOptions) -> Contents:
    text, encoding, notes = read_text(path, reading.encoding)
    tags, header_text, lines = split(text)
    if _HEADER_LINE.match(_first_text(lines)):
        _, header_text = lines.pop(0)
    rows = _link_rows(path, lines)

    declared = _count_in_tag(path, tags, "NUMBER OF LINKS")
    notes += require_declared(path, declared, len(rows.fields), "<NUMBER OF LINKS>")
    if "per lane" in tags.get("ORIGINAL HEADER", "").casefold():
        notes.append(
            f"{path.name} calls its capacities per lane; they were not multiplied by lanes."
        )

    node_numbers = _node_numbers(path, rows)
    written_headers = _link_headers(header_text, rows.width)
    headers = [*_FIXED_HEADERS, *written_headers[len(_FIXED_HEADERS) :]]
    links = _table(path, rows, headers, written_headers, reading.link_schema, reading)

    first_through = _count_in_tag(path, tags, "FIRST THRU NODE")
    if first_through is None:
        notes.append(f"{path.name} has no <FIRST THRU NODE>, so traffic may pass through any node.")
        first_through = 0
    zones = frozenset(name for name, number in node_numbers.items() if number < first_through)

    links = replace(links, notes=[*notes, *links.notes], encoding=encoding)
    return _with_coordinates(Contents("TNTP", links, closed_zones=zones), path, reading)


def read_nodes(path: Path, reading: ReadingOptions) -> Table:
    text, _, notes = read_text(path, reading.encoding)
    _, header_text, lines = split(text)
    if lines and not _first_text(lines)[0].isdecimal():
        _, header_text = lines.pop(0)
    if not lines:
        raise InputError(f"{path}: there are no nodes; give a TNTP node file, such as X_node.tntp")
    rows = _split_fields(path, lines)
    headers = header_text.split()
    if len(headers) != rows.width:
        headers = list(_NODE_HEADERS[: rows.width])
    return _table(path, rows, headers, headers, NODES, reading).with_notes(*notes)


def is_tntp(path: Path) -> bool:
    """Whether a file is TNTP, where the only other thing that it can be is a table."""
    suffix = path.suffix.lower()
    if suffix in FORMAT.suffixes:
        return True
    if suffix in _TABLE_SUFFIXES:
        return False
    return bool(re.search(_TYPICAL_LINE, read_start(path), re.MULTILINE | re.IGNORECASE))


def split(text: str) -> Parts:
    """Sort the lines of a file into metadata, comments and data."""
    tags: dict[str, str] = {}
    last_comment = ""
    lines: list[Line] = []
    for number, whole_line in enumerate(text.split("\n"), 1):
        before_comment, tilde, comment = whole_line.partition("~")
        if tilde and not before_comment.strip():
            if not lines:
                last_comment = _trimmed(comment)
            continue
        line = _trimmed(before_comment)
        if tag := _TAG.match(line):
            name = " ".join(tag["name"].upper().split())
            tags[name] = tag["value"].strip()
        elif line:
            lines.append((number, line))
    return Parts(tags, last_comment, lines)


def _trimmed(line: str) -> str:
    return line.strip().removesuffix(";").rstrip()


def _first_text(lines: list[Line]) -> str:
    if not lines:
        return ""
    _, text = lines[0]
    return text


def _count_in_tag(path: Path, tags: dict[str, str], name: str) -> int | None:
    if name not in tags:
        return None
    with at(f"{path}, <{name}>"):
        return to_count(tags[name])


def _link_rows(path: Path, lines: list[Line]) -> _Rows:
    if not lines:
        raise InputError(f"{path}: there are no links; {_GIVE_A_NETWORK}")
    rows = _split_fields(path, lines)
    if rows.width < len(_FIXED_HEADERS):
        raise InputError(
            f"{path}, line {rows.line_numbers[0]}: a link needs two nodes and a capacity; "
            f"{_GIVE_A_NETWORK}"
        )
    limits.require_within(path, len(lines), limits.ROWS, "links")
    return rows


def _split_fields(path: Path, lines: list[Line]) -> _Rows:
    """Split the lines at white space. Each must have as many fields as most of them have."""
    fields = [line.split() for _, line in lines]
    [(width, _)] = Counter(map(len, fields)).most_common(1)
    for row, (number, line) in enumerate(lines):
        if len(fields[row]) == width:
            continue
        # An empty field shows only as two tabs in a row.
        fields[row] = [field.strip() for field in line.split("\t")]
        if len(fields[row]) != width:
            raise InputError(
                f"{path}, line {number}: {quote(line)} does not have the {width} fields of "
                "the other rows; complete it, or begin it with ~ to make it a comment"
            )
    return _Rows([number for number, _ in lines], fields)


def _node_numbers(path: Path, rows: _Rows) -> dict[str, int]:
    """The number that each node's id stands for."""
    numbers: dict[str, int] = {}
    for line_number, fields in zip(rows.line_numbers, rows.fields, strict=True):
        for name in fields[:2]:
            if name in numbers:
                continue
            if not is_whole_number(name):
                raise InputError(
                    f"{path}, line {line_number}: {quote(name)} is not a node's number; "
                    f"{_GIVE_A_NETWORK}"
                )
            numbers[name] = int(name)
    return numbers


def _link_headers(header_text: str, width: int) -> list[str]:
    """The file's headers if it has one for each field, or else the format's."""
    split_at_spaces = header_text.split()
    if len(split_at_spaces) == width:
        return split_at_spaces
    # Headers such as "Free Flow Time" have spaces of their own.
    split_at_tabs = re.split(r"\s*\t\s*", header_text)
    if len(split_at_tabs) == width:
        return split_at_tabs
    return [*_FIXED_HEADERS, *_LATER_HEADERS][:width]


def _table(
    path: Path,
    rows: _Rows,
    headers: list[str],
    written_headers: list[str],
    schema: Schema,
    reading: ReadingOptions,
) -> Table:
    """The schema's columns are found by `headers`. The attributes go by `written_headers`."""
    with at(str(path)):
        places = schema.match(headers, reading.column)
        if places is None:
            raise InputError(f"no column is headed '{schema.noun}'; correct the header")
    table = Table(
        origin=str(path),
        size=len(rows.fields),
        columns={name: [row[place] for row in rows.fields] for name, place in places.items()},
        headers=headers,
        lines=rows.line_numbers,
        taken={name: headers[place] for name, place in places.items()},
    )
    table = with_missing_as_empty(table, [name for name in places if name in schema.numeric])
    stored = store_rows(written_headers, rows.fields)
    return replace(table, attributes=attributes_of(table, stored))


def _with_coordinates(contents: Contents, path: Path, reading: ReadingOptions) -> Contents:
    """Add the nodes of X_node.tntp. Nobody asked for that file, so a fault in it is only a note."""
    node_file = path.with_name(_NET_BEFORE_SUFFIX.sub("_node", path.name))
    if node_file == path or not node_file.is_file():
        return contents
    try:
        nodes = read_nodes(node_file, replace(reading, column={}))
        # A bad coordinate has to show up here, where the file can still be left out.
        nodes.read("x", to_finite, None)
        nodes.read("y", to_finite, None)
    except InputError as error:
        note = f"No coordinates were taken from {error}."
    else:
        note = f"The coordinates are from {node_file.name}."
        contents = replace(contents, nodes=(nodes,))
    links = replace(contents.links, notes=[*contents.links.notes, note])
    return replace(contents, links=links, files=(node_file,))


FORMAT = Format(
    read_links=read_links,
    has_fixed_decimal_mark=True,
    read_nodes=read_nodes,
    suffixes=(".tntp",),
    typical_line=_TYPICAL_LINE,
)
