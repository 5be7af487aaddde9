"""The distribution of a monotone function of independent uncertain variables.

By the operational law (Liu, 2010), the inverse distribution at a belief is the function of the
inputs' inverses: at that belief where the function rises with the input, and at 1 minus it where
the function falls. So nothing is sampled. Beliefs are handled as log-odds, in which 1 minus a
belief is a change of sign, and a far tail does not round to 1.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from uncres._arrays import Floats
from uncres._errors import InputError, at
from uncres.uncertain.distribution import Distribution, logistic, logit
from uncres.uncertain.monotone import (
    FALLING,
    NEITHER,
    RISING,
    find_directions,
    value_or_nan,
    values_at,
)
from uncres.uncertain.numerics import integrate, largest_belief
from uncres.uncertain.text import DistributionLike, parse_distribution

DIRECTION_NAMES = {RISING: "rising", NEITHER: "neither", FALLING: "falling"}
_DECLARABLE_DIRECTIONS = {"rising": RISING, "falling": FALLING}

# At about these log-odds, a belief is the last float below 1.
_ALMOST_CERTAIN = 36.0

# A moment is integrated out to the first of these log-odds at which both tails are negligible.
_CUTOFFS = (_ALMOST_CERTAIN, 72.0, 144.0, 288.0)
# The quadrature starts from so many panels, which are 1 wide at the first cutoff.
_MOMENT_PANELS = 72
# A tail is negligible where the integrand is below this share of its sum over the bulk.
_NEGLIGIBLE = 1e-12
_BULK = np.arange(-30.0, 31)
# A slower rate of decay cannot be told from none, so the tail's integral is taken as infinite.
_SLOWEST_DECAY = 1e-9


def derive(
    function: Callable[..., float],
    variables: Sequence[DistributionLike],
    directions: Sequence[str] | None = None,
) -> "Derived":
    """The distribution of `function(*variables)`, once the law is seen to apply to it."""
    if not variables:
        raise InputError("the operational law needs a variable; pass one for each input")
    inputs = []
    for position, variable in enumerate(variables, 1):
        with at(f"input {position}"):
            inputs.append(parse_distribution(variable))
    signs = find_directions(function, inputs)
    if directions is not None:
        signs = _confirm_directions(directions, signs)
    _refuse_opposed_uses(inputs, signs)
    return Derived(function, tuple(inputs), tuple(signs))


def _confirm_directions(declared: Sequence[str], found: Sequence[int]) -> list[int]:
    """The signs of the directions that the caller declared, if the test contradicts none."""
    if len(declared) != len(found) or not set(declared) <= set(_DECLARABLE_DIRECTIONS):
        raise InputError("directions: give 'rising' or 'falling' for each input")
    for position, (name, sign) in enumerate(zip(declared, found, strict=True), 1):
        if sign == -_DECLARABLE_DIRECTIONS[name]:
            raise InputError(
                f"directions: the function is not {name} in input {position}; "
                "correct the direction, or leave directions out"
            )
    return [_DECLARABLE_DIRECTIONS[name] for name in declared]


def _refuse_opposed_uses(inputs: Sequence[Distribution], signs: Sequence[int]) -> None:
    """One variable cannot be at a belief through one input, and at 1 minus it through another."""
    position_of_use: dict[tuple[int, int], int] = {}
    for position, (variable, sign) in enumerate(zip(inputs, signs, strict=True), 1):
        for underlying, direction in _underlying_variables(variable, sign):
            opposed = position_of_use.get((id(underlying), -direction))
            if opposed is not None:
                raise InputError(
                    f"inputs {opposed} and {position} rest on one variable, and the result rises "
                    "with it through one and falls through the other; pass it once, or make "
                    "two independent variables"
                )
            position_of_use[id(underlying), direction] = position


def _underlying_variables(variable: Distribution, sign: int) -> Iterator[tuple[Distribution, int]]:
    """The variables under an input, through earlier uses of the law, with their directions."""
    if isinstance(variable, Derived):
        for inner, inner_sign in zip(variable.variables, variable.signs, strict=True):
            yield from _underlying_variables(inner, sign * inner_sign)
    elif sign != NEITHER:
        yield variable, sign


@dataclass(frozen=True, eq=False)
class Derived(Distribution):
    """The distribution of `function(*variables)`. `signs` has its direction in each variable."""

    function: Callable[..., float]
    variables: tuple[Distribution, ...]
    signs: tuple[int, ...]

    def __str__(self) -> str:
        name = getattr(self.function, "__name__", "function")
        return f"{name}({', '.join(map(str, self.variables))})"

    def mean(self) -> float:
        mean = self._moment(centre=0.0, power=1)
        if math.isnan(mean):
            raise InputError(f"{self} has no mean, as both tails are infinite; use its median")
        return mean

    def variance(self) -> float:
        mean = self._moment(centre=0.0, power=1)
        if not math.isfinite(mean):
            return math.inf
        return self._moment(centre=mean, power=2)

    def _inputs(self, log_odds: Floats) -> Floats:
        """The function's inputs, with a row for each belief and a column for each variable."""
        columns = [
            variable._at_log_odds(-log_odds if sign == FALLING else log_odds)
            for variable, sign in zip(self.variables, self.signs, strict=True)
        ]
        return np.column_stack(columns)

    def _has_value_at(self, log_odds: float) -> bool:
        (inputs,) = self._inputs(np.array([log_odds])).tolist()
        return not math.isnan(value_or_nan(self.function, inputs))

    def _at_log_odds(self, log_odds: Floats) -> Floats:
        log_odds = log_odds.copy()
        # A function such as x / (1 + x) has a limit at belief 1, but no value at infinity.
        for end in (-math.inf, math.inf):
            if end in log_odds and not self._has_value_at(end):
                log_odds[log_odds == end] = math.copysign(_ALMOST_CERTAIN, end)
        return values_at(self.function, self._inputs(log_odds))

    def _icdf(self, belief: Floats) -> Floats:
        return self._at_log_odds(logit(belief))

    def _cdf(self, x: Floats) -> Floats:
        return largest_belief(lambda rows, beliefs: self._icdf(beliefs) <= x[rows], len(x))

    def _gaussian_icdf(self, probability: Floats) -> Floats:
        raise InputError(f"{self} has no Gaussian counterpart; compare with law 'same'")

    def _moment(self, centre: float, power: int) -> float:
        """The integral over all beliefs of (inverse distribution - centre) ** power.

        The variable of integration is the log-odds, in which a heavy tail is a slow exponential
        whose integral is known.
        """

        def integrand(log_odds: Floats) -> Floats:
            belief_per_log_odds = logistic(log_odds) * logistic(-log_odds)
            return (self._at_log_odds(log_odds) - centre) ** power * belief_per_log_odds

        with np.errstate(over="ignore", divide="ignore", invalid="ignore"):
            tails = _find_tails(integrand)
        if not math.isfinite(tails.integral):
            return tails.integral
        edges = np.linspace(-tails.cutoff, tails.cutoff, _MOMENT_PANELS + 1)
        (between,) = integrate(lambda rows, log_odds: integrand(log_odds), edges, count=1)
        return float(between) + tails.integral


class _Tails(NamedTuple):
    """The integral below `-cutoff` plus that above `cutoff`."""

    cutoff: float
    integral: float


def _find_tails(integrand: Callable[[Floats], Floats]) -> _Tails:
    """Cut the tails off where they are negligible, or else extrapolate them as exponentials."""
    negligible = _NEGLIGIBLE * np.abs(integrand(_BULK)).sum()
    for cutoff in _CUTOFFS:
        at_cutoff = integrand(np.array([-cutoff, cutoff]))
        is_heavy = (np.abs(at_cutoff) > negligible) | np.isinf(at_cutoff)
        if not is_heavy.any():
            break
    one_step_inside = integrand(np.array([1 - cutoff, cutoff - 1]))
    decay_rate = np.log(np.abs(one_step_inside / at_cutoff))
    integrals = np.where(decay_rate > _SLOWEST_DECAY, at_cutoff / decay_rate, at_cutoff * math.inf)
    return _Tails(cutoff, float(integrals[is_heavy].sum()))
