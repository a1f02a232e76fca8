"""Record what this release promises, in a folder named for its version: python -m tests.releases.snapshot"""

import inspect
import shutil
import tomllib
from pathlib import Path

import typer

import selector
from selector.cli.app import application

HERE = Path(__file__).parent
OFFICE = HERE.parent.parent / "data" / "office-4.csv"
JOB = OFFICE.with_name("office-job.toml")  # types, a zone, base plates and a title block
SETTINGS = (
    'format = 1\nmethod = "asd"\nmax-shapes = 4\nmax_depth = "400 mm"\nshapes = ["W8", "W10", "W12", "W14"]\n'
)


def _keys(prefix, value):
    if isinstance(value, dict):
        for key, item in value.items():
            yield f"{prefix}.{key}"
            yield from _keys(f"{prefix}.{key}", item)
    elif isinstance(value, list):
        for item in value:
            yield from _keys(prefix, item)


def interface():
    """Each public function and argument, command and flag, and JSON key, as one line."""
    lines = set()
    for name in selector.__all__:
        lines.add(f"python {name}")
        if inspect.isfunction(function := getattr(selector, name)):
            for place, p in enumerate(inspect.signature(function).parameters.values()):
                if p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY):
                    lines.add(
                        f"python {name} {p.name}"
                        + (f" at {place}" if p.kind is p.POSITIONAL_OR_KEYWORD else "")
                    )
    for name, command in typer.main.get_command(application()).commands.items():
        lines |= {
            f"command {name} {flag}" for p in command.params for flag in p.opts if flag.startswith("--")
        }
    office = selector.read_schedule(OFFICE)
    optimized = selector.optimize(office)
    results = {
        "optimize": optimized,
        "check": selector.check(selector.read_schedule(optimized.to_frame())),
        "compare": selector.compare(office),
        "whatif": selector.what_if(office, {"max_shapes": [4]}),
        "batch": selector.optimize_batch([office]),
        "takedown": selector.takedown(office),
        "strength": selector.strength("W14X90", lc=14),
        "pick": selector.pick(pu=500, lc=14),
        "table": selector.table("W14X90", [14]),
        "job": selector.optimize(office, settings=JOB),
        "steps": selector.what_if(office, {"max_depth": "steps"}),
        "baseplate": selector.base_plate("W12X96", pu=690, concrete=3),
    }
    return lines.union(*(_keys(f"json {name}", result.to_dict()) for name, result in results.items()))


if __name__ == "__main__":
    folder = HERE / tomllib.loads((HERE.parent.parent / "pyproject.toml").read_text())["project"]["version"]
    folder.mkdir()
    (folder / "interface.txt").write_text("\n".join(sorted(interface())) + "\n", encoding="utf-8")
    (folder / "settings.toml").write_text(SETTINGS)
    shutil.copy(JOB, folder / "job.toml")
    for settings, saved in (("settings", "result"), ("job", "job")):
        result = selector.optimize(selector.read_schedule(OFFICE), settings=folder / f"{settings}.toml")
        for ending in ("csv", "xlsx"):
            result.save(folder / f"{saved}.{ending}")
