"""Mixed-integer rounding of the quotas.

Say 10 tons of a shape are 100 ft, and its pieces are 26 ft long. A linear program is content with 3.85 pieces, but a
schedule needs 4. Measuring the quota in some unit, here 26 ft, and rounding up gives such a row for any mix of lengths.
"""

import numpy as np

from selector.arrays import Floats, Ints
from selector.program.problem import SLACK, Problem

COMMON = 4  # the units come from so many of the most common sizes of piece
PARTS = 6  # each whole, halved, and so on


def quota_shares(problem: Problem) -> tuple[Floats, Ints]:
    """shares[row, size, shape], and the size of each piece. In each row, a used shape's pieces add up to 1 or more.

    The first rows are the quotas themselves.
    """
    pieces, shapes = problem.options.shape
    if not problem.quotas:
        return np.zeros((0, 1, shapes)), np.zeros(pieces, dtype=np.intp)
    sizes, size, often = np.unique(
        [quota.per_piece for quota in problem.quotas], axis=1, return_inverse=True, return_counts=True
    )
    plain, rounded = [], []
    for quota, amounts in zip(problem.quotas, sizes, strict=True):
        # The margin is wider than that of `Quota.shortfall`, so no valid choice is cut off.
        needed = quota.least / quota.per_shape * (1 - 2 * SLACK)
        amount = np.minimum(amounts[:, None], needed)
        plain.append(amount / needed)
        if np.ptp(amounts) == 0 and not (quota.least / quota.per_shape % amounts[0]).any():
            continue
        common = amounts[np.argsort(-often, kind="stable")[:COMMON]]
        for unit in np.unique(common[:, None] / np.arange(1, PARTS + 1)):
            whole, (units, rest) = np.ceil(needed / unit), np.divmod(amount / unit, 1.0)
            # A tiny last part would magnify the errors of floating point.
            last = needed / unit - (whole - 1)
            row = (units + np.minimum(rest / last, 1.0)) / whole
            rounded.append(np.where(last > 1e-3, row, plain[-1]))
    return np.array(plain + rounded), size.ravel()
