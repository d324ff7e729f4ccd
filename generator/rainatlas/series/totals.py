"""Series of annual and monthly totals."""

from itertools import groupby

import numpy as np

from rainatlas.series.calendar import month_number, year_label, year_labels, year_of
from rainatlas.series.model import MONTH_NAMES, Mask, Months, Omission, Series
from rainatlas.series.months import NO_READING
from rainatlas.wording import Message

NAMED_MONTHS = 3  # beyond this, a count reads better than a list


def _why_no_total(months: Months, row: slice) -> Message:
    lacking = np.flatnonzero(np.isnan(months.totals[row])) + row.start
    for index in lacking:
        if months.excluded[index] and (reason := months.reasons[int(index)]):
            return reason
    if not months.coverage[row].any():
        return NO_READING
    if len(lacking) > NAMED_MONTHS:
        return Message("series.left_out.months_lacking", {"count": len(lacking)})
    numbers = month_number(months.months)[lacking].tolist()
    by_reason = groupby(zip(lacking, numbers, strict=True), lambda gap: months.reasons[gap[0]])
    named = [
        Message("series.left_out.month", {"months": [n for _, n in gaps], "reason": reason})
        for reason, gaps in by_reason
    ]
    return Message("series.left_out.named_months", {"months": named})


def annual_totals(months: Months, year_start: int, origin: Message) -> Series:
    years = year_of(months.months[::12], year_start)
    totals = months.totals.reshape(-1, 12).sum(axis=1).round(6)
    keep = ~np.isnan(totals)
    split = year_start != 1
    left_out = []
    for index in np.flatnonzero(~keep).tolist():
        row, year = slice(12 * index, 12 * index + 12), int(years[index])
        reason, excluded = _why_no_total(months, row), bool(months.excluded[row].any())
        left_out.append(Omission(year, year_label(year, split), reason, excluded=excluded))
    return Series(
        name="annual",
        kind="totals",
        values=totals[keep],
        years=years[keep],
        labels=year_labels(years[keep], split),
        filled=np.zeros(keep.sum(), dtype=bool),
        year_start=year_start,
        record_years=float(keep.sum()),
        origin=origin,
        left_out=tuple(left_out),
    )


def monthly_totals(
    months: Months, year_start: int, origin: Message, filled: Mask | None = None
) -> dict[str, Series]:
    """A series for each calendar month, and `months` for them all."""
    years, numbers = year_of(months.months), month_number(months.months)
    names = np.datetime_as_string(months.months)
    present = ~np.isnan(months.totals)
    marks = np.zeros(len(present), dtype=bool) if filled is None else filled
    omissions = [
        Omission(
            int(years[index]),
            str(names[index]),
            months.reasons[index] or NO_READING,
            int(numbers[index]),
            bool(months.excluded[index]),
        )
        for index in np.flatnonzero(~present[months.span]) + months.span.start
    ]

    def series(name: str, month: int | None) -> Series:
        keep = present if month is None else present & (numbers == month)
        return Series(
            name=name,
            kind="months",
            values=months.totals[keep],
            years=years[keep],
            labels=year_labels(years[keep], False) if month else tuple(names[keep].tolist()),
            dates=months.months[keep],
            filled=marks[keep],
            year_start=year_start,
            record_years=float(keep.sum()) / (1 if month else 12),
            origin=origin,
            rate=None if month else 12.0,
            left_out=tuple(gap for gap in omissions if month in (None, gap.month)),
        )

    found = {name: series(name, month) for month, name in enumerate(MONTH_NAMES, start=1)}
    return {**found, "months": series("months", None)}
