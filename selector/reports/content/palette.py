"""Colours that colour-blind readers can tell apart, and that keep their order in a grey print."""

from dataclasses import dataclass

INK, MUTED, FAINT = "#1a1f26", "#59636e", "#c3cad2"
BLUE, ORANGE, VERMILION = "#0072b2", "#e69f00", "#c24700"  # after Okabe and Ito


@dataclass(frozen=True, slots=True)
class Shade:
    name: str
    label: str
    fill: str
    ink: str


# After ColorBrewer's YlGnBu, which darkens steadily; its light end, so that black splices show on it.
_BY_RATIO = (
    (0.5, Shade("r0", "up to 0.50", "#ffffd9", INK)),
    (0.7, Shade("r1", "to 0.70", "#c7e9b4", INK)),
    (0.85, Shade("r2", "to 0.85", "#7fcdbb", INK)),
    (0.95, Shade("r3", "to 0.95", "#41b6c4", INK)),
    (float("inf"), Shade("r4", "over 0.95", "#2476b4", "#ffffff")),
)
# A failing piece also says so in words.
FAILS = Shade("fails", "fails", "#8c2100", "#ffffff")
SHADES = (*(shade for _, shade in _BY_RATIO), FAILS)
# Warm and pale, so that none is taken for a ratio. A zone is also tagged in words.
_ZONE_FILLS = ("#fdd9b5", "#e6d3ee", "#fbcfdc", "#dcdcdc", "#ecdfc0")
ZONE_SHADES = tuple(Shade(f"z{n}", "zone", fill, INK) for n, fill in enumerate(_ZONE_FILLS))


def shade_of(ratio: float, passes: bool) -> Shade:
    return next((shade for most, shade in _BY_RATIO if passes and ratio <= most), FAILS)
