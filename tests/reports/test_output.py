import io
import json
import sys
import time
from dataclasses import replace
from pathlib import Path

import pytest

import selector
from selector import InputError
from selector.cli import deliver as delivery
from selector.reports.output import check_destination, endings, write_whole
from selector.results.members import Pick
from selector.results.schedule import Result
from selector.results.studies import Batch


@pytest.mark.parametrize(
    ("name", "kind", "message"),
    [
        ("out.docx", Result, "names no format.*xlsx"),
        ("out", Result, "names no format"),
        ("out.dxf", Pick, "cannot be saved as .dxf"),
        ("nowhere/out.csv", Result, "no folder"),
        (".", Result, "is a folder"),
    ],
)
def test_a_bad_destination_is_refused_before_any_work(tmp_path, name, kind, message):
    with pytest.raises(InputError, match=message):
        check_destination(tmp_path / name, kind)


def test_no_result_saves_over_its_input_even_through_a_link(small, tmp_path):
    before = small.path.read_bytes()
    (link := tmp_path / "link.csv").symlink_to(small.path)
    for result in (selector.optimize(small), selector.compare(small)):
        for path in (small.path, link):
            with pytest.raises(InputError, match="input file"):
                result.save(path)
    assert small.path.read_bytes() == before


def test_a_write_that_fails_leaves_the_old_file_and_no_draft(tmp_path):
    def half(draft):
        draft.write_text("ha")
        raise OSError(28, "No space left on device")

    (path := tmp_path / "out.csv").write_text("old")
    with pytest.raises(InputError, match="No space left"):
        write_whole(path, half)
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


@pytest.mark.parametrize("system", ["windows", "mac"])
def test_a_file_open_in_excel_is_kept_and_the_solve_is_saved_beside_it(pair, tmp_path, monkeypatch, system):
    def refuse(*_):
        raise PermissionError(13, "Permission denied")

    (path := tmp_path / "out.csv").write_text("old")
    (tmp_path / "out-2.csv").write_text("older")
    if system == "windows":
        monkeypatch.setattr(Path, "replace", refuse)
    else:
        (tmp_path / "~$out.csv").touch()
    with pytest.raises(InputError, match=r"open in Excel.*out-3\.csv"):
        pair.save(path)
    assert (path.read_text(), (tmp_path / "out-2.csv").read_text()) == ("old", "older")
    assert "W14X90" in (tmp_path / "out-3.csv").read_text()


def test_deliver_prints_and_tries_every_file_before_it_raises(pair, tmp_path, capsys):
    outs = [tmp_path / "gone" / "a.csv", tmp_path / "b.JSON"]
    with pytest.raises(InputError, match=r"a\.csv"):
        delivery.deliver(replace(pair, warnings=("[red]mind",)), True, outs)
    out, err = capsys.readouterr()
    assert json.loads(out) == json.loads(outs[1].read_text())
    assert "Warning: [red]mind" in err


@pytest.mark.parametrize("kind", ["infeasible", "compare", "curve", "heat map", "batch"])
def test_every_kind_of_result_saves_in_every_format(kind, small, depths, saved):
    results = [scenario.result for scenario in depths.scenarios]
    crossed = {"max_depth": [8.5, None], "stack": ["free"], "method": ["lrfd", "asd"]}
    report = {
        "infeasible": lambda: results[0],
        "compare": lambda: selector.compare(small),
        "curve": lambda: depths,
        "heat map": lambda: selector.what_if(small, crossed, units="si"),
        "batch": lambda: Batch(tuple(results[:2])),
    }[kind]()
    # PNG is the same figure as SVG, and slower.
    for ending in set(endings(type(report))) - {".png"}:
        content = saved(report, ending[1:]).read_bytes()
        assert content
        assert (b"licensed engineer" in content) or ending in (".csv", ".json", ".xlsx")
    assert "<table" in report._repr_html_()


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(("quiet", "shown"), [(0, True), (60, False)])
def test_progress_shows_only_for_long_work(monkeypatch, quiet, shown):
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(delivery, "QUIET_SECONDS", quiet)
    with delivery.progress_display() as progress:
        progress("[bold]Solving", 1, 4)
        deadline = time.monotonic() + 10
        while shown and "Solving" not in terminal.getvalue() and time.monotonic() < deadline:
            time.sleep(0.01)
    assert ("[bold]Solving" in terminal.getvalue()) == shown


@pytest.mark.skipif(sys.platform != "linux", reason="other systems allow no such name")
def test_a_file_whose_name_is_not_utf_8_gives_every_output(run, csv_file, tmp_path):
    path = csv_file("mark,height,pu", "A,14,680", name="caf\udce9.csv")
    outs = [tmp_path / f"r\udce9sultat{ending}" for ending in endings(Result)]
    assert run("optimize", path, *(word for out in outs for word in ("--out", out))).status == 0
    assert all(out.stat().st_size for out in outs)


def test_an_output_without_a_schedule_reads_back_whatever_its_remarks_advise(schedule, tmp_path):
    result = selector.optimize(schedule("mark,level,height,pu", "A,L2,14,99000"))
    result.to_frame().to_csv(tmp_path / "none.csv", index=False)
    assert "brace it" in (tmp_path / "none.csv").read_text(encoding="utf-8")
    assert selector.read_schedule(tmp_path / "none.csv").segments[0].values["pu"] == 99000
