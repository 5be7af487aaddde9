"""The options of `recover` and `importance`. The public functions say what each one means."""

from dataclasses import dataclass
from typing import Any, Self, TypeAlias

from uncres import _settings as settings
from uncres.network.ids import Ids
from uncres.uncertain.distribution import Distribution
from uncres.uncertain.text import DistributionLike

# Separate ids, or a text such as "1,4,7..9", which only the network can take apart.
ParsedIds: TypeAlias = str | tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class RepairOptions:
    """How repairs are made and planned, whatever the damage."""

    repair: Distribution
    belief: float
    horizon: float | None
    time_unit: str | None
    crews: int
    time_limit: float
    seed: int

    @classmethod
    def read(
        cls,
        *,
        repair: DistributionLike,
        belief: float,
        horizon: float | None,
        time_unit: str | None,
        crews: int,
        time_limit: float,
        seed: int,
    ) -> Self:
        return cls(
            repair=settings.RECOVERY_REPAIR.read(repair),
            belief=settings.RECOVERY_BELIEF.read(belief),
            horizon=settings.RECOVERY_HORIZON.read(horizon),
            time_unit=time_unit,
            crews=settings.CREWS.read(crews),
            time_limit=settings.TIME_LIMIT.read(time_limit),
            seed=settings.SEED.read(seed),
        )

    def settings(self) -> dict[str, Any]:
        """All but the seed, which a result lists last."""
        return {
            "repair": self.repair,
            "belief": self.belief,
            "horizon": self.horizon,
            "time_unit": self.time_unit,
            "crews": self.crews,
            "time_limit": self.time_limit,
        }


@dataclass(frozen=True, kw_only=True)
class NamedDamage:
    """What is down, and the caller's own order of repairs if there is one."""

    failed_links: ParsedIds | None
    failed_nodes: ParsedIds | None
    order: ParsedIds | None

    @classmethod
    def read(cls, failed_links: Ids | None, failed_nodes: Ids | None, order: Ids | None) -> Self:
        return cls(
            failed_links=settings.FAILED_LINKS.read(failed_links),
            failed_nodes=settings.FAILED_NODES.read(failed_nodes),
            order=settings.ORDER.read(order),
        )


@dataclass(frozen=True, kw_only=True)
class RandomDamage:
    """So many random sets of failed links. If `failures` is None, each link fails on its own."""

    samples: int
    failures: int | None
