"""Experts' answers: checked, and put together into the group's points.

Each expert's points are joined by straight lines. The group's belief at a value is the weighted
mean of the experts' beliefs there, so it too never falls as the value grows. Each expert's distance
from the group is the feedback for the next round of the Delphi method.
"""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from uncres._arrays import Floats
from uncres._errors import InputError, listing
from uncres._rows import Rows
from uncres._values import show
from uncres.uncertain.empirical import Empirical

# The group's beliefs are rounded to so many decimals, so that a weighted mean of ones is 1.
_BELIEF_DECIMALS = 14
# Distances are rounded to so many decimals, so that rounding error decides no tie.
_DISTANCE_DECIMALS = 12


class Answer(NamedTuple):
    """One row: an expert's belief in at most a value, or a plain observation of the value."""

    expert: str  # This is empty if no expert is named.
    weight: float | None
    value: float
    belief: float | None  # This is None for a plain observation.
    where: str  # A message names the row by this, as in "line 3".


class Answers(NamedTuple):
    """All the rows, with the name that messages call them by and the notes from reading them."""

    origin: str
    rows: list[Answer]
    notes: list[str]
    files: tuple[Path, ...] = ()


AnswersLike: TypeAlias = str | os.PathLike[str] | Iterable[Any] | Mapping[Any, Any]


@dataclass(frozen=True)
class Expert:
    """How far one expert is from the group, as feedback for a round of the Delphi method.

    Attributes
    ----------
    id : str
        The expert's name.
    weight : float
        The expert's share of all the weights.
    distance : float
        The largest difference in belief between the expert and the group.
    at_value : float
        The least value at which they differ by that much.
    belief : float
        The expert's belief in at most that value.
    group_belief : float
        The group's belief in at most that value.
    agrees : bool
        Whether the distance is within the `agreement` that was asked for.

    Examples
    --------
    >>> result = uncres.fit({"Ada": [(1, 0.1), (2, 0.9)], "Ben": [(1, 0.5), (2, 0.7)]})
    >>> ada = result.experts.by_id("Ada")
    >>> ada.at_value, ada.belief, ada.group_belief, ada.agrees
    (1.0, 0.1, 0.3, False)
    """

    id: str
    weight: float
    distance: float
    at_value: float
    belief: float
    group_belief: float
    agrees: bool


class Panel:
    """The experts' own distributions, and the group's `beliefs` at the sorted `values`.

    The values are all that were answered for by an expert whose weight is above 0.
    """

    def __init__(self, answers: Answers) -> None:
        rows_by_expert = _rows_by_expert(answers)
        self.by_expert = {
            name: _own_distribution(answers.origin, rows) for name, rows in rows_by_expert.items()
        }
        weights = np.array([_weight(answers.origin, rows) for rows in rows_by_expert.values()])
        if not weights.any():
            raise InputError(f"{answers.origin}: every weight is 0; give an expert more")
        self._weights = weights / weights.sum()

        distributions = list(self.by_expert.values())
        value_lists = [
            tuple(value for value, _ in distribution.points)
            for distribution, weight in zip(distributions, weights, strict=True)
            if weight > 0
        ]
        self._have_same_values = len(set(value_lists)) == 1
        self.values: Floats = np.unique(np.concatenate(value_lists))

        self._own_beliefs = np.array([each.cdf(self.values) for each in distributions])
        mean_beliefs = (self._weights @ self._own_beliefs).round(_BELIEF_DECIMALS)
        # The running maximum removes any fall that rounding error has left.
        self.beliefs: Floats = np.maximum.accumulate(mean_beliefs)

    def notes(self) -> list[str]:
        """What had to be assumed to put the answers together."""
        if self._have_same_values:
            return []
        return [
            "The experts answered for different values. Each was taken to believe 0 below "
            "their least, 1 above their greatest, and along straight lines between."
        ]

    def feedback(self, agreement: float) -> Rows[Expert]:
        """Each expert's distance from the group. A lone expert has no group, and gets no row."""
        if len(self.by_expert) < 2:
            return Rows.from_records(Expert, [])
        experts = [self._compare(row, name, agreement) for row, name in enumerate(self.by_expert)]
        return Rows.from_records(Expert, experts)

    def _compare(self, row: int, name: str, agreement: float) -> Expert:
        own_beliefs = self._own_beliefs[row]
        furthest = np.abs(own_beliefs - self.beliefs).round(_DISTANCE_DECIMALS).argmax()
        belief = float(own_beliefs[furthest])
        group_belief = float(self.beliefs[furthest])
        distance = round(abs(belief - group_belief), _DISTANCE_DECIMALS)
        return Expert(
            id=name,
            weight=float(self._weights[row]),
            distance=distance,
            at_value=float(self.values[furthest]),
            belief=belief,
            group_belief=group_belief,
            agrees=distance <= agreement,
        )


def _error_in(origin: str, rows: Iterable[Answer], message: str) -> InputError:
    places = listing(list(dict.fromkeys(row.where for row in rows)))
    return InputError(f"{origin}, {places}: {message}")


def _rows_by_expert(answers: Answers) -> dict[str, list[Answer]]:
    """Each expert's rows. Either every row has a belief or none has, and likewise a name."""
    origin = answers.origin
    if not answers.rows:
        raise InputError(f"{origin}: there are none; give at least two")
    without_belief = [row for row in answers.rows if row.belief is None]
    if 0 < len(without_belief) < len(answers.rows):
        raise _error_in(origin, without_belief, "there is no belief; fill it in, or remove the row")
    by_expert: dict[str, list[Answer]] = {}
    for row in answers.rows:
        by_expert.setdefault(row.expert, []).append(row)
    if len(by_expert) > 1 and "" in by_expert:
        raise _error_in(origin, by_expert[""], "there is no expert; name one in every row")
    return by_expert


def _weight(origin: str, rows: Sequence[Answer]) -> float:
    """The weight that any of one expert's rows gives, or else 1."""
    row_by_weight = {row.weight: row for row in rows if row.weight is not None}
    if len(row_by_weight) > 1:
        message = "one expert has several weights; give each expert one"
        raise _error_in(origin, row_by_weight.values(), message)
    return next(iter(row_by_weight), 1.0)


def _own_distribution(origin: str, rows: Sequence[Answer]) -> Empirical:
    """The distribution that one expert's rows give."""
    # One value with several beliefs is reported below, as a contradiction.
    if len({(row.value, row.belief) for row in rows}) < 2:
        raise _error_in(origin, rows, "there is only one value; give at least two for each expert")
    if rows[0].belief is None:
        return _from_observations([row.value for row in rows])
    return _from_beliefs(origin, rows)


def _from_observations(observations: Sequence[float]) -> Empirical:
    """Lines through the middle of each step of the observations' cumulative share."""
    values, counts = np.unique(observations, return_counts=True)
    beliefs = (counts.cumsum() - counts / 2) / len(observations)
    return Empirical(zip(values, beliefs, strict=True))


def _from_beliefs(origin: str, rows: Sequence[Answer]) -> Empirical:
    points = sorted((row.value, row.belief or 0.0, row) for row in rows)
    for (value, belief, row), (next_value, next_belief, next_row) in pairwise(points):
        belief_falls = belief > next_belief
        has_two_beliefs = value == next_value and belief != next_belief
        if belief_falls or has_two_beliefs:
            raise _error_in(
                origin,
                (row, next_row),
                f"the answers contradict each other: belief {show(belief)} in at most "
                f"{show(value)}, but {show(next_belief)} in at most {show(next_value)}; each "
                "value has one belief, which cannot fall as the value grows, so ask again",
            )
    # The mapping keeps one copy of an answer that was given twice.
    return Empirical({value: belief for value, belief, _ in points})
