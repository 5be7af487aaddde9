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
    return np.asarray(np.exp(-np.logaddexp(0, -log_odds)))


def logit(belief: Floats) -> Floats:
    return np.asarray(np.log(belief) - np.log1p(-belief))


def as_floats(values: ArrayLike) -> Floats:
    try:
        array = np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError):
        raise InputError(f"{quote(values)} is not a number or an array of numbers") from None
    if np.isnan(array).any():
        raise InputError("a value is NaN; give numbers only")
    return array


def _apply(formula: Callable[[Floats], Floats], array: Floats) -> float | Floats:
    with np.errstate(divide="ignore", over="ignore"):
        result = formula(array.ravel()).reshape(array.shape)
    return result if array.ndim else float(result)


class Distribution(ABC):
    """The distribution of an uncertain variable: for each x, the belief that it is at most x."""

    @overload
    def cdf(self, x: float) -> float: ...
    @overload
    def cdf(self, x: Sequence[float] | NDArray[Any]) -> Floats: ...
    def cdf(self, x: ArrayLike) -> float | Floats:
        """The belief degree that the variable is at most `x`."""
        return _apply(self._cdf, as_floats(x))

    @overload
    def icdf(self, belief: float) -> float: ...
    @overload
    def icdf(self, belief: Sequence[float] | NDArray[Any]) -> Floats: ...
    def icdf(self, belief: ArrayLike) -> float | Floats:
        """The least value that the variable stays within with this belief."""
        beliefs = as_floats(belief)
        if len(outside := beliefs[(beliefs < 0) | (beliefs > 1)]):
            raise InputError(f"belief {show(outside[0])} is not between 0 and 1; give a share")
        return _apply(self._icdf, beliefs)

    @abstractmethod
    def mean(self) -> float:
        """The expected value: the integral of the inverse distribution."""

    @abstractmethod
    def variance(self) -> float:
        """The integral of the inverse distribution's squared distance from the mean."""

    @abstractmethod
    def _cdf(self, x: Floats) -> Floats: ...

    @abstractmethod
    def _icdf(self, belief: Floats) -> Floats: ...

    def _at_log_odds(self, log_odds: Floats) -> Floats:
        """The inverse again. Unbounded families reach tails here that a belief rounds to 1."""
        return self._icdf(logistic(log_odds))

    def _gaussian_icdf(self, probability: Floats) -> Floats:
        """The inverse of the probability law of the same name and parameters."""
        return self._icdf(probability)


class Parametric(Distribution):
    """A frozen dataclass of a few numbers, whose inverse also takes arrays of those numbers."""

    __match_args__: ClassVar[tuple[str, ...]]
    _inverse: ClassVar[Callable[..., Floats]]

    @property
    def parameters(self) -> tuple[float, ...]:
        return tuple(getattr(self, name) for name in self.__match_args__)

    def __post_init__(self) -> None:
        for name in self.__match_args__:
            with at(f"{self._family()}, {name}"):
                object.__setattr__(self, name, to_finite(getattr(self, name)))
        if fault := self._fault():
            raise InputError(f"{self}: {fault}")

    def __str__(self) -> str:
        return f"{self._family()}({', '.join(map(show, self.parameters))})"

    def _fault(self) -> str | None:
        """What is wrong with the parameters, with the remedy."""
        return None

    def _icdf(self, belief: Floats) -> Floats:
        return type(self)._inverse(belief, *self.parameters)

    @classmethod
    def _family(cls) -> str:
        return cls.__name__.lower()

    @classmethod
    def _from_text(cls, arguments: Sequence[str]) -> Self:
        names = cls.__match_args__
        if len(arguments) != len(names):
            raise InputError(
                f"{cls._family()} takes {counted(len(names), 'number')}, not {len(arguments)}; "
                f"write {cls._family()}({', '.join(names)})"
            )
        return cls(*map(to_fraction, arguments))
