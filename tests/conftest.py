import gc
import json
import os
import shutil
from dataclasses import dataclass
from pathlib import Path

import pytest

import selector
from selector.cli.app import main


def pytest_collection_finish():
    gc.freeze()  # or every collection of garbage walks through thousands of collected tests


@dataclass
class Run:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture(scope="session")
def data():
    """The folder of example buildings."""
    return Path(__file__).parent.parent / "data"


@pytest.fixture
def run(capsys):
    """Run the command line in this process."""

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Run(stop.value.code or 0, *capsys.readouterr())

    return run


@pytest.fixture
def csv_file(tmp_path):
    """Write lines to a CSV file and give its path."""

    def write(*lines, name="schedule.csv"):
        path = tmp_path / name
        path.write_text("\n".join(lines) + "\n", encoding="utf-8")
        return path

    return write


@pytest.fixture
def schedule(csv_file):
    """A building from CSV lines."""
    return lambda *lines, **options: selector.read_schedule(csv_file(*lines), **options)


@pytest.fixture(scope="session")
def missing():
    """Skip for want of a tool, unless the run has promised to have them all."""

    def missing(reason):
        (pytest.fail if os.environ.get("SELECTOR_REQUIRE_ALL") else pytest.skip)(reason)

    return missing


@pytest.fixture(scope="module")
def browser(missing):
    try:
        from playwright.sync_api import Error, sync_playwright
    except ImportError:
        missing("playwright is not installed")
    with sync_playwright() as playwright:
        try:
            # Without one on the PATH, this takes the one from `playwright install chromium`.
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        except Error as error:
            missing(f"no Chromium starts: {error.message.splitlines()[0]}")
        yield browser
        browser.close()
