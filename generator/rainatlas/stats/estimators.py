"""The methods of estimation. Each takes sorted samples, one a row, and fits them all at once."""

from dataclasses import dataclass

import numpy as np

from rainatlas.stats.arrays import Array, floats, quiet
from rainatlas.stats.families import GUMBEL, Family, Parameters
from rainatlas.stats.frequencies import plotting_positions
from rainatlas.stats.likelihood import maximum_likelihood
from rainatlas.stats.matching import match, sample_statistics


def gumbel_reduced_moments(n: int) -> tuple[float, float]:
    """Gumbel's Yn and Sn: the mean and standard deviation of n reduced variates."""
    variates = GUMBEL.ppf(plotting_positions(n, "weibull"), floats(0))
    return float(variates.mean()), float(variates.std())


@dataclass(frozen=True)
class Estimator:
    """A family and a method: with n, all that a simulation depends on, and so its cache key."""

    family: Family
    method: str
    anchored: bool  # the location is known to be zero
    position: str  # the plotting position of `least_squares`

    @property
    def parameter_count(self) -> int:
        return 1 + (not self.anchored) + bool(self.family.shapes)

    @property
    def linear(self) -> bool:
        """Whether L-moments sum up a sample, as they do to start a search for the likelihood."""
        return self.method in ("lmoments", "likelihood")

    @quiet
    def __call__(self, samples: Array) -> Parameters:
        """The scale is NaN for a sample that cannot be fitted."""
        if self.method == "likelihood":
            return maximum_likelihood(self.family, samples, self.anchored)
        if self.method in ("least_squares", "finite_sample"):
            return self._line(samples)
        statistics = sample_statistics(samples, self.linear, self.anchored)
        return match(self.family, statistics, self.linear, self.anchored)

    def _line(self, samples: Array) -> Parameters:
        n = samples.shape[-1]
        if self.method == "finite_sample":
            centre, spread = gumbel_reduced_moments(n)
            scale = samples.std(axis=-1, ddof=1) / spread
        else:
            variates = self.family.ppf(plotting_positions(n, self.position), floats(0))
            centre = float(variates.mean())
            scale = samples @ (variates - centre) / (n * variates.var())
        return Parameters(samples.mean(axis=-1) - centre * scale, scale, np.zeros_like(scale))
