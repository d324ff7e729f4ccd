"""The L-moments of a group of sites, and simulated groups with the same records."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import ndtr

from rainatlas.stats.arrays import Array
from rainatlas.stats.moments import sample_lmoments, sorted_lmoments

# A quantile function is tabulated on these normal scores: Pearson III's is too slow to be called
# millions of times, and the others gain too.
_SCORES = np.linspace(-6, 6, 2401)


@dataclass(frozen=True, eq=False)
class Sites:
    """`ratios` has a row a site: L-CV, L-skewness, L-kurtosis. Undated sites have no `years`."""

    lengths: Array
    means: Array
    ratios: Array
    years: Sequence[Sequence[int] | None] = ()

    @classmethod
    def from_samples(
        cls, samples: Sequence[Sequence[float]], years: Sequence[Sequence[int] | None] = ()
    ) -> Self:
        l1, l2, t3, t4 = np.array([sample_lmoments(sample) for sample in samples]).T
        lengths = np.array([len(sample) for sample in samples])
        return cls(lengths, l1, np.column_stack([l2 / l1, t3, t4]), years)

    @property
    def weights(self) -> Array:
        return np.asarray(self.lengths / self.lengths.sum())

    @property
    def regional(self) -> Array:
        """The three ratios, averaged with record lengths as weights."""
        return np.asarray(self.weights @ self.ratios)


def simulate(
    sites: Sites,
    ppf: Callable[[Array], Array],
    correlation: float,
    count: int,
    rng: np.random.Generator,
) -> Array:
    """l1, l2, t3 and t4 of each site in `count` regions: an array of shape (4, ..., count, sites).

    `ppf` may give several laws on leading axes, which are all tried on the same draws.
    Each site keeps its own years. Those that observed the same year share a normal term, which
    gives their normal scores the wanted correlation.
    """
    table = ppf(ndtr(_SCORES))
    slopes = np.diff(table, append=table[..., -1:])
    all_years = np.unique([year for years in sites.years if years for year in years])
    shared = np.sqrt(correlation) * rng.standard_normal((count, len(all_years)))
    moments = np.empty((4, *table.shape[:-1], count, len(sites.lengths)))
    for site, length in enumerate(sites.lengths):
        scores = rng.standard_normal((count, length))
        if correlation and sites.years and (years := sites.years[site]):
            scores *= np.sqrt(1 - correlation)
            scores += shared[:, np.searchsorted(all_years, years)]
        scores.sort()
        place = ((scores - _SCORES[0]) / (_SCORES[1] - _SCORES[0])).clip(0, len(_SCORES) - 1)
        index = place.astype(np.intp)
        values = table.take(index, axis=-1) + (place - index) * slopes.take(index, axis=-1)
        moments[..., site] = sorted_lmoments(values, 4)
    return moments
