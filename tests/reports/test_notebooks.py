import json
import os
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
NOTEBOOKS = [
    ROOT / "notebooks" / f"{name}.ipynb" for name in ("optimize", "compare", "what-if", "constraints")
]
each_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)


@each_notebook
def test_the_notebook_runs_and_shows_a_table_and_a_plot(path, missing, tmp_path, monkeypatch, data):
    try:
        import ipykernel  # noqa: F401
        import nbclient
        import nbformat
    except ImportError as error:
        missing(f"{error.name} is not installed")
    # It runs in a copy of the layout, since it saves files beside itself.
    (tmp_path / "data").symlink_to(data)
    (folder := tmp_path / "notebooks").mkdir()
    monkeypatch.setenv("PYTHONPATH", str(ROOT), prepend=os.pathsep)
    notebook = nbformat.read(path, as_version=4)
    nbclient.NotebookClient(notebook, timeout=300, resources={"metadata": {"path": folder}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert {"text/html", "image/png"} <= {kind for output in outputs for kind in output.get("data", ())}
    assert [output for output in outputs if output.get("name") == "stderr"] == []


@each_notebook
def test_the_stored_outputs_name_no_folder_of_any_machine(path):
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    outputs = [output for cell in cells for output in cell.get("outputs", ())]
    for output in outputs:
        output.get("data", {}).pop("image/png", None)
    assert outputs
    assert not re.search(r"/(home|tmp|Users|usr|work)/|[A-Z]:\\\\", json.dumps(outputs))
