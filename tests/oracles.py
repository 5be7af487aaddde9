"""Slow, plain and independent ways to the answers, and networks to try them on."""

import math
from fractions import Fraction

import networkx as nx
import numpy as np
from hypothesis import strategies as st

import uncres

UNLIMITED = Fraction(10**40)


def network_of(*links, nodes=None, **options):
    """Links as (from, to, capacity), or with a dict of further columns after those."""
    graph = nx.MultiDiGraph()
    graph.add_nodes_from((nodes or {}).items())
    for position, (tail, head, capacity, *more) in enumerate(links):
        columns = {"id": position + 1, "position": position, **dict(*more)}
        graph.add_edge(tail, head, capacity=capacity, **columns)
    return uncres.from_networkx(graph, **options)


def cold_flow(network, changed=None):
    """The maximum flow by networkx in exact fractions, with some capacities changed."""
    nodes, links = network.nodes, network.links
    graph = nx.DiGraph()
    graph.add_nodes_from(["source", "sink"])

    def add(tail, head, capacity):
        exact = UNLIMITED if math.isinf(capacity) else Fraction(capacity)
        before = graph.get_edge_data(tail, head, {"capacity": 0})["capacity"]
        graph.add_edge(tail, head, capacity=before + exact)

    def arrival(node):
        return ("end", node) if nodes.closed_zone[node] else node

    for node in range(len(nodes)):
        add("source", node, nodes.supply[node])
        add(arrival(node), "sink", nodes.demand[node])
        if nodes.closed_zone[node]:
            add(node, arrival(node), math.inf)
    for link, (tail, head) in enumerate(zip(links.tail.tolist(), links.head.tolist(), strict=True)):
        capacity = (changed or {}).get(link, links.capacity[link])
        if tail != head:
            add(tail, arrival(head), capacity)
            if not links.directed[link]:
                add(head, arrival(tail), capacity)
    return nx.maximum_flow_value(graph, "source", "sink", flow_func=nx.flow.edmonds_karp)


def sampled_response(network, link, drop, repair, *, horizon, floor=0, target=None, instants=400):
    """Algorithm 1 of Dong, Li and Kang (2022): a maximum flow at each of many instants."""
    capacity = network.links.capacity[link]
    hit = min(repair, horizon)
    times = (np.arange(instants) + 0.5) * hit / instants
    flows = [cold_flow(network, {link: capacity * (1 - drop * (1 - t / repair))}) for t in times]
    intact = float(cold_flow(network))
    scale = {"undisturbed": target or intact, "minimum": floor}
    during = uncres.normalize([float(flow) for flow in flows], **scale).mean()
    return (hit * during + (horizon - hit) * uncres.normalize(intact, **scale)) / horizon


capacities = st.one_of(
    st.integers(0, 6).map(float),
    st.integers(1, 30).map(lambda tenths: tenths / 10),
    st.floats(1e-3, 1e3),
)


@st.composite
def networks(draw, most_nodes=8, most_links=18, awkward=True):
    """Parallel and two-way links, loops, cycles and several terminals; the flow is positive."""
    count = draw(st.integers(2, most_nodes))
    node = st.integers(0, count - 1)
    capacity = st.one_of(capacities, capacities, st.just(math.inf)) if awkward else capacities
    link = st.tuples(node, node, capacity, st.fixed_dictionaries({"directed": st.booleans()}))
    links = draw(st.lists(link, min_size=count, max_size=most_links))
    links.insert(draw(st.integers(0, len(links))), (0, count - 1, draw(st.floats(0.01, 3))))
    limit = st.one_of(st.just(0), st.just(0), capacities)
    zone = st.sampled_from([False, False, False, awkward])
    columns = st.fixed_dictionaries({"supply": limit, "demand": limit, "closed_zone": zone})
    nodes = {each: draw(columns) for each in range(count)}
    nodes[0]["supply"] = draw(st.sampled_from([math.inf, math.inf, 7.5]))
    nodes[count - 1]["demand"] = draw(st.sampled_from([math.inf, math.inf, 9.1]))
    network = network_of(*links, nodes=nodes)
    if cold_flow(network) >= UNLIMITED:
        nodes[0]["supply"] = 50
        network = network_of(*links, nodes=nodes)
    return network
