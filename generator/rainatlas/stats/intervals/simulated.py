"""Calibrated intervals: percentiles of the quantiles of the laws that could have given the sample.

With no shape, these laws come from an exact pivot. With one, they come from the inversion.
"""

from functools import lru_cache

import numpy as np

from rainatlas.stats.arrays import Array, floats
from rainatlas.stats.draws import default_draws, generator, sorted_uniforms
from rainatlas.stats.estimators import Estimator
from rainatlas.stats.families import Parameters
from rainatlas.stats.inversion import inversion
from rainatlas.stats.matching import sample_statistics
from rainatlas.stats.model import Model


@lru_cache(maxsize=128)
def _pivots(estimator: Estimator, n: int, seed: int) -> Parameters:
    laws = estimator(estimator.family.ppf(sorted_uniforms(n, default_draws(n), seed), floats(0)))
    return laws.take(laws.scale > 0)


@lru_cache(maxsize=8)
def _plausible_laws(model: Model) -> Parameters:
    estimator, n, fitted = model.estimator, model.sample.size, model.estimate
    if not model.family.shapes:
        pivots = _pivots(estimator, n, model.seed)
        scale = fitted.scale / pivots.scale
        return Parameters(fitted.location - scale * pivots.location, scale, floats(0))
    table = inversion(estimator, n, default_draws(n), model.seed)
    laws = table.laws(*sample_statistics(model.sample, estimator.linear, estimator.anchored))
    return laws.take(np.isfinite(laws.location))


def simulated_bounds(model: Model, p: Array, confidence: float) -> Array:
    laws = _plausible_laws(model)
    count, n = laws.scale.size, model.sample.size
    zero_share: Array | float = 0.0
    if model.zeros:  # the share of zeros is uncertain too: it is drawn from Jeffreys' beta law
        zero_share = generator("zero_share", model.seed, n).beta(model.zeros + 0.5, n + 0.5, count)
    depths = np.sort(model.quantiles(p[:, None], laws, zero_share, quick=True), axis=1)
    # The true value is as likely to fall in any of the count + 1 gaps between the draws.
    rank = max(1, round((count + 1) * (1 - confidence) / 2))
    return depths[:, [rank - 1, count - rank]].T
