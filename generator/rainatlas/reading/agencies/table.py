"""What agency formats share: a table found by the headings that it must have."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from rainatlas.reading.cells.dates import read_stamps
from rainatlas.reading.cells.roles import Role
from rainatlas.reading.cells.stamps import Stamps
from rainatlas.reading.context import Context, quoted
from rainatlas.reading.found import Place
from rainatlas.reading.grids.grid import Column, Grid, Integers, Mask, cell
from rainatlas.reading.layouts.places import place_from


class Table:
    def __init__(self, grid: Grid, row: int) -> None:
        self.grid, self.start = grid, row + 1
        self.names = [text.upper() for text in grid.head[row]]

    @classmethod
    def headed(cls, grid: Grid, *names: str) -> "Table | None":
        for index, row in enumerate(grid.head[:60]):
            if len(row) >= len(names) and set(names) <= {text.upper() for text in row}:
                return cls(grid, index)
        return None

    @property
    def lines(self) -> Integers:
        return self.grid.lines[self.start :]

    def columns(self, names: Sequence[str], context: Context) -> dict[str, Column]:
        """Those of these columns that the table has."""
        present = [name for name in names if name in self.names]
        columns = self.grid.columns([self.names.index(name) for name in present], self.start)
        widths = self.grid.widths()[self.start :]
        longer = (self.start + np.flatnonzero(widths > len(self.names))[:100]).tolist()
        for index, row in zip(longer, self.grid.pick(longer), strict=True):
            if any(row[len(self.names) :]):
                line = self.grid.lines[index]
                raise context.refusal("table.extra_cells", line, width=len(self.names))
        return dict(zip(present, columns, strict=True))

    def stations(
        self, key: Column, good: Mask, roles: Mapping[str, Role], context: Context
    ) -> Iterator[tuple[Place, Integers]]:
        """Each station as its last row describes it, and its dated rows."""
        groups = [(code, own) for code, rows in key.groups() if len(own := rows[good[rows]])]
        index = {role: self.names.index(name) for name, role in roles.items() if name in self.names}
        last = self.grid.pick([self.start + int(rows[-1]) for _, rows in groups])
        for (code, rows), row in zip(groups, last, strict=True):
            cells = {role: cell(row, j) for role, j in index.items()}
            place = place_from(cells, dict.fromkeys(cells, int(self.lines[rows[-1]])), context)
            yield replace(place, code=code), rows


def dated(dates: Column, values: Column, lines: Integers, context: Context) -> tuple[Stamps, Mask]:
    """The times, and the rows that have one. A value without its time is reported."""
    stamps = read_stamps(dates, lines, context)
    good = stamps.year > 0
    if not good.all():
        lost = np.flatnonzero(~good & values.map(lambda text: any(map(str.isdigit, text))))
        if len(lost):
            text = quoted(dates[lost[0]])
            context.report("error", "date.unreadable", lines[lost[0]], text=text, count=len(lost))
    return stamps, good


def note_rejected(rejected: Mask, lines: Integers, context: Context) -> None:
    if rejected.any():
        context.report(
            "note", "agency.rejected", lines[np.argmax(rejected)], count=int(rejected.sum())
        )
