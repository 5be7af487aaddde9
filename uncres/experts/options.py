"""The options of `fit`."""

from dataclasses import dataclass
from typing import NamedTuple


class ValueRange(NamedTuple):
    """The range that the answers lie in, and that a bounded family must stay in."""

    low: float
    high: float


@dataclass(frozen=True, kw_only=True)
class FitOptions:
    """The options of `uncres.fit`, which describes them, after they have been parsed."""

    family: str
    method: str
    range: tuple[float, float] | None
    agreement: float
