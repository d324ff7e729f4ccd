"""Several records of one station and one step as one."""

from dataclasses import replace

import numpy as np

from rainatlas.errors import Problem
from rainatlas.reading.result import label
from rainatlas.station import MonthlyMaxima, Record
from rainatlas.wording import Message

_ROUNDING = 0.051  # mm; two copies of one value differ by less


def _maxima(records: list[Record]) -> MonthlyMaxima | None:
    parts = [record.monthly_maxima for record in records if record.monthly_maxima]
    if not parts:
        return None
    months, values, dates, present = (
        np.concatenate([getattr(part, name) for part in parts])
        for name in ("months", "values", "dates", "days_present")
    )
    months, first = np.unique(months, return_index=True)
    return MonthlyMaxima(months, values[first], dates[first], present[first])


def _joinable(records: list[Record], station: str, problems: list[Problem]) -> list[Record]:
    """Values without dates cannot be matched with others, nor 1946 with 1946/47."""
    best = max(records, key=lambda record: (record.times is not None, len(record.values)))
    kept = []
    for record in records:
        dated = record.times is not None and best.times is not None
        if record is best or (dated and record.split_years == best.split_years):
            kept.append(record)
        elif dated or not np.array_equal(record.values, best.values):
            key = "reading.merge.year_kinds" if dated else "reading.merge.undated"
            cause = Message(key, {"station": station, "other": best.files[0]})
            problems.append(Problem("warning", cause, record.files[0], station=station))
    return kept


def combine(records: list[Record], station: str, problems: list[Problem]) -> Record:
    """Where records disagree, the first in the order of the files is kept."""
    records = _joinable(records, station, problems)
    if len(records) == 1:
        return records[0]
    times = np.concatenate([record.times for record in records if record.times is not None])
    values = np.concatenate([record.values for record in records])
    owner = np.repeat(np.arange(len(records)), [len(record.values) for record in records])
    distinct, first, slot = np.unique(times, return_index=True, return_inverse=True)
    differs = np.abs(values - values[first][slot]) > _ROUNDING
    for index in np.unique(owner[differs]).tolist():
        rows = np.flatnonzero(differs & (owner == index))
        kept = first[slot[rows[0]]]
        args = {
            "station": station,
            "count": len(rows),
            "time": label(times[rows[0]], records[0].split_years),
            "value": float(values[rows[0]]),
            "kept": float(values[kept]),
            "other": records[owner[kept]].files[0],
        }
        cause = Message("reading.merge.disagree", args)
        problems.append(Problem("warning", cause, records[index].files[0], station=station))
    totals = {it.last_day: it for record in records[::-1] for it in record.accumulations}
    shares = np.bincount(owner[first], minlength=len(records)) / np.bincount(owner)
    lengths = [record.record_years for record in records]
    return replace(
        records[0],
        values=values[first],
        times=distinct,
        files=tuple(dict.fromkeys(name for record in records for name in record.files)),
        assumed=all(record.assumed for record in records),
        record_years=float(shares @ np.array(lengths)) if all(lengths) else None,
        threshold=max((it.threshold for it in records if it.threshold is not None), default=None),
        accumulations=tuple(totals[day] for day in sorted(totals)),
        presumed_zeros=round(float(shares @ np.array([it.presumed_zeros for it in records]))),
        monthly_maxima=_maxima(records),
        days_missing=tuple(
            (month, count)
            for index, record in enumerate(records)
            for month, count in record.days_missing
            if np.datetime64(month) in distinct[owner[first] == index]
        ),
    )
