import json
import os
import sys
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

from uncres.cli import main
from uncres.report.progress import COMPILING

# Most tests have small problems, which would never reach the machine code. tests/jit has the rest.
os.environ["UNCRES_ALWAYS_COMPILE"] = "1"

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    folder = os.environ.get("UNCRES_DATA")
    if not folder:
        pytest.skip("set UNCRES_DATA to a folder of the public networks; see CONTRIBUTING.md")
    return Path(folder)


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Work in an empty folder, and put files into it."""
    monkeypatch.chdir(tmp_path)

    def write(content, name="links.csv"):
        path = Path(name)
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out, parse_constant=pytest.fail)

    @property
    def words(self):
        return " ".join(self.out.split())


@pytest.fixture
def run(capsys, monkeypatch):
    """Run the command in this process."""
    monkeypatch.delenv("FORCE_COLOR", raising=False)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["uncres", *map(str, arguments)])
        with pytest.raises(SystemExit) as leaving:
            main()
        out, err = capsys.readouterr()
        return Run(leaving.value.code, out, err.removeprefix(COMPILING + "\n"))

    return run
