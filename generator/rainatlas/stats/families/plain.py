"""The families with no shape: normal, Gumbel and its mirror image, exponential, logistic."""

import math
from abc import abstractmethod

import numpy as np
from scipy import special

from rainatlas.stats.arrays import Array, floats
from rainatlas.stats.families.base import Family

_NODES, _WEIGHTS = np.polynomial.hermite_e.hermegauss(64)
_GUMBEL_SKEWNESS = 12 * math.sqrt(6) * float(special.zeta(3)) / math.pi**3
_GUMBEL_T3, _GUMBEL_T4 = 2 * math.log2(3) - 3, 16 - 10 * math.log2(3)


class Plain(Family):
    lowest = -math.inf
    known_moments: tuple[float, float, float]
    known_lmoments: tuple[float, float, float, float]

    @abstractmethod
    def tilted(self, s: Array, r: int) -> Array:
        """The mean of exp(s y) F(y)^r, from which the moments of a bent family follow."""

    def support(self, shape: Array) -> tuple[Array, Array]:
        return floats(self.lowest), floats(np.inf)

    def lmoments(self, shape: Array, order: int) -> list[Array]:
        return [floats(value) for value in self.known_lmoments[:order]]

    def moments(self, shape: Array) -> list[Array]:
        return [floats(value) for value in self.known_moments]


def _positive(argument: Array) -> Array:
    """Gamma and beta functions go on below zero, but the moments they stand for do not exist."""
    return np.where(argument > 0, argument, np.nan)


class Normal(Plain):
    known_moments = (0, 1, 0)
    known_lmoments = (0, 1 / math.sqrt(math.pi), 0, 30 * math.atan(math.sqrt(2)) / math.pi - 9)

    def ppf(self, p: Array, shape: Array) -> Array:
        return floats(special.ndtri(p))

    def cdf(self, y: Array, shape: Array) -> Array:
        return floats(special.ndtr(y))

    def logpdf(self, y: Array, shape: Array) -> Array:
        return floats(-0.5 * (y * y + math.log(2 * math.pi)))

    def tilted(self, s: Array, r: int) -> Array:
        if r < 2:
            return floats(np.exp(s * s / 2) * special.ndtr(s / math.sqrt(2)) ** r)
        mean = special.ndtr(_NODES + s[..., None]) ** r @ _WEIGHTS / _WEIGHTS.sum()
        return floats(np.exp(s * s / 2) * mean)


class Gumbel(Plain):
    known_moments = (np.euler_gamma, math.pi / math.sqrt(6), _GUMBEL_SKEWNESS)
    known_lmoments = (np.euler_gamma, math.log(2), _GUMBEL_T3, _GUMBEL_T4)

    def ppf(self, p: Array, shape: Array) -> Array:
        return floats(-np.log(-np.log(p)))

    def cdf(self, y: Array, shape: Array) -> Array:
        return floats(np.exp(-np.exp(-y)))

    def logpdf(self, y: Array, shape: Array) -> Array:
        return floats(-y - np.exp(-y))

    def tilted(self, s: Array, r: int) -> Array:
        return floats(special.gamma(_positive(1 - s)) * (r + 1.0) ** (s - 1))


class LowGumbel(Plain):
    """The law of minima, which is that of the logarithm of a Weibull variate."""

    known_moments = (-np.euler_gamma, math.pi / math.sqrt(6), -_GUMBEL_SKEWNESS)
    known_lmoments = (-np.euler_gamma, math.log(2), -_GUMBEL_T3, _GUMBEL_T4)

    def ppf(self, p: Array, shape: Array) -> Array:
        return floats(np.log(-np.log1p(-p)))

    def cdf(self, y: Array, shape: Array) -> Array:
        return floats(-np.expm1(-np.exp(y)))

    def logpdf(self, y: Array, shape: Array) -> Array:
        return floats(y - np.exp(y))

    def tilted(self, s: Array, r: int) -> Array:
        terms = ((-1) ** j * math.comb(r, j) * (j + 1.0) ** (-1 - s) for j in range(r + 1))
        return floats(special.gamma(_positive(1 + s)) * sum(terms))


class Exponential(Plain):
    lowest = 0.0
    known_moments = (1, 1, 2)
    known_lmoments = (1, 1 / 2, 1 / 3, 1 / 6)

    def ppf(self, p: Array, shape: Array) -> Array:
        return floats(-np.log1p(-p))

    def cdf(self, y: Array, shape: Array) -> Array:
        return floats(-np.expm1(-np.maximum(y, 0)))

    def logpdf(self, y: Array, shape: Array) -> Array:
        return np.where(y >= 0, -y, -np.inf)

    def tilted(self, s: Array, r: int) -> Array:
        return floats(special.beta(r + 1, _positive(1 - s)))


class Logistic(Plain):
    known_moments = (0, math.pi / math.sqrt(3), 0)
    known_lmoments = (0, 1, 0, 1 / 6)

    def ppf(self, p: Array, shape: Array) -> Array:
        return floats(np.log(p / (1 - p)))

    def cdf(self, y: Array, shape: Array) -> Array:
        return floats(1 / (1 + np.exp(-y)))

    def logpdf(self, y: Array, shape: Array) -> Array:
        return floats(-np.abs(y) - 2 * np.log1p(np.exp(-np.abs(y))))

    def tilted(self, s: Array, r: int) -> Array:
        return floats(special.beta(r + _positive(1 + s), _positive(1 - s)))
