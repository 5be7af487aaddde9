"""Other libraries' maximum flows: each gives the links' flows, and the flow without one link."""

import igraph
import networkx as nx
import numpy as np
from ortools.graph.python import max_flow

_SCALE = 1000  # OR-Tools takes whole numbers


def merged(network):
    """All sources become one node and all sinks another, so no route passes through either."""
    nodes, links = network.nodes, network.links
    source, sink = len(nodes), len(nodes) + 1
    node = np.where(nodes.supply > 0, source, np.where(nodes.demand > 0, sink, range(source)))
    return node[links.tail], node[links.head], links.capacity, source, sink


class OrTools:
    name = "OR-Tools"

    def __init__(self, tail, head, capacity, *ends):
        self.capacity, self.ends = np.rint(capacity * _SCALE).astype(np.int64), ends
        self.solver = max_flow.SimpleMaxFlow()
        self.arcs = self.solver.add_arcs_with_capacity(tail, head, self.capacity)

    def flows(self):
        self.solver.solve(*self.ends)
        return self.solver.flows(self.arcs)

    def without(self, link):
        self.solver.set_arc_capacity(link, 0)
        self.solver.solve(*self.ends)
        flow = self.solver.optimal_flow() / _SCALE
        self.solver.set_arc_capacity(link, self.capacity[link])
        return flow


class Igraph:
    name = "igraph"

    def __init__(self, tail, head, capacity, *ends):
        self.capacity, self.ends = capacity.tolist(), ends
        self.graph = igraph.Graph(ends[1] + 1, list(zip(tail, head, strict=True)), directed=True)

    def flows(self):
        return self.graph.maxflow(*self.ends, self.capacity).flow

    def without(self, link):
        capacity = [*self.capacity[:link], 0, *self.capacity[link + 1 :]]
        return self.graph.maxflow_value(*self.ends, capacity)


class Networkx:
    """It has no parallel links, so those are added up."""

    name = "networkx"

    def __init__(self, tail, head, capacity, *ends):
        self.pairs, self.ends = list(zip(tail.tolist(), head.tolist(), strict=True)), ends
        self.capacity, self.graph = np.rint(capacity * _SCALE).astype(int).tolist(), nx.DiGraph()
        self.graph.add_edges_from(self.pairs, capacity=0)
        for pair, each in zip(self.pairs, self.capacity, strict=True):
            self.graph.edges[pair]["capacity"] += each

    def flows(self):
        flow = nx.maximum_flow(self.graph, *self.ends)[1]
        return [flow[tail][head] for tail, head in self.pairs]

    def without(self, link):
        edge = self.graph.edges[self.pairs[link]]
        edge["capacity"] -= self.capacity[link]
        flow = nx.maximum_flow_value(self.graph, *self.ends) / _SCALE
        edge["capacity"] += self.capacity[link]
        return flow
