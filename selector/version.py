"""The version of this package."""

import tomllib
from pathlib import Path

NAME = "column-selector"


def version() -> str:
    from importlib import metadata  # slow to load, and seldom needed

    # A clone runs without being installed, and may differ from the release that is.
    file = Path(__file__).parent.parent / "pyproject.toml"
    project = tomllib.loads(file.read_text(encoding="utf-8")).get("project", {}) if file.is_file() else {}
    return str(project["version"]) if project.get("name") == NAME else metadata.version(NAME)
