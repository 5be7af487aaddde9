"""The cheapest route of every pair at given prices of the links, by Dijkstra's algorithm.

No route may pass through a closed zone. So trips arrive at a copy of the zone, which no arc leaves.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from uncres._arrays import Floats, Ints
from uncres.network.model import Network


class RouteTrees(NamedTuple):
    """A tree of cheapest routes from each origin."""

    cost: Floats  # By pair.
    previous: Ints  # By origin and node: the node before it, or a negative number.
    keys: Ints  # The sorted keys of the arcs that the trees could use.
    links: Ints  # The link of each of those arcs.


class RouteFinder:
    def __init__(self, network: Network, pairs: Ints) -> None:
        links = network.links
        node_count = len(network.nodes)
        arrival = np.arange(node_count)
        arrival[network.nodes.closed_zone] += node_count
        self._size = 2 * node_count
        self.origins, self._origin_of = np.unique(pairs[:, 0], return_inverse=True)
        self._destination_of = arrival[pairs[:, 1]]

        is_usable = (links.tail != links.head) & (links.capacity > 0)
        forward = np.flatnonzero(is_usable)
        backward = np.flatnonzero(is_usable & ~links.directed)
        tail = np.concatenate([links.tail[forward], links.head[backward]])
        head = np.concatenate([links.head[forward], links.tail[backward]])
        self._link_of_arc = np.concatenate([forward, backward])
        self._key_of_arc = self._key(tail, arrival[head])

    def _key(self, tail: Ints, head: Ints) -> Ints:
        """One number for the two ends of an arc, which parallel arcs share."""
        return tail * self._size + head

    def trees(self, link_prices: Floats) -> RouteTrees:
        prices = link_prices[self._link_of_arc]
        # A sparse matrix would add up parallel arcs, so only the cheapest of each is kept.
        by_key_and_price = np.lexsort([prices, self._key_of_arc])
        keys, first = np.unique(self._key_of_arc[by_key_and_price], return_index=True)
        arcs = by_key_and_price[first]
        shape = (self._size, self._size)
        graph = sparse.csr_array((prices[arcs], np.divmod(keys, self._size)), shape)
        cost, previous = dijkstra(graph, indices=self.origins, return_predecessors=True)
        by_pair = cost[self._origin_of, self._destination_of]
        return RouteTrees(by_pair, previous, keys, self._link_of_arc[arcs])

    def links_on_routes(self, trees: RouteTrees, pairs: Ints) -> tuple[Ints, Ints]:
        """Each step of these pairs' routes: its route, as a position in `pairs`, and its link."""
        route = np.arange(len(pairs))
        node = self._destination_of[pairs]
        routes, links = [], []
        # All routes are walked backwards together, and each drops out at its origin.
        while len(route):
            previous = trees.previous[self._origin_of[pairs[route]], node].astype(np.int64)
            goes_on = previous >= 0
            route = route[goes_on]
            arcs = np.searchsorted(trees.keys, self._key(previous[goes_on], node[goes_on]))
            routes.append(route)
            links.append(trees.links[arcs])
            node = previous[goes_on]
        return np.concatenate(routes), np.concatenate(links)
