"""Days laid on the calendar, and months summed from them."""

import numpy as np

from rainatlas.series.calendar import days_in, month_index, months_of, year_of
from rainatlas.series.decisions import Decisions, excluded_because
from rainatlas.series.model import Days, Integers, Mask, Months
from rainatlas.station import Depths, Record, Times
from rainatlas.wording import Message

NO_READING = Message("series.left_out.no_reading")


def _span(times: list[Times], decisions: Decisions) -> Times | None:
    """The months of the whole years that hold these times, within the period."""
    years = np.concatenate([year_of(part, decisions.year_start) for part in times])
    years = years[decisions.in_period(years)]
    if not len(years):
        return None
    return months_of(int(years.min()), int(years.max()), decisions.year_start)


def _reading_days(record: Record) -> Times:
    ends = np.array([total.last_day for total in record.accumulations], dtype="datetime64[D]")
    return ends if record.times is None else np.concatenate([record.times, ends])


def lay_days(record: Record | None, decisions: Decisions) -> Days | None:
    if record is None or record.times is None:
        return None
    if (months := _span([_reading_days(record)], decisions)) is None:
        return None
    lengths = days_in(months)
    dates = months[0].astype("datetime64[D]") + np.arange(lengths.sum())
    values = np.full(len(dates), np.nan)
    index = (record.times - dates[0]).astype(np.int64)
    inside = (index >= 0) & (index < len(dates))
    values[index[inside]] = record.values[inside]
    values[decisions.strike(dates, dates, values)] = np.nan
    return Days(dates, values, np.repeat(year_of(months, decisions.year_start), lengths))


def _sum_days(
    days: Days, record: Record, months: Times, decisions: Decisions
) -> tuple[Depths, Integers, Mask]:
    """For each month: the rain, the days that it covers, and whether a total straddles it."""
    slot = month_index(days.dates) - month_index(months[:1])
    covered = ~np.isnan(days.values)
    rain = np.where(covered, days.values, 0.0)
    straddled = np.zeros(len(months), dtype=bool)
    for total in record.accumulations:
        last = np.array([total.last_day], dtype="datetime64[D]")
        first = last - ((total.days or 1) - 1)
        start, end = (int((day[0] - days.dates[0]).astype(np.int64)) for day in (first, last))
        if end < 0 or start >= len(rain):
            continue
        if decisions.strike(first, last, np.array([total.depth])).any():
            continue
        part = slice(max(start, 0), end + 1)
        if total.depth > 0 and month_index(first)[0] != month_index(last)[0]:
            straddled[slot[part]] = True
            continue
        # Some files give the total and also readings, often zeros, for the days that it spans.
        rain[part][-1] += max(total.depth - rain[part].sum(), 0.0)
        covered[part] = True
    present = np.bincount(slot[covered], minlength=len(months)).astype(np.int64)
    return np.bincount(slot, rain, len(months)).astype(np.float64), present, straddled


def lay_months(
    days: Days | None,
    daily: Record | None,
    monthly: Record | None,
    decisions: Decisions,
    missing_days: int,
) -> tuple[Months | None, tuple[Message, ...]]:
    """Monthly totals from the days, and from the monthly record where the days give none."""
    times = [] if days is None else [days.dates[[0, -1]]]
    if monthly is not None and monthly.times is not None:
        times.append(monthly.times)
        if monthly.monthly_maxima is not None:
            times.append(monthly.monthly_maxima.months)
    if not times or (months := _span(times, decisions)) is None:
        return None, ()
    lengths = days_in(months)
    first = months.astype("datetime64[D]")
    last = first + (lengths - 1)
    totals = np.full(len(months), np.nan)
    rain, present = np.zeros(len(months)), np.zeros(len(months), dtype=np.int64)
    straddled = np.zeros(len(months), dtype=bool)
    if days is not None and daily is not None:
        rain, present, straddled = _sum_days(days, daily, months, decisions)
        complete = (lengths - present <= missing_days) & ~straddled
        totals[complete] = rain[complete].round(6)  # or equal totals would not tie

    notes: tuple[Message, ...] = ()
    given = np.full(len(months), np.nan)
    if monthly is not None and monthly.times is not None:
        _, here, there = np.intersect1d(months, monthly.times, return_indices=True)
        given[here] = monthly.values[there]
        given[decisions.strike(first, last, given, sums=True)] = np.nan
        for month, count in monthly.days_missing:
            if count > missing_days:
                short = (months == np.datetime64(month)) & ~np.isnan(given)
                alone = short & (present == 0)
                rain[alone], present[alone] = given[alone], lengths[alone] - count
                given[short] = np.nan
        if days is not None:
            notes = (describe_merge("monthly", totals, given),)
        present = np.where(np.isnan(totals) & ~np.isnan(given), lengths, present)
        totals = np.where(np.isnan(totals), given, totals)

    reasons: list[Message | None] = [None] * len(months)
    excluded = np.zeros(len(months), dtype=bool)
    for index in np.flatnonzero(np.isnan(totals)):
        if exclusion := decisions.covering(first[index], last[index]):
            reasons[index], excluded[index] = excluded_because(exclusion), True
        elif straddled[index]:
            reasons[index] = Message("series.left_out.straddled")
        elif present[index]:
            count = int(lengths[index] - present[index])
            reasons[index] = Message("series.left_out.days_missing", {"count": count})
        else:
            reasons[index] = NO_READING
    measured = np.where(np.isnan(totals), rain, totals)
    return Months(months, totals, measured, present / lengths, tuple(reasons), excluded), notes


def describe_merge(step: str, fine: Depths, given: Depths) -> Message:
    """What a coarser record added to a finer one, and how often the two disagree."""
    common = ~np.isnan(fine) & ~np.isnan(given)
    differ = np.abs(fine[common] - given[common]) > np.maximum(1.0, 0.01 * given[common])
    counts = {
        "added": int((np.isnan(fine) & ~np.isnan(given)).sum()),
        "common": int(common.sum()),
        "differ": int(differ.sum()),
    }
    return Message("series.merged.sentence", {"file": Message(f"series.merged.{step}"), **counts})
