import doctest
import re
import shlex
from pathlib import Path

import pytest

from uncres._commands import COMMANDS

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r'^```(\w+)(?: title="(.+?)")?\n(.*?)^```', re.MULTILINE | re.DOTALL)
LOOSE = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


@pytest.mark.parametrize(
    "page", [page for page in PAGES if "```" in page.read_text("utf-8")], ids=lambda page: page.name
)
def test_the_examples_give_what_they_show(page, write, run):
    names = {}
    for language, title, body in BLOCK.findall(page.read_text("utf-8")):
        if title:
            write(body, title)
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(body, names, page.name, None, 0)
            assert not doctest.DocTestRunner(optionflags=LOOSE).run(test, clear_globs=False).failed
            names = test.globs
        elif language == "console":
            for example in body.split("$ uncres ")[1:]:
                command, _, shown = example.partition("\n")
                done = run(*shlex.split(command))
                printed = done.out or done.err
                assert doctest.OutputChecker().check_output(shown, printed, LOOSE), printed
        else:
            assert language == "sh"


@pytest.mark.parametrize("command", COMMANDS)
def test_every_option_is_documented(command):
    page = (ROOT / "docs" / "commands.md").read_text("utf-8")
    flags = [each.flag for each in COMMANDS[command].settings if each.on_command_line]
    assert [flag for flag in flags if f"`{flag}" not in page] == []


def test_links_between_pages_lead_somewhere():
    for page in PAGES:
        for target, anchor in re.findall(
            r"\]\((?!http)([^)#]+)#?([^)]*)\)", page.read_text("utf-8")
        ):
            headings = re.findall(
                r"^#+ (.*)", (page.parent / target).read_text("utf-8", "ignore"), re.MULTILINE
            )
            assert anchor in [
                "",
                *(re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings),
            ], page
