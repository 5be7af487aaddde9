"""Distributions from the text that `str` gives them, such as `zigzag(2, 5, 14)`."""

import re
from typing import TypeAlias

from uncres._errors import InputError, nearest, quote
from uncres._values import to_fraction
from uncres.uncertain.distribution import Distribution, Parametric
from uncres.uncertain.empirical import Empirical
from uncres.uncertain.families import Constant, Linear, Lognormal, Normal, Zigzag

DistributionLike: TypeAlias = Distribution | str | float

FAMILIES: dict[str, type[Parametric | Empirical]] = {
    "linear": Linear,
    "zigzag": Zigzag,
    "normal": Normal,
    "lognormal": Lognormal,
    "empirical": Empirical,
}

_NAME_AND_ARGUMENTS = re.compile(r"\s*(?P<name>\w+)\s*\((?P<arguments>[^()]*)\)\s*")


def parse_distribution(text: DistributionLike) -> Distribution:
    """Read a distribution from its text. The text is never evaluated.

    Parameters
    ----------
    text : str, float or Distribution
        One of ``linear(low, high)``, ``zigzag(low, median, high)``, ``normal(expected, sigma)``,
        ``lognormal(expected, sigma)`` and ``empirical(value:belief, ...)``, or a plain number for
        a value that is known for sure. A number may be a percentage. Where semicolons separate
        the numbers, a comma is a decimal mark. A distribution is returned as it is.

    Returns
    -------
    Distribution

    Raises
    ------
    InputError
        If the text names no family, or its numbers do not suit the family.

    Examples
    --------
    >>> uncres.parse_distribution("linear(10%, 60%)")
    Linear(low=0.1, high=0.6)
    >>> uncres.parse_distribution("zigzag(2,5; 5; 14)")
    Zigzag(low=2.5, median=5.0, high=14.0)
    >>> uncres.parse_distribution(3)
    Constant(value=3.0)
    """
    if isinstance(text, Distribution):
        return text
    if isinstance(text, str):
        match = _NAME_AND_ARGUMENTS.fullmatch(text)
        if match:
            return _parse_member(match["name"], match["arguments"])
    return _parse_constant(text)


def _parse_member(name: str, arguments: str) -> Distribution:
    family = FAMILIES.get(name.casefold())
    if family is None:
        remedy = nearest(name.casefold(), FAMILIES)
        raise InputError(f"{quote(name)} is not a distribution; {remedy}")
    if ";" in arguments:
        return family._from_text(arguments.replace(",", ".").split(";"))
    return family._from_text(arguments.split(","))


def _parse_constant(text: object) -> Constant:
    try:
        return Constant(to_fraction(text))
    except InputError:
        raise InputError(
            f"{quote(text)} is neither a finite number nor a distribution; "
            "write one such as 3, linear(0, 1) or zigzag(2, 5, 14)"
        ) from None
