"""The standards once more, one number at a time. It shares only the table of shapes with the product."""

import csv
from functools import cache
from importlib.resources import files
from itertools import product
from math import inf, pi, sqrt
from types import SimpleNamespace

E = 29000.0
TYPES = {"dead": "D", "live": "L", "roof_live": "Lr", "snow": "S", "rain": "R", "wind": "W", "seismic": "E"}
FACES = ("flange1", "flange2", "web1", "web2")


@cache
def shapes():
    def cell(text):
        try:
            return float(text)
        except ValueError:
            return text

    lines = files("selector.shapes").joinpath("catalog.csv").read_text(encoding="utf-8").splitlines()
    return {r["label"]: SimpleNamespace(**{k: cell(v) for k, v in r.items()}) for r in csv.DictReader(lines)}


def between(high, low, x, start, end):
    return high - (high - low) * (x - start) / (end - start)


def compression(s, Fy, lcx, lcy):
    """E3, for shapes without slender elements."""
    Fe = pi**2 * E / max(12 * lcx / s.rx, 12 * lcy / s.ry) ** 2
    return s.area * (0.658 ** (Fy / Fe) * Fy if Fy / Fe <= 2.25 else 0.877 * Fe)


def flexure(s, axis, Fy, lb, Cb):
    """360-22, in kip-ft."""
    S, Z = (getattr(s, name + axis) for name in "SZ")
    root, Lb, Mp = sqrt(E / Fy), 12 * lb, Fy * Z
    limits = [Mp]
    if s.form == "round":
        if s.D_t > 0.31 * E / Fy:
            limits.append(0.33 * E / s.D_t * S)
        elif s.D_t > 0.07 * E / Fy:
            limits.append((0.021 * E / s.D_t + Fy) * S)
    elif s.form == "I":
        if axis == "y":
            limits.append(Mp := min(Mp, 1.6 * Fy * S))
        if s.b_t > 0.38 * root:
            limits.append(between(Mp, 0.7 * Fy * S, s.b_t, 0.38 * root, root))
        j = s.J / (s.Sx * s.ho)
        Lp = 1.76 * s.ry * root
        Lr = 1.95 * s.rts * E / (0.7 * Fy) * sqrt(j + sqrt(j * j + 6.76 * (0.7 * Fy / E) ** 2))
        if axis == "x" and Lb > Lr:
            limits.append(S * Cb * pi**2 * E / (Lb / s.rts) ** 2 * sqrt(1 + 0.078 * j * (Lb / s.rts) ** 2))
        elif axis == "x" and Lb > Lp:
            limits.append(Cb * between(Mp, 0.7 * Fy * S, Lb, Lp, Lr))
    else:
        limits += tube_limits(s, axis, Fy, Lb, Cb)
    return min(limits) / 12


def tube_limits(s, axis, Fy, Lb, Cb):
    S, Z, I = (getattr(s, name + axis) for name in "SZI")
    root, Mp, limits = sqrt(E / Fy), Fy * Z, []
    flange, web, H = (s.b_t, s.h_t, s.depth) if axis == "x" else (s.h_t, s.b_t, s.width)
    if flange > 1.40 * root:
        hole = max(flange - 1.92 * root * (1 - 0.38 * root / flange), 0) * s.t**2
        # From the tension face.
        centroid = (s.area * H / 2 - hole * (H - s.t / 2)) / (s.area - hole)
        Ie = I + s.area * (H / 2 - centroid) ** 2 - hole * ((H - s.t / 2 - centroid) ** 2 + s.t**2 / 12)
        limits.append(Fy * Ie / (H - centroid))
    elif flange > 1.12 * root:
        limits.append(between(Mp, Fy * S, flange, 1.12 * root, 1.40 * root))
    if web > 2.42 * root:
        limits.append(between(Mp, Fy * S, web, 2.42 * root, 5.70 * root))
    k = E * s.ry * sqrt(s.J * s.area)
    Lp, Lr = 0.13 * k / Mp, 2 * k / (0.7 * Fy * S)
    if axis == "x" and s.Ix > s.Iy and Lb > Lp:
        limits.append(Cb * (2 * k / Lb if Lb > Lr else between(Mp, 0.7 * Fy * S, Lb, Lp, Lr)))
    return limits


def combinations(method, edition="asce7-22", sds=0.0):
    """Factors by symbol, with wind and seismic in both directions."""
    new, v = edition == "asce7-22", 0.2 * sds
    if method == "lrfd":
        small = [{"Lr": 0.5}, {"S": 0.3 if new else 0.5}, {"R": 0.5}]
        large = [{"Lr": 1.6}, {"S": 1.0 if new else 1.6}, {"R": 1.6}]
        listed = [{"D": 1.4}] + [{"D": 1.2, "L": 1.6} | r for r in small]
        listed += [{"D": 1.2} | r | other for r in large for other in ({"L": 1.0}, {"W": 0.5})]
        listed += [{"D": 1.2, "W": 1.0, "L": 1.0} | r for r in small] + [{"D": 0.9, "W": 1.0}]
        listed += [{"D": 1.2 + v, "E": 1.0, "L": 1.0, "S": 0.15 if new else 0.2}, {"D": 0.9 - v, "E": 1.0}]
    else:
        roof = [{"Lr": 1.0}, {"S": 0.7 if new else 1.0}, {"R": 1.0}]
        part = [{k: 0.75 * f for k, f in r.items()} for r in roof]
        listed = [{"D": 1.0}, {"D": 1.0, "L": 1.0}] + [{"D": 1.0} | r for r in roof]
        listed += [{"D": 1.0, "L": 0.75} | r | w for r in part for w in ({}, {"W": 0.45})]
        listed += [{"D": 1.0, "W": 0.6}, {"D": 0.6, "W": 0.6}, {"D": 1 + 0.7 * v, "E": 0.7}]
        listed += [{"D": 1 + 0.525 * v, "E": 0.525, "L": 0.75, "S": 0.1 if new else 0.75}]
        listed += [{"D": 0.6 - 0.7 * v, "E": 0.7}]
    return [{k: f * (sign if k in "WE" else 1) for k, f in c.items()} for c in listed for sign in (1, -1)]


def beam_column(s, length, P, diagrams, method, amplify="xy", stiffen=True, Fy=50.0):
    """The H1 ratio of a pinned column. `diagrams[axis]` lists the (top, bottom) moments that may occur."""
    factor, alpha = (0.9, 1.0) if method == "lrfd" else (1 / 1.67, 1.6)
    p = abs(P) / (factor * (compression(s, Fy, length, length) if P >= 0 else Fy * s.area))
    m = 0.0
    for axis in "xy":
        Pe, worst = pi**2 * E * getattr(s, "I" + axis) / (12 * length) ** 2, 0.0
        for top, bottom in set(diagrams[axis]):
            small, large = sorted((top, bottom), key=abs)
            if not large:
                continue
            A, B, C = (abs(top + (bottom - top) * at) for at in (0.25, 0.5, 0.75))
            Cb, B1 = 12.5 * abs(large) / (2.5 * abs(large) + 3 * A + 4 * B + 3 * C), 1.0
            if P < 0 and stiffen:
                Cb *= sqrt(1 + alpha * -P / (pi**2 * E * s.Iy / (12 * length) ** 2))
            if P > 0 and axis in amplify:
                B1 = inf if alpha * P >= Pe else max(1.0, (0.6 + 0.4 * small / large) / (1 - alpha * P / Pe))
            worst = max(worst, B1 * abs(large) / (factor * flexure(s, axis, Fy, length, Cb)))
        m += worst
    return p + 8 / 9 * m if p >= 0.2 else max(p / 2 + m, p)


def arm(s, axis):
    return ((s.depth if axis == "x" else s.tw if s.form == "I" else s.width) / 2 + 3) / 12


def reaction(row, kind, face):
    """In kips and from the face's area, with no reduction."""
    return row.get(f"{kind}_{face}", 0) + row.get(f"area_{face}", 0) * row.get(f"{kind}_psf", 0) / 1000


def whole_area(row):
    return row.get("area", 0) + sum(row.get(f"area_{face}", 0) for face in FACES)


def joint_moments(row, s, axis, factors):
    """Every moment that the reactions of one level can make, with each live reaction on or off."""
    face = "flange" if axis == "x" else "web"
    dead = reaction(row, "dead", f"{face}1") - reaction(row, "dead", f"{face}2")
    return {
        arm(s, axis) * (factors["D"] * dead + factors.get("L", 0) * (one - two))
        for one, two in product(
            (0, reaction(row, "live", f"{face}1")), (0, reaction(row, "live", f"{face}2"))
        )
    }


def joint_shares(below, above, lower, upper, axis, rules):
    """At the splice of two stories, as (own, other) pairs: what the top of the story below takes of its own
    joint's moment and of the roof's, and what the bottom of the story above takes of the roof's and of that joint's.

    The upper shape may have no stiffness, or the lower's (any, under a looser rule), or its own if that is more.
    """
    drawn = getattr(upper, f"I{axis}") / getattr(lower, f"I{axis}") * below["height"] / above["height"]
    drawn, arms = drawn / (1 + drawn), arm(lower, axis) / arm(upper, axis)
    assumed = 1 if rules["stack"] == "free" else below["height"] / (below["height"] + above["height"])
    # With pinned far ends, three moments give half the lower story's share as the carry-over from the roof.
    shares, most = (assumed, max(assumed, drawn)), max(assumed, drawn * arms)
    carried = [(1 - share) / 2 for share in shares]
    more = max(1, (1 - drawn) / arms)  # where the roof's beams stand further off than the lower shape's would
    reaching = [part * factor for part in carried for factor in (1, more)]
    tops = [(1, 0.5), (1, 0.5 * more), *product([1 - share for share in shares], reaching)]
    tops += [(1 - share, 0) for share in (0, *shares)]  # a carry-over that relieves is left out
    return tops, [(0, 0), (0.5, 0), *product((0, *carried), (assumed, most))]


def with_absent_loads(listed, axial):
    """Against a wind or seismic force that pulls, any variable gravity load may be absent."""
    for factors in listed:
        pulls = sum(factors.get(z, 0) * axial.get(z, 0) for z in "DWE") < 0
        optional = [z for z in factors if pulls and z not in "DWE"]
        for kept in product((1, 0), repeat=len(optional)):
            yield factors | {z: factors[z] * on for z, on in zip(optional, kept, strict=True)}


def segment_ratio(stack, i, sizes, axial, self_weight, rules):
    """Of row `i` of a stack that is listed from its base and spliced at each level.

    Only stacks of up to two stories may have reactions. `axial` is by symbol; `self_weight` is None when off.
    """
    row, s, worst = stack[i], sizes[i], 0.0
    method, edition, sds = rules["method"], rules["combinations"], rules["sds"]
    amplify = rules["moments"] == "first-order"
    shares = {a: joint_shares(*stack[:2], *sizes[:2], a, rules) for a in "xy" if len(stack) > 1}
    # Reactions are first-order, whatever the moments given.
    ones = dict.fromkeys(TYPES.values(), 1)
    amplify = [a for a in "xy" if amplify or any(any(joint_moments(r, s, a, ones)) for r in stack)]
    for factors in with_absent_loads(combinations(method, edition, sds), axial):
        diagrams = {}
        for axis in "xy":
            top, bottom = (
                sum(factors.get(z, 0) * row.get(f"{name}_m{axis}_{end}", 0) for name, z in TYPES.items())
                for end in ("top", "bottom")
            )
            own, other = (joint_moments(stack[j], s, axis, factors) for j in (i, i - 1))
            tops, bottoms = [top + M for M in own], [bottom]
            if len(stack) == 2 and i:
                bottoms = [bottom - a * M - b * N for a, b in shares[axis][1] for M in own for N in other]
            elif len(stack) == 2:
                tops = [top + a * M - b * N for a, b in shares[axis][0] for M in own for N in other]
            diagrams[axis] = list(product(tops, bottoms))
        P = sum(f * axial.get(symbol, 0) for symbol, f in factors.items())
        forces = {P} if self_weight is None else {min(P, 0) or None, max(P + factors["D"] * self_weight, 0)}
        for force in forces - {None}:
            each = beam_column(s, row["height"], force, diagrams, method, amplify, self_weight is None)
            worst = max(worst, each)
    if omega0 := row.get("omega0", rules.get("omega0")):
        worst = max(worst, overstrength_ratio(s, row["height"], axial, self_weight or 0, omega0, rules))
    return worst


def overstrength_ratio(s, length, axial, self_weight, omega0, rules):
    """ASCE 7 2.3.6 and 2.4.5 with Emh, written out. Axial only; the columns' weight does not relieve tension."""
    new, sds, worst = rules["combinations"] == "asce7-22", rules["sds"], 0.0
    D, L, S, Emh = axial["D"], axial["L"], axial["S"], omega0 * abs(axial["E"])
    heavy = D + self_weight
    if rules["method"] == "lrfd":
        forces = [
            (1.2 + 0.2 * sds) * heavy + Emh + L + (0.15 if new else 0.2) * S,
            (0.9 - 0.2 * sds) * D - Emh,
        ]
    else:
        forces = [(1 + 0.14 * sds) * heavy + 0.7 * Emh, (0.6 - 0.14 * sds) * D - 0.7 * Emh]
        forces.append((1 + 0.105 * sds) * heavy + 0.525 * Emh + 0.75 * L + (0.1 if new else 0.75) * S)
    for P in forces:
        worst = max(worst, beam_column(s, length, P, {"x": [], "y": []}, rules["method"]))
    return worst


def taken_down(levels):
    """Service loads by symbol from `levels`, a list of (share, row) for all that a segment carries."""
    total = dict.fromkeys(TYPES.values(), 0.0)
    for share, row in levels:
        for name, symbol in TYPES.items():
            total[symbol] += share * row.get(f"{name}_point", 0)
            total[symbol] += share * sum(
                row.get(f"{name}_{f}", 0) for f in ("flange1", "flange2", "web1", "web2")
            )
            if name in ("dead", "snow", "rain"):
                total[symbol] += share * whole_area(row) * row.get(f"{name}_psf", 0) / 1000
    for kind, limits in (("reducible", (0.5, 0.4)), ("storage", (1.0, 0.8)), ("unreducible", (1.0, 1.0))):
        floors = [
            (share * whole_area(r), r) for share, r in levels if r.get("live_psf") and r["live_type"] == kind
        ]
        area, least = sum(a for a, _ in floors), limits[len({r["level"] for _, r in floors}) > 1]
        kept = max(0.25 + 15 / sqrt(4 * area), least) if 4 * area >= 400 else 1.0
        total["L"] += kept * sum(a * r["live_psf"] for a, r in floors) / 1000
    area = sum(share * r["area"] for share, r in levels if r.get("roof_live_psf"))
    total["Lr"] += area * 20 * (1.0 if area <= 200 else 0.6 if area >= 600 else 1.2 - 0.001 * area) / 1000
    return total
