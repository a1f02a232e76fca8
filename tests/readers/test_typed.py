"""Schedules as engineers type them are read rightly, or else refused. No printed cure misreads one.

The files are model-written, without a look at the manual, and their values are model-labelled. expected.json gives
each mark's heights and Pu from the top, and null where only a refusal is right.
"""

import json
import shlex
from pathlib import Path

import pytest

import selector
from selector.shell import BLANK

TYPED = Path(__file__).parent / "typed"
EXPECTED = json.loads((TYPED / "expected.json").read_text(encoding="utf-8"))


def reading(name, **options):
    building = selector.read_schedule(TYPED / name, **options)
    loads = selector.takedown(building, live_reduction="off", self_weight="none").segments
    stacks = {}
    for segment, load in zip(building.segments, loads, strict=True):
        stacks[segment.mark] = [segment.height, load.required, *stacks.get(segment.mark, [])]
    return stacks


def after_cures(name):
    """The reading and the flags that it took. Of several answers, the first is the one that holds for these files."""
    options = {}
    while True:
        try:
            return reading(name, **options), options
        except selector.InputError as error:
            flags = [str(fault.cure[0]).rpartition(" --")[2] for fault in error.faults if fault.cure]
        pasted = dict(shlex.split(flag.removeprefix("--")) for flag in flags if BLANK not in flag)
        if pasted.items() <= options.items():
            return None, options
        options |= pasted


@pytest.mark.parametrize("name", EXPECTED)
def test_no_file_is_misread_by_itself_or_after_its_cure(name):
    stacks, _ = after_cures(name)
    if stacks is not None:
        right = {mark: [x for row in rows for x in row] for mark, rows in (EXPECTED[name] or {}).items()}
        assert stacks == {mark: pytest.approx(values, rel=0.005) for mark, values in right.items()}


def test_over_half_need_no_flag():
    unaided = [name for name in EXPECTED if (found := after_cures(name))[0] and not found[1]]
    assert len(unaided) > len(EXPECTED) / 2
