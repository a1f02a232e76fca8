"""Programs written against a release keep working, and files saved by it open whole."""

import csv

import pytest

import selector
from tests.releases.snapshot import HERE, OFFICE, interface

ASD_IN_FOUR_SHAPES = 73420  # data/optima.csv
every_release = pytest.mark.parametrize(
    "release", sorted(HERE.glob("[0-9]*")), ids=lambda folder: folder.name
)


@every_release
def test_no_public_name_is_lost(release):
    assert set((release / "interface.txt").read_text(encoding="utf-8").splitlines()) - interface() == set()


@every_release
def test_saved_settings_still_hold(release):
    result = selector.optimize(selector.read_schedule(OFFICE), settings=release / "settings.toml")
    assert result.weight_lb == ASD_IN_FOUR_SHAPES


@every_release
@pytest.mark.parametrize("name", ["result.csv", "result.xlsx"])
def test_a_saved_result_checks_with_its_rules_and_ratios(release, name):
    with (release / "result.csv").open(encoding="utf-8-sig", newline="") as file:
        saved = {(row["mark"], row["level"]): float(row["ratio"]) for row in csv.DictReader(file)}
    result = selector.check(selector.read_schedule(release / name))
    assert (result.status, result.rules.method, result.weight_lb) == ("pass", "asd", ASD_IN_FOUR_SHAPES)
    assert {(c.segment.mark, c.segment.level): c.ratio for c in result.segments} == pytest.approx(
        saved, abs=1e-3
    )


@pytest.mark.parametrize(
    "job", sorted(HERE.glob("*/job.*")), ids=lambda path: f"{path.parent.name}-{path.name}"
)
def test_a_saved_job_keeps_its_types_zone_plates_and_title(job):
    with job.with_suffix(".csv").open(encoding="utf-8-sig", newline="") as file:
        saved = {(row["mark"], row["level"]): row["shape"] for row in csv.DictReader(file)}
    if job.suffix == ".toml":
        result = selector.optimize(selector.read_schedule(OFFICE), settings=job)
    else:
        result = selector.check(selector.read_schedule(job, strict=True))
    found = result.to_dict()
    assert result.status in ("optimal", "pass")
    assert {(s["mark"], s["level"]): s["shape"] for s in found["segments"]} == saved
    assert (len(found["types"]), len({plate["name"] for plate in found["base_plates"]})) == (4, 2)
    assert ([zone["name"] for zone in found["zones"]], result.rules.project) == (["lobby"], "Example offices")
