"""What monthly files add to their totals: the largest day, and the number of days measured."""

from dataclasses import replace

import numpy as np

from rainatlas.reading.cells.depths import depth
from rainatlas.reading.cells.stamps import Stamps
from rainatlas.reading.found import Entries
from rainatlas.reading.grids.grid import Column, Integers
from rainatlas.station import MonthlyMaxima


def month_lengths(stamps: Stamps) -> Integers:
    months = stamps.months()
    return np.array((months + 1).astype("datetime64[D]") - months, dtype=np.int64)


def with_gaps(entries: Entries, missing: Integers) -> Entries:
    """`missing` counts the days that each total lacks."""
    assert entries.stamps is not None
    months = map(str, entries.stamps.months()[missing > 0])
    return replace(
        entries, days_missing=tuple(zip(months, missing[missing > 0].tolist(), strict=True))
    )


def monthly_maxima(
    stamps: Stamps, largest: Column, days: Integers, missing: Integers
) -> MonthlyMaxima | None:
    """`days` holds the day of each month's largest depth, or 0."""
    values, lengths = largest.map(lambda text: depth(text)[0], float), month_lengths(stamps)
    valid = np.flatnonzero(values >= 0)
    months, first = np.unique(stamps.months()[valid], return_index=True)
    rows = valid[first]
    dates = months.astype("datetime64[D]") + (days[rows] - 1)
    dates[(days[rows] < 1) | (days[rows] > lengths[rows])] = np.datetime64("NaT")
    return (
        MonthlyMaxima(months, values[rows], dates, (lengths - missing)[rows]) if len(rows) else None
    )
