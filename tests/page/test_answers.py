"""What the server answers. Weights in pounds are those of data/optima.csv."""

import html
import json
import re
import shlex
import threading

import pytest
import tomli_w

import selector
from selector.page import controls, lanes, starts
from selector.readers.options import ReadOptions
from selector.rules.options import options_of
from selector.rules.settings import Rules

ETABS = b"""Story,Column,Unique Name,Output Case,Case Type,Station,P,M2,M3
,,,,,ft,kip,kip-ft,kip-ft
Upper,C1,2,Heavy,LinStatic,0,-50,0,0
Upper,C1,2,Heavy,LinStatic,11,-50,0,0
Lower,C1,1,Heavy,LinStatic,0,-100,0,0
Lower,C1,1,Heavy,LinStatic,11,-100,0,0
"""


def test_every_declared_option_has_one_control(server, client):
    declared = options_of(Rules) | options_of(ReadOptions)
    flags = {name for name, (_, option) in declared.items() if option.flag} - {"solver", "jobs"}
    assert sorted(re.findall(r'id="set-(\w+)"', client.get(server.address).text)) == sorted(flags)
    assert controls.CONTROLS["stack"].choices == ("same-series", "step-down", "free")


def test_the_answer_follows_the_rules_and_gives_its_difference_from_a_baseline(office):
    assert office.solve()["weight_lb"] == 61040
    answer = office.solve({"method": "asd"}, baseline_lb=61040)
    assert answer["weight_lb"] == 65494
    assert "+2.23 tons" in answer["facts"]  # 4,454 lb
    assert answer["rules"]["texts"]["method"] == "asd"


@pytest.mark.parametrize(
    "rules", [{"max_depth": "8 in."}, {"shapes": "W6"}, {"zones": {"z": {"levels": "L2", "max_depth": 7}}}]
)
def test_an_infeasible_setting_offers_a_cure_that_gives_a_schedule(office, rules):
    answer = office.solve(rules)
    assert answer["weight_lb"] is None
    [(name, value)] = json.loads(re.search("data-cure='(.*?)'", answer["facts"])[1]).items()
    cured = {"zones": {"z": {"levels": "L2", "max_depth": value}}} if name == "z.max_depth" else {name: value}
    assert office.solve(cured)["weight_lb"]


@pytest.mark.parametrize(
    ("rule", "values"), [("method", ""), ("max_depth", "steps"), ("max_shapes", "3,4"), ("max_types", "2,3")]
)
def test_a_studys_point_applies_as_it_was_solved(office, new_tab, rule, values):
    points = office.solve(vary=rule, values=values)["points"]
    study = office.ask("download", what=".json").json()
    solved = study.get("scenarios") or [study["lrfd"], study["asd"]]
    assert len(points) == len(solved) > 1
    assert [office.solve(point)["weight_lb"] for point in points] == [each["weight_lb"] for each in solved]


def test_every_format_downloads(office):
    offered = re.findall(r'data-download="(\.\w+)"', office.solve()["files"])
    starts_with = {
        ".html": b"<!doctype",
        ".xlsx": b"PK",
        ".csv": b"mark",
        ".json": b"{",
        ".dxf": b"0",
        ".png": b"\x89PNG",
        ".svg": b"<?xml",
    }
    assert offered == list(starts_with)
    for ending, start in starts_with.items():
        response = office.ask("download", what=ending)
        assert response.content.removeprefix(b"\xef\xbb\xbf").lstrip().startswith(start), ending
        assert response.headers["Content-Disposition"].endswith(f"office-4-schedule{ending}")


def test_the_command_repeats_an_answer_with_an_attached_file(tab, run, tmp_path, monkeypatch):
    files = {
        "the forces.csv": b"Member,Load case,Axial (kips)\n7,Dead,170\n",
        "frames.csv": b"frame,mark,level,height\n7,A,L2,14\n",
    }
    tab.open(files["the forces.csv"], "the forces.csv")
    settings = {
        "columns": {"Member": "frame", "Load case": "case", "Axial": "compression"},
        "cases": {"Dead": "dead"},
    }
    assert 'data-asks="frames"' in tab.solve(settings)["input"]
    answer = tab.solve(
        settings, attached={"frames": tab.upload(files["frames.csv"], "frames.csv").json()["file"]["id"]}
    )
    files["the forces-settings.toml"] = tab.ask("download", what="settings").content
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
    monkeypatch.chdir(tmp_path)
    _, *arguments = shlex.split(html.unescape(re.search("<code>(.*)</code>", answer["files"])[1]))
    assert (
        run(*arguments, "--json").json["weight_lb"] == answer["weight_lb"] == 14 * 31
    )  # 238 kips: a W8X31 gives 248 at 14 ft


def test_the_readers_questions_come_with_their_examples(tab):
    asked = tab.open(ETABS).solve()["input"]
    assert set(re.findall(r'data-asks="(\w+)"', asked)) == {"heights", "cases", "levels"}
    assert set(re.findall(r'data-name="(\w+)"', asked)) == {"Upper", "Lower", "Heavy"}
    answers = {
        "heights": {"Upper": "13 ft", "Lower": "13 ft"},
        "cases": {"Heavy": "dead"},
        "levels": "Lower, Upper",
    }
    assert "data-asks" not in (answer := tab.solve(answers))["input"]
    assert answer["weight_lb"]


def test_loads_that_look_per_floor_are_a_question_with_a_button_for_each_answer(tab):
    tab.open(b"mark,level,height,pu\nA,Roof,13,108\nA,3,13,192\nA,2,15,192\n")
    buttons = re.findall(r'<button value="([\w-]+)">[^<]*Pu (\d+) kips', tab.solve()["input"])
    assert buttons == [("per-level", "492"), ("summed", "192")]
    assert "each floor&#39;s own" in tab.solve({"loads": "per-level"})["schedule"]


def test_the_command_for_a_study_in_inches_pastes_into_a_shell(office):
    study = html.unescape(office.solve(vary="max_depth", values='12",14"')["study"])
    assert shlex.split(re.search("selector whatif [^<]*", study)[0])[-1] == "max_depth=12in,14in"


def test_several_sheets_are_a_question(tab, tmp_path):
    import openpyxl

    book = openpyxl.Workbook()
    for name, mark in (("North", "N-1"), ("South", "S-1")):
        sheet = book.create_sheet(name)
        sheet.append(["mark", "height", "pu"])
        sheet.append([mark, 12, 100])
    book.save(tmp_path / "two.xlsx")
    asked = tab.open((tmp_path / "two.xlsx").read_bytes(), "two.xlsx").solve()["input"]
    assert re.findall(r'<button value="(\w+)"', asked) == ["North", "South"]
    answer = tab.solve({"sheet": "South"})
    assert ("S-1" in answer["input"], "N-1" in answer["input"], "S-1" in answer["schedule"]) == (
        True,
        False,
        True,
    )


@pytest.mark.parametrize(("last", "cell"), [("Z,12,heavy,", "heavy"), ("Z,12,100,W99X1", "W99X1")])
def test_a_problem_stands_at_its_cell_far_down_the_file(tab, last, cell):
    """The first is found in reading, and the second in sizing."""
    rows = ["mark,height,Pu (kips),Fixed Size", *(f"A{n},12,100," for n in range(40)), last]
    shown = tab.open("\n".join(rows).encode()).solve()["input"]
    assert re.findall('class="wrong">(.*?)<', shown) == ["42", cell]
    assert "A30" not in shown


def test_picked_pieces_become_zones_that_hold_them_alone(tab):
    rows = [f"{mark},L{level},12,{600 - 100 * level}" for mark in "AB" for level in (2, 3, 4)]
    tab.open("\n".join(["mark,level,height,pu", *rows]).encode()).solve()
    picked = {"rule": "max_depth", "value": "11 in.", "name": "lobby"}
    assert tab.ask("zone", pieces=[0, 3], **picked).json()["zones"] == {
        "lobby": {"marks": ["A"], "levels": ["L2", "L3"], "max_depth": "11 in."},
        "lobby-2": {"marks": ["B"], "levels": ["L4"], "max_depth": "11 in."},
    }
    fix = {"rule": "fixed_shape", "name": "fixed"}
    assert "W12X66" in tab.ask("zone", pieces=[0], value="W12X66", **fix).json()["error"]
    tab.solve({"zones": tab.ask("zone", pieces=[0, 2], value="w12x65", **fix).json()["zones"]})
    again = tab.ask("zone", pieces=[2], value="W12X72", **fix).json()["zones"]
    assert [(zone["marks"], zone["fixed_shape"]) for zone in again.values()] == [
        (["A"], "W12X65"),
        (["B"], "W12X72"),
    ]


def test_every_example_opens_and_the_grid_form_sizes_in_both_units(tab, client, data):
    for name in starts.EXAMPLES:
        assert starts.example(name) == (data / name).read_bytes()
        assert (
            f'"data/{name}" = "selector/page/examples/{name}"' in (data.parent / "pyproject.toml").read_text()
        )
    for units in ("us", "si"):
        form = {name: getattr(field, units) for name, field in starts.GRID_FIELDS.items()}
        tab.file = client.post("grid", json=form | {"units": units}).json()["file"]["id"]
        assert "24 marks, 144 segments" in tab.solve()["input"]  # 6 by 4 lines, 6 stories


def test_the_grid_form_frames_its_columns_only_once_the_beams_have_a_direction(tab, client, server, tmp_path):
    page = client.get(server.address).text
    assert '<select name="beams_along">' in page and '<input name="beam_spacing"' in page
    form = {name: field.us for name, field in starts.GRID_FIELDS.items()}
    plain = {name: text for name, text in form.items() if text and name != "beam_spacing"}
    for along in ("", "x", "y"):
        tab.file = client.post("grid", json=form | {"beams_along": along}).json()["file"]["id"]
        building = plain | ({"beams_along": along, "beam_spacing": 10} if along else {})
        (path := tmp_path / "grid.toml").write_text(tomli_w.dumps({"building": building}), "utf-8")
        assert f"{selector.optimize(selector.read_schedule(path)).tons:.2f}" in tab.solve()["headline"]
    tab.file = client.post("grid", json=form | {"beams_along": "x", "beam_spacing": "0"}).json()["file"]["id"]
    assert "key beam_spacing" in str(tab.solve())


@pytest.fixture
def held(monkeypatch):
    """Each solve with --max-shapes 7 waits until it is stopped. Gives a sign that one has begun, and its event."""
    begun, stops, optimize = threading.Semaphore(0), [], selector.optimize

    def slow(building, *, settings, stop, progress):
        if settings.get("max_shapes") == 7:
            progress("Searching hard", 1, 3)
            stops.append(stop)
            begun.release()
            assert stop.wait(20)
        return optimize(building, settings=settings)

    monkeypatch.setattr("selector.optimize", slow, raising=False)
    return begun, stops


def test_a_newer_change_cancels_the_solve_before_it_and_no_other_tabs(office, new_tab, client, held):
    other = new_tab()
    other.file = office.file
    with client.stream("POST", "solve", json=office.asking({"max_shapes": 7})) as older:
        assert held[0].acquire(timeout=20)
        assert other.solve({"method": "asd"})["weight_lb"] == 65494
        assert not held[1][0].is_set()
        assert office.solve({"max_shapes": 4})["weight_lb"] == 67671
        assert json.loads(older.read().splitlines()[-1]) == {"done": False}
    assert other.ask("download", what=".json").json()["weight_lb"] == 65494
    assert office.ask("download", what=".json", number=1).status_code == 409


def test_an_older_request_that_arrives_late_replaces_nothing(office, client):
    late = office.asking({"method": "asd"})
    office.solve()
    assert client.post("solve", json=late).json() == {"done": False}
    assert office.ask("download", what=".json").json()["weight_lb"] == 61040


def test_a_slow_solve_tells_its_progress_and_ends_when_stopped_or_left(office, client, held):
    with client.stream("POST", "solve", json=office.asking({"max_shapes": 7})) as response:
        lines = map(json.loads, response.iter_lines())
        assert any(
            line.get("progress") == {"doing": "Searching hard", "done": 1, "total": 3} for line in lines
        )
        office.ask("stop")
        assert list(lines)[-1]["weight_lb"]
    with client.stream("POST", "solve", json=office.asking({"max_shapes": 7})):
        assert held[0].acquire(timeout=20) and held[0].acquire(timeout=20)
    assert held[1][1].wait(20)


def test_a_real_search_stops_with_its_best_so_far(tab, client, data):
    tab.open((data / "tower-40.csv").read_bytes())
    with client.stream("POST", "solve", json=tab.asking({"min_repeat": 40, "gap": 0})) as response:
        lines = map(json.loads, response.iter_lines())
        assert any(line.get("progress", {}).get("doing", "").startswith("Search") for line in lines)
        tab.ask("stop")
        answer = list(lines)[-1]
    assert "was stopped" in answer["schedule"] + answer["facts"]


def test_a_reload_takes_up_the_answer_without_a_solve(office, new_tab, monkeypatch):
    office.solve({"max_shapes": 4})
    reloaded = new_tab()
    reloaded.file = office.file
    with monkeypatch.context() as patch:
        patch.setattr("selector.optimize", None, raising=False)
        assert reloaded.solve({"max_shapes": 4}, resume=office.lane)["weight_lb"] == 67671
    assert reloaded.solve({"method": "asd"}, resume=office.lane)["weight_lb"] == 65494


def test_the_lane_that_was_used_longest_ago_makes_room():
    held = lanes.Lanes()
    opened = [held.open(str(n)) for n in range(lanes.MOST_LANES)]
    held.open("0")
    held.open("one more")
    assert (held.find("0"), held.find("1"), opened[1].run.cancelled) == (opened[0], None, True)
    held.close()
