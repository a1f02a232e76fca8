"""Canadian names. The pairs agree with 25.4 mm to the inch, and 1.488 kg/m to the lb/ft."""

import re

import pytest

import selector
from selector.shapes.catalog import catalog
from selector.shapes.names import _key, _metric, find_shape, match_shapes

PAIRS = """
W200x46=W8X31 W200x36=W8X24 W200x42=W8X28 W200x27=W8X18 W200x22=W8X15 W250x49=W10X33 W250x39=W10X26 W250x18=W10X12
W150x22=W6X15 W150x24=W6X16 W150x14=W6X9 W150x13=W6X8.5 W150x30=W6X20 W130x28=W5X19 W100x19=W4X13 W310x45=W12X30
W310x39=W12X26 W360x57=W14X38 W360x33=W14X22 W410x46=W16X31 W310x97=W12X65 HP200x54=HP8X36 C200x21=C8X13.75
C250x23=C10X15.3 C100x7=C4X4.5 S150x19=S6X12.5 MC150x18=MC6X12 WT155x19.5=WT6X13 WT100x18=WT4X12 WT180x28.5=WT7X19
HSS203x203x9.5=HSS8X8X3/8 HSS203x203x13=HSS8X8X1/2 HSS203x203x12.7=HSS8X8X1/2 HSS305x203x16=HSS12X8X5/8
HSS152x152x8.0=HSS6X6X5/16 HSS152x152x7.9=HSS6X6X5/16 HSS152x152x7.95=HSS6X6X5/16 HSS102x102x6.35=HSS4X4X1/4
HSS64x64x4.8=HSS2-1/2X2-1/2X3/16 HSS229x229x4.8=HSS9X9X3/16 HSS406x406x25=HSS16X16X1 HS178x127x6.4=HSS7X5X1/4
HA254x254x13=HSS10X10X1/2 HSS168x13=HSS6.625X0.500 HSS141x4.8=HSS5.563X0.188 HSS324x9.5=HSS12.750X0.375
L102x102x13=L4X4X1/2 L152x102x16=L6X4X5/8 L89x64x7.9=L3-1/2X2-1/2X5/16 2L152x102x13x10LLBB=2L6X4X1/2X3/8LLBB
"""


@pytest.mark.parametrize(("name", "label"), [pair.split("=") for pair in PAIRS.split()])
def test_a_canadian_name_finds_its_shape(name, label):
    assert catalog().label[find_shape(name, catalog())] == label


@pytest.mark.parametrize(
    "name",
    [
        *("W200x45", "W200x47", "W310x98", "W200x46.5", "W210x46"),  # mistyped
        *(
            "W200x21",
            "W250x24",
            "W310x31",
            "W460x61",
            "W460x67",
            "W610x84",
            "W610x91",
        ),  # not in AISC's tables
        *("HSS200x200x9.5", "HSS203x203x10", "HSS203x203x12", "HSS152x152x6", "L100x100x10"),  # metric sizes
        *("HSS219x8.0", "HSS114x6.4", "HSS203x203x11"),  # the nearest walls are 8.2, 6.0 and 12.7 mm
    ],
)
def test_a_near_metric_name_is_refused(name):
    with pytest.raises(selector.InputError, match="not a known shape"):
        find_shape(name, catalog())


def test_every_metric_name_has_the_size_or_the_mass_of_its_shape():
    for name, label in _metric().items():
        inches = _key(label).numbers
        if name.family in ("HSS", "L", "2L") and name.numbers != (228.6, 228.6, 74.8):  # AISC's misprint
            assert name.numbers == pytest.approx([25.4 * size for size in inches], abs=0.6), label
        elif name.family not in ("HSS", "PIPE"):
            assert name.numbers[1] == pytest.approx(1.488 * inches[1], rel=0.07, abs=0.65), label


def test_no_metric_name_takes_the_place_of_a_us_name_or_of_a_series():
    assert {key.family for key in _metric().keys() & set(map(_key, catalog().label.tolist()))} == {"PIPE"}
    covered = catalog().label[match_shapes(["HSS203x203", "HSS168x13"], catalog())].tolist()
    assert covered == [name for name in catalog().label if re.match(r"HSS8X8X|HSS6.625X0.500", name)]


@pytest.mark.parametrize(
    ("sizes", "labels"),
    [
        (("W200x46", "W200x36"), {"W8X31", "W8X24"}),
        (("HSS203x203x9.5", "HSS 203x203x13"), {"HSS8X8X3/8", "HSS8X8X1/2"}),
    ],
)
def test_a_canadian_schedule_is_checked(schedule, sizes, labels):
    building = schedule(
        "mark,level,height (m),dead (kN),live (kN),size",
        f"C1,Roof,4,200,100,{sizes[0]}",
        f"C1,L2,4.5,900,500,{sizes[1]}",
    )
    assert {segment["shape"] for segment in selector.check(building).to_dict()["segments"]} == labels
