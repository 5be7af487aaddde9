"""The public functions that read networks, studies and trips, and exchange with networkx."""

import os
from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal

from uncres import _parsers as parsers
from uncres import _settings as settings
from uncres._errors import InputError
from uncres.formats.networks.build import build_network
from uncres.formats.networks.readers.graph import read_graph
from uncres.formats.options import ReadingOptions
from uncres.formats.study.file import Study, merge_settings, notes_on_options_left_behind
from uncres.formats.study.loading import load_network, open_study
from uncres.formats.trips.loading import read_trips_file
from uncres.network.graph import to_graph
from uncres.network.ids import Ids
from uncres.network.model import Network, require_network
from uncres.network.trips import Trips

if TYPE_CHECKING:
    import networkx as nx


def read_network(
    path: str | os.PathLike[str],
    *,
    source: Ids | None = None,
    sink: Ids | None = None,
    nodes: str | os.PathLike[str] | None = None,
    undirected: bool | None = None,
    capacity: float | None = None,
    column: Mapping[str, str] | None = None,
    encoding: str | None = None,
    decimal: Literal["auto", "point", "comma"] | None = None,
    sheet: str | None = None,
    snap: float | None = None,
    estimate_capacity: bool | None = None,
    capacity_table: str | os.PathLike[str] | None = None,
) -> Network:
    """Read a network file, a GMNS folder, a study's network or a bundled case's.

    An argument that is left out takes the study's value, or else its default.

    Parameters
    ----------
    path : str or path
        A table of links or an adjacency matrix, as text or a workbook;
        a TNTP, DIMACS, MATPOWER, GraphML or GeoJSON file;
        a GMNS folder; or whatever `read_study` opens, such as the case "road7".
    source, sink : str, int or iterable, optional
        The nodes of unlimited supply and of unlimited demand, as a list or as text such as
        "1..20". By default the files' supplies and demands count, or else the nodes S and T.
    nodes : str or path, optional
        A table of nodes. Its cells win over those that the network's own files have.
    undirected : bool, default False
        Whether a link is two-way unless its row says otherwise.
    capacity : float, optional
        The capacity for every link whose own is missing or unlimited.
    column : mapping, optional
        The header to take a column from, as in ``{"cost": "length"}``. It adds to the study's.
    encoding : str, optional
        The code page of files that are not Unicode. By default it is guessed, with a note.
    decimal : {"auto", "point", "comma"}, default "auto"
        The decimal mark in the tables. By default each table's own numbers decide.
    sheet : str, optional
        The sheet of a workbook that holds the links. By default it is found by its headers.
    snap : float, optional
        For lines that name no nodes: join an end to any line within so many metres, and join
        lines at the inner points that they share. By default a note names such places.
    estimate_capacity : bool, default False
        Whether to estimate missing capacities from the class of each road and its lanes.
    capacity_table : str or path, optional
        Estimate them by this table, whose columns are `highway`, `capacity` (of one lane) and
        `lanes`.

    Returns
    -------
    Network
        Its `notes` tell whatever was assumed, skipped or ignored.

    Raises
    ------
    InputError
        If a file is missing, is past a limit or has a bad cell, or if an option is bad. The
        message names the place and the remedy.

    Notes
    -----
    A study's options for analyses, such as its threshold, do not come with its network.
    `Study.options` gives them.

    Examples
    --------
    >>> uncres.read_network("road7")
    <Network of 7 nodes and 12 links>
    >>> from pathlib import Path
    >>> _ = Path("pipes.csv").write_text("from;to;litres\\nWell;Tank;7,5\\nTank;Town;6\\n")
    >>> pipes = uncres.read_network(
    ...     "pipes.csv", source="Well", sink="Town", column={"capacity": "litres"}
    ... )
    >>> pipes.links.capacity.tolist()
    [7.5, 6.0]
    """
    study = open_study(path)
    arguments: dict[settings.Setting[Any], object] = {
        settings.SOURCE: source,
        settings.SINK: sink,
        settings.NODES: nodes,
        settings.UNDIRECTED: undirected,
        settings.CAPACITY: capacity,
        settings.COLUMN: column,
        settings.ENCODING: encoding,
        settings.DECIMAL: decimal,
        settings.SHEET: sheet,
        settings.SNAP: snap,
        settings.ESTIMATE_CAPACITY: estimate_capacity,
        settings.CAPACITY_TABLE: capacity_table,
    }
    given = {
        setting.name: setting.read(value)
        for setting, value in arguments.items()
        if value is not None
    }
    wanted = (*settings.READING, settings.TRIPS)
    merged = merge_settings(study, command=None, wanted=wanted, given=given)
    network = load_network(study, ReadingOptions.from_settings(merged), merged.get("trips"))
    return replace(network, notes=(*network.notes, *notes_on_options_left_behind(study)))


def read_study(name: str | os.PathLike[str]) -> Study:
    """Open a study file, a folder that holds a study.toml, or a bundled case.

    Parameters
    ----------
    name : str or path
        The file, the folder or the case's name. A network file or a GMNS folder gives a study
        with no options.

    Returns
    -------
    Study
        Its `options` go with the network that `read_network` reads under the same name.

    Raises
    ------
    InputError
        If there is no such file or case, or if the study is not valid TOML, has an unknown key
        or names no links.

    Examples
    --------
    >>> options = uncres.read_study("rail10").options("paths")
    >>> options
    {'reliability': 0.99}
    >>> result = uncres.path_resilience(uncres.read_network("rail10"), **options)
    """
    return open_study(name)


def read_trips(
    path: str | os.PathLike[str],
    *,
    column: Mapping[str, str] | None = None,
    encoding: str | None = None,
    decimal: Literal["auto", "point", "comma"] | None = None,
    sheet: str | None = None,
) -> Trips:
    """Read the trips between origins and destinations.

    Parameters
    ----------
    path : str or path
        A table with the columns `from`, `to` and `trips`; a matrix with the origins down its side
        and the destinations along its top; or a TNTP trips file.
    column : mapping, optional
        The header to take a column from, as in ``{"trips": "morning"}``.
    encoding : str, optional
        The code page of a file that is not Unicode. By default it is guessed, with a note.
    decimal : {"auto", "point", "comma"}, default "auto"
        The decimal mark. By default the table's own numbers decide.
    sheet : str, optional
        The sheet of a workbook that holds the trips. By default it is found by its name or content.

    Returns
    -------
    Trips
        The trips, for `evaluate` or `compare`, which match their ids to a network's nodes.

    Raises
    ------
    InputError
        If the file is none of the three kinds, has a bad cell, or holds clearly fewer trips than
        it declares.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("trips.csv").write_text("from,to,trips\\nS,T,10\\nA,T,2\\n")
    >>> trips = uncres.read_trips("trips.csv")
    >>> trips.origins, trips.trips
    (('S', 'A'), (10.0, 2.0))
    """
    file = parsers.path(path)
    reading = ReadingOptions(
        column=settings.COLUMN.read(column),
        encoding=settings.ENCODING.read(encoding),
        decimal=settings.DECIMAL.read(decimal),
        sheet=settings.SHEET.read(sheet),
    )
    return read_trips_file(file, reading)


def from_networkx(
    graph: "nx.Graph[Any]",
    *,
    source: Ids | Hashable | None = None,
    sink: Ids | Hashable | None = None,
    undirected: bool = settings.UNDIRECTED.default,
    capacity: float | None = None,
    column: Mapping[str, str] | None = None,
    estimate_capacity: bool = settings.ESTIMATE_CAPACITY.default,
    capacity_table: str | os.PathLike[str] | None = None,
) -> Network:
    """Make a network of any kind of graph, whose attributes are named like a table's columns.

    Parameters
    ----------
    graph : networkx.Graph
        A graph or a multigraph, directed or not. It is left as it is. Its `crs`, as OSMnx sets
        it, becomes the network's reference system.
    source, sink : node, str or iterable, optional
        The nodes of unlimited supply and of unlimited demand: one node, a list of nodes, or text
        such as "1..20". By default the nodes' `supply` and `demand` count, or else the nodes S
        and T.
    undirected : bool, default False
        Whether an edge is two-way unless its own data say otherwise. For an undirected graph
        this is always so.
    capacity : float, optional
        The capacity for every edge whose own is missing or unlimited.
    column : mapping, optional
        The attribute to take a column from, as in ``{"capacity": "weight"}``.
    estimate_capacity : bool, default False
        Whether to estimate missing capacities from each edge's `highway` and `lanes`.
    capacity_table : str or path, optional
        Estimate them by this table of road classes, as in `read_network`.

    Returns
    -------
    Network
        A node's id is its `str`. An edge without an `id` gets its number, from 1.

    Raises
    ------
    InputError
        If `graph` is not a graph or has no edges, or if an attribute or an option is bad.

    Examples
    --------
    >>> import networkx as nx
    >>> graph = nx.DiGraph()
    >>> graph.add_weighted_edges_from([(0, 1, 5), (1, 2, 3)])
    >>> network = uncres.from_networkx(graph, source=0, sink=2, column={"capacity": "weight"})
    >>> network.nodes.id, network.links.capacity.tolist()
    (('0', '1', '2'), [5.0, 3.0])
    """
    import networkx as nx

    if not isinstance(graph, nx.Graph):
        raise InputError(f"graph: it is a {type(graph).__name__}; pass a networkx graph")
    # A node can itself be a tuple, or text like a range, and must not be taken apart.
    sources = [source] if source in graph else source
    sinks = [sink] if sink in graph else sink
    reading = ReadingOptions(
        undirected=settings.UNDIRECTED.read(undirected) or not graph.is_directed(),
        source=settings.SOURCE.read(sources),
        sink=settings.SINK.read(sinks),
        capacity=settings.CAPACITY.read(capacity),
        column=settings.COLUMN.read(column),
        estimate_capacity=settings.ESTIMATE_CAPACITY.read(estimate_capacity),
        capacity_table=settings.CAPACITY_TABLE.read(capacity_table),
    )
    return build_network(read_graph(graph, reading), reading)


def to_networkx(network: Network) -> "nx.MultiDiGraph[str]":
    """Make a new networkx graph of a network, which `from_networkx` reads back whole.

    Parameters
    ----------
    network : Network
        The network, from `read_network` or `from_networkx`.

    Returns
    -------
    networkx.MultiDiGraph
        Its nodes are the nodes' ids, and its edges are keyed by the links' ids. The filled cells
        of every column are attributes, and an edge's `position` is its link's place in the file's
        order. A two-way link becomes two opposite edges, the second of them marked `mirror`.
        The graph's `crs` is the network's reference system, if it has one.

    Raises
    ------
    InputError
        If `network` is not a `Network`.

    Examples
    --------
    >>> graph = uncres.to_networkx(uncres.read_network("road7"))
    >>> graph.edges["S", "A", "1"]["capacity"]
    5.0
    """
    require_network(network)
    return to_graph(network)
