"""From tables of raw cells to a checked network. Every format ends here."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from itertools import chain, count
from typing import Any

import numpy as np

from uncres import _settings as settings
from uncres._arrays import Floats, Ints
from uncres._errors import InputError, at, counted, listing, nearest, quote
from uncres._frozen import FrozenMap
from uncres._values import to_amount, to_finite, to_flag, to_fraction, to_limit, to_share
from uncres._wording import amount
from uncres.formats.networks import osm
from uncres.formats.networks.attributes import link_attributes, node_attributes
from uncres.formats.networks.road_capacities import with_estimated_capacities
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.columns import CORNERS, NODES, Schema, fold
from uncres.formats.tables.table import Contents, Table
from uncres.network.ids import canonical, select
from uncres.network.model import Links, Network, Nodes, Provenance
from uncres.uncertain.distribution import Distribution
from uncres.uncertain.families import Constant, Zigzag

_ID = re.compile(r"[ _]id$", re.IGNORECASE)
_TOTALS = {"total", "totals", "grandtotal", "sum", "summe", "合计", "总计"}


def build_network(contents: Contents, reading: ReadingOptions) -> Network:
    links, tables = contents.links, contents.nodes
    _require_renamed(reading.column, reading.link_schema, links, tables)
    if reading.wants_estimates:
        links = with_estimated_capacities(links, reading)
    notes = [note for table in (links, *tables) for note in table.notes]

    unused = [each for each in links.headers if each not in links.taken.values()]
    if (
        links.taken
        and "id" not in links.columns
        and (own := next(filter(_ID.search, unused), None))
    ):
        notes.append(f'Links are numbered by row; for your own ids, pass --column "id={own}".')

    ids, by_table, ends = _number_nodes(tables, links)
    position = {name: row for row, name in enumerate(ids)} if contents.closed_zones else {}
    linked = np.bincount(ends.ravel(), minlength=len(ids)) > 0
    if alone := [ids[row] for row in np.flatnonzero(~linked)]:
        notes.append(f"No link touches {counted(len(alone), 'node')}: {listing(alone)}.")
    for table, rows in zip(tables, by_table, strict=True):
        if rows and not linked[rows[-1]] and fold(ids[rows[-1]]) in _TOTALS:
            # Its supply would meet its own demand, and count as flow.
            raise InputError(
                f"{table.place(len(rows) - 1, 'id')}: it is a row of totals; remove it"
            )
    folded: dict[str, str] = {}
    if twins := [name for name in ids if folded.setdefault(name.casefold(), name) != name]:
        pairs = [f"{folded[name.casefold()]}/{name}" for name in twins]
        notes.append(f"Ids that differ only in case are different nodes: {listing(pairs)}.")

    def gathered(read: Callable[[Table], Sequence[Any]], blank: Any) -> list[Any]:
        column = [blank] * len(ids)
        for table, rows in zip(tables, by_table, strict=True):
            for row, value in zip(rows, read(table), strict=True):
                if value is not None:
                    column[row] = value
        return column

    def node_column(name: str, parse: Callable[[Any], Any], blank: Any) -> list[Any]:
        return gathered(lambda table: table.read(name, parse, None), blank)

    supply, demand = (np.array(node_column(name, to_limit, 0.0)) for name in ("supply", "demand"))
    supply = _terminals(supply, ids, reading.source, "source", "S", notes)
    demand = _terminals(demand, ids, reading.sink, "sink", "T", notes)
    closed = np.array(node_column("closed_zone", to_flag, False), bool)
    closed[[position[zone] for zone in contents.closed_zones]] = True

    used = {
        **reading.as_settings(),
        "source": tuple(ids[node] for node in np.flatnonzero(np.isinf(supply))),
        "sink": tuple(ids[node] for node in np.flatnonzero(np.isinf(demand))),
    }
    return Network(
        nodes=Nodes(
            id=ids,
            name=tuple(node_column("name", str, None)),
            supply=supply,
            demand=demand,
            closed_zone=closed,
            drop=tuple(gathered(lambda table: _distributions(table, settings.DROP), None)),
            repair=tuple(gathered(lambda table: _distributions(table, settings.REPAIR), None)),
            load=np.array(node_column("load", to_limit, math.nan)),
            weight=np.array(node_column("weight", to_amount, math.nan)),
            x=np.array(node_column("x", to_finite, math.nan)),
            y=np.array(node_column("y", to_finite, math.nan)),
            attributes=node_attributes(
                tables, [np.array(rows, np.intp) for rows in by_table], len(ids)
            ),
        ),
        links=Links(
            id=_link_ids(links),
            tail=ends[:, 0].copy(),
            head=ends[:, 1].copy(),
            capacity=_capacities(links, reading.capacity, notes),
            directed=np.array(links.read("directed", to_flag, not reading.undirected), bool),
            cost=np.array(links.read("cost", to_amount, math.nan)),
            existing=np.array(links.read("existing", to_flag, False), bool),
            group=tuple(links.read("group", str, None)),
            drop=_distributions(links, settings.DROP),
            repair=_distributions(links, settings.REPAIR),
            reliability=np.array(links.read("reliability", to_share, math.nan)),
            failure_probability=np.array(links.read("failure_probability", to_share, math.nan)),
            geometry=tuple(links.read("geometry", str, None)),
            line=np.array(links.lines or [0] * links.size, np.intp),
            attributes=link_attributes(links),
        ),
        origin=links.origin,
        provenance=_provenance(contents),
        settings=FrozenMap(used),
        notes=tuple(notes),
    )


def _provenance(contents: Contents) -> Provenance:
    links = contents.links
    remedy = (
        "estimate them from the road classes with --estimate-capacity"
        if osm.is_osm(links)
        else "add a 'capacity' column, name another with --column capacity=HEADER"
    )

    def taken(*tables: Table) -> FrozenMap:
        return FrozenMap(
            {k: v for t in tables for k, v in (t.taken or {c: c for c in t.columns}).items()}
        )

    return Provenance(
        format=contents.format,
        encoding=links.encoding,
        columns=taken(links),
        node_columns=taken(*contents.nodes),
        crs=contents.crs,
        files=contents.files,
        unit=links.unit,
        capacity_remedy=f"{remedy}, or give the same to all that lack one with --capacity N",
    )


def _require_renamed(
    renamed: Mapping[str, str], schema: Schema, links: Table, nodes: Sequence[Table]
) -> None:
    for name, header in renamed.items():
        if name not in (known := (*schema.names, *NODES.names, "trips")):
            remedy = nearest(name, known)
            raise InputError(f"column: {quote(name)} is not a column that is read; {remedy}")
        tables = [*[links] * (name in schema.names), *(nodes if name in NODES.names else ())]
        headers = [each for table in tables for each in table.headers if each]
        if name == "trips" or fold(header) in map(fold, headers):
            continue
        if not headers:
            raise InputError(f"column: '{name}' belongs to a table of nodes; give one with --nodes")
        raise InputError(
            f"{tables[0].origin}: there is no header {quote(header)} to take '{name}' from; "
            + nearest(header, headers)
        )


def _number_nodes(
    tables: Sequence[Table], links: Table
) -> tuple[tuple[str, ...], list[list[int]], Ints]:
    """The nodes' ids as they are first met, and the numbers of each table's nodes and link's ends.

    Of names that look the same, the first stands for all.
    """
    listed = [_names(table, "id") for table in tables]
    ends = chain.from_iterable(zip(_names(links, "from"), _names(links, "to"), strict=True))
    first_met: dict[str, int] = {}
    places = np.fromiter(map(first_met.setdefault, chain(*listed, ends), count()), np.intp)
    numbers: dict[str, int] = {}
    number_at, ids = np.zeros(len(places), np.intp), list[str]()
    for name, place in first_met.items():
        number_at[place] = number = numbers.setdefault(canonical(name), len(ids))
        ids += [name] * (number == len(ids))
    *by_table, by_link = np.split(
        number_at[places], np.cumsum([len(each) for each in listed], dtype=int)
    )
    for table, rows in zip(tables, by_table, strict=True):
        _unique(table, [ids[row] for row in rows], "node")
    return tuple(ids), [rows.tolist() for rows in by_table], by_link.reshape(-1, 2)


def _names(table: Table, column: str) -> list[str]:
    names = table.read(column, str, "")
    if "" in names:
        place = table.place(names.index(""), column)
        raise InputError(f"{place}: the cell is empty; name a node, or remove the row")
    return names


def _unique(table: Table, ids: list[str], noun: str) -> tuple[str, ...]:
    if len(set(ids)) < len(ids):
        first: dict[str, int] = {}
        row = next(row for row, name in enumerate(ids) if first.setdefault(name, row) != row)
        raise InputError(
            f"{table.place(row, 'id')}: {quote(ids[row])} is also the id of "
            f"{table.where(first[ids[row]])}; give each {noun} an id of its own"
        )
    return tuple(ids)


def _link_ids(links: Table) -> tuple[str, ...]:
    ids = [name or str(row) for row, name in enumerate(links.read("id", str, ""), 1)]
    return _unique(links, ids, "link")


def _capacities(links: Table, default: float | None, notes: list[str]) -> Floats:
    capacity = np.array(links.read("capacity", to_limit, math.nan))
    if default is not None:
        open_ended = ~np.isfinite(capacity)
        capacity[open_ended] = default
        notes.append(
            f"A capacity of {amount(default)} was given to "
            f"{counted(open_ended.sum(), 'link')} with none or an unlimited one."
        )
    return capacity


def _distributions(
    table: Table, setting: settings.Setting[Distribution]
) -> tuple[Distribution | None, ...]:
    """A column of distributions, or its three columns of a zigzag's corners."""
    values = table.read(setting.name, setting.parse, None)
    names = [f"{setting.name}_{corner}" for corner in CORNERS]
    known: dict[tuple[float, ...], Distribution] = {}
    columns = [table.read(name, to_fraction, None) for name in names if name in table.columns]
    for row, cells in enumerate(zip(*columns, strict=True)):
        if not (corners := tuple(cell for cell in cells if cell is not None)):
            continue
        with at(table.place(row, setting.name)):
            if len(corners) < len(names):
                raise InputError(f"a zigzag needs all of {listing(names)}; fill in three or none")
            if values[row] is not None:
                raise InputError(f"it is also given by {listing(names)}; keep one of the two")
            if corners not in known:
                sure = len(set(corners)) == 1
                known[corners] = setting.parse(Constant(corners[0]) if sure else Zigzag(*corners))
        values[row] = known[corners]
    return tuple(values)


def _terminals(
    limits: Floats, ids: tuple[str, ...], named: Any, end: str, usual: str, notes: list[str]
) -> Floats:
    """Supplies or demands: those named by the option, else the table's, else the usual node's."""
    if named is None:
        if limits.any() or usual not in ids:
            return limits
        notes.append(f"Node {usual} was taken as the {end}.")
        named = usual
    elif limits.any():
        notes.append(f"The {end}s that you named replace those in the table of nodes.")
    with at(end):
        rows, gaps = select(named, ids, "node")
    notes += gaps
    unlimited = np.zeros(len(ids))
    unlimited[rows] = math.inf
    return unlimited
