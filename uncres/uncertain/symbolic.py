"""Inverse distributions as sympy expressions, and the operational law on such expressions.

sympy's parser evaluates its input, so expressions are only ever built from numbers here, and no
text reaches it.
"""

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
from uncres.uncertain.monotone import FALLING
from uncres.uncertain.text import DistributionLike, parse_distribution

BELIEF = sympy.Symbol("alpha", positive=True)


@dataclass(frozen=True)
class Formula:
    """A sympy expression and its symbols. Call it with their values, in that order, for a float.

    Attributes
    ----------
    expression : sympy.Expr
        The expression, in exact rational numbers.
    symbols : tuple of sympy.Symbol
        Its symbols, in the order that a call takes their values.

    Examples
    --------
    >>> import sympy
    >>> side = sympy.Symbol("side")
    >>> area = uncres.symbolic_law(side**2, {side: uncres.Linear(1, 3)})
    >>> area.expression, area.symbols
    ((2*alpha + 1)**2, (alpha,))
    >>> area(0.5)
    4.0
    """

    expression: Any
    symbols: tuple[Any, ...]

    def __str__(self) -> str:
        return str(self.expression)

    def __call__(self, *values: float) -> float:
        if len(values) != len(self.symbols):
            names = [str(symbol) for symbol in self.symbols]
            raise InputError(f"the formula takes {listing(names)}; pass those")
        substitutions = list(zip(self.symbols, map(exact, values), strict=True))
        return float(self.expression.subs(substitutions))

    def latex(self) -> str:
        r"""Write the expression in LaTeX.

        Returns
        -------
        str
            The formula, without dollar signs around it.

        Examples
        --------
        >>> import sympy
        >>> days = sympy.Symbol("days")
        >>> print(uncres.symbolic_law(days, {days: uncres.Linear(1, 3)}).latex())
        2 \alpha + 1
        """
        return str(sympy.latex(self.expression))

    def _repr_latex_(self) -> str:
        return f"$${self.latex()}$$"


def exact(number: float) -> Any:
    """The number as it is written, so that 0.1 is a tenth."""
    fraction = Fraction(show(number))
    return sympy.Rational(fraction.numerator, fraction.denominator)


def pieces(distribution: Distribution, belief: Any) -> dict[Any, Any]:
    """The inverse distribution's formulas, each under the belief up to which it holds."""
    match distribution:
        case Constant(value):
            return {1: exact(value)}
        case Linear(low, high):
            return _straight_pieces([(low, 0), (high, 1)], belief)
        case Zigzag(low, median, high):
            return _straight_pieces([(low, 0), (median, 0.5), (high, 1)], belief)
        case Empirical(points):
            least, _ = points[0]
            greatest, _ = points[-1]
            return _straight_pieces([(least, 0), *points, (greatest, 1)], belief)
        case Normal(expected, sigma):
            return {1: _normal_inverse(expected, sigma, belief)}
        case Lognormal(expected, sigma):
            return {1: sympy.exp(_normal_inverse(expected, sigma, belief))}
    raise InputError(f"{distribution} has no closed form; use one of the named families")


def _straight_pieces(points: list[tuple[float, float]], belief: Any) -> dict[Any, Any]:
    """The lines through points of a value and a belief, wherever the belief grows."""
    corners = [(exact(value), exact(its_belief)) for value, its_belief in points]
    return {
        end: low + (high - low) * (belief - start) / (end - start)
        for (low, start), (high, end) in pairwise(corners)
        if start < end
    }


def _normal_inverse(expected: float, sigma: float, belief: Any) -> Any:
    scale = exact(sigma) * sympy.sqrt(3) / sympy.pi
    return exact(expected) + scale * sympy.log(belief / (1 - belief))


def _piecewise_inverse(distribution: Distribution, belief: Any) -> Any:
    branches = []
    for end, formula in pieces(distribution, belief).items():
        condition = (belief <= end) if end < 1 else True
        branches.append((formula, condition))
    return sympy.Piecewise(*branches)


def derive_formula(expression: Any, variables: Mapping[Any, DistributionLike]) -> Formula:
    """The inverse distribution of an expression, whose symbols have these distributions."""
    _require_expression(expression, variables)
    distributions = [parse_distribution(each) for each in variables.values()]
    # With `dummify`, the names of the symbols stay out of the code that sympy generates.
    function = sympy.lambdify(list(variables), expression, "math", dummify=True)
    signs = derive(function, distributions).signs
    inverses = {}
    for symbol, distribution, sign in zip(variables, distributions, signs, strict=True):
        belief = 1 - BELIEF if sign == FALLING else BELIEF
        inverses[symbol] = _piecewise_inverse(distribution, belief)
    return Formula(expression.xreplace(inverses), (BELIEF,))


def _require_expression(expression: Any, variables: Mapping[Any, DistributionLike]) -> None:
    if not isinstance(expression, sympy.Expr):
        raise InputError("expression: text is never evaluated; build it from sympy symbols")
    if not all(isinstance(symbol, sympy.Symbol) for symbol in variables):
        raise InputError("variables: a key is not a sympy symbol; use those of the expression")
    unknown = sorted(map(str, expression.free_symbols - set(variables)))
    if unknown:
        raise InputError(f"variables: there is no distribution for {listing(unknown)}; add one")
