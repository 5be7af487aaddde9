"""Many distributions, inverted together.

Every link of a network may have a distribution of its own, and a Python call for each would be
slow. So the members of one parametric family are inverted by a single array operation.
"""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._errors import InputError
from uncres.uncertain.distribution import Distribution, Parametric


class _Group:
    """Distributions that one call can invert: those of one parametric family, or equal ones."""

    def __init__(self, members: Sequence[Distribution]) -> None:
        self._first = members[0]
        parameters = [each.parameters for each in members if isinstance(each, Parametric)]
        self._parameter_by_member = np.array(parameters).T

    def icdf(self, members: Ints, beliefs: Floats) -> Floats:
        if isinstance(self._first, Parametric):
            family = type(self._first)
            return family._inverse(beliefs, *self._parameter_by_member[:, members])
        return self._first._icdf(beliefs)


def _rows_by_group(members: Sequence[Distribution]) -> list[list[int]]:
    rows: defaultdict[object, list[int]] = defaultdict(list)
    for row, member in enumerate(members):
        key = type(member) if isinstance(member, Parametric) else member
        rows[key].append(row)
    return list(rows.values())


class Batch:
    """A list of distributions, any of which can be inverted in one call."""

    def __init__(self, members: Sequence[Distribution]) -> None:
        self._groups: list[_Group] = []
        self._group_of_row = np.empty(len(members), np.intp)
        self._index_in_group = np.empty(len(members), np.intp)
        self._only_member: Distribution | None = None
        # Usually every member is the same object, and then no groups are needed.
        if len(set(map(id, members))) == 1:
            self._only_member = members[0]
            return
        for group, rows in enumerate(_rows_by_group(members)):
            self._groups.append(_Group([members[row] for row in rows]))
            self._group_of_row[rows] = group
            self._index_in_group[rows] = range(len(rows))

    def icdf(self, rows: Ints, beliefs: Floats) -> Floats:
        """The inverse distribution of member `rows[i]` at `beliefs[i]`, for each i."""
        with np.errstate(divide="ignore", over="ignore"):
            if self._only_member is not None:
                return self._only_member._icdf(beliefs)
            return self._icdf_by_group(rows, beliefs)

    def _icdf_by_group(self, rows: Ints, beliefs: Floats) -> Floats:
        values = np.empty(len(rows))
        if len(rows) == 0:
            return values
        groups = self._group_of_row[rows]
        order = np.argsort(groups, kind="stable")
        group_starts = np.flatnonzero(np.diff(groups[order])) + 1
        for positions in np.split(order, group_starts):
            group = self._groups[groups[positions[0]]]
            members = self._index_in_group[rows[positions]]
            values[positions] = group.icdf(members, beliefs[positions])
        return values


def repair_times(laws: Sequence[Distribution], belief: float, notes: list[str]) -> Floats:
    """Durations that hold with this belief. One below 0 is clipped, and `notes` is told of it."""
    times = Batch(laws).icdf(np.arange(len(laws)), np.full(len(laws), belief))
    if (times < 0).any():
        notes.append("A repair time below 0 counts as 0.")
    times = np.maximum(times, 0)
    if not np.isfinite(times.sum()):
        raise InputError(f"belief: at {belief:g} a repair would never end; give a lower one")
    return times
