"""Design problems made from a seed."""

import random

import networkx as nx

import uncres


def layers(width: int, depth: int, seed: int) -> uncres.Network:
    """S, then layers of nodes that each lead to three of the next, then T."""
    chance, graph = random.Random(seed), nx.DiGraph()
    graph.add_edges_from(("S", f"0_{node}") for node in range(width))
    for layer in range(depth - 1):
        for node in range(width):
            for onward in chance.sample(range(width), 3):
                graph.add_edge(f"{layer}_{node}", f"{layer + 1}_{onward}")
    graph.add_edges_from((f"{depth - 1}_{node}", "T") for node in range(width))
    for _, _, link in graph.edges(data=True):
        link.update(capacity=chance.randint(4, 15), cost=chance.randint(2, 12))
    return uncres.from_networkx(graph)


def town(rows: int, columns: int, seed: int) -> uncres.Network:
    """A grid of two-way streets from west to east. A third exist, and those may be widened."""
    chance, graph = random.Random(seed), nx.MultiGraph()
    streets = list(nx.grid_2d_graph(rows, columns).edges)
    streets += [("S", (row, 0)) for row in range(rows)]
    streets += [((row, columns - 1), "T") for row in range(rows)]
    for street, ends in enumerate(streets):
        size, cost = round(chance.uniform(4, 15), 1), round(chance.uniform(2, 12), 1)
        if chance.random() < 1 / 3:
            graph.add_edge(*ends, capacity=size / 2, existing=True, group=street)
        graph.add_edge(*ends, capacity=size, cost=cost, group=street)
    return uncres.from_networkx(graph)
