"""The one error that bad input raises, and the pieces that its messages are made of."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from difflib import get_close_matches

# These limits keep a message to a line or two, whatever the input was.
_LONGEST_QUOTE = 60
_MOST_CHOICES = 12


class InputError(ValueError):
    """Bad input. The message gives the place, the cause and the remedy.

    It is a `ValueError`, so code that catches those catches this too.

    Examples
    --------
    >>> try:
    ...     uncres.parse_distribution("zigzag(2, 5)")
    ... except uncres.InputError as error:
    ...     print(error)
    zigzag takes 3 numbers, not 2; write zigzag(low, median, high)
    """

    # A traceback then shows the name that users catch the error by.
    __module__ = "uncres"


@contextmanager
def at(place: str) -> Iterator[None]:
    """Put `place` in front of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def quote(value: object) -> str:
    """A user's value, short enough for a message."""
    text = str(value)
    if len(text) > _LONGEST_QUOTE:
        text = text[: _LONGEST_QUOTE - len("...")] + "..."
    return repr(text)


def listing(items: Sequence[str], most: int = 8) -> str:
    """'a, b and c', or the first few and how many more."""
    if len(items) > most:
        return f"{', '.join(items[:most])} and {len(items) - most:,} more"
    if len(items) < 2:
        return "".join(items)
    return f"{', '.join(items[:-1])} and {items[-1]}"


def counted(count: int, noun: str) -> str:
    """'1 link', or '1,200 links'."""
    ending = "" if count == 1 else "s"
    return f"{count:,} {noun}{ending}"


def some(noun: str, ids: Sequence[str]) -> str:
    """'link 3', or 'links 3 and 5'."""
    ending = "s" if len(ids) > 1 else ""
    return f"{noun}{ending} {listing(ids)}"


def note_on_unused(settings: Sequence[str], reason: str, where: str = "") -> str:
    """The note on settings that were given and not used: nowhere, or not for some things."""
    names = listing([quote(name.replace("_", "-")) for name in settings])
    subject = f"The setting {names} was" if len(settings) == 1 else f"The settings {names} were"
    scope = f" for {where}" if where else ""
    return f"{subject} not used{scope}: {reason}."


def nearest(word: str, known: Iterable[str]) -> str:
    """The remedy for an unknown name: the most similar known one, or else the choice."""
    by_lower_case = {name.casefold(): name for name in known}
    similar = get_close_matches(word.casefold(), by_lower_case, n=1)
    if similar:
        return f"did you mean {quote(by_lower_case[similar[0]])}?"
    return f"choose from {listing(list(by_lower_case.values()), most=_MOST_CHOICES)}"
