"""What a reader tells about its format, so that a file can be matched to it."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from uncres.formats.networks.contents import Contents
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.table import Table


@dataclass(frozen=True, kw_only=True)
class Format:
    """A format of network files: how to read one, and how to recognise one.

    Attributes
    ----------
    read_links
        Reads a file that is given as the network.
    read_nodes
        Reads a file that is given with `--nodes`. Without it, such a file is read as a table.
    claims
        Says whether a file is of this format, whatever its ending suggests.
    suffixes
        The endings of its files, in lower case.
    opening
        For a file of another ending: a regular expression for how its text begins.
    typical_line
        For a file of another ending: a regular expression for the start of any early line.
    has_fixed_decimal_mark
        Whether its numbers always have a decimal point, whatever `--decimal` says.
    """

    read_links: Callable[[Path, ReadingOptions], Contents]
    read_nodes: Callable[[Path, ReadingOptions], Table] | None = None
    claims: Callable[[Path], bool] | None = None
    suffixes: tuple[str, ...] = ()
    opening: str | None = None
    typical_line: str | None = None
    has_fixed_decimal_mark: bool = False
