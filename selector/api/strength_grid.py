"""The strength grid as a DataFrame, for any shapes at any effective lengths."""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from selector.api.members.one_row import rules_from
from selector.api.members.tables import lengths_in_feet
from selector.arrays import Ints
from selector.codes.compression import available_strength, compression
from selector.grid.assumptions import assumptions
from selector.grid.stock import chosen_sections
from selector.grid.struts import pinned_strut
from selector.rules.settings import Settings
from selector.shapes.sections import Sections

if TYPE_CHECKING:
    import pandas as pd

CELLS_PER_BLOCK = 160_000  # small enough to stay in the cache, large enough that threads seldom wait
PARALLEL_FROM = 2_000_000  # cells; below this, starting workers costs more than it saves


def strength_grid(
    shapes: Any = None, lc: Any = range(41), *, settings: Settings = None, **options: Any
) -> "pd.DataFrame":
    """Available strength in kips: one row per effective length in feet, one column per shape.

    The length holds for all axes. A cell is NaN where no clause covers the member, and
    `attrs["warnings"]` lists what is assumed. Any rule may be given: method, spec, fy, jobs ...
    """
    import pandas as pd

    rules = rules_from(settings, options if shapes is None else options | {"shapes": shapes})
    s = chosen_sections(rules)
    lengths = lengths_in_feet(lc, rules.units, len(s))
    # Lengths run along the last axis, where numpy's inner loops are longest.
    values = np.empty((len(s), len(lengths)))

    def fill(blocks: Iterable[tuple[Ints, slice]]) -> None:
        for shapes, columns in blocks:
            some = s.take(shapes[:, None])
            found = compression(some, pinned_strut(some, rules, lengths[columns]), rules.spec)
            values[shapes[0] : shapes[-1] + 1, columns] = available_strength(found.curve, rules.method)

    blocks = list(_blocks(s, len(lengths)))
    # glibc hands freed memory back, and faults it in again for each block, until it has seen one large array freed.
    np.empty(4_000_000)
    if values.size < PARALLEL_FROM or rules.jobs == 1:
        fill(blocks)
    else:
        from joblib import Parallel, cpu_count, delayed

        # numpy lets go of the interpreter, so threads work side by side and copy nothing.
        jobs = min(rules.jobs or cpu_count(), cpu_count())
        Parallel(jobs, require="sharedmem")(delayed(fill)(blocks[job::jobs]) for job in range(jobs))
    frame = pd.DataFrame(values.T, pd.Index(lengths, name="lc"), pd.Index(s.label, name="shape"), copy=False)
    frame.attrs["warnings"] = list(assumptions(s, rules))
    return frame


def _blocks(s: Sections, lengths: int) -> Iterator[tuple[Ints, slice]]:
    """Runs of one form, so that a block skips the equations of the others."""
    edges = [0, *(np.flatnonzero(s.form[1:] != s.form[:-1]) + 1).tolist(), len(s)]
    width = min(lengths, CELLS_PER_BLOCK)
    for start, stop in pairwise(edges):
        for shapes in np.array_split(
            np.arange(start, stop), math.ceil((stop - start) / (CELLS_PER_BLOCK // width))
        ):
            for first in range(0, lengths, width):
                yield shapes, slice(first, first + width)
