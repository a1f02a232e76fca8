"""Base plates and anchor rods, from the rows of base-plates.csv."""

import math
from functools import partial
from itertools import groupby

import numpy as np

import selector
from selector.codes import anchor_rods, j8
from selector.codes import base_plates as dg1
from tests.validation.harness import HAND, Case, Figure, Topic, published_rows

NAMES = {
    "A1_req_unconfined": "A1 required", "Pp_avail": "Pc", "lambda_n": "λn'", "q_max": "qmax", "e_crit": "ecrit",
    "t_bearing": "t, bearing side", "t_tension": "t, tension side", "M_plate": "moment from one rod",
    "Rn_avail": "Rc", "rod_max": "most tension in a rod", "rod_min": "least tension in a rod",
}  # fmt: skip


def sheet(given):
    """Each value on the calculation sheet of `base_plate` for the example's own plate, by heading and symbol."""
    N, B, lrfd = given["N"], given["B"], given["method"] == "LRFD"
    side = math.sqrt(given["A2"] / (N * B) if "A2" in given else given["A2_over_A1"])
    forces = {"pu" if lrfd else "pa": given["P"], "mux" if lrfd else "max": given.get("M", 0) / 12}
    found = selector.base_plate(
        given["shape"], plate=(N, B), pedestal=(N * side, B * side), concrete=given["fc"], plate_fy=given["Fy"],
        method=given["method"], **forces,
    )  # fmt: skip
    return {(step.heading, step.symbol): step.value for _, steps in found.calculation for step in steps}


def axial_base(given):
    values = {symbol: value for (heading, symbol), value in sheet(given).items() if heading != "Data"}
    unconfined = j8.AVAILABLE[given["method"].lower()](j8.nominal_strength(given["fc"], 1, 1, 1))
    return values | {"A1 required": given["P"] / unconfined}


def moment_base(given):
    if "f" not in given:
        values = sheet(given)
        return {symbol: value for (_, symbol), value in values.items()} | {
            "t, bearing side": values["Moment", "t"]
        }
    # The examples place their rods themselves, so these run the equations one by one.
    N, B, f, P, M, d = (given[name] for name in ("N", "B", "f", "P", "M", "d"))
    method, (kd, kb) = given["method"].lower(), dg1.BENDING_LINES["I"]
    Pc = j8.AVAILABLE[method](j8.nominal_strength(given["fc"], N, B, math.sqrt(given["A2_over_A1"])))
    fp = j8.available_stress(Pc, N, B)
    qmax = dg1.available_line_load(fp, B)
    Y = dg1.bearing_length_with_rods(f, N, M, P, qmax)
    l = max(dg1.cantilever_along(N, kd, d), dg1.cantilever_across(B, kb, given["bf"]))
    Mpl = dg1.moment_under_full_bearing(fp, l) if l <= Y else dg1.moment_under_short_bearing(fp, Y, l)
    T, x = dg1.tension_with_bearing(qmax, Y, P), dg1.arm_to_flange(f, d, given.get("tf", math.nan))
    return {
        "qmax": qmax, "ecrit": dg1.critical_eccentricity(N, P, qmax), "Y": Y, "T": T, "x": x,
        "t, bearing side": dg1.THICKNESS[method](Mpl, given["Fy"]),
        "t, tension side": dg1.THICKNESS[method](dg1.moment_from_rods(T, x, B), given["Fy"]),
    }  # fmt: skip


def uplift(given):
    x = (given["g"] - given["tw"]) / 2
    Mpl = dg1.moment_from_rods(given["T"] / 2, x, dg1.width_bent_by_rods(math.inf, x))
    return {"moment from one rod": Mpl * 2 * x, "t": dg1.THICKNESS[given["method"].lower()](Mpl, given["Fy"])}


def rod(given):
    [Ase] = anchor_rods.STRESS_AREAS[given["dia"] == anchor_rods.DIAMETERS]
    return {
        "Rc": anchor_rods.AVAILABLE[given["method"].lower()](
            anchor_rods.strength_of_stress_area(given["Fu"], Ase)
        )
    }


def rod_group(given):
    rows = dg1.tension_without_bearing(-given["T"], np.array([1, -1]) * given["M"], given["f"])
    return dict(
        zip(("most tension in a rod", "least tension in a rod"), dg1.tension_in_one_rod(rows), strict=True)
    )


MODELS = {model.__name__: model for model in (axial_base, moment_base, uplift, rod, rod_group)}
UNITS = {"in": "in.", "in2": "in.²", "kip-in": "kip-in.", "kip/in": "kips/in."}
SHOWN = ("N", "B", "f", "g", "dia", "fc", "Fy", "P", "T", "M")


def figures(rows):
    given = {name: float(text) if text[0].isdigit() else text for name, text in rows[0]["extra"].items()}
    values = MODELS[given["model"]](given)
    for row in rows:
        name, unit = NAMES.get(row["quantity"], row["quantity"]), UNITS.get(row["unit"], row["unit"])
        yield Figure(f"{name}, {unit}".rstrip(", "), float(row["value"]), float(values[name]), HAND)


def topics():
    cases = []
    for name, group in groupby(published_rows("base-plates.csv"), key=lambda row: row["id"]):
        rows = list(group)
        given = rows[0]["extra"]
        about = [
            given.get("shape", "F1554 Gr. 36 rods"),
            *(f"{key} {given[key]}" for key in SHOWN if key in given),
        ]
        cases.append(Case(name, ", ".join(about), rows[0]["source"], partial(figures, rows)))
    yield Topic(
        "Base plates",
        tuple(cases),
        "Inputs are in kips, inches and ksi. A case with N and B and no f is read from the sheet of `base_plate`. The"
        " others run the same equations with the example's own rods. Where the Guide spreads the rods' moment over the"
        " whole width B, so does this page. A design takes no more than 4x, which in Example 4.7-11 asks 28% more"
        " thickness on the tension side; the bearing side still governs.",
    )
