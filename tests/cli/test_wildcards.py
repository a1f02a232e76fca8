"""File names arrive as PowerShell and the command prompt pass them: unexpanded."""

import pytest


@pytest.fixture
def folder(tmp_path):
    (folder := tmp_path / "job [2]").mkdir()
    for name, height in (("b.csv", 20), ("a.csv", 10), ("~$a.csv", 30)):
        (folder / name).write_text(f"mark,height,pu,shape\nA,{height},100,W8X31\n")
    return folder


@pytest.mark.parametrize("pattern", ["*.csv", "?.csv"])
def test_a_wildcard_makes_a_batch_in_order_without_the_lock_files_of_excel(run, folder, pattern):
    done = run("optimize", folder / pattern, "--shapes", "W8X31", "--json")
    assert [building["weight_lb"] for building in done.json["buildings"]] == [31 * 10, 31 * 20]


@pytest.mark.parametrize("command", ["check", "takedown", "compare"])
def test_a_command_for_one_file_takes_one_match_and_refuses_several(run, folder, command):
    (folder / "c.tsv").write_text("mark\theight\tdead\tshape\nA\t10\t50\tW8X31\n")
    assert run(command, folder / "*.tsv").status == 0
    done = run(command, folder / "*.csv")
    assert done.status == 2 and "matches 2 files" in done.err


def test_a_wildcard_without_a_match_is_refused_even_beside_others(run, folder):
    done = run("optimize", folder / "a.csv", folder / "*.xlsx")
    assert done.status == 2 and "no file matches" in done.err


def test_a_tilde_is_the_home_folder(run, folder, monkeypatch):
    monkeypatch.setenv("HOME", str(folder))
    monkeypatch.setenv("USERPROFILE", str(folder))
    assert run("check", "~/a.csv", "--json").json["weight_lb"] == 310
