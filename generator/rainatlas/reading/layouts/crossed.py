"""Tables with times both ways: year by month, day by month, and month rows."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from rainatlas.reading.cells import words
from rainatlas.reading.cells.dates import Stamps, kind_of
from rainatlas.reading.cells.numbers import is_number
from rainatlas.reading.cells.roles import TIME_ROLES, Role
from rainatlas.reading.cells.spellings import Kind
from rainatlas.reading.context import Context, choice, quoted
from rainatlas.reading.found import Entries
from rainatlas.reading.grids.grid import Column, Grid, Integers, Row, cell
from rainatlas.reading.layouts import totals, variables
from rainatlas.reading.layouts.axes import Axis, axes_of
from rainatlas.reading.layouts.labels import label_roles
from rainatlas.reading.layouts.places import PLACE_ROLES, by_station
from rainatlas.reading.layouts.strays import Strays
from rainatlas.reading.layouts.times import (
    calendar_years,
    day_of,
    month_of,
    read_years,
    row_times,
    year_named,
)
from rainatlas.reading.layouts.titles import NotRain, Titles, check_variable, read_titles
from rainatlas.reading.naming import years_in


class _Table:
    """A grid whose first row holds the axis. `span` is the table's share of the columns."""

    def __init__(self, grid: Grid, axis: Axis, span: range, context: Context) -> None:
        self.grid, self.axis, self.context = grid, axis, context
        self.heading, self.rows, self.lines = grid.rows[0], grid.rows[1:], grid.lines[1:]
        self.line = int(grid.lines[0])
        self.beside = [j for j in span if j not in axis.columns]
        self.index = label_roles(self.heading, self.rows, axis, self.beside, context)
        self.labels = dict(zip(self.index, grid.columns(list(self.index.values()), 1), strict=True))
        if axis.kind == "day":
            self.layout = "month_rows"
        else:
            self.layout = "day_by_month" if "day" in self.index else "year_by_month"
        self.dated = self._dated()
        times = [j for role, j in self.index.items() if role in TIME_ROLES]
        self.strays = Strays(grid, 1, self.dated, sorted(times), axis.columns)

    def _dated(self) -> np.ndarray:
        labels = self.labels
        if "variable" in labels:
            # The time of several variables is written once, beside the first.
            named = labels["variable"].map(bool)
            for role in [role for role in labels if role in TIME_ROLES]:
                own = labels[role]
                labels[role] = Column(
                    own.texts, np.where(named, own.filled_down().codes, own.codes)
                )
        if self.layout == "day_by_month":
            return labels["day"].map(day_of, int) > 0
        if "month" in labels:
            return labels["month"].map(month_of, int) > 0
        if "date" in labels:
            self.own = row_times({"date": labels["date"]}, self.lines, None, self.context)
        elif "year" in labels and self.layout == "year_by_month":
            self.own = read_years(labels["year"], self.lines, self.context)
        else:
            return np.zeros(len(self.rows), dtype=bool)
        return self.own.year > 0

    def _years(self, rows: Integers, titles: Titles) -> Stamps:
        if "year" in self.labels:
            own = self.labels["year"].take(rows).filled_down()
            if own[0]:
                found = read_years(own, self.lines[rows], self.context)
                if not found.year.all():
                    row = np.argmin(found.year)
                    raise self.context.refusal(
                        "date.mostly_unreadable", self.lines[rows[row]], text=quoted(own[row])
                    )
                return found
        year, split = year_named(titles.year, self.line, self.context)
        return Stamps.of(np.full(len(rows), year), split=split)

    def _stamps(self, rows: Integers, titles: Titles) -> Stamps:
        """One for each cell, row after row."""
        numbers = np.tile(self.axis.numbers, len(rows))
        each = np.arange(len(numbers)) // len(self.axis.numbers)
        if self.layout == "month_rows":
            if "month" not in self.labels:
                return replace(self.own.take(rows[each]), day=numbers)
            years = self._years(rows, titles)
            months = {"month": self.labels["month"].take(rows)}
            own = row_times(months, self.lines[rows], (years.year, years.split), self.context)
            return replace(own.take(each), day=numbers)
        by_day = self.layout == "day_by_month"
        labels = self._years(rows, titles) if by_day else self.own.take(rows)
        first = self.axis.first
        if labels.split and first == 1 and self.axis.numbers[0] > 1:
            first = self.axis.numbers[0]
        years = calendar_years(
            labels.year[each], numbers, first, labels.split, self.line, self.context
        )
        days = self.labels["day"].take(rows).map(day_of, int)[each] if by_day else 0
        return Stamps.of(years, numbers, days)

    def _cells(self, rows: Integers) -> Column:
        own = [self.rows[row] for row in rows.tolist()]
        if self.grid.loose or self.grid.separator == ",":
            self._check_widths(own, rows)
        return Column.of([cell(row, j) for row in own for j in self.axis.columns])

    def _check_widths(self, own: list[Row], rows: Integers) -> None:
        width = len(self.heading)
        for row, line in zip(own, self.lines[rows].tolist(), strict=True):
            if self.grid.separator == "," and any(map(is_number, row[width + 1 :])):
                raise self.context.refusal("table.extra_cells", line, width=width)
            fewest = (
                width - 3
                if self.layout == "month_rows" and self.axis.columns[-1] == width - 1
                else width
            )
            if (
                self.grid.loose
                and not fewest <= len(row) <= width
                and len(row) > self.axis.columns[0]
            ):
                raise self.context.refusal("table.ragged", line)

    def _given(self, j: int, rows: Integers) -> Column:
        return Column.of([cell(self.rows[row], j) for row in rows.tolist()])

    def _checked(self, entries: Entries, rows: Integers, titles: Titles) -> Iterator[Entries]:
        """The entries, compared with the totals beside them, and any column of annual maxima."""
        context, lines = self.context, self.lines[rows]
        values = totals.figures(entries.cells, context).reshape(len(rows), -1)
        if self.layout == "day_by_month":
            after = self.rows[rows[-1] + 1 : rows[-1] + 4]
            for offset, row in enumerate(after if len(rows) <= 31 else [], 1):
                if any(map(totals.is_total, row[: self.axis.columns[0]])):
                    given = totals.figures(
                        Column.of([cell(row, j) for j in self.axis.columns]), context
                    )
                    line = np.full(len(given), self.lines[rows[-1] + offset])
                    totals.check_totals(given, values.T, line, False, context)
                    break
            yield entries
            return
        names = {j: cell(self.heading, j) for j in self.beside if j not in self.index.values()}
        names = {j: name for j, name in names.items() if j > self.axis.columns[-1]}
        total = next((j for j in reversed(names) if totals.is_total(names[j])), None)
        peak = next(
            (j for j in names if words.says_maxima(names[j]) and variables.may_be_rain(names[j])),
            None,
        )
        yearly, maxima = self.layout == "year_by_month", titles.maxima
        if total is not None:
            given = totals.figures(self._given(total, rows), context)
            if yearly and totals.is_largest(given, values):
                maxima = True
            elif totals.check_totals(given, values, lines, yearly, context):
                maxima = False
        if peak is not None and yearly:
            given = totals.figures(self._given(peak, rows), context)
            if not totals.is_largest(given, values):
                if words.says_rain(names[peak]):
                    maxima = False
                    labels = replace(
                        self.own.take(rows), split=self.own.split or self.axis.first != 1
                    )
                    if not self.own.split and context.settings.year_label == "end":
                        labels = replace(labels, year=labels.year - (self.axis.first != 1))
                    yield Entries(
                        self.layout,
                        self._given(peak, rows),
                        labels,
                        lines,
                        entries.place,
                        (names[peak],),
                        maxima=True,
                        unit=entries.unit,
                    )
            elif maxima is None and words.says_rain(names[peak]):
                maxima = True
            elif maxima is None and not context.settings.series:
                setting = choice("series", "annual_maxima", "monthly")
                raise context.refusal("table.totals_or_maxima", self.line, setting)
        yield replace(entries, maxima=maxima)

    def entries(self, titles: Titles, rows: Integers) -> Iterator[Entries]:
        context, axis = self.context, self.axis
        if "variable" in self.labels:
            rows = rows[variables.rain_rows(self.labels["variable"].take(rows), self.line, context)]
        else:
            check_variable(titles, self.heading, self.line, context)
        shown = sorted([*self.index.values(), axis.columns[0], axis.columns[-1]])
        headings = [quoted(text) for j in shown if (text := cell(self.heading, j))]
        places = {r: it.take(rows) for r, it in self.labels.items() if r in PLACE_ROLES}
        unit = next(filter(None, map(words.unit_named, self.heading)), None)
        for place, picked in by_station(places, self.lines[rows], context):
            own, width = rows[picked], len(axis.columns)
            entries = Entries(
                self.layout,
                place=place,
                unit=unit,
                cells=self._cells(own),
                stamps=self._stamps(own, titles),
                lines=self.grid.line_of(np.repeat(own + 1, width), np.tile(axis.columns, len(own))),
                headings=(*headings[:-2], " … ".join(headings[-2:])),
                first_month=axis.first if axis.kind == "month" else None,
            )
            yield from map(titles.upon, self._checked(entries, own, titles))


def _spans(axes: list[Axis], width: int) -> list[range]:
    """Of the columns between two tables, the last labels the second."""
    starts = [0] + [axis.columns[0] - 1 for axis in axes[1:]]
    return [range(a, b) for a, b in zip(starts, [*starts[1:], width], strict=True)]


def _with_days(grid: Grid) -> Grid:
    """Month rows need no headings: a year, a month and up to 31 values can be nothing else."""
    rows = [row for row in grid.head if len(row) > 29]
    for j in range(3) if len(rows) > 1 and not any(map(axes_of, grid.head)) else ():
        if all(kind_of(r[j]) == Kind.YEAR and month_of(r[j + 1]) and len(r) < j + 35 for r in rows):
            months = [month_of(row[j + 1]) for row in rows]
            first = grid.head.index(rows[0])
            if (
                len(set(months)) > 0.08 * len(months)
                and months[0] != months[1]
                and max(map(len, rows)) >= j + 33
                and not any(len(row) > 29 for row in grid.head[:first])
            ):
                heading = ["station", "name"][:j] + ["year", "month", *map(str, range(1, 32))]
                heading += ["total"] * (max(map(len, rows)) - len(heading))
                return grid.with_row(first, heading)
    return grid


def _year_in(row: Row, span: range, axis: Axis) -> tuple[int, bool] | None:
    years = [year for j in span if j not in axis.columns for year in years_in(cell(row, j))]
    return years[0] if len(years) == 1 else None


def read_crossed(grid: Grid, context: Context) -> list[Entries] | None:
    grid = _with_days(grid)
    if not any(map(axes_of, grid.head)):
        return None
    headers = {index: axes for index, row in enumerate(grid.rows) if (axes := axes_of(row))}
    entries: list[Entries] = []
    passed: list[NotRain] = []
    above, titles = list(range(min(headers))), Titles()
    width = max(map(len, grid.rows))
    for (start, axes), stop in zip(headers.items(), [*list(headers)[1:], len(grid)], strict=True):
        part, earlier, following = grid.part(start, stop), titles, list(range(start + 1, stop))
        for axis, span in zip(axes, _spans(axes, width), strict=True):
            rows = [
                row[span.start : span.stop] if len(axes) > 1 else row for row in grid.pick(above)
            ]
            titles = read_titles(rows, grid.lines[above].tolist(), context).over(earlier)
            titles = replace(titles, year=_year_in(part.rows[0], span, axis) or titles.year)
            table = _Table(part, axis, span, context)
            if not table.dated.any():
                continue
            following = [start + index for index in table.strays.titles_after()]
            try:
                blocks = list(table.strays.blocks(titles, context))
                entries += [it for block in blocks for it in table.entries(*block)]
                table.strays.report(context)
                titles = blocks[-1][0]
            except NotRain as error:
                passed.append(error)
        above = following[-12:]
    if passed and not entries:
        raise passed[0]
    if passed:
        context.report("note", "table.block_passed", passed[0].problem.line)
    return entries or None
