"""Experts' answers: checked, and put together into the group's points."""

import os
from collections.abc import Iterable, Mapping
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


class Answer(NamedTuple):
    expert: str
    weight: float | None
    value: float
    belief: float | None  # None for a plain observation
    where: str


class Answers(NamedTuple):
    origin: str
    rows: list[Answer]
    notes: list[str]
    files: tuple[Path, ...] = ()


AnswersLike: TypeAlias = str | os.PathLike[str] | Iterable[Any] | Mapping[Any, Any]


@dataclass(frozen=True)
class Expert:
    """Feedback for a Delphi round: the expert's largest `distance` in belief from the group."""

    id: str
    weight: float
    distance: float
    at_value: float
    belief: float
    group_belief: float
    agrees: bool


class Panel:
    """The group's distribution is the weighted mean of the experts', at every value asked about."""

    def __init__(self, answers: Answers) -> None:
        by_expert: dict[str, list[Answer]] = {}
        for answer in answers.rows:
            by_expert.setdefault(answer.expert, []).append(answer)
        self._origin, self.notes = answers.origin, list(answers.notes)
        self.observed = all(answer.belief is None for answer in answers.rows)
        self._require_whole(answers.rows, by_expert)
        self._names, self._own = list(by_expert), list(map(self._distribution, by_expert.values()))
        weights = np.array(list(map(self._weight, by_expert.values())))
        if not weights.any():
            raise InputError(f"{self._origin}: every weight is 0; give an expert more")
        self._weights = weights / weights.sum()
        heard = [own for own, weight in zip(self._own, weights, strict=True) if weight]
        self.values: Floats = np.unique([value for own in heard for value, _ in own.points])
        self._table = np.array([own.cdf(self.values) for own in self._own])
        self.beliefs: Floats = np.maximum.accumulate((self._weights @ self._table).round(14))
        if len({tuple(value for value, _ in own.points) for own in heard}) > 1:
            self.notes.append(
                "The experts answered for different values. Each was taken to believe 0 below "
                "their least, 1 above their greatest, and along straight lines between."
            )

    def by_expert(self) -> dict[str, Empirical]:
        return dict(zip(self._names, self._own, strict=True))

    def feedback(self, tolerance: float) -> Rows[Expert]:
        rows = []
        for name, weight, own in zip(self._names, self._weights.tolist(), self._table, strict=True):
            at = int(np.abs(own - self.beliefs).round(12).argmax())
            value, belief, group = (float(each[at]) for each in (self.values, own, self.beliefs))
            distance = round(abs(belief - group), 12)
            rows.append((name, weight, distance, value, belief, group, distance <= tolerance))
        return Rows.from_records(Expert, [Expert(*row) for row in (rows if len(rows) > 1 else [])])

    def _fail(self, rows: Iterable[Answer], message: str) -> InputError:
        return InputError(f"{self._origin}, {listing([row.where for row in rows])}: {message}")

    def _require_whole(self, rows: list[Answer], by_expert: dict[str, list[Answer]]) -> None:
        if not rows:
            raise InputError(f"{self._origin}: there are none; give at least two")
        if not self.observed and (blank := [row for row in rows if row.belief is None]):
            raise self._fail(blank, "there is no belief; fill it in, or remove the row")
        if len(by_expert) > 1 and "" in by_expert:
            raise self._fail(by_expert[""], "there is no expert; name one in every row")

    def _weight(self, rows: list[Answer]) -> float:
        given = {row.weight: row for row in rows if row.weight is not None}
        if len(given) > 1:
            raise self._fail(given.values(), "one expert has several weights; give each expert one")
        return next(iter(given), 1.0)

    def _distribution(self, rows: list[Answer]) -> Empirical:
        values, counts = np.unique([row.value for row in rows], return_counts=True)
        if len(values) < 2 and len({row.belief for row in rows}) < 2:
            raise self._fail(rows, "there is only one value; give at least two for each expert")
        if self.observed:  # the middle of each step, which keeps the observations' mean
            return Empirical(zip(values, (counts.cumsum() - counts / 2) / len(rows), strict=True))
        points = sorted((row.value, row.belief or 0.0, row) for row in rows)
        for (value, belief, row), (next_value, next_belief, next_row) in pairwise(points):
            if belief > next_belief or (value == next_value and belief != next_belief):
                raise self._fail(
                    (row, next_row),
                    f"the answers contradict each other: belief {show(belief)} in at most "
                    f"{show(value)}, but {show(next_belief)} in at most {show(next_value)}; each "
                    "value has one belief, which cannot fall as the value grows, so ask again",
                )
        return Empirical({value: belief for value, belief, _ in points})
