"""The immutable network.

Nodes and links are stored by column. The analyses refer to one by its position in those columns,
and users by its id.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres._errors import InputError, at, counted
from uncres._rows import LazyColumn
from uncres.network.attributes import Attributes, row_count, take_rows
from uncres.network.crs import ReferenceSystem
from uncres.network.geometry import link_lines
from uncres.network.graph import to_graph
from uncres.network.ids import Ids, select
from uncres.network.time_units import TimeColumn
from uncres.uncertain.distribution import Distribution

if TYPE_CHECKING:
    import networkx as nx

# `Links.line` has this for a format without lines or rows.
NO_LINE = 0


class _AttributesSlot:
    """A slot keeps `attributes` out of `vars()`, which holds exactly the columns."""

    __slots__ = ("attributes",)


@dataclass(frozen=True, eq=False, repr=False)
class _Columns(_AttributesSlot):
    """What nodes and links have in common: ids, attributes, and arrays that are read-only."""

    id: tuple[str, ...]
    attributes: Attributes = field(default_factory=Attributes, kw_only=True)

    def __post_init__(self) -> None:
        for column in vars(self).values():
            if isinstance(column, np.ndarray):
                column.flags.writeable = False
        if row_count(self.attributes) != len(self):
            # The caller has put in other rows, and the file's cells cannot be matched to them.
            object.__setattr__(self, "attributes", Attributes(len(self)))

    def __reduce__(self) -> tuple[Any, ...]:
        # A copy goes through the constructor, so that its arrays are read-only too.
        return _rebuild, (type(self), vars(self), self.attributes)

    def __len__(self) -> int:
        return len(self.id)


_Table = TypeVar("_Table", bound=_Columns)


def _rebuild(kind: type[_Table], columns: dict[str, Any], attributes: Attributes) -> _Table:
    return kind(**columns, attributes=attributes)


@dataclass(frozen=True, eq=False, repr=False)
class Nodes(_Columns):
    """The nodes of a network, as read-only columns with one cell for each node.

    Infinity means unlimited. NaN and None mean not given. `vars(nodes)` is a dict of all the
    columns but `attributes`, as `pandas.DataFrame` takes it.

    Attributes
    ----------
    id : tuple of str
        The ids, in the order in which the files first name them.
    name : tuple of str or None
        The names to show.
    supply, demand : numpy.ndarray of float
        The most that a node sends, and the most that it takes.
    closed_zone : numpy.ndarray of bool
        Whether traffic may start or end at a node, but not pass through it.
    drop, repair : tuple of Distribution or None
        The share that a node loses when it is hit, and the time that it needs to recover. That
        is in the unit of its header, if this names one.
    load : numpy.ndarray of float
        A station's daily passengers, for cascades.
    weight : numpy.ndarray of float
        A node's population or other weight, for independent paths.
    x, y : numpy.ndarray of float
        The coordinates, in the network's reference system.
    attributes : mapping
        Every column of the tables of nodes, under its header as written, with None where a cell
        is empty or a node has no row. `attributes.numbers(header)` reads one as floats.

    Examples
    --------
    >>> uncres.read_network("road7").nodes.id[:3]
    ('S', 'A', 'B')
    """

    name: tuple[str | None, ...]
    supply: Floats
    demand: Floats
    closed_zone: Flags
    drop: tuple[Distribution | None, ...]
    repair: tuple[Distribution | None, ...]
    load: Floats
    weight: Floats
    x: Floats
    y: Floats


@dataclass(frozen=True, eq=False, repr=False)
class Links(_Columns):
    """The links of a network in the file's order, as read-only columns with one cell for each.

    Infinity means unlimited. NaN and None mean not given. `vars(links)` is a dict of all the
    columns but `attributes`, as `pandas.DataFrame` takes it.

    Attributes
    ----------
    id : tuple of str
        The file's ids, or else the rows' numbers from 1.
    tail, head : numpy.ndarray of int
        The positions among the nodes of a link's start and of its end.
    capacity : numpy.ndarray of float
        The most that a link carries.
    directed : numpy.ndarray of bool
        False for a two-way link, whose directions share the capacity.
    cost : numpy.ndarray of float
        For a design: the cost of building a link.
    existing : numpy.ndarray of bool
        For a design: whether a link is there already.
    group : tuple of str or None
        For a design: links of one group are alternatives.
    drop, repair : tuple of Distribution or None
        The share that a link loses when it is hit, and the time that it needs to recover. That
        is in the unit of its header, if this names one.
    reliability : numpy.ndarray of float
        For independent paths: from 0 to 1.
    failure_probability : numpy.ndarray of float
        For random damage: a link's chance of failing.
    geometry : tuple of str or None
        A link's shape as WKT or GeoJSON text. `Network.lines` gives its coordinates.
    line : numpy.ndarray of int
        A link's line or row in its file, or 0 in a format that has none.
    attributes : mapping
        Every column of the file, under its header as written, with None where a cell is empty.
        `attributes.numbers(header)` reads one as floats.

    Examples
    --------
    >>> uncres.read_network("road7").links.capacity[:3]
    array([5., 7., 4.])
    """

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
    geometry: tuple[str | None, ...]
    line: Ints


@dataclass(frozen=True)
class Provenance:
    """What the reader understood of the files.

    Attributes
    ----------
    format : str
        The format's name, as a sentence would have it.
    encoding : str or None
        The encoding of the file of links, if that is text.
    columns, node_columns : mapping
        The header that each column of the links, and of the nodes, was taken from.
    crs : ReferenceSystem or None
        The reference system that the file declared.
    files : tuple of pathlib.Path
        Every file that was read. No output is written over one of them.
    unit : str
        What `Links.line` counts: "line" or "row".
    capacity_remedy : str
        What to advise where a capacity is missing.
    time_columns, node_time_columns : mapping
        The unit of each column of times, such as `repair`, whose header names one.
    warnings : tuple of str
        Those of the network's notes that point to a fault in the files.
    options_given : tuple of str
        The options for reading that were not left at their defaults.
    """

    format: str
    encoding: str | None
    columns: Mapping[str, str]
    node_columns: Mapping[str, str]
    crs: ReferenceSystem | None
    files: tuple[Path, ...]
    unit: str
    capacity_remedy: str
    time_columns: Mapping[str, TimeColumn]
    node_time_columns: Mapping[str, TimeColumn]
    warnings: tuple[str, ...] = ()
    options_given: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """Nodes and links, which never change. Make one with `read_network` or `from_networkx`.

    Nodes and links are stored by column, in the order of their files. `links.tail` and
    `links.head` are positions among the nodes, so they index any column of `nodes`.

    Attributes
    ----------
    nodes : Nodes
        The nodes by column: `id`, `supply`, `demand`, `x`, `y` and others. Its `attributes` has
        every column of the files.
    links : Links
        The links by column: `id`, `tail`, `head`, `capacity`, `directed` and others. Its
        `attributes` has every column of the file.
    origin : str
        The file of the links, as messages name it.
    provenance : Provenance
        What the reader understood of the files. `describe` shows it.
    settings : mapping
        The options that the network was read with.
    notes : tuple of str
        Whatever was assumed, skipped or ignored in reading it.

    Examples
    --------
    >>> network = uncres.read_network("road7")
    >>> network
    <Network of 7 nodes and 12 links>
    >>> network.nodes.id[network.links.head[0]]
    'A'
    >>> list(network.links.attributes)
    ['id', 'from', 'to', 'capacity']
    """

    nodes: Nodes
    links: Links
    origin: str
    provenance: Provenance
    settings: Mapping[str, Any]
    notes: tuple[str, ...]

    def __repr__(self) -> str:
        nodes = counted(len(self.nodes), "node")
        links = counted(len(self.links), "link")
        return f"<Network of {nodes} and {links}>"

    @property
    def connectors(self) -> Flags:
        """A flag for each link: whether it touches a closed zone, and so is artificial.

        Returns
        -------
        numpy.ndarray of bool
            True for each link that has a closed zone at either end.

        Examples
        --------
        >>> int(uncres.read_network("road7").connectors.sum())
        0
        """
        closed = self.nodes.closed_zone
        return closed[self.links.tail] | closed[self.links.head]

    @property
    def crs(self) -> str | None:
        """The coordinate reference system that the file declared, or None.

        Returns
        -------
        str or None
            An EPSG code is given as a name such as ``urn:ogc:def:crs:EPSG::4326``. Anything else,
            and any name in a GeoJSON file, is as the file has it.

        Examples
        --------
        >>> print(uncres.read_network("road7").crs)
        None
        """
        return self.provenance.crs.name if self.provenance.crs else None

    def lines(self) -> tuple[Floats | None, ...]:
        """Give the coordinates of each link.

        Returns
        -------
        tuple of numpy.ndarray or None
            For each link, an array with a row of x and y for each point. It is the link's own
            shape as it was drawn, or else its two ends, or else None. Where a shape has parts
            that do not meet, a row of NaN stands between them.

        Examples
        --------
        >>> import networkx as nx
        >>> graph = nx.DiGraph([("a", "b"), ("b", "c")])
        >>> graph.add_node("a", x=0, y=0)
        >>> graph.add_node("b", x=3, y=4)
        >>> uncres.from_networkx(graph).lines()
        (array([[0., 0.], [3., 4.]]), None)
        """
        return link_lines(self)

    def subnetwork(self, links: Ids) -> "Network":
        """Keep some of the links, and all the nodes.

        Parameters
        ----------
        links : str, int or iterable
            The ids of the links to keep, as a list or as text such as "1,4,7..9".

        Returns
        -------
        Network
            Its links are in the file's order.

        Raises
        ------
        InputError
            If an id is not that of a link.

        Examples
        --------
        >>> uncres.read_network("road7").subnetwork("10,1..3").links.id
        ('1', '2', '3', '10')
        """
        with at("links"):
            rows, notes = select(links, self.links.id, "link")
        return replace(with_only_links(self, np.sort(rows)), notes=(*self.notes, *notes))

    def to_networkx(self) -> "nx.MultiDiGraph[str]":
        """Make a networkx graph of the network, as `uncres.to_networkx` does.

        Returns
        -------
        networkx.MultiDiGraph
            A new graph whose edges have the links' ids as their keys. A two-way link becomes two
            opposite edges, the second of them marked `mirror`.

        Examples
        --------
        >>> uncres.read_network("road7").to_networkx().number_of_edges()
        12
        """
        return to_graph(self)


def end_ids(network: Network) -> dict[str, Any]:
    """The ids of the links' nodes, as the two columns of a result."""
    return {
        "from_node": LazyColumn(network.nodes.id, network.links.tail),
        "to_node": LazyColumn(network.nodes.id, network.links.head),
    }


def place_of(network: Network, link: int) -> str:
    """Where a link stands in its file, for a message."""
    line = network.links.line[link]
    if line == NO_LINE:
        return network.origin
    return f"{network.origin}, {network.provenance.unit} {line}"


def with_only_links(network: Network, rows: Ints) -> Network:
    """The same nodes, with the links at these positions."""
    columns: dict[str, Any] = {}
    for name, cells in vars(network.links).items():
        if isinstance(cells, np.ndarray):
            columns[name] = cells[rows]
        else:
            columns[name] = tuple(cells[row] for row in rows)
    attributes = take_rows(network.links.attributes, rows)
    return replace(network, links=Links(**columns, attributes=attributes))


def require_network(network: object) -> None:
    """Refuse what a caller passed in place of a network, such as a file's name or a graph."""
    if not isinstance(network, Network):
        raise InputError(
            f"network: it is a {type(network).__name__}; "
            "make one with uncres.read_network or uncres.from_networkx"
        )
