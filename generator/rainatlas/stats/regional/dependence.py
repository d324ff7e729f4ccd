"""What stations share from year to year. Matrices have a row a station and NaN for a gap."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.sparse.csgraph import connected_components
from scipy.special import ndtri

from rainatlas.stats.arrays import Array

LEAST_OVERLAP = 10
_SIDES: tuple[Literal["left", "right"], ...] = ("left", "right")


@dataclass(frozen=True, eq=False)
class Pairs:
    """Pairs of rows with enough years in common."""

    first: Array
    second: Array
    overlap: Array
    correlation: Array


def year_matrix(
    samples: Sequence[Sequence[float]], years: Sequence[Sequence[int]]
) -> tuple[Array, Array]:
    """The years that any station observed, and the matrix with a column for each."""
    columns = np.unique([year for own in years for year in own]).astype(int)
    matrix = np.full((len(samples), len(columns)), np.nan)
    for row, sample, own in zip(matrix, samples, years, strict=True):
        row[np.searchsorted(columns, own)] = sample
    return columns, matrix


def pair_correlations(matrix: Array) -> Pairs:
    """Pearson's r of each pair over its own common years."""
    present = np.isfinite(matrix).astype(float)
    values = np.nan_to_num(matrix)
    overlap = present @ present.T
    count = np.maximum(overlap, 1)
    sums, squares = values @ present.T, values**2 @ present.T
    variations = squares - sums**2 / count
    varies = variations > 1e-10 * squares
    first, second = np.nonzero(np.triu((overlap >= LEAST_OVERLAP) & varies & varies.T, 1))
    covariations = (values @ values.T - sums * sums.T / count)[first, second]
    r = covariations / np.sqrt(variations[first, second] * variations[second, first])
    return Pairs(first, second, overlap[first, second].astype(int), r.clip(-1, 1))


def mean_correlation(matrix: Array) -> float | None:
    """Of the normal scores, on which the simulations work, weighted by the years in common."""
    if len(matrix) < 2:
        return None
    below, up_to = (
        np.array([np.searchsorted(np.sort(row), row, side) for row in matrix]) for side in _SIDES
    )
    ranks = np.where(np.isfinite(matrix), (below + up_to + 1) / 2, np.nan)  # ties share a rank
    counts = np.isfinite(matrix).sum(axis=1, keepdims=True)
    pairs = pair_correlations(ndtri((ranks - 0.375) / (counts + 0.25)))
    if not pairs.overlap.size:
        return None
    return float(np.average(pairs.correlation, weights=pairs.overlap))


def standardised_anomalies(matrix: Array) -> Array:
    """The mean over stations of (x - m) / s, for each year."""
    departures = matrix - np.nanmean(matrix, axis=1, keepdims=True)
    return np.asarray(
        np.nanmean(departures / np.nanstd(matrix, axis=1, ddof=1, keepdims=True), axis=0)
    )


def period_effects(matrix: Array) -> Array:
    """How much wetter each station's years were than the network's: 0.05 is 5 %.

    Each value is taken as a station's factor times a year's factor. NaN for the stations that no
    chain of common years ties to the main group: their period cannot be told from their place.
    """
    present = np.isfinite(matrix).astype(float)
    _, group = connected_components(present @ present.T > 0, directed=False)
    main = group == np.bincount(group).argmax()
    effects = np.full(len(matrix), np.nan)
    if main.sum() < 2:
        return effects
    observed = present[main].any(axis=0)
    values, present = np.nan_to_num(matrix[main][:, observed]), present[main][:, observed]
    year_factors = np.ones(values.shape[1])
    for _ in range(2000):
        station_factors = values.sum(axis=1) / (present @ year_factors)
        previous, year_factors = year_factors, values.sum(axis=0) / (station_factors @ present)
        if np.abs(year_factors - previous).max() < 1e-8:
            break
    network = np.average(year_factors, weights=present.sum(axis=0))
    effects[main] = present @ year_factors / present.sum(axis=1) / network - 1
    return effects
