"""The maximum flow format of the first DIMACS challenge.

A file is plain text, and the first letter of a line says what the line is. `c` is a comment,
`p max NODES ARCS` gives the problem's size, `n ID s` and `n ID t` name a source and a sink, and
`a FROM TO CAPACITY` is an arc. Nodes are numbered from 1.

Each arc becomes a link. A source gets an unlimited supply, and a sink an unlimited demand.
"""

import math
from dataclasses import replace
from pathlib import Path

from uncres._errors import InputError, at, quote
from uncres._values import to_whole
from uncres.formats import limits
from uncres.formats.networks.contents import Contents, require_declared
from uncres.formats.networks.readers.declared import to_count
from uncres.formats.networks.readers.format import Format
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.stored import attributes_of, store_rows
from uncres.formats.tables.table import Table
from uncres.formats.text import read_text

_SOURCE = "s"
_SINK = "t"


def read_links(path: Path, reading: ReadingOptions) -> Contents:
    text, encoding, notes = read_text(path, reading.encoding)
    problem = None
    for number, line in enumerate(text.split("\n"), 1):
        if _is_blank_or_comment(line):
            continue
        with at(f"{path}, line {number}"):
            if problem is None:
                problem = _start_problem(line)
            else:
                problem.add(number, line)
    if problem is None or not problem.arc_lines:
        raise InputError(f"{path}: there are no arcs; give a DIMACS maximum flow problem")

    links = problem.links(path)
    notes += require_declared(path, problem.arc_count, links.size, "the line that begins with p")
    links = replace(links, notes=notes, encoding=encoding)
    return Contents("DIMACS", links, (problem.terminals(path),))


def _is_blank_or_comment(line: str) -> bool:
    first_letter = line.lstrip()[:1]
    return first_letter in ("", "c", "C")


class _Problem:
    """The declared size of a problem, and the arcs and terminals that have been read so far."""

    def __init__(self, node_count: int, arc_count: int) -> None:
        self.node_count = node_count
        self.arc_count = arc_count
        self.arc_lines: list[int] = []
        self._arcs: dict[str, list[str]] = {"from": [], "to": [], "capacity": []}
        self._arcs_as_written: list[list[str]] = []
        self._terminal_lines: list[int] = []
        self._terminal_ids: list[str] = []
        self._terminal_roles: list[str] = []

    def add(self, number: int, line: str) -> None:
        match line.lower().split():
            case ["a", tail, head, capacity]:
                self.arc_lines.append(number)
                self._arcs["from"].append(self._node_id(tail))
                self._arcs["to"].append(self._node_id(head))
                self._arcs["capacity"].append(capacity)
                self._arcs_as_written.append(line.split()[1:])
            case ["n", node, role] if role in (_SOURCE, _SINK):
                self._terminal_lines.append(number)
                self._terminal_ids.append(self._node_id(node))
                self._terminal_roles.append(role)
            case _:
                raise _wrong_line(line, "'a FROM TO CAPACITY' or 'n ID s'")

    def links(self, path: Path) -> Table:
        headers = list(self._arcs)
        table = Table(str(path), len(self.arc_lines), self._arcs, headers, lines=self.arc_lines)
        stored = store_rows(headers, self._arcs_as_written)
        return replace(table, attributes=attributes_of(table, stored))

    def terminals(self, path: Path) -> Table:
        roles = self._terminal_roles
        supply = [math.inf if role == _SOURCE else None for role in roles]
        demand = [math.inf if role == _SINK else None for role in roles]
        return Table(
            origin=str(path),
            size=len(roles),
            columns={"id": self._terminal_ids, "supply": supply, "demand": demand},
            headers=[],
            lines=self._terminal_lines,
        )

    def _node_id(self, word: str) -> str:
        return str(to_whole(word, 1, self.node_count))


def _start_problem(line: str) -> _Problem:
    match line.lower().split():
        case ["p", "max", nodes, arcs]:
            problem = _Problem(to_count(nodes), to_count(arcs))
            limits.require_within("the problem", problem.arc_count, limits.ROWS, "arcs")
            return problem
        case _:
            raise _wrong_line(line, "'p max NODES ARCS'")


def _wrong_line(line: str, expected: str) -> InputError:
    return InputError(f"{quote(line)} is not of a DIMACS maximum flow; write {expected}")


FORMAT = Format(
    read_links=read_links,
    has_fixed_decimal_mark=True,
    suffixes=(".max",),
    typical_line=r"^\s*p\s+[a-z]+\s+\d+\s+\d+\s*$",
)
