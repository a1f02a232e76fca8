"""Consoles, code pages and pipes, as on Windows."""

import errno
import io
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from selector.cli.streams import say


class Terminal(io.StringIO):
    def isatty(self):
        return True


class Failing(io.StringIO):
    def __init__(self, number):
        super().__init__()
        self.number = number

    def write(self, text):
        raise OSError(self.number, os.strerror(self.number))


@pytest.fixture
def column(csv_file):
    return csv_file("mark,height,pu", "A,14,680")  # W12X65 carries 685 kips in the Manual


def saved_shape(path):
    return json.loads(path.read_text())["segments"][0]["shape"]


@pytest.mark.parametrize("has_ansi", [True, False])
@pytest.mark.parametrize("command", ["optimize", "strength"])
def test_escape_codes_go_only_to_a_console_that_knows_them(run, column, monkeypatch, has_ansi, command):
    monkeypatch.setattr("rich.console.detect_legacy_windows", lambda: not has_ansi)
    monkeypatch.setattr(sys, "stdout", terminal := Terminal())
    monkeypatch.setenv("TERM", "xterm")
    run(*(["optimize", column] if command == "optimize" else ["strength", "W12X65", "--lc", 14]))
    assert "W12X65" in terminal.getvalue()
    assert ("\x1b" in terminal.getvalue()) == has_ansi


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "ascii"])
@pytest.mark.parametrize(
    "command",
    [
        "table W14 --lc 0..40",
        "strength W14X90 --lc 10",
        "kfactor --ga 2 --gb 2 --shape W14X90 --load 1100",
        "pick --pu 500 --lc 14",
        "optimize --help",
    ],
)
def test_reports_are_legible_in_any_code_page(run, monkeypatch, encoding, command):
    monkeypatch.setattr(sys, "stdout", stream := io.TextIOWrapper(io.BytesIO(), encoding))
    assert run(*command.split()).status == 0
    printed = stream.buffer.getvalue()
    assert printed and b"\\u" not in printed and b"\\x" not in printed


def test_letters_that_a_code_page_lacks_stay_distinct(monkeypatch):
    monkeypatch.setattr(sys, "stdout", stream := io.TextIOWrapper(io.BytesIO(), "cp1252"))
    say("τb Ω λ ≤ é Ж")
    assert stream.buffer.getvalue() == b"taub Omega lambda <= \xe9 \\u0416"


@pytest.mark.parametrize("number", [errno.EPIPE, errno.EINVAL])
@pytest.mark.parametrize("streams", [["stdout"], ["stdout", "stderr"]])
def test_a_closed_pipe_is_no_error_and_loses_no_file(run, column, tmp_path, monkeypatch, number, streams):
    for name in streams:
        monkeypatch.setattr(sys, name, Failing(number))
    outs = tmp_path / "a.json", tmp_path / "b.json"
    assert run("optimize", column, "--out", outs[0], "--out", outs[1]).status == 0
    assert list(map(saved_shape, outs)) == ["W12X65"] * 2


def test_without_any_console_the_files_are_saved(run, column, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    assert run("optimize", column, "--out", tmp_path / "a.json").status == 0
    assert saved_shape(tmp_path / "a.json") == "W12X65"


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_disk_behind_standard_output_is_named_and_loses_no_file(column, tmp_path, data):
    command = [sys.executable, "-m", "selector", "optimize", column, "--out", tmp_path / "a.json"]
    with Path("/dev/full").open("w") as full:
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True, cwd=data.parent)
    assert done.returncode == 2
    assert done.stderr.endswith("(No space left on device). Send it elsewhere.\n")
    assert saved_shape(tmp_path / "a.json") == "W12X65"
