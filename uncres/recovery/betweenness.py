"""How central each link is between the sources and the sinks, whatever fails.

Each measure is a mean over pairs of a source and a sink. Shortest-path betweenness is counted by
Brandes's method: a breadth-first search, and then a pass back that shares out the paths. For
random-walk betweenness each link is a resistor, and its current comes from the graph's Laplacian.
"""

from collections import deque
from typing import NamedTuple, TypeAlias

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu

from uncres._arrays import Flags, Floats
from uncres.network.model import Network
from uncres.performance.base import PerformanceBase

Pairs: TypeAlias = list[tuple[int, int]]

# Each pair costs a pass over the links. So pairs times links is kept near this number, and the
# pairs within the two limits below.
_AFFORDABLE_WORK = 2e6
_FEWEST_PAIRS = 20
_MOST_PAIRS = 500


class _Step(NamedTuple):
    """A link, in a direction in which it can be used."""

    link: int
    tail: int
    head: int


def betweenness_by_measure(
    performance: PerformanceBase, seed: int, notes: list[str]
) -> dict[str, Floats]:
    """Each link's betweenness, under the names of `LinkImportance`. `notes` is told of any gap."""
    network = performance.network
    pairs = _choose_pairs(network, seed, notes)
    # A capacity of 0 closes a link only to a performance that carries something.
    usable = network.links.capacity > 0
    if performance.throughput is None:
        usable = np.ones(len(network.links), bool)

    measures = {"shortest_path_betweenness": _shortest_path(network, usable, pairs)}
    by_flow = performance.flow_betweenness(pairs)
    if by_flow is None:
        notes.append("Flow betweenness was skipped, as it belongs to the maximum flow.")
    else:
        measures["flow_betweenness"] = by_flow
    measures["random_walk_betweenness"] = _random_walk(network, usable, pairs)
    return measures


def _choose_pairs(network: Network, seed: int, notes: list[str]) -> Pairs:
    """All pairs of a source and another node that is a sink, or a sample if they are too many."""
    nodes = network.nodes
    has_ends = nodes.supply.any() and nodes.demand.any()
    if has_ends:
        sources = _sorted_by_id(network, nodes.supply > 0)
        sinks = _sorted_by_id(network, nodes.demand > 0)
    else:
        notes.append("With no sources and sinks, betweenness takes every node to be both.")
        sources = sinks = _sorted_by_id(network, np.ones(len(nodes), bool))

    total = len(sources) * len(sinks)
    most = int(np.clip(_AFFORDABLE_WORK / len(network.links), _FEWEST_PAIRS, _MOST_PAIRS))
    if total > most:
        among = f"the {total:,} of supply and demand" if has_ends else "nodes"
        notes.append(f"Betweenness is from {most} random pairs of {among}.")
    chosen = np.random.default_rng(seed).choice(total, min(total, most), replace=False)
    pairs = [(sources[each // len(sinks)], sinks[each % len(sinks)]) for each in np.sort(chosen)]
    return [(source, sink) for source, sink in pairs if source != sink]


def _sorted_by_id(network: Network, wanted: Flags) -> list[int]:
    """Sorting keeps the order of a file's rows from deciding the sample."""
    return sorted(np.flatnonzero(wanted).tolist(), key=lambda node: network.nodes.id[node])


def _shortest_path(network: Network, usable: Flags, pairs: Pairs) -> Floats:
    """The mean share of a pair's paths of fewest links that use each link."""
    links = network.links
    steps_from: list[list[_Step]] = [[] for _ in network.nodes.id]
    for link in np.flatnonzero(usable).tolist():
        tail = int(links.tail[link])
        head = int(links.head[link])
        steps_from[tail].append(_Step(link, tail, head))
        if not links.directed[link]:
            steps_from[head].append(_Step(link, head, tail))

    shares = np.zeros(len(links))
    for source in sorted({source for source, _ in pairs}):
        steps, path_count = _shortest_paths_from(source, steps_from, network.nodes.closed_zone)
        # By node: how much of this source's pairs ends there or passes through.
        load = np.zeros(len(network.nodes))
        load[[sink for start, sink in pairs if start == source]] = 1
        for link, tail, head in reversed(steps):
            share = load[head] * (path_count[tail] / path_count[head])
            shares[link] += share
            load[tail] += share
    return shares / max(len(pairs), 1)


def _shortest_paths_from(
    source: int, steps_from: list[list[_Step]], closed_zone: Flags
) -> tuple[list[_Step], dict[int, int]]:
    """The steps that lie on shortest paths, nearest first, and the number of paths to each node."""
    distance = {source: 0}
    path_count = {source: 1}
    steps = []
    queue = deque([source])
    while queue:
        node = queue.popleft()
        if closed_zone[node] and node != source:
            continue
        for step in steps_from[node]:
            if step.head not in distance:
                distance[step.head] = distance[node] + 1
                path_count[step.head] = 0
                queue.append(step.head)
            if distance[step.head] == distance[node] + 1:
                path_count[step.head] += path_count[node]
                steps.append(step)
    return steps, path_count


def _random_walk(network: Network, usable: Flags, pairs: Pairs) -> Floats:
    """The mean current in each link when a unit passes between a pair. All links conduct alike."""
    links = network.links
    node_count = len(network.nodes)
    # The incidence matrix has a row for each link, with 1 at its tail and -1 at its head.
    conductance = usable.astype(np.float64)
    entries = np.concatenate([conductance, -conductance])
    rows = np.tile(np.arange(len(links)), 2)
    columns = np.concatenate([links.tail, links.head])
    incidence = sparse.csr_array((entries, (rows, columns)), shape=(len(links), node_count))
    laplacian = incidence.T @ incidence
    laplacian.eliminate_zeros()

    # The Laplacian is singular until one node of each connected part is joined to the ground.
    _, part_of = connected_components(laplacian)
    _, first_of_each_part = np.unique(part_of, return_index=True)
    grounded = np.zeros(node_count)
    grounded[first_of_each_part] = 1
    factors = splu((laplacian + sparse.diags_array(grounded)).tocsc())

    current = np.zeros(len(links))
    for source, sink in pairs:
        if part_of[source] == part_of[sink]:
            injected = np.zeros(node_count)
            injected[source] = 1
            injected[sink] = -1
            potential = factors.solve(injected)
            current += np.abs(np.asarray(incidence @ potential))
    return current / max(len(pairs), 1)
