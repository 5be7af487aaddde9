"""What was understood of a network: how it was read, what it holds, and what looks wrong."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from uncres._arrays import Ints
from uncres._errors import InputError, counted
from uncres._rows import Rows
from uncres.inspection.capacities import capacity_warnings
from uncres.inspection.structure import count_parallel_links, number_parts, structure_warnings
from uncres.network.model import Network, end_ids
from uncres.network.result import NetworkResult
from uncres.performance.flow.solver import MaxFlow


@dataclass(frozen=True)
class NodeInfo:
    """A node as it was read.

    Attributes
    ----------
    id : str
        The node's id.
    name : str or None
        Its name, if it was given one.
    supply : float
        The most flow that may start here. It is infinite at a source without a limit.
    demand : float
        The most flow that may end here. It is infinite at a sink without a limit.
    closed_zone : bool
        Whether traffic may start or end here, but not pass through.
    x, y : float
        Its coordinates, or NaN if none were given.
    part : int
        The connected part of the network that it lies in. The largest is 1.

    Examples
    --------
    >>> source = uncres.describe(uncres.read_network("road7")).nodes.by_id("S")
    >>> source.supply, source.demand, source.part
    (inf, 0.0, 1)
    """

    id: str
    name: str | None
    supply: float
    demand: float
    closed_zone: bool
    x: float
    y: float
    part: int


@dataclass(frozen=True)
class LinkInfo:
    """A link as it was read.

    Attributes
    ----------
    id : str
        The link's id.
    from_node, to_node : str
        The ids of its ends.
    capacity : float
        The most that it carries. It is infinite if there is no limit, and NaN if none was given.
    directed : bool
        Whether it is one-way.
    connector : bool
        Whether it touches a closed zone, and so is artificial.
    part : int
        The connected part of the network that it lies in. The largest is 1.

    Examples
    --------
    >>> link = uncres.describe(uncres.read_network("road7")).links.by_id(10)
    >>> link.from_node, link.to_node, link.capacity, link.directed
    ('D', 'T', 9.0, True)
    """

    id: str
    from_node: str
    to_node: str
    capacity: float
    directed: bool
    connector: bool
    part: int


@dataclass(frozen=True, kw_only=True)
class Description(NetworkResult):
    """The result of `describe`: how a network was read, and what is in it.

    Attributes
    ----------
    format : str
        The kind of file that it was read from, in words.
    encoding : str or None
        The encoding of that file, if it is text.
    columns : mapping
        For each column of the links, the header that it was taken from.
    node_columns : mapping
        The same for the nodes.
    node_count, link_count : int
        The numbers of nodes and of links.
    two_way_links : int
        How many links carry flow in either direction.
    parallel_links : int
        How many links repeat the ends of an earlier one. Opposite one-way links do not count.
    self_loops : int
        How many links end where they start.
    missing_capacities : int
        How many links were given no capacity.
    unlimited_capacities : int
        How many links have no limit.
    parts : tuple of int
        The number of nodes in each connected part, whatever the links' directions. The largest
        is first.
    max_flow : float or None
        The maximum flow. It is None if a capacity is missing, or there is no flow to judge.
    warnings : tuple of str
        What looks wrong, in a sentence or two each.
    nodes : Rows of NodeInfo
        Every node.
    links : Rows of LinkInfo
        Every link. This is the main table.

    Examples
    --------
    >>> description = uncres.describe(uncres.read_network("road7"))
    >>> description.summary()
    'Read 7 nodes and 12 links from a text table, and found 1 thing to check.'
    >>> description.parts, description.two_way_links
    ((7,), 0)
    """

    command: ClassVar[str] = "info"

    format: str
    encoding: str | None
    columns: Mapping[str, str]
    node_columns: Mapping[str, str]
    node_count: int
    link_count: int
    two_way_links: int
    parallel_links: int
    self_loops: int
    missing_capacities: int
    unlimited_capacities: int
    parts: tuple[int, ...]
    max_flow: float | None
    warnings: tuple[str, ...]
    nodes: Rows[NodeInfo]
    links: Rows[LinkInfo]

    def summary(self) -> str:
        found = f"{counted(len(self.warnings), 'thing')} to check" if self.warnings else "no faults"
        size = f"{counted(self.node_count, 'node')} and {counted(self.link_count, 'link')}"
        return f"Read {size} from {self.format}, and found {found}."

    def _rows(self) -> Rows[Any]:
        return self.links


def describe_network(network: Network) -> Description:
    """Count what is in the network, and collect the warnings of every check."""
    links = network.links
    part_of_node = number_parts(network)
    of_reading = network.provenance.warnings
    warnings = [
        *of_reading,
        *capacity_warnings(network),
        *structure_warnings(network, part_of_node),
    ]
    try:
        max_flow = _max_flow(network)
    except InputError as error:
        max_flow = None
        reason = str(error).removeprefix(f"{network.origin}: ")
        warnings.append(f"There is no flow to judge: {reason}.")
    return Description(
        settings=network.settings,
        network=network,
        notes=tuple(note for note in network.notes if note not in of_reading),
        format=network.provenance.format,
        encoding=network.provenance.encoding,
        columns=network.provenance.columns,
        node_columns=network.provenance.node_columns,
        node_count=len(network.nodes),
        link_count=len(links),
        two_way_links=int((~links.directed).sum()),
        parallel_links=count_parallel_links(network),
        self_loops=int((links.tail == links.head).sum()),
        missing_capacities=int(np.isnan(links.capacity).sum()),
        unlimited_capacities=int(np.isinf(links.capacity).sum()),
        parts=tuple(np.bincount(part_of_node)[1:].tolist()),
        max_flow=max_flow,
        warnings=tuple(warnings),
        nodes=_node_rows(network, part_of_node),
        links=_link_rows(network, part_of_node),
    )


def _max_flow(network: Network) -> float | None:
    """The maximum flow, or None if the network asks for no flow or lacks a capacity."""
    has_terminals = network.nodes.supply.any() or network.nodes.demand.any()
    if not has_terminals or np.isnan(network.links.capacity).any():
        return None
    return MaxFlow(network).cut().capacity


def _node_rows(network: Network, part_of_node: Ints) -> Rows[NodeInfo]:
    nodes = network.nodes
    return Rows(
        NodeInfo,
        id=nodes.id,
        name=nodes.name,
        supply=nodes.supply,
        demand=nodes.demand,
        closed_zone=nodes.closed_zone,
        x=nodes.x,
        y=nodes.y,
        part=part_of_node,
    )


def _link_rows(network: Network, part_of_node: Ints) -> Rows[LinkInfo]:
    links = network.links
    return Rows(
        LinkInfo,
        id=links.id,
        **end_ids(network),
        capacity=links.capacity,
        directed=links.directed,
        connector=network.connectors,
        part=part_of_node[links.tail],
    )
