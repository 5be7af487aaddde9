"""The test that a function rises or falls in each of its inputs, as the operational law needs.

Each input in turn is swept over its range, while the others are held at base points: the corners
of their ranges, and seeded random points between. A function that is seen both to rise and to fall
in one input is refused. No finite test can see a turn that is narrower than its steps.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._errors import InputError
from uncres.uncertain.distribution import Distribution, logit
from uncres.uncertain.overflow import value_past_overflow

# A direction is a sign, so that the direction through nested functions is a product.
RISING = 1
FALLING = -1
NEITHER = 0

# A sweep visits these log-odds: beliefs in steps of 1/256, and both tails down to about 1e-12.
_TAIL = np.geomspace(5.7, 27.6, 16)
_SWEEP = np.concatenate([-_TAIL[::-1], logit(np.arange(1.0, 256) / 256), _TAIL])

# More base points would find more turns, and take longer.
_RANDOM_CORNERS = 16
_RANDOM_POINTS = 48
# An integral is slow to evaluate, so it gets only one in so many of the steps and base points.
_INTEGRAL_THINNING = 4

# A change is noise if it is below this share of the values, plus an integral's absolute error.
_ROUNDING_ERROR = 1e-13
_QUADRATURE_ERROR = 1e-8


class IntegralFunction(ABC):
    """A function whose value is found by quadrature, so it is slow and slightly noisy."""

    @abstractmethod
    def at_rows(self, inputs: Floats) -> Floats:
        """The value at each row of inputs, or NaN where there is none."""

    def __call__(self, *inputs: float) -> float:
        return float(self.at_rows(np.array([inputs]))[0])


def value_or_nan(function: Callable[..., float], inputs: Sequence[float]) -> float:
    """The function's value, or NaN where it has none."""
    try:
        with np.errstate(all="ignore"):
            value = function(*inputs)
    except OverflowError:
        with np.errstate(all="ignore"):
            return value_past_overflow(function, inputs)
    except (ZeroDivisionError, ValueError):
        return math.nan
    return math.nan if isinstance(value, complex) else float(value)


def values_at(function: Callable[..., float], inputs: Floats) -> Floats:
    """The function at each row. It gets plain floats, so it need not know of arrays."""
    if isinstance(function, IntegralFunction):
        values = function.at_rows(inputs)
    else:
        values = np.array([value_or_nan(function, row) for row in inputs.tolist()], np.float64)
    is_undefined = np.isnan(values)
    if is_undefined.any():
        raise InputError(
            f"the function has no value at {_show_point(inputs[is_undefined][0])}; "
            "use distributions that stay inside its domain, and numpy's exp where it overflows"
        )
    return values


def find_directions(function: Callable[..., float], variables: Sequence[Distribution]) -> list[int]:
    """For each input, whether the function is RISING in it, FALLING or NEITHER."""
    thinning = _INTEGRAL_THINNING if isinstance(function, IntegralFunction) else 1
    log_odds = np.append(_SWEEP[:-1:thinning], _SWEEP[-1])
    sweeps = np.array([variable._at_log_odds(log_odds) for variable in variables])
    base_steps = _base_steps(len(variables), len(log_odds), thinning)
    base_points = sweeps[np.arange(len(variables)), base_steps]
    return [_direction(function, base_points, swept, sweep) for swept, sweep in enumerate(sweeps)]


def _base_steps(input_count: int, step_count: int, thinning: int) -> Ints:
    """A row for each base point, which says at which step of its sweep each input is held."""
    last = step_count - 1
    generator = np.random.default_rng(0)
    diagonal = np.full((3, input_count), [[0], [last // 2], [last]])
    corners = generator.choice([0, last], (_RANDOM_CORNERS // thinning, input_count))
    between = generator.integers(0, step_count, (_RANDOM_POINTS // thinning, input_count))
    return np.vstack([diagonal, corners, between])


def _direction(
    function: Callable[..., float], base_points: Floats, swept: int, sweep: Floats
) -> int:
    """The direction in input number `swept`, which takes the values in `sweep`."""
    # Base points that differ only in the swept input would give the same sweep.
    other_inputs = base_points.copy()
    other_inputs[:, swept] = 0

    first_seen_at: dict[int, Floats] = {}
    for base_point in np.unique(other_inputs, axis=0):
        inputs = np.tile(base_point, (len(sweep), 1))
        inputs[:, swept] = sweep
        for direction, step in _first_moves(function, inputs).items():
            first_seen_at.setdefault(direction, inputs[step])
        if RISING in first_seen_at and FALLING in first_seen_at:
            raise InputError(
                f"the function is not monotone in input {swept + 1}: it rises near "
                f"{_show_point(first_seen_at[RISING])} and falls near "
                f"{_show_point(first_seen_at[FALLING])}; the operational law "
                "holds only for monotone functions, so narrow the distributions or the model"
            )
    return next(iter(first_seen_at), NEITHER)


def _first_moves(function: Callable[..., float], inputs: Floats) -> dict[int, int]:
    """For each direction that the function moves in along these rows, the first row to show it."""
    # Infinities become the largest floats, and a quarter of those has finite differences.
    values = np.nan_to_num(values_at(function, inputs)) / 4
    noise = _ROUNDING_ERROR * np.maximum(np.abs(values), np.median(np.abs(values)))
    if isinstance(function, IntegralFunction):
        noise += _QUADRATURE_ERROR

    first_row = {}
    for direction in (RISING, FALLING):
        signed = direction * values
        has_moved = signed - np.minimum.accumulate(signed) > noise
        if has_moved.any():
            first_row[direction] = int(np.argmax(has_moved))
    return first_row


def _show_point(inputs: Floats) -> str:
    numbers = ", ".join(f"{value:.6g}" for value in inputs)
    return f"({numbers})"
