"""What every family of distributions provides."""

import math
from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from rainatlas.stats.arrays import Array, floats


class Parameters(NamedTuple):
    """The law of `location + scale * y`, for one law or for an array of them."""

    location: Array
    scale: Array
    shape: Array  # zero in a family that has none

    def columns(self) -> "Parameters":
        """The same laws, one a row, to be broadcast along values or probabilities."""
        return Parameters(*(floats(part)[..., None] for part in self))

    def take(self, index: int | Array) -> "Parameters":
        return Parameters(*(part[index] for part in self))

    def standardise(self, values: Array) -> Array:
        return floats((values - self.location) / self.scale)


class Family(ABC):
    """The variate y. Arguments broadcast, and a larger shape always means a longer upper tail."""

    shapes: tuple[float, float] | None = None  # the range that estimators search
    regular = (-math.inf, math.inf)  # beyond these shapes the likelihood has no maximum
    anchored = False  # the location is zero, and is not estimated

    @abstractmethod
    def ppf(self, p: Array, shape: Array) -> Array: ...

    @abstractmethod
    def cdf(self, y: Array, shape: Array) -> Array: ...

    @abstractmethod
    def logpdf(self, y: Array, shape: Array) -> Array: ...

    @abstractmethod
    def support(self, shape: Array) -> tuple[Array, Array]: ...

    @abstractmethod
    def lmoments(self, shape: Array, order: int) -> list[Array]:
        """The first `order` of l1, l2, t3 and t4."""

    @abstractmethod
    def moments(self, shape: Array) -> list[Array]:
        """Mean, standard deviation and skewness."""

    def quick_ppf(self, p: Array, shape: Array) -> Array:
        """For simulations, where a part in a thousand is precise enough."""
        return self.ppf(p, shape)

    def grid(self, count: int) -> Array:
        """Shapes across the range, closer together near zero, where rainfall usually puts them."""
        low, high = self.shapes or (0.0, 0.0)
        unit = (high - low) / 12
        return floats(
            unit * np.sinh(np.linspace(math.asinh(low / unit), math.asinh(high / unit), count))
        )


def off_zero(shape: Array) -> Array:
    """Formulas that divide by the shape reach their limit, to five figures, at this distance."""
    return np.where(np.abs(shape) < 1e-5, 1e-5, shape)


def bounded_at(bound: Array, shape: Array) -> tuple[Array, Array]:
    """A lower bound for a positive shape, an upper one for a negative shape."""
    return np.where(shape > 0, bound, -np.inf), np.where(shape < 0, bound, np.inf)
