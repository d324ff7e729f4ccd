"""Seeded random draws. Each depends on its arguments alone, never on earlier calls."""

import math
from functools import lru_cache

import numpy as np

from rainatlas.stats.arrays import Array, frozen

LEAST_DRAWS = 1000
_STREAMS = ("uniforms", "permutations", "zero_share")


def generator(stream: str, seed: int, n: int) -> np.random.Generator:
    # The last word keeps these streams apart from a caller's own default_rng(seed).
    return np.random.default_rng([seed, n, _STREAMS.index(stream), 0x7261696E])


def default_draws(n: int) -> int:
    """Fewer samples as they grow longer: under LEAST_DRAWS only beyond 4,000 values."""
    if n > 4000:
        return max(200, 4000 * LEAST_DRAWS // n)
    return min(4000, max(LEAST_DRAWS, 120_000 // n))


def enough_draws(draws: int, significance: float) -> int:
    """A simulated p-value is at least 1/(draws + 1): it must be able to reject."""
    return max(draws, min(20_000, math.ceil(2 / significance)))


@lru_cache(maxsize=4)
def sorted_uniforms(n: int, draws: int, seed: int) -> Array:
    """Sorted uniform samples, one a row. Sums of exponential spacings need no sorting."""
    sums = generator("uniforms", seed, n).standard_exponential((draws, n + 1)).cumsum(axis=1)
    return frozen((sums[:, :-1] / sums[:, -1:]).clip(1e-12, 1 - 1e-12))


@lru_cache(maxsize=4)
def permutations(n: int, draws: int, seed: int) -> Array:
    """Random orders of n values, one a column, so that sums over time run along whole rows."""
    orders = generator("permutations", seed, n).random((draws, n)).argsort(axis=1)
    return frozen(np.ascontiguousarray(orders.T))


def simulated_p(simulated: Array, observed: float) -> float:
    """The share of simulated statistics at least as large, counting the observed one."""
    as_large = np.count_nonzero(simulated >= observed - 1e-9 * abs(observed))
    return (1 + int(as_large)) / (1 + simulated.size)
