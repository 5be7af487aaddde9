"""The value of a user's function at a point where Python's arithmetic overflows.

`math.exp` and `**` raise an error where numpy would give infinity, and the error does not say what
the whole expression comes to: exp(t) is infinite, but 1 / (1 + exp(t)) is 0. So one input is moved
until the function has a value, and bisection finds the edge of the overflow. There some term is
near 1e308, so the function is either huge itself, or that term has long stopped bending it. In the
second case it is continued in a straight line, which for a logistic curve is level.
"""

import math
from collections.abc import Callable, Iterator, Sequence

# A value beyond this stands for infinity, and one below its inverse for 0.
_HUGE = 1e100
# The edge is found to this share of the input.
_PRECISION = 1e-9
# The function must be straight over two steps of one of these shares of the input. The long one
# gives the better slope, but may reach back past a steep bend.
_STEPS = (1e-2, 1e-6)
_MOST_HALVINGS = 2200  # These are enough to get from the largest float to the smallest.
# Differences below this share of the value are rounding error.
_ROUNDING = 1e-13


def value_past_overflow(function: Callable[..., float], inputs: Sequence[float]) -> float:
    """The function's value where it overflows, or NaN if that cannot be told."""
    # The largest input is the likeliest cause.
    for moved in sorted(range(len(inputs)), key=lambda place: -abs(inputs[place])):

        def along(x: float, moved: int = moved) -> float:
            return _value(function, [*inputs[:moved], x, *inputs[moved + 1 :]])

        start = inputs[moved]
        inside = next((x for x in _further_and_further(start) if not math.isnan(along(x))), None)
        if inside is not None:
            value = _continued(along, _edge(along, inside, outside=start), start)
            if not math.isnan(value):
                return value
    return math.nan


def _value(function: Callable[..., float], inputs: Sequence[float]) -> float:
    try:
        value = function(*inputs)
        return math.nan if isinstance(value, complex) else float(value)
    except (ArithmeticError, ValueError):
        return math.nan


def _further_and_further(start: float) -> Iterator[float]:
    """Points towards 0, and to both sides, at rapidly growing distances."""
    for factor in (2.0, 16.0, 1e4, 1e16, 1e64, 1e256):
        distance = max(abs(start), 1) * factor
        yield from (start / factor, start + distance, start - distance)


def _edge(along: Callable[[float], float], inside: float, outside: float) -> float:
    """A point that has a value, and is next to one that overflows."""
    for _ in range(_MOST_HALVINGS):
        if abs(outside - inside) <= _PRECISION * abs(inside):
            break
        middle = inside / 2 + outside / 2
        if math.isnan(along(middle)):
            outside = middle
        else:
            inside = middle
    return inside


def _continued(along: Callable[[float], float], edge: float, x: float) -> float:
    last = along(edge)
    if abs(last) > _HUGE:
        return math.copysign(math.inf, last)
    if abs(last) < 1 / _HUGE:
        return 0.0
    noise = _ROUNDING * abs(last)
    for share in _STEPS:
        step = math.copysign(share * edge, x - edge)
        before = along(edge - step)
        rise = last - before
        earlier_rise = before - along(edge - 2 * step)
        if step and abs(rise - earlier_rise) <= noise:
            return last if abs(rise) <= noise else last + rise * (x - edge) / step
    return math.nan
