"""The commands that analyse a network. Their options come from the table of settings."""

import inspect
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Annotated, Any

import typer

import uncres
from uncres import _settings as settings

NO_DESIGN = 3

_NETWORK = "A .csv or .tntp file of links, a .toml study, or a bundled case such as road7."


@dataclass(frozen=True)
class Command:
    name: str
    function: str  # in the public interface, and imported only when it runs
    question: str


COMMANDS = (
    Command("evaluate", "evaluate", "How sure can I be that the network copes when a link is hit?"),
    Command("compare", "compare", "What would probability theory have said?"),
    Command("design", "optimize_design", "Which links should I build?"),
    Command("frontier", "design_frontier", "What does each step up in belief cost?"),
    Command("recover", "plan_recovery", "In what order should I repair?"),
    Command("importance", "rank_components", "Which repairs matter most?"),
    Command("paths", "path_resilience", "How many independent routes do people have?"),
    Command("cascade", "simulate_cascade", "What else closes, and what do I reopen first?"),
)


def as_command(command: Command) -> Callable[..., None]:
    """A function whose signature tells typer of the command's options."""

    def callback(network: str, **options: Any) -> None:
        _run(command, network, options)

    argument = Annotated[str, typer.Argument(metavar="NETWORK", help=_NETWORK)]
    parameters = [inspect.Parameter("network", inspect.Parameter.KEYWORD_ONLY, annotation=argument)]
    parameters += map(_parameter, settings.settings_of(command.name))
    vars(callback)["__signature__"] = inspect.Signature(parameters)
    callback.__annotations__ = {each.name: each.annotation for each in parameters}
    return callback


def _parameter(setting: settings.Setting[Any]) -> inspect.Parameter:
    """Values stay text and default to None: the setting parses them, and a study may fill them."""
    kind: Any = list[str] if setting.repeatable else str if setting.metavar else bool
    flag, help = setting.flag, setting.help
    if kind is bool:
        flag += f"/--no-{flag[2:]}"
    elif setting.repeatable:
        help += " Repeatable."
    elif setting.default is not None:
        help += f" [default: {setting.default}]"
    option = typer.Option(flag, metavar=setting.metavar or None, help=help, show_default=False)
    return inspect.Parameter(
        setting.name,
        inspect.Parameter.KEYWORD_ONLY,
        default=None,
        annotation=Annotated[kind | None, option],
    )


def _run(command: Command, name: str, options: Mapping[str, Any]) -> None:
    from uncres.formats.export import check_outputs, to_json, write_result
    from uncres.formats.reading import load_network, read_study, resolve
    from uncres.report.pages import print_result
    from uncres.report.progress import progress_bar
    from uncres.report.terminal import plain

    wanted = settings.settings_of(command.name)
    given = {s.name: s.read(options[s.name], s.flag) for s in wanted if options[s.name] is not None}
    study = read_study(name)
    values = resolve(study, command.name, wanted, given)
    outputs = values.get("out", ())
    check_outputs(outputs, filter(None, (study.path, study.links, values.get("nodes"))))

    arguments = {
        s.name: values[s.name] for s in settings.ANALYSES[command.name] if s.name in values
    }
    with progress_bar() as progress:
        network = load_network(study, values)
        result = getattr(uncres, command.function)(network, **arguments, progress=progress)

    write_result(result, outputs)
    remarks = [f"Wrote {path}." for path in outputs]
    if values.get("json"):
        sys.stdout.write(to_json(result))
        remarks = [f"Note: {note}" for note in result.notes] + remarks
    else:
        print_result(result, values)
    for remark in remarks:
        print(plain(remark).plain, file=sys.stderr)
    if getattr(result, "status", None) in ("infeasible", "unknown"):
        raise typer.Exit(NO_DESIGN)
