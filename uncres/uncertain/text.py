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

_CALL = re.compile(r"\s*(\w+)\s*\(([^()]*)\)\s*")


def parse_distribution(text: DistributionLike) -> Distribution:
    """The distribution that a text or a plain number stands for. The text is never evaluated.

    Where semicolons separate the numbers, a comma is a decimal mark: `zigzag(2,5; 5; 14)`.
    """
    if isinstance(text, Distribution):
        return text
    if isinstance(text, str) and (call := _CALL.fullmatch(text)):
        name, inside = call[1].casefold(), call[2]
        if name not in FAMILIES:
            raise InputError(f"{quote(call[1])} is not a distribution; {nearest(name, FAMILIES)}")
        arguments = inside.replace(",", ".").split(";") if ";" in inside else inside.split(",")
        return FAMILIES[name]._from_text(arguments)
    try:
        return Constant(to_fraction(text))
    except InputError:
        raise InputError(
            f"{quote(text)} is neither a finite number nor a distribution; "
            "write one such as 3, linear(0, 1) or zigzag(2, 5, 14)"
        ) from None
