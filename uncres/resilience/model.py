"""The paper's general framework, for any model: performance, then response, then belief degree."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Literal

import numpy as np

from uncres import _settings as settings
from uncres._arrays import Floats, Ints
from uncres._errors import InputError
from uncres._frozen import FrozenMap
from uncres._result import Result
from uncres._rows import Rows
from uncres._wording import percent
from uncres.resilience.normalization import Kind, normalize
from uncres.resilience.response import allowed_shortfall
from uncres.resilience.sampling import Draws, draw, wilson
from uncres.uncertain.distribution import Distribution
from uncres.uncertain.law import Derived, derive
from uncres.uncertain.monotone import IntegralFunction, value_or_nan
from uncres.uncertain.numerics import integrate, last_root
from uncres.uncertain.tabulated import table_beliefs
from uncres.uncertain.text import DistributionLike

_PANELS = 16
_ROWS_PER_STEP = 1024


@dataclass(frozen=True)
class AssuredResponse:
    """The response that is reached with a belief."""

    belief: float
    response: float


@dataclass(frozen=True, kw_only=True)
class ModelEvaluation(Result):
    """The result of `evaluate_model`. `response` is the response's whole distribution."""

    command: ClassVar[str] = "model"

    resilience: float
    expected_response: float
    assured_response: float
    probability: float
    interval: tuple[float, float]
    response: Distribution
    beliefs: Rows[AssuredResponse]

    def summary(self) -> str:
        return (
            f"You can be {percent(self.resilience)} sure that the system copes; probability "
            f"theory would have said {percent(self.probability)}."
        )

    def _rows(self) -> Rows[Any]:
        return self.beliefs


class _Response(IntegralFunction):
    __name__ = "response"

    def __init__(
        self, performance: Callable[..., Any], horizon: float, scale: dict[str, Any]
    ) -> None:
        self._performance, self._horizon, self._scale = performance, horizon, scale
        self._takes_arrays = True

    def at_rows(self, inputs: Floats, tolerance: float = 1e-11) -> Floats:
        steps = np.array_split(inputs, len(inputs) // _ROWS_PER_STEP + 1)
        return np.concatenate([self._integrate(step, tolerance) for step in steps])

    def _integrate(self, inputs: Floats, tolerance: float) -> Floats:
        undefined = np.zeros(len(inputs), bool)

        def shortfall(rows: Ints, shares: Floats) -> Floats:
            values = self._values(np.column_stack([shares * self._horizon, inputs[rows]]))
            undefined[rows[np.isnan(values)]] = True
            values = np.where(undefined[rows], self._scale["undisturbed"], values)
            return 1 - normalize(values, **self._scale)

        means = integrate(
            shortfall, np.linspace(0, 1, _PANELS + 1), len(inputs), absolute=tolerance
        )
        return np.where(undefined, np.nan, np.clip(1 - means, 0, 1))

    def _values(self, points: Floats) -> Floats:
        """Arrays are tried first, and trusted only as long as they agree with plain numbers."""
        if self._takes_arrays and len(points):
            sample = np.linspace(0, len(points) - 1, 5).astype(int)
            plain = [value_or_nan(self._performance, row) for row in points[sample].tolist()]
            try:
                with np.errstate(all="ignore"):
                    values = np.asarray(self._performance(*points.T.copy()), np.float64)
                if values.shape == (len(points),) and np.allclose(
                    np.where(np.isnan(plain), np.nan, values[sample]), plain, 1e-12, 0, True
                ):
                    return values
            except (TypeError, ValueError, IndexError, AttributeError):
                pass
            self._takes_arrays = False
        return np.array([value_or_nan(self._performance, row) for row in points.tolist()])


def evaluate_model(
    performance: Callable[..., Any],
    *variables: DistributionLike,
    undisturbed: float,
    kind: Kind = "larger",
    minimum: float = 0.0,
    maximum: float | None = None,
    directions: Sequence[Literal["rising", "falling"]] | None = None,
    threshold: float = settings.THRESHOLD.default,
    horizon: float = settings.HORIZON.default,
    belief: float = settings.ASSURED_BELIEF.default,
    samples: int = 10_000,
    law: Literal["same", "gaussian"] = settings.LAW.default,
    seed: int = settings.SEED.default,
) -> ModelEvaluation:
    """Find the resilience of any system whose performance is `performance(time, *variables)`.

    It is scaled as by `normalize`, and the response is its mean over the `horizon`. The response
    must be monotone in each variable; `directions`, if given, say whether it rises or falls and
    are checked. A function that takes numpy arrays runs about twenty times faster.
    """
    if not callable(performance):
        raise InputError("performance: text is never evaluated; pass a function of the time first")
    given = locals()
    wanted = (settings.THRESHOLD, settings.HORIZON, settings.ASSURED_BELIEF, settings.SAMPLES)
    used = settings.read_all((*wanted, settings.LAW, settings.SEED), given)
    scale = {name: given[name] for name in ("undisturbed", "kind", "minimum", "maximum")}
    normalize(undisturbed, **scale)
    scale |= {name: float(scale[name]) for name in scale if name != "kind" and scale[name]}
    function = _Response(performance, used["horizon"], scale)
    response, allowed = (
        derive(function, variables, directions),
        allowed_shortfall(used["threshold"]),
    )

    probability, beliefs = _probability(function, response, allowed, used), table_beliefs(99)
    low, high = wilson(np.array([probability]), used["samples"])[0].tolist()
    names = {1: "rising", 0: "neither", -1: "falling"}
    found = {"variables": response.variables, "directions": tuple(map(names.get, response.signs))}
    expected = integrate(lambda rows, p: response.icdf(p), np.linspace(0, 1, 9), 1, absolute=1e-9)
    return ModelEvaluation(
        settings=FrozenMap(found | scale | used),
        notes=(),
        resilience=last_root(lambda p: 1 - response.icdf(1 - p) - allowed),
        expected_response=min(float(expected[0]), 1.0),
        assured_response=response.icdf(1 - used["belief"]),
        probability=probability,
        interval=(low, high),
        response=response,
        beliefs=Rows(AssuredResponse, belief=beliefs, response=response.icdf(1 - beliefs)),
    )


def _probability(
    function: _Response, response: Derived, allowed: float, used: dict[str, Any]
) -> float:
    coped, variables = 0, response.variables
    column = {id(each): place for place, each in enumerate(variables)}  # one object, one variable
    draws = Draws(used["samples"], used["law"], used["seed"])
    for block in draws.blocks():
        (uniform,) = draws.uniform(block, 1, len(variables))
        drawn = [draw(each, uniform[:, column[id(each)]], used["law"]) for each in variables]
        inputs = np.column_stack(drawn)
        shortfalls = 1 - function.at_rows(inputs, 1e-5)
        close = np.abs(shortfalls - allowed) < 1e-3
        shortfalls[close] = 1 - function.at_rows(inputs[close])
        coped += int((shortfalls <= allowed).sum())
    return float(coped / used["samples"])
