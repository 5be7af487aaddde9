"""The Python call that gives a result, for a report that no command line made."""

from collections.abc import Mapping
from typing import Any

from uncres._commands import COMMANDS
from uncres._result import Result
from uncres._settings import TIME_UNITS
from uncres.uncertain.distribution import Distribution

_FIRST_ARGUMENT = {"fit": "answers", "model": "performance"}


def python_call(result: Result) -> str:
    if command := COMMANDS.get(result.command):
        function = command.function
        names = [each.name for each in command.arguments]
    elif result.command == "model":
        function = "evaluate_model"
        names = list(result.settings)
    else:
        return f"the program that made this {type(result).__name__}"
    if result.settings.get("time_unit") not in TIME_UNITS:
        # Any other unit came from a header, and will again.
        names = [name for name in names if name != "time_unit"]
    arguments = [_FIRST_ARGUMENT.get(result.command, "network")]
    if own_class := result.settings.get("performance"):
        arguments.append(f"performance={own_class}(...)")
    for name in names:
        value = result.settings.get(name)
        if value not in (None, (), {}):
            arguments.append(f"{name}={_as_written(value)!r}")
    return f"uncres.{function}({', '.join(arguments)})"


def _as_written(value: Any) -> Any:
    """The value in the plain types that a user would type."""
    if isinstance(value, Mapping):
        return {key: _as_written(item) for key, item in value.items()}
    if isinstance(value, tuple):
        return [_as_written(item) for item in value]
    if isinstance(value, Distribution):
        return str(value)
    return value
