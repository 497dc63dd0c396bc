"""How well the mean of each wind bin is known, given that records close in time are alike."""

import numpy as np

from windtally.arrays import Floats, Ints
from windtally.wells.recovery_curve import student_t

LEAST_WEEKS = 8  # in a shorter record the days are taken as independent, and otherwise the weeks
LEAST_BLOCKS = 3


def half_widths_95(bins: Ints, residual: Floats, hours: Floats, day: Ints) -> Floats:
    """Return half the 95 % confidence interval of each bin's mean; NaN if it rests on under three blocks.

    `residual` is each row's departure from its bin's mean, which weighs it by `hours`. The residuals are
    summed within blocks of a day or a week. With n blocks, the variance of the mean is n / (n − 1) · Σ sum² /
    hours².
    """
    if not len(bins):
        return np.zeros(0)
    block = (day - day[0]) // (7 if day[-1] - day[0] >= 7 * LEAST_WEEKS else 1)
    sums, block_h = np.zeros((2, bins.max() + 1, block[-1] + 1))
    np.add.at(sums, (bins, block), np.nan_to_num(residual) * hours)
    np.add.at(block_h, (bins, block), hours)
    half_widths = np.full(len(sums), np.nan)
    for each in np.flatnonzero(np.count_nonzero(block_h, axis=1) >= LEAST_BLOCKS):
        # A few stormy weeks may hold most of a bin, and then count as few.
        blocks = max(2.0, block_h[each].sum() ** 2 / (block_h[each] ** 2).sum())
        variance = blocks / (blocks - 1) * (sums[each] ** 2).sum() / block_h[each].sum() ** 2
        half_widths[each] = student_t(round(blocks) - 1) * np.sqrt(variance)
    return half_widths
