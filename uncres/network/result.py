"""The result of any analysis of a network."""

from dataclasses import dataclass, field
from pathlib import Path

from uncres._keys import HIDDEN
from uncres._result import Result
from uncres.network.model import Network


@dataclass(frozen=True, kw_only=True)
class NetworkResult(Result):
    """A result that keeps its `network`, to draw maps on and to find its input files."""

    network: Network = field(repr=False, compare=False, metadata=HIDDEN)

    def _inputs(self) -> tuple[Path, ...]:
        return self.network.provenance.files
