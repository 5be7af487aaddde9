"""The TNTP format of the Transportation Networks for Research collection."""

import re
from collections import Counter
from dataclasses import replace
from pathlib import Path

from uncres._errors import InputError, at, quote
from uncres._values import to_finite, to_whole
from uncres.formats import limits
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.columns import NODES, Schema
from uncres.formats.tables.stored import attributes_of, store_rows
from uncres.formats.tables.table import Contents, Table, require_declared
from uncres.formats.text import read_start, read_text

SIGN = r"^[ \t]*<(NUMBER OF|END OF METADATA)"

_TAG = re.compile(r"<([^<>]+)>(.*)")
# The format fixes the order of the columns. A header in a comment may give the later ones names.
_LINK_HEADERS = "init_node term_node capacity length free_flow_time b power speed toll link_type"

Line = tuple[int, str]


def read_links(path: Path, reading: ReadingOptions) -> Contents:
    text, encoding, notes = read_text(path, reading.encoding)
    tags, comment, lines = split(text)
    if lines and re.match("init|tail|from", lines[0][1], re.IGNORECASE):
        comment = lines.pop(0)[1]
    if not lines:
        raise InputError(
            f"{path}: there are no links; give a TNTP network file, such as X_net.tntp"
        )
    rows = _fields(path, lines)
    if len(rows[0]) < 3:
        raise InputError(
            f"{path}, line {lines[0][0]}: a link needs two nodes and a capacity; "
            "give a TNTP network file, such as X_net.tntp"
        )
    limits.require_within(path, len(rows), limits.ROWS, "links")
    declared = _count(path, tags, "NUMBER OF LINKS")
    notes += require_declared(path, declared, len(rows), "<NUMBER OF LINKS>")
    if "per lane" in tags.get("ORIGINAL HEADER", "").casefold():
        notes.append(
            f"{path.name} calls its capacities per lane; they were not multiplied by lanes."
        )

    nodes = _number_ends(path, lines, rows)
    standard = _LINK_HEADERS.split()
    named = [
        each
        for each in (comment.split(), re.split(r"\s*\t\s*", comment))
        if len(each) == len(rows[0])
    ]
    headers = (standard[:3] + (named[0] if named else standard)[3:])[: len(rows[0])]
    links = _table(path, reading.link_schema, headers, lines, rows, reading, notes)
    stored = store_rows(named[0] if named else headers, rows)
    links = replace(links, attributes=attributes_of(links, stored))
    first_through = _count(path, tags, "FIRST THRU NODE")
    if first_through is None:
        notes.append(f"{path.name} has no <FIRST THRU NODE>, so traffic may pass through any node.")
    zones = frozenset(name for name, number in nodes.items() if number < (first_through or 0))
    contents = Contents("TNTP", replace(links, encoding=encoding), closed_zones=zones)
    beside = path.with_name(re.sub(r"(?i)_net(?=\.\w+$)", "_node", path.name))
    if beside != path and beside.is_file():
        try:
            table = read_nodes(beside, replace(reading, column={}))
            for axis in "xy":
                table.read(axis, to_finite, None)
        except InputError as error:
            notes.append(f"No coordinates were taken from {error}.")
        else:
            notes.append(f"The coordinates are from {beside.name}.")
            contents = replace(contents, nodes=(table,))
        return replace(contents, files=(beside,))
    return contents


def is_tntp(path: Path) -> bool:
    if path.suffix.lower() in (".tntp", ".csv", ".tsv", ".xlsx", ".xlsm"):
        return path.suffix.lower() == ".tntp"
    return bool(re.search(SIGN, read_start(path), re.MULTILINE | re.IGNORECASE))


def read_nodes(path: Path, reading: ReadingOptions) -> Table:
    text, _, notes = read_text(path, reading.encoding)
    _, comment, lines = split(text)
    if lines and not lines[0][1][0].isdecimal():
        comment = lines.pop(0)[1]
    if not lines:
        raise InputError(f"{path}: there are no nodes; give a TNTP node file, such as X_node.tntp")
    rows = _fields(path, lines)
    headers = comment.split() if len(comment.split()) == len(rows[0]) else ["node", "x", "y"]
    table = _table(path, NODES, headers[: len(rows[0])], lines, rows, reading, notes)
    return replace(table, attributes=attributes_of(table, store_rows(headers, rows)))


def split(text: str) -> tuple[dict[str, str], str, list[Line]]:
    """The metadata, the last comment above the data, and the numbered lines of data."""
    tags: dict[str, str] = {}
    lines: list[Line] = []
    comment = ""
    for number, raw in enumerate(text.split("\n"), 1):
        line = raw.strip()
        line = (
            (line if line.startswith("~") else line.partition("~")[0])
            .rstrip()
            .removesuffix(";")
            .rstrip()
        )
        if line.startswith("~"):
            comment = comment if lines else line[1:].strip()
        elif tag := _TAG.match(line):
            tags[" ".join(tag[1].upper().split())] = tag[2].strip()
        elif line:
            lines.append((number, line))
    return tags, comment, lines


def _fields(path: Path, lines: list[Line]) -> list[list[str]]:
    rows = [line.split() for _, line in lines]
    width = Counter(map(len, rows)).most_common(1)[0][0]
    for row, (number, line) in enumerate(lines):
        if len(rows[row]) != width:
            # An empty field shows only as two tabs in a row.
            rows[row] = [cell.strip() for cell in line.split("\t")]
            if len(rows[row]) != width:
                raise InputError(
                    f"{path}, line {number}: {quote(line)} does not have the {width} fields of "
                    "the other rows; complete it, or begin it with ~ to make it a comment"
                )
    return rows


def _number_ends(path: Path, lines: list[Line], rows: list[list[str]]) -> dict[str, int]:
    numbers: dict[str, int] = {}
    for (line, _), row in zip(lines, rows, strict=True):
        for name in row[:2]:
            if name not in numbers:
                if not name.isdecimal() or len(name) > 18:
                    raise InputError(
                        f"{path}, line {line}: {quote(name)} is not a node's number; "
                        "give a TNTP network file, such as X_net.tntp"
                    )
                numbers[name] = int(name)
    return numbers


def _count(path: Path, tags: dict[str, str], tag: str) -> int | None:
    with at(f"{path}, <{tag}>"):
        return to_whole(tags[tag].partition("~")[0], 0, 10**15) if tag in tags else None


def _table(
    path: Path,
    schema: Schema,
    headers: list[str],
    lines: list[Line],
    rows: list[list[str]],
    reading: ReadingOptions,
    notes: list[str],
) -> Table:
    with at(str(path)):
        if (places := schema.match(headers, reading.column)) is None:
            raise InputError(f"no column is headed '{schema.noun}'; correct the header")
    columns = {name: [row[place] for row in rows] for name, place in places.items()}
    taken, numbers = {name: headers[place] for name, place in places.items()}, [n for n, _ in lines]
    return Table(str(path), len(rows), columns, headers, numbers, notes=notes, taken=taken)
