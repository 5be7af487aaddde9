"""A command's settings as the options of typer."""

import inspect
from collections.abc import Callable
from typing import Annotated, Any

import typer

from uncres._commands import ANALYSES, Command
from uncres._settings import Setting
from uncres.cli.running import run_analysis, run_fit

_NETWORK = typer.Argument(
    metavar="NETWORK",
    help="A network file, a GMNS folder, a .toml study, or a bundled case such as road7.",
)
_ANSWERS = typer.Argument(
    metavar="FILE",
    help="A table of value and belief, and perhaps expert and weight; or plain observations.",
)


def as_callback(command: Command) -> Callable[..., None]:
    """A function that runs the command, and whose signature tells typer of its options."""
    takes_network = command.name in ANALYSES
    run = run_analysis if takes_network else run_fit
    options = [each for each in command.settings if each.on_command_line]

    def callback(subject: str, **typed: Any) -> None:
        given = {
            each.name: each.read(typed[each.name], each.flag)
            for each in options
            if typed[each.name] is not None
        }
        run(command, subject, given)

    subject = inspect.Parameter(
        "subject",
        inspect.Parameter.KEYWORD_ONLY,
        annotation=Annotated[str, _NETWORK if takes_network else _ANSWERS],
    )
    parameters = [subject, *map(_parameter, options)]
    vars(callback)["__signature__"] = inspect.Signature(parameters)
    callback.__annotations__ = {each.name: each.annotation for each in parameters}
    return callback


def _parameter(setting: Setting[Any]) -> inspect.Parameter:
    """Values stay text and default to None: the setting parses them, and a study may fill them."""
    kind: Any = str
    flag = setting.flag
    help = setting.help
    if setting.repeatable:
        kind = list[str]
        help += " Repeatable."
    elif not setting.metavar:
        kind = bool
        flag += f"/--no-{flag.removeprefix('--')}"
    elif setting.default is not None:
        help += f" [default: {setting.default}]"
    option = typer.Option(flag, metavar=setting.metavar or None, help=help, show_default=False)
    return inspect.Parameter(
        setting.name,
        inspect.Parameter.KEYWORD_ONLY,
        default=None,
        annotation=Annotated[kind | None, option],
    )
