"""A result's settings in words, for the foot of its page."""

from collections.abc import Collection, Mapping

from uncres._errors import listing
from uncres._values import show

# When one of these is assumed, a note says so, and the settings need not repeat it.
_TOLD_IN_NOTES = ("source", "sink", "decimal")
# A setting may list thousands of ids, of which this many are shown.
_MOST_LISTED = 3


def settings_shown(settings: Mapping[str, object], given: Collection[str] | None) -> dict[str, str]:
    """A line of settings under each heading that has any.

    `given` names the settings that the user chose. If it is None, that is not known, and all
    settings stand under one heading.
    """
    if given is None:
        groups = {"Settings": list(settings)}
    else:
        assumed = [name for name in settings if name not in given]
        groups = {
            "Given": [name for name in settings if name in given],
            "Assumed": [name for name in assumed if name not in _TOLD_IN_NOTES],
        }
    lines = {heading: _line(settings, names) for heading, names in groups.items()}
    return {heading: line for heading, line in lines.items() if line}


def _line(settings: Mapping[str, object], names: list[str]) -> str:
    phrases = []
    for name in names:
        text = _value_text(settings[name])
        if text:
            phrases.append(f"{name.replace('_', '-')} {text}")
    return "; ".join(phrases)


def _value_text(value: object) -> str:
    """A setting's value in words. One that is unset or switched off has none."""
    if value is None or value is False:
        return ""
    if value is True:
        return "yes"
    if isinstance(value, Mapping):
        return ", ".join(_entry_text(key, entry) for key, entry in value.items())
    if isinstance(value, tuple):
        return listing([_value_text(item) for item in value], most=_MOST_LISTED)
    if isinstance(value, float):
        return show(value)
    return str(value)


def _entry_text(key: str, entry: object) -> str:
    """An entry that is more than a string, such as a scenario, is shown by its key alone."""
    return f"{key}={entry}" if isinstance(entry, str) else key
