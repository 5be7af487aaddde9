"""What every uncertainty distribution can do. A family supplies only its formulas."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Any, ClassVar, Self, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from uncres._arrays import Floats
from uncres._errors import InputError, at, counted, quote
from uncres._values import show, to_finite, to_fraction


def logistic(log_odds: Floats) -> Floats:
    """The belief with these log-odds: 1 / (1 + exp(-log_odds)), in a form that cannot overflow."""
    return np.asarray(np.exp(-np.logaddexp(0, -log_odds)))


def logit(belief: Floats) -> Floats:
    """The log-odds of a belief: log(belief / (1 - belief))."""
    return np.asarray(np.log(belief) - np.log1p(-belief))


def as_floats(values: ArrayLike) -> Floats:
    """A caller's number or numbers as an array, in which there is no NaN."""
    try:
        array = np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError):
        raise InputError(f"{quote(values)} is not a number or an array of numbers") from None
    if np.isnan(array).any():
        raise InputError("a value is NaN; give numbers only")
    return array


def _apply(formula: Callable[[Floats], Floats], array: Floats) -> float | Floats:
    """Apply a formula for flat arrays to any shape. A single number gives a plain float."""
    with np.errstate(divide="ignore", over="ignore"):
        result = formula(array.ravel()).reshape(array.shape)
    return float(result) if array.ndim == 0 else result


class Distribution(ABC):
    """The distribution of an uncertain variable: for each x, the belief that it is at most x.

    This is the base of `Constant`, `Linear`, `Zigzag`, `Normal`, `Lognormal` and `Empirical`, and
    of what `operational_law` and `tabulate` return. A distribution never changes. For those six
    families, `str` gives a text that `parse_distribution` reads back.

    Examples
    --------
    >>> days = uncres.Zigzag(2, 5, 14)
    >>> isinstance(days, uncres.Distribution)
    True
    >>> print(days)
    zigzag(2, 5, 14)
    """

    @overload
    def cdf(self, x: float) -> float: ...
    @overload
    def cdf(self, x: Sequence[float] | NDArray[Any]) -> Floats: ...
    def cdf(self, x: ArrayLike) -> float | Floats:
        """Give the belief degree that the variable is at most `x`.

        Parameters
        ----------
        x : float or array_like
            One value, or an array of any shape.

        Returns
        -------
        float or numpy.ndarray
            A belief from 0 to 1 for each value.

        Raises
        ------
        InputError
            If a value is not a number.

        Examples
        --------
        >>> uncres.Zigzag(2, 5, 14).cdf([2, 5, 9.5])
        array([0.  , 0.5 , 0.75])
        """
        return _apply(self._cdf, as_floats(x))

    @overload
    def icdf(self, belief: float) -> float: ...
    @overload
    def icdf(self, belief: Sequence[float] | NDArray[Any]) -> Floats: ...
    def icdf(self, belief: ArrayLike) -> float | Floats:
        """Give the least value that the variable stays within with this belief.

        This is the inverse distribution.

        Parameters
        ----------
        belief : float or array_like
            One belief from 0 to 1, or an array of any shape.

        Returns
        -------
        float or numpy.ndarray
            A value for each belief. An unbounded distribution is infinite at 0 or 1.

        Raises
        ------
        InputError
            If a belief is not a number from 0 to 1.

        Examples
        --------
        >>> uncres.Zigzag(2, 5, 14).icdf(0.75)
        9.5
        """
        beliefs = as_floats(belief)
        outside = beliefs[(beliefs < 0) | (beliefs > 1)]
        if len(outside) > 0:
            raise InputError(f"belief {show(outside[0])} is not between 0 and 1; give a share")
        return _apply(self._icdf, beliefs)

    @abstractmethod
    def mean(self) -> float:
        """Give the expected value, which is the integral of the inverse distribution.

        Returns
        -------
        float
            It is infinite if a tail is too heavy.

        Examples
        --------
        >>> uncres.Zigzag(2, 5, 14).mean()
        6.5
        """

    @abstractmethod
    def variance(self) -> float:
        """Give the integral of the inverse distribution's squared distance from the mean.

        Returns
        -------
        float
            It is infinite if a tail is too heavy.

        Examples
        --------
        >>> uncres.Linear(0, 6).variance()
        3.0
        """

    @abstractmethod
    def _cdf(self, x: Floats) -> Floats:
        """The formula behind `cdf`, for an array that has been checked."""

    @abstractmethod
    def _icdf(self, belief: Floats) -> Floats:
        """The formula behind `icdf`, for an array that has been checked."""

    def _at_log_odds(self, log_odds: Floats) -> Floats:
        """The inverse distribution at the beliefs with these log-odds.

        An unbounded family overrides this, to reach tails where the belief would round to 1.
        """
        return self._icdf(logistic(log_odds))

    def _gaussian_icdf(self, probability: Floats) -> Floats:
        """The inverse of the probability law of the same name and parameters.

        It differs from `_icdf` only for the normal and lognormal families.
        """
        return self._icdf(probability)


def unchecked_icdf(distribution: Distribution, beliefs: Floats) -> Floats:
    """As `icdf`, but quicker, for beliefs that are known to lie between 0 and 1."""
    with np.errstate(divide="ignore", over="ignore"):
        return distribution._icdf(beliefs)


def gaussian_icdf(distribution: Distribution, probabilities: Floats) -> Floats:
    """As `unchecked_icdf`, but with the Gaussian curve for a normal or lognormal distribution."""
    with np.errstate(divide="ignore", over="ignore"):
        return distribution._gaussian_icdf(probabilities)


class Parametric(Distribution):
    """A family whose members are frozen dataclasses of a few numbers.

    A family supplies `mean`, `variance`, `_cdf` and `_inverse`, and `_fault` if some parameters are
    not allowed. `_inverse(belief, *parameters)` is a static method that also takes an array for
    each parameter, so that `Batch` can invert many members at once.
    """

    # The dataclass decorator sets this to the names of the fields.
    __match_args__: ClassVar[tuple[str, ...]]
    _inverse: ClassVar[Callable[..., Floats]]

    @property
    def parameters(self) -> tuple[float, ...]:
        """The numbers that the distribution was made from, in their order.

        Examples
        --------
        >>> uncres.Zigzag(2, 5, 14).parameters
        (2.0, 5.0, 14.0)
        """
        return tuple(getattr(self, name) for name in self.__match_args__)

    def __post_init__(self) -> None:
        for name in self.__match_args__:
            with at(f"{family_name(type(self))}, {name}"):
                number = to_finite(getattr(self, name))
            # A frozen dataclass refuses a plain assignment.
            object.__setattr__(self, name, number)
        fault = self._fault()
        if fault:
            raise InputError(f"{self}: {fault}")

    def __str__(self) -> str:
        numbers = ", ".join(map(show, self.parameters))
        return f"{family_name(type(self))}({numbers})"

    def _fault(self) -> str | None:
        """What is wrong with the parameters, with the remedy, or None if nothing is."""
        return None

    def _icdf(self, belief: Floats) -> Floats:
        return type(self)._inverse(belief, *self.parameters)

    @classmethod
    def _from_text(cls, arguments: Sequence[str]) -> Self:
        """The member whose text has these arguments between its brackets."""
        if len(arguments) != parameter_count(cls):
            name = family_name(cls)
            raise InputError(
                f"{name} takes {counted(parameter_count(cls), 'number')}, not {len(arguments)}; "
                f"write {name}({', '.join(cls.__match_args__)})"
            )
        return cls(*map(to_fraction, arguments))


def family_name(family: type[Parametric]) -> str:
    """The name that a family has in text, such as 'zigzag'."""
    return family.__name__.lower()


def parameter_count(family: type[Parametric]) -> int:
    return len(family.__match_args__)
