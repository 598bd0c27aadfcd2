import json
import os
import shutil
import subprocess

import numpy as np
import pytest
from typer.testing import CliRunner

from gearcad.cli.main import app


def pytest_addoption(parser):
    parser.addoption("--figures", action="store_true", help="List what the tests measured.")


def pytest_terminal_summary(terminalreporter, config):
    if config.getoption("--figures"):
        for report in sorted(terminalreporter.getreports("passed"), key=lambda r: r.nodeid):
            for name, value in report.user_properties:
                terminalreporter.line(f"{report.nodeid.split('::')[1]}: {name} {value}")


@pytest.fixture
def figure(record_property):
    """Keep a measured value for `--figures`."""
    return lambda name, value: record_property(name, np.round(value, 5).tolist())


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Run `gearcad` in an empty folder, and expect an exit status."""
    monkeypatch.chdir(tmp_path)

    def invoke(*arguments, status=0):
        result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    return invoke


@pytest.fixture(scope="session")
def program():
    """The path of an installed program. Without it the test skips, except in CI."""

    def find(name):
        if path := shutil.which(name):
            return path
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")

    return find


@pytest.fixture(scope="session")
def freecad(program):
    """Run a script in FreeCAD, in a folder that is its home too. The script fills in `result`."""

    def execute(script, folder):
        ending = "json.dump(result, open('result.json', 'w'))"
        (folder / "script.py").write_text(f"import json\nresult = {{}}\n{script}\n{ending}\n")
        # A script that is given as a file would exit with 0 after an exception.
        command = [program("freecadcmd"), "-c", "import runpy; runpy.run_path('script.py')"]
        environment = {"HOME": str(folder), "PATH": os.defpath, "LANG": "C.UTF-8"}
        done = subprocess.run(
            command,
            cwd=folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=300,
        )
        assert (folder / "result.json").exists(), done.stdout + done.stderr
        return json.loads((folder / "result.json").read_text())

    return execute
