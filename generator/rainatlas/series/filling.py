"""Missing annual and monthly totals, reconstructed from what the neighbours observed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from rainatlas.config.series import SeriesSettings
from rainatlas.series.model import MONTH_NAMES, Months, Omission, Series, StationSeries
from rainatlas.series.neighbours import Neighbour
from rainatlas.series.regression import Regression, regress
from rainatlas.series.totals import monthly_totals

OBSERVED_MONTHS = 6  # from which a year is the sum of its months rather than a regression


@dataclass(frozen=True)
class Estimate:
    """With no `line`, a year summed from its months, of which `months` are reconstructed."""

    gap: Omission
    value: float
    error: float
    line: Regression | None = None
    predictor: float | None = None  # the neighbour's total
    months: int = 0
    raised: bool = False  # the line gave less than the days that were measured


@dataclass(frozen=True, eq=False)
class Filling:
    """The candidates for one series, the best first, and what they give for its gaps."""

    candidates: tuple[Regression, ...]
    estimates: tuple[Estimate, ...]
    gaps: int


def _candidates(
    series: Series, neighbours: Sequence[Neighbour], overlap: int
) -> tuple[Regression, ...]:
    labels, found = series.labels or (), []
    for neighbour in neighbours:
        other = neighbour.values(series.name, labels)
        if (common := ~np.isnan(other)).sum() >= overlap:
            years = tuple(compress(labels, common))
            found.append(regress(neighbour, years, other[common], series.values[common]))
    return tuple(sorted((line for line in found if line), key=lambda line: -line.r))


def _slot(gap: Omission, months: Months, year_start: int) -> slice:
    first = np.datetime64(f"{gap.year:04d}-{gap.month or year_start:02d}", "M")
    start = int((first - months.months[0]).astype(np.int64))
    return slice(max(start, 0), max(start + (1 if gap.month else 12), 0))


def _fill(
    series: Series,
    months: Months | None,
    neighbours: Sequence[Neighbour],
    settings: SeriesSettings,
) -> Filling:
    lines = _candidates(series, neighbours, settings.fill_overlap)
    gaps = [gap for gap in series.left_out if not gap.excluded]
    labels = [str(gap.year) if gap.month else gap.label for gap in gaps]
    found: dict[int, Estimate] = {}
    for line in lines:
        if line.r < settings.fill_correlation or len(found) == len(gaps):
            break
        for index, x in enumerate(line.neighbour.values(series.name, labels).tolist()):
            if index in found or np.isnan(x):
                continue
            value, least = round(line.predict(x), 6), 0.0
            if months is not None and series.year_start is not None:
                least = float(months.measured[_slot(gaps[index], months, series.year_start)].sum())
            found[index] = Estimate(
                gaps[index], max(value, least), line.error, line, x, raised=least > value
            )
    return Filling(lines, tuple(found[index] for index in sorted(found)), len(gaps))


def _sum_months(
    annual: Series, filling: Filling, months: Months, monthly: Sequence[Estimate]
) -> Filling:
    """A year that lacks a month or two is known far better than any line could tell."""
    if annual.year_start is None:
        return filling
    totals, errors = months.totals.copy(), np.zeros(len(months.totals))
    for estimate in monthly:
        slot = _slot(estimate.gap, months, annual.year_start)
        totals[slot], errors[slot] = estimate.value, estimate.error
    found = {estimate.gap.year: estimate for estimate in filling.estimates}
    for gap in annual.left_out:
        slot = _slot(gap, months, annual.year_start)
        observed = int((~np.isnan(months.totals[slot])).sum())
        if not gap.excluded and observed >= OBSERVED_MONTHS and not np.isnan(totals[slot]).any():
            total, error = round(float(totals[slot].sum()), 6), float(np.linalg.norm(errors[slot]))
            found[gap.year] = Estimate(gap, total, error, months=12 - observed)
    return replace(filling, estimates=tuple(found[year] for year in sorted(found)))


def reconstruct(
    derived: StationSeries, neighbours: Sequence[Neighbour], settings: SeriesSettings
) -> dict[str, Filling]:
    """By series name, for the dated series of totals. Only gaps within the record are filled."""
    fillings = {
        name: _fill(series, derived.months, neighbours, settings)
        for name, series in derived.series.items()
        if name in ("annual", *MONTH_NAMES) and series.labels is not None
    }
    if "annual" in fillings and derived.months is not None:
        fillings["annual"] = _sum_months(
            derived.series["annual"], fillings["annual"], derived.months, monthly_of(fillings)
        )
    return fillings


def monthly_of(fillings: Mapping[str, Filling]) -> list[Estimate]:
    found = [e for name in MONTH_NAMES if name in fillings for e in fillings[name].estimates]
    return sorted(found, key=lambda estimate: estimate.gap.label)


def _with_years(annual: Series, estimates: Sequence[Estimate]) -> Series:
    if annual.years is None or annual.labels is None or not estimates:
        return annual
    years = np.append(annual.years, [estimate.gap.year for estimate in estimates])
    labels = (*annual.labels, *(estimate.gap.label for estimate in estimates))
    order = np.argsort(years)
    return replace(
        annual,
        values=np.append(annual.values, [estimate.value for estimate in estimates])[order],
        years=years[order],
        labels=tuple(labels[index] for index in order),
        filled=order >= len(annual),
        record_years=float(len(years)),
        left_out=tuple(gap for gap in annual.left_out if gap.year not in years),
    )


def with_estimates(derived: StationSeries, fillings: Mapping[str, Filling]) -> StationSeries:
    """The series of totals with the reconstructed values among them, marked."""
    series = dict(derived.series)
    if "annual" in fillings:
        series["annual"] = _with_years(series["annual"], fillings["annual"].estimates)
    if (months := derived.months) is not None and (monthly := monthly_of(fillings)):
        pooled, totals = series["months"], months.totals.copy()
        for estimate in monthly:
            totals[_slot(estimate.gap, months, 1)] = estimate.value
        filled = np.isnan(months.totals) & ~np.isnan(totals)
        whole = replace(months, totals=totals)
        series.update(monthly_totals(whole, pooled.year_start or 1, pooled.origin, filled))
    return replace(derived, series=series)
