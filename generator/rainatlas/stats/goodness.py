"""Tests of fit. Their p-values come from simulating the fitted law and refitting each sample."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal

import numpy as np
from scipy import special

from rainatlas.stats.arrays import Array, floats, frozen, quiet
from rainatlas.stats.draws import (
    LEAST_DRAWS,
    default_draws,
    enough_draws,
    simulated_p,
    sorted_uniforms,
)
from rainatlas.stats.estimators import Estimator
from rainatlas.stats.families import Family, Parameters
from rainatlas.stats.frequencies import normal_deviate, plotting_positions
from rainatlas.stats.inversion import inversion
from rainatlas.stats.matching import sample_statistics
from rainatlas.stats.model import Model
from rainatlas.wording import Message

Verdict = Literal["satisfactory", "doubtful", "rejected"]

_SETTLED = 400  # beyond this n, the laws of W², sqrt(n) D and chi-square no longer change
_STRAY = 0.1  # over n: the tail probability given to a value outside the law's range


@dataclass(frozen=True)
class FitTest:
    """`p_value` decides. With no verdict, `reason` says why; with one, it is a reservation."""

    name: str
    statistic: float | None
    p_value: float | None
    verdict: Verdict | None
    reason: Message | None
    critical: float | None  # of the textbook reading
    textbook_passed: bool | None

    @property
    def passed(self) -> bool | None:
        return None if self.verdict is None else self.verdict != "rejected"


@dataclass(frozen=True)
class ChiSquare(FitTest):
    degrees_of_freedom: int | None
    table_p: float | None


@dataclass(frozen=True)
class KolmogorovSmirnov(FitTest):
    weibull_dmax: float  # the largest gap to r/(n + 1)


@dataclass(frozen=True)
class AndersonDarling(FitTest):
    u: float | None  # None when W² is too small to be transformed


def _class_count(n: int) -> int:
    return min(20, n // 5)


def _statistics(family: Family, samples: Array, laws: Parameters) -> tuple[Array, Array]:
    """W², D and chi-square (rows) of sorted samples, and the frequencies that they rest on."""
    count, n = samples.shape
    columns = laws.columns()
    reduced = columns.standardise(samples)
    f = family.cdf(reduced, columns.shape)
    ranks = np.arange(1, n + 1)
    d = np.abs(f - (ranks - 0.5) / n).max(axis=1) + 0.5 / n

    k = _class_count(n)
    cells = np.minimum((f * k).astype(np.intp), k - 1) + k * np.arange(count)[:, None]
    held = np.bincount(cells.ravel(), minlength=count * k).reshape(count, k)
    chi_square = (held * held).sum(axis=1) * k / n - n

    # A fitted bound often cuts off a value even when the law is true. An infinite W² for all
    # those samples would leave the test unable to reject.
    lower, upper = family.support(columns.shape)
    inner = np.clip(f, 1e-300, 1 - 1e-16)
    inner[reduced <= lower], inner[reduced >= upper] = _STRAY / n, 1 - _STRAY / n
    weights = (2 * ranks - 1) / n
    w2 = -n - np.log(inner) @ weights - np.log(1 - inner) @ weights[::-1]
    return np.array([w2, d, chi_square]), f


@lru_cache(maxsize=512)
def _simulated(estimator: Estimator, ratio: float, n: int, draws: int, seed: int) -> Array:
    """The statistics of samples that do follow the law, less those that cannot be fitted.

    Each sample is drawn at the shape that gives it the observed skewness. Drawing them all at
    the fitted shape would make the tests reject a true Pearson III law half as often as stated.
    """
    shape = floats(0)
    if estimator.family.shapes:
        shape = inversion(estimator, n, draws, seed).laws(*floats([0, 1, ratio])).shape[:, None]
    samples = estimator.family.quick_ppf(sorted_uniforms(n, draws, seed), shape)
    laws = estimator(samples)
    fitted = laws.scale > 0
    if not fitted.all():
        samples, laws = samples[fitted], laws.take(fitted)
    return frozen(_statistics(estimator.family, samples, laws)[0])


def _reference(model: Model, significance: float) -> Array:
    estimator, n, ratio = model.estimator, min(model.sample.size, _SETTLED), 0.0
    draws = default_draws(n)
    if model.family.shapes:
        # Rounded, so that a simulation serves many series.
        step = 0.02 if estimator.linear else 0.05
        observed = float(sample_statistics(model.sample, estimator.linear, estimator.anchored)[2])
        ratio = (math.floor(observed / step) + 0.5) * step
        if estimator.method == "likelihood":
            draws = min(draws, LEAST_DRAWS)
    simulated = _simulated(estimator, ratio, n, enough_draws(draws, significance), model.seed)
    return floats(simulated * np.array([[1], [math.sqrt(n / model.sample.size)], [1]]))


def _judge(
    name: str, statistic: float, simulated: Array, significance: float, note: Message | None
) -> tuple[str, float, float | None, Verdict | None, Message | None]:
    if simulated.size < max(100, 1 / significance):
        return name, statistic, None, None, Message("stats.test.not_simulated")
    p = simulated_p(simulated, statistic)
    if p < significance:
        return name, statistic, p, "rejected", note
    return name, statistic, p, "satisfactory" if p > 0.1 else "doubtful", note


def _ties(sample: Array) -> Message | None:
    """Said when one repeated value alone makes a good part of the D that would reject a law."""
    most = int(np.unique(sample, return_counts=True)[1].max())
    if most > max(3, 0.6 * math.sqrt(sample.size)):
        return Message("stats.test.ties", {"count": most})
    return None


@quiet
def fit_tests(model: Model, significance: float) -> dict[str, Any]:
    """For a mixture with zeros, the tests bear on the values above zero."""
    n = model.sample.size
    observed, frequencies = _statistics(model.family, model.sample[None], model.estimate)
    w2, d, chi = observed[:, 0].tolist()
    simulated, note = _reference(model, significance), _ties(model.sample)

    freedom = _class_count(n) - 1 - model.estimator.parameter_count
    if freedom > 0:
        limit = float(special.chdtri(freedom, significance))
        judged = _judge("chi_square", chi, simulated[2], significance, note)
        chi_square = ChiSquare(
            *judged, limit, chi <= limit, freedom, float(special.chdtrc(freedom, chi))
        )
    else:
        few = Message(
            "stats.test.few_classes", {"needed": 5 * (model.estimator.parameter_count + 2)}
        )
        chi_square = ChiSquare("chi_square", None, None, None, few, None, None, None, None)

    limit = _critical_d(n, significance)
    dmax = float(np.abs(frequencies[0] - plotting_positions(n, "weibull")).max())
    judged = _judge("kolmogorov_smirnov", d, simulated[1], significance, note)
    kolmogorov = KolmogorovSmirnov(*judged, limit, d <= limit, dmax)

    limit, excess = normal_deviate(1 - 2 * significance), w2 - 0.18 / n**0.25
    u = (math.log(excess) + 0.8 + 1 / math.sqrt(n)) / 0.65 if excess > 0 else None
    judged = _judge("anderson_darling", w2, simulated[0], significance, note)
    anderson = AndersonDarling(*judged, limit, u is None or u <= limit, u)
    return {test.name: test for test in (chi_square, kolmogorov, anderson)}


@lru_cache(maxsize=512)
def _critical_d(n: int, significance: float) -> float:
    """As the tables have it: the exact one-sided value at half the level."""
    return float(special.smirnovi(n, significance / 2))
