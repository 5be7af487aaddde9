import re

import nbformat
import pytest

from tests.notebooks import NOTEBOOKS, run


def text_of(notebook):
    """What it prints, with each number cut to the digits that no machine changes."""
    outputs = [each for cell in notebook.cells for each in cell.get("outputs", ())]
    texts = [
        each.get("text") or each.data["text/plain"]
        for each in outputs
        if each.get("name") != "stderr"
    ]
    return re.sub(r"\d+\.\d+", lambda number: f"{float(number[0]):.5g}", "".join(texts))


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_runs_and_gives_the_outputs_that_it_shows(path):
    stored = nbformat.read(path, as_version=4)
    assert text_of(run(path)) == text_of(stored) != ""
