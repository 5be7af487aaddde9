"""The analyses that may be given a file's name. It is opened here, so that they read nothing."""

from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from uncres.experts import fitting
from uncres.formats.answers import to_answers
from uncres.formats.trips import to_trips
from uncres.network.model import require_network
from uncres.resilience import comparison, evaluation

P = ParamSpec("P")
T = TypeVar("T")


def _opening(function: Callable[P, T], prepare: Callable[..., Any]) -> Callable[P, T]:
    @wraps(function)
    def opened(*arguments: P.args, **options: P.kwargs) -> T:
        prepared: Callable[..., T] = function
        return prepared(**prepare(*arguments, **options))

    opened.__module__ = "uncres"  # where pickle finds it
    return opened


def _with_trips(network: Any, **options: Any) -> dict[str, Any]:
    require_network(network)
    if options.get("trips") is not None:
        options["trips"] = to_trips(options["trips"], network.settings)
    return {"network": network, **options}


def _with_answers(answers: Any, **options: Any) -> dict[str, Any]:
    return {"answers": to_answers(answers), **options}


evaluate = _opening(evaluation.evaluate, _with_trips)
compare = _opening(comparison.compare, _with_trips)
fit = _opening(fitting.fit, _with_answers)
