"""The maximum flow of a network: what Python code calls in place of the compiled kernel."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._errors import InputError, counted, listing
from uncres._progress import OnProgress, ignore
from uncres.network.model import Network, place_of, require_network
from uncres.performance.flow import kernel
from uncres.performance.flow.layout import edges_of, make_graph
from uncres.performance.flow.losses import link_losses
from uncres.performance.flow.trees import head_start

# Up to so many links, a head start saves less time than its machine code takes to load.
_MOST_LINKS_WITHOUT_HEAD_START = 1000
_MOST_NAMES_IN_MESSAGE = 4


class Cut(NamedTuple):
    """What limits the flow: positions of links, and of nodes whose supply or demand is used up."""

    links: Ints
    supplies: Ints
    demands: Ints
    capacity: float


class MaxFlow:
    """One maximum flow, which stays a maximum as capacities change.

    `value` is the present maximum, and `graph` is the kernel's state. The graph's edges are the
    links, then the supplies, then the demands, and then those within closed zones. `capacity` and
    `directed` are by edge, and stay as they were at first.
    """

    def __init__(self, network: Network) -> None:
        require_network(network)
        require_capacities(network)
        _require_terminals(network)
        self.network = network
        self._suppliers = np.flatnonzero(network.nodes.supply)
        self._consumers = np.flatnonzero(network.nodes.demand)
        node_count, edges = edges_of(network, self._suppliers, self._consumers)
        self.graph = make_graph(node_count, edges)
        self.capacity = edges.capacity
        self.directed = edges.reverse_capacity == 0
        if len(network.links) > _MOST_LINKS_WITHOUT_HEAD_START:
            head_start(self.graph)
        self.value = kernel.maximize(self.graph)
        self._require_finite_and_positive()

    def _require_finite_and_positive(self) -> None:
        network = self.network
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
        value = self.value
        snapshot = np.empty((2, len(self.graph.flow)))
        kernel.save(self.graph, snapshot)
        try:
            yield
        finally:
            kernel.undo(self.graph, snapshot)
            self.value = value

    def edge_ends(self) -> Ints:
        """For each of the graph's edges, the two nodes of the network that it needs, or -1.

        A link needs both of its ends, a supply or a demand needs its one node, and an edge within
        a closed zone needs none.
        """
        links = self.network.links
        terminals = np.concatenate([self._suppliers, self._consumers])
        ends = np.full((len(self.graph.forward), 2), -1)
        ends[: len(links)] = np.column_stack([links.tail, links.head])
        ends[len(links) : len(links) + len(terminals), 0] = terminals
        return ends

    def cut(self) -> Cut:
        """The minimum cut that is nearest to the sources."""
        graph = self.graph
        mark = kernel.mark_side(graph, kernel.SOURCE)
        on_source_side = graph.label == mark
        full_arcs = np.flatnonzero((graph.flow >= graph.capacity) & (graph.flow > 0))
        tails = graph.head[graph.twin[full_arcs]]
        heads = graph.head[full_arcs]
        cut_arcs = full_arcs[on_source_side[tails] & ~on_source_side[heads]]

        # An edge is in the cut whichever of its two arcs crosses it.
        arc_is_cut = np.zeros(len(graph.flow), bool)
        arc_is_cut[cut_arcs] = True
        arc_is_cut[graph.twin[cut_arcs]] = True
        group_sizes = [len(self.network.links), len(self._suppliers), len(self._consumers)]
        link_is_cut, supply_is_cut, demand_is_cut, _ = np.split(
            arc_is_cut[graph.forward], np.cumsum(group_sizes)
        )
        return Cut(
            links=np.flatnonzero(link_is_cut),
            supplies=self._suppliers[supply_is_cut],
            demands=self._consumers[demand_is_cut],
            capacity=math.fsum(graph.capacity[cut_arcs]),
        )

    def losses(self, progress: OnProgress = ignore) -> Floats:
        """For each link, the flow that is lost without it. This leaves another maximum flow."""
        return link_losses(self.graph, len(self.network.links), self.value, progress)


def _names(network: Network, nodes: Ints) -> str:
    return listing([network.nodes.id[node] for node in nodes], most=_MOST_NAMES_IN_MESSAGE)


def require_capacities(network: Network) -> None:
    """Raise an InputError unless every link has a capacity."""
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
    if not nodes.supply.any():
        raise _missing_terminal(network, end="source", column="supply")
    if not nodes.demand.any():
        raise _missing_terminal(network, end="sink", column="demand")
    both = np.flatnonzero(np.isinf(nodes.supply) & np.isinf(nodes.demand))
    if len(both):
        raise InputError(
            f"{network.origin}: node {_names(network, both)} is both a source and a sink, so the "
            "flow is unlimited; keep --source and --sink apart"
        )


def _missing_terminal(network: Network, end: str, column: str) -> InputError:
    return InputError(
        f"{network.origin}: the network has no {end}; name one with --{end}, "
        f"or give a '{column}' column in a --nodes table"
    )
