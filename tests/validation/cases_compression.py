"""Published compressive strengths, selections, K factors, τb and Euler loads."""

from functools import partial

import numpy as np

from selector import k_factor, pick, strength, table
from selector.codes.alignment import stiffness_reduction
from selector.constants import ALPHA
from selector.shapes.builtup import built_up
from selector.shapes.catalog import catalog
from tests.validation.harness import HAND, TABLE, Case, Figure, Topic, published_rows

LOADS = ("dead", "live", "snow", "roof_live")
# Intermediate results that a row may publish, and their symbols on the calculation sheet.
STEPS = {"fex": "Fex", "fey": "Fey", "fez": "Fez", "fn": "Fn", "slenderness_m": "(Lcy/ry)m"}
# Where the source itself departs from the specification: what is allowed, and why.
DEPARTURES = {
    "v16-E.14A": (
        0.012,
        "its rounded steps (127, Fe 17.7, Fn 15.5) give 52.3 and 34.8; allowed 1.2%",
    ),
    "4.4-iterated": (
        HAND,
        "iterating on f = Fcr gives 57.15, as the book has it; the specification's f = Pn/Ae is higher, and"
        " leaves less strength",
    ),
    "4.18": (HAND, "the modified slenderness of 360-05 gives Pn = 72.00, as the book has it"),
    "4.19-y": (
        0.015,
        "the book's figures fit an older table: the modified slenderness of 360-05 and an area without fillets"
        " (3.125 in.², now 3.16) give 53.2 and 35.4, and 63.3 and 42.1 about x; allowed 1.5%",
    ),
    "4.19": (TABLE, "under ASD the book's shape falls 0.1% short (see 4.19-y), so the product takes another"),
}


def topics():
    rows = published_rows("compression.csv")

    def cases(kind, compute):
        return tuple(
            Case(row["id"], _describe(row), row["source"], partial(compute, row), _note(row))
            for row in rows
            if row["kind"] == kind
        )

    return (
        Topic(
            "Compressive strength",
            cases("compression", _compression),
            "A blank length is an axis that the source leaves out, taken here as fully braced. Intermediate"
            " values may differ by 1%. Eccentrically loaded single angles (Section H2) are outside the product.",
        ),
        Topic(
            "Selection",
            cases("selection", _selection),
            "The published shape must pass, and the product's shape must weigh no more. Where the source claims"
            " the lightest shape, the two must be the same.",
        ),
        Topic(
            "Alignment charts",
            cases("k_factor", _k),
            "The sources read K off a chart, so it may differ by 0.05.",
        ),
        Topic("Stiffness reduction", cases("tau_b", _tau_b)),
        Topic("Euler's load", cases("euler", _euler)),
        Topic(
            "Allowable stress, 1980",
            (
                Case(
                    "table-c36",
                    "Fy 36 ksi, asd-89",
                    "AISC Manual of 1980, allowable stresses for 36 ksi",
                    _c36,
                ),
            ),
            "The table has two decimals, so a stress may differ by 0.01 ksi.",
        ),
    )


def _note(row):
    return "; ".join(filter(None, (row["note"], DEPARTURES.get(row["id"], (0, ""))[1])))


def _describe(row):
    lengths = " / ".join(row[f"lc{axis}_ft"] or "-" for axis in "xyz")
    parts = [
        row["shape"],
        row["edition"],
        row["fy_ksi"] and f"Fy {row['fy_ksi']}",
        row["lcx_ft"] + row["lcy_ft"] and f"Lc {lengths} ft",
    ]
    inputs = (
        *LOADS,
        "load",
        "ga",
        "gb",
        "sidesway",
        "connectors",
        "connector_type",
        "method",
        "f",
        "family",
        "shapes",
    )
    inputs += ("bf", "bf1", "bf2", "tf", "h", "tw", "ends_x", "ends_y", "factor_of_safety")
    parts += [f"{key} {value}" for key, value in row["extra"].items() if key in inputs]
    return ", ".join(filter(None, parts))


def _shape(row):
    extra = row["extra"]
    if row["shape"] == "BUILTUP":
        bf = extra.get("bf") or extra["bf1"]
        return built_up(
            "welded-i", bf=bf, bf2=extra.get("bf2", bf), tf=extra["tf"], h=extra["h"], tw=extra["tw"]
        )
    if row["shape"] == "2WT9X20":
        return built_up("double-tee", shape="WT9X20", gap=extra["gap_in"])
    if row["shape"].startswith("W18X65 with"):
        return built_up("cover-plated", shape="W18X65", plate_width=4, plate_thickness=0.375, plates=1)
    return row["shape"]


def _member(row):
    extra = row["extra"]
    given = {"spec": row["edition"], "fy": row["fy_ksi"] or None}
    given |= {
        key: extra.get(key) for key in ("connectors", "connector_type", "connected_leg", "factor_of_safety")
    }
    given |= {"hss_stress": extra.get("f"), "angle_method": extra.get("method")}
    if "ends_x" in extra:
        return given | {key: extra[key] for key in ("length", "ends_x", "ends_y")}
    return given | {"lcx": row["lcx_ft"] or 0, "lcy": row["lcy_ft"] or 0, "lcz": row["lcz_ft"] or None}


def _compression(row):
    extra, shape = row["extra"], _shape(row)
    s = strength(shape, **_member(row))
    by_hand = extra.get("basis") in ("hand", "interpolated") or "pn" in extra
    allowed = DEPARTURES.get(row["id"], (HAND if by_hand else TABLE,))[0]
    for method, quantity in (("lrfd", "φPn, kips"), ("asd", "Pn/Ω, kips")):
        if row[method]:
            yield Figure(quantity, float(row[method]), getattr(s, method), allowed)

    about_x, twisting = s.limit_states[0], s.limit_states[-1]
    steps = {step.symbol: step.value for step in s.steps}
    computed = {key: (symbol, steps.get(symbol)) for key, symbol in STEPS.items()} | {
        "pn": ("Pn, kips", s.nominal),
        "pn_x": ("Pn about x, kips", about_x.nominal),
        "lrfd_x": ("φPn about x, kips", about_x.lrfd),
        "asd_x": ("Pn/Ω about x, kips", about_x.asd),
        "pn_flexural_torsional": ("Pn, flexural-torsional, kips", twisting.nominal),
        "fe_ftb": ("Fe, flexural-torsional", twisting.elastic_stress),
        "ae": ("Ae, in.²", s.area - sum(step.value for step in s.steps if step.symbol == "ΔA")),
        "slenderness": ("Lc/r", s.slenderness),
    }
    if not isinstance(shape, str):
        computed |= {
            "area": ("Ag, in.²", shape.area),
            "centroid_from_plate_top": ("centroid from the top, in.", shape.depth - shape.centroid[1]),
            "ix": ("Ix, in.⁴", shape.Ix),
        }
    for key in extra:
        if key in computed:
            yield Figure(computed[key][0], float(extra[key]), computed[key][1], max(HAND, allowed))


def _selection(row):
    extra, known = row["extra"], catalog()
    shapes = extra.get("shapes") or extra.get("family")
    if shapes == "HSS_rect":
        shapes = known.label[known.form == "box"].tolist()
    elif shapes and shapes.startswith("2L SLBB"):
        shapes = [label for label in known.label if label.endswith("X3/8SLBB") and label.count("X") == 3]
    given = _member(row) | {name: extra.get(name) for name in LOADS} | {"pa": extra.get("load")}
    given["slender_elements"] = "avoid" if "nonslender_only" in extra else None
    for method in ("lrfd", "asd"):
        if row[method]:
            name = method.upper()
            chosen, published = (
                pick(shapes=names, method=method, **given) for names in (shapes, row["shape"])
            )
            yield Figure(f"{name} required, kips", float(row[method]), chosen.required)
            if (row["id"], method) == ("4.19", "asd"):
                short = strength(row["shape"], **_member(row)).asd
                yield Figure(
                    f"Pn/Ω of the book's shape, kips (the product: {chosen.shape})", chosen.required, short
                )
            elif "lighter untabulated" in row["note"]:
                yield Figure(f"{name} passes", row["shape"], str(published.shape))
                yield Figure(
                    f"{name} lb/ft ({chosen.shape})", published.weight, chosen.weight, 0.0, at_most=True
                )
            else:
                yield Figure(f"{name} shape", row["shape"], chosen.shape)
            if "allowable" in extra:
                yield Figure("allowable load, kips", float(extra["allowable"]), chosen.available)


def _k(row):
    extra = row["extra"]
    K = k_factor(extra["ga"], extra["gb"], sway=extra["sidesway"] == "uninhibited")
    yield Figure("K", float(row["lrfd"]), K, 0.0, 0.05)


def _tau_b(row):
    yield_load = strength(row["shape"], lc=0, fy=row["fy_ksi"]).crushing_load
    for method in ("lrfd", "asd"):
        required = pick(lc=0, method=method, **row["extra"]).required
        tau_b = stiffness_reduction(ALPHA[method], np.asarray(required), yield_load)
        yield Figure(f"τb, {method.upper()}", float(row[method]), float(tau_b))


def _euler(row):
    extra = row["extra"]
    timber = {"e": extra.get("e_ksi"), "fc": extra.get("fc_ksi")}
    s = strength("timber 3x7" if "timber" in row["shape"] else row["shape"], **timber, **_member(row))
    yield Figure("critical load, kips", float(extra["critical_load"]), s.critical_load)
    if "crushing_load" in extra:
        yield Figure("crushing load, kips", float(extra["crushing_load"]), s.crushing_load)
        yield Figure("governs", "crushing", s.limit_state)


def _c36():
    computed = {slenderness: asd for slenderness, asd, _ in table("stress", spec="asd-89", fy=36).rows}
    for row in published_rows("asd-table-c36.csv"):
        slenderness = int(row["slenderness"])
        yield Figure(
            f"Fa at Kl/r = {slenderness}, ksi", float(row["fa_ksi"]), computed[slenderness], 0.0, 0.01
        )
