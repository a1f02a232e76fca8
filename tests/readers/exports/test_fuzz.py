"""Damaged exports give a building or an InputError. SELECTOR_SEEDS multiplies the trials."""

import contextlib
import os
import random
import re

import pytest

import selector

TRIALS = 40 * int(os.environ.get("SELECTOR_SEEDS", "1"))
WORDS = (
    "", " ", "0", "-1", "1e308", "nan", "1,5", "=", '"', " _", "/", "//", "(", "kg", "Max", "Min", "Mode", "#REF!",
    "TABLE:", 'TABLE: "X"', "P", "M3", "Station", "Story", "Column", "Node", "L/C", "Live", "WX", "ignore", "\n",
    "Step Type", "Combination", "m", "1", "2", "é²", "Frame", "Case", "Tension", "Unique Name", "Height",
)  # fmt: skip
RISA = "Member Label=frame,LC=case,Axial=compression,z-z Moment=major_moment,y-y Moment=minor_moment"
FILES = {
    "patterns.csv": {"heights": 14, "frames": None},
    "combinations-only.csv": {"heights": 13, "frames": None},
    "divided.csv": {},
    "staad-kg-m.tsv": {"vertical_axis": "z"},
    "units-row.csv": {},
    "forces.s2k": {},
    "risa.tsv": {"columns": RISA},
    "robot.csv": {
        "columns": "Bar/Node/Case=frame/ignore/case,FX=compression,MY=major_moment,MZ=minor_moment"
    },
    "midas.csv": {},
    "unknown-headers.csv": {},
}


def damaged(text, rng):
    for _ in range(rng.randint(1, 4)):
        parts = (
            text.splitlines(keepends=True) if rng.random() < 0.3 else re.split(r"([,;\t\n=/]| {2,})", text)
        )
        i, j = (rng.randrange(len(parts) or 1) for _ in range(2))
        parts[i : i + 1] = rng.choice(([], [rng.choice(WORDS)], parts[j : j + 1], parts[i : i + 1] * 2))
        text = "".join(parts)
    return text


@pytest.mark.parametrize("name", FILES)
def test_only_an_input_error_escapes(faults, frames, csv_file, name):
    rng, text = random.Random(name), (faults / name).read_text(encoding="utf-8")
    members = {"divided.csv": ("1", "2"), "risa.tsv": ("M1",), "units-row.csv": ("7",)}.get(name, ("1",))
    options = {"frames": frames(*(f"{member},A,L2,14" for member in members)), "combined": "lrfd"} | FILES[
        name
    ]
    for _ in range(TRIALS):
        path = csv_file(damaged(text, rng))
        with contextlib.suppress(selector.InputError):
            assert selector.read_schedule(path, units=rng.choice((None, "us")), **options).segments
