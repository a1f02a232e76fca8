"""AISC 360-22 Section E2: the slenderness that its user note advises. Neither figure is a requirement."""

PREFERRED_SLENDERNESS = 200.0  # Lc/r
PREFERRED_FABRICATED = 300.0  # the length as fabricated, over the least r
