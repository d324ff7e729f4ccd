"""Inverting the simulation.

Each of a fixed set of uniform samples is asked which law would have turned it into a sample
with the observed statistics. The answers are read from a table that depends only on the family,
the method and n. They give the intervals, and the samples with which a fit is compared.
"""

from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np
from scipy import special

from rainatlas.stats.arrays import Array, floats, frozen
from rainatlas.stats.draws import sorted_uniforms
from rainatlas.stats.estimators import Estimator
from rainatlas.stats.families import Family, Parameters
from rainatlas.stats.matching import anchor
from rainatlas.stats.moments import lmoment_weights

SHAPES = 48
_Z = np.linspace(-5.5, 5.5, 147)


@dataclass(frozen=True, eq=False)
class Inversion:
    """Centre, spread and shape ratio of each uniform sample (rows) at each shape (columns)."""

    shapes: Array
    centres: Array
    spreads: Array
    ratios: Array

    def brackets(self, ratio: Array) -> tuple[Array, Array, Array]:
        """For each uniform sample, the column below this ratio, and its ratios on either side."""
        column = np.clip((self.ratios < ratio).sum(axis=1) - 1, 0, SHAPES - 2)
        cell = column + SHAPES * np.arange(len(column))
        return column, self.ratios.take(cell), self.ratios.take(cell + 1)

    def laws(self, centre: Array, spread: Array, ratio: Array) -> Parameters:
        """One for each uniform sample. One that cannot reach the ratio takes the last shape."""
        column, low, high = self.brackets(ratio)
        cell = column + SHAPES * np.arange(len(column))
        share = np.clip((ratio - low) / np.maximum(high - low, 1e-300), 0, 1)

        def between(table: Array, at: Array) -> Array:
            return floats((1 - share) * table.take(at) + share * table.take(at + 1))

        scale = spread / between(self.spreads, cell)
        location = centre - scale * between(self.centres, cell)
        return Parameters(location, scale, between(self.shapes, column))


@cache
def _quantile_table(family: Family) -> Array:
    """Quantiles at fixed normal variates (rows), for each shape (columns)."""
    return frozen(family.quick_ppf(special.ndtr(_Z)[:, None], family.grid(SHAPES)))


@lru_cache(maxsize=2)
def _spread_weights(n: int, draws: int, seed: int, order: int) -> list[Array]:
    """Each sample's L-moment weights, shared out between the two nearest rows of that table.

    A product of matrices then gives the L-moments of every sample at every shape.
    """
    z = special.ndtri(sorted_uniforms(n, draws, seed))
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


@lru_cache(maxsize=12)
def inversion(estimator: Estimator, n: int, draws: int, seed: int) -> Inversion:
    quantiles = _quantile_table(estimator.family)
    if estimator.linear:
        order = 2 if estimator.anchored else 3
        l1, l2, *l3 = (weights @ quantiles for weights in _spread_weights(n, draws, seed, order))
        statistics = [l1, l2, *(value / l2 for value in l3)]
    else:
        (weights,) = _spread_weights(n, draws, seed, 1)
        m1, m2, m3 = (weights @ quantiles**power for power in (1, 2, 3))
        sd = np.sqrt((m2 - m1 * m1) * n / (n - 1))
        third = (m3 - m1 * (3 * m2 - 2 * m1 * m1)) * n * n / ((n - 1) * (n - 2))
        statistics = [m1, sd, third / (sd * sd * sd)]
    centre, spread, ratio = anchor(statistics, estimator.anchored)
    return Inversion(
        estimator.family.grid(SHAPES), centre, spread, np.fmax.accumulate(ratio, axis=1)
    )
