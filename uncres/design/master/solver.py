"""The cheapest design by row generation, which is Benders' decomposition with cuts for rows.

A master program has only the rows found so far. Its cheapest design gives a lower bound, and
either passes the evaluator or yields more rows. Rounds on the linear program come first, because
they are quick and find most of the rows. The work grows with the cuts that matter, and hardly with
the size of the network.

Rows hold from some flow on, since without a target more flow asks more. So the search branches on
*bands* of the design's maximum flow. A band has the rows that hold at its low end, and rows that
keep the flow under its high end (see `ceilings`). Invariant: every feasible design that is cheaper
than the best one lies in a queued band and obeys its rows.
"""

import heapq
import math
from dataclasses import dataclass, field

import numpy as np

from uncres._arrays import Flags, Floats
from uncres.design.cuts.rows import Row
from uncres.design.cuts.separation import Separation
from uncres.design.genetic.covering import CutRepair
from uncres.design.master.ceilings import Ceilings
from uncres.design.master.exclusion import cover_of, exclude
from uncres.design.master.program import MasterProgram, in_whole_numbers
from uncres.design.master.rounding import strongest_rounding
from uncres.design.search import SearchState

# A row that is missed by less than this share of its largest coefficient is within reach of the
# solver's tolerances, or at least not worth a round on the linear program.
_CLEAR_DEFICIT = 1e-3
# A row with more slack than this share at the linear program's solution is left out of the master
# program until it is found again. Most rows served only to reach that solution.
_SLACK = 0.1
# Rounds on the linear program end after so many in a row that raise its bound by under this share.
_IDLE_ROUNDS = 10
_LEAST_RISE = 1e-4
# With fewer new rows than this, the shares are shrunk by a factor. That brings to light the cuts
# which are only just met, and whose rows may be broken once they are rounded.
_FEW_ROWS = 10
_SHRINKING = 0.9
# The repair of a fractional design starts from the links with more than this share.
_MOSTLY_BUILT = 0.5
# HiGHS is stopped when its best design is infeasible and within this share of its bound, since
# the rest of that proof would have to be made again with the new rows.
_GAP_WORTH_NEW_ROWS = 0.02


@dataclass(order=True)
class _Band:
    """The designs with a maximum flow from `low` up to, but not including, `high`."""

    bound: float
    low: float
    high: float
    ceiling_rows: list[Row] = field(compare=False)


class RowGeneration:
    """The solver. It keeps the rows that it finds, so a later belief must not be lower."""

    def __init__(self) -> None:
        self._rows: list[Row] = []
        self._run: _Run | None = None

    def solve(self, search: SearchState, reserved_seconds: float = -math.inf) -> None:
        """Improve the search's design and bound until they meet, or only so much time is left.

        Another call with the same search goes on from there.
        """
        search.announce("Proving")
        if search.finished:
            return
        if self._run is None or self._run.search is not search:
            self._run = _Run(search, self._rows)
        self._run.advance(reserved_seconds)


class _Run:
    """The search at one belief."""

    def __init__(self, search: SearchState, rows: list[Row]) -> None:
        self.search = search
        self._problem = problem = search.problem
        self._rows = rows
        self._separation = Separation(problem)
        self._ceilings = Ceilings(self._separation.flow)
        self._repair = CutRepair(problem, on_rows=rows.extend)
        self._reserved_seconds = -math.inf
        low = problem.least_feasible_flow()
        if not problem.data.target:
            low = self._ceilings.least_flow(low)
        self._queue = [_Band(search.bound, low, math.inf, [])] if low < math.inf else []

    def advance(self, reserved_seconds: float) -> None:
        self._reserved_seconds = reserved_seconds
        while True:
            self.search.raise_bound(self._least_queued_bound())
            if self._must_pause():
                return
            for band in self._explore(heapq.heappop(self._queue)):
                heapq.heappush(self._queue, band)

    def _must_pause(self) -> bool:
        return self.search.finished or self.search.clock.left <= self._reserved_seconds

    def _least_queued_bound(self) -> float:
        return self._queue[0].bound if self._queue else math.inf

    def _raise_bound(self, band: _Band, bound: float) -> None:
        band.bound = max(band.bound, bound)
        self.search.raise_bound(min(band.bound, self._least_queued_bound()))

    def _may_work_on(self, band: _Band) -> bool:
        return band.bound <= self.search.cutoff and not self._must_pause()

    def _explore(self, band: _Band) -> list[_Band]:
        """Work on a band, and return what is left of it: nothing, itself, or its two parts."""
        share = self._relax(band)
        program = MasterProgram(self._problem, self._separation.flow.alternatives)
        if share is not None:
            program.leave_out(row for row in self._rows if _relative_deficit(row, share) < -_SLACK)
            self._offer_repaired(share > _MOSTLY_BUILT)
        while self._may_work_on(band):
            rejected = self._solve(band, program)
            if rejected is not None:
                parts = self._split(band, rejected)
                if parts:
                    return parts
                self._rows.append(exclude(self._separation.flow, rejected))
        return [band] if band.bound <= self.search.cutoff else []

    def _rows_of(self, band: _Band) -> list[Row]:
        return [row for row in self._rows if row.holds_from <= band.low] + band.ceiling_rows

    def _relax(self, band: _Band) -> Floats | None:
        """Add rows until the linear program's bound stops rising, and return its solution."""
        program = MasterProgram(self._problem, self._separation.flow.alternatives)
        idle_rounds = 0
        last_bound = 0.0
        while True:
            bound, share = program.relax(self._rows_of(band))
            self._raise_bound(band, bound)
            if share is None or not self._may_work_on(band):
                return None
            idle_rounds = 0 if bound > last_bound * (1 + _LEAST_RISE) else idle_rounds + 1
            last_bound = bound
            rows = self._rows_against(share, band.low)
            self._rows += rows
            if not rows or idle_rounds == _IDLE_ROUNDS:
                return share

    def _rows_against(self, share: Floats, flow_bound: float) -> list[Row]:
        """Rows that a fractional design clearly breaks, as they are found or after rounding."""
        found = self._separation.violated_rows(share, flow_bound)
        if len(found) < _FEW_ROWS:
            found += self._separation.violated_rows(share * _SHRINKING, flow_bound)
        roundings = [strongest_rounding(row, share) for row in found]
        found += [row for row in roundings if row is not None]
        return [row for row in found if _is_clearly_broken(row, share)]

    def _solve(self, band: _Band, program: MasterProgram) -> Flags | None:
        """Solve the master program, and learn from each design on the way.

        Return its optimum if that is infeasible and yet gave no row.
        """
        search = self.search
        latest: Flags | None = None
        is_cut_off = False
        outdated_from = math.inf

        def on_design(built: Flags) -> None:
            nonlocal latest, is_cut_off, outdated_from
            latest = built
            cost = self._problem.cost(built)
            is_cut_off = cost <= search.cutoff and self._cut_off(band, built)
            outdated_from = cost * (1 - _GAP_WORTH_NEW_ROWS) if is_cut_off else math.inf

        def keep_going(bound: float) -> bool:
            self._raise_bound(band, bound)
            return self._may_work_on(band) and bound < outdated_from

        bound, optimum = program.solve(self._rows_of(band), search.cutoff, keep_going, on_design)
        if optimum is not None and (latest is None or (optimum != latest).any()):
            on_design(optimum)
        self._raise_bound(band, bound)
        if latest is not None and self._may_work_on(band):
            self._offer_repaired(latest)
        return optimum if self._may_work_on(band) and not is_cut_off else None

    def _cut_off(self, band: _Band, built: Flags) -> bool:
        """Add the band's rows that a design breaks, and say if there are any. Else offer it."""
        rows = self._separation.violated_rows(built, band.low)
        self._rows += rows
        self._rows += [cover_of(row, built) for row in rows if not _is_clearly_broken(row, built)]
        if rows:
            return True
        self.search.offer(built)
        if band.high == math.inf:
            return False
        ceiling_row = self._ceilings.row_against(built, band.high)
        if ceiling_row is None:
            return False
        band.ceiling_rows.append(ceiling_row)
        return True

    def _split(self, band: _Band, built: Flags) -> list[_Band]:
        """The parts below and from a design's flow, if it breaks rows that hold from that flow."""
        flow = self._problem.flow(built)
        rows = self._separation.violated_rows(built, flow) if band.low < flow < band.high else []
        if not rows:
            return []
        self._rows += rows
        return [
            _Band(band.bound, band.low, flow, band.ceiling_rows.copy()),
            _Band(band.bound, flow, band.high, band.ceiling_rows.copy()),
        ]

    def _offer_repaired(self, wanted: Flags) -> None:
        built = self._repair.complete(wanted, self._problem.data.cost)
        if built is not None:
            self.search.offer(built)


def _is_clearly_broken(row: Row, share: Floats | Flags) -> bool:
    return _relative_deficit(row, share) > _CLEAR_DEFICIT


def _relative_deficit(row: Row, share: Floats | Flags) -> float:
    """A row's deficit as the master program sees it, as a share of its largest coefficient."""
    rounded = in_whole_numbers(row)
    return rounded.deficit(share) / float(np.abs(rounded.coefficients).max(initial=1.0))
