"""How an analysis tells its caller how far it has come."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias


@dataclass(frozen=True)
class Progress:
    """How far an analysis has come. A function's `progress` callback is called with these.

    Attributes
    ----------
    stage : str
        What is being done, in words.
    done : int, default 0
        The steps of this stage that are finished.
    total : int or None, default None
        All its steps, or None where their number is not known.

    Examples
    --------
    >>> reports = []
    >>> result = uncres.compare(uncres.read_network("road7"), samples=100, progress=reports.append)
    >>> reports[-1]
    Progress(stage='Drawing samples', done=0, total=1)
    """

    stage: str
    done: int = 0
    total: int | None = None


OnProgress: TypeAlias = Callable[[Progress], object]


def ignore(progress: Progress) -> None:
    """The callback for a caller who passes none."""
