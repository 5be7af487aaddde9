"""`fit`: which distribution do my experts' answers imply?"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar, Literal

import numpy as np

from uncres import _settings as settings
from uncres._arrays import Floats
from uncres._errors import InputError, counted
from uncres._frozen import FrozenMap
from uncres._result import Result
from uncres._rows import Rows
from uncres._values import show
from uncres.experts.panel import Answers, AnswersLike, Expert, Panel
from uncres.uncertain.distribution import Distribution, Parametric, family_name
from uncres.uncertain.empirical import Empirical
from uncres.uncertain.families import Linear, Lognormal, Normal, Zigzag

_RIVALS: tuple[type[Parametric], ...] = (Linear, Zigzag, Normal, Lognormal)


@dataclass(frozen=True)
class FamilyFit:
    """A family's fit. `misfit` is the sum of squares, and `score` that for each spare point."""

    family: str
    parameters: tuple[float, ...]
    distribution: Distribution
    misfit: float
    score: float | None


@dataclass(frozen=True)
class FitPoint:
    """The group's belief at a value, and the fitted one."""

    value: float
    belief: float
    fitted: float


@dataclass(frozen=True, kw_only=True)
class Fit(Result):
    """The result of `fit`. `distribution` has the parameters rounded to about six digits."""

    command: ClassVar[str] = "fit"

    family: str
    parameters: tuple[float, ...]
    distribution: Distribution
    misfit: float
    fits: Rows[FamilyFit]
    points: Rows[FitPoint]
    experts: Rows[Expert]
    agreed: bool | None
    _by_expert: dict[str, Empirical] = field(repr=False, compare=False)
    _files: tuple[Path, ...] = field(repr=False, compare=False)

    def summary(self) -> str:
        gap = np.abs(self.points.column("belief") - self.points.column("fitted")).max()
        return f"The answers fit {self.distribution}, to within {gap:.3f} in belief."

    def _inputs(self) -> tuple[Path, ...]:
        return self._files

    def _rows(self) -> Rows[Any]:
        return self.fits


def experts_distributions(result: Fit) -> dict[str, Empirical]:
    """Each expert's own answers, by the expert's name."""
    return result._by_expert


def fit(
    answers: AnswersLike,
    *,
    family: str = settings.FAMILY.default,
    method: Literal["least-squares", "moments"] = settings.FIT_METHOD.default,
    range: str | Sequence[float] | None = settings.RANGE.default,
    agreement: float = settings.AGREEMENT.default,
) -> Fit:
    """Fit a distribution to experts' answers, or to plain observations.

    `answers` is a file, pairs of a value and the belief in at most that value, a list of
    observations, a mapping from each expert to such a list, or a table's columns by name. A
    bounded family stays in `range`. Experts agree if none is further than `agreement` from the
    group in belief.
    """
    used = settings.read_all(settings.FIT, locals())
    assert isinstance(answers, Answers)
    panel = Panel(answers)
    used["range"] = low, high = _bounds(answers, used["range"])
    if not np.ptp(panel.beliefs):
        raise InputError(
            f"{answers.origin}: the belief never grows; ask about a wider span of values"
        )
    group = Empirical(zip(panel.values, panel.beliefs, strict=True))
    fits = []
    for rival in _RIVALS:
        if fault := _unfit(rival, panel, group, used["method"]):
            if family_name(rival) == used["family"]:
                raise InputError(f"family: {fault}; take another family, or give more answers")
            panel.notes.append(f"Not fitted: {fault}.")
        else:
            fits.append(_fit(rival, panel, group, used["method"], low, high))
    flat = tuple(number for point in group.points for number in point)
    fits.append(FamilyFit("empirical", flat, group, 0.0, None))
    best = _choose(fits, used["family"], panel.notes)
    experts = panel.feedback(used["agreement"])
    return Fit(
        settings=FrozenMap(used),
        notes=tuple(panel.notes),
        _by_expert=panel.by_expert(),
        _files=answers.files,
        family=best.family,
        parameters=best.parameters,
        distribution=best.distribution,
        misfit=best.misfit,
        fits=Rows.from_records(FamilyFit, fits),
        points=Rows(
            FitPoint,
            value=panel.values,
            belief=panel.beliefs,
            fitted=best.distribution.cdf(panel.values),
        ),
        experts=experts,
        agreed=all(each.agrees for each in experts) if experts else None,
    )


def _bounds(answers: Answers, named: tuple[float, float] | None) -> tuple[float, float]:
    low, high = named or (
        -math.inf if any(row.value < 0 for row in answers.rows) else 0.0,
        math.inf,
    )
    if outside := next((row for row in answers.rows if not low <= row.value <= high), None):
        raise InputError(
            f"{answers.origin}, {outside.where}: {show(outside.value)} is outside the range of "
            f"{show(low)} to {show(high)}; correct it, or widen --range"
        )
    return low, high


def _unfit(family: type[Parametric], panel: Panel, group: Empirical, method: str) -> str | None:
    name, count = family_name(family), len(family.__match_args__)
    if len(panel.values) < count:
        return f"{name} needs {counted(count, 'value')}"
    if family is Lognormal and (panel.values[0] < 0 or (panel.values > 0).sum() < count):
        return f"{name} needs values above 0"
    if method == "moments" and not group.variance():
        return f"{name} has no member of variance 0"
    return None


def _fit(
    family: type[Parametric], panel: Panel, group: Empirical, method: str, low: float, high: float
) -> FamilyFit:
    from uncres.uncertain import least_squares, moments  # with the slow import of scipy

    name, count = family_name(family), len(family.__match_args__)
    values, beliefs, bounded = panel.values, panel.beliefs, family in (Linear, Zigzag)
    if method == "moments" and bounded:
        found, missed = moments.match_corners(group, count, low, high)
        if missed:
            panel.notes.append(f"No {name} distribution in the range has the answers' {missed}.")
    elif method == "moments":
        normal = np.array([group.mean(), math.sqrt(group.variance())])
        found = moments.match_lognormal(group) if family is Lognormal else normal
    elif bounded:
        found = least_squares.fit_corners(values, beliefs, count, low, high)
    elif family is Lognormal:
        found = least_squares.fit_normal(np.log(values[values > 0]), beliefs[values > 0])
    else:
        found = least_squares.fit_normal(values, beliefs)

    def rounded(digits: int) -> Parametric:
        spread = np.ptp(found) if bounded else found[1]
        places = (
            digits - 1 - math.floor(math.log10(max(spread, 1e-8 * np.abs(found).max(), 1e-290)))
        )
        numbers: Floats = np.array([round(each, places) + 0.0 for each in found.tolist()])
        if bounded:
            step = max(10.0**-places, 1e-14 * np.abs(numbers).max())  # a jump is a steep ramp
            numbers[-1] = max(numbers[-1], numbers[0] + step)
            numbers = np.clip(numbers, low, high)
            numbers[0] = min(numbers[0], numbers[-1] - step)
        return family(*numbers.tolist())

    misfit = float(((rounded(15).cdf(values) - beliefs) ** 2).sum())
    score = misfit / (len(values) - count) if len(values) > count else None
    return FamilyFit(name, rounded(11).parameters, rounded(6), misfit, score)


def _choose(fits: list[FamilyFit], family: str, notes: list[str]) -> FamilyFit:
    if family != "best":
        return next(each for each in fits if each.family == family)
    scores = {each: each.score for each in fits if each.score is not None}
    if not scores:
        notes.append("Two values cannot tell families apart; ask about more.")
        scores = {each: each.misfit for each in fits[:-1] or fits}  # the last is empirical
    least = min(scores.values())
    return next(each for each, score in scores.items() if score <= least * (1 + 1e-7) + 1e-15)
