"""The maximum flow and the minimum cuts of a design whose links may be built in part.

A *fractional design* has a `share` from 0 to 1 of each link, and a link carries its `size` times
its share. Sizes are the links' capacities, until a separator lowers some to stand for a hit. The
flow is kept from one change to the next, so a change costs a few augmenting paths.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from uncres._arrays import Floats, Ints
from uncres.design.cuts.rows import Alternatives, Row
from uncres.design.feasibility import NO_LINK
from uncres.design.problem import Problem
from uncres.performance.flow.kernel import SINK, SOURCE, mark_side, maximize, resize

# A row asks for this share less than is needed, so that rounding error cannot make it false.
_NEED_MARGIN = 1e-10
# A flow must be short by this share to count as too low.
_FLOW_TOLERANCE = 1e-9
# So many times at most is a cut widened, to find the next one behind it.
_NESTED_CUTS = 8


class Cut(NamedTuple):
    """The links that cross a cut, built or not, and the capacity of its supplies and demands."""

    links: Ints
    other_capacity: float


class FractionalFlow:
    """A flow graph of its own, which holds one fractional design at a time.

    Attributes
    ----------
    share, size
        By link. They are to be changed through the methods.
    value
        The maximum flow.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.alternatives = Alternatives(problem)
        graph = problem.graph
        self._graph = graph._replace(capacity=graph.capacity.copy(), flow=graph.flow.copy())
        self._arcs = np.flatnonzero(problem.arc_capacity > 0)
        self._tails = graph.head[graph.twin[self._arcs]]
        self._heads = graph.head[self._arcs]
        self.share = np.zeros(len(problem.data.capacity))
        self.size = np.zeros(len(self.share))
        self.value = 0.0

    def load(self, share: Floats, size: Floats) -> None:
        """Find the flow of a fractional design from a cold start. The sizes must be finite."""
        self.share = share.copy()
        self.size = size.copy()
        link = self.problem.link_of_arc
        carried = (self.share * self.size)[link]
        self._graph.capacity[:] = np.where(link == NO_LINK, self.problem.arc_capacity, carried)
        self._graph.flow[:] = 0.0
        self.value = maximize(self._graph)

    def carried(self) -> Floats:
        """By link, the flow on it."""
        return np.abs(self._graph.flow[self._graph.forward[: len(self.share)]])

    def set_sizes(self, links: Ints, sizes: Floats) -> None:
        self.size[links] = sizes
        self._update(links)

    @contextmanager
    def trial(self) -> Iterator[None]:
        """Undo whatever is changed inside."""
        arrays = (self.share, self.size, self._graph.capacity, self._graph.flow)
        copies = [array.copy() for array in arrays]
        value = self.value
        try:
            yield
        finally:
            for array, copy in zip(arrays, copies, strict=True):
                array[:] = copy
            self.value = value

    def is_short_of(self, need: float) -> bool:
        return self.value < need * (1 - _FLOW_TOLERANCE)

    def minimum_cut(self, terminal: int = SOURCE) -> Cut:
        """The minimum cut that is nearest to SOURCE or to SINK."""
        mark = mark_side(self._graph, terminal)
        on_source_side = (self._graph.label == mark) == (terminal == SOURCE)
        arcs = self._arcs[on_source_side[self._tails] & ~on_source_side[self._heads]]
        links = self.problem.link_of_arc[arcs]
        other_capacity = float(self.problem.arc_capacity[arcs[links == NO_LINK]].sum())
        return Cut(links[links != NO_LINK], other_capacity)

    def row_of(self, cut: Cut, need: float, holds_from: float) -> Row:
        """The row which says that the cut carries `need` at the present sizes."""
        from_links = need * (1 - _NEED_MARGIN) - cut.other_capacity
        return self.alternatives.row(cut.links, self.size[cut.links], from_links, holds_from)

    def widen_until(self, need: float, holds_from: float) -> list[Row]:
        """Rows which say that `need` is carried at the present sizes, and which the design breaks.

        They come from the minimum cuts at both ends. The new links of those are then built in
        full, which brings the next cuts to light: the nested and back cuts of Koch and Martin
        (1998). The design stays widened, unless this is called in a `trial`.
        """
        rows = []
        for _ in range(_NESTED_CUTS):
            if not self.is_short_of(need):
                break
            cuts = [self.minimum_cut(SOURCE), self.minimum_cut(SINK)]
            if np.array_equal(cuts[0].links, cuts[1].links):
                cuts.pop()
            rows += [self.row_of(cut, need, holds_from) for cut in cuts]
            links = np.concatenate([cut.links for cut in cuts])
            unfinished = links[self.share[links] < 1]
            if not len(unfinished):
                break
            self.share[unfinished] = 1.0
            self._update(unfinished)
        return rows

    def _update(self, links: Ints) -> None:
        directed = self.problem.data.directed
        for link in links.tolist():
            capacity = float(self.share[link] * self.size[link])
            resize(self._graph, link, capacity, bool(directed[link]))
        self.value = maximize(self._graph)
