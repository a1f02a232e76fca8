import re
import tomllib
from importlib import metadata

from selector import version


def test_the_version_is_that_of_the_project(run, data):
    project = tomllib.loads((data.parent / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    done = run("--version")
    assert (done.status, done.out) == (0, f"column-selector {project['version']}\n")


def test_an_installed_package_takes_no_version_from_another_project(tmp_path, monkeypatch):
    (tmp_path / "pyproject.toml").write_text('[project]\nname = "other"\nversion = "9"\n')
    monkeypatch.setattr(version, "__file__", str(tmp_path / "selector" / "version.py"))
    monkeypatch.setattr(metadata, "version", {"column-selector": "3.2.1"}.get)
    assert version.version() == "3.2.1"


def test_the_commands_of_the_readme_mean_the_same_in_every_shell(data):
    """PowerShell 5 has no && or ||, and makes a list of a bare comma. The command prompt has no ; or '."""
    blocks = re.findall(r"```sh\n(.*?)```", (data.parent / "README.md").read_text(encoding="utf-8"), re.S)
    assert "selector optimize" in blocks[0] and "pytest" in blocks[1]  # where .ci/run takes them from
    for line in "".join(blocks).splitlines():
        unquoted = re.sub(r'"[^"]*"| #.*', "", line)
        assert not re.search(r"[&|;,'$\\]", unquoted), line
