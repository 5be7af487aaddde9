"""A performance while some links and nodes are down: all that a search for a repair plan asks.

The *components* of an outage are some links and then some nodes, numbered from 0 in that order.
Each is either down or up. A part of the performance, such as a link, is closed while any component
that it needs is down, and is whole otherwise.

An `Outage` that is a `NamedTuple` of arrays is run as compiled code, and any other as Python. The
searches call it through the three functions at the end of this module, which work in both.
"""

from collections.abc import Iterator
from typing import NamedTuple, Protocol

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres._jit import FALSE, TRUE, as_index, calls_method

NO_COMPONENT = as_index(-1)

# More states would tighten the bounds little, and each costs a pass over all components.
_MOST_STATES_ALONG_ORDER = 100


class LinearBound(NamedTuple):
    """With any set of components up, the shortfall is at least `start` less the set's `gains`."""

    start: float
    gains: Floats  # by component


class Outage(Protocol):
    """The state of some components, and the shortfall in that state. At first all are up.

    The searches rely on a shortfall that never rises as a component comes up.
    """

    @property
    def span(self) -> float:
        """The performance's span."""

    @property
    def down(self) -> Flags:
        """Whether each component is down. Only `set_down` may change this."""

    @property
    def bottleneck_count(self) -> int:
        """How many different answers `find_gains` has for one state."""

    def set_down(self, component: int, down: bool) -> None:
        """Take a component down, or bring it up."""

    def shortfall(self) -> float:
        """The shortfall now, from 0 to the span. What is only rounding error is exactly 0."""

    def find_gains(self, bottleneck: int, barred: int, gains: Floats) -> float:
        """Bound what repairs can gain from here. Call it directly after `shortfall`.

        This fills in a gain for each component, such that bringing up any set lowers the shortfall
        by at most the sum of its gains. Those with a gain above 0 form a *bottleneck*: nothing is
        gained until one of them is up. The component `barred`, unless it is NO_COMPONENT, is taken
        to stay down for ever. The result is a shortfall that remains whatever else is repaired.
        """

    def linear_bounds(self, order: Ints) -> Iterator[LinearBound]:
        """Bounds for all states, which may be closest for repairs in this order. For Python."""


class Closures(NamedTuple):
    """The parts that some component closes. A *row* is a position among these parts."""

    part: Ints  # by row: the part's number in the performance
    # By row: the components of the part's two nodes and of itself, or NO_COMPONENT for each.
    needs: Ints
    # Component c closes the rows closed_rows[first[c] : first[c + 1]].
    first: Ints
    closed_rows: Ints


def closures_of(ends: Ints, links: Ints, nodes: Ints, matters: Flags) -> Closures:
    """What these links and nodes close, among the parts that matter. `ends` is as in `Parts`."""
    component_count = len(links) + len(nodes)
    component_of_part = np.full(len(ends), NO_COMPONENT)
    component_of_part[links] = np.arange(len(links))
    # The last entry belongs to no node, so that an end of -1 finds no component.
    node_count = max(ends.max(), nodes.max(initial=0)) + 1
    component_of_node = np.full(node_count + 1, NO_COMPONENT)
    component_of_node[nodes] = np.arange(len(links), component_count)

    tails, heads = ends.T
    needs = np.column_stack([component_of_node[heads], component_of_node[tails], component_of_part])
    parts = np.flatnonzero((needs != NO_COMPONENT).any(axis=1) & matters)
    needs = needs[parts]
    rows, columns = np.nonzero(needs != NO_COMPONENT)
    components = needs[rows, columns]
    row_counts = np.bincount(components, minlength=component_count)
    return Closures(
        part=parts,
        needs=needs,
        first=np.concatenate([[0], row_counts.cumsum()]),
        closed_rows=rows[np.argsort(components, kind="stable")],
    )


def needs_down(closures: Closures, down: Flags) -> Flags:
    """For each entry of `closures.needs`, whether it is a component that is down."""
    # NO_COMPONENT finds the entry that is appended.
    return np.asarray(np.append(down, False)[closures.needs])


def walk_along(outage: Outage, order: Ints) -> Iterator[float]:
    """Take all components down, and bring them up in this order, in batches if they are many.

    Before each batch this yields the shortfall, until that is 0.
    """
    for component in range(len(order)):
        outage.set_down(component, TRUE)
    for batch in np.array_split(order, min(len(order), _MOST_STATES_ALONG_ORDER)):
        present = outage.shortfall()
        if present == 0:
            return
        yield present
        for component in batch:
            outage.set_down(component, FALSE)


@calls_method
def set_down(outage: Outage, component: int, down: bool) -> None:
    outage.set_down(component, down)


@calls_method
def shortfall(outage: Outage) -> float:
    return outage.shortfall()


@calls_method
def find_gains(outage: Outage, bottleneck: int, barred: int, gains: Floats) -> float:
    return outage.find_gains(bottleneck, barred, gains)
