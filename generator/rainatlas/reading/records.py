"""The entries of one station to a record in millimetres."""

from dataclasses import replace

import numpy as np

from rainatlas.errors import Level
from rainatlas.reading import limits, screening, timing
from rainatlas.reading.cells import words
from rainatlas.reading.cells.depths import depth, read_depths
from rainatlas.reading.context import Context, choice
from rainatlas.reading.found import Entries
from rainatlas.reading.screening import Values
from rainatlas.reading.units import unit_of
from rainatlas.station import Record, Step, Times
from rainatlas.wording import Message

_MOST_UNDATED = 1_000
_LARGE_DAY = 350  # mm; a usual annual maximum only under cyclones or the wettest monsoon


def _on_real_dates(entries: Entries, context: Context) -> tuple[Entries, Times | None]:
    """Without the cells of 30 February, which a form has and a calendar has not."""
    if (stamps := entries.stamps) is None:
        return entries, None
    if np.ptp(stamps.year) > limits.YEARS:
        far = np.argmax(np.abs(stamps.year - np.median(stamps.year)))
        year = str(stamps.year[far])
        raise context.refusal("limit.years", entries.lines[far], most=limits.YEARS, year=year)
    dates, real = stamps.days()
    if real.all():
        return entries, dates
    rows = np.flatnonzero(~real)
    depths = entries.cells.take(rows).map(lambda text: depth(text)[0], float)
    codes = [*screening.CODES, *(depth(text)[0] for text in context.settings.missing)]
    depths[np.isin(depths, codes)] = np.nan
    # Zeros pad the short months of many forms.
    filled = rows[depths > 0] if (depths > 0).any() else rows[depths == 0]
    if len(filled):
        row = filled[0]
        date = f"{stamps.year[row]}-{stamps.month[row]:02d}-{stamps.day[row]:02d}"
        level: Level = "warning" if (depths > 0).any() or len(filled) < 3 else "note"
        context.report(level, "date.impossible", entries.lines[row], date=date, count=len(filled))
    return entries.take(real), dates[real]


def _with_dry_days(values: Values, listed: Times, context: Context) -> Values:
    """Some files give only the days of rain. Years without any stay missing."""
    rule = context.settings.unlisted_days
    if values.times is None or not len(values.times) or rule == "missing":
        return values
    days = np.arange(listed.min(), listed.max() + 1)
    if rule is None:
        if values.depths.all() and 10 <= len(values.depths) < 0.7 * len(days):
            blank = len(listed) > 0.7 * len(days)
            setting = choice("zero", [""]) if blank else choice("unlisted_days", "dry", "missing")
            context.report("warning", "value.no_dry_day", values.lines[0], setting)
        return values
    days = days[np.isin(timing.years_of(days, 1), timing.years_of(values.times, 1))]
    days = np.setdiff1d(days, listed)
    times = np.concatenate([values.times, days])
    lines = np.concatenate([values.lines, np.full(len(days), values.lines[0])])
    filled = Values("daily", np.concatenate([values.depths, np.zeros(len(days))]), times, lines)
    return filled.where(np.argsort(times))


def _valid_values(
    entries: Entries, step: Step, spacing: str, context: Context
) -> tuple[Values, bool]:
    """The values at their own times, and whether their years are hydrological ones."""
    entries, times = _on_real_dates(entries, context)
    stamps, lines = entries.stamps, entries.lines
    can_be_dry = step == "daily" or spacing == "M"
    depths = read_depths(entries.cells, lines, context, can_be_dry)
    depths = screening.without_negatives(depths, lines, context)
    split = False
    if stamps is None or times is None or not len(times):
        times = None
    elif step == "daily" and timing.is_sub_daily(times, stamps):
        times, depths = timing.summed_to_days(times, stamps, depths, int(lines[0]), context)
        lines = np.full(len(times), lines[0])
    elif step == "peaks":
        times = times if stamps.precision == "D" else None
    elif step == "monthly" or (step == "annual_maxima" and spacing == "M"):
        times = times.astype("datetime64[M]")
    elif step != "daily" and spacing == "Y":
        times, split = times.astype("datetime64[Y]"), stamps.split
    elif step != "daily":
        times, split = timing.yearly(times, context.year_start)
    values = Values(step, depths, times, lines).where(~np.isnan(depths))
    if not entries.vetted:
        values = screening.without_codes(values, context)
    values = screening.without_repeats(values, context)
    if step == "daily" and times is not None and not entries.vetted:
        values = _with_dry_days(values, times, context)
    return values, split


def _record_years(entries: Entries, values: Values, context: Context) -> float | None:
    years = context.settings.record_years or entries.record_years
    if years is None and values.times is None:
        if entries.stamps is None:
            raise context.refusal(
                "series.record_years", values.lines[0], choice("record_years", 30)
            )
        years = float(np.ptp(entries.stamps.year) + 1)
        context.report("note", "series.spanned", None, choice("record_years", years), years=years)
    return years


def _annual_maxima(values: Values, entries: Entries, context: Context) -> tuple[Values, bool]:
    """From the maxima of each month; and whether the years are hydrological ones."""
    assert values.times is not None
    first, line = entries.first_month or context.year_start, int(entries.lines[0])
    years, largest = timing.largest_month(values.times, values.depths, first, line, context)
    return Values(values.step, largest, years, np.full(len(years), line)), first != 1


def _check_kind(values: Values, entries: Entries, spacing: str, context: Context) -> None:
    """Where nobody said what the values are, they must look like what they were taken for."""
    depths, line = values.depths, values.lines[0]
    told = context.settings.series or entries.step
    if entries.stamps is None and values.step != "peaks":
        daily = len(depths) > _MOST_UNDATED or (not told and np.mean(depths == 0) > 0.3)
        if daily:
            raise context.refusal("series.undated", line)
    if not told:
        cumulated = any(words.REWORKED & set(words.words(text)) for text in entries.headings)
        screening.check_not_running(values, cumulated, context)
    in_mm = (context.settings.unit or entries.unit) != "tenths"
    if not told and values.step == "annual_maxima" and in_mm and np.median(depths) > _LARGE_DAY:
        setting = choice("series", "monthly" if spacing == "M" else "annual", "annual_maxima")
        raise context.refusal("series.large_maxima", line, setting)


def _record(
    values: Values, split: bool, factor: float, entries: Entries, context: Context
) -> Record:
    settings, maxima = context.settings, entries.monthly_maxima
    unsaid = not (settings.series or entries.step) and entries.maxima is None
    record = Record(
        values.step,
        values.depths,
        values.times,
        (context.name,),
        split_years=split,
        assumed=values.step == "annual" and unsaid,
        accumulations=tuple(
            replace(total, depth=round(total.depth * factor, 6)) for total in entries.accumulations
        ),
        presumed_zeros=entries.presumed_zeros,
        days_missing=entries.days_missing,
        monthly_maxima=maxima and replace(maxima, values=np.round(maxima.values * factor, 6)),
    )
    if values.step != "peaks":
        return record
    threshold = settings.threshold
    if threshold is None and entries.threshold is not None:
        threshold = round(entries.threshold * factor, 6)
    return replace(
        record, record_years=_record_years(entries, values, context), threshold=threshold
    )


def make_record(entries: Entries, context: Context) -> tuple[Record, Message] | None:
    """The record and a word on its unit; None if the entries hold no value."""
    if not len(entries.lines):
        return None
    step, spacing = timing.time_step(entries, context)
    values, split = _valid_values(entries, step, spacing, context)
    if not len(values.depths):
        return None
    _check_kind(values, entries, spacing, context)
    factor, unit = unit_of(entries, values, context)
    values = replace(values, depths=np.round(values.depths * factor, 6))
    values = screening.without_impossible(values, context)
    if step == "annual_maxima" and spacing == "M":
        values, split = _annual_maxima(values, entries, context)
    if not entries.vetted:
        values = screening.without_zero_years(values, entries.first_month, context)
    return (_record(values, split, factor, entries, context), unit) if len(values.depths) else None
