"""Hydrological years, cut on the calendar."""

import numpy as np

from rainatlas.series.model import Integers
from rainatlas.station import Times

EPOCH = 1970


def month_index(times: Times) -> Integers:
    return times.astype("datetime64[M]").astype(np.int64)


def month_number(times: Times) -> Integers:
    return month_index(times) % 12 + 1


def year_of(times: Times, year_start: int = 1) -> Integers:
    """The calendar year in which the hydrological year of each time starts."""
    return (month_index(times) - year_start + 1) // 12 + EPOCH


def months_of(first: int, last: int, year_start: int) -> Times:
    """Every month of these years, both included."""
    start = (first - EPOCH) * 12 + year_start - 1
    return np.arange(start, start + 12 * (last - first + 1)).astype("datetime64[M]")


def days_in(months: Times) -> Integers:
    lengths = (months + 1).astype("datetime64[D]") - months.astype("datetime64[D]")
    return np.asarray(lengths, dtype=np.int64)


def year_label(year: int, split: bool) -> str:
    return f"{year}/{(year + 1) % 100:02d}" if split else str(year)


def year_labels(years: Integers, split: bool) -> tuple[str, ...]:
    return tuple(year_label(year, split) for year in years.tolist())
