"""MATPOWER case files, which describe a power grid.

A case is a MATLAB program that fills the matrices mpc.bus, mpc.gen, mpc.branch and perhaps
mpc.dcline. `matpower_statements` reads those as data, and nothing is run.

A bus becomes a node, with its load as the demand and its generators' Pmax as the supply. A branch
becomes a two-way link with its rating as the capacity, and a DC line a one-way link for each
direction that it can carry. What is out of service is left out. Impedances play no part.
"""

import math
from collections import Counter
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from uncres._errors import InputError, counted
from uncres.formats.networks.contents import Contents
from uncres.formats.networks.readers.format import Format
from uncres.formats.networks.readers.matpower_matrix import HEADERS, Row
from uncres.formats.networks.readers.matpower_statements import read_case
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.cells import as_text
from uncres.formats.tables.stored import attributes_of, store_rows
from uncres.formats.tables.table import Table
from uncres.formats.text import read_text
from uncres.network.attributes import NO_ROW, Attributes, merge, take_rows

_ISOLATED_BUS_TYPE = 4
_LINK_MATRICES = ("branch", "dcline")
# Messages, `describe` and `--column` use these names, which head a case's columns in its comments.
_LINK_HEADERS = ("fbus", "tbus", "rateA", "rateB", "rateC")


class _Case(NamedTuple):
    path: Path
    matrices: dict[str, list[Row]]
    buses: set[str]
    isolated_buses: set[str]

    def bus_in(self, row: Row, column: str) -> str:
        """The id of the bus that a row refers to in this column."""
        bus = as_text(row.numbers[column])
        if bus not in self.buses:
            raise InputError(
                f"{self.path}, line {row.line}: there is no bus {bus}; add it to mpc.bus"
            )
        return bus

    def attributes(self, matrix: str, positions: Sequence[int]) -> Attributes:
        """Every column of a matrix, for the rows at these positions."""
        rows = self.matrices[matrix]
        lines = [row.line for row in rows]
        table = Table(str(self.path), len(rows), columns={}, headers=[], lines=lines)
        stored = store_rows(HEADERS[matrix], [row.as_written for row in rows])
        return take_rows(attributes_of(table, stored), np.array(positions, np.intp))


class _Link(NamedTuple):
    id: str
    tail: str
    head: str
    capacity: float
    matrix: str  # "branch" or "dcline"
    position: int  # of its row in that matrix


def read_links(path: Path, reading: ReadingOptions) -> Contents:
    text, encoding, notes = read_text(path, reading.encoding)
    matrices, statement_notes = read_case(path, text)
    case = _index_buses(path, matrices)
    supply, demand, bus_notes = _supply_and_demand(case)
    rating = reading.column.get("capacity", "rateA")
    links, link_notes = _links_in_service(case, _rating_column(rating))
    _require_only_capacity_chosen(reading.column, reading.link_schema.names)

    notes += statement_notes + bus_notes + link_notes
    notes.append("This is a transport model, not power flow: power takes any route with room.")
    table = Table(
        origin=str(path),
        size=len(links),
        columns={
            "id": [link.id for link in links],
            "from": [link.tail for link in links],
            "to": [link.head for link in links],
            "capacity": [link.capacity for link in links],
            "directed": [link.matrix == "dcline" for link in links],
        },
        headers=_LINK_HEADERS,
        lines=[case.matrices[link.matrix][link.position].line for link in links],
        notes=notes,
        taken={"from": "fbus", "to": "tbus", "capacity": rating},
        encoding=encoding,
        attributes=_link_attributes(case, links),
    )
    return Contents("MATPOWER", table, (_node_table(case, supply, demand),))


def _index_buses(path: Path, matrices: dict[str, list[Row]]) -> _Case:
    buses = matrices["bus"]
    isolated = {_id_of(bus) for bus in buses if bus.numbers["BUS_TYPE"] == _ISOLATED_BUS_TYPE}
    return _Case(path, matrices, {_id_of(bus) for bus in buses}, isolated)


def _id_of(bus: Row) -> str:
    return as_text(bus.numbers["BUS_I"])


def _supply_and_demand(case: _Case) -> tuple[dict[str, float], dict[str, float], list[str]]:
    """The supply and the demand of each bus, and notes on what was unusual."""
    loads = {_id_of(bus): bus.numbers["PD"] for bus in case.matrices["bus"]}
    supply = {bus: max(-load, 0) for bus, load in loads.items()}
    demand = {bus: max(load, 0) for bus, load in loads.items()}

    # Each key is a note that ends in the number of nodes that it concerns.
    unusual: Counter[str] = Counter()
    switched_off = 0
    unusual["Left out as isolated:"] = len(case.isolated_buses)
    unusual["A negative load was taken as a supply at"] = sum(load < 0 for load in loads.values())
    for generator in case.matrices["gen"]:
        bus = case.bus_in(generator, "GEN_BUS")
        least_output = generator.numbers["PMIN"]
        most_output = generator.numbers["PMAX"]
        if generator.numbers["GEN_STATUS"] <= 0:
            switched_off += 1
        elif most_output <= 0 and least_output < 0:
            demand[bus] += abs(least_output)
            unusual["A generator that only consumes was taken as a demand at"] += 1
        else:
            supply[bus] += max(most_output, 0)
    notes = [f"{note} {counted(count, 'node')}." for note, count in unusual.items() if count]
    if switched_off:
        notes.append(f"Left out as out of service: {counted(switched_off, 'generator')}.")
    return supply, demand, notes


def _node_table(case: _Case, supply: dict[str, float], demand: dict[str, float]) -> Table:
    buses = case.matrices["bus"]
    all_ids = [_id_of(bus) for bus in buses]
    kept = [position for position, bus in enumerate(all_ids) if bus not in case.isolated_buses]
    ids = [all_ids[position] for position in kept]
    return Table(
        origin=str(case.path),
        size=len(ids),
        columns={
            "id": ids,
            "supply": [supply[bus] for bus in ids],
            "demand": [demand[bus] for bus in ids],
        },
        headers=[],
        lines=[buses[position].line for position in kept],
        taken={"id": "bus_i", "supply": "Pmax", "demand": "Pd"},
        attributes=case.attributes("bus", kept),
    )


def _rating_column(header: str) -> str:
    """The column that a header such as "rateB" means. An unknown header is refused later."""
    letter = header[-1].upper()
    return f"RATE_{letter}" if letter in ("A", "B", "C") else "RATE_A"


def _links_in_service(case: _Case, rating_column: str) -> tuple[list[_Link], list[str]]:
    links = []
    out_of_service = 0
    for matrix in _LINK_MATRICES:
        for position, row in enumerate(case.matrices.get(matrix, ())):
            tail = case.bus_in(row, "F_BUS")
            head = case.bus_in(row, "T_BUS")
            is_cut_off = tail in case.isolated_buses or head in case.isolated_buses
            if row.numbers["BR_STATUS"] <= 0 or is_cut_off:
                out_of_service += 1
            elif matrix == "branch":
                capacity = row.numbers[rating_column] or math.inf
                links.append(_Link(str(position + 1), tail, head, capacity, matrix, position))
            else:
                links += _dc_links(row, position, tail, head)
    if not links:
        raise InputError(f"{case.path}: no branch is in service; set a status to 1")

    notes = []
    if out_of_service:
        notes.append(f"Left out as out of service: {counted(out_of_service, 'line')}.")
    unlimited = sum(link.capacity == math.inf for link in links)
    if unlimited:
        notes.append(f"A rating of 0 means no limit, as for {counted(unlimited, 'line')}.")
    return links, notes


def _dc_links(row: Row, position: int, tail: str, head: str) -> list[_Link]:
    """A DC line's flow lies between Pmin and Pmax, and a negative flow runs backwards."""
    name = f"dc{position + 1}"
    links = [_Link(name, tail, head, max(row.numbers["PMAX"], 0), "dcline", position)]
    if row.numbers["PMIN"] < 0:
        links.append(_Link(f"{name}-back", head, tail, -row.numbers["PMIN"], "dcline", position))
    return links


def _link_attributes(case: _Case, links: list[_Link]) -> Attributes:
    """The columns of both matrices of links. A link has no cells in those of the other matrix."""
    parts = []
    for matrix in _LINK_MATRICES:
        if matrix in case.matrices:
            positions = [link.position if link.matrix == matrix else NO_ROW for link in links]
            parts.append(case.attributes(matrix, positions))
    return merge(len(links), parts)


def _require_only_capacity_chosen(chosen: Collection[str], link_columns: Collection[str]) -> None:
    for name in sorted(chosen):
        if name in link_columns and name != "capacity":
            raise InputError(
                f"column: a MATPOWER case has no '{name}'; only capacity can be chosen"
            )


FORMAT = Format(
    read_links=read_links,
    has_fixed_decimal_mark=True,
    suffixes=(".m",),
    typical_line=r"^\s*mpc\.bus\s*=",
)
