"""The simulated samples with which a fit is compared, so that its tests keep their level.

With no shape, they are drawn from the fitted law and the tests are exact. With one, drawing at
the fitted shape would reject a true Pearson III law less than half as often as stated. Each
sample is instead drawn at the shape that gives it the observed skewness, and is weighted by how
readily that shape does so.
"""

import math
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np
from scipy import special

from rainatlas.stats.arrays import Array, floats, frozen
from rainatlas.stats.distances import distances
from rainatlas.stats.draws import LEAST_DRAWS, default_draws, enough_draws, sorted_uniforms
from rainatlas.stats.estimators import Estimator
from rainatlas.stats.families import Family
from rainatlas.stats.inversion import SHAPES, inversion
from rainatlas.stats.matching import sample_statistics
from rainatlas.stats.model import Model

_SETTLED = 400  # beyond this n, the laws of W², sqrt(n) D and chi-square no longer change
# The tests are exact on average over L-skewnesses that follow this Student law. It is wide, and
# bears on no estimate and no interval.
_USUAL_T3, _T3_SPREAD, _T3_FREEDOM = 0.15, 0.15, 4


@dataclass(frozen=True, eq=False)
class Reference:
    statistics: Array  # W², D and chi-square (rows) of each sample that could be fitted
    weights: Array  # their mean is one

    def p_values(self, observed: Array) -> list[float]:
        """The shares of samples that fit at least as badly, counting the observed one."""
        as_large = self.statistics >= observed[:, None] - 1e-9 * np.abs(observed[:, None])
        shares = (1 + as_large @ self.weights) / (1 + self.weights.size)
        return [min(1.0, share) for share in shares.tolist()]


@cache
def _shape_shares(family: Family) -> Array:
    """The probability of each interval between two tabulated shapes."""
    t3 = np.nan_to_num(family.lmoments(family.grid(SHAPES), 3)[2], nan=1)
    return frozen(np.abs(np.diff(special.stdtr(_T3_FREEDOM, (t3 - _USUAL_T3) / _T3_SPREAD))))


def _balanced(weights: Array) -> Array:
    """Where a few samples would carry the whole weight, all count alike, which is more lenient."""
    weights = np.minimum(weights, 10 * weights.mean()) if weights.size else weights
    if not weights.sum() ** 2 > 0.25 * weights.size * (weights @ weights):
        return np.ones_like(weights)
    return floats(weights / weights.mean())


@lru_cache(maxsize=256)
def _simulate(estimator: Estimator, ratio: float, n: int, draws: int, seed: int) -> Reference:
    family, shape, weights = estimator.family, floats(0), np.ones(draws)
    if family.shapes:
        table = inversion(estimator, n, draws, seed)
        shape = table.laws(*floats([0, 1, ratio])).shape[:, None]
        column, low, high = table.brackets(floats(ratio))
        reached = (low < ratio) & (ratio <= high)
        weights = np.where(reached, _shape_shares(family)[column] / (high - low), 0)
    samples = family.quick_ppf(sorted_uniforms(n, draws, seed), shape)
    laws = estimator(samples)
    fitted = laws.scale > 0
    if not fitted.all():
        samples, laws, weights = samples[fitted], laws.take(fitted), weights[fitted]
    return Reference(distances(family, samples, laws)[0], _balanced(weights))


def reference(model: Model, significance: float) -> Reference:
    estimator, n, ratio = model.estimator, min(model.sample.size, _SETTLED), 0.0
    draws = default_draws(n)
    if model.family.shapes:
        step = 0.02 if estimator.linear else 0.05  # so that one simulation serves many series
        observed = float(sample_statistics(model.sample, estimator.linear, estimator.anchored)[2])
        ratio = (math.floor(observed / step) + 0.5) * step
        if estimator.method == "likelihood":
            draws = LEAST_DRAWS
    found = _simulate(estimator, ratio, n, enough_draws(draws, significance), model.seed)
    if n == model.sample.size:
        return found
    shrinking = floats([1.0, math.sqrt(n / model.sample.size), 1.0])[:, None]
    return Reference(found.statistics * shrinking, found.weights)
