import re
import shlex
import shutil


def test_the_walkthrough_runs_as_printed_and_shows_the_tons_that_it_names(run, data, tmp_path, monkeypatch):
    page = (data.parent / "docs" / "walkthrough.md").read_text(encoding="utf-8")
    (tmp_path / "data").mkdir()
    for name in ("office-4.csv", "office-job.toml"):
        shutil.copy(data / name, tmp_path / "data")
    monkeypatch.chdir(tmp_path)
    commands = "".join(re.findall(r"```sh\n(.*?)```", page, re.S)).splitlines()
    runs = [run(*shlex.split(command)[1:]) for command in commands]
    assert [each.status for each in runs] == [0] * 7
    printed = "".join(each.out for each in runs)
    assert all(tons in printed for tons in re.findall(r"(\d+\.\d\d) tons", page))
    assert re.search(r"```toml\n(.*?)```", page, re.S)[1] in (data / "office-job.toml").read_text(
        encoding="utf-8"
    )
