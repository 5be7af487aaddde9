"""Many distributions, inverted together."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._errors import InputError
from uncres.uncertain.distribution import Distribution, Parametric


class Batch:
    """A list of distributions. The members of a parametric family share one array operation."""

    def __init__(self, members: Sequence[Distribution]) -> None:
        self._only = members[0] if len(set(map(id, members))) == 1 else None
        alike: defaultdict[object, list[int]] = defaultdict(list)
        for row, member in enumerate(() if self._only else members):
            alike[type(member) if isinstance(member, Parametric) else member].append(row)
        self._group = np.empty(len(members), np.intp)
        self._place = np.empty(len(members), np.intp)
        self._inverses = []
        for group, rows in enumerate(alike.values()):
            self._group[rows], self._place[rows] = group, range(len(rows))
            self._inverses.append(_joint_inverse([members[row] for row in rows]))

    def icdf(self, rows: Ints, beliefs: Floats) -> Floats:
        """Member `rows[i]` at `beliefs[i]`."""
        with np.errstate(divide="ignore", over="ignore"):
            if self._only:
                return self._only._icdf(beliefs)
            values, groups = np.empty(len(rows)), self._group[rows]
            order = np.argsort(groups, kind="stable")
            for part in np.split(order, np.flatnonzero(np.diff(groups[order])) + 1):
                if len(part):
                    inverse = self._inverses[groups[part[0]]]
                    values[part] = inverse(self._place[rows[part]], beliefs[part])
        return values


def _joint_inverse(members: Sequence[Distribution]) -> Callable[[Ints, Floats], Floats]:
    table = np.array([each.parameters for each in members if isinstance(each, Parametric)]).T
    return partial(_invert, members[0], table)


def _invert(first: Distribution, table: Floats, places: Ints, beliefs: Floats) -> Floats:
    if isinstance(first, Parametric):
        return type(first)._inverse(beliefs, *table[:, places])
    return first._icdf(beliefs)


def repair_times(laws: Sequence[Distribution], belief: float, notes: list[str]) -> Floats:
    """Durations that hold with this belief. A tail below 0 is clipped, with a note."""
    times = Batch(laws).icdf(np.arange(len(laws)), np.full(len(laws), belief))
    if (times < 0).any():
        notes.append("A repair time below 0 counts as 0.")
    times = np.maximum(times, 0)
    if not np.isfinite(times.sum()):
        raise InputError(f"belief: at {belief:g} a repair would never end; give a lower one")
    return times
