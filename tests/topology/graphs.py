"""Random undirected graphs, and networks made of them in any order of rows."""

import random

import networkx as nx

from tests.oracles import network_of


def random_graph(seed, most=9, parallel=False):
    """Sparse or dense, and often disconnected. Reliabilities and loads leave no ties."""
    draw, graph = random.Random(seed), nx.MultiGraph()
    for node in range(draw.randint(3, most)):
        graph.add_node(str(node), weight=draw.choice([1, 2, 7.5]), load=draw.uniform(0, 100))
    for number in range(draw.randint(len(graph) - 1, 3 * len(graph))):
        pair = draw.sample(list(graph), 2)
        if parallel or not graph.has_edge(*pair):
            graph.add_edge(*pair, str(number), id=str(number), reliability=draw.uniform(0.3, 1))
    return graph


def to_network(graph, seed=None, without=()):
    links = [
        (one, other, None, {k: v for k, v in columns.items() if k not in without})
        for one, other, columns in graph.edges(data=True)
    ]
    nodes = [(n, {k: v for k, v in c.items() if k not in without}) for n, c in graph.nodes.items()]
    if seed is not None:
        draw = random.Random(seed)
        links = [(*draw.sample(link[:2], 2), *link[2:]) for link in draw.sample(links, len(links))]
        draw.shuffle(nodes)
    return network_of(*links, nodes=dict(nodes))
