"""Which columns of a table hold rain, and whose."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from rainatlas.reading.cells import words
from rainatlas.reading.cells.depths import is_depth
from rainatlas.reading.cells.numbers import is_number, number
from rainatlas.reading.context import Context, choice, quoted
from rainatlas.reading.grids.grid import Column, Integers, Mask
from rainatlas.reading.layouts.header import value_setting
from rainatlas.reading.layouts.titles import not_rain
from rainatlas.reading.naming import own_words

# Two columns told apart by these are two versions of one series, not two stations.
_VERSION = re.compile(
    r"obs|corr|brut|raw|estim|sim|combl|fill|homog|recons|calc|ajust|adj|fit|mesur|meas|net|eff|"
    r"liquid|solid|moy|mean|min|hiver|winter|summer|saison|season|\d+ ?(h|j|d|days?|jours?)?$"
)
_CALM = {"", "0", "1", "ok", "y", "n", "good", "valid", "valide", "bon", "na", "-"}


def is_flag(name: str) -> bool:
    return bool(words.FLAG & set(words.words(name))) or bool(
        re.fullmatch(r"(?i)q_?(rr|p|n_\d)", name)
    )


def may_be_rain(name: str) -> bool:
    found = set(words.words(name))
    month = words.month_named(name) and len(found) == 1
    return not (
        month or is_flag(name) or words.says_other(name) or found & (words.DERIVED | words.REMARK)
    )


def _is_rank(column: Column) -> bool:
    values = column.take(slice(60)).map(number, float)
    values = values[~np.isnan(values)]
    return len(values) > 2 and values[0] <= 1 and bool((np.diff(values) == 1).all())


def _holds_depths(column: Column, rows: Mask) -> bool:
    own = column.take(rows)
    filled = own.map(bool)
    return bool(own.map(is_number).any() and own.map(is_depth)[filled].mean() > 0.5)


def _of_maxima(name: str) -> bool | None:
    found = set(words.words(name))
    return True if words.says_maxima(name) else False if found & words.TOTAL else None


@dataclass(frozen=True)
class Variable:
    column: int
    station: str  # the words of the heading that may name one
    maxima: bool | None


def named(columns: Sequence[int], names: Sequence[str]) -> list[Variable]:
    return [Variable(j, own_words(names[j], years=False), _of_maxima(names[j])) for j in columns]


def _named_rain(
    rain: list[int], names: Sequence[str], several: bool, line: int, context: Context
) -> list[Variable]:
    wider = [j for j in rain if "precip" in words.fold(names[j])]
    if len(wider) == 1 and all("rain" in words.fold(names[j]) for j in rain if j not in wider):
        rain = wider  # precipitation is rain and snow together
    if len(plain := [j for j in rain if "cumul" not in words.words(names[j])]) == 1:
        rain = plain
    found = named(rain, names)
    versions = any(
        _VERSION.match(words.fold(it.station))
        and len(it.station) < 12
        and not re.fullmatch(r"\d{3,}", it.station)
        for it in found
    )
    stations = {it.station for it in found}
    distinct = len({(it.station, bool(it.maxima)) for it in found}) == len(found)
    if not distinct or (len(stations) > 1 and (versions or several or "" in stations)):
        raise context.refusal("table.which_column", line, value_setting(names, rain))
    return found


def choose(
    columns: Mapping[int, Column],
    names: Sequence[str],
    *,
    others: int,
    rows: Mask,
    precision: str,
    labelled: bool,
    by_rows: bool,
    line: int,
    context: Context,
) -> list[Variable]:
    """`others` counts the columns of other variables. Stations may be `labelled` by rows above
    the columns, or told `by_rows` in a column of their own."""
    usable = [j for j, it in columns.items() if _holds_depths(it, rows) and not _is_rank(it)]
    rain = [j for j in columns if words.says_rain(names[j]) and any(columns[j].texts)]
    rain = [j for j in rain if j in usable] or rain
    if precision == "D" and len(rain) > 1:
        rain = [j for j in rain if not words.says_maxima(names[j])] or rain
    unknown = [j for j in usable if j not in rain]
    generic = [j for j in unknown if names[j] and not own_words(names[j], years=False)]
    proper = [j for j in unknown if j not in generic and not words.is_summary(names[j])]
    if labelled and len(usable) > 1:
        return named(sorted(rain + proper + generic), names)
    if (
        len(proper) > max(len(rain), 1)
        and not others
        and not by_rows
        and all(names[j] for j in proper)
    ):
        if all(own_words(names[j]) for j in rain):
            return named(sorted(proper + rain), names)
    if rain:
        extra = [j for j in generic if precision == "Y" and _of_maxima(names[j]) is not None]
        kinds = {bool(_of_maxima(names[j])) for j in rain}
        extra = [j for j in extra if _of_maxima(names[j]) not in kinds]
        return _named_rain(sorted(rain + extra), names, by_rows, line, context)
    if generic and len(proper) < 2:
        return _named_rain(generic, names, by_rows, line, context)
    if any(names[j] for j in proper):
        proper = [j for j in proper if names[j]]
    if (len(proper) == 1 and not others) or (
        len(proper) > others and not by_rows and all(names[j] for j in proper)
    ):
        return named(proper, names)
    if unknown:
        raise context.refusal("table.which_column", line, value_setting(names, unknown))
    if others:
        raise not_rain(line, context)
    # Text where the depths should be: reading it will say which cell is wrong.
    return named([j for j, it in columns.items() if any(it.take(rows).compact().texts)][:1], names)


def warn_of_flags(
    flags: Mapping[int, Column], names: Sequence[str], lines: Integers, context: Context
) -> None:
    for j, column in flags.items():
        if words.says_other(re.sub(r"(?i)\bq\b", "", names[j])):
            continue
        marks = {text.casefold() for text in column.compact().texts}
        if marks - _CALM or len(marks - {"", "na", "-"}) > 1:
            usual = column.texts[int(np.bincount(column.codes).argmax())]
            row = np.argmax(column.map(lambda text, usual=usual: text not in ("", usual)))  # type: ignore[misc]
            setting = choice("columns.ignore", [names[j]])
            context.report("warning", "table.flags", lines[row], setting, heading=quoted(names[j]))


def rain_rows(column: Column, line: int, context: Context) -> Mask:
    """Where a column names the variable of each row."""
    kinds = [text for text in column.compact().texts if words.says_rain(text) and may_be_rain(text)]
    if not kinds:
        raise not_rain(line, context)
    if len({words.phrase(text) for text in kinds}) > 1:
        raise context.refusal("table.which_variable", line, kinds=list(map(quoted, kinds[:5])))
    return column.map(lambda text: text in kinds)
