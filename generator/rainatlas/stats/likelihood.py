"""Maximum likelihood, for any family and any number of samples."""

import numpy as np

from rainatlas.stats.arrays import Array, floats
from rainatlas.stats.families import EXPONENTIAL, NORMAL, PARETO, Family, Parameters
from rainatlas.stats.matching import match, sample_statistics
from rainatlas.stats.newton import maximise


def log_likelihood(family: Family, samples: Array, laws: Parameters) -> Array:
    columns = laws.columns()
    densities = family.logpdf(columns.standardise(samples), columns.shape)
    total = densities.sum(axis=-1) - samples.shape[-1] * np.log(laws.scale)
    regular = (family.regular[0] < laws.shape) & (laws.shape < family.regular[1])
    return np.where(regular & np.isfinite(total), total, -np.inf)


def maximum_likelihood(family: Family, samples: Array, anchored: bool) -> Parameters:
    """Samples are sorted rows. NaN where the likelihood has no maximum."""
    n, mean, zero = samples.shape[-1], samples.mean(axis=-1), np.zeros(len(samples))
    if family is NORMAL:
        return Parameters(mean, samples.std(axis=-1), zero)
    if family is EXPONENTIAL:
        if anchored:
            return Parameters(zero, mean, zero)
        scale = (mean - samples[:, 0]) * n / (n - 1)  # the unbiased form
        return Parameters(samples[:, 0] - scale / n, scale, zero)
    if family is PARETO and not anchored:
        # The likelihood rises until the location meets the smallest value. The excesses of the
        # other values over that one follow a Pareto law of the same shape.
        excesses = _search(family, samples[:, 1:] - samples[:, :1], anchored=True)
        return excesses._replace(location=samples[:, 0])
    return _search(family, samples, anchored)


def _start(family: Family, samples: Array, anchored: bool) -> Parameters:
    """The fit by L-moments, its shape drawn in until every value is well inside the law."""
    statistics = sample_statistics(samples, True, anchored)
    start = match(family, statistics, True, anchored)
    if not family.shapes:
        return start
    low, high = family.regular
    shape = np.clip(
        np.nan_to_num(start.shape, nan=0.5), max(low + 1e-4, -0.5), min(0.8 * high, 0.8)
    )
    for _ in range(30):
        l1, l2 = family.lmoments(shape, 2)
        scale = statistics[1] / (l1 if anchored else l2)
        start = Parameters(statistics[0] - (0 if anchored else scale * l1), scale, shape)
        if family.anchored:
            break
        columns = start.columns()
        ends = 1.1 * columns.standardise(samples[:, [0, -1]])
        outside = ~np.isfinite(family.logpdf(ends, columns.shape)).all(axis=1)
        if not outside.any():
            break
        shape = np.where(outside, 0.7 * shape, shape)
    return start


def _search(family: Family, samples: Array, anchored: bool) -> Parameters:
    start = _start(family, samples, anchored)
    # On standardised values the search is the same in any unit, and its steps are of order one.
    reduced = start.columns().standardise(samples)

    def unpack(points: Array, rows: Array) -> Parameters:
        zero = np.zeros(points.shape[:-1])
        shape = start.shape[rows] + zero
        if family.anchored:
            shape = shape * np.exp(points[..., -1])
        elif family.shapes:
            shape = shape + points[..., -1]
        return Parameters(zero if anchored else points[..., 1], np.exp(points[..., 0]), shape)

    def height(points: Array, rows: Array) -> Array:
        return log_likelihood(family, reduced[rows], unpack(points, rows))

    unknowns = 1 + (not anchored) + bool(family.shapes)
    points, converged = maximise(height, np.zeros((len(samples), unknowns)))
    found = unpack(points, np.arange(len(samples)))
    scale = np.where(converged, start.scale * found.scale, np.nan)
    return Parameters(floats(start.location + start.scale * found.location), scale, found.shape)
