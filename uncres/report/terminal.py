"""A result on the terminal: the answer first, then the evidence, then the settings."""

import sys
from collections.abc import Collection

from rich import box
from rich.console import Console
from rich.table import Table as Grid
from rich.text import Text

from uncres._result import Result
from uncres.report.pages import parts_of
from uncres.report.parts import Hint, Table, printable, settings_shown


def print_result(result: Result, given: Collection[str]) -> None:
    # In a pipe or a file, a sentence stays on one line and no id is broken in two.
    console = Console(width=None if sys.stdout.isatty() else 10_000)
    console.print(_plain(result.summary(), "bold"))
    for part in parts_of(result):
        if isinstance(part, Hint):
            console.print(_plain(part, "dim"))
        else:
            console.print()
            console.print(_plain(part) if isinstance(part, str) else _grid(part))
    console.print()
    for label, text in settings_shown(result.settings, given).items():
        console.print(_plain(f"{label}: {text}.", "dim"))
    for note in result.notes:
        console.print(_plain(f"Note: {note}", "yellow"))


def _plain(text: str, style: str = "") -> Text:
    """Users' text is never read as markup."""
    return Text(printable(text), style)


def _grid(table: Table) -> Grid:
    grid = Grid(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for place, header in enumerate(table.headers):
        grid.add_column(header, justify="left" if place < table.names else "right", overflow="fold")
    for row in table.rows:
        grid.add_row(*map(_plain, row))
    return grid
