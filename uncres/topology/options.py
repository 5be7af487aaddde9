"""The options of `paths` and `cascade`. The public functions say what each one means."""

from dataclasses import dataclass

from uncres.network.ids import Ids

# This is the unit of a cascade's repair times for a caller who names none.
USUAL_TIME_UNIT = "months"


@dataclass(frozen=True, kw_only=True)
class PathOptions:
    """The fields are in the order in which a result lists its settings."""

    reliability: float
    method: str
    friability: bool
    parallel: bool
    max_minutes: float

    @property
    def may_cancel(self) -> bool:
        """Whether a later path may cancel a part of an earlier one, which a greedy one may not."""
        return self.method == "disjoint"


@dataclass(frozen=True, kw_only=True)
class CascadeOptions:
    """Exactly one of `attack`, `failed` and `sweep` is set. Only a sweep has several tolerances."""

    attack: Ids | None
    failed: Ids | None
    sweep: bool
    tolerances: tuple[float, ...]
    fare: float
    interest: float
    belief: float
    time_unit: str
    parallel: bool
    max_minutes: float
    seed: int


def usual_tolerances(sweep: bool) -> tuple[float, ...]:
    """The tolerances for a caller who gives none. A sweep adds a tight and a generous one."""
    return (0.2, 0.6, 1.0) if sweep else (0.6,)
