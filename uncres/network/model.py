"""The immutable network."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres._errors import InputError, at, counted
from uncres._rows import LazyColumn
from uncres.network.ids import Ids, select
from uncres.uncertain.distribution import Distribution

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True, eq=False, repr=False)
class _Columns:
    id: tuple[str, ...]

    def __post_init__(self) -> None:
        for column in vars(self).values():
            if isinstance(column, np.ndarray):
                column.flags.writeable = False

    def __reduce__(self) -> tuple[Any, ...]:
        # Through the constructor, so that a copy's arrays are read-only too.
        return type(self), tuple(getattr(self, each.name) for each in fields(self))

    def __len__(self) -> int:
        return len(self.id)

    def _take(self, rows: Ints) -> Self:
        columns: dict[str, Any] = {
            name: cells[rows] if isinstance(cells, np.ndarray) else tuple(cells[r] for r in rows)
            for name, cells in vars(self).items()
        }
        return replace(self, **columns)


@dataclass(frozen=True, eq=False, repr=False)
class Nodes(_Columns):
    """The nodes by column. Infinity is unlimited; NaN and None mean not given."""

    name: tuple[str | None, ...]
    supply: Floats
    demand: Floats
    closed_zone: Flags  # traffic may start or end here, but not pass through
    drop: tuple[Distribution | None, ...]
    repair: tuple[Distribution | None, ...]
    load: Floats
    weight: Floats
    x: Floats
    y: Floats


@dataclass(frozen=True, eq=False, repr=False)
class Links(_Columns):
    """The links by column, in the file's order. `tail` and `head` are positions among the nodes."""

    tail: Ints
    head: Ints
    capacity: Floats
    directed: Flags
    cost: Floats
    existing: Flags
    group: tuple[str | None, ...]
    drop: tuple[Distribution | None, ...]
    repair: tuple[Distribution | None, ...]
    reliability: Floats
    failure_probability: Floats
    geometry: tuple[str | None, ...]  # WKT or GeoJSON
    line: Ints  # in the file, for messages; 0 where there was none


@dataclass(frozen=True)
class Provenance:
    """What the reader understood of the files."""

    format: str
    encoding: str | None
    columns: Mapping[str, str]  # the header that each was taken from
    node_columns: Mapping[str, str]
    crs: str | None
    files: tuple[Path, ...]
    unit: str  # what `line` counts
    capacity_remedy: str


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """Nodes and links. Make one with `read_network` or `from_networkx`."""

    nodes: Nodes
    links: Links
    origin: str
    provenance: Provenance
    settings: Mapping[str, Any]  # how it was read
    notes: tuple[str, ...]  # what was assumed on the way

    def __repr__(self) -> str:
        nodes, links = counted(len(self.nodes), "node"), counted(len(self.links), "link")
        return f"<Network of {nodes} and {links}>"

    @property
    def connectors(self) -> Flags:
        """Which links touch a closed zone, and so are artificial."""
        return self.nodes.closed_zone[self.links.tail] | self.nodes.closed_zone[self.links.head]

    def subnetwork(self, links: Ids) -> "Network":
        """The same nodes with only the links of these ids."""
        with at("links"):
            rows, notes = select(links, self.links.id, "link")
        return replace(self, links=self.links._take(np.sort(rows)), notes=(*self.notes, *notes))

    def to_networkx(self) -> "nx.MultiDiGraph[str]":
        """See `uncres.to_networkx`."""
        return to_networkx(self)


def end_ids(network: Network) -> dict[str, Any]:
    """The ids of the links' nodes, as the two columns of a result."""
    ids, links = network.nodes.id, network.links
    return {"from_node": LazyColumn(ids, links.tail), "to_node": LazyColumn(ids, links.head)}


def place_of(network: Network, link: int) -> str:
    """Where a link stands in its file, for a message."""
    line = network.links.line[link]
    return f"{network.origin}, {network.provenance.unit} {line}" if line else network.origin


def with_only_links(network: Network, rows: Ints) -> Network:
    """The same nodes, with the links at these positions."""
    return replace(network, links=network.links._take(rows))


def require_network(network: object) -> None:
    if not isinstance(network, Network):
        raise InputError(
            f"network: it is a {type(network).__name__}; "
            "make one with uncres.read_network or uncres.from_networkx"
        )


def to_networkx(network: Network) -> "nx.MultiDiGraph[str]":
    """A new graph, keyed by link id, that `from_networkx` reads back whole.

    A two-way link becomes two opposite edges, the second of them marked `mirror`.
    """
    import networkx as nx

    graph: nx.MultiDiGraph[str] = nx.MultiDiGraph()
    for node in _records(network.nodes):
        graph.add_node(node.pop("id"), **node)
    for position, link in enumerate(_records(network.links)):
        tail, head = (network.nodes.id[link.pop(end)] for end in ("tail", "head"))
        del link["line"]
        graph.add_edge(tail, head, link["id"], position=position, **link)
        if not link["directed"] and tail != head:
            graph.add_edge(head, tail, link["id"], position=position, mirror=True, **link)
    return graph


def _records(table: _Columns) -> list[dict[str, Any]]:
    columns = [c.tolist() if isinstance(c, np.ndarray) else c for c in vars(table).values()]
    return [
        {
            name: str(cell) if isinstance(cell, Distribution) else cell
            for name, cell in zip(vars(table), row, strict=True)
            if cell is not None and cell == cell
        }
        for row in zip(*columns, strict=True)
    ]
