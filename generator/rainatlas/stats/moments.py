"""Sample moments and L-moments, along the last axis of any number of samples."""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from rainatlas.stats.arrays import Array, floats, frozen


@lru_cache(maxsize=256)
def lmoment_weights(n: int, order: int) -> Array:
    """Row r, applied to a sorted sample, gives its unbiased L-moment r + 1.

    The rows are the discrete Legendre polynomials, by their recurrence. A row that needs more
    than n values is NaN.
    """
    position = 2 * np.arange(n) - (n - 1.0)
    rows = np.full((order, n), np.nan)
    rows[0] = 1
    for r in range(1, min(order, n)):
        earlier = (r - 1) * (n + r - 1) * rows[r - 2] if r > 1 else 0
        rows[r] = ((2 * r - 1) * position * rows[r - 1] - earlier) / (r * (n - r))
    return frozen(rows / n)


def sorted_lmoments(samples: Array, order: int) -> Array:
    """l1, l2, then the ratios t3, t4... of samples that are already sorted."""
    found = np.moveaxis(samples @ lmoment_weights(samples.shape[-1], order).T, -1, 0)
    if order > 2:
        with np.errstate(divide="ignore", invalid="ignore"):
            found[2:] /= found[1]
    return found


def sample_lmoments(samples: ArrayLike, order: int = 4) -> Array:
    """l1, l2, t3, t4, t5... on the first axis.

    >>> sample_lmoments([3, 1, 2, 6], 3).round(3).tolist()
    [3.0, 1.333, 0.375]
    """
    return sorted_lmoments(np.sort(floats(samples), axis=-1), order)


def sample_moments(samples: Array) -> tuple[Array, Array, Array]:
    """Mean, standard deviation (divisor n - 1) and adjusted skewness."""
    n = samples.shape[-1]
    mean = samples.mean(axis=-1)
    deviations = samples - mean[..., None]
    squares = deviations * deviations
    with np.errstate(divide="ignore", invalid="ignore"):
        sd = np.sqrt(squares.sum(axis=-1) / (n - 1))
        return mean, sd, n * (squares * deviations).sum(axis=-1) / ((n - 1) * (n - 2) * sd**3)
