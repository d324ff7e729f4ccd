"""One case of the calibration study: many samples of a known law, each put through `fit`."""

import zlib
from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from populations import POPULATIONS

from rainatlas import FitError, stats
from rainatlas.stats.estimators import Estimator

PERIODS = (10, 100)
TESTS = ("anderson_darling", "kolmogorov_smirnov", "chi_square")
RESAMPLES = 1000
_P = 1 - 1 / np.array(PERIODS)


@dataclass(frozen=True)
class Case:
    population: str
    method: str
    shape: float
    n: int

    @property
    def law(self):
        return POPULATIONS[self.population].law

    @property
    def default(self):
        return self.method == stats.LAWS[self.law].methods[0]


def run(case, samples, *, rivals=True):
    """Percentages, by name, of the samples that could be fitted, and of those that could not.

    With `rivals`, the textbook and resampling intervals are tried too.
    """
    population = POPULATIONS[case.population]
    rng = np.random.default_rng(zlib.crc32(f"{case.population} {case.shape} {case.n}".encode()))
    drawn = population.ppf(rng.random((samples, case.n)), case.shape).clip(0)
    truth = population.ppf(_P, case.shape)
    rivals = rivals and case.default and not population.variant
    orders = np.sort(rng.integers(case.n, size=(RESAMPLES, case.n)), axis=1)
    outcomes = defaultdict(list)
    for values in drawn:
        try:
            fit = stats.fit(values, case.law, case.method, threshold=population.threshold)
        except FitError:
            outcomes["refused"].append(True)
            continue
        outcomes["refused"].append(False)
        for name, test in fit.tests().items():
            if test.passed is not None:
                outcomes[name].append(not test.passed)
                outcomes[f"textbook {name}"].append(not test.textbook_passed)
        band = fit.band(_P)
        bounds = {"calibrated": (band.lower, band.upper)}
        if rivals:
            bounds |= _rivals(fit, population.threshold, orders)
        for kind, (lower, upper) in bounds.items():
            for period, held in zip(PERIODS, (lower <= truth) & (truth <= upper), strict=True):
                outcomes[f"{kind} {period}"].append(held)
    # With zeros and n = 20, only a few samples give chi-square a degree of freedom.
    usual = {name: found for name, found in outcomes.items() if len(found) > samples / 4}
    return {name: 100 * float(np.mean(found)) for name, found in usual.items()}


def _rivals(fit, threshold, orders):
    law, origin = stats.LAWS[fit.law], threshold or 0.0
    estimator = Estimator(law.family, fit.method, law.family.anchored or bool(threshold), "hazen")
    laws = estimator((law.transform(fit.values) - origin)[orders])
    location, scale, shape = laws.take(laws.scale > 0)
    depths = law.restore(origin + location + scale * law.family.quick_ppf(_P[:, None], shape))
    bounds = {"resampling": np.quantile(depths, [0.025, 0.975], axis=1)}
    if not law.family.shapes:
        for kind in ("asymptotic", "hydrolab"):
            if (band := fit.band(_P, intervals=kind)).intervals == kind:
                bounds[kind] = band.lower, band.upper
    return bounds
