"""The options that say how files are read."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from uncres import _settings as settings
from uncres.formats.tables.columns import LINKS, ROAD_LINKS, Schema, fold
from uncres.formats.tables.table import Table


@dataclass(frozen=True, kw_only=True)
class ReadingOptions:
    """The options of `uncres.read_network`, which describes them, after they have been parsed.

    A table of trips or of answers is read by `column`, `encoding`, `decimal` and `sheet` alone.
    """

    source: str | tuple[str, ...] | None = None
    sink: str | tuple[str, ...] | None = None
    nodes: Path | None = None
    undirected: bool = settings.UNDIRECTED.default
    capacity: float | None = None
    column: Mapping[str, str] = field(default_factory=dict)
    encoding: str | None = None
    decimal: str = settings.DECIMAL.default
    sheet: str | None = None
    snap: float | None = None
    estimate_capacity: bool = settings.ESTIMATE_CAPACITY.default
    capacity_table: Path | None = None

    @classmethod
    def from_settings(cls, values: Mapping[str, Any]) -> "ReadingOptions":
        """The options among the settings of a command line, a study or a network."""
        return cls(**settings.read_all(settings.READING, values))

    def as_settings(self) -> dict[str, Any]:
        """The options as a result reports them, with a file's name in place of its path."""
        return {
            name: value.name if isinstance(value, Path) else value
            for name, value in asdict(self).items()
        }

    @property
    def given(self) -> tuple[str, ...]:
        """The names of the options that are not at their defaults."""
        defaults = vars(ReadingOptions())
        return tuple(name for name, value in vars(self).items() if value != defaults[name])

    @property
    def wants_estimates(self) -> bool:
        """Whether missing capacities are to be estimated from the classes of the roads."""
        return self.estimate_capacity or self.capacity_table is not None

    @property
    def link_schema(self) -> Schema:
        """The columns to look for in a table of links."""
        return ROAD_LINKS if self.wants_estimates else LINKS

    def for_nodes(self, links: Table) -> "ReadingOptions":
        """The options for the table of nodes that goes with these links.

        `column` serves both tables. An entry for a name that both have, such as `id`, goes to the
        links if they have its header, and otherwise to the nodes.
        """
        link_headers = {fold(header) for header in links.headers}
        node_columns = {
            name: header
            for name, header in self.column.items()
            if name not in self.link_schema.names or fold(header) not in link_headers
        }
        return replace(self, column=node_columns, sheet=None)
