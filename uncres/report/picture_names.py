"""The pictures that a command can draw, so that a wrong name is found before any work is done."""

from collections.abc import Mapping
from typing import Any

_CURVES = ("network", "flow", "performance", "response", "threshold")
_BY_COMMAND = {
    "evaluate": _CURVES,
    "compare": ("comparison", *_CURVES),
    "design": ("network", "convergence"),
    "frontier": ("frontier",),
    "recover": ("recovery",),
    "importance": ("ranking", "measures"),
    "paths": ("friability", "resilience"),
    "cascade": ("rounds", "revenue"),
    "fit": ("fit",),
    "info": ("network",),
}


def possible_pictures(command: str, settings: Mapping[str, Any]) -> tuple[str, ...]:
    """A result may still lack one, as a design that was never bred has no convergence."""
    if command == "evaluate" and settings.get("scenarios"):
        return ("scenarios", *_CURVES)
    if command == "importance" and settings.get("samples"):
        return ("ranking", "repair_time", "delay_worth")
    if command == "paths" and settings.get("friability") is False:
        return ("resilience",)
    if command == "cascade" and settings.get("sweep"):
        return ("sweep",)
    return _BY_COMMAND[command]
