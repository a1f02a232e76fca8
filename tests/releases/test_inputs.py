"""An ordinary file that a release read rightly gives the same result ever after.

The files in inputs/ are model-written, and their values model-labelled: by arithmetic, never by this program.
Files are only ever added. For each, expected.json has the first release that read it rightly, any `options` of
read_schedule and `rules` of the later call, and each segment's mark, level, height (ft) and Pu (kips).
"""

import json
from pathlib import Path

import pytest

import selector

INPUTS = Path(__file__).parent / "inputs"
EXPECTED = json.loads((INPUTS / "expected.json").read_text(encoding="utf-8"))


def test_every_file_has_its_values():
    assert {path.name for path in INPUTS.iterdir()} == {*EXPECTED, "expected.json"}


@pytest.mark.parametrize("name", EXPECTED)
def test_a_file_reads_as_it_did(name):
    expected, rules = EXPECTED[name], EXPECTED[name].get("rules", {})
    building = selector.read_schedule(INPUTS / name, **expected.get("options", {}))
    loads = selector.takedown(building, **rules).segments
    found = {(s.mark, s.level): (s.height, p.required) for s, p in zip(building.segments, loads, strict=True)}
    assert found == {
        (mark, level): pytest.approx((height, pu), abs=0.01)
        for mark, level, height, pu in expected["segments"]
    }
    assert selector.optimize(building, **rules).status == "optimal"
