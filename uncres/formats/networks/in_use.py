"""Leaving out the links, nodes, generators and loads that are not in use.

They are removed, and not given a capacity of 0, so that no measure of performance can use them.
The links that stay keep the numbers of their rows. `statuses` and `osm` say which are not in use.
"""

import re
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from uncres._arrays import Flags
from uncres._errors import InputError, counted, listing, quote
from uncres.formats.networks import osm
from uncres.formats.networks.contents import Contents
from uncres.formats.networks.numbering import with_link_ids
from uncres.formats.networks.statuses import Status, read_statuses
from uncres.formats.networks.terminals import SINK, SOURCE
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.table import Table
from uncres.formats.tables.words import find_header, texts_under, word_of
from uncres.network.ids import canonical

_WORDING = {
    Status.PLANNED: "not yet built",
    Status.OUT_OF_SERVICE: "out of service",
    Status.GIVEN_UP: "no longer in use",
}

# A table of nodes may list the generators or loads at them. These names of a file or a sheet, and
# these headers of pandapower, PyPSA and MATPOWER, show that.
_EQUIPMENT_NAME = re.compile(r"(?<![a-z])(s?gen|generator|load|ext_grid|storage)s?(?![a-z])")
_EQUIPMENT_HEADERS = ("p_mw", "max_p_mw", "p_nom", "p_set", "gen_bus", "gen_status", "load_status")
# MATPOWER's BUS_TYPE has this code for a bus that is isolated.
_ISOLATED_BUS = "4"


class _Exclusion(NamedTuple):
    """Some rows that are not in use, for one reason."""

    rows: Flags
    reason: str
    keeps_nodes: bool = False  # The ends of a closed road still exist, and may now be cut off.


def without_what_is_not_in_use(contents: Contents, reading: ReadingOptions) -> Contents:
    node_tables = []
    removed_nodes: set[str] = set()
    for table in contents.nodes:
        table, removed = _nodes_in_use(table, contents.links)
        node_tables.append(table)
        removed_nodes |= removed
    if removed_nodes:
        node_tables = [
            table.take(np.flatnonzero(~_names_any(table, "id", removed_nodes)))
            for table in node_tables
        ]

    links, exclusions = _exclusions(contents.links, reading)
    if removed_nodes:
        touches = _names_any(links, "from", removed_nodes) | _names_any(links, "to", removed_nodes)
        exclusions.append(_Exclusion(touches, "ending at a node that is not in use", True))
    if not any(exclusion.rows.any() for exclusion in exclusions):
        return replace(contents, links=links, nodes=tuple(node_tables))

    unlinked = _nodes_to_keep(links, exclusions, removed_nodes, reading)
    links = _without_rows(with_link_ids(links), exclusions)
    return replace(contents, links=links, nodes=tuple(node_tables), other_nodes=unlinked)


def in_use_flags(links: Table, reading: ReadingOptions) -> Flags:
    """For each link, whether its own cells let it stay. It need not have its nodes yet."""
    in_use = np.ones(links.size, bool)
    for exclusion in _exclusions(links, reading)[1]:
        in_use &= ~exclusion.rows
    return in_use


def _nodes_in_use(table: Table, links: Table) -> tuple[Table, set[str]]:
    """The table without its rows that are not in use, and the nodes that go with those rows."""
    table, by_header = _nodes_out_by_header(table, links)
    if not by_header:
        return table, set()
    is_out = np.any(list(by_header.values()), axis=0)
    ids = np.array(table.read("id", str, ""), object)
    in_use = table.take(np.flatnonzero(~is_out))
    headers = listing([quote(header) for header in by_header])
    where = f"{counted(is_out.sum(), 'node')}: {listing(ids[is_out].tolist())}"
    if _lists_equipment(table, ids.tolist()):
        note = (
            f"By {headers} a generator or a load is not in use at {where}. Its supply or demand "
            "was left out, and the node stays."
        )
        return in_use.with_notes(note), set()

    removed = {canonical(name) for name in ids[is_out]}
    if is_out.all() and all(_names_any(links, end, removed).all() for end in ("from", "to")):
        return table.with_notes(f"By {headers} no node is in use, so that was ignored."), set()
    note = f"Left out as not in use by {headers}, with any supply or demand, {where}."
    return in_use.with_notes(note), removed


def _nodes_out_by_header(table: Table, links: Table) -> tuple[Table, dict[str, Flags]]:
    """The rows that are not in use by each column, of the columns that have any."""
    table, columns = read_statuses(table)
    by_header = {}
    for header, statuses in columns:
        is_planned = statuses == Status.PLANNED
        by_header[header] = statuses != Status.IN_USE
        if is_planned.any() and _is_filled(links, "cost").any():
            by_header[header] &= ~is_planned
            planned = counted(is_planned.sum(), "planned node")
            table = table.with_notes(f"Kept {planned}, which the links of a design may reach.")
    bus_type = find_header(table, ["bus_type"])
    if bus_type is not None:
        codes = np.array([word_of(text) for text in texts_under(table, bus_type)])
        by_header[bus_type] = codes == _ISOLATED_BUS
    return table, {header: rows for header, rows in by_header.items() if rows.any()}


def _lists_equipment(table: Table, ids: list[str]) -> bool:
    """Whether a row is a generator or a load at a node, and not the node itself."""
    if "supply" not in table.columns and "demand" not in table.columns:
        return False
    file_name, _, sheet = table.origin.partition(", sheet ")
    if _EQUIPMENT_NAME.search(f"{Path(file_name).stem} {sheet}".casefold()):
        return True
    return len(set(ids)) < len(ids) or find_header(table, _EQUIPMENT_HEADERS) is not None


def _names_any(table: Table, column: str, nodes: set[str]) -> Flags:
    names = table.read(column, str, "")
    spellings = {name for name in set(names) if canonical(name) in nodes}
    return np.fromiter(map(spellings.__contains__, names), bool, table.size)


def _exclusions(links: Table, reading: ReadingOptions) -> tuple[Table, list[_Exclusion]]:
    """The table with notes on what is kept in spite of its status, and the rows to leave out."""
    links, columns = read_statuses(links)
    exclusions = []
    for header, statuses in columns:
        if (statuses != Status.IN_USE).all():
            # Such a table is a plan as a whole, or its codes mean something else.
            note = f"By {quote(header)} no link is in use, so that column was ignored."
            links = links.with_notes(note)
            continue
        for status, wording in _WORDING.items():
            rows = statuses == status
            if status == Status.PLANNED:
                links, rows = _sparing_candidates(links, rows)
            reason = f"{wording}, by {quote(header)}"
            exclusions.append(_Exclusion(rows, reason, status == Status.OUT_OF_SERVICE))
    if osm.is_osm(links) or "highway" in links.columns:
        links, by_tags = _exclusions_by_tags(links, reading)
        exclusions += by_tags
    return links, exclusions


def _sparing_candidates(links: Table, is_planned: Flags) -> tuple[Table, Flags]:
    """A planned link that has a cost is a candidate of a design, and must stay."""
    is_candidate = is_planned & _is_filled(links, "cost")
    if not is_candidate.any():
        return links, is_planned
    note = (
        f"Kept {counted(is_candidate.sum(), 'planned link')} with a cost, for a design to choose "
        "from. Every other analysis takes such a link as built; to leave it out, empty its cost."
    )
    return links.with_notes(note), is_planned & ~is_candidate


def _exclusions_by_tags(links: Table, reading: ReadingOptions) -> tuple[Table, list[_Exclusion]]:
    links, is_planned = _sparing_candidates(links, osm.is_not_yet_built(links))
    # A capacity of its own shows that a line, such as a railway, is meant to be a link.
    is_no_road = osm.is_no_road(links) & ~_is_filled(links, "capacity")
    exclusions = [
        _Exclusion(is_no_road, "no road, having no 'highway'"),
        _Exclusion(is_planned, "not yet built, by the tags"),
        _Exclusion(osm.is_given_up(links), "no longer in use, by the tags"),
    ]
    if any(exclusion.rows.any() for exclusion in exclusions):
        links = osm.with_tags_used(links, "highway", "disused", "abandoned")
    is_road = ~np.any([exclusion.rows for exclusion in exclusions], axis=0)

    is_closed = osm.is_closed_to_cars(links) & is_road
    is_restricted = osm.is_restricted(links) & is_road & ~is_closed
    if is_closed.any() or is_restricted.any():
        links = osm.with_access_used(links)
    if is_restricted.any():
        links = links.with_notes(
            f"Kept {counted(is_restricted.sum(), 'link')} of private or restricted access, which "
            "emergency vehicles may use."
        )
    # OSMnx has chosen its ways for some mode of travel, and drops the tags that overrule `access`.
    if is_closed.any() and osm.is_from_osmnx(links) and not reading.wants_estimates:
        note = (
            f"Kept {counted(is_closed.sum(), 'link')} tagged access=no, as OSMnx did; to leave "
            "such a link out, give it an 'in_service' of no."
        )
        return links.with_notes(note), exclusions
    return links, [*exclusions, _Exclusion(is_closed, "closed to cars, by the tags")]


def _is_filled(links: Table, column: str) -> Flags:
    if column not in links.columns:
        return np.zeros(links.size, bool)
    return np.fromiter(map(bool, links.read(column, str, "")), bool, links.size)


def _nodes_to_keep(
    links: Table, exclusions: list[_Exclusion], removed: set[str], reading: ReadingOptions
) -> tuple[str, ...]:
    """The ends of left-out links that stay. A source or a sink always does, to be found cut off."""
    terminals = _names_in(reading.source or SOURCE.usual_id)
    terminals |= _names_in(reading.sink or SINK.usual_id)
    kept = []
    for exclusion in exclusions:
        for row in np.flatnonzero(exclusion.rows).tolist():
            for name in (links.columns["from"][row], links.columns["to"][row]):
                still_exists = exclusion.keeps_nodes and canonical(name) not in removed
                if name and (still_exists or canonical(name) in terminals):
                    kept.append(name)
    return tuple(kept)


def _names_in(named: str | tuple[str, ...]) -> set[str]:
    names = [named, *named.split(",")] if isinstance(named, str) else named
    return {canonical(name.strip()) for name in names}


def _without_rows(links: Table, exclusions: list[_Exclusion]) -> Table:
    ids = np.array(links.columns["id"], object)
    is_out = np.zeros(links.size, bool)
    notes = []
    for rows, reason, _ in exclusions:
        newly_out = ids[rows & ~is_out].tolist()
        if newly_out:
            notes.append(
                f"Left out {counted(len(newly_out), 'link')} as {reason}: {listing(newly_out)}."
            )
        is_out |= rows
    if is_out.all():
        raise InputError(
            f"{links.origin}: no link is in use; correct the file, or give another. {notes[0]}"
        )
    return links.take(np.flatnonzero(~is_out)).with_notes(*notes)
