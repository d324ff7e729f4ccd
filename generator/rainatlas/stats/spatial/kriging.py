"""Ordinary kriging with an exponential variogram, fitted by restricted maximum likelihood."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist

from rainatlas.stats.spatial.plane import Array

# The likelihood of a few dozen gauges is flat, so that a coarse grid loses nothing.
RANGES = np.geomspace(0.03, 3, 11)  # as shares of the network's diameter
NUGGETS = (0.001, 0.01, 0.03, 0.06, 0.1, 0.2, 0.35, 0.5, 0.7, 0.9)  # as shares of the sill


@dataclass(frozen=True)
class Variogram:
    """gamma(h) = nugget + partial_sill (1 - exp(-h / range_km))."""

    nugget: float
    partial_sill: float
    range_km: float


def fit_variogram(points: Array, values: Array) -> tuple[Variogram, Array]:
    """The most likely variogram, and each point's leave-one-out error (estimate less value).

    Each point is estimated with the variogram that is most likely *without* it; otherwise kriging
    would have seen the answer, and would beat inverse distance unfairly. With P the inverse
    covariance of the contrasts, leaving out point i takes (Pz)_i^2 / P_ii from the quadratic form
    and adds ln P_ii to the log-determinant, so that no system is solved twice.
    """
    n = len(values)
    distances = cdist(points, points)
    centred = values - values.mean()
    tiny = 1e-12 * max(float(centred @ centred), 1e-12)
    variograms, deviances, deviances_without, errors = [], [], [], []
    for range_km in RANGES * distances.max():
        spectrum, vectors = np.linalg.eigh(np.exp(-distances / range_km))
        ones, data, squares = vectors.sum(axis=0), centred @ vectors, vectors**2
        for share in NUGGETS:
            inverse = 1 / ((1 - share) * spectrum + share)
            weights = vectors @ (inverse * ones)
            total = weights.sum()
            residuals = vectors @ (inverse * data) - weights * (weights @ centred) / total
            diagonal = squares @ inverse - weights**2 / total
            form = max(float(centred @ residuals), tiny)
            log_determinant = np.log(total) - np.log(inverse).sum()
            sill = form / (n - 1)
            variograms.append(Variogram(share * sill, (1 - share) * sill, float(range_km)))
            deviances.append((n - 1) * np.log(form) + log_determinant)
            form_without = np.maximum(form - residuals**2 / diagonal, tiny)
            deviances_without.append(
                (n - 2) * np.log(form_without) + log_determinant + np.log(diagonal)
            )
            errors.append(-residuals / diagonal)
    best_without = np.argmin(deviances_without, axis=0)
    return variograms[int(np.argmin(deviances))], np.array(errors)[best_without, np.arange(n)]


def krige(points: Array, values: Array, variogram: Variogram, targets: Array) -> Array:
    """The nugget is taken as the gauges' own error: the surface has no spike at a gauge."""
    n = len(values)
    share = variogram.nugget / (variogram.nugget + variogram.partial_sill)
    system = np.ones((n + 1, n + 1))
    system[:n, :n] = (1 - share) * np.exp(-cdist(points, points) / variogram.range_km)
    system[:n, :n] += share * np.eye(n)
    system[n, n] = 0
    dual = np.linalg.solve(system, np.append(values, 0))
    covariances = (1 - share) * np.exp(-cdist(targets, points) / variogram.range_km)
    return np.asarray(covariances @ dual[:n] + dual[n])
