"""The check that each `--column NAME=HEADER` has a column that is read and a header that exists."""

from uncres._errors import InputError, nearest, quote
from uncres.formats.networks.contents import Contents
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.columns import NODES, fold
from uncres.formats.tables.table import Table

# The file of trips is read later, and its reader checks the header of this column.
_TRIPS = "trips"


def require_chosen_columns(contents: Contents, reading: ReadingOptions) -> None:
    link_columns = reading.link_schema.names
    for name, header in reading.column.items():
        _require_known(name, (*link_columns, *NODES.names, _TRIPS))
        if name == _TRIPS:
            continue
        tables: list[Table] = []
        if name in link_columns:
            tables.append(contents.links)
        if name in NODES.names:
            tables.extend(contents.nodes)
        _require_header(name, header, tables)


def _require_known(name: str, known: tuple[str, ...]) -> None:
    if name not in known:
        raise InputError(
            f"column: {quote(name)} is not a column that is read; {nearest(name, known)}"
        )


def _require_header(name: str, header: str, tables: list[Table]) -> None:
    """One of the tables that could have the column must have its header."""
    headers = [written for table in tables for written in table.headers if written]
    if not headers:
        raise InputError(f"column: '{name}' belongs to a table of nodes; give one with --nodes")
    if fold(header) not in map(fold, headers):
        raise InputError(
            f"{tables[0].origin}: there is no header {quote(header)} to take '{name}' from; "
            + nearest(header, headers)
        )
