"""Three measures of how central each link is between the supply and the demand nodes."""

from collections import deque
from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu

from uncres._arrays import Floats
from uncres._errors import InputError
from uncres.network.model import Network
from uncres.performance.flow.solver import MaxFlow

Pairs = list[tuple[int, int]]


def shortest_path(network: Network, pairs: Pairs) -> Floats:
    """The mean share of a pair's paths of fewest links that use the link (Brandes's method)."""
    links, closed = network.links, network.nodes.closed_zone
    onward: list[list[tuple[int, int]]] = [[] for _ in network.nodes.id]
    for link in np.flatnonzero(links.capacity).tolist():
        onward[links.tail[link]].append((link, links.head[link]))
        if not links.directed[link]:
            onward[links.head[link]].append((link, links.tail[link]))
    shares = np.zeros(len(links))
    for source in sorted({source for source, _ in pairs}):
        hops, paths, steps, queue = {source: 0}, {source: 1}, [], deque([source])
        while queue:
            node = queue.popleft()
            for link, other in onward[node] if node == source or not closed[node] else ():
                if other not in hops:
                    hops[other], paths[other] = hops[node] + 1, 0
                    queue.append(other)
                if hops[other] == hops[node] + 1:
                    paths[other] += paths[node]
                    steps.append((node, link, other))
        through = np.zeros(len(onward))
        through[[sink for start, sink in pairs if start == source]] = 1
        for node, link, other in reversed(steps):
            share = through[other] * (paths[node] / paths[other])
            shares[link] += share
            through[node] += share
    return shares / max(len(pairs), 1)


def flow(network: Network, pairs: Pairs) -> Floats:
    """The share of the pairs' maximum flows that must use the link, whichever flow is taken."""
    needed, total = np.zeros(len(network.links)), 0.0
    for pair in pairs:
        supply, demand = (np.where(np.arange(len(network.nodes)) == end, np.inf, 0) for end in pair)
        try:
            solved = MaxFlow(
                replace(network, nodes=replace(network.nodes, supply=supply, demand=demand))
            )
        except InputError:  # a pair with no route, or an unlimited one, has no share to give
            continue
        needed, total = needed + solved.losses(), total + solved.value
    return needed / (total or 1)


def random_walk(network: Network, pairs: Pairs) -> Floats:
    """The mean current in the link when a unit passes between a pair. All links conduct alike."""
    links, size = network.links, len(network.nodes)
    rows, conducts = np.arange(len(links)), (links.capacity > 0).astype(np.float64)
    ends = np.tile(rows, 2), np.concatenate([links.tail, links.head])
    incidence = sparse.csr_array((np.concatenate([conducts, -conducts]), ends), (len(links), size))
    laplacian = incidence.T @ incidence
    laplacian.eliminate_zeros()
    _, part = connected_components(laplacian)
    grounded = np.zeros(size)
    grounded[np.unique(part, return_index=True)[1]] = 1
    factors = splu((laplacian + sparse.diags_array(grounded)).tocsc())
    current = np.zeros(len(links))
    for source, sink in pairs:
        if part[source] == part[sink]:
            injected = np.zeros(size)
            injected[[source, sink]] = 1, -1
            current += np.abs(np.asarray(incidence @ factors.solve(injected)))
    return current / max(len(pairs), 1)
