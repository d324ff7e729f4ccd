"""The regional growth curve, and the bounds of what is estimated with it."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.special import softmax

from rainatlas.stats.arrays import Array
from rainatlas.stats.laws import LAWS
from rainatlas.stats.regional.sites import Sites, simulate

_SMALL = 1e-3
_STEP = 1.0  # over the root of the years: two or three standard errors of an L-skewness
_MOST_SKEW = 0.94  # that all the laws can have
_SITES_POOLED = 10


@dataclass(frozen=True)
class GrowthCurve:
    """The law of a site's values divided by their mean."""

    law: str
    l_cv: float
    l_skewness: float

    def ppf(self, p: Array) -> Array:
        return _growth(self.law, np.asarray(self.l_cv), np.asarray(self.l_skewness), p)

    @property
    def parameters(self) -> dict[str, float]:
        law = LAWS[self.law]
        moments = (np.asarray(value) for value in (1.0, self.l_cv, self.l_skewness))
        return dict(law.named(law.from_lmoments(*moments)))


@dataclass(frozen=True, eq=False)
class GrowthBounds:
    """Lower and upper bounds at each probability, as multiples of an observed mean."""

    curve: Array  # shape (2, probabilities)
    sites: Array  # shape (2, sites, probabilities); these include the error of the site's mean


def _growth(law: str, l_cv: Array, l_skewness: Array, p: Array) -> Array:
    parameters = LAWS[law].from_lmoments(np.ones_like(l_cv), l_cv, l_skewness)
    return np.asarray(LAWS[law].ppf(p, parameters))


def _inverted(
    sites: Sites, curve: GrowthCurve, correlation: float, count: int, rng: np.random.Generator
) -> tuple[Array, Array, Array]:
    """For each set of draws, the true L-skewness at which it shows the observed one.

    With it come l1 and l2 of each site's draws from that law, scaled to l1 = 0 and l2 = 1. The
    draws are tried on three laws, and interpolated between them.
    """
    years = (1 - correlation) * sites.lengths.sum() + correlation * sites.lengths.mean()
    step = min(_STEP / np.sqrt(years), (_MOST_SKEW - abs(curve.l_skewness)) / 2)
    trials = curve.l_skewness + max(step, _SMALL) * np.array([[-1.0], [0], [1]])

    def scaled(p: Array) -> Array:
        return _growth(curve.law, np.ones_like(trials), trials, p) - 1

    l1, l2, t3, _ = simulate(sites, scaled, correlation, count, rng)
    shown = t3 @ sites.weights
    side, draw = np.where(curve.l_skewness > shown[1], 2, 0), np.arange(count)
    share = ((curve.l_skewness - shown[1]) / (shown[side, draw] - shown[1])).clip(0, 2)
    l1, l2 = (x[1] + share[:, None] * (x[side, draw] - x[1]) for x in (l1, l2))
    return curve.l_skewness + share * (trials[side, 0] - curve.l_skewness), l1, l2.clip(_SMALL)


def growth_bounds(
    sites: Sites,
    curve: GrowthCurve,
    probabilities: Array,
    *,
    confidence: float = 0.95,
    correlation: float = 0.0,
    spread: float = 0.0,
    z: Mapping[str, float] | None = None,
    simulations: int = 500,
    seed: int = 0,
) -> GrowthBounds:
    """Percentiles of the regions that, on simulated draws, would have shown what was observed.

    `spread` is the standard deviation of the sites' true L-CV: a site's law is the regional one
    stretched about its mean. With the `z` of the laws that the curve was chosen among, a region
    may follow any of them, as often as its Z makes it likely.
    """
    rng = np.random.default_rng([seed, 2])
    l_skewness, l1, l2 = _inverted(sites, curve, correlation, simulations, rng)
    stretch = (1 + spread / curve.l_cv * rng.standard_normal(l1.shape)).clip(0.1, None)
    l_cv, means = np.full((simulations, 1), curve.l_cv), np.ones_like(l1)
    for _ in range(6):  # the sites' sample means, which divide the L-CV, hardly depend on it
        l_cv = (curve.l_cv / ((stretch * l2 / means) @ sites.weights)).clip(None, 1)[:, None]
        means = (1 + l_cv * stretch * l1).clip(_SMALL)

    z = z or {curve.law: 0.0}
    laws = rng.choice(list(z), simulations, p=softmax(-np.square(list(z.values())) / 2))
    departures = np.empty((simulations, len(probabilities)))
    for law in z:
        own = laws == law
        departures[own] = _growth(law, l_cv[own], l_skewness[own, None], probabilities) - 1

    tails = [(1 - confidence) / 2, (1 + confidence) / 2]
    pooled, by_site = [], []
    for site in range(len(sites.lengths)):
        factors = (1 + stretch[:, site, None] * departures).clip(0)
        by_site.append(np.quantile(factors / means[:, site, None], tails, axis=0))
        if site < _SITES_POOLED:  # the sites' curves are drawn alike, so that a few are enough
            pooled.append(factors)
    return GrowthBounds(np.quantile(np.vstack(pooled), tails, axis=0), np.stack(by_site, axis=1))
