"""Plotting positions, probability paper and hydrological risk."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from rainatlas.errors import FitError
from rainatlas.stats.arrays import Array, check_share, floats

POSITIONS = {
    "hazen": 0.5,
    "weibull": 0.0,
    "chegodayev": 0.3,
    "tukey": 1 / 3,
    "blom": 0.375,
    "cunnane": 0.4,
    "gringorten": 0.44,
}


def check_choice(name: object, choices: tuple[str, ...]) -> None:
    if name not in choices:
        raise FitError.because("stats.input.choice", name=str(name), choices=choices)


def plotting_positions(n: int, name: str = "hazen") -> Array:
    """Non-exceedance frequencies (r - a)/(n + 1 - 2a) of the ranks 1 to n."""
    check_choice(name, tuple(POSITIONS))
    a = POSITIONS[name]
    return (np.arange(1, n + 1) - a) / (n + 1 - 2 * a)


@dataclass(frozen=True)
class Paper:
    """The axes on which a law, or its nearest two-parameter relative, is a straight line."""

    variate: Literal["normal", "gumbel", "exponential"]
    scale: Literal["linear", "sqrt", "log"] = "linear"

    def reduced(self, probabilities: ArrayLike) -> Array:
        p = floats(probabilities)
        with np.errstate(divide="ignore"):
            if self.variate == "normal":
                return floats(special.ndtri(p))
            return floats(-np.log(-np.log(p)) if self.variate == "gumbel" else -np.log1p(-p))

    def probability(self, reduced: ArrayLike) -> Array:
        u = floats(reduced)
        if self.variate == "normal":
            return floats(special.ndtr(u))
        return floats(np.exp(-np.exp(-u)) if self.variate == "gumbel" else -np.expm1(-u))


def normal_deviate(confidence: float) -> float:
    """U of the textbooks: 1.96 at 95 %."""
    return float(special.ndtri((1 + confidence) / 2))


def risk(period: float, years: float) -> float:
    """The chance that the T-year depth is exceeded at least once in so many years."""
    if not period >= 1:
        raise FitError.because("stats.input.period", value=str(period))
    _check_years(years)
    return float(1 - (1 - 1 / period) ** years)


def period_for_risk(risk: float, years: float) -> float:
    """The return period to design for, to run this risk over so many years."""
    check_share("risk", risk)
    _check_years(years)
    return -1 / math.expm1(math.log1p(-risk) / years)


def _check_years(years: float) -> None:
    if not 0 < years < math.inf:
        raise FitError.because("stats.input.years", value=str(years))
