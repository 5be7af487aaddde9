"""What a hit does, and what counts as coping with it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

from uncres import _settings as settings
from uncres._errors import InputError
from uncres._wording import amount, percent
from uncres.network.model import Links, Network, Nodes
from uncres.resilience.response import Service
from uncres.uncertain.distribution import Distribution
from uncres.uncertain.text import DistributionLike


@dataclass(frozen=True)
class Disruption:
    threshold: float
    horizon: float
    drop: Distribution
    repair: Distribution
    floor: float
    target: float | None

    @classmethod
    def read(
        cls,
        threshold: float,
        horizon: float,
        drop: DistributionLike,
        repair: DistributionLike,
        floor: float,
        target: float | None,
    ) -> Self:
        disruption = cls(
            settings.THRESHOLD.read(threshold),
            settings.HORIZON.read(horizon),
            settings.DROP.read(drop),
            settings.REPAIR.read(repair),
            settings.FLOOR.read(floor),
            settings.TARGET.read(target),
        )
        if disruption.target is not None:
            disruption.require_room(disruption.target, "target")
        return disruption

    def require_room(self, full: float, name: str) -> None:
        if self.floor >= full:
            raise InputError(
                f"floor: {amount(self.floor)} is not below the {name} of {amount(full)}, so no "
                "flow would count as service; lower --floor"
            )

    def service(self, max_flow: float) -> Service:
        return Service(max_flow, self.floor, self.target or max_flow, self.horizon)

    def laws(
        self, table: Links | Nodes, rows: Iterable[int]
    ) -> list[tuple[Distribution, Distribution]]:
        """Each link's or node's drop and repair time: its own, or else the general one."""
        return [(table.drop[row] or self.drop, table.repair[row] or self.repair) for row in rows]

    def notes(self, network: Network) -> list[str]:
        columns = network.links.drop, network.links.repair
        plain = all(column.count(None) == len(column) for column in columns)
        own = {(None, None)} if plain else set(zip(*columns, strict=True))
        return self.clipping([(drop or self.drop, repair or self.repair) for drop, repair in own])

    @staticmethod
    def clipping(laws: list[tuple[Distribution, Distribution]]) -> list[str]:
        """Where a distribution's tail is clipped by enough to matter."""
        drops, repairs = {drop for drop, _ in laws}, {repair for _, repair in laws}
        clipped = {
            "A drop below 0 counts as 0": (each.cdf(-1e-300) for each in drops),
            "A drop above 1 counts as 1": (1 - each.cdf(1 + 1e-12) for each in drops),
            "A repair time below 0 counts as 0": (each.cdf(-1e-300) for each in repairs),
        }
        return [
            f"{rule}; the belief in one is up to {percent(belief)}."
            for rule, beliefs in clipped.items()
            if (belief := max(beliefs, default=0)) >= 0.0005
        ]
