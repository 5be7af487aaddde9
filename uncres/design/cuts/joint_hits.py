"""The rows that ask for coping with an event, which hits several links at once (see `events`).

To cope, a design's *quality*, its flow on a scale from the floor to full service, must reach the
threshold on average over the horizon. The horizon is split into *stretches*, and in each stretch a
design's flow is at most the capacity of any one cut. That capacity is concave in time, so its mean
is at most its value in the middle of the stretch. The minimum cuts of a design that does not cope,
weighted by the lengths of their stretches, thus add up to a row that it breaks. This is a Benders
cut, with the stretches for its subproblems.

Below a floor the quality stays at 0, which is not concave. The row then counts a cut by a line that
lies above the quality, and may be too weak. In that case another row says that one more link of
those cuts must be built.

Invariant: rows are valid for any stretches and any cuts. Those only decide whether a row is broken.
Without a target a higher flow only lowers the quality, so a row holds from its flow bound on.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres.design.cuts.events import Event, Strike, events_of
from uncres.design.cuts.fractional import FractionalFlow
from uncres.design.cuts.rows import Row
from uncres.design.feasibility import NO_LINK
from uncres.performance.flow.performance import FlowProgram

# A row allows this much more shortfall than may be, so that rounding error cannot make it false.
_SHORTFALL_MARGIN = 1e-10
# The horizon starts as so many equal stretches. Those in doubt are halved, at most so many times.
_FIRST_STRETCHES = 4
_MOST_HALVINGS = 24
# A stretch is in doubt while it may overstate the mean quality by this share of the worst one's.
_SHARE_OF_WORST_DOUBT = 0.1
# The stretches will do once they may overstate it by less than this share of what is missing.
_SHARE_OF_EXCESS = 0.05
# A link that a fractional design has more of than this causes its strikes.
_MOSTLY_BUILT = 0.5


class _Stretches(NamedTuple):
    """The stretches in which a design falls short. The matrices have a column for each edge."""

    weight: Floats  # It is a stretch's share of the horizon.
    crosses: Flags  # Whether an edge is in the stretch's minimum cut.
    size: Floats  # An edge's capacity, if it is built, at the time of that cut.
    size_at_start: Floats


class JointHits:
    """The separator of these rows."""

    def __init__(self, flow: FractionalFlow) -> None:
        self._problem = flow.problem
        self._alternatives = flow.alternatives
        self._link_count = len(flow.share)

    @cached_property
    def _program(self) -> FlowProgram:
        # A hit node lowers its supply and demand too, which a `FractionalFlow` keeps fixed.
        return FlowProgram(self._problem.network)

    @cached_property
    def _events(self) -> list[Event]:
        return events_of(self._problem, self._program.ends())

    def violated_rows(self, share: Floats, flow_bound: float) -> list[Row]:
        data = self._problem.data
        full = data.target or flow_bound
        if not self._problem.has_scenarios or self._problem.belief == 0 or full <= data.floor:
            return []
        rows = []
        for event in self._events:
            if data.stop[0]:
                break
            row = self._row_of(event, share, full, flow_bound)
            if row is not None:
                rows.append(row)
        return rows

    def _row_of(self, event: Event, share: Floats, full: float, holds_from: float) -> Row | None:
        is_built = share > _MOSTLY_BUILT
        premises = set(event.only_with[is_built[event.only_with]][:1].tolist())
        if len(event.only_with) and not premises:
            return None
        strikes = [each for each in event.strikes if each.cause == NO_LINK or is_built[each.cause]]
        with self._program.trial():
            stretches = self._short_stretches(strikes, share, full)
        if stretches is None:
            return None

        in_a_cut = np.asarray(stretches.crosses.any(axis=0))
        premises |= {each.cause for each in strikes if in_a_cut[each.edges].any()} - {NO_LINK}
        row = self._provided(premises, *self._weighted_cuts(stretches, full), holds_from)
        is_whole = ((share == 0) | (share == 1)).all()
        if row.deficit(share) > 0 or not is_whole:
            return row
        lacking = in_a_cut[: self._link_count] & ~is_built
        return self._provided(premises, lacking.astype(float), 1.0, holds_from)

    def _short_stretches(
        self, strikes: list[Strike], share: Floats, full: float
    ) -> _Stretches | None:
        """Stretches whose cuts prove that the design does not cope, or None if there are none."""
        data = self._problem.data
        allowed = data.allowed_shortfall + _SHORTFALL_MARGIN
        # Each stretch has three times: its start, its middle and its end, which starts the next.
        times = np.linspace(0, data.horizon, 2 * _FIRST_STRETCHES + 1)
        flows, crosses = self._minimum_cuts(strikes, share, full, times)
        for halvings in range(_MOST_HALVINGS + 1):
            quality = np.clip((flows - data.floor) / (full - data.floor), 0, 1)
            starts = np.arange(0, len(times) - 1, 2)
            weight = (times[starts + 2] - times[starts]) / data.horizon
            # From below the floor the quality is not concave, and only its end is a bound on it.
            is_concave = flows[starts] >= data.floor
            witness = np.where(is_concave, starts + 1, starts + 2)
            least = np.where(is_concave, (quality[starts] + quality[starts + 2]) / 2, 0.0)
            doubt = weight * np.maximum(quality[witness] - least, 0.0)
            excess = weight @ (1 - quality[witness]) - allowed
            if excess + doubt.sum() <= 0:
                return None
            if doubt.sum() <= _SHARE_OF_EXCESS * excess or halvings == _MOST_HALVINGS:
                break
            halved = starts[doubt >= _SHARE_OF_WORST_DOUBT * doubt.max()]
            places = np.concatenate([halved + 1, halved + 2])
            new_times = (times[places - 1] + times[places]) / 2
            new_flows, new_crosses = self._minimum_cuts(strikes, share, full, new_times)
            times = np.insert(times, places, new_times)
            flows = np.insert(flows, places, new_flows)
            crosses = np.insert(crosses, places, new_crosses, axis=0)
        if excess <= 0:
            return None
        short = quality[witness] < 1
        return _Stretches(
            weight=weight[short],
            crosses=crosses[witness[short]],
            size=self._sizes(strikes, full, times[witness[short]]),
            size_at_start=self._sizes(strikes, full, times[starts[short]]),
        )

    def _sizes(self, strikes: list[Strike], full: float, times: Floats) -> Floats:
        """By time and edge, its capacity if it is built. More than full service is of no use."""
        capacity = self._program.limits
        shares = np.ones((len(times), len(capacity)))
        for strike in strikes:
            struck = shares[:, strike.edges]
            shares[:, strike.edges] = np.minimum(struck, strike.share_at(times)[:, None])
        # A hit does not degrade an edge that has no limit.
        shares[:, np.isinf(capacity)] = 1.0
        return np.minimum(capacity * shares, full)

    def _minimum_cuts(
        self, strikes: list[Strike], share: Floats, full: float, times: Floats
    ) -> tuple[Floats, Flags]:
        """At each time, the design's flow and the edges of a minimum cut."""
        limits = self._sizes(strikes, full, times)
        limits[:, : self._link_count] *= share
        flows, prices = self._program.solve_each(np.arange(limits.shape[1]), limits)
        return flows, (prices > 0) & (self._program.limits > 0)

    def _weighted_cuts(self, stretches: _Stretches, full: float) -> tuple[Floats, float]:
        """What each link counts for, and what a design's links must add up to."""
        data = self._problem.data
        # The quality lies below the line from 0 at this capacity to 1 at full service.
        lowest = np.minimum(self._assured(stretches.crosses * stretches.size_at_start), data.floor)
        slope = stretches.weight / (full - lowest)
        counts = slope @ (stretches.crosses * stretches.size)
        quality_needed = stretches.weight.sum() - data.allowed_shortfall - _SHORTFALL_MARGIN
        need = quality_needed + slope @ lowest - counts[self._link_count :].sum()
        return counts[: self._link_count], float(need)

    def _assured(self, sizes: Floats) -> Floats:
        """For each row of sizes by edge, the sum that every design has."""
        group = self._alternatives.group
        least_of_group = np.full((self._link_count, len(sizes)), np.inf)
        np.minimum.at(least_of_group, group, sizes[:, : self._link_count].T)
        of_links = least_of_group[group[self._problem.data.existing]].sum(axis=0)
        return np.asarray(of_links + sizes[:, self._link_count :].sum(axis=1))

    def _provided(self, premises: set[int], counts: Floats, need: float, holds_from: float) -> Row:
        """The row which says that the counts add up to `need` if all the `premises` are built."""
        premise_links: Ints = np.array(sorted(premises), np.intp)
        waiver = max(need, 0.0)
        counts = np.minimum(counts, waiver)
        counts[premise_links] -= waiver
        links = np.flatnonzero(counts)
        return self._alternatives.row(
            links, counts[links], need - waiver * len(premises), holds_from
        )
