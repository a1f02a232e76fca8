"""The entry to the reports. A file is written whole or not at all, and never over an input."""

import contextlib
import os
import secrets
import shutil
from collections.abc import Callable, Iterable
from importlib import import_module
from itertools import count
from pathlib import Path
from typing import Any

from selector.errors import InputError

# The module that writes each ending, with a function write(result, path). It loads when it is asked for.
_WRITERS = {
    ".html": "html",
    ".xlsx": "excel",
    ".csv": "delimited",
    ".json": "json_file",
    ".dxf": "dxf",
    ".png": "plots",
    ".svg": "plots",
    ".e2k": "e2k",
}
_MODEL_COPY = ".e2k"  # for one schedule, whose building was read with a model
_TABLES = (".csv", ".json", ".xlsx")
_ENDINGS = {
    **dict.fromkeys(
        ("Result", "Comparison", "WhatIf", "Batch"), tuple(e for e in _WRITERS if e != _MODEL_COPY)
    ),
    "Strength": (*_TABLES, ".html", ".png", ".svg"),
    "BasePlate": (*_TABLES, ".html"),
    "LoadTable": (*_TABLES, ".png", ".svg"),
}


def endings(kind: type) -> tuple[str, ...]:
    """What a result of this class can be saved as."""
    return _ENDINGS.get(kind.__name__, _TABLES if hasattr(kind, "to_frame") else (".json",))


def endings_for(result: Any) -> tuple[str, ...]:
    """What this very result can be saved as."""
    if _has_model(result) and result.segments:
        return (*endings(type(result)), _MODEL_COPY)
    return endings(type(result))


def _has_model(result: Any) -> bool:
    return type(result).__name__ == "Result" and result.building.model is not None


def check_destination(path: Path, kind: type, inputs: Iterable[Path] = (), has_model: bool = False) -> None:
    """Refuse, before any long work, a path that a result of this kind cannot be saved to."""
    try:
        problem = _problem(path.expanduser(), kind, inputs, has_model)
    except (OSError, ValueError, RuntimeError) as error:
        problem = f"cannot be written ({getattr(error, 'strerror', error)}). Give another name."
    if problem:
        raise InputError(f"{path}: {problem}")


def is_among(path: Path, files: Iterable[Path]) -> bool:
    """Whether `path` is one of these files, under any name."""
    return path.exists() and any(file.exists() and path.samefile(file) for file in files)


def _problem(path: Path, kind: type, inputs: Iterable[Path], has_model: bool) -> str | None:
    allowed, ending = endings(kind), path.suffix.lower()
    if path.is_dir():
        return f"this is a folder. Name a file in it, such as {path / ('result' + allowed[0])}."
    if is_among(path, inputs):
        return "this is an input file, and an output never replaces one. Give the output another name."
    if ending == _MODEL_COPY and kind.__name__ == "Result":
        if not has_model:
            return "this would be a copy of an ETABS model, and none was read. Give it with --model."
    elif ending not in allowed:
        cause = (
            f"this result cannot be saved as {ending}" if ending in _WRITERS else "the ending names no format"
        )
        return f"{cause}. Use one of {', '.join(allowed)}."
    if path.exists() and not path.is_file():
        return "this is not an ordinary file. Give the output another name."
    folder = path.resolve().parent
    if not folder.is_dir():
        return f"there is no folder {path.parent}. Make it first, or save elsewhere."
    if not os.access(folder, os.W_OK | os.X_OK):
        return "you may not write in that folder. Save elsewhere."
    return None


def save(result: Any, path: str | os.PathLike[str]) -> None:
    """Save any result; the path's ending picks the format."""
    target = Path(path)
    check_destination(target, type(result), _inputs(result), _has_model(result))
    write_whole(target.expanduser(), lambda draft: format_for(target.suffix.lower()).write(result, draft))


def format_for(ending: str) -> Any:
    """The module of formats/ that writes this ending."""
    return import_module(f"selector.reports.formats.{_WRITERS[ending]}")


def _inputs(result: Any) -> set[Path]:
    holders = [part for _, part in result.parts] if hasattr(result, "parts") else [result]
    buildings = [holder.building for holder in holders if hasattr(holder, "building")]
    return {path for building in buildings for path in building.inputs}


def write_whole(path: Path, write: Callable[[Path], object]) -> None:
    """Call `write` on a temporary file beside `path`, then put that in its place.

    If the file there is in use, the new one is kept under a free name, which the error gives.
    """
    target = path.resolve()  # a link stays a link
    draft = target.with_name(f".draft-{secrets.token_hex(6)}{path.suffix.lower()}")
    try:
        write(draft)
        if not _replaced(draft, target):
            names = (target.with_stem(f"{target.stem}-{number}") for number in count(2))
            spare = next(name for name in names if not os.path.lexists(name))
            draft.rename(spare)
            raise InputError(
                f"{path} is open in Excel or another program, or is read-only, so it was left as it was."
                f" The result is saved beside it as {spare.name}. Close {path.name} before the next run."
            )
    except OSError as error:
        cure = " If it is open in Excel, close it." if isinstance(error, PermissionError) else ""
        raise InputError(f"{path}: cannot be written ({error.strerror or error}).{cure}") from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def _replaced(draft: Path, target: Path) -> bool:
    if not target.exists():
        draft.replace(target)
        return True
    # Only Windows refuses to replace an open file. Elsewhere, Excel and LibreOffice leave these marks.
    locks = (target.with_name(f"~${target.name}"), target.with_name(f".~lock.{target.name}#"))
    if any(map(os.path.lexists, locks)) or not os.access(target, os.W_OK):
        return False
    with contextlib.suppress(OSError):  # some file systems have no modes
        shutil.copymode(target, draft)
    try:
        draft.replace(target)
    except PermissionError:
        return False
    return True
