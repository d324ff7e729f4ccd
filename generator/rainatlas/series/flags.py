"""Values that the neighbours contradict, or that repeat. They are flagged and never removed."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from rainatlas.series.calendar import month_number
from rainatlas.series.model import Days, Integers, Mask, Months, Series
from rainatlas.series.neighbours import Neighbour
from rainatlas.series.seasons import monthly_means
from rainatlas.station import Depths, Times

WITNESSES = 2  # one neighbour may itself be wrong, or have missed a local storm
WITNESS_DISTANCE = 50.0  # km, for one day's rain
WITNESS_CORRELATION = 0.7  # of monthly totals, which stands in for an unknown distance
DAY_RATIO = 4.0  # times the largest day of any neighbour
DAY_EXCESS = 1.5  # times the station's median annual maximum
DAY_FLOOR = 60.0  # mm
WET_MONTH = 30.0  # mm, the least that each neighbour must have had
WET_SHARE = 0.5  # of the station's mean for that month, likewise
DAY_RUNS = ((3, 10.0), (4, 3.0), (6, 0.5))  # so many equal days, of so many mm or more
MONTH_RUNS = ((3, 20.0), (4, 5.0))
YEAR_RUNS = ((3, 1.0),)


@dataclass(frozen=True)
class Flag:
    """`first` and `last` are ISO days or months, or the labels of years."""

    kind: Literal["isolated_day", "dry_month", "repeated_days", "repeated_months", "repeated_years"]
    first: str
    last: str
    depth: float
    count: int = 1  # of days, months or years
    witnesses: int = 0
    # The most that a neighbour had around an isolated day; the least, in the dry months.
    around: float | None = None

    @property
    def date(self) -> datetime.date:
        return datetime.date.fromisoformat(self.first)


def _runs(marked: Mask) -> list[tuple[int, int]]:
    """The first position of each run, and the one after its last."""
    edges = np.flatnonzero(np.diff(marked, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def _tracks(months: Months, other: Months) -> bool:
    theirs = other.on(months.months)
    common = ~np.isnan(months.totals) & ~np.isnan(theirs)
    x, y = months.totals[common], theirs[common]
    if len(x) < 24 or not np.ptp(x) or not np.ptp(y):
        return False
    return bool(np.corrcoef(x, y)[0, 1] >= WITNESS_CORRELATION)


def witnesses(months: Months | None, neighbours: Sequence[Neighbour]) -> list[Neighbour]:
    """The neighbours that are close enough to have had the same weather."""
    return [
        neighbour
        for neighbour in neighbours
        if months is not None
        and neighbour.derived.months is not None
        and (
            _tracks(months, neighbour.derived.months)
            if neighbour.distance is None
            else neighbour.distance <= WITNESS_DISTANCE
        )
    ]


def watched_share(months: Months | None, neighbours: Sequence[Neighbour]) -> float:
    """A check that had nothing to compare with must not pass for a clean bill."""
    others = [n.derived.months for n in neighbours if n.derived.months]
    if months is None or not others or not (read := months.coverage > 0).any():
        return 0.0
    seen = np.sum([~np.isnan(other.on(months.months[read])) for other in others], axis=0)
    return float(np.mean(seen >= WITNESSES))


def around(dates: Times, neighbours: Sequence[Neighbour]) -> tuple[Depths, Integers]:
    """The largest depth of any neighbour within a day of each date, and how many saw all three.

    Observers do not all book a morning's reading on the same day.
    """
    largest = np.zeros(len(dates))
    count = np.zeros(len(dates), dtype=np.int64)
    for neighbour in neighbours:
        if (days := neighbour.derived.days) is not None:
            window = np.array([days.on(dates + shift) for shift in (-1, 0, 1)])
            largest = np.fmax(largest, np.fmax.reduce(window))
            count += ~np.isnan(window).any(axis=0)
    return largest, count


def isolated_days(days: Days, maxima: Series, neighbours: Sequence[Neighbour]) -> list[Flag]:
    usual = float(np.median(maxima.values)) if len(maxima) >= 5 else DAY_FLOOR
    at = np.flatnonzero(days.values >= max(DAY_FLOOR, DAY_EXCESS * usual))
    largest, count = around(days.dates[at], neighbours)
    alone = (count >= WITNESSES) & (days.values[at] >= DAY_RATIO * largest)
    return [
        Flag("isolated_day", str(day), str(day), float(depth), 1, int(seen), float(most))
        for day, depth, seen, most in zip(
            days.dates[at][alone], days.values[at][alone], count[alone], largest[alone], strict=True
        )
    ]


def dry_months(months: Months, neighbours: Sequence[Neighbour]) -> list[Flag]:
    """Months of zeros, often a gap that was typed as dry, while every neighbour had real rain."""
    others = [n.derived.months.on(months.months) for n in neighbours if n.derived.months]
    if len(others) < WITNESSES:
        return []
    theirs = np.array(others)
    seen, least = (~np.isnan(theirs)).sum(axis=0), np.fmin.reduce(theirs)
    means = monthly_means(months)
    usual = 0.0 if means is None else means[month_number(months.months) - 1]
    zero = (months.totals == 0) & (seen >= WITNESSES)
    suspect = zero & (least >= np.maximum(WET_MONTH, WET_SHARE * usual))
    flags = []
    for start, end in _runs(zero):
        if len(at := np.flatnonzero(suspect[start:end]) + start):
            span = slice(at[0], at[-1] + 1)
            first, last = str(months.months[at[0]]), str(months.months[at[-1]])
            count, fewest = len(least[span]), int(seen[span].min())
            rain = float(least[span].sum())
            flags.append(Flag("dry_month", first, last, 0.0, count, fewest, rain))
    return flags


def _repeats(
    values: Depths, follows: Mask | bool, rules: Sequence[tuple[int, float]]
) -> list[tuple[int, int]]:
    same = (values[1:] == values[:-1]) & (values[1:] > 0) & follows
    return [
        (start, end)
        for start, end in _runs(same)
        if any(end - start + 1 >= count and values[start] >= depth for count, depth in rules)
    ]


def repeated_values(days: Days | None, months: Months | None, annual: Series | None) -> list[Flag]:
    """A total spread over several days, or a cell dragged down a column."""
    flags = []
    if days is not None:
        for start, end in _repeats(days.values, True, DAY_RUNS):
            first, last, depth = str(days.dates[start]), str(days.dates[end]), days.values[start]
            flags.append(Flag("repeated_days", first, last, float(depth), end - start + 1))
    if months is not None:
        for start, end in _repeats(months.totals, True, MONTH_RUNS):
            first, last = str(months.months[start]), str(months.months[end])
            total = float(months.totals[start])
            flags.append(Flag("repeated_months", first, last, total, end - start + 1))
    if annual is not None and annual.years is not None and annual.labels:
        for start, end in _repeats(annual.values, np.diff(annual.years) == 1, YEAR_RUNS):
            first, last, depth = annual.labels[start], annual.labels[end], annual.values[start]
            flags.append(Flag("repeated_years", first, last, float(depth), end - start + 1))
    return flags
