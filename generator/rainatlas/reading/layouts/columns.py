"""Tables with a row for each time: long, side by side, wide, and the bare list."""

from dataclasses import replace

import numpy as np

from rainatlas.reading.cells.numbers import is_number
from rainatlas.reading.cells.roles import TIME_ROLES, Role
from rainatlas.reading.context import Context
from rainatlas.reading.found import Entries
from rainatlas.reading.grids.grid import Grid
from rainatlas.reading.layouts.column_table import ColumnTable
from rainatlas.reading.layouts.guessing import roles_by_content
from rainatlas.reading.layouts.header import Header, find_header, time_headings, with_settings
from rainatlas.reading.layouts.strays import warn_of_figures
from rainatlas.reading.layouts.titles import NotRain, Titles, read_titles


def _side_by_side(roles: list[Role | None]) -> list[range]:
    """A new table starts where a kind of time column comes again."""
    starts: list[int] = [0]
    seen: set[Role | None] = set()
    for j, role in enumerate(roles):
        if role in seen and None in roles[starts[-1] : j]:
            starts.append(j)
            seen = set()
        if role in TIME_ROLES:
            seen.add(role)
    return [range(a, b) for a, b in zip(starts, [*starts[1:], len(roles)], strict=True)]


def _titles(grid: Grid, header: Header, context: Context) -> Titles:
    """The rows above the values, but for those that say something of each column."""
    width = len(header.names) - header.names.count("")
    of_columns = [
        index
        for index in header.attributes.values()
        if (filled := sum(map(bool, grid.head[index]))) > 2
        and filled >= width - 1
        and not any(text.endswith(":") for text in grid.head[index])
    ]
    above = [i for i in range(header.start) if i not in header.rows and i not in of_columns]
    warn_of_figures(grid, above, context)
    return read_titles(grid.pick(above), grid.lines[above].tolist(), context)


def _next_table(table: ColumnTable) -> int | None:
    """Where another table starts below, with its titles. The same headings again start none."""
    own = [list(filter(None, table.grid.head[index])) for index in table.header.rows]
    strays = table.strays
    for index, row in strays.rows.items():
        other = list(filter(None, row))
        heads = len(other) > 1 and other not in own and not any(map(is_number, row))
        if heads and time_headings(row, table.context):
            dated = np.flatnonzero(table.dated[: index - strays.start])
            followed = index < strays.end or sum(later > index for later in strays.rows) > 2
            if len(dated) and followed:
                return strays.start + int(dated[-1]) + 1
    return None


def _read(tables: list[ColumnTable]) -> list[Entries]:
    chosen = [(table, table.choose()) for table in tables]
    stations = [table.place(it) for table, found in chosen for it in found]
    unheaded = any(len(found) > 1 and not found[0].heading for _, found in chosen)
    if unheaded or len({(place.code, place.name) for place in stations}) > 1:
        layout = "wide"
        for table, found in chosen:
            table.name_the_rest(found)
    elif tables[0].stamps is None:
        layout = "bare"
    else:
        layout = "side_by_side" if len(tables) > 1 else "long"
    return [it for table, found in chosen for one in found for it in table.entries(one, layout)]


def _tables(grid: Grid, earlier: Titles, context: Context) -> list[ColumnTable]:
    header = find_header(grid, context)
    if header is None:
        return []
    sample = [row for row in grid.head[header.start :] if any(row)]
    header = replace(header, roles=roles_by_content(sample, header.roles, header.names))
    header = with_settings(header, grid, context)
    titles = _titles(grid, header, context).over(earlier)
    return [
        ColumnTable(grid, header, span, titles, context) for span in _side_by_side(header.roles)
    ]


def read_columns(grid: Grid, context: Context) -> list[Entries] | None:
    entries: list[Entries] = []
    passed: list[NotRain] = []
    rest: Grid | None = grid
    earlier = Titles()
    while rest is not None and (tables := _tables(rest, earlier, context)):
        if cut := _next_table(tables[0]):
            tables, rest = _tables(rest.part(0, cut), earlier, context), rest.part(cut)
        else:
            rest = None
        try:
            entries += _read(tables) if tables else []
        except NotRain as error:
            passed.append(error)
        earlier = tables[0].titles if tables else earlier
    if rest is grid:
        return None
    return NotRain.unless_any(entries, passed, context)
