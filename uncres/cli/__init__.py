"""The `uncres` command: options in, one library call, result out."""

import atexit
import gc
import io
import sys
from typing import Annotated

import typer

from uncres._commands import COMMANDS
from uncres._errors import InputError
from uncres._version import __version__
from uncres.cli.cases import app as cases_app
from uncres.cli.options import as_callback

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
for command in COMMANDS.values():
    register = app.command(command.name, help=command.question, short_help=command.question)
    register(as_callback(command))
app.add_typer(cases_app, name="cases")


def _print_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"uncres {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Network resilience from experts' belief degrees. Try: uncres evaluate road7"""


def main() -> None:
    # Importing numba makes many lasting objects. Sweeping them again and again takes a third of
    # a short run.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="uncres")
    except InputError as error:
        _fail(str(error))
    except MemoryError:
        _fail("the memory ran out; close other programs, or take a smaller network")


def _fail(message: str) -> None:
    from uncres.report.parts import printable

    print(f"Error: {printable(message)}", file=sys.stderr)
    sys.exit(2)
