"""What the forces given must already include, by the method of design for stability behind them."""

from collections.abc import Iterator

import numpy as np

from selector.arrays import Bools
from selector.building.building import Building
from selector.building.loading import LATERAL
from selector.loads.review import named
from selector.loads.unfactored import UnfactoredLoads
from selector.rules.settings import Rules

_METHODS = {
    "effective-length": (
        "Stability is by the effective length method (Appendix 7.2): the forces given must already include"
        " sway effects (B2 or P-Delta) and notional loads, and a moment frame's columns need their K for sway"
        " unless B2 is at most 1.1. The method holds only where gravity load goes down through vertical"
        " columns, walls or frames, and B2 is at most 1.5 in every story. For forces from a direct analysis,"
        " give --stability direct."
    ),
    "direct": (
        "Stability is by the direct analysis method (Chapter C): the forces given must already include sway"
        " effects (B2 or P-Delta) and notional loads or modeled imperfections, from an analysis with the"
        " reduced stiffness of C2.3."
    ),
}


def swaying(building: Building) -> Bools:
    """[axis, segment]: where K is above 1, or comes from the sway chart."""
    members = [segment.member for segment in building.segments]
    sways = np.array([[m.lcx > m.lx for m in members], [m.lcy > m.ly for m in members]])
    for i, member in enumerate(members):
        if member.frames != (None, None):
            sways[:, i] |= [bool(frame and frame.sway) for frame in member.frames]
    return sways


def stability_cautions(building: Building, rules: Rules, table: UnfactoredLoads) -> Iterator[str]:
    acting, direct = np.any(table.acting, axis=0), rules.stability == "direct"
    if acting[table.of_kind(*LATERAL)].any():
        present = "Wind or seismic loads are present. "
    elif _from_analysis(table):
        present = "Forces that come combined may hold wind or seismic load. "
    else:
        present = ""
    if present or direct:
        yield (
            f"{present}Sway amplification (B2), drift and seismic detailing are not checked."
            f" {_METHODS[rules.stability]}"
        )
    if direct and (sways := np.any(swaying(building), axis=0)).any():
        yield (
            f"K is above 1 for {named(building, sways)}, and is used as given. The direct analysis method takes"
            " K = 1 (C3): a K from sway counts sway twice, which is safe but heavy."
        )


def _from_analysis(table: UnfactoredLoads) -> bool:
    """Combined forces with moments, tension or named cases. One bare pu is a gravity total."""
    combined = table.combined
    return bool(
        (table.moments is not None and table.moments[..., combined].any())
        or (table.axial[:, combined] < 0).any()
        or any(case.name for (_, load), case in table.cases.items() if combined[load])
    )
