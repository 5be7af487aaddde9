"""The commands that analyse something. Their options come from the table of settings."""

import inspect
import shlex
import sys
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import uncres
from uncres import _settings as settings

if TYPE_CHECKING:
    from uncres._result import Result

NO_DESIGN = 3

_NETWORK = "A network file, a GMNS folder, a .toml study, or a bundled case such as road7."
_ANSWERS = "A table of value and belief, and perhaps expert and weight; or plain observations."


@dataclass(frozen=True)
class Command:
    name: str
    question: str


COMMANDS = (
    Command("evaluate", "How sure can I be that the network copes when a link is hit?"),
    Command("compare", "What would probability theory have said?"),
    Command("design", "Which links should I build?"),
    Command("frontier", "What does each step up in belief cost?"),
    Command("recover", "In what order should I repair?"),
    Command("importance", "Which repairs matter most?"),
    Command("paths", "How many independent routes do people have?"),
    Command("cascade", "What else closes, and what do I reopen first?"),
    Command("fit", "Which distribution do my experts' answers imply?"),
    Command("info", "What did you understand of my file?"),
)


def as_command(command: Command) -> Callable[..., None]:
    """A function whose signature tells typer of the command's options."""
    wanted = [each for each in settings.settings_of(command.name) if each.on_command_line]
    run, metavar, help = (
        (_fit, "FILE", _ANSWERS) if command.name == "fit" else (_analyse, "NETWORK", _NETWORK)
    )

    def callback(subject: str, **options: Any) -> None:
        given = {
            s.name: s.read(options[s.name], s.flag) for s in wanted if options[s.name] is not None
        }
        run(command, subject, given)

    argument = Annotated[str, typer.Argument(metavar=metavar, help=help)]
    parameters = [inspect.Parameter("subject", inspect.Parameter.KEYWORD_ONLY, annotation=argument)]
    parameters += map(_parameter, wanted)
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


def _analyse(command: Command, name: str, given: Mapping[str, Any]) -> None:
    from uncres.formats.options import ReadingOptions
    from uncres.formats.study.file import merge_settings
    from uncres.formats.study.loading import load_network, open_study
    from uncres.output.checks import check_outputs, is_mappable
    from uncres.report.progress import progress_bar

    _require_image(given)
    study = open_study(name)
    values = merge_settings(study, command.name, settings.settings_of(command.name), given)
    outputs, mappable = values.get("out", ()), is_mappable(command.name, values)
    inputs = [
        each for each in (study.path, study.links, *values.values()) if isinstance(each, Path)
    ]
    check_outputs(outputs, inputs, mappable)
    with progress_bar() as progress:
        network = load_network(study, ReadingOptions.from_settings(values))
        check_outputs(outputs, network.provenance.files, mappable)
        arguments = _only(settings.ANALYSES[command.name], values)
        result = getattr(uncres, settings.FUNCTIONS[command.name])(
            network, **arguments, progress=progress
        )
    _deliver(result, values)


def _fit(command: Command, name: str, given: Mapping[str, Any]) -> None:
    from uncres.formats.answers import read_answers
    from uncres.formats.options import ReadingOptions
    from uncres.formats.study.cases import find_answers
    from uncres.output.checks import check_outputs

    _require_image(given)
    path = find_answers(name)
    check_outputs(given.get("out", ()), [path], mappable=False)
    answers = read_answers(path, ReadingOptions.from_settings(given))
    _deliver(uncres.fit(answers, **_only(settings.FIT, given)), given)


def _require_image(given: Mapping[str, Any]) -> None:
    from uncres.output.writers import IMAGE_ENDINGS

    if "picture" in given and not any(
        each.suffix.lower() in IMAGE_ENDINGS for each in given.get("out", ())
    ):
        raise uncres.InputError("--picture: there is no file to draw it in; add --out FILE.png")


def _only(wanted: Iterable[settings.Setting[Any]], values: Mapping[str, Any]) -> dict[str, Any]:
    return {each.name: values[each.name] for each in wanted if each.name in values}


def _deliver(result: "Result", values: Mapping[str, Any]) -> None:
    from uncres.formats.export.documents import to_json
    from uncres.output.writers import OutputOptions, write_result
    from uncres.report.parts import printable
    from uncres.report.terminal import print_result

    request = OutputOptions(
        values.get("picture"), None, shlex.join(["uncres", *sys.argv[1:]]), values
    )
    remarks = write_result(result, values.get("out", ()), request)
    if values.get("json"):
        sys.stdout.write(to_json(result))
        remarks = [f"Note: {note}" for note in result.notes] + remarks
    else:
        print_result(result, values)
    for remark in remarks:
        print(printable(remark), file=sys.stderr)
    if getattr(result, "status", None) in ("infeasible", "unknown"):
        raise typer.Exit(NO_DESIGN)
