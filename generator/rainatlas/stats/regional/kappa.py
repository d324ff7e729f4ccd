"""The four-parameter kappa law, which stands for any region in the simulations."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq
from scipy.special import boxcox, gammaln

from rainatlas.stats.arrays import Array

_ORDERS = np.arange(1.0, 5.0)
_NEAR_ZERO = 1e-5  # the formulas are 0/0 at k = 0 and at h = 0
_LARGEST_K = 20.0


@dataclass(frozen=True)
class Kappa:
    """x = xi + alpha (1 - ((1 - F^h) / h)^k) / k, in Hosking's signs. h = 0 is the GEV."""

    xi: float
    alpha: float
    k: float
    h: float

    def ppf(self, p: Array) -> Array:
        return np.asarray(self.xi - self.alpha * boxcox(-boxcox(p, self.h), self.k))


def _away_from_zero(k: float) -> float:
    return k if abs(k) > _NEAR_ZERO else _NEAR_ZERO


def _g(k: float, h: float) -> Array:
    """Hosking's g1 to g4, of which the L-moments are combinations."""
    r = _ORDERS
    if abs(h) < _NEAR_ZERO:
        logs = -(1 + k) * np.log(r)
    elif h > 0:
        logs = gammaln(r / h) - gammaln(1 + k + r / h) - (1 + k) * np.log(h)
    else:
        logs = gammaln(-k - r / h) - gammaln(1 - r / h) - (1 + k) * np.log(-h)
    return np.asarray(r * np.exp(gammaln(1 + k) + logs))


def _ratios(k: float, h: float) -> tuple[float, float]:
    g1, g2, g3, g4 = _g(_away_from_zero(k), h)
    return (-g1 + 3 * g2 - 2 * g3) / (g1 - g2), (g1 - 6 * g2 + 10 * g3 - 5 * g4) / (g1 - g2)


def _k_for(t3: float, h: float) -> float:
    """Raises ValueError when no k gives that L-skewness."""
    largest = min(_LARGEST_K, -1 / h) if h < 0 else _LARGEST_K
    return float(brentq(lambda k: _ratios(k, h)[0] - t3, -1 + 1e-9, largest - 1e-9))


def _h_for(t3: float, t4: float) -> float:
    """L-kurtosis falls as h rises from -1. Beyond the law's reach, the nearest h is taken."""

    def excess(h: float) -> float:
        return _ratios(_k_for(t3, h), h)[1] - t4

    low = -1.0
    if t4 >= (1 + 5 * t3**2) / 6:
        return low  # the generalised logistic, as Hosking and Wallis advise
    for high in (-0.25, 0.5, 1.0, 1.5, 2.0, 3.0, 5.0):
        try:
            if excess(high) <= 0:
                return float(brentq(excess, low, high))
        except ValueError:
            break
        low = high
    return low


def fit_kappa(l1: float, l2: float, t3: float, t4: float) -> Kappa:
    h = _h_for(t3, t4)
    k = _away_from_zero(_k_for(t3, h))
    g1, g2 = _g(k, h)[:2]
    alpha = l2 * k / (g1 - g2)
    return Kappa(float(l1 - alpha * (1 - g1) / k), float(alpha), k, h)
