"""The analyses that may be given a file's name. It is opened here, so that they read nothing."""

from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from uncres.experts import fitting
from uncres.formats.answers import to_answers

P = ParamSpec("P")
T = TypeVar("T")


def _opening(function: Callable[P, T], prepare: Callable[..., Any]) -> Callable[P, T]:
    @wraps(function)
    def opened(*arguments: P.args, **options: P.kwargs) -> T:
        prepared: Callable[..., T] = function
        return prepared(**prepare(*arguments, **options))

    opened.__module__ = "uncres"  # where pickle finds it
    return opened


def _with_answers(answers: Any, **options: Any) -> dict[str, Any]:
    return {"answers": to_answers(answers), **options}


fit = _opening(fitting.fit, _with_answers)
