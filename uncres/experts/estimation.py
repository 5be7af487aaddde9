"""The member of one family that fits a panel's points, and its parameters in few digits."""

import math
from typing import NamedTuple

import numpy as np

from uncres._arrays import Floats
from uncres._errors import counted
from uncres.experts.options import ValueRange
from uncres.experts.panel import Panel
from uncres.uncertain.distribution import Parametric, family_name, parameter_count
from uncres.uncertain.empirical import Empirical
from uncres.uncertain.families import Linear, Lognormal, Normal, Zigzag

# The parameters of these families are corners, which must stay in the range.
_BOUNDED_FAMILIES = (Linear, Zigzag)

# Digits are counted from a member's spread. Where that is 0 or nearly so, they are counted from
# this share of the largest parameter, or else from a number whose last digit a float still holds.
_LEAST_RELATIVE_SPREAD = 1e-8
_LEAST_SPREAD = 1e-290
# Corners that differ by this share of their size are still different floats.
_LEAST_RELATIVE_WIDTH = 1e-14


class Estimate(NamedTuple):
    """The parameters that were found for a family, and what the user should know of them."""

    parameters: Floats
    notes: tuple[str, ...] = ()


def why_not_fitted(
    family: type[Parametric], panel: Panel, group: Empirical, method: str
) -> str | None:
    """The reason that this family cannot be fitted to the answers, or None if it can."""
    name = family_name(family)
    needed = parameter_count(family)
    if len(panel.values) < needed:
        return f"{name} needs {counted(needed, 'value')}"
    if family is Lognormal:
        has_negative_value = panel.values[0] < 0
        if has_negative_value or np.count_nonzero(panel.values > 0) < needed:
            return f"{name} needs values above 0"
    if method == "moments" and group.variance() == 0:
        return f"{name} has no member of variance 0"
    return None


def by_least_squares(family: type[Parametric], panel: Panel, value_range: ValueRange) -> Estimate:
    # This module imports scipy, which takes longer to import than most commands run.
    from uncres.uncertain.least_squares import fit_corners, fit_normal

    values = panel.values
    beliefs = panel.beliefs
    if family is Normal:
        return Estimate(fit_normal(values, beliefs))
    if family is Lognormal:
        is_positive = values > 0
        return Estimate(fit_normal(np.log(values[is_positive]), beliefs[is_positive]))
    low, high = value_range
    return Estimate(fit_corners(values, beliefs, parameter_count(family), low, high))


def by_moments(family: type[Parametric], group: Empirical, value_range: ValueRange) -> Estimate:
    # This module imports scipy, which takes longer to import than most commands run.
    from uncres.uncertain import moments

    if family is Linear:
        match = moments.match_linear(group, value_range.low, value_range.high)
    elif family is Zigzag:
        match = moments.match_zigzag(group, value_range.low, value_range.high)
    elif family is Lognormal:
        match = moments.match_lognormal(group)
    else:
        match = moments.match_normal(group)
    if match.missed_moment is None:
        return Estimate(match.parameters)
    name = family_name(family)
    note = f"No {name} distribution in the range has the answers' {match.missed_moment}."
    return Estimate(match.parameters, (note,))


def rounded_member(
    family: type[Parametric], parameters: Floats, digits: int, value_range: ValueRange
) -> Parametric:
    """The member with these parameters, rounded so that its spread keeps so many digits."""
    if family in _BOUNDED_FAMILIES:
        return family(*_rounded_corners(parameters, digits, value_range).tolist())
    _, sigma = parameters
    decimals = _decimals(parameters, sigma, digits)
    return family(*_rounded(parameters, decimals).tolist())


def _decimals(parameters: Floats, spread: float, digits: int) -> int:
    """The decimal places at which `spread` has so many significant digits."""
    spread = max(spread, _LEAST_RELATIVE_SPREAD * np.abs(parameters).max(), _LEAST_SPREAD)
    return digits - 1 - math.floor(math.log10(spread))


def _rounded(parameters: Floats, decimals: int) -> Floats:
    # Adding 0.0 turns -0.0 into 0.
    return np.array([round(number, decimals) + 0.0 for number in parameters.tolist()])


def _rounded_corners(corners: Floats, digits: int, value_range: ValueRange) -> Floats:
    """Rounded corners that stay in the range, with the first below the last.

    The best fit may be a jump, which no member is. It becomes the steepest ramp that shows.
    """
    decimals = _decimals(corners, np.ptp(corners), digits)
    corners = _rounded(corners, decimals)
    last_digit = 10.0**-decimals
    least_width = max(last_digit, _LEAST_RELATIVE_WIDTH * np.abs(corners).max())
    corners[-1] = max(corners[-1], corners[0] + least_width)
    corners = np.clip(corners, value_range.low, value_range.high)
    # A jump at the top of the range has been clipped shut again, so it must widen downwards.
    corners[0] = min(corners[0], corners[-1] - least_width)
    return corners
