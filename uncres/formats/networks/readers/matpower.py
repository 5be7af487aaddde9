"""MATPOWER case files, which are programs. Their matrices are read as data, and nothing is run."""

import math
import re
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from uncres._errors import InputError, at, counted, quote
from uncres._values import to_number
from uncres.formats import limits
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.cells import as_text
from uncres.formats.tables.stored import attributes_of, store_rows
from uncres.formats.tables.table import Contents, Table
from uncres.formats.text import read_text
from uncres.network.attributes import NO_ROW, Attributes, merge, take_rows

# The columns that are read, by MATPOWER's names and numbers.
_COLUMNS = {
    "bus": {"BUS_I": 1, "BUS_TYPE": 2, "PD": 3},
    "gen": {"GEN_BUS": 1, "GEN_STATUS": 8, "PMAX": 9, "PMIN": 10},
    "branch": {"F_BUS": 1, "T_BUS": 2, "RATE_A": 6, "RATE_B": 7, "RATE_C": 8, "BR_STATUS": 11},
    "dcline": {"F_BUS": 1, "T_BUS": 2, "BR_STATUS": 3, "PMIN": 10, "PMAX": 11},
}
_HEADERS = {
    "bus": "BUS_I BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN LAM_P LAM_Q "
    "MU_VMAX MU_VMIN",
    "branch": "F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS ANGMIN ANGMAX "
    "PF QF PT QT MU_SF MU_ST MU_ANGMIN MU_ANGMAX",
    "dcline": "F_BUS T_BUS BR_STATUS PF PT QF QT VF VT PMIN PMAX QMINF QMAXF QMINT QMAXT "
    "LOSS0 LOSS1 MU_PMIN MU_PMAX MU_QMINF MU_QMAXF MU_QMINT MU_QMAXT",
}
_HARMLESS = {
    "BR_R",
    "BR_X",
    "BR_B",
    "QD",
    "GS",
    "BS",
    "VM",
    "VA",
    "VMAX",
    "VMIN",
    "VG",
    "QMAX",
    "QMIN",
}
_ISOLATED = 4
_ASSIGNMENT = re.compile(
    r"(?:^|;)[ \t]*(?:\w+\.)?(bus|gen|branch|dcline)[ \t]*(\([^=\n]*\))?[ \t]*"
    r"=\s*(\[[^\]]*\]?)?([^;\n]*)",
    re.MULTILINE,
)
_CALL = re.compile(r"(?:^|;)[ \t]*(mpc)[ \t]*=(?![ \t]*struct\b)[^;\n]*", re.MULTILINE)


class _Row(NamedTuple):
    line: int
    cells: dict[str, float]
    words: list[str]


def read_links(path: Path, reading: ReadingOptions) -> Contents:
    text, encoding, notes = read_text(path, reading.encoding)
    matrices = _matrices(path, text)
    nodes, dead = _buses(path, matrices, notes)
    rating = reading.column.get("capacity", "rateA")
    key = f"RATE_{rating[-1].upper()}" if rating[-1].upper() in "ABC" else "RATE_A"
    rows, known, out = [], set(nodes.columns["id"]) | dead, 0
    sources: list[tuple[str, int]] = []
    for name in ("branch", "dcline"):
        for number, (line, cells, _) in enumerate(matrices.get(name, ()), 1):
            ends = [_bus(path, line, cells[end], known) for end in ("F_BUS", "T_BUS")]
            if cells["BR_STATUS"] <= 0 or dead.intersection(ends):
                out += 1
            elif name == "branch":
                rows.append((line, str(number), *ends, cells[key] or math.inf, False))
            else:
                rows.append((line, f"dc{number}", *ends, max(cells["PMAX"], 0), True))
                if cells["PMIN"] < 0:
                    rows.append((line, f"dc{number}-back", *ends[::-1], -cells["PMIN"], True))
            sources += [(name, number - 1)] * (len(rows) - len(sources))
    if not rows:
        raise InputError(f"{path}: no branch is in service; set a status to 1")
    if out:
        notes.append(f"Left out as out of service: {counted(out, 'line')}.")
    if unlimited := sum(row[4] == math.inf for row in rows):
        notes.append(f"A rating of 0 means no limit, as for {counted(unlimited, 'line')}.")
    notes.append("This is a transport model, not power flow: power takes any route with room.")
    lines, *cells_by_column = zip(*rows, strict=True)
    columns = dict(zip(("id", "from", "to", "capacity", "directed"), cells_by_column, strict=True))
    headers, taken = ["fbus", "tbus", "rateA", "rateB", "rateC"], {"from": "fbus", "to": "tbus"}
    if other := sorted(set(reading.column) & set(reading.link_schema.names) - {"capacity"}):
        raise InputError(
            f"column: a MATPOWER case has no '{other[0]}'; only capacity can be chosen"
        )
    links = Table(
        str(path),
        len(rows),
        columns,
        headers,
        lines,
        notes=notes,
        encoding=encoding,
        taken=taken | {"capacity": rating},
    )
    parts = [
        _attributes(
            path,
            name,
            matrices[name],
            [row if matrix == name else NO_ROW for matrix, row in sources],
        )
        for name in ("branch", "dcline")
        if name in matrices
    ]
    return Contents("MATPOWER", replace(links, attributes=merge(links.size, parts)), (nodes,))


def _attributes(path: Path, name: str, rows: list[_Row], kept: list[int]) -> Attributes:
    table = Table(str(path), len(rows), {}, [], [row.line for row in rows])
    stored = store_rows(_HEADERS[name].split(), [row.words for row in rows])
    return take_rows(attributes_of(table, stored), np.array(kept, np.intp))


def _bus(path: Path, line: int, number: float, known: set[str]) -> str:
    if (name := as_text(number)) not in known:
        raise InputError(f"{path}, line {line}: there is no bus {name}; add it to mpc.bus")
    return name


def _buses(path: Path, matrices: dict[str, list[_Row]], notes: list[str]) -> tuple[Table, set[str]]:
    """The buses in service, with Pmax as supply and Pd as demand, and the ids of the rest."""
    buses = [(line, as_text(cells["BUS_I"]), cells) for line, cells, _ in matrices["bus"]]
    dead = {name for _, name, cells in buses if cells["BUS_TYPE"] == _ISOLATED}
    supply = {name: max(-cells["PD"], 0) for _, name, cells in buses}
    demand = {name: max(cells["PD"], 0) for _, name, cells in buses}
    tally = Counter({"Left out as isolated: {}.": len(dead)})
    tally["A negative load was taken as a supply at {}."] = sum(map(bool, supply.values()))
    known = set(supply)
    for line, cells, _ in matrices["gen"]:
        name = _bus(path, line, cells["GEN_BUS"], known)
        if cells["GEN_STATUS"] <= 0:
            tally["A generator is out of service at {}."] += 1
        elif cells["PMAX"] <= 0 and cells["PMIN"] < 0:
            demand[name] -= cells["PMIN"]
            tally["A generator that only consumes was taken as a demand at {}."] += 1
        else:
            supply[name] += max(cells["PMAX"], 0)
    notes += [note.format(counted(count, "node")) for note, count in tally.items() if count]
    lines = [line for line, name, _ in buses if name not in dead]
    ids = [name for _, name, _ in buses if name not in dead]
    columns: dict[str, list[Any]] = {"id": ids}
    columns |= {"supply": [supply[name] for name in ids], "demand": [demand[name] for name in ids]}
    taken = {"id": "bus_i", "supply": "Pmax", "demand": "Pd"}
    kept = [row for row, (_, name, _) in enumerate(buses) if name not in dead]
    attributes = _attributes(path, "bus", matrices["bus"], kept)
    return Table(str(path), len(ids), columns, [], lines, taken=taken, attributes=attributes), dead


def _matrices(path: Path, text: str) -> dict[str, list[_Row]]:
    code, matrices = _without_comments(text), {}

    def refuse(found: re.Match[str]) -> InputError:
        line = code.count("\n", 0, found.start(1)) + 1
        return InputError(
            f"{path}, line {line}: {quote(found[0].strip('; '))} would have to be run, and never "
            "is; load the case in MATPOWER, and write it out with savecase"
        )

    if call := _CALL.search(code):
        raise refuse(call)
    for found in _ASSIGNMENT.finditer(code):
        name, index, matrix, rest = found.groups()
        line = code.count("\n", 0, found.start(1)) + 1
        if index and set(re.findall(r"\w+", index)) <= _HARMLESS and re.search(r"\w", index):
            continue
        if index or not matrix or rest.strip() or name in matrices:
            raise refuse(found)
        if not matrix.endswith("]"):
            raise InputError(f"{path}, line {line}: mpc.{name} never ends; get the whole file")
        matrices[name] = _rows(path, name, matrix[1:-1], code.count("\n", 0, found.start(3)) + 1)
    for name in ("bus", "gen", "branch"):
        if name not in matrices:
            raise InputError(f"{path}: there is no mpc.{name}; give a whole MATPOWER case file")
    return matrices


def _without_comments(text: str) -> str:
    lines, depth = [], 0
    for line in text.split("\n"):
        depth += line.strip() in ("%{", "#{")
        lines.append("" if depth else re.split("[%#]", line, maxsplit=1)[0])
        depth -= depth > 0 and line.strip() in ("%}", "#}")
    return "\n".join(lines)


def _rows(path: Path, name: str, body: str, first: int) -> list[_Row]:
    rows, width, carried, wanted = [], None, "", _COLUMNS[name]
    for line, text in enumerate(body.split("\n"), first):
        text, continued, _ = text.partition("...")
        if continued:
            carried += text + " "
            continue
        for words in filter(
            None, (part.replace(",", " ").split() for part in (carried + text).split(";"))
        ):
            with at(f"{path}, line {line}"):
                width = width or max(len(words), *wanted.values())
                if len(words) != width:
                    raise InputError(
                        f"a row of mpc.{name} has {len(words)} values, not {width}; complete it"
                    )
                rows.append(
                    _Row(line, {key: to_number(words[at - 1]) for key, at in wanted.items()}, words)
                )
        carried = ""
    limits.require_within(path, len(rows), limits.ROWS, "rows")
    return rows
