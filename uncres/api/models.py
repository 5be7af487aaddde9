"""The resilience of a system that the user models, which need not be a network."""

from collections.abc import Callable, Sequence
from typing import Any, Literal, overload

from numpy.typing import ArrayLike, NDArray

from uncres import _settings as settings
from uncres._arrays import Floats
from uncres._errors import InputError
from uncres.resilience.model import ModelEvaluation, ModelOptions, assess_model
from uncres.resilience.normalization import Kind, PerformanceScale
from uncres.uncertain.text import DistributionLike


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
    """Find the resilience of any system whose performance is a function of time.

    The performance is scaled as by `normalize`. The response is its mean over the horizon, and the
    resilience is the belief that the response reaches the threshold.

    Parameters
    ----------
    performance : callable
        The model, which is called as ``performance(time, *variables)``. One that takes numpy
        arrays runs about twenty times faster.
    *variables : Distribution, str or float
        The distribution of each uncertain input. The response must be monotone in each. One object
        passed twice is one variable, and two equal objects are two.
    undisturbed : float
        The performance that counts as full service.
    kind : {"larger", "smaller", "nominal"}, default "larger"
        Which performance is better: a larger one, a smaller one, or one nearer to `undisturbed`.
    minimum : float, default 0
        The performance below `undisturbed` that counts as no service. "smaller" does not use it.
    maximum : float, optional
        The performance above `undisturbed` that counts as no service. "smaller" and "nominal"
        need it.
    directions : sequence of {"rising", "falling"}, optional
        The response's direction in each variable. They are checked against a test on a grid,
        which by default finds them.
    threshold : float, default 0.9
        The response that counts as coping.
    horizon : float, default 10
        The time after the disruption over which performance is averaged.
    belief : float, default 0.9
        The belief of the assured response.
    samples : int, default 10000
        The random draws for the comparison with probability.
    law : {"same", "gaussian"}, default "same"
        Whether to draw from the same curves, or from the classical normal and lognormal laws.
    seed : int, default 0
        The same seed gives the same draws.

    Returns
    -------
    ModelEvaluation

    Raises
    ------
    InputError
        If the response is seen not to be monotone, contradicts `directions`, or has no value
        somewhere in the variables' ranges.

    Examples
    --------
    A delay of 5 minutes grows by up to 8, and is back to normal at time 10.

    >>> def delay(time, extra):
    ...     return 5 + extra * (1 - time / 10)
    >>> result = uncres.evaluate_model(
    ...     delay, uncres.Linear(0, 8), kind="smaller", undisturbed=5, maximum=25
    ... )
    >>> round(result.resilience, 4), round(result.assured_response, 4)
    (0.5, 0.82)
    """
    if not callable(performance):
        raise InputError("performance: text is never evaluated; pass a function of the time first")
    options = ModelOptions(
        scale=PerformanceScale(
            undisturbed=undisturbed, kind=kind, minimum=minimum, maximum=maximum
        ),
        directions=directions,
        threshold=settings.THRESHOLD.read(threshold),
        horizon=settings.HORIZON.read(horizon),
        belief=settings.ASSURED_BELIEF.read(belief),
        samples=settings.SAMPLES.read(samples),
        law=settings.LAW.read(law),
        seed=settings.SEED.read(seed),
    )
    return assess_model(performance, variables, options)


@overload
def normalize(
    performance: float,
    *,
    undisturbed: float,
    kind: Kind = ...,
    minimum: float = ...,
    maximum: float | None = ...,
) -> float: ...
@overload
def normalize(
    performance: Sequence[float] | NDArray[Any],
    *,
    undisturbed: float,
    kind: Kind = ...,
    minimum: float = ...,
    maximum: float | None = ...,
) -> Floats: ...
def normalize(
    performance: ArrayLike,
    *,
    undisturbed: float,
    kind: Kind = "larger",
    minimum: float = 0.0,
    maximum: float | None = None,
) -> float | Floats:
    """Scale performance to 1 at `undisturbed`, and to 0 at the worst that is still of use.

    Parameters
    ----------
    performance : float or array_like
        One value, or an array of any shape.
    undisturbed : float
        The performance that counts as full service.
    kind : {"larger", "smaller", "nominal"}, default "larger"
        Which performance is better. "larger", as for a flow, falls to 0 at `minimum`. "smaller",
        as for a delay, falls to 0 at `maximum`. "nominal", as for a voltage, falls to 0 at both.
    minimum : float, default 0
        The performance below `undisturbed` that counts as no service.
    maximum : float, optional
        The performance above `undisturbed` that counts as no service. "smaller" and "nominal"
        need it.

    Returns
    -------
    float or numpy.ndarray
        A share from 0 to 1 for each value.

    Raises
    ------
    InputError
        If a limit that the kind needs is missing, or is on the wrong side of `undisturbed`.

    Examples
    --------
    >>> uncres.normalize(7, undisturbed=14)
    0.5
    >>> uncres.normalize([220, 230, 240], undisturbed=230, kind="nominal", minimum=190, maximum=250)
    array([0.75, 1.  , 0.5 ])
    """
    scale = PerformanceScale(undisturbed=undisturbed, kind=kind, minimum=minimum, maximum=maximum)
    quality = scale.normalize(performance)
    return float(quality) if quality.ndim == 0 else quality
