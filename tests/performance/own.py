"""Performances as a user would write them, and their answers by brute force."""

import itertools
import random

import networkx as nx
import numpy as np
from scipy.optimize import brentq

import uncres


def random_network(seed, **columns):
    """A tree with a few more links. It has no capacities, sources or sinks."""
    draw = random.Random(seed)
    graph = nx.MultiGraph()
    count = draw.randint(5, 7)
    pairs = [(draw.randrange(node), node) for node in range(1, count)]
    pairs += [draw.sample(range(count), 2) for _ in range(draw.randint(1, 2))]
    for pair in pairs:
        own = {name: draw.choice(values) for name, values in columns.items()}
        graph.add_edge(*pair, **own)
    return uncres.from_networkx(graph)


class JoinedPairs:
    """The share of the node pairs that are joined. A link needs a share of its own to be passable.

    It is monotone, and a staircase: as far from concave as can be.
    """

    span = 1.0

    def __init__(self, network):
        self.ends = list(zip(network.links.tail, network.links.head, strict=True))
        self.needs = [0.2 + 0.15 * (link % 5) for link in range(len(self.ends))]
        self.node_count = len(network.nodes)
        self.calls = 0

    def shortfall(self, shares):
        self.calls += 1
        graph = nx.empty_graph(self.node_count)
        graph.add_edges_from(
            ends for link, ends in enumerate(self.ends) if shares.get(link, 1) >= self.needs[link]
        )
        joined = sum(len(part) * (len(part) - 1) for part in nx.connected_components(graph))
        return 1 - joined / (self.node_count * (self.node_count - 1))


def exact_response(performance, components, drops, repairs, horizon=10):
    """The response of `JoinedPairs`, from the moment at which each link is passable again."""
    back = {}
    for links, drop, repair in zip(components, drops, repairs, strict=True):
        for link in links:
            missing = drop - (1 - performance.needs[link])
            back[link] = max(back.get(link, 0), repair * missing / drop if missing > 0 else 0)
    lost = 0
    moments = sorted({0, horizon, *(min(time, horizon) for time in back.values())})
    for start, end in itertools.pairwise(moments):
        closed = {link: 0 for link, time in back.items() if time > start}
        lost += performance.shortfall(closed) * (end - start)
    return 1 - lost / horizon


def measures_of(response_at, threshold, belief=0.9, steps=600):
    """Resilience, expected and assured response, from the response at each belief."""
    if response_at(1) >= threshold or response_at(0) < threshold:
        resilience = float(response_at(1) >= threshold)
    else:
        resilience = brentq(lambda at: response_at(at) - threshold, 0, 1, xtol=1e-12)
    expected = np.mean([response_at(at) for at in (np.arange(steps) + 0.5) / steps])
    return resilience, expected, response_at(belief)


def figures(row):
    return row.resilience, row.expected_response, row.assured_response
