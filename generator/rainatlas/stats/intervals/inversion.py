"""Calibrated intervals, by inverting the simulation.

Each of a fixed set of uniform samples is asked which law would have turned it into a sample
with the observed statistics. The bounds are percentiles of those laws' quantiles. With no shape
this is the exact pivot; with one, the answers are read from a table that depends only on the
family and on n.
"""

from functools import cache, lru_cache

import numpy as np
from scipy import special

from rainatlas.stats.arrays import Array, floats, frozen
from rainatlas.stats.draws import default_draws, generator, sorted_uniforms
from rainatlas.stats.estimators import Estimator
from rainatlas.stats.families import Family, Parameters
from rainatlas.stats.matching import anchor, sample_statistics
from rainatlas.stats.model import Model
from rainatlas.stats.moments import lmoment_weights

_SHAPES = 48
_Z = np.linspace(-5.5, 5.5, 147)


@lru_cache(maxsize=128)
def _pivots(estimator: Estimator, n: int, seed: int) -> Parameters:
    laws = estimator(estimator.family.ppf(sorted_uniforms(n, default_draws(n), seed), floats(0)))
    return laws.take(laws.scale > 0)


@cache
def _quantile_table(family: Family) -> Array:
    """Quantiles at fixed normal variates (rows), for each shape (columns)."""
    return frozen(family.quick_ppf(special.ndtr(_Z)[:, None], family.grid(_SHAPES)))


def _spread_weights(n: int, seed: int, order: int) -> list[Array]:
    """Each sample's L-moment weights, shared out between the two nearest rows of that table.

    A product of matrices then gives the L-moments of every sample at every shape.
    """
    z = special.ndtri(sorted_uniforms(n, default_draws(n), seed))
    place = np.clip((z - _Z[0]) / (_Z[1] - _Z[0]), 0, _Z.size - 1.000001)
    row = place.astype(np.intp)
    above, size = place - row, len(z) * _Z.size
    cells = (row + _Z.size * np.arange(len(z))[:, None]).ravel()
    spread = []
    for weights in lmoment_weights(n, order):
        shared = np.bincount(cells, (weights * (1 - above)).ravel(), size)
        shared[1:] += np.bincount(cells, (weights * above).ravel(), size)[:-1]
        spread.append(shared.reshape(len(z), _Z.size))
    return spread


@lru_cache(maxsize=16)
def _statistics_table(estimator: Estimator, n: int, seed: int) -> tuple[Array, Array, Array]:
    """Centre, spread and shape ratio of each uniform sample (rows) at each shape (columns)."""
    quantiles = _quantile_table(estimator.family)
    if estimator.linear:
        order = 2 if estimator.anchored else 3
        l1, l2, *l3 = (weights @ quantiles for weights in _spread_weights(n, seed, order))
        statistics = [l1, l2, *(value / l2 for value in l3)]
    else:
        (weights,) = _spread_weights(n, seed, 1)
        m1, m2, m3 = (weights @ quantiles**power for power in (1, 2, 3))
        sd = np.sqrt((m2 - m1 * m1) * n / (n - 1))
        third = (m3 - m1 * (3 * m2 - 2 * m1 * m1)) * n * n / ((n - 1) * (n - 2))
        statistics = [m1, sd, third / (sd * sd * sd)]
    centre, spread, ratio = anchor(statistics, estimator.anchored)
    return frozen(centre), frozen(spread), frozen(np.fmax.accumulate(ratio, axis=1))


@lru_cache(maxsize=8)
def _plausible_laws(model: Model) -> Parameters:
    estimator, n, fitted = model.estimator, model.sample.size, model.estimate
    if not model.family.shapes:
        pivots = _pivots(estimator, n, model.seed)
        scale = fitted.scale / pivots.scale
        return Parameters(fitted.location - scale * pivots.location, scale, floats(0))
    centres, spreads, ratios = _statistics_table(estimator, n, model.seed)
    centre, spread, ratio = sample_statistics(model.sample, estimator.linear, estimator.anchored)
    column = np.clip((ratios < ratio).sum(axis=1) - 1, 0, _SHAPES - 2)
    cell = column + _SHAPES * np.arange(len(column))
    low, high = ratios.take(cell), ratios.take(cell + 1)
    share = np.clip((ratio - low) / np.maximum(high - low, 1e-300), 0, 1)

    def between(table: Array, at: Array) -> Array:
        return floats((1 - share) * table.take(at) + share * table.take(at + 1))

    scale = spread / between(spreads, cell)
    shape = between(model.family.grid(_SHAPES), column)
    laws = Parameters(centre - scale * between(centres, cell), scale, shape)
    return laws.take(np.isfinite(laws.location))


def inverted_bounds(model: Model, p: Array, confidence: float) -> Array:
    laws = _plausible_laws(model)
    count, n = laws.scale.size, model.sample.size
    zero_share: Array | float = 0.0
    if model.zeros:  # the share of zeros is uncertain too: it is drawn from Jeffreys' beta law
        zero_share = generator("zero_share", model.seed, n).beta(model.zeros + 0.5, n + 0.5, count)
    depths = np.sort(model.quantiles(p[:, None], laws, zero_share, quick=True), axis=1)
    # The true value is as likely to fall in any of the count + 1 gaps between the draws.
    rank = max(1, round((count + 1) * (1 - confidence) / 2))
    return depths[:, [rank - 1, count - rank]].T
