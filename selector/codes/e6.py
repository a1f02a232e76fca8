"""AISC 360 Section E6: built-up members whose components are joined at intervals."""

import numpy as np

from selector.arrays import Floats
from selector.codes.calculation import equation

UNCHANGED_UP_TO = 40.0  # a/ri, for welded and pretensioned connectors
_ROUNDING = 1e-9


@equation("E6.2", "n", "", "fewest connectors with 12 × {L} / ((n + 1) × {ri}) ≤ 0.75 × {Lc_r}")
def connectors_needed(L: Floats, ri: Floats, Lc_r: Floats) -> Floats:
    """Intermediate connectors, evenly spaced along L feet. A member braced all along needs none."""
    spaces = np.ceil(12 * L / (ri * 0.75 * Lc_r) - _ROUNDING)
    return np.where(Lc_r > 0, np.maximum(spaces - 1, 0.0), 0.0)


@equation("", "a/ri", "", "12 × {L} / (({n} + 1) × {ri})")
def component_slenderness(L: Floats, n: Floats, ri: Floats) -> Floats:
    return 12 * L / ((n + 1) * ri)


@equation("E6-1", "(Lc/r)m", "", "√({Lc_r}² + {a_ri}²)")
def snug_tight_slenderness(Lc_r: Floats, a_ri: Floats) -> Floats:
    return np.sqrt(Lc_r**2 + a_ri**2)


@equation("E6-2b", "(Lc/r)m", "", "√({Lc_r}² + ({Ki} × {a_ri})²)")
def welded_slenderness(Lc_r: Floats, Ki: Floats, a_ri: Floats) -> Floats:
    """For pretensioned bolts too."""
    return np.sqrt(Lc_r**2 + (Ki * a_ri) ** 2)
