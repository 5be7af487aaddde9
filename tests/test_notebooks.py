import nbformat
import pytest

from tests.notebooks import NOTEBOOKS, run


def texts(notebook):
    outputs = [each for cell in notebook.cells for each in cell.get("outputs", ())]
    return [
        each.get("text") or each.data["text/plain"]
        for each in outputs
        if each.get("name") != "stderr"
    ]


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_runs_and_gives_the_outputs_that_it_shows(path):
    stored = nbformat.read(path, as_version=4)
    assert "".join(texts(run(path))) == "".join(texts(stored)) != ""
