"""Running a command: open its file, call its public function, and deliver the result.

The imports stand inside the functions, so that `--help` does not wait for them.
"""

import shlex
import sys
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import typer

import uncres
from uncres._commands import Command

if TYPE_CHECKING:
    from uncres._result import Result

_EXIT_WITHOUT_DESIGN = 3


def run_analysis(command: Command, name: str, given: Mapping[str, Any]) -> None:
    from uncres.formats.options import ReadingOptions
    from uncres.formats.study.file import merge_settings, notes_on_unused_keys
    from uncres.formats.study.loading import load_network, open_study
    from uncres.output.checks import check_outputs, check_picture, is_mappable
    from uncres.report.progress import progress_bar

    study = open_study(name)
    values = merge_settings(study, command.name, command.settings, given)
    notes = notes_on_unused_keys(study, command.name, values)
    notes += check_picture(command.name, given, values)
    outputs = values.get("out", ())
    mappable = is_mappable(command.name, values)
    named = (study.path, study.links, *values.values())
    check_outputs(outputs, [each for each in named if isinstance(each, Path)], mappable)
    with progress_bar() as progress:
        network = load_network(study, ReadingOptions.from_settings(values), values.get("trips"))
        # Reading may have found more inputs, such as a table of nodes beside the links.
        check_outputs(outputs, network.provenance.files, mappable)
        function = getattr(uncres, command.function)
        result = function(network, **_arguments(command, values), progress=progress)
    _deliver(replace(result, notes=(*result.notes, *notes)), values)


def run_fit(command: Command, name: str, given: Mapping[str, Any]) -> None:
    from uncres.formats.answers.loading import read_answers
    from uncres.formats.options import ReadingOptions
    from uncres.formats.study.cases import find_answers
    from uncres.output.checks import check_outputs, check_picture

    check_picture(command.name, given, given)
    path = find_answers(name)
    check_outputs(given.get("out", ()), [path], mappable=False)
    answers = read_answers(path, ReadingOptions.from_settings(given))
    _deliver(uncres.fit(answers, **_arguments(command, given)), given)


def _arguments(command: Command, values: Mapping[str, Any]) -> dict[str, Any]:
    return {each.name: values[each.name] for each in command.arguments if each.name in values}


def _deliver(result: "Result", values: Mapping[str, Any]) -> None:
    from uncres.formats.export.documents import to_json
    from uncres.output.writers import OutputOptions, write_result
    from uncres.report.parts import printable
    from uncres.report.terminal import print_result

    options = OutputOptions(
        picture=values.get("picture"),
        command_line=shlex.join(["uncres", *sys.argv[1:]]),
        given=values,
    )
    remarks = write_result(result, values.get("out", ()), options)
    if values.get("json"):
        sys.stdout.write(to_json(result))
        remarks = [f"Note: {note}" for note in result.notes] + remarks
    else:
        print_result(result, values)
    for remark in remarks:
        print(printable(remark), file=sys.stderr)
    if getattr(result, "status", None) in ("infeasible", "unknown"):
        raise typer.Exit(_EXIT_WITHOUT_DESIGN)
