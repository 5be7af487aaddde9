"""Which distribution do the experts' answers imply?

Every family that can be is fitted to the group's points, by least squares or by moments. Unless the
user names one, the family with the least misfit for each spare point is chosen, where the spare
points are the points less the parameters. So a family gains nothing just by having more parameters.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar

import numpy as np

from uncres._arrays import Floats
from uncres._errors import InputError
from uncres._frozen import FrozenMap
from uncres._result import Result
from uncres._rows import Rows
from uncres._values import show
from uncres.experts.estimation import by_least_squares, by_moments, rounded_member, why_not_fitted
from uncres.experts.options import FitOptions, ValueRange
from uncres.experts.panel import Answers, Expert, Panel
from uncres.uncertain.distribution import Distribution, Parametric, family_name, parameter_count
from uncres.uncertain.empirical import Empirical
from uncres.uncertain.families import Linear, Lognormal, Normal, Zigzag

# Of families that fit equally well, the one that comes first here is chosen.
_FAMILIES: tuple[type[Parametric], ...] = (Linear, Zigzag, Normal, Lognormal)
_FAMILIES_IN_RANGE = ("linear", "zigzag", "empirical")
# So little belief below 0 is not worth a note, unless the user asked for a range.
_NEGLIGIBLE_BELIEF = 0.001
# Scores tie if they differ by no more than the solver's error.
_RELATIVE_TIE = 1e-7
_ABSOLUTE_TIE = 1e-15

# The misfit is found with all the digits that a float has. The parameters are reported without
# the last few, which are noise, and the distribution with few enough to be typed into a study.
_MISFIT_DIGITS = 15
_PARAMETER_DIGITS = 11
_DISTRIBUTION_DIGITS = 6


@dataclass(frozen=True)
class FamilyFit:
    """The member of one family that fits the answers.

    Attributes
    ----------
    family : str
        The family's name.
    parameters : tuple of float
        The member's parameters. For "empirical" they are each value and its belief in turn.
    distribution : Distribution
        The member, with its parameters rounded to about six digits.
    misfit : float
        The sum of the squared differences from the group's beliefs.
    score : float or None
        The misfit for each spare point, or None if there are no more points than parameters.

    Examples
    --------
    >>> result = uncres.fit([(1, 0.15), (2, 0.45), (3, 0.55), (4, 0.85), (5, 0.95)])
    >>> linear = result.fits[0]
    >>> linear.family, round(linear.misfit, 6), round(linear.score, 6)
    ('linear', 0.0105, 0.0035)
    """

    family: str
    parameters: tuple[float, ...]
    distribution: Distribution
    misfit: float
    score: float | None


@dataclass(frozen=True)
class FitPoint:
    """The group's belief at a value, and the fitted one.

    Attributes
    ----------
    value : float
        A value that was asked about.
    belief : float
        The group's belief in at most that value.
    fitted : float
        The chosen distribution's belief in at most that value.

    Examples
    --------
    >>> uncres.fit([(2, 0.25), (4, 0.75)], family="linear").points[0]
    FitPoint(value=2.0, belief=0.25, fitted=0.25)
    """

    value: float
    belief: float
    fitted: float


@dataclass(frozen=True, kw_only=True)
class Fit(Result):
    """The result of `fit`.

    Attributes
    ----------
    family : str
        The name of the family that was chosen.
    parameters : tuple of float
        The parameters of its fitted member.
    distribution : Distribution
        That member, with its parameters rounded to about six digits.
    misfit : float
        The sum of its squared differences from the group's beliefs.
    fits : Rows of FamilyFit
        Every family that could be fitted, with the empirical distribution last.
    points : Rows of FitPoint
        The group's belief and the fitted one, at each value.
    experts : Rows of Expert
        Each expert's distance from the group. It is empty if there is only one expert.
    agreed : bool or None
        Whether every expert agrees with the group, or None if there is only one.

    Examples
    --------
    >>> result = uncres.fit([(2, 0), (5, 0.5), (9.5, 0.75), (14, 1)])
    >>> result.family, result.parameters
    ('zigzag', (2.0, 5.0, 14.0))
    >>> result.distribution.icdf(0.75)
    9.5
    """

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


def fit_answers(answers: Answers, options: FitOptions) -> Fit:
    """Fit every family to the answers, and choose one."""
    panel = Panel(answers)
    value_range = _value_range(answers, options.range)
    if np.ptp(panel.beliefs) == 0:
        raise InputError(
            f"{answers.origin}: the belief never grows; ask about a wider span of values"
        )
    fits, fitting_notes = _fit_families(panel, options, value_range)
    chosen, choice_notes = _choose(fits, options.family)
    choice_notes += _notes_on_range(chosen, fits, value_range, is_given=options.range is not None)
    experts = panel.feedback(options.agreement)
    settings = {
        "family": options.family,
        "method": options.method,
        "range": tuple(value_range),
        "agreement": options.agreement,
    }
    return Fit(
        settings=FrozenMap(settings),
        notes=(*answers.notes, *panel.notes(), *fitting_notes, *choice_notes),
        family=chosen.family,
        parameters=chosen.parameters,
        distribution=chosen.distribution,
        misfit=chosen.misfit,
        fits=Rows.from_records(FamilyFit, fits),
        points=Rows(
            FitPoint,
            value=panel.values,
            belief=panel.beliefs,
            fitted=chosen.distribution.cdf(panel.values),
        ),
        experts=experts,
        agreed=all(expert.agrees for expert in experts) if experts else None,
        _by_expert=panel.by_expert,
        _files=answers.files,
    )


def _value_range(answers: Answers, given: tuple[float, float] | None) -> ValueRange:
    """The range that the user gave, which must hold every answer, or else the usual one."""
    if given is None:
        has_negative_value = any(row.value < 0 for row in answers.rows)
        return ValueRange(-math.inf if has_negative_value else 0.0, math.inf)
    low, high = given
    for row in answers.rows:
        if not low <= row.value <= high:
            raise InputError(
                f"{answers.origin}, {row.where}: {show(row.value)} is outside the range of "
                f"{show(low)} to {show(high)}; correct it, or widen --range"
            )
    return ValueRange(low, high)


def _fit_families(
    panel: Panel, options: FitOptions, value_range: ValueRange
) -> tuple[list[FamilyFit], list[str]]:
    """The fit of each family that has one, with the empirical distribution last, and notes."""
    group = Empirical(zip(panel.values, panel.beliefs, strict=True))
    fits = []
    notes = []
    for family in _FAMILIES:
        reason = why_not_fitted(family, panel, group, options.method)
        if reason is not None:
            if family_name(family) == options.family:
                raise InputError(f"family: {reason}; take another family, or give more answers")
            notes.append(f"Not fitted: {reason}.")
            continue
        if options.method == "moments":
            estimate = by_moments(family, group, value_range)
        else:
            estimate = by_least_squares(family, panel, value_range)
        notes.extend(estimate.notes)
        fits.append(_parametric_fit(family, estimate.parameters, panel, value_range))
    fits.append(_empirical_fit(group))
    return fits, notes


def _parametric_fit(
    family: type[Parametric], parameters: Floats, panel: Panel, value_range: ValueRange
) -> FamilyFit:
    def member(digits: int) -> Parametric:
        return rounded_member(family, parameters, digits, value_range)

    residuals = member(_MISFIT_DIGITS).cdf(panel.values) - panel.beliefs
    misfit = float((residuals**2).sum())
    spare_points = len(panel.values) - parameter_count(family)
    return FamilyFit(
        family=family_name(family),
        parameters=member(_PARAMETER_DIGITS).parameters,
        distribution=member(_DISTRIBUTION_DIGITS),
        misfit=misfit,
        score=misfit / spare_points if spare_points > 0 else None,
    )


def _empirical_fit(group: Empirical) -> FamilyFit:
    return FamilyFit(
        family="empirical",
        parameters=tuple(number for point in group.points for number in point),
        distribution=group,
        misfit=0.0,
        score=None,
    )


def _choose(fits: Sequence[FamilyFit], family: str) -> tuple[FamilyFit, list[str]]:
    """The fit of the family that was asked for, or else the best one, and notes."""
    if family != "best":
        return next(fit for fit in fits if fit.family == family), []
    scores = {fit: fit.score for fit in fits if fit.score is not None}
    if scores:
        return _first_with_least(scores), []
    # No family has a spare point. The empirical one always fits, so it is only the last resort.
    parametric_fits = [fit for fit in fits if fit.family != "empirical"]
    misfits = {fit: fit.misfit for fit in parametric_fits or fits}
    return _first_with_least(misfits), ["Two values cannot tell families apart; ask about more."]


def _notes_on_range(
    chosen: FamilyFit, fits: Sequence[FamilyFit], value_range: ValueRange, is_given: bool
) -> list[str]:
    """A normal or lognormal distribution has no bounds, and so cannot be kept in the range."""
    outside = _belief_outside(chosen, value_range)
    if outside <= (0 if is_given else _NEGLIGIBLE_BELIEF):
        return []
    low, high = value_range
    where = f"below {show(low)}, outside the range"
    if math.isfinite(high):
        where = f"outside the range of {show(low)} to {show(high)}"
    bounded = [fit for fit in fits if fit.family in _FAMILIES_IN_RANGE]
    other, _ = _choose(bounded, "best")
    return [
        f"{chosen.distribution} puts a belief of {outside:.2g} {where}. "
        f"With --family {other.family}, {other.distribution} stays inside."
    ]


def _belief_outside(fit: FamilyFit, value_range: ValueRange) -> float:
    if fit.family in _FAMILIES_IN_RANGE:
        return 0.0
    low, high = value_range
    below = fit.distribution.cdf(low) if math.isfinite(low) else 0.0
    above = 1 - fit.distribution.cdf(high) if math.isfinite(high) else 0.0
    return float(below + above)


def _first_with_least(scores: dict[FamilyFit, float]) -> FamilyFit:
    highest_tie = min(scores.values()) * (1 + _RELATIVE_TIE) + _ABSOLUTE_TIE
    return next(fit for fit, score in scores.items() if score <= highest_tie)
