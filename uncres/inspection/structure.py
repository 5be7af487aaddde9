"""How a network's links join its nodes: connected parts, parallel links and opposite links."""

from collections.abc import Iterator

import numpy as np

from uncres._arrays import Ints
from uncres._errors import listing
from uncres.network.model import Network


def number_parts(network: Network) -> Ints:
    """Each node's weakly connected component. They are numbered by size, and the largest is 1."""
    # scipy takes longer to import than most commands take to run.
    from scipy import sparse
    from scipy.sparse.csgraph import connected_components

    links = network.links
    shape = (len(network.nodes), len(network.nodes))
    graph = sparse.csr_array((np.ones(len(links)), (links.tail, links.head)), shape)
    _, component_of_node = connected_components(graph, directed=False)
    largest_first = np.argsort(-np.bincount(component_of_node), kind="stable")
    rank_of_component = np.argsort(largest_first)
    return rank_of_component[component_of_node] + 1


def count_parallel_links(network: Network) -> int:
    """How many links repeat the ends of an earlier one."""
    links = network.links
    # A two-way link has no direction, so it is taken to start at the lower of its ends.
    starts = np.where(links.directed, links.tail, np.minimum(links.tail, links.head))
    ends = np.where(links.directed, links.head, np.maximum(links.tail, links.head))
    return len(links) - len(np.unique(_pair_keys(network, starts, ends)))


def structure_warnings(network: Network, part_of_node: Ints) -> Iterator[str]:
    """Warn of a network in several parts, and of one that was probably meant to be two-way."""
    part_count = part_of_node.max()
    if part_count > 1:
        outside = [network.nodes.id[row] for row in np.flatnonzero(part_of_node > 1)]
        yield f"The network has {part_count:,} parts; outside the largest: {listing(outside)}."
    if network.links.directed.all() and not _has_opposite_links(network):
        yield "Every link is one-way, and none has an opposite; if not, pass --undirected."


def _has_opposite_links(network: Network) -> bool:
    links = network.links
    forward = _pair_keys(network, links.tail, links.head)
    backward = _pair_keys(network, links.head, links.tail)
    is_loop = links.tail == links.head
    return bool(np.isin(backward[~is_loop], forward).any())


def _pair_keys(network: Network, starts: Ints, ends: Ints) -> Ints:
    """One integer for each ordered pair of nodes."""
    return starts.astype(np.int64) * len(network.nodes) + ends
