"""What the terminal shows for a result: the answer first, then the evidence, then the settings."""

import sys
from collections.abc import Collection
from importlib import import_module

from rich.console import Console

from uncres._result import Result
from uncres.report.terminal import body, footer, plain


def print_result(result: Result, given: Collection[str]) -> None:
    # Each analysis package has a module of pages, which registers them with `body`.
    import_module(f"uncres.report.{type(result).__module__.split('.')[1]}_pages")
    # In a pipe or a file, a sentence stays on one line and no id is broken in two.
    console = Console(width=None if sys.stdout.isatty() else 10_000)
    console.print(plain(result.summary(), "bold"))
    for part in body(result):
        console.print()
        console.print(plain(part) if isinstance(part, str) else part)
    console.print()
    for line in footer(result.settings, given, result.notes):
        console.print(line)
