"""Wildcards and `~` in file names, which the shells of Windows pass on as typed."""

import glob
import os
from pathlib import Path

from selector.errors import InputError


def matching_files(typed: str) -> list[str]:
    """The files that a name stands for, in order. As on Windows, only * and ? are wild."""
    if os.path.lexists(typed):
        return [typed]
    name = os.path.expanduser(typed)  # noqa: PTH111 (Path.expanduser fails on Excel's ~$ names)
    if "*" not in name and "?" not in name.removeprefix("\\\\?\\"):
        return [name]
    matches = sorted(glob.glob(name.replace("[", "[[]")))  # noqa: PTH207 (Path.glob takes no absolute pattern)
    # Excel keeps a hidden ~$ file beside each open workbook.
    if files := [file for file in matches if not Path(file).name.startswith("~$")]:
        return files
    raise InputError(f"no file matches {typed}. Check the folder and the ending.")


def one_file(typed: str) -> str:
    first, *others = matching_files(typed)
    if others:
        raise InputError(
            f"{typed} matches {1 + len(others)} files, and this command takes one. Name one, such as {first}."
        )
    return first
