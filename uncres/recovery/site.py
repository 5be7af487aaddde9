"""A damaged network in the kernel: components go down and come back, and the flow follows."""

from typing import NamedTuple

from uncres._arrays import Flags, Floats, Ints
from uncres._jit import FALSE, TRUE, compiled, inner
from uncres.performance.flow.kernel import Graph, mark_side, maximize, resize


class Site(NamedTuple):
    """A *gated* edge is one that some component closes. It is open while no gate of it is down."""

    duration: Floats  # by component
    down: Flags
    first: Ints  # by component: its edges are gated[first[component]] and on
    gated: Ints
    edge: Ints  # by gated edge: its number in the graph
    capacity: Floats
    directed: Flags
    gates: Ints  # up to three components: its head, its tail and itself; else -1
    crossing: Flags  # whether it is in the cut that was marked last
    free: Floats  # by crew: working space for a schedule
    horizon: float
    intact: float
    stop: Flags


@inner
def gate_down(site: Site, edge: int) -> int:
    """A component that keeps this gated edge closed, or -1."""
    for slot in range(3):
        if site.gates[edge, slot] >= 0 and site.down[site.gates[edge, slot]]:
            return int(site.gates[edge, slot])
    return -1


@compiled
def put(graph: Graph, site: Site, component: int, down: bool) -> None:
    if site.down[component] == down:
        return
    site.down[component] = down
    for place in range(site.first[component], site.first[component + 1]):
        edge = site.gated[place]
        capacity = site.capacity[edge] if gate_down(site, edge) < 0 else 0.0
        if capacity != graph.capacity[graph.forward[site.edge[edge]]]:
            resize(graph, site.edge[edge], capacity, site.directed[edge])


@compiled
def deficit(graph: Graph, site: Site) -> float:
    """The flow that is missing now. What warm starts leave over by rounding is none."""
    missing = site.intact - maximize(graph)
    return missing if missing > 1e-12 * site.intact else 0.0


@compiled
def mark_cut(graph: Graph, site: Site, terminal: int) -> None:
    """Flag the gated edges across the minimum cut that is nearest to the source, or to the sink."""
    mark = mark_side(graph, terminal)
    for edge in range(len(site.edge)):
        arc = graph.forward[site.edge[edge]]
        head, tail = graph.label[graph.head[arc]], graph.label[graph.head[graph.twin[arc]]]
        leaves, enters = (tail == mark, head != mark) if mark > 0 else (tail != mark, head == mark)
        site.crossing[edge] = leaves == enters and (leaves or not site.directed[edge])


@compiled
def schedule(site: Site, order: Ints, release: Floats, end: Floats, crew: Ints) -> None:
    """Give each component in turn to the first free crew, who may have to wait for its release."""
    for each in range(len(site.free)):
        site.free[each] = 0.0
    for component in order:
        first = 0
        for each in range(len(site.free)):
            if site.free[each] < site.free[first]:
                first = each
        end[component] = max(site.free[first], release[component]) + site.duration[component]
        site.free[first], crew[component] = end[component], first


@compiled
def trace(graph: Graph, site: Site, sequence: Ints, deficits: Floats) -> None:
    """The deficit before any of the components is back, and after each of them in turn."""
    for component in range(len(site.down)):
        put(graph, site, component, TRUE)
    deficits[0] = deficit(graph, site)
    for place in range(len(sequence)):
        if deficits[place] > 0:
            put(graph, site, sequence[place], FALSE)
        deficits[place + 1] = deficit(graph, site) if deficits[place] > 0 else 0.0
