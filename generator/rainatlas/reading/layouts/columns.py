"""Tables with a row for each time: long, side by side, wide, and the bare list."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from rainatlas.reading.cells import words
from rainatlas.reading.cells.dates import Stamps
from rainatlas.reading.cells.numbers import is_number
from rainatlas.reading.cells.roles import TIME_ROLES, Role
from rainatlas.reading.context import Context, quoted
from rainatlas.reading.found import Entries, Place
from rainatlas.reading.grids.grid import Column, Grid, Mask, cell
from rainatlas.reading.layouts import variables
from rainatlas.reading.layouts.header import Header, column_named, find_header, time_headings
from rainatlas.reading.layouts.places import IDENTITY, PLACE_ROLES, by_station, place_from
from rainatlas.reading.layouts.strays import Strays
from rainatlas.reading.layouts.times import roles_by_content, row_times, year_named
from rainatlas.reading.layouts.titles import Titles, check_variable, read_titles
from rainatlas.reading.layouts.variables import Variable


def _side_by_side(roles: list[Role | None]) -> list[range]:
    """A new table starts where a kind of time column comes again."""
    starts, seen = [0], set()
    for j, role in enumerate(roles):
        if role in seen and None in roles[starts[-1] : j]:
            starts.append(j)
            seen = set()
        if role in TIME_ROLES:
            seen.add(role)
    return [range(a, b) for a, b in zip(starts, [*starts[1:], len(roles)], strict=True)]


class _Table:
    """One set of time columns, with the columns of values that go with it."""

    def __init__(self, grid: Grid, header: Header, span: range, titles: Titles, context: Context):
        self.grid, self.header, self.titles, self.context = grid, header, titles, context
        names, asked = header.names, context.settings.columns
        self.line = int(grid.lines[header.rows[-1] if header.rows else header.start])
        self.lines = grid.lines[header.start :]
        self.index = {role: j for j in reversed(span) if (role := header.roles[j])}
        ignored = [column_named(it, names, self.line, context) for it in asked.ignore]
        free = [j for j in span if header.roles[j] is None and j not in ignored]
        self.asked = [column_named(it, names, self.line, context) for it in asked.value]
        self.flags = [j for j in free if variables.is_flag(names[j]) and j not in self.asked]
        self.others = sum(words.says_other(names[j]) for j in free)
        self.free = [
            j for j in free if (j in self.asked if self.asked else variables.may_be_rain(names[j]))
        ]
        wanted = [*self.index.values(), *self.flags, *self.free]
        self.columns = dict(zip(wanted, grid.columns(wanted, header.start), strict=True))
        self.by_role = {role: self.columns[j] for role, j in self.index.items()}
        self.times = {r: it for r, it in self.by_role.items() if r in TIME_ROLES}
        self.stamps = self._stamps()

    def _stamps(self) -> Stamps | None:
        if not set(self.times) - {"hour"}:
            return None
        titled = None
        if not {"date", "year"} & set(self.times):
            year, split = year_named(self.titles.year, self.line, self.context)
            titled = np.full(len(self.lines), year), split
        return row_times(self.times, self.lines, titled, self.context)

    def dated(self) -> Mask:
        if self.stamps is not None:
            return self.stamps.year > 0
        # In a bare list, the values run from the first number to the last, less any totals.
        figures = np.zeros(len(self.lines), dtype=bool)
        for j in self.free:
            figures |= self.columns[j].map(is_number)
        rows = np.arange(len(figures)) <= np.flatnonzero(figures).max(initial=-1)
        notes = [any(map(words.is_summary, row)) for row in self.grid.rows[self.header.start :]]
        return rows & ~np.array(notes, dtype=bool)

    def variables(self, rows: Mask) -> list[Variable]:
        names = self.header.names
        if self.asked:
            return variables.named(self.free, names)
        return variables.choose(
            {j: self.columns[j] for j in self.free},
            names,
            others=self.others,
            rows=rows,
            precision="Y" if self.stamps is None else self.stamps.precision,
            labelled=any(
                sum(bool(cell(self.grid.head[index], j)) for j in self.free) > 1
                for role, index in self.header.attributes.items()
                if role in IDENTITY
            ),
            by_rows=any(role in self.index for role in IDENTITY),
            line=self.line,
            context=self.context,
        )

    def place(self, variable: Variable) -> Place:
        """The station that heads a column."""
        rows, j = self.header.attributes, variable.column
        cells = {role: cell(self.grid.head[index], j) for role, index in rows.items()}
        lines = {role: int(self.grid.lines[index]) for role, index in rows.items()}
        place = place_from(cells, lines, self.context)
        place = place.over(place_from({"station": variable.station}, {}, self.context))
        return replace(place, label=place.label or place.name or str(j + 1))

    def entries(
        self, variable: Variable, layout: str, titles: Titles, rows: np.ndarray
    ) -> Iterator[Entries]:
        header, j = self.header, variable.column
        if "variable" in self.by_role:
            kinds = self.by_role["variable"].filled_down().take(rows)
            rows = rows[variables.rain_rows(kinds, self.line, self.context)]
        unit = words.unit_named(header.names[j])
        if "unit" in self.by_role:
            units = {
                words.unit_named(t) for t in self.by_role["unit"].take(rows).compact().texts if t
            }
            if len(units) > 1 or None in units:
                raise self.context.refusal("table.units", self.line)
            unit = next(iter(units), unit)
        used = sorted([j, *(self.index[r] for r in self.index if r in (*TIME_ROLES, *IDENTITY))])
        entries = Entries(
            layout,
            self.columns[j].take(rows),
            None if self.stamps is None else self.stamps.take(rows),
            self.grid.line_of(header.start + rows, j),
            self.place(variable) if layout == "wide" else Place(),
            tuple(quoted(header.names[k]) for k in used if header.names[k]),
            maxima=variable.maxima,
            unit=unit,
        )
        places = {r: it.take(rows) for r, it in self.by_role.items() if r in PLACE_ROLES}
        for place, own in by_station(places, entries.lines, self.context):
            yield titles.upon(replace(entries.take(own), place=place.over(entries.place)))


def _next_table(grid: Grid, header: Header, strays: Strays, context: Context) -> int | None:
    """Where another table starts below, with its titles. The same headings again start none."""
    own = [list(filter(None, grid.head[index])) for index in header.rows]
    for index, row in strays.rows.items():
        other = list(filter(None, row))
        if time_headings(row, context) and other not in own and len(other) > 1:
            if not any(map(is_number, row)) and index < strays.end:
                dated = np.flatnonzero(strays.dated[: index - strays.start])
                return strays.start + int(dated[-1]) + 1 if len(dated) else None
    return None


def _check_spaces(grid: Grid, start: int, dated: Mask, context: Context) -> None:
    """Without alignment, a row that lacks a cell does not say which."""
    if grid.loose and dated.any():
        widths = grid.widths()[start:][dated]
        usual = np.bincount(widths).argmax()
        odd = (widths > usual) | ((widths < usual) & (widths > 1) & (usual > 2))
        if odd.any():
            raise context.refusal("table.ragged", grid.lines[start:][dated][np.argmax(odd)])


def read_columns(
    grid: Grid, context: Context, earlier: Titles | None = None
) -> list[Entries] | None:
    header = find_header(grid, context)
    if header is None:
        return None
    sample = [row for row in grid.head[header.start :] if any(row)]
    header = replace(header, roles=roles_by_content(sample, header.roles, header.names))
    wide_rows = [i for i in header.attributes.values() if sum(map(bool, grid.head[i])) > 2]
    above = [i for i in range(header.start) if i not in header.rows]
    if (
        len({len(grid.head[i]) for i in (*wide_rows, header.start)}) == 1
        and len(header.attributes)
        and not any(":" in cell(grid.head[i], 0) for i in wide_rows)
    ):
        above = [i for i in above if i not in wide_rows]
    titles = read_titles(grid.pick(above), grid.lines[above].tolist(), context)
    titles = titles.over(earlier or Titles())

    spans = _side_by_side(header.roles)
    tables = [_Table(grid, header, span, titles, context) for span in spans]
    found = []
    for table in tables:
        dated = table.dated()
        labels = [j for role, j in table.index.items() if role in TIME_ROLES][::-1]
        strays = Strays(grid, header.start, dated, labels, table.free)
        if table is tables[0] and (cut := _next_table(grid, header, strays, context)):
            return _stacked(grid, cut, titles, context)
        chosen = table.variables(dated) if dated.any() else []
        strays.values = [variable.column for variable in chosen] or table.free
        if table.stamps is not None:
            strays.report(context)
        _check_spaces(grid, header.start, dated, context)
        flags = {j: table.columns[j].take(dated) for j in table.flags}
        if chosen:
            variables.warn_of_flags(flags, header.names, table.lines[dated], context)
        found += [(table, strays, variable) for variable in chosen]

    if (
        len({(table.place(it).code, table.place(it).name) for table, _, it in found[:50]}) > 1
        and len(found) > 1
    ):
        layout = "wide"
    elif all(table.stamps is None for table in tables):
        layout = "bare"
    else:
        layout = "side_by_side" if len(tables) > 1 else "long"
    entries = []
    for table, strays, variable in found:
        for own, rows in (
            strays.blocks(titles, context)
            if table.stamps
            else [(titles, np.flatnonzero(strays.dated))]
        ):
            check_variable(own, [header.names[variable.column]], table.line, context)
            entries += table.entries(variable, layout, own, rows)
    return entries


def _stacked(grid: Grid, cut: int, titles: Titles, context: Context) -> list[Entries]:
    from rainatlas.reading.layouts.titles import NotRain

    entries: list[Entries] = []
    for part, earlier in ((grid.part(0, cut), None), (grid.part(cut), titles)):
        try:
            entries += read_columns(part, context, earlier) or []
        except NotRain:
            context.report("note", "table.block_passed", part.lines[0])
    return entries
