"""Runs a notebook from top to bottom. As a program, it stores every notebook's new outputs."""

import tempfile
from pathlib import Path

import nbformat
from nbclient import NotebookClient

NOTEBOOKS = sorted((Path(__file__).parent.parent / "notebooks").glob("*.ipynb"))


def run(path):
    notebook = nbformat.read(path, as_version=4)
    with tempfile.TemporaryDirectory() as folder:
        place = {"metadata": {"path": folder}}
        return NotebookClient(notebook, timeout=300, record_timing=False, resources=place).execute()


if __name__ == "__main__":
    for each in NOTEBOOKS:
        nbformat.write(run(each), each)
