"""A project: the file and the settings of one tab. No setting may reach past them into this machine."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import tomli_w

import selector
from selector.building.building import Building
from selector.errors import InputError
from selector.page.controls import FILE_OPTIONS, IN_VIEW
from selector.page.uploads import Upload, Uploads
from selector.rules.settings import SETTINGS_FORMAT, Rules, load_settings
from selector.shell import flag_of, quoted

# These change often, and bear on no reading, so the file is not read again for them.
_STEERING = (*IN_VIEW, "zones")
_OF_THE_MACHINE = {
    **dict.fromkeys((*FILE_OPTIONS, "settings", "write_model", "out"), "a file on this computer"),
    "scheduler": "a cluster",
    "solver": "a program to run",
}


def confined(settings: Mapping[str, Any], source: str) -> dict[str, Any]:
    """The settings, unless one names a path, a scheduler or a solver program."""
    given = load_settings(settings)
    if str(given.get("solver")).casefold() == Rules().solver.casefold():  # the one that is built in
        del given["solver"]
    for name in (name for name in _OF_THE_MACHINE if name in given):
        cure = "and choose that file under Input" if name in FILE_OPTIONS else "or use the command line"
        raise InputError(
            f"{source}: the setting {name} names {_OF_THE_MACHINE[name]}, which the page never takes."
            f" Remove it, {cure}."
        )
    return given


def settings_in(path: Path) -> dict[str, Any] | None:
    """What a TOML file holds, as JSON can carry it. None for any other file."""
    if path.suffix.lower() != ".toml":
        return None
    settings = confined(load_settings(path), path.name)
    carried: dict[str, Any] = json.loads(json.dumps(settings, default=str), parse_constant=str)
    return carried


@dataclass(frozen=True)
class Project:
    file: Upload
    settings: Mapping[str, Any]  # as typed: what the user has set, and no more
    attached: Mapping[str, Upload]  # by the option that would name each

    @classmethod
    def of(
        cls, uploads: Uploads, file: object, settings: Mapping[str, Any], attached: Mapping[str, Any]
    ) -> "Project":
        if strangers := attached.keys() - FILE_OPTIONS:
            raise InputError(f"{min(strangers)!r} takes no file. These do: {', '.join(FILE_OPTIONS)}.")
        given = {name: value for name, value in confined(settings, "The rules").items() if value is not None}
        return cls(uploads.get(file), given, {name: uploads.get(each) for name, each in attached.items()})

    @property
    def steering(self) -> dict[str, Any]:
        return {name: value for name, value in self.settings.items() if name in _STEERING}

    @property
    def unsteered(self) -> "Project":
        """All that bears on the reading."""
        return replace(self, settings={k: v for k, v in self.settings.items() if k not in _STEERING})

    def read(self) -> Building:
        """The building, without the rules in `steering`."""
        settings_in(self.file.path)  # a grid file's own settings, before the reader acts on them
        files: dict[str, Any] = {name: upload.path for name, upload in self.attached.items()}
        building = selector.read_schedule(self.file.path, settings=self.unsteered.settings, **files)
        confined(building.settings, building.source)  # a saved result brings its settings too
        return building

    @property
    def settings_name(self) -> str:
        return f"{self.file.path.stem}-settings.toml"

    def settings_file(self) -> bytes:
        return tomli_w.dumps({"format": SETTINGS_FORMAT, **self.settings}).encode(errors="replace")

    def command(self, name: str, *more: str) -> str:
        """The command that gives the page's answer, in a folder with the files. Any common shell reads it alike."""
        words = ["selector", name, self.file.path.name, "--settings", self.settings_name]
        for option, upload in self.attached.items():
            words += [flag_of(option), upload.path.name]
        return " ".join(map(quoted, (*words, *more)))
