"""Refuse an analysis that would take too long, before it starts."""

from uncres._errors import InputError

# A step is one visit of a search to one arc. An ordinary core makes about so many in a minute.
_STEPS_PER_MINUTE = 6e9


def require_time(steps: float, max_minutes: float, work: str, remedy: str = "") -> None:
    """Raise an InputError if so many steps would take longer than `max_minutes`.

    The steps are counted and not timed, so every machine refuses the same networks. The message
    names the `work`, and offers the `remedy`, which ends in a comma and a space, before its own.
    """
    minutes = steps / _STEPS_PER_MINUTE
    if minutes > max_minutes:
        raise InputError(
            f"the network is too large: {work} would take about {minutes:,.1f} minutes; "
            f"{remedy}take a part of the network, or raise --max-minutes from {max_minutes:g}"
        )
