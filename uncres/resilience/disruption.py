"""What a hit does, and what counts as coping with it."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

from uncres import _settings as settings
from uncres._errors import InputError
from uncres._wording import amount, percent
from uncres.network.model import Links, Network, Nodes
from uncres.resilience.response import Service
from uncres.uncertain.distribution import Distribution
from uncres.uncertain.text import DistributionLike

# A clipped tail is told from the belief that would be printed as 0.1 %.
_NOTICEABLE = 0.0005
# A value of exactly 0 or 1 is not clipped, so the tails are measured from just outside.
_BELOW_ZERO = -1e-300
_ABOVE_ONE = 1 + 1e-12


class Laws(NamedTuple):
    """The uncertain variables of one link or node."""

    drop: Distribution
    repair: Distribution


@dataclass(frozen=True, kw_only=True)
class Disruption:
    threshold: float
    horizon: float
    drop: Distribution
    repair: Distribution
    floor: float
    target: float | None
    time_unit: str | None = None  # It only labels: the network's times are in it already.

    def __post_init__(self) -> None:
        if self.target is not None:
            self._require_floor_below(self.target, "target")

    @classmethod
    def read(
        cls,
        threshold: float,
        horizon: float,
        drop: DistributionLike,
        repair: DistributionLike,
        floor: float,
        target: float | None,
        time_unit: str | None = None,
    ) -> Self:
        return cls(
            threshold=settings.THRESHOLD.read(threshold),
            horizon=settings.HORIZON.read(horizon),
            drop=settings.DROP.read(drop),
            repair=settings.REPAIR.read(repair),
            floor=settings.FLOOR.read(floor),
            target=settings.TARGET.read(target),
            time_unit=time_unit,
        )

    def settings(self) -> dict[str, Any]:
        return {
            "threshold": self.threshold,
            "horizon": self.horizon,
            "time_unit": self.time_unit,
            "drop": self.drop,
            "repair": self.repair,
            "floor": self.floor,
            "target": self.target,
        }

    def service(self, intact: float) -> Service:
        if self.target is None:
            self._require_floor_below(intact, "maximum flow")
        return Service(intact, self.floor, self.target or intact, self.horizon)

    def laws(self, table: Links | Nodes, rows: Iterable[int]) -> list[Laws]:
        """Each link's or node's drop and repair time: its own, or else the general one."""
        return [
            Laws(table.drop[row] or self.drop, table.repair[row] or self.repair) for row in rows
        ]

    def notes(self, network: Network) -> list[str]:
        links = network.links
        return clipping_notes(_in_use(links.drop, self.drop), _in_use(links.repair, self.repair))

    def _require_floor_below(self, full: float, name: str) -> None:
        if self.floor >= full:
            raise InputError(
                f"floor: {amount(self.floor)} is not below the {name} of {amount(full)}, so no "
                "flow would count as service; lower --floor"
            )


def _in_use(column: tuple[Distribution | None, ...], general: Distribution) -> set[Distribution]:
    # Counting is far quicker than hashing, and most large networks have no laws of their own.
    if column.count(None) == len(column):
        return {general}
    return {own or general for own in set(column)}


def clipping_notes(drops: Collection[Distribution], repairs: Collection[Distribution]) -> list[str]:
    """A note for each kind of tail that is clipped by enough to matter."""
    beliefs_by_rule = {
        "A drop below 0 counts as 0": [each.cdf(_BELOW_ZERO) for each in drops],
        "A drop above 1 counts as 1": [1 - each.cdf(_ABOVE_ONE) for each in drops],
        "A repair time below 0 counts as 0": [each.cdf(_BELOW_ZERO) for each in repairs],
    }
    return [
        f"{rule}; the belief in one is up to {percent(max(beliefs))}."
        for rule, beliefs in beliefs_by_rule.items()
        if max(beliefs, default=0) >= _NOTICEABLE
    ]
