"""A performance as the analyses see it.

`PerformanceBase` has every question that an analysis may ask. A subclass must answer one of them,
`probe`. For each of the others it may offer a quick way, and otherwise a general way is taken that
assumes only that the shortfall never falls as a share falls.

The *level* of service is the span minus the shortfall: for a maximum flow, it is the flow. A *part*
is anything that has a share. The first parts are the links, and a performance may add some that
belong to nodes, such as supplies.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres._progress import OnProgress
from uncres.network.model import Network
from uncres.performance.curves import LinkCurves, Points
from uncres.performance.outage import Outage
from uncres.performance.probed_outage import ProbedOutage

# As a share of the span, this is wider than the usual tolerances of numerical solvers.
_NOISE = 1e-7


class Parts(NamedTuple):
    ends: Ints  # A row for each part, with the two nodes whose hit it shares, or -1.
    degradable: Flags  # Whether a hit lowers the part's share. Any part can still be closed.


class Probes(NamedTuple):
    levels: Floats  # One for each state that was probed.
    slopes: Floats  # The level's derivative by each part's share, or 0 without tangents.


class Throughput(NamedTuple):
    """What a performance that carries something says of the intact network."""

    max_flow: float
    cut_links: tuple[str, ...]
    cut_supplies: tuple[str, ...] = ()
    cut_demands: tuple[str, ...] = ()
    trips: float | None = None
    unserved_trips: float | None = None


class Accuracy(NamedTuple):
    level: float  # Levels that are this close are equal.
    of_depth: float  # The error allowed in a curve, as a share of the shortfall at its start.
    expected_response: float  # The error allowed where each belief needs a curve of its own.

    @property
    def finds_every_corner(self) -> bool:
        return self.of_depth == 0


class PerformanceBase(ABC):
    """The complete form of the public `Performance` protocol."""

    network: Network
    span: float
    concave = False  # Whether the level is concave in the shares.
    has_tangents = False  # Whether `probe` gives slopes. Only a concave performance does.
    throughput: Throughput | None = None
    files: tuple[Path, ...] = ()  # The files that it was made from, besides the network's.
    # Why only the links that scenarios hit are evaluated, where every link would cost too much.
    note_on_fewer_links: str | None = None
    # Whether the network's resilience is its weakest link's even where scenarios are named.
    rests_on_single_links = False

    @abstractmethod
    def probe(self, parts: Ints, shares: Floats) -> Probes:
        """The level for each row of `shares`, whose columns are `parts`. Call it in a `trial`."""

    @property
    @abstractmethod
    def accuracy(self) -> Accuracy: ...

    def trial(self) -> AbstractContextManager[None]:
        """Probes in a trial may start from each other, and leave no trace in later trials."""
        return nullcontext()

    def shortfall(self, shares: Mapping[int, float]) -> float:
        parts = np.array(list(shares), np.int64)
        row = np.array([list(shares.values())], np.float64)
        with self.trial():
            return self.span - float(self.probe(parts, row).levels[0])

    @cached_property
    def parts(self) -> Parts:
        links = self.network.links
        return Parts(np.column_stack([links.tail, links.head]), np.ones(len(links), bool))

    def notes(self) -> list[str]:
        """What the user should be told of the performance itself."""
        return []

    def notes_on_hits(self) -> list[str]:
        """What the user should be told where links are degraded, and not simply closed."""
        return []

    def settings(self) -> dict[str, Any]:
        """What a result's settings say of the performance."""
        return {}

    @property
    def noise(self) -> float:
        """A contradiction up to this size is taken for a solver's tolerance, not a mistake."""
        return _NOISE * self.span

    def check(self, points: Points) -> None:  # noqa: B027 (most performances need no check)
        """Refuse curves that contradict what the performance has declared."""

    # The quick ways.

    def quick_link_curves(self, both_ways: bool, progress: OnProgress) -> LinkCurves | None:
        """Every link's curve at once, or None if each has to be traced."""
        return None

    def outage(self, links: Ints, nodes: Ints) -> Outage:
        """These links and nodes as components that go down and come up.

        It may work in the performance's own state, which only a `trial` around its use restores.
        """
        return ProbedOutage(self, links, nodes)

    def flow_betweenness(self, pairs: Sequence[tuple[int, int]]) -> Floats | None:
        """Each link's share in what passes between these nodes, or None if nothing is carried."""
        return None

    def may_lose(self, links: tuple[int, ...]) -> bool:
        """False if closing these links is known to lose nothing."""
        return True

    def most_gained(self, closed: Ints) -> Floats | None:
        """The gains of `HasBound` for these closed parts, or None if there is no such bound."""
        if not self.has_tangents:
            return None
        # A concave level lies below its tangent, and reopening a part raises its share by 1.
        with self.trial():
            return np.asarray(self.probe(closed, np.zeros((1, len(closed)))).slopes[0])
