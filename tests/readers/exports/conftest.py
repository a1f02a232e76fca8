from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def faults():
    return Path(__file__).parent.parent / "faults"


@pytest.fixture
def frames(csv_file):
    """Write the rows of a table of frames and give its path."""
    return lambda *rows, more="": csv_file(f"frame,mark,level,height{more}", *rows, name="frames.csv")
