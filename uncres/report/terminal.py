"""A result on the terminal: the answer first, then the evidence, then the settings."""

import sys
from collections.abc import Collection

from rich import box
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text

from uncres._result import Result
from uncres.report.pages import parts_of
from uncres.report.parts import Hint, Part, Table, printable
from uncres.report.settings import settings_shown

# In a pipe or a file, this width keeps a sentence on one line, and no id is broken in two.
_UNWRAPPED_WIDTH = 10_000


def print_result(result: Result, given: Collection[str]) -> None:
    """Print a result's page. `given` names the settings that the user chose."""
    console = Console(width=None if sys.stdout.isatty() else _UNWRAPPED_WIDTH)
    console.print(_literal(result.summary(), "bold"))
    for part in parts_of(result):
        _print_part(console, part)
    console.print()
    for heading, line in settings_shown(result.settings, given).items():
        console.print(_literal(f"{heading}: {line}.", "dim"))
    for note in result.notes:
        console.print(_literal(f"Note: {note}", "yellow"))


def _print_part(console: Console, part: Part) -> None:
    """A hint follows directly on what it is about. Any other part gets a blank line first."""
    if isinstance(part, Hint):
        console.print(_literal(part, "dim"))
        return
    console.print()
    if isinstance(part, Table):
        console.print(_rich_table(part))
    else:
        console.print(_literal(part))


def _literal(text: str, style: str = "") -> Text:
    """Text that rich will not read as markup, since it may hold a user's ids."""
    return Text(printable(text), style)


def _rich_table(table: Table) -> RichTable:
    shown = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for position, header in enumerate(table.headers):
        holds_names = position < table.names
        shown.add_column(header, justify="left" if holds_names else "right", overflow="fold")
    for row in table.rows:
        shown.add_row(*(_literal(cell) for cell in row))
    return shown
