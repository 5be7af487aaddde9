"""The resilience of any model: from performance to response, and from response to belief degree.

The response is a monotone function of the model's uncertain variables, so the operational law gives
its distribution. The resilience is the belief that the response reaches the threshold. For
comparison, Monte Carlo finds the probability of that, with the variables taken as random.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np

from uncres._arrays import Floats
from uncres._frozen import FrozenMap
from uncres._result import Result
from uncres._rows import Rows
from uncres._wording import percent
from uncres.resilience.model_response import ModelResponse
from uncres.resilience.normalization import PerformanceScale
from uncres.resilience.response import allowed_shortfall
from uncres.resilience.sampling import Draws, draw, wilson
from uncres.uncertain.distribution import Distribution
from uncres.uncertain.law import DIRECTION_NAMES, Derived, derive
from uncres.uncertain.numerics import integrate, last_root
from uncres.uncertain.tabulated import table_beliefs
from uncres.uncertain.text import DistributionLike

# The result lists the response at the beliefs 0.01, 0.02, ... 0.99.
_LISTED_BELIEFS = 99

# The expected response is an integral of integrals. So it starts from few panels, and its
# tolerance stays above the error of the inner integrals.
_EXPECTATION_PANELS = 8
_EXPECTATION_TOLERANCE = 1e-9

# Most samples cope or fail by a wide margin, so a rough integral settles them. Only those within
# the margin of the threshold are integrated again, to full accuracy.
_ROUGH_TOLERANCE = 1e-5
_ROUGH_MARGIN = 1e-3


@dataclass(frozen=True, kw_only=True)
class ModelOptions:
    """The options of `uncres.evaluate_model`, which describes them."""

    scale: PerformanceScale
    directions: Sequence[str] | None
    threshold: float
    horizon: float
    belief: float
    samples: int
    law: str
    seed: int


@dataclass(frozen=True)
class AssuredResponse:
    """The response that is reached with a belief.

    Attributes
    ----------
    belief : float
        How sure one wants to be.
    response : float
        The response that is reached, or exceeded, with that belief.

    Examples
    --------
    >>> result = uncres.evaluate_model(
    ...     lambda time, lost: 100 - lost + 0 * time, "linear(0, 40)", undisturbed=100, samples=100
    ... )
    >>> row = result.beliefs[74]
    >>> row.belief, round(row.response, 6)
    (0.75, 0.7)
    """

    belief: float
    response: float


@dataclass(frozen=True, kw_only=True)
class ModelEvaluation(Result):
    """The result of `evaluate_model`.

    Attributes
    ----------
    resilience : float
        The belief that the response reaches the threshold.
    expected_response : float
        The expected value of the response.
    assured_response : float
        The response that is reached with the belief that was asked for.
    probability : float
        The share of random draws in which the response reaches the threshold.
    interval : (float, float)
        Wilson's 95 % interval for that probability.
    response : Distribution
        The response's whole distribution.
    beliefs : Rows of AssuredResponse
        The response that is reached with each of the beliefs 0.01, 0.02, ... 0.99.

    Examples
    --------
    >>> result = uncres.evaluate_model(
    ...     lambda time, lost: 100 - lost + 0 * time, "linear(0, 40)", undisturbed=100, samples=100
    ... )
    >>> round(result.resilience, 6), round(result.expected_response, 6)
    (0.25, 0.8)
    """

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


def assess_model(
    performance: Callable[..., Any], variables: Sequence[DistributionLike], options: ModelOptions
) -> ModelEvaluation:
    """Evaluate the system whose performance is `performance(time, *variables)`."""
    scale = _checked_scale(options.scale)
    function = ModelResponse(performance, options.horizon, scale)
    response = derive(function, variables, options.directions)
    allowed = allowed_shortfall(options.threshold)

    draws = Draws(options.samples, options.law, options.seed)
    probability = _probability_of_coping(function, response.variables, allowed, draws)
    low, high = wilson(np.array([probability]), options.samples)[0].tolist()

    def excess_shortfall(belief: float) -> float:
        return 1 - response.icdf(1 - belief) - allowed

    beliefs = table_beliefs(_LISTED_BELIEFS)
    return ModelEvaluation(
        settings=_settings_used(response, scale, options),
        notes=(),
        expected_response=_expected_response(response),
        resilience=last_root(excess_shortfall),
        assured_response=response.icdf(1 - options.belief),
        probability=probability,
        interval=(low, high),
        response=response,
        beliefs=Rows(AssuredResponse, belief=beliefs, response=response.icdf(1 - beliefs)),
    )


def _checked_scale(scale: PerformanceScale) -> PerformanceScale:
    """The scale with its numbers as floats. Using it once raises any error that it holds."""
    scale.normalize(scale.undisturbed)
    return replace(
        scale,
        undisturbed=_as_float(scale.undisturbed),
        minimum=_as_float(scale.minimum),
        maximum=_as_float(scale.maximum),
    )


def _as_float(number: Any) -> Any:
    """The number as a float. None and 0 stay as they were given."""
    return float(number) if number else number


def _settings_used(response: Derived, scale: PerformanceScale, options: ModelOptions) -> FrozenMap:
    return FrozenMap(
        {
            "variables": response.variables,
            "directions": tuple(DIRECTION_NAMES[sign] for sign in response.signs),
            "undisturbed": scale.undisturbed,
            "kind": scale.kind,
            "minimum": scale.minimum,
            "maximum": scale.maximum,
            "threshold": options.threshold,
            "horizon": options.horizon,
            "belief": options.belief,
            "samples": options.samples,
            "law": options.law,
            "seed": options.seed,
        }
    )


def _expected_response(response: Distribution) -> float:
    edges = np.linspace(0, 1, _EXPECTATION_PANELS + 1)
    (expected,) = integrate(
        lambda rows, beliefs: response.icdf(beliefs),
        edges,
        count=1,
        absolute=_EXPECTATION_TOLERANCE,
    )
    return min(float(expected), 1.0)


def _probability_of_coping(
    function: ModelResponse, variables: Sequence[Distribution], allowed: float, draws: Draws
) -> float:
    """The share of samples whose shortfall is at most `allowed`."""
    coped = 0
    for block in draws.blocks():
        inputs = _draw_inputs(variables, draws, block)
        shortfalls = 1 - function.at_rows(inputs, _ROUGH_TOLERANCE)
        is_close = np.abs(shortfalls - allowed) < _ROUGH_MARGIN
        shortfalls[is_close] = 1 - function.at_rows(inputs[is_close])
        coped += int(np.count_nonzero(shortfalls <= allowed))
    return coped / draws.samples


def _draw_inputs(variables: Sequence[Distribution], draws: Draws, block: int) -> Floats:
    """A block of samples, with a column for each variable."""
    (uniform,) = draws.uniform(block, kinds=1, width=len(variables))
    # One object that is passed twice is one variable, so both inputs get the same draws.
    column_of = {id(variable): column for column, variable in enumerate(variables)}
    columns = [draw(each, uniform[:, column_of[id(each)]], draws.law) for each in variables]
    return np.column_stack(columns)
