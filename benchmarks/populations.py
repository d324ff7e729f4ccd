"""The true laws of the calibration study: three shapes a law, from SciPy and not from rainatlas."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import stats

THRESHOLD = 30.0


@dataclass(frozen=True)
class Population:
    """`ppf(p, shape)` is the true quantile function, and `symbol` says what the shape is."""

    law: str
    symbol: str
    shapes: tuple[float, float, float]
    ppf: Callable
    threshold: float | None = None
    variant: str = ""  # a second setting of a law, tried by its default method only


def _gamma(p, cv):
    return stats.gamma.ppf(p, cv**-2, scale=60 * cv**2)


def _lognormal(p, sigma):
    return stats.lognorm.ppf(p, sigma, scale=60)


def _root_normal(p, cv):
    return stats.norm.ppf(p, 14, 14 * cv).clip(0) ** 2


def _exponential(p, scale):
    return stats.expon.ppf(p, THRESHOLD, scale)


def _pareto(p, xi):
    return stats.genpareto.ppf(p, xi, THRESHOLD, 12)


def _with_zeros(ppf, shape):
    return lambda p, share: np.where(p > share, ppf((p - share).clip(0) / (1 - share), shape), 0)


def _frechet(p, scale):
    return stats.invweibull.ppf(p, 1 / scale, 0, 50)


def _logistic(p, xi):
    """With a heavy tail, the generalised logistic law is a shifted log-logistic one."""
    return stats.fisk.ppf(p, 1 / xi, 10, 50)


def _log_pearson(p, skewness):
    return np.exp(stats.pearson3.ppf(p, skewness, 4, 0.35))


_TAILS, _SCALES, _SHARES = (-0.1, 0.1, 0.25), (8, 15, 30), (0.05, 0.15, 0.3)
_LISTED = (
    Population("normal", "Cv", (0.1, 0.18, 0.25), lambda p, cv: stats.norm.ppf(p, 600, 600 * cv)),
    Population("root_normal", "Cv of √x", (0.1, 0.18, 0.26), _root_normal),
    Population("lognormal", "σ", (0.2, 0.4, 0.8), _lognormal),
    Population("lognormal3", "σ", (0.15, 0.35, 0.6), lambda p, s: 15 + _lognormal(p, s)),
    Population("gamma", "Cv", (0.25, 0.6, 1.1), _gamma),
    Population("pearson3", "γ", (0.2, 0.8, 1.5), lambda p, g: stats.pearson3.ppf(p, g, 600, 130)),
    Population("log_pearson3", "γ", (-0.5, 0.1, 0.7), _log_pearson),
    Population("goodrich", "k", (1.4, 2, 3), lambda p, k: stats.weibull_min.ppf(p, k, 200, 400)),
    Population("gumbel", "α/x₀", (0.2, 0.3, 0.4), lambda p, r: stats.gumbel_r.ppf(p, 50, 50 * r)),
    Population("frechet", "α", (0.15, 0.25, 0.35), _frechet),
    Population("gev", "ξ", _TAILS, lambda p, xi: stats.genextreme.ppf(p, -xi, 50, 15)),
    Population("exponential", "α", _SCALES, _exponential, THRESHOLD),
    Population("pareto", "ξ", _TAILS, _pareto, THRESHOLD),
    Population("logistic", "ξ", (0.05, 0.17, 0.3), _logistic),
    Population("exponential", "α", _SCALES, _exponential, variant="no threshold"),
    Population("pareto", "ξ", _TAILS, _pareto, variant="no threshold"),
    Population("gamma", "F₀", _SHARES, _with_zeros(_gamma, 0.9), variant="with zeros"),
    Population("lognormal", "F₀", _SHARES, _with_zeros(_lognormal, 0.8), variant="with zeros"),
)
POPULATIONS = {f"{p.law}, {p.variant}" if p.variant else p.law: p for p in _LISTED}
