"""A law fitted to a sample, in the terms that tests and intervals work with."""

from dataclasses import dataclass

import numpy as np

from rainatlas.stats.arrays import Array, floats
from rainatlas.stats.estimators import Estimator
from rainatlas.stats.families import Family, Parameters
from rainatlas.stats.laws import Law


@dataclass(frozen=True, eq=False)
class Model:
    """`sample` is sorted, on the law's scale, measured from `origin`, and without its `zeros`."""

    law: Law
    estimator: Estimator
    sample: Array
    estimate: Parameters
    origin: float
    zeros: int
    seed: int

    @property
    def family(self) -> Family:
        return self.law.family

    @property
    def zero_share(self) -> float:
        return self.zeros / (self.zeros + self.sample.size)

    def reduced(self, depths: Array) -> Array:
        return self.estimate.standardise(self.law.transform(depths) - self.origin)

    def depths(self, values: Array) -> Array:
        return self.law.restore(values + self.origin)

    def quantiles(
        self, p: Array, laws: Parameters, zero_share: Array | float, *, quick: bool = False
    ) -> Array:
        """The depths at which F0 + (1 - F0) G reaches p, for this law or others of its family."""
        wet = above_zero(p, zero_share)
        ppf = self.family.quick_ppf if quick else self.family.ppf
        depths = self.depths(laws.location + laws.scale * ppf(wet, laws.shape))
        return np.where(wet > 0, depths, 0.0) if self.zeros else depths


def above_zero(p: Array, zero_share: Array | float) -> Array:
    """The probability G, among the values above zero, that goes with a probability F."""
    return floats(np.maximum(p - zero_share, 0) / (1 - zero_share))
