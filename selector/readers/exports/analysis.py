"""An analysis model's results in this program's terms, whichever program wrote them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from selector.building.assemble import natural_key
from selector.errors import InputError, listed
from selector.readers.log import Log

ROUNDING = 0.005  # kips or kip-ft: exports often have three decimals
_MOST_NAMES, _MOST_CHARACTERS = 8, 100


def few(names: Sequence[str]) -> str:
    """The first names and a count, for a list that the user need not answer one by one."""
    shown = list(names[:_MOST_NAMES])
    while len(shown) > 1 and len(", ".join(shown)) > _MOST_CHARACTERS:
        shown.pop()
    return listed(names, len(shown))


class Station(NamedTuple):
    """The forces at one point of a member: compression positive, moments as their diagram shows them."""

    row: int
    at: float  # ft from the start; 0 or 1 where only the ends are known
    axial: float
    mx: float
    my: float


Steps = dict[str, list[Station]]  # of one case: under '', 'max' and 'min', or a step's number


@dataclass
class Frame:
    """One member of the model."""

    row: int
    values: dict[str, Any] = field(default_factory=dict)  # schedule columns that the export itself gives
    cases: dict[str, Steps] = field(default_factory=lambda: defaultdict(lambda: defaultdict(list)))
    clear_length: float = 0.0  # to the last station, which may stop at the face of a beam
    # Net load across the member in each case, about x and y, where the export has no stations
    # between the ends.
    transverse: dict[str, tuple[float, float]] = field(default_factory=dict)
    joints: tuple[str, str] | None = None  # at its start and its end, where the export names them
    peaks_only: bool = False  # the signs of its moments say nothing of their diagram
    design_section: str = ""  # what the program's own design chose, which may not be what was analysed

    @property
    def label(self) -> str:
        """As ETABS shows it. Other programs give a member no place."""
        return f"{self.values['mark']} at {self.values['level']}" if "mark" in self.values else ""

    def along(self, case: str, length: float) -> Steps:
        """Where only the ends are known, a net load across the member is taken as spread evenly along it."""
        if case not in self.transverse:
            return self.cases[case]
        start, end = self.cases[case][""]
        wx, wy = (load * length / 2 if abs(load) > ROUNDING else 0.0 for load in self.transverse[case])
        between = [
            start._replace(
                at=x * length,
                mx=start.mx + (end.mx - start.mx) * x + wx * x * (1 - x),
                my=start.my + (end.my - start.my) * x + wy * x * (1 - x),
            )
            for x in (i / 20 for i in range(1, 20) if wx or wy)
        ]
        return {"": [start, *between, end._replace(at=length)]}


@dataclass
class Analysis:
    program: str
    columns: dict[str, str]  # the meaning of each header that the reader knows, by its key; '' for none
    frames: dict[str, Frame] = field(default_factory=dict)  # by the program's own name for each
    case_types: dict[str, str] = field(default_factory=dict)  # each case, with its kind as the program says
    patterns: dict[str, str] = field(default_factory=dict)  # the kind of load of a case, where the model says
    stories: tuple[str, ...] = ()  # from the lowest
    story_heights: dict[str, float] = field(default_factory=dict)
    not_steel: set[str] = field(default_factory=set)  # frames that are concrete or composite

    def cases_of(self, members: Iterable[str]) -> list[str]:
        return sorted({case for name in members for case in self.frames[name].cases}, key=natural_key)

    def keep_steel(self, source: str, log: Log) -> None:
        others = {name: frame for name, frame in self.frames.items() if name in self.not_steel}
        if not others:
            return
        names = few([frame.label or name for name, frame in others.items()])
        if len(others) == len(self.frames):
            raise InputError(f"none of these columns is steel in {source}: {names}. Export the steel ones.")
        log.warnings.append(f"Not steel in {source}, and so not sized ({len(others)}): {names}.")
        self.frames = {name: frame for name, frame in self.frames.items() if name not in others}
