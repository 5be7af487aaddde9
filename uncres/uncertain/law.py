"""The operational law: the distribution of a monotone function of independent variables."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._errors import InputError, at
from uncres.uncertain.distribution import Distribution, logistic, logit
from uncres.uncertain.monotone import value_or_nan, find_directions, values_at
from uncres.uncertain.numerics import integrate, largest_belief
from uncres.uncertain.text import DistributionLike, parse_distribution

_SIGNS = {"rising": 1, "falling": -1}
_REACHES = (36.0, 72.0, 144.0, 288.0)  # in log-odds; the first is where a belief rounds to 1


def operational_law(
    function: Callable[..., float],
    *variables: DistributionLike,
    directions: Sequence[Literal["rising", "falling"]] | None = None,
) -> Distribution:
    """The distribution of `function(*variables)`, for independent variables.

    The function must rise or fall in each input. That is tested on a grid, which also finds
    the directions; `directions`, if given, must agree with it. One object passed twice is one
    variable, and two equal objects are two.
    """
    return derive(function, variables, directions)


def derive(
    function: Callable[..., float],
    variables: Sequence[DistributionLike],
    directions: Sequence[str] | None = None,
) -> "Derived":
    if not variables:
        raise InputError("the operational law needs a variable; pass one for each input")
    inputs = []
    for position, variable in enumerate(variables, 1):
        with at(f"input {position}"):
            inputs.append(parse_distribution(variable))
    signs = find_directions(function, inputs)
    if directions is not None:
        signs = _confirmed(directions, signs)
    first_use: dict[tuple[int, int], int] = {}
    for position, (variable, sign) in enumerate(zip(inputs, signs, strict=True), 1):
        for origin, direction in _origins(variable, sign):
            if other := first_use.get((id(origin), -direction)):
                raise InputError(
                    f"inputs {other} and {position} rest on one variable, and the result rises "
                    "with it through one and falls through the other; pass it once, or make "
                    "two independent variables"
                )
            first_use[id(origin), direction] = position
    return Derived(function, tuple(inputs), tuple(signs))


def _origins(variable: Distribution, sign: int) -> Iterator[tuple[Distribution, int]]:
    """The variables under an input, through earlier uses of the law, with their directions."""
    if isinstance(variable, Derived):
        for inner, inner_sign in zip(variable.variables, variable.signs, strict=True):
            yield from _origins(inner, sign * inner_sign)
    elif sign:
        yield variable, sign


def _confirmed(directions: Sequence[str], found: list[int]) -> list[int]:
    if len(directions) != len(found) or not set(directions) <= set(_SIGNS):
        raise InputError("directions: give 'rising' or 'falling' for each input")
    for position, (direction, sign) in enumerate(zip(directions, found, strict=True), 1):
        if sign == -_SIGNS[direction]:
            raise InputError(
                f"directions: the function is not {direction} in input {position}; "
                "correct the direction, or leave directions out"
            )
    return [_SIGNS[direction] for direction in directions]


@dataclass(frozen=True, eq=False)
class Derived(Distribution):
    """Rising inputs are taken at the belief asked for, and falling ones at 1 minus it."""

    function: Callable[..., float]
    variables: tuple[Distribution, ...]
    signs: tuple[int, ...]

    def __str__(self) -> str:
        name = getattr(self.function, "__name__", "function")
        return f"{name}({', '.join(map(str, self.variables))})"

    def mean(self) -> float:
        mean = self._moment(0.0, 1)
        if math.isnan(mean):
            raise InputError(f"{self} has no mean, as both tails are infinite; use its median")
        return mean

    def variance(self) -> float:
        mean = self._moment(0.0, 1)
        return self._moment(mean, 2) if math.isfinite(mean) else math.inf

    def _inputs(self, log_odds: Floats) -> Floats:
        pairs = zip(self.variables, self.signs, strict=True)
        return np.column_stack([each._at_log_odds((sign or 1) * log_odds) for each, sign in pairs])

    def _at_log_odds(self, log_odds: Floats) -> Floats:
        log_odds = log_odds.copy()
        for end in (-math.inf, math.inf):
            # x / (1 + x) has a limit at belief 1, but no value at infinity.
            if end in log_odds and math.isnan(
                value_or_nan(self.function, self._inputs(np.array([end]))[0].tolist())
            ):
                log_odds[log_odds == end] = math.copysign(_REACHES[0], end)
        return values_at(self.function, self._inputs(log_odds))

    def _icdf(self, belief: Floats) -> Floats:
        return self._at_log_odds(logit(belief))

    def _cdf(self, x: Floats) -> Floats:
        return largest_belief(lambda rows, beliefs: self._icdf(beliefs) <= x[rows], len(x))

    def _gaussian_icdf(self, probability: Floats) -> Floats:
        raise InputError(f"{self} has no Gaussian counterpart; compare with law 'same'")

    def _moment(self, centre: float, power: int) -> float:
        """Integrate over log-odds, where a heavy tail is a slow exponential with a known sum."""

        def density(log_odds: Floats) -> Floats:
            weight = logistic(log_odds) * logistic(-log_odds)
            return (self._at_log_odds(log_odds) - centre) ** power * weight

        def integrand(rows: Ints, log_odds: Floats) -> Floats:
            return density(log_odds)

        with np.errstate(over="ignore", divide="ignore", invalid="ignore"):
            size = np.abs(density(np.arange(-30.0, 31))).sum()
            for reach in _REACHES:
                outer = density(np.array([-reach, reach]))
                heavy = (np.abs(outer) > 1e-12 * size) | np.isinf(outer)
                if not heavy.any():
                    break
            decay = np.log(np.abs(density(np.array([1 - reach, reach - 1])) / outer))
            tails = float(np.where(decay > 1e-9, outer / decay, outer * math.inf)[heavy].sum())
        if not math.isfinite(tails):
            return tails
        return float(integrate(integrand, np.linspace(-reach, reach, 73), 1)[0]) + tails
