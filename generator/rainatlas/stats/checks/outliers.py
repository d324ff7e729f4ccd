"""Singular values, by the test of Grubbs and Beck on the logarithms."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from rainatlas.stats.arrays import MIN_VALUES, Array, depths, floats, is_constant
from rainatlas.stats.checks.result import Check, not_applicable
from rainatlas.wording import Message

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(32)


@dataclass(frozen=True)
class Outliers:
    """`low` and `high` hold the positions, in the series, of the values outside the limits."""

    kn: float
    lower: float
    upper: float
    low: tuple[int, ...]
    high: tuple[int, ...]
    zeros: int  # left out, as they have no logarithm
    note: Message | None


def _student(deviate: ArrayLike, n: int) -> Array:
    """(x - mean)/s of one value among n, as a Student variate on n - 2 degrees of freedom."""
    share = np.minimum(n * floats(deviate) ** 2 / (n - 1) ** 2, 1 - 1e-15)
    return floats(np.sqrt((n - 2) * share / (1 - share)))


def exceedance(deviate: float, n: int) -> float:
    """The chance that the largest of n normal values lies so many s above their mean.

    It is n times the chance that a given value does while the others stay below it. The usual
    Student formula leaves out the second condition, and overstates Kn by 0.01 at n = 70.
    """
    expected = n * float(special.stdtr(n - 2, -_student(deviate, n)))
    if expected < 1e-9:
        return expected
    reach = min(expected, 12.0)  # further down, another value is all but sure to be larger
    t = -special.stdtrit(n - 2, reach * (_NODES + 1) / (2 * n))
    above_the_rest = t * math.sqrt(n / (n - 1))
    rivals = (n - 1) * special.stdtr(n - 3, -_student(above_the_rest, n - 1))
    # Deviations sum to zero, so rivals are a little more evenly spread than a Poisson count.
    alone = np.exp(-rivals * (1 + rivals * min(0.5, 2.5 / math.sqrt(n))))
    return min(1.0, reach * float(_WEIGHTS @ alone) / 2)


@lru_cache(maxsize=1024)
def grubbs_kn(n: int, significance: float) -> float:
    """The one-sided critical value. Bulletin 17B tabulates it at 10 %."""
    low, high = 0.5, min((n - 1) / math.sqrt(n), 9)
    while high - low > 1e-6:  # importing scipy.optimize would cost more than a thousand of these
        middle = (low + high) / 2
        low, high = (middle, high) if exceedance(middle, n) > significance else (low, middle)
    return (low + high) / 2


def grubbs_beck(values: ArrayLike, significance: float = 0.05) -> Check[Outliers]:
    """Each side is tested at `significance`; the p-value is that of the farthest value."""
    x = depths(values)
    if skipped := not_applicable("grubbs_beck", x, significance):
        return skipped
    positive = x[x > 0]
    n, zeros = positive.size, x.size - positive.size
    if n < MIN_VALUES:
        reason = Message("stats.check.too_few_positive", {"n": n, "needed": MIN_VALUES})
        return Check("grubbs_beck", reason=reason)
    if is_constant(positive):
        return Check("grubbs_beck", reason=Message("stats.check.constant_positive"))
    logs = np.log(positive)
    mean, sd, kn = float(logs.mean()), float(logs.std(ddof=1)), grubbs_kn(n, significance)
    lower, upper = math.exp(mean - kn * sd), math.exp(mean + kn * sd)
    low = tuple(np.flatnonzero((x > 0) & (x < lower)).tolist())
    high = tuple(np.flatnonzero(x > upper).tolist())
    note = Message("stats.check.zeros_left_out", {"count": zeros}) if zeros else None
    farthest = float(np.abs(logs - mean).max() / sd)
    details = Outliers(kn, lower, upper, low, high, zeros, note)
    return Check("grubbs_beck", farthest, exceedance(farthest, n), not (low or high), details)
