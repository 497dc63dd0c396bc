"""The error of a difference between two periods' means, when the readings wander over days and weeks."""

from itertools import product

import numpy as np

from windtally.arrays import Floats, Ints

# The kinds of wander that are weighed: how long it lasts, in blocks, and its share of a block's variance.
MEMORIES = (1, 2, 4, 8, 16)
WANDER_SHARES = (0.0, 0.1, 0.3, 0.5, 0.7, 0.9, 0.97)
DRAWS = 40_000


def difference_errors(
    block: Ints, side: Ints, residual: Floats, weight: Floats, size: Floats, rng: np.random.Generator
) -> Floats:
    """Draw likely errors of the weighted mean of side 1 less that of side 0.

    Each array has a value for each block of time, numbered by `block`. `residual` is its departure from its
    side's mean, `weight` its share of that mean, and `size` how much data it holds.

    The residuals are taken as independent noise plus a wander that fades with time, with covariance
    σ² · ((1 − f) · δij / size + f · exp(−|i − j| / memory)). A few weeks cannot fix f or the memory, so each
    pair is drawn in proportion to its restricted likelihood, and σ² from its own χ² distribution.
    """
    means = np.column_stack([side == 0, side == 1]).astype(float)
    contrast, freedom = np.where(side, weight, -weight), len(block) - 2
    apart, noise = abs(block[:, None] - block), np.diag(size.mean() / size)
    scores, variances = [], []
    for memory, share in product(MEMORIES, WANDER_SHARES):
        covariance = (1 - share) * noise + share * np.exp(-apart / memory)
        inverse = np.linalg.inv(covariance)
        precision = means.T @ inverse @ means
        left = residual - means @ np.linalg.solve(precision, means.T @ inverse @ residual)
        squares = max(left @ inverse @ left, np.finfo(float).tiny)
        volume = np.linalg.slogdet(covariance)[1] + np.linalg.slogdet(precision)[1]
        scores.append(-(volume + freedom * np.log(squares)) / 2)
        variances.append(squares / freedom * (contrast @ covariance @ contrast))
    odds = np.exp(np.array(scores) - max(scores))
    scales = np.sqrt(rng.choice(variances, DRAWS, p=odds / odds.sum()))
    return np.asarray(scales * rng.standard_t(freedom, DRAWS))
