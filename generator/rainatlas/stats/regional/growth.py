"""The regional growth curve, and the bounds of what is estimated with it."""

from dataclasses import dataclass

import numpy as np

from rainatlas.stats.arrays import Array
from rainatlas.stats.laws import LAWS
from rainatlas.stats.regional.sites import Sites, simulate

_SMALL = 1e-3  # errors are ratios, which a growth factor of zero would break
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
    """Factors that turn an estimate into its (lower, upper) bounds, at each probability."""

    curve: Array  # shape (2, probabilities)
    sites: Array  # shape (2, sites, probabilities); these include the error of the site's mean


def _growth(law: str, l_cv: Array, l_skewness: Array, p: Array) -> Array:
    parameters = LAWS[law].from_lmoments(np.ones_like(l_cv), l_cv, l_skewness)
    return np.asarray(LAWS[law].ppf(p, parameters))


def growth_bounds(
    sites: Sites,
    curve: GrowthCurve,
    probabilities: Array,
    *,
    confidence: float = 0.95,
    correlation: float = 0.0,
    spread: float = 0.0,
    simulations: int = 500,
    seed: int = 0,
) -> GrowthBounds:
    """Simulates regions like this one, and compares their estimates with each site's truth.

    `spread` is the standard deviation of the sites' true L-CV. A site's law is the regional one
    stretched about its mean, which changes its L-CV and nothing else.
    """
    rng = np.random.default_rng([seed, 2])
    l1, l2, t3, _ = simulate(sites, curve.ppf, correlation, simulations, rng)
    stretch = (1 + spread / curve.l_cv * rng.standard_normal(l1.shape)).clip(0.1, None)
    means = np.maximum(1 + stretch * (l1 - 1), _SMALL)
    l_cv, l_skewness = (stretch * l2 / means) @ sites.weights, t3 @ sites.weights
    estimates = _growth(curve.law, l_cv[:, None], l_skewness[:, None], probabilities)
    fitted = np.isfinite(estimates).all(axis=1)
    estimates, stretch, means = estimates[fitted].clip(_SMALL), stretch[fitted], means[fitted]

    departures = curve.ppf(probabilities) - 1
    tails = [(1 - confidence) / 2, (1 + confidence) / 2]
    pooled, by_site = [], []
    for site in range(len(sites.lengths)):
        ratios = (1 + stretch[:, site, None] * departures).clip(_SMALL) / estimates
        by_site.append(np.quantile(ratios / means[:, site, None], tails, axis=0))
        if site < _SITES_POOLED:  # the sites' curves are drawn alike, so that a few are enough
            pooled.append(ratios)
    return GrowthBounds(np.quantile(np.vstack(pooled), tails, axis=0), np.stack(by_site, axis=1))
