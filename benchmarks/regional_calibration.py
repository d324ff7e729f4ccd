"""How often the regional bounds hold the truth, and how often noise is given isohyets.

python benchmarks/regional_calibration.py
"""

import numpy as np
from scipy import stats

from rainatlas.analysis.region.gauges import Sample
from rainatlas.analysis.region.pooling import Group, analyse_pool
from rainatlas.config import Config
from rainatlas.stats.spatial import validate

TRIALS = 500
PERIODS = (10, 100)
REGIONS = ((12, 40, 0.0, 0.0), (12, 40, 0.5, 0.1), (6, 25, 0.5, 0.1))


def coverage(sites: int, years: int, correlation: float, xi: float) -> list[float]:
    """Of the growth factors, then of one station's quantiles. The analysis is told nothing."""
    rng = np.random.default_rng(0)
    law = stats.genextreme(-xi, 1, 0.3)
    depths = law.ppf(1 - 1 / np.array(PERIODS))
    truths = [*depths / law.mean(), *depths]
    held = np.zeros(len(truths))
    for seed in range(TRIALS):
        scores = np.sqrt(1 - correlation) * rng.standard_normal((sites, years))
        scores += np.sqrt(correlation) * rng.standard_normal(years)
        rows = enumerate(law.ppf(stats.norm.cdf(scores)))
        samples = tuple(Sample(str(i), tuple(row), tuple(range(years))) for i, row in rows)
        config = Config(seed=seed, return_periods=PERIODS)
        pool = analyse_pool(Group("annual_maxima", None, samples), config)
        found = zip((*pool.growth, *pool.sites[0].quantiles), truths, strict=True)
        held += [(q.lower or 0) <= truth <= (q.upper or 0) for q, truth in found]
    return list(held / TRIALS)


def false_patterns(sites: int) -> float:
    rng = np.random.default_rng(0)
    trials = (validate(rng.random((sites, 2)), rng.normal(size=sites)) for _ in range(TRIALS))
    return sum(trial.skill >= trial.least_skill for trial in trials) / TRIALS


if __name__ == "__main__":
    for region in REGIONS:
        print("sites, years, correlation, xi:", region, *(f"{x:.0%}" for x in coverage(*region)))
    for count in (6, 10, 20, 30, 60):
        print(f"noise at {count} sites given isohyets: {false_patterns(count):.0%}")
