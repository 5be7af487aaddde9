"""Uncertain variables: their text, functions of them, and the 99-method."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal

from uncres._errors import at
from uncres.uncertain.distribution import Distribution
from uncres.uncertain.law import derive
from uncres.uncertain.tabulated import table_of, to_points
from uncres.uncertain.text import DistributionLike, parse_distribution

if TYPE_CHECKING:
    from uncres.uncertain.symbolic import Formula

__all__ = ["operational_law", "parse_distribution", "symbolic_law", "tabulate"]


def operational_law(
    function: Callable[..., float],
    *variables: DistributionLike,
    directions: Sequence[Literal["rising", "falling"]] | None = None,
) -> Distribution:
    """Find the distribution of a monotone function of independent variables.

    Parameters
    ----------
    function : callable
        It is called with a plain float for each variable, and must rise or fall in each.
    *variables : Distribution, str or float
        The distribution of each input. One object passed twice is one variable, and two equal
        objects are two.
    directions : sequence of {"rising", "falling"}, optional
        The function's direction in each input. They are checked against a test on a grid, which
        by default finds them.

    Returns
    -------
    Distribution
        The distribution of ``function(*variables)``.

    Raises
    ------
    InputError
        If the function is seen not to be monotone, has no value somewhere in the variables'
        ranges, or contradicts `directions`; or if it rises with one variable through one input
        and falls with it through another.

    Notes
    -----
    The inverse distribution at a belief is the function of the inputs' inverses, with rising
    inputs at that belief and falling ones at 1 minus it. A turn that is narrower than the grid's
    steps can escape the test.

    References
    ----------
    Liu, B. (2010). Uncertainty Theory: A Branch of Mathematics for Modeling Human Uncertainty.

    Examples
    --------
    >>> work = uncres.Zigzag(2, 5, 14)
    >>> crew = uncres.Linear(1, 3)
    >>> days = uncres.operational_law(lambda work, crew: work / crew, work, crew)
    >>> days.icdf(0.5), round(days.cdf(7), 4)
    (2.5, 0.7812)
    """
    return derive(function, variables, directions)


def symbolic_law(expression: Any, variables: Mapping[Any, DistributionLike]) -> "Formula":
    """Apply the operational law to a sympy expression, for a closed form.

    Parameters
    ----------
    expression : sympy.Expr
        An expression that rises or falls in each of its symbols. Text is refused, because sympy
        would evaluate it.
    variables : mapping
        The distribution of each symbol, as a `Distribution`, its text or a number. The variables
        are taken to be independent.

    Returns
    -------
    Formula
        The expression's inverse distribution, at the belief ``alpha``.

    Raises
    ------
    InputError
        If the expression is seen not to be monotone, or a symbol has no distribution or one
        without a closed form.

    Examples
    --------
    >>> import sympy
    >>> work, crew = sympy.symbols("work crew")
    >>> print(uncres.symbolic_law(work / crew, {work: "linear(2, 6)", crew: "linear(1, 3)"}))
    (4*alpha + 2)/(3 - 2*alpha)
    """
    # sympy is slow to import, and the other functions here do not need it.
    from uncres.uncertain.symbolic import derive_formula

    return derive_formula(expression, variables)


def tabulate(distribution: DistributionLike, *, points: int = 99) -> Distribution:
    """Replace a distribution by the table of Liu's 99-method.

    Parameters
    ----------
    distribution : Distribution, str or float
        The distribution, its text or a number.
    points : int, default 99
        The size of the table, from 2 to a million. With 99, it holds the inverse distribution at
        the beliefs 0.01, 0.02, ... 0.99.

    Returns
    -------
    Distribution
        Straight lines between the table's values. The tails are cut off, which shifts the mean of
        a skewed distribution.

    Examples
    --------
    >>> days = uncres.Lognormal(2, 1)
    >>> round(days.mean(), 2), round(uncres.tabulate(days).mean(), 2)
    (12.97, 11.5)
    """
    with at("points"):
        size = to_points(points)
    return table_of(parse_distribution(distribution), size)
