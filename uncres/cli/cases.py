"""`uncres cases`: list the bundled cases, or start a study from one."""

import json
from pathlib import Path
from typing import Annotated

import typer

from uncres._settings import JSON
from uncres._version import __version__

app = typer.Typer(rich_markup_mode=None)


@app.callback(invoke_without_command=True)
def _list(
    context: typer.Context,
    as_json: Annotated[bool, typer.Option(JSON.flag, help=JSON.help)] = False,
) -> None:
    """List the bundled cases, or start a study from one."""
    if context.invoked_subcommand:
        return
    from uncres.formats.study.cases import cases
    from uncres.formats.study.file import read_study_file

    studies = {name: read_study_file(path) for name, path in cases().items()}
    if as_json:
        listed = [
            {"name": name, "title": study.title, "description": " ".join(study.description.split())}
            for name, study in studies.items()
        ]
        document = {"command": "cases", "version": __version__, "settings": {}, "cases": listed}
        typer.echo(json.dumps(document, indent=2))
        return
    for name, study in studies.items():
        typer.echo(f"{name:9}{study.title}")
    typer.echo("\nPass one as NETWORK, or make it yours with 'uncres cases copy NAME DIR'.")


@app.command("copy")
def _copy(
    name: Annotated[str, typer.Argument(metavar="NAME")],
    folder: Annotated[Path, typer.Argument(metavar="DIR")],
) -> None:
    """Copy a case's study file and tables into a folder."""
    from uncres.formats.study.cases import copy_case

    typer.echo(
        f"Copied {name}. Edit the files in {folder}, and pass {copy_case(name, folder)} as NETWORK."
    )
