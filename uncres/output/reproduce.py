"""The Python call that gives a result, for a report that no command line made."""

from collections.abc import Mapping
from typing import Any

from uncres import _settings as settings
from uncres._result import Result
from uncres.uncertain.distribution import Distribution

_FIRST_ARGUMENT = {"fit": "answers", "model": "performance"}


def python_call(result: Result) -> str:
    function = settings.FUNCTIONS.get(result.command, "evaluate_model")
    arguments = [_FIRST_ARGUMENT.get(result.command, "network")]
    if own_class := result.settings.get("performance"):
        arguments.append(f"performance={own_class}(...)")
    for name in _option_names(result):
        value = result.settings.get(name)
        if value not in (None, (), {}):
            arguments.append(f"{name}={_as_written(value)!r}")
    return f"uncres.{function}({', '.join(arguments)})"


def _option_names(result: Result) -> list[str]:
    """The settings that are the function's own, and not those that its network was read with."""
    if result.command == "fit":
        return [each.name for each in settings.FIT]
    if result.command in settings.ANALYSES:
        return [each.name for each in settings.ANALYSES[result.command]]
    return list(result.settings)


def _as_written(value: Any) -> Any:
    """The value in the plain types that a user would type."""
    if isinstance(value, Mapping):
        return {key: _as_written(item) for key, item in value.items()}
    if isinstance(value, tuple):
        return [_as_written(item) for item in value]
    if isinstance(value, Distribution):
        return str(value)
    return value
