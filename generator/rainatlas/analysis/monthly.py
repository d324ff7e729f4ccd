"""The monthly regime, gathered from the analysis of each calendar month."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from rainatlas.analysis.chain import SeriesAnalysis
from rainatlas.series import MONTH_NAMES

YEARS_NEEDED = 5  # of every month; fewer show the weather, not a regime
SEASON = 3  # months


@dataclass(frozen=True, eq=False)
class Month:
    number: int
    analysis: SeriesAnalysis
    low: float  # first and last deciles
    high: float

    @property
    def mean(self) -> float:
        return self.analysis.summary.mean

    @property
    def dry_share(self) -> float:
        return self.analysis.summary.zeros / self.analysis.summary.n


@dataclass(frozen=True)
class Season:
    first: int
    last: int
    share: float  # of the year's rain


@dataclass(frozen=True, eq=False)
class MonthlyStudy:
    months: tuple[Month, ...]  # in the order of the hydrological year
    pooled: SeriesAnalysis
    wettest: Month
    driest: Month
    wet_season: Season
    dry_season: Season


def analyse_monthly(analyses: Mapping[str, SeriesAnalysis], year_start: int) -> MonthlyStudy | None:
    months = []
    for step in range(12):
        index = (year_start - 1 + step) % 12
        analysis = analyses.get(MONTH_NAMES[index])
        if analysis is None or analysis.summary.n < YEARS_NEEDED:
            return None
        low, high = np.quantile(analysis.series.values, [0.1, 0.9], method="hazen").tolist()
        months.append(Month(index + 1, analysis, low, high))
    means = np.array([month.mean for month in months])
    if not means.any():
        return None
    shares = np.sum([np.roll(means, -step) for step in range(SEASON)], axis=0) / means.sum()

    def season(start: int) -> Season:
        last = months[(start + SEASON - 1) % 12]
        return Season(months[start].number, last.number, float(shares[start]))

    return MonthlyStudy(
        months=tuple(months),
        pooled=analyses["months"],
        wettest=months[int(means.argmax())],
        driest=months[int(means.argmin())],
        wet_season=season(int(shares.argmax())),
        dry_season=season(int(shares.argmin())),
    )
