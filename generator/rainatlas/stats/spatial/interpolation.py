"""Inverse distance, and the leave-one-out trial that chooses between it and kriging."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.sparse.csgraph import connected_components
from scipy.spatial.distance import cdist

from rainatlas.stats.spatial.kriging import Variogram, fit_variogram, krige
from rainatlas.stats.spatial.plane import Array

LEAST_PLACES = 6
SAME_PLACE_KM = 0.1
BLOCK = 4096  # targets at a time, which bounds the memory


@dataclass(frozen=True)
class Validation:
    """Root-mean-square leave-one-out errors, in the unit of the values."""

    kriging: float
    inverse_distance: float
    mean: float  # of taking the mean of the other places
    variogram: Variogram
    places: int

    @property
    def method(self) -> Literal["kriging", "inverse_distance"]:
        return "kriging" if self.kriging <= self.inverse_distance else "inverse_distance"

    @property
    def error(self) -> float:
        return min(self.kriging, self.inverse_distance)

    @property
    def skill(self) -> float:
        """The share of the mean's squared error that the better method removes."""
        return 1 - (self.error / self.mean) ** 2 if self.mean > 1e-9 else 0.0

    @property
    def least_skill(self) -> float:
        """The fewer the places, the more the better of two methods beats the mean by luck.

        Values that are pure noise reach this skill about one time in twenty.
        """
        return max(0.1, 1 / math.sqrt(self.places))

    def interpolate(self, points: Array, values: Array, targets: Array) -> Array:
        blocks = np.split(targets, range(BLOCK, len(targets), BLOCK))
        if self.method == "kriging":
            return np.concatenate([krige(points, values, self.variogram, b) for b in blocks])
        return np.concatenate([inverse_distance(points, values, block) for block in blocks])


def merge_coincident(points: Array, values: Array, weights: Array) -> tuple[Array, Array]:
    """Gauges at one spot become one weighted mean: each would vouch for the other in a trial."""
    _, place = connected_components(cdist(points, points) < SAME_PLACE_KM, directed=False)
    totals = np.bincount(place, weights)
    x, y, merged = (np.bincount(place, weights * column) / totals for column in (*points.T, values))
    return np.column_stack([x, y]), merged


def inverse_distance(points: Array, values: Array, targets: Array) -> Array:
    """Weights fall as the square of the distance."""
    weights = 1 / np.maximum(cdist(targets, points, "sqeuclidean"), 1e-18)
    return np.asarray(weights @ values / weights.sum(axis=1))


def validate(points: Array, values: Array) -> Validation:
    """Estimates each of at least four distinct places from all the others."""
    n = len(values)
    variogram, kriging_errors = fit_variogram(points, values)
    squares = cdist(points, points, "sqeuclidean")
    np.fill_diagonal(squares, np.inf)
    weights = 1 / squares
    return Validation(
        kriging=_rms(kriging_errors),
        inverse_distance=_rms(weights @ values / weights.sum(axis=1) - values),
        mean=_rms((values - values.mean()) * n / (n - 1)),
        variogram=variogram,
        places=n,
    )


def _rms(errors: Array) -> float:
    return float(np.sqrt(np.mean(errors**2)))
