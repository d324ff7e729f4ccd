"""Hosking and Wallis's measures: discordancy D, heterogeneity H and goodness of fit Z."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.special import fdtri

from rainatlas.stats.arrays import Array
from rainatlas.stats.laws import LAWS
from rainatlas.stats.regional.kappa import Kappa, fit_kappa
from rainatlas.stats.regional.sites import Sites, simulate

REGIONAL_LAWS = ("logistic", "gev", "lognormal3", "pearson3", "pareto")
Z_LIMIT = 1.64


@dataclass(frozen=True)
class Measures:
    """`v` holds the observed dispersions V1 to V3, and `h` their heterogeneity measures."""

    kappa: Kappa
    v: tuple[float, ...]
    v_mean: tuple[float, ...]  # in homogeneous regions
    v_sd: tuple[float, ...]
    h: tuple[float, ...]
    tau4: Mapping[str, float]  # of each law, at the regional L-skewness
    z: Mapping[str, float]

    @property
    def excess_spread(self) -> float:
        """The standard deviation of the sites' L-CV that sampling does not explain."""
        return float(np.sqrt(max(0, self.v[0] ** 2 - self.v_mean[0] ** 2 - self.v_sd[0] ** 2)))


def discordancy(sites: Sites) -> Array | None:
    """None under five sites, where D cannot vary, and when the sites lie in one plane."""
    count = len(sites.ratios)
    offsets = sites.ratios - sites.ratios.mean(axis=0)
    if count < 5 or np.linalg.matrix_rank(offsets, tol=1e-9) < 3:
        return None
    solved = np.linalg.solve(offsets.T @ offsets, offsets.T).T
    return np.asarray(count / 3 * (offsets * solved).sum(axis=1))


def critical_discordancy(count: int) -> float:
    """The 10 % point of the largest D of five sites or more, and never over 3."""
    point = float(fdtri(3, count - 4, 1 - 0.1 / count))
    return min(3.0, (count - 1) * point / (count - 4 + 3 * point))


def _dispersions(t: Array, t3: Array, t4: Array, weights: Array) -> Array:
    """V1, V2 and V3, with sites on the last axis."""
    d, d3, d4 = (ratio - (ratio @ weights)[..., None] for ratio in (t, t3, t4))
    return np.array(
        [np.sqrt(d**2 @ weights), np.hypot(d, d3) @ weights, np.hypot(d3, d4) @ weights]
    )


def regional_measures(
    sites: Sites, *, simulations: int = 500, seed: int = 0, correlation: float = 0.0
) -> Measures:
    """With no `correlation`, these are the published measures, which take sites as independent."""
    t, t3, t4 = map(float, sites.regional)
    kappa = fit_kappa(1.0, t, t3, t4)
    rng = np.random.default_rng([seed, 1])
    l1, l2, skews, kurtoses = simulate(sites, kappa.ppf, correlation, simulations, rng)
    weights = sites.weights
    observed = _dispersions(sites.ratios[:, 0], sites.ratios[:, 1], sites.ratios[:, 2], weights)
    simulated = _dispersions(l2 / l1, skews, kurtoses, weights)
    mean, sd = simulated.mean(axis=1), simulated.std(axis=1, ddof=1)
    regional_t4 = kurtoses @ weights
    bias, t4_sd = float(regional_t4.mean()) - t4, float(regional_t4.std(ddof=1))
    tau4 = {law: float(LAWS[law].tau4(np.asarray(t3))) for law in REGIONAL_LAWS}
    return Measures(
        kappa=kappa,
        v=tuple(observed.tolist()),
        v_mean=tuple(mean.tolist()),
        v_sd=tuple(sd.tolist()),
        h=tuple(((observed - mean) / sd).tolist()),
        tau4=tau4,
        z={law: (value - t4 + bias) / t4_sd for law, value in tau4.items() if np.isfinite(value)},
    )
