"""What agency formats share: a table found by the headings that it must have."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from rainatlas.reading.cells.dates import Stamps, read_stamps
from rainatlas.reading.cells.roles import Role
from rainatlas.reading.context import Context, quoted
from rainatlas.reading.found import Place
from rainatlas.reading.grids.grid import Column, Grid, Integers, Mask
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
        widths = self.grid.widths()[self.start :]
        longer = (self.start + np.flatnonzero(widths > len(self.names))[:100]).tolist()
        for index, row in zip(longer, self.grid.pick(longer), strict=True):
            if any(row[len(self.names) :]):
                line = self.grid.lines[index]
                raise context.refusal("table.extra_cells", line, width=len(self.names))
        present = [name for name in names if name in self.names]
        indices = [self.names.index(name) for name in present]
        return dict(zip(present, self.grid.columns(indices, self.start), strict=True))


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


def stations(
    key: Column, good: Mask, columns: Mapping[Role, Column], lines: Integers, context: Context
) -> Iterator[tuple[Place, Integers]]:
    """Each station as its last row describes it, and its dated rows."""
    for code, rows in key.groups():
        if len(rows := rows[good[rows]]):
            cells = {role: column[rows[-1]] for role, column in columns.items()}
            place = place_from(cells, dict.fromkeys(cells, int(lines[rows[-1]])), context)
            yield replace(place, code=code), rows
