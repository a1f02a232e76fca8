"""The strength grid: the available compressive strength of every member in every shape.

`optimize` builds it over a building's distinct members, and `strength_grid` over a list of lengths. Each cell comes
straight from the equations of codes/; nothing is interpolated. The grid is filled in blocks, which joblib shares
between cores when there are many.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np

from selector.arrays import Floats, Ints
from selector.codes.compression import Compression, available_strength, compression
from selector.codes.strut import Strut
from selector.rules.settings import Rules
from selector.shapes.sections import Sections

CELLS_PER_BLOCK = 160_000  # small enough to stay in the cache, large enough that threads seldom wait
PARALLEL_FROM = 1_000_000  # cells; below this, starting workers costs more than it saves


def build_grid(
    sections: Sections, members: Strut, rules: Rules, *figures: Callable[[Compression], Any]
) -> list[Floats]:
    """[member, shape]: the available strength in kips, then each of the further `figures`.

    The arrays of `members` broadcast to [member, shape]. A strength is NaN where no clause covers the member.
    """
    figures = (lambda column: available_strength(column.curve, rules.method), *figures)
    count = len(members.length)
    # Members run along the last axis, where numpy's inner loops are longest.
    grids = [np.empty((len(sections), count)) for _ in figures]

    def fill(blocks: Iterable[tuple[Ints, slice]]) -> None:
        for shapes, rows in blocks:
            part = Strut(*(_part(values, shapes, rows) for values in vars(members).values()))
            column = compression(sections.take(shapes[:, None]), part, rules.spec)
            for grid, figure in zip(grids, figures, strict=True):
                grid[shapes, rows] = figure(column)

    blocks = list(_blocks(sections, count))
    # glibc hands freed memory back, and faults it in again for each block, until it has seen one large array freed.
    np.empty(4_000_000)
    if grids[0].size < PARALLEL_FROM or rules.jobs == 1:
        fill(blocks)
    else:
        from joblib import Parallel, cpu_count, delayed

        # numpy lets go of the interpreter, so threads work side by side and copy nothing.
        jobs = min(rules.jobs or cpu_count(), cpu_count())
        Parallel(jobs, require="sharedmem")(delayed(fill)(blocks[job::jobs]) for job in range(jobs))
    return [grid.T for grid in grids]


def _blocks(sections: Sections, members: int) -> Iterator[tuple[Ints, slice]]:
    """Shapes of one form each, so that a block skips the equations of the others."""
    width = min(members, CELLS_PER_BLOCK)
    for form in dict.fromkeys(sections.form.tolist()):
        alike = np.flatnonzero(sections.form == form)
        for shapes in np.array_split(alike, math.ceil(len(alike) / (CELLS_PER_BLOCK // width))):
            for first in range(0, members, width):
                yield shapes, slice(first, first + width)


def _part(values: Any, shapes: Ints, rows: slice) -> Any:
    """One block of an array that broadcasts to [member, shape], as [shape, member]."""
    if not np.ndim(values):
        return values
    values = np.atleast_2d(values).T
    return values[shapes if len(values) > 1 else slice(None), rows if values.shape[1] > 1 else slice(None)]
