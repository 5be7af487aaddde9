"""The maximum flow format of the first DIMACS challenge."""

import math
from dataclasses import replace
from pathlib import Path
from typing import Any

from uncres._errors import InputError, at, quote
from uncres._values import to_whole
from uncres.formats import limits
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.stored import attributes_of, store_rows
from uncres.formats.tables.table import Contents, Table, require_declared
from uncres.formats.text import read_text


def read_links(path: Path, reading: ReadingOptions) -> Contents:
    text, encoding, notes = read_text(path, reading.encoding)
    sizes: list[int] = []
    arcs: dict[str, list[str]] = {"from": [], "to": [], "capacity": []}
    lines, ends = [], {}
    written = []

    def node(word: str) -> str:
        return str(to_whole(word, 1, sizes[0]))

    for number, line in enumerate(text.split("\n"), 1):
        kind, *words = line.lower().split() or ["c"]
        if kind.startswith("c"):
            continue
        with at(f"{path}, line {number}"):
            if kind == "p" and not sizes and len(words) == 3 and words[0] == "max":
                sizes = [to_whole(word, 0, 10**15) for word in words[1:]]
                limits.require_within("the problem", sizes[1], limits.ROWS, "arcs")
            elif kind == "n" and sizes and len(words) == 2 and words[1] in ("s", "t"):
                ends[number] = node(words[0]), words[1]
            elif kind == "a" and sizes and len(words) == 3:
                for column, cell in zip(
                    arcs.values(), [*map(node, words[:2]), words[2]], strict=True
                ):
                    column.append(cell)
                lines.append(number)
                written.append(line.split()[1:])
            else:
                form = "a FROM TO CAPACITY' or 'n ID s" if sizes else "p max NODES ARCS"
                raise InputError(f"{quote(line)} is not of a DIMACS maximum flow; write '{form}'")
    if not lines:
        raise InputError(f"{path}: there are no arcs; give a DIMACS maximum flow problem")
    notes += require_declared(path, sizes[1], len(lines), "the line that begins with p")
    links = Table(str(path), len(lines), arcs, list(arcs), lines, notes=notes, encoding=encoding)
    links = replace(links, attributes=attributes_of(links, store_rows(list(arcs), written)))
    columns: dict[str, list[Any]] = {
        "id": [name for name, _ in ends.values()],
        "supply": [math.inf if role == "s" else None for _, role in ends.values()],
        "demand": [math.inf if role == "t" else None for _, role in ends.values()],
    }
    return Contents("DIMACS", links, (Table(str(path), len(ends), columns, [], list(ends)),))
