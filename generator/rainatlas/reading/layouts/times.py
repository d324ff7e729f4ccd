"""The times of a table's rows, from a date column or from columns of years, months and days."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from rainatlas.reading.cells import words
from rainatlas.reading.cells.dates import Stamps, kind_of, read_stamps, with_century
from rainatlas.reading.cells.numbers import whole
from rainatlas.reading.cells.roles import Role
from rainatlas.reading.cells.spellings import Kind
from rainatlas.reading.context import Context, choice
from rainatlas.reading.grids.grid import Column, Integers, Row, cell
from rainatlas.reading.naming import years_in

YEAR_KINDS = (Kind.YEAR, Kind.YEARS, Kind.YEAR_AND)


def month_of(text: str) -> int:
    number = whole(text)
    return number if 1 <= number <= 12 else words.month_named(text)


def day_of(text: str) -> int:
    number = whole(text.removesuffix("er"))
    return number if number <= 31 else 0


def _minute_of(text: str) -> int:
    hours, _, minutes = text.lower().replace("h", ":").partition(":")
    if not minutes and len(hours) > 2:
        hours, minutes = hours[:-2], hours[-2:]
    return 60 * whole(hours) + whole(minutes[:2])


def mostly(texts: list[str], test: object, share: float = 0.6) -> bool:
    assert callable(test)
    filled = [text for text in texts if text and not words.is_summary(text)]
    return bool(filled) and sum(bool(test(text)) for text in filled) >= share * len(filled)


def _is_year(text: str) -> bool:
    return kind_of(text) in YEAR_KINDS


def _counts_years(texts: list[str]) -> bool:
    """Whether years follow one another, which depths of 1900 mm or so would not."""
    years = [int(text[:4]) for text in texts if text[:4].isdigit() and _is_year(text)]
    return len(years) < 3 or bool(np.median(np.abs(np.diff(years))) <= 1)


def roles_by_content(rows: list[Row], roles: list[Role | None], names: Row) -> list[Role | None]:
    """Time columns that no heading names, or that hold more than their heading says."""
    roles = list(roles)
    sample = [[cell(row, j) for row in rows[:60]] for j in range(min(len(roles), 60))]
    headed = any(role in ("date", "year") for role in roles)
    for j, texts in enumerate(sample):
        dated = mostly(texts[:12], lambda text: kind_of(text) > Kind.YEAR_AND)
        if roles[j] in ("day", "month") and (dated or mostly(texts[:12], _is_year)):
            roles[j] = "date"
        elif roles[j] == "date" and "month" in roles and mostly(texts, day_of):
            roles[j] = "day"
        elif roles[j] == "date" and mostly(texts[:12], words.month_named):
            roles[j] = "month"
        elif roles[j] == "date" and "date" in roles[:j] and mostly(texts, lambda t: ":" in t[:3]):
            roles[j] = "hour"
        elif roles[j] is None and not headed and not words.says_rain(names[j]):
            varied = len(set(texts)) > 1 or len(texts) == 1
            if dated and varied and ("date" not in roles or not texts[0].isdigit()):
                roles[j] = "date"
            elif (
                mostly(texts, _is_year) and ("year" not in roles or varied) and "date" not in roles
            ):
                if _counts_years(texts) or j == 0:
                    roles[j] = "year"
    if "year" in roles and not {"month", "date", "day_of_year"} & set(roles):
        _month_and_day(sample, roles)
    return roles


def _month_and_day(sample: list[list[str]], roles: list[Role | None]) -> None:
    """Beside a year that repeats stand its month, then its day."""
    year = roles.index("year")
    if year >= len(sample) or len(set(sample[year])) > 0.5 * len(sample[year]) + 0.5:
        return
    for way in (1, -1):
        free = [j for j in (year + way, year + 2 * way) if 0 <= j < len(sample) and not roles[j]]
        if free[:1] == [year + way] and mostly(sample[free[0]], month_of, 0.95):
            roles[free[0]] = "month"
            again = len(set(zip(sample[year], sample[free[0]], strict=True))) < 0.6 * len(
                sample[year]
            )
            if len(free) == 2 and again and mostly(sample[free[1]], day_of, 0.95):
                roles[free[1]] = "day"
            return


def read_years(column: Column, lines: Integers, context: Context) -> Stamps:
    short = column.map(lambda text: text.isdigit() and text.isascii() and len(text) <= 2)
    if short.sum() <= 0.6 * column.map(bool).sum():
        return read_stamps(column, lines, context, dated=False)
    years = np.zeros(len(column), dtype=np.int64)
    years[short] = with_century(column.take(short).map(int, int))
    period = {"first": str(years[short].min()), "last": str(years.max())}
    context.report("note", "date.century", lines[np.argmax(short)], None, **period)
    return Stamps.of(years)


def year_named(titled: tuple[int, bool] | None, line: int, context: Context) -> tuple[int, bool]:
    """The year of a table that has no column for it."""
    if titled:
        return titled
    for text in (context.sheet or "", *reversed(context.name.split("/"))):
        if len(years := years_in(text)) == 1:
            return years[0]
    raise context.refusal("date.no_year", line)


def calendar_years(
    labels: Integers, months: Integers, first: int, split: bool, line: int, context: Context
) -> Integers:
    """In a year that runs from the month `first`, January belongs to the next calendar year."""
    if first == 1:
        if split:
            raise context.refusal("date.split_from_january", line)
        return labels
    rule = context.settings.year_label
    if not split and rule is None:
        setting = choice("year_label", "start", "end")
        context.report("warning" if first == 10 else "note", "date.year_label", line, setting)
    return labels + (months < first) - (rule == "end" and not split)


def _first_month(years: Integers, months: Integers, split: bool, context: Context) -> int:
    """1, unless January follows December under one and the same year."""
    same = years[1:] == years[:-1]
    rolls = same & (months[:-1] == 12) & (months[1:] == 1)
    crosses = (years[1:] == years[:-1] + 1) & (months[:-1] == 12) & (months[1:] == 1)
    onward = (np.diff(months) % 12 <= 1).mean() > 0.8 if len(months) > 1 else False
    if not onward or crosses.any() or not (rolls.any() or split):
        return context.year_start if split and not crosses.any() else 1
    starts = months[1:][~same]
    return int(np.bincount(starts).argmax() if len(starts) else months[0])


def row_times(
    columns: Mapping[Role, Column],
    lines: Integers,
    titled: tuple[Integers, bool] | None,
    context: Context,
) -> Stamps:
    """`titled` holds the years that titles give, for a table without a column of them."""
    years = columns.get("year")
    once_a_year = years is not None and len(years.compact().texts) > 0.7 * len(years) > 2
    if "date" in columns and not once_a_year:
        stamps = read_stamps(columns["date"], lines, context)
        if stamps.precision == "M" and "day" in columns:
            days = columns["day"].map(day_of, int)
            stamps = replace(stamps, year=stamps.year * (days > 0), day=days)
    elif years is not None and not {"month", "day_of_year"} & set(columns):
        stamps = read_years(years, lines, context)
    else:
        stamps = _from_parts(columns, lines, titled, context)
    if "hour" in columns and stamps.precision == "D":
        stamps = replace(stamps, minute=columns["hour"].map(_minute_of, int))
    return stamps


def _from_parts(
    columns: Mapping[Role, Column],
    lines: Integers,
    titled: tuple[Integers, bool] | None,
    context: Context,
) -> Stamps:
    if "year" in columns:
        labels = read_years(columns["year"].filled_down(), lines, context)
    elif titled and "month" in columns:
        labels = Stamps.of(titled[0], split=titled[1])
    else:
        raise context.refusal("date.no_year", lines[0])
    if "month" not in columns:
        days = columns["day_of_year"].map(whole, int)
        found = Stamps.on(labels.months().astype("datetime64[D]") + (days - 1))
        return replace(found, year=found.year * (found.year == labels.year))
    daily = "day" in columns and any(columns["day"].texts)
    months = (columns["month"].filled_down() if daily else columns["month"]).map(month_of, int)
    days = columns["day"].map(day_of, int) if daily else np.zeros_like(months)
    good = (labels.year > 0) & (months > 0) & ((days > 0) | (not daily))
    years = np.zeros_like(months)
    if good.any():
        first = _first_month(labels.year[good], months[good], labels.split, context)
        line = int(lines[np.argmax(good)])
        years = calendar_years(labels.year, months, first, labels.split, line, context)
    return Stamps.of(years * good, months * good, days * good)
