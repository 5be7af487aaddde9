"""The maximum flow of a network: the Python face of the kernel."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres._errors import InputError, counted, listing
from uncres._progress import OnProgress, ignore
from uncres.network.model import Network, place_of, require_network
from uncres.performance.flow import kernel
from uncres.performance.flow.kernel import SINK, SOURCE
from uncres.performance.flow.losses import link_losses
from uncres.performance.flow.trees import head_start

_SMALL = 1000  # links; up to here a head start saves less than it takes to load


class Cut(NamedTuple):
    """What limits the flow: positions of links, and of nodes whose supply or demand is used up."""

    links: Ints
    supplies: Ints
    demands: Ints
    capacity: float


class MaxFlow:
    """One maximum flow, which stays a maximum as capacities change.

    The kernel's edges are the links, then the supplies, then the demands, then helpers.
    """

    def __init__(self, network: Network) -> None:
        require_network(network)
        require_capacities(network)
        _require_terminals(network)
        self.network = network
        self._suppliers = np.flatnonzero(network.nodes.supply)
        self._consumers = np.flatnonzero(network.nodes.demand)
        count, tail, head, along, against = _edges(network, self._suppliers, self._consumers)
        self.graph = kernel.make_graph(count, tail, head, along, against)
        self.capacity, self.directed = along, against == 0  # by edge, as at first
        if len(network.links) > _SMALL:
            head_start(self.graph)
        self.value = kernel.maximize(self.graph)
        if self.value == math.inf:
            raise InputError(
                f"{network.origin}: a route of unlimited capacity joins a source to a sink, so "
                "the flow is unlimited; give its links a capacity, in the file or with --capacity"
            )
        if self.value == 0:
            raise InputError(
                f"{network.origin}: there is no route from {_names(network, self._suppliers)} to "
                f"{_names(network, self._consumers)}; check the ends, the links' directions and "
                "capacities of 0, or pass --undirected if links are two-way"
            )

    def resize(self, link: int, capacity: float) -> None:
        """Change a link's capacity, and find the new maximum from the present flow."""
        kernel.resize(self.graph, link, float(capacity), bool(self.network.links.directed[link]))
        self.value = kernel.maximize(self.graph)

    @contextmanager
    def trial(self) -> Iterator[None]:
        """Undo, to the last bit, whatever is changed inside. Trials may be nested."""
        value, snapshot = self.value, np.empty((2, len(self.graph.flow)))
        kernel.save(self.graph, snapshot)
        try:
            yield
        finally:
            kernel.undo(self.graph, snapshot)
            self.value = value

    def edge_ends(self) -> Ints:
        """For each of the kernel's edges, the two nodes that it needs, or -1."""
        links, limited = self.network.links, np.concatenate([self._suppliers, self._consumers])
        ends = np.full((len(self.graph.forward), 2), -1)
        ends[: len(links)] = np.column_stack([links.tail, links.head])
        ends[len(links) : len(links) + len(limited), 0] = limited
        return ends

    def cut(self) -> Cut:
        """The minimum cut that is nearest to the sources."""
        graph = self.graph
        mark = kernel.mark_side(graph, SOURCE)
        reached = graph.label == mark
        full = np.flatnonzero((graph.flow >= graph.capacity) & (graph.flow > 0))
        crossing = full[reached[graph.head[graph.twin[full]]] & ~reached[graph.head[full]]]
        marked = np.zeros(len(graph.flow), bool)
        marked[crossing] = marked[graph.twin[crossing]] = True
        edges = marked[graph.forward]
        sizes = [len(self.network.links), len(self._suppliers), len(self._consumers)]
        links, supplies, demands, _ = np.split(edges, np.cumsum(sizes))
        return Cut(
            np.flatnonzero(links),
            self._suppliers[supplies],
            self._consumers[demands],
            math.fsum(graph.capacity[crossing]),
        )

    def losses(self, progress: OnProgress = ignore) -> Floats:
        """For each link, the flow that is lost without it."""
        return link_losses(self.graph, len(self.network.links), self.value, progress)


def _edges(
    network: Network, suppliers: Ints, consumers: Ints
) -> tuple[int, Ints, Ints, Floats, Floats]:
    """The kernel's number of nodes, and its edges' ends and capacities each way."""
    nodes, links = network.nodes, network.links
    # Traffic leaves a closed zone from one node and arrives at another, so none passes through.
    zones = np.flatnonzero(nodes.closed_zone)
    leaving = np.arange(len(nodes)) + 2
    arriving = leaving.copy()
    arriving[zones] = len(nodes) + 2 + np.arange(len(zones))
    count = len(nodes) + 2 + len(zones)
    ends = [leaving[links.tail], arriving[links.head]]
    helpers = [(leaving[zones], arriving[zones], np.full(len(zones), np.inf))]
    for end, node in zip(ends, (links.tail, links.head), strict=True):
        # A two-way link meets a zone at a gate of its own, open to leaving and to arriving traffic.
        gated: Flags = nodes.closed_zone[node] & ~links.directed
        gates = count + np.arange(np.count_nonzero(gated))
        end[gated], count, unlimited = gates, count + len(gates), np.full(len(gates), np.inf)
        helpers += [
            (leaving[node[gated]], gates, unlimited),
            (gates, arriving[node[gated]], unlimited),
        ]
    edges = [
        (ends[0], ends[1], links.capacity),
        (np.full(len(suppliers), SOURCE), leaving[suppliers], nodes.supply[suppliers]),
        (arriving[consumers], np.full(len(consumers), SINK), nodes.demand[consumers]),
        *helpers,
    ]
    tail, head, along = (np.concatenate(column) for column in zip(*edges, strict=True))
    against = np.zeros(len(along))
    against[: len(links)] = np.where(links.directed, 0.0, along[: len(links)])
    return count, tail, head, along, against


def _names(network: Network, nodes: Ints) -> str:
    return listing([network.nodes.id[node] for node in nodes], most=4)


def require_capacities(network: Network) -> None:
    missing = np.flatnonzero(np.isnan(network.links.capacity))
    if len(missing) == len(network.links):
        remedy = network.provenance.capacity_remedy
        raise InputError(f"{network.origin}: no link has a capacity; {remedy}")
    if len(missing):
        others = f", nor {counted(len(missing) - 1, 'other')}" if len(missing) > 1 else ""
        raise InputError(
            f"{place_of(network, missing[0])}: link {network.links.id[missing[0]]} has no "
            f"capacity{others}; fill it in, or pass --capacity N for the missing ones, with 0 to "
            "close them"
        )


def _require_terminals(network: Network) -> None:
    nodes = network.nodes
    for limits, end, column in (
        (nodes.supply, "source", "supply"),
        (nodes.demand, "sink", "demand"),
    ):
        if not limits.any():
            raise InputError(
                f"{network.origin}: the network has no {end}; name one with --{end}, "
                f"or give a '{column}' column in a --nodes table"
            )
    if len(both := np.flatnonzero(np.isinf(nodes.supply) & np.isinf(nodes.demand))):
        raise InputError(
            f"{network.origin}: node {_names(network, both)} is both a source and a sink, so the "
            "flow is unlimited; keep --source and --sink apart"
        )
