"""Flexure, interaction and loads: the AISC Design Examples, and faults that other tools are known for."""

from functools import partial

import numpy as np
import pandas as pd

import selector
from selector.api.takedowns import takedown
from selector.codes import f_hollow, h1
from selector.codes.flexure import flexure
from selector.shapes.catalog import catalog
from tests.validation.harness import HAND, TABLE, Case, Figure, Topic, published_rows

METHODS = ("lrfd", "asd")
BY_HAND = "Worked by hand from ASCE 7-22 and AISC 360-22"


def building(*rows, **options):
    return selector.read_schedule(pd.DataFrame(rows), **options)


def stack(*levels, mark="A"):
    """Rows from the lowest level up."""
    return [{"mark": mark, "level": f"L{i + 2}", "height": 13.5} | row for i, row in enumerate(levels)]


def flexural_strength(row):
    extra, s = row["extra"], catalog().take(np.array([catalog().position[row["shape"]]]))
    Fy, lb, Cb = (np.array([float(v)]) for v in (row["fy_ksi"], extra["lb_ft"], extra["cb"]))
    Mn = flexure(s, extra["axis"], Fy, lb, Cb, row["edition"]).nominal
    if "both flanges" in row["note"]:
        lost = f_hollow.lost_area(s.b_t, s.t, f_hollow.effective_width(s.t, Fy, s.b_t))
        Se = (s.Ix - 2 * lost * ((s.depth - s.t) ** 2 / 4 + s.t**2 / 12)) / (s.depth / 2)
        Mn = f_hollow.slender_flange(Fy, Se)
    for method, name in zip(METHODS, ("φMn, kip-ft", "Mn/Ω, kip-ft"), strict=True):
        available = h1.AVAILABLE_MOMENT[method](Mn).item()
        yield Figure(name, float(row[method]), available, TABLE if extra["basis"] == "table" else HAND)


def interaction(row):
    extra = row["extra"]
    sign = -1 if extra.get("axial") == "tension" else 1
    member = {"mark": "A", "height": float(row["lcx_ft"]), "shape": row["shape"], "cb": float(extra["cb"])}
    member |= {name: float(extra[name]) for name in ("mux", "muy", "max", "may")}
    member |= {name: sign * float(extra[name]) for name in ("pu", "pa")}
    order = "second-order" if extra.get("second_order") == "included" else "first-order"
    for method in METHODS:
        found = selector.check(building(member, sign_check=sign > 0), method=method, moments=order).segments[
            0
        ]
        yield Figure(f"ratio, {method.upper()}", float(row[method]), found.ratio, HAND)
    yield Figure("equation", extra["eq"], found.equation)


def live_load(row):
    extra = {key: value if key == "type" else float(value) for key, value in row["extra"].items()}
    if extra["type"] == "roof":
        level = {"area": extra["area_ft2"], "roof_live_psf": extra["lo_psf"]}
        [base] = takedown(building(*stack(level)), self_weight="none").bases
        yield Figure("Lr, psf", float(row["lrfd"]), 1000 * base.roof_live / extra["area_ft2"])
        return
    floor = {"area": extra["area_per_floor_ft2"], "live_psf": extra["lo_psf"], "kll": extra["kll"]}
    if extra["type"] == "floor":
        [base] = takedown(building(*stack(*[floor] * int(extra["floors"]))), self_weight="none").bases
        yield Figure("L, psf", float(row["lrfd"]), 1000 * base.live / base.area)
        return
    roof = {"area": extra["roof_area_ft2"], "roof_live_psf": 20, "snow_psf": extra["snow_psf"]}
    floor["dead_point"], roof["dead_point"] = extra["floor_dead_kip"], extra["roof_dead_kip"]
    column = building(*stack(*[floor] * int(extra["floors"]), roof))
    sized = {method: selector.optimize(column, method=method, self_weight="none") for method in METHODS}
    steps = {step.symbol: step.value for step in sized["lrfd"].calculations[0] if step.heading == "Loads"}
    published = {"D": extra["total_dead"], "L": float(row["lrfd"])}
    for symbol, kips in (published | {"Lr": extra["total_roof_live"], "S": extra["total_snow"]}).items():
        yield Figure(f"{symbol}, kips", kips, steps[symbol], HAND)
    for method, name in zip(METHODS, ("pu", "pa"), strict=True):
        if name in extra:
            yield Figure(f"{name.title()}, kips", extra[name], sized[method].segments[0].required, HAND)


def describe(row):
    extra = row["extra"]
    if row["kind"] == "flexure":
        return f"{row['shape']} about {extra['axis']}, Lb {extra['lb_ft']} ft, Cb {extra['cb']}, {row['edition']}"
    if row["kind"] == "interaction":
        forces = (
            f"Pu {extra['pu']} ({extra.get('axial', 'compression')}), Mux {extra['mux']}, Muy {extra['muy']}"
        )
        return f"{row['shape']} at {row['lcx_ft']} ft, {forces}"
    if extra["type"] == "roof":
        return f"roof of {extra['area_ft2']} ft², {extra['lo_psf']} psf"
    floors = (
        f"{extra['floors']} × {extra['area_per_floor_ft2']} ft², {extra['lo_psf']} psf, KLL {extra['kll']}"
    )
    return floors + (f", roof of {extra['roof_area_ft2']} ft²" if extra["type"] == "takedown" else "")


def published(kind, compute):
    return tuple(
        Case(row["id"], describe(row), row["source"], partial(compute, row), row["note"])
        for row in published_rows("flexure-and-loads.csv")
        if row["kind"] == kind
    )


def exactly(quantity, expected, found):
    return Figure(quantity, expected, found, relative=1e-3)


def refusal(*rows):
    try:
        selector.optimize(building(*rows))
    except selector.InputError as error:
        return str(error)
    return ""


def dead_load_alone():
    [found] = selector.optimize(building(*stack({"dead": 560, "live": 68}))).segments
    yield exactly("Pu, kips", 784, found.required)
    yield Figure("combination", "1.4D", found.combination)


def sign_convention():
    message = refusal(*stack({"dead": -200}, {"dead": -100}))
    yield Figure("answer", "refused", "refused" if "compression positive" in message else "accepted")


def shuffled_stories():
    low, middle, top = stack(*[{"dead": 100}] * 3)
    found = takedown(building(middle, top, low, settings={"loads": "per-level"}), self_weight="none")
    for loads, kips in zip(reversed(found.segments), (100, 200, 300), strict=True):
        yield exactly(f"D at {loads.level}, kips", kips, loads.dead)
    yield Figure("a level twice", "refused", "refused" if "repeats" in refusal(low, top, top) else "accepted")


def summed_area():
    found = takedown(building(*stack(*[{"area": 900, "live_psf": 50}] * 4)), self_weight="none")
    for floors, kips in enumerate((22.5, 38.4, 54.0, 72.0), start=1):
        yield exactly(f"L under {floors}, kips", kips, found.segments[-floors].live)


def unreducible_area():
    floor = {"area": 900, "live_psf": 50}
    [base] = takedown(building(*stack(floor, floor | {"live_type": "unreducible"})), self_weight="none").bases
    yield exactly("L less the unreducible 45, kips", 22.5, base.live - 45)


def past_buckling():
    """Pe1 about y is π² × 29,000 × 37.1 / 240² = 184 kips."""
    result = selector.check(building({"mark": "A", "height": 20, "pu": 190, "muy": 1, "shape": "W8X31"}))
    yield Figure("status", "fail", result.status)
    yield Figure("Mry", "inf", str(result.segments[0].bending.required_y))


def topics():
    yield Topic(
        "Flexure",
        published("flexure", flexural_strength),
        "A slender HSS flange is checked with the shifted neutral axis of the Manual's tables (F.8A). F.8B"
        " takes the ineffective width from both flanges, so its line does that with the product's effective width.",
    )
    yield Topic("Interaction", published("interaction", interaction), "Each is run through `check`.")
    yield Topic(
        "Live load reduction and takedowns",
        published("live_load_reduction", live_load),
        "The four-story takedowns are run through `optimize` with `--self-weight none`.",
    )
    faults = (
        ("dead-alone", "D 560, L 68", dead_load_alone),
        ("sign-convention", "every dead load negative", sign_convention),
        ("story-order", "100 kips at each of three floors, rows shuffled", shuffled_stories),
        ("summed-area", "900 ft² a floor, 50 psf, one to four floors", summed_area),
        ("unreducible-area", "one such floor under one unreducible floor", unreducible_area),
        ("past-buckling", "W8X31 at 20 ft, Pu 190 above Pe1 184, Muy 1", past_buckling),
    )
    yield Topic("Common faults in loads", tuple(Case(id, text, BY_HAND, run) for id, text, run in faults))
