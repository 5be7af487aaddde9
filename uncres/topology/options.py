"""The options of `paths` and `cascade`. The public functions say what each one means."""

from dataclasses import dataclass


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
