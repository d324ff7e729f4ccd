"""Trend (Mann-Kendall, Sen) and independence (Wald-Wolfowitz)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from rainatlas.errors import FitError
from rainatlas.stats.arrays import Array, check_share, finite_values, is_constant
from rainatlas.stats.checks.result import Check, not_applicable
from rainatlas.stats.draws import default_draws, enough_draws, permutations, simulated_p
from rainatlas.stats.frequencies import normal_deviate
from rainatlas.wording import Message


@dataclass(frozen=True)
class Trend:
    """Sen's line is `intercept + slope * year`."""

    variance: float
    z: float
    tau: float
    slope: float
    slope_lower: float
    slope_upper: float
    intercept: float


@dataclass(frozen=True)
class Serial:
    lag_one: float  # correlation of each value with the next


def _tie_sums(x: Array) -> tuple[float, float, float]:
    t = np.unique(x, return_counts=True)[1].astype(float)
    pairs = t * (t - 1)
    return float(pairs.sum()), float(pairs @ (t - 2)), float(pairs @ (2 * t + 5))


def mann_kendall(
    values: ArrayLike,
    years: ArrayLike | None = None,
    significance: float = 0.05,
    confidence: float = 0.95,
) -> Check[Trend]:
    """The statistic is S. Years may skip, and may repeat, as those of peaks do."""
    x = finite_values(values)
    n = x.size
    time = np.arange(n, dtype=float) if years is None else finite_values(years)
    check_share("confidence", confidence)
    if time.size != n:
        raise FitError.because("stats.input.lengths", values=n, years=time.size)
    if skipped := not_applicable("mann_kendall", x, significance):
        return skipped
    if is_constant(time):
        return Check("mann_kendall", reason=Message("stats.check.one_year"))
    later = time[:, None] > time
    slopes = np.sort((x[:, None] - x)[later] / (time[:, None] - time)[later])
    s = float(np.sign(slopes).sum())
    (x2, x3, x5), (t2, t3, t5) = _tie_sums(x), _tie_sums(time)
    pairs = n * (n - 1)
    variance = (pairs * (2 * n + 5) - x5 - t5) / 18
    variance += x3 * t3 / (9 * pairs * (n - 2)) + x2 * t2 / (2 * pairs)
    z = (s - float(np.sign(s))) / math.sqrt(variance)
    p = 2 * float(special.ndtr(-abs(z)))
    reach = normal_deviate(confidence) * math.sqrt(variance)
    slope = float(np.median(slopes))
    details = Trend(
        variance,
        z,
        tau=2 * s / math.sqrt((pairs - x2) * (pairs - t2)),
        slope=slope,
        slope_lower=float(slopes[max(round((slopes.size - reach) / 2) - 1, 0)]),
        slope_upper=float(slopes[min(round((slopes.size + reach) / 2), slopes.size - 1)]),
        intercept=float(np.median(x - slope * time)),
    )
    return Check("mann_kendall", s, p, p >= significance, details)


def wald_wolfowitz(values: ArrayLike, significance: float = 0.05, seed: int = 0) -> Check[Serial]:
    """The circular sum of products of neighbours, standardised; its p-value by reordering."""
    x = finite_values(values)
    if skipped := not_applicable("wald_wolfowitz", x, significance):
        return skipped
    n = x.size
    # With a zero sum and a unit sum of squares, the moments of R lose most of their terms.
    x = (x - x.mean()) / (x.std() * math.sqrt(n))
    fourth = float((x**4).sum())
    expected = -1 / (n - 1)
    variance = (1 - fourth) / (n - 1) + (1 - 2 * fourth) / ((n - 1) * (n - 2)) - expected**2
    if variance < 1e-12:
        return Check("wald_wolfowitz", reason=Message("stats.check.one_differs"))
    lag_one = float(x[1:] @ x[:-1])
    gap = lag_one + float(x[0] * x[-1]) - expected
    shuffled = x[permutations(n, enough_draws(default_draws(n), significance), seed)]
    products = np.einsum("ij,ij->j", shuffled[1:], shuffled[:-1]) + shuffled[0] * shuffled[-1]
    p = simulated_p(np.abs(products - expected), abs(gap))
    z = gap / math.sqrt(variance)
    normal_p = 2 * float(special.ndtr(-abs(z)))
    return Check("wald_wolfowitz", z, p, p >= significance, Serial(lag_one), normal_p)
