"""Closed forms. Expressions are only ever built from numbers: no text reaches sympy's parser."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Any

import sympy

from uncres._errors import InputError, listing
from uncres._values import show
from uncres.uncertain.distribution import Distribution
from uncres.uncertain.empirical import Empirical
from uncres.uncertain.families import Constant, Linear, Lognormal, Normal, Zigzag
from uncres.uncertain.law import derive
from uncres.uncertain.text import DistributionLike, parse_distribution

BELIEF = sympy.Symbol("alpha", positive=True)


@dataclass(frozen=True)
class Formula:
    """A sympy expression and its symbols. Call it with their values, in that order."""

    expression: Any
    symbols: tuple[Any, ...]

    def __str__(self) -> str:
        return str(self.expression)

    def __call__(self, *values: float) -> float:
        if len(values) != len(self.symbols):
            raise InputError(
                f"the formula takes {listing(list(map(str, self.symbols)))}; pass those"
            )
        return float(self.expression.subs(list(zip(self.symbols, map(exact, values), strict=True))))

    def latex(self) -> str:
        return str(sympy.latex(self.expression))

    def _repr_latex_(self) -> str:
        return f"$${self.latex()}$$"


def exact(number: float) -> Any:
    """The number as it is written, so that 0.1 is a tenth."""
    return sympy.Rational(*Fraction(show(number)).as_integer_ratio())


def pieces(distribution: Distribution, belief: Any) -> dict[Any, Any]:
    """The inverse distribution's formulas, each under the belief up to which it holds."""
    match distribution:
        case Constant(value):
            return {1: exact(value)}
        case Linear(low, high):
            return _lines([(low, 0), (high, 1)], belief)
        case Zigzag(low, median, high):
            return _lines([(low, 0), (median, 0.5), (high, 1)], belief)
        case Empirical(points):
            return _lines([(points[0][0], 0), *points, (points[-1][0], 1)], belief)
        case Normal(expected, sigma):
            spread = exact(sigma) * sympy.sqrt(3) / sympy.pi
            return {1: exact(expected) + spread * sympy.log(belief / (1 - belief))}
        case Lognormal(expected, sigma):
            return {1: sympy.exp(pieces(Normal(expected, sigma), belief)[1])}
    raise InputError(f"{distribution} has no closed form; use one of the named families")


def _lines(points: list[tuple[float, float]], belief: Any) -> dict[Any, Any]:
    corners = [(exact(value), exact(share)) for value, share in points]
    return {
        end: low + (high - low) * (belief - start) / (end - start)
        for (low, start), (high, end) in pairwise(corners)
        if start < end
    }


def _inverse(distribution: Distribution, belief: Any) -> Any:
    found = pieces(distribution, belief).items()
    return sympy.Piecewise(*((value, belief <= end if end < 1 else True) for end, value in found))


def symbolic_law(expression: Any, variables: Mapping[Any, DistributionLike]) -> Formula:
    """The inverse distribution of a sympy expression of independent variables, at belief alpha.

    `variables` maps each of its symbols to a distribution. As in `operational_law`, an expression
    that is not monotone is refused.
    """
    if not isinstance(expression, sympy.Expr):
        raise InputError("expression: text is never evaluated; build it from sympy symbols")
    if not all(isinstance(symbol, sympy.Symbol) for symbol in variables):
        raise InputError("variables: a key is not a sympy symbol; use those of the expression")
    if unknown := sorted(map(str, expression.free_symbols - set(variables))):
        raise InputError(f"variables: there is no distribution for {listing(unknown)}; add one")
    laws = [parse_distribution(each) for each in variables.values()]
    function = sympy.lambdify(list(variables), expression, "math", dummify=True)
    inverses = {
        symbol: _inverse(law, BELIEF if sign >= 0 else 1 - BELIEF)
        for symbol, law, sign in zip(variables, laws, derive(function, laws).signs, strict=True)
    }
    return Formula(expression.xreplace(inverses), (BELIEF,))
