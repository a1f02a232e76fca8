from concurrent.futures import ThreadPoolExecutor

import matplotlib as mpl


def test_plots_from_several_threads_are_alike_and_leave_the_settings_alone(pair, tmp_path):
    pair.save(alone := tmp_path / "alone.svg")
    before = dict(mpl.rcParams.copy())
    paths = [tmp_path / f"{number}.svg" for number in range(12)]
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(pair.save, paths))
    assert "W14X90</text>" in alone.read_text(encoding="utf-8")
    assert {path.read_bytes() for path in paths} == {alone.read_bytes()}
    assert dict(mpl.rcParams.copy()) == before
