"""The response of a user's model: its normalised performance, averaged over the horizon.

The mean is found by adaptive quadrature over time, for many values of the variables at once. The
model is called with arrays for as long as that agrees with calling it on plain numbers.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from uncres._arrays import Floats, Ints
from uncres.resilience.normalization import PerformanceScale
from uncres.uncertain.monotone import IntegralFunction, value_or_nan
from uncres.uncertain.numerics import integrate

# The quadrature starts from so many panels. More would catch a briefer dip, and take longer.
_PANELS = 16
# This is the absolute error that is allowed in a panel, unless a caller asks for less accuracy.
_TOLERANCE = 1e-11
# About so many rows of inputs are integrated together, which bounds the memory.
_ROWS_PER_CHUNK = 1024

# Each call with arrays is checked at so many points, where it may differ only by rounding.
_SPOT_CHECKS = 5
_SPOT_CHECK_TOLERANCE = 1e-12


class ModelResponse(IntegralFunction):
    """The response as a function of the model's variables."""

    # The response's distribution is printed under this name.
    __name__ = "response"

    def __init__(
        self, performance: Callable[..., Any], horizon: float, scale: PerformanceScale
    ) -> None:
        self._performance = performance
        self._horizon = horizon
        self._scale = scale
        self._takes_arrays = True

    def at_rows(self, inputs: Floats, tolerance: float = _TOLERANCE) -> Floats:
        """The response at each row of inputs, or NaN if the model has no value at some time."""
        chunks = np.array_split(inputs, len(inputs) // _ROWS_PER_CHUNK + 1)
        return np.concatenate([self._integrate(chunk, tolerance) for chunk in chunks])

    def _integrate(self, inputs: Floats, tolerance: float) -> Floats:
        is_undefined = np.zeros(len(inputs), bool)

        def shortfall(rows: Ints, shares_of_horizon: Floats) -> Floats:
            times = shares_of_horizon * self._horizon
            values = self._performance_at(np.column_stack([times, inputs[rows]]))
            is_undefined[rows[np.isnan(values)]] = True
            # An undefined row is given a constant, so that its quadrature ends quickly.
            values = np.where(is_undefined[rows], self._scale.undisturbed, values)
            return 1 - self._scale.normalize(values)

        edges = np.linspace(0, 1, _PANELS + 1)
        mean_shortfalls = integrate(shortfall, edges, len(inputs), absolute=tolerance)
        return np.where(is_undefined, np.nan, np.clip(1 - mean_shortfalls, 0, 1))

    def _performance_at(self, points: Floats) -> Floats:
        """The performance at each row, which holds a time and then the variables."""
        if self._takes_arrays and len(points) > 0:
            values = self._try_arrays(points)
            if values is not None:
                return values
            self._takes_arrays = False
        return self._one_by_one(points)

    def _one_by_one(self, points: Floats) -> Floats:
        return np.array([value_or_nan(self._performance, point) for point in points.tolist()])

    def _try_arrays(self, points: Floats) -> Floats | None:
        """The values from one call with arrays, or None if that fails or gives other values."""
        checked = np.linspace(0, len(points) - 1, _SPOT_CHECKS).astype(int)
        expected = self._one_by_one(points[checked])
        # The model gets a copy, because it may change its arguments in place.
        columns = points.T.copy()
        try:
            with np.errstate(all="ignore"):
                values = np.asarray(self._performance(*columns), np.float64)
        except (TypeError, ValueError, IndexError, AttributeError):
            return None
        if values.shape != (len(points),):
            return None
        # Where a plain number raises an error, an array may give anything, such as infinity.
        has_value = ~np.isnan(expected)
        agrees = np.allclose(
            values[checked][has_value], expected[has_value], rtol=_SPOT_CHECK_TOLERANCE, atol=0
        )
        return values if agrees else None
