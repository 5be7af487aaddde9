"""Flow betweenness: how much of the flow between pairs of nodes depends on each link."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from uncres._arrays import Floats
from uncres._errors import InputError
from uncres.network.model import Network
from uncres.performance.flow.solver import MaxFlow


def flow_betweenness(network: Network, pairs: Sequence[tuple[int, int]]) -> Floats:
    """The share of the pairs' maximum flows that must use each link, whichever flow is taken."""
    needed = np.zeros(len(network.links))
    total = 0.0
    for source, sink in pairs:
        try:
            flow = MaxFlow(_between(network, source, sink))
        except InputError:
            # A pair with no route, or with an unlimited one, has no flow to share out.
            continue
        needed += flow.losses()
        total += flow.value
    return needed / total if total > 0 else needed


def _between(network: Network, source: int, sink: int) -> Network:
    """The network with only this source and this sink, both unlimited."""
    supply = np.zeros(len(network.nodes))
    supply[source] = np.inf
    demand = np.zeros(len(network.nodes))
    demand[sink] = np.inf
    return replace(network, nodes=replace(network.nodes, supply=supply, demand=demand))
