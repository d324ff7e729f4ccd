"""The gamma family, and Pearson's type III, which is a gamma centred and perhaps reflected."""

import math
from functools import cache

import numpy as np
from scipy import special

from rainatlas.stats.arrays import Array, floats, frozen
from rainatlas.stats.families.base import Family, bounded_at, off_zero

# Under this Cv the cube root is normal to six figures, and the incomplete gamma is ill at ease.
_NEAR_NORMAL = 0.005
_LARGEST_CV, _CV_STEPS = 6.0, 60
_LARGEST_Z, _Z_STEPS = 6.0, 160


def _ppf(p: Array, cv: Array) -> Array:
    a = np.maximum(cv, _NEAR_NORMAL) ** -2.0
    cube = np.maximum(1 - cv * cv / 9 + cv * special.ndtri(p) / 3, 0) ** 3
    return floats(np.where(cv < _NEAR_NORMAL, cube, special.gammaincinv(a, p) / a))


@cache
def _log_quantiles() -> Array:
    """ln(y)/Cv, which is nearly linear in the normal variate (rows) and in the Cv (columns)."""
    z = np.linspace(-_LARGEST_Z, _LARGEST_Z, _Z_STEPS + 1)[:, None]
    cv = _LARGEST_CV * (np.arange(1, _CV_STEPS + 1) / _CV_STEPS) ** 2
    return frozen(np.hstack([z, np.log(np.maximum(_ppf(special.ndtr(z), cv), 1e-300)) / cv]))


def _quick_log(z: Array, cv: Array) -> Array:
    """ln(y), read between the lines of the table: thirty times faster than the inverse gamma."""
    table = _log_quantiles()
    row = np.clip((z / _LARGEST_Z + 1) * (_Z_STEPS / 2), 0, _Z_STEPS - 1e-9)
    i = row.astype(np.intp)
    j = np.minimum(np.sqrt(cv / _LARGEST_CV) * _CV_STEPS, _CV_STEPS - 1).astype(np.intp)
    down, across = row - i, (cv / _LARGEST_CV * _CV_STEPS**2 - j * j) / (2 * j + 1)
    left = table[i, j] + down * (table[i + 1, j] - table[i, j])
    right = table[i, j + 1] + down * (table[i + 1, j + 1] - table[i, j + 1])
    return floats(cv * (left + across * (right - left)))


def _log_density(excess: Array, cv: Array) -> Array:
    """At y = 1 + excess, times the Cv. Written so that no large terms cancel as the Cv vanishes."""
    a = cv**-2.0
    direct = (a - 0.5) * np.log(a) - a - special.gammaln(a)
    stirling = -0.5 * math.log(2 * math.pi) - 1 / (12 * a) + 1 / (360 * a**3)
    log = np.log1p(excess)
    density = a * (log - excess) - log + np.where(a < 200, direct, stirling)
    return np.where(excess > -1, density, -np.inf)


class Gamma(Family):
    """The mean is 1, and the shape is the Cv: the usual shape parameter is 1/Cv²."""

    shapes = (1e-4, _LARGEST_CV)
    regular = shapes
    anchored = True

    def ppf(self, p: Array, shape: Array) -> Array:
        return _ppf(p, shape)

    def quick_ppf(self, p: Array, shape: Array) -> Array:
        return floats(np.exp(_quick_log(special.ndtri(p), shape)))

    def cdf(self, y: Array, shape: Array) -> Array:
        y, a = np.maximum(y, 0), np.maximum(shape, _NEAR_NORMAL) ** -2.0
        found = floats(special.gammainc(a, a * y))
        near = np.broadcast_to(shape < _NEAR_NORMAL, found.shape)
        if near.any():
            cv, y = (np.broadcast_to(part, found.shape)[near] for part in (shape, y))
            found[near] = special.ndtr(3 * (np.cbrt(y) - 1) / cv + cv / 3)
        return found

    def logpdf(self, y: Array, shape: Array) -> Array:
        return floats(_log_density(y - 1, shape) - np.log(shape))

    def support(self, shape: Array) -> tuple[Array, Array]:
        return floats(0), floats(np.inf)

    def lmoments(self, shape: Array, order: int) -> list[Array]:
        a = shape**-2.0
        found = [np.ones_like(a), special.poch(a, 0.5) / (a * math.sqrt(math.pi))]
        if order > 2:
            exact = 6 * special.betainc(np.minimum(a, 1e5), np.minimum(2 * a, 2e5), 1 / 3) - 3
            found.append(np.where(shape < _NEAR_NORMAL, shape / math.sqrt(3 * math.pi), exact))
        if order > 3:
            z = np.linspace(-7, 7, 281)
            p, weights = special.ndtr(z), np.exp(-z * z / 2)
            weights *= special.eval_sh_legendre(3, p) / weights.sum()
            found.append((_ppf(p, floats(shape)[..., None]) - 1) @ weights / found[1])
        return found

    def moments(self, shape: Array) -> list[Array]:
        return [np.ones_like(shape), shape, 2 * shape]


class Pearson(Family):
    """The mean is 0, the standard deviation 1, and the shape is the skewness."""

    shapes = (-2 * _LARGEST_CV, 2 * _LARGEST_CV)
    regular = (-2.0, 2.0)

    def __init__(self, gamma: Gamma) -> None:
        self.gamma = gamma

    def ppf(self, p: Array, shape: Array) -> Array:
        cv = off_zero(shape) / 2
        return floats((_ppf(np.where(cv > 0, p, 1 - p), np.abs(cv)) - 1) / cv)

    def quick_ppf(self, p: Array, shape: Array) -> Array:
        cv = off_zero(shape) / 2
        return floats(np.expm1(_quick_log(np.sign(cv) * special.ndtri(p), np.abs(cv))) / cv)

    def cdf(self, y: Array, shape: Array) -> Array:
        cv = off_zero(shape) / 2
        found = self.gamma.cdf(1 + cv * y, np.abs(cv))
        return np.where(cv > 0, found, 1 - found)

    def logpdf(self, y: Array, shape: Array) -> Array:
        cv = off_zero(shape) / 2
        return _log_density(cv * y, cv)

    def support(self, shape: Array) -> tuple[Array, Array]:
        skewness = off_zero(shape)
        return bounded_at(-2 / skewness, skewness)

    def lmoments(self, shape: Array, order: int) -> list[Array]:
        cv = off_zero(shape) / 2
        _, l2, *ratios = self.gamma.lmoments(np.abs(cv), order)
        if ratios:
            ratios[0] = np.sign(cv) * ratios[0]
        return [np.zeros_like(cv), l2 / np.abs(cv), *ratios]

    def moments(self, shape: Array) -> list[Array]:
        return [np.zeros_like(shape), np.ones_like(shape), shape]
