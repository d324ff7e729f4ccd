"""The European Climate Assessment & Dataset: RR_STAID*.txt."""

import re
from dataclasses import replace

from rainatlas.reading.agencies.table import Table, dated, note_rejected
from rainatlas.reading.cells.numbers import number
from rainatlas.reading.context import Context
from rainatlas.reading.found import Entries, Place
from rainatlas.reading.grids.grid import Grid

_STATION = re.compile(r"of station (.*?)\s*\(STAID: *(\d+)\)")
_VALID, _SUSPECT = 0, 1


def read_ecad(grid: Grid, context: Context) -> list[Entries] | None:
    table = Table.headed(grid, "DATE", "RR", "Q_RR")
    if table is None or not {"STAID", "SOUID"} & set(table.names):
        return None
    columns = table.columns(["STAID", "DATE", "RR", "Q_RR"], context)
    stamps, good = dated(columns["DATE"], columns["RR"], table.lines, context)
    quality = columns["Q_RR"].map(number, float)
    note_rejected(good & (quality == _SUSPECT), table.lines, context)
    keep = good & (quality == _VALID)
    everything = Entries(
        "ecad",
        columns["RR"],
        stamps,
        table.lines,
        Place(source="ECA&D (Klein Tank et al. 2002)"),
        tuple(columns),
        step="daily",
        unit="tenths",
        vetted=True,
    )
    stated = _STATION.search(" ".join(", ".join(row) for row in grid.head[: table.start]))
    named = re.search(r"STAID0*(\d+)", context.name)
    code = stated[2] if stated else named[1] if named else None
    name = stated[1] if stated else None
    groups = columns["STAID"].groups() if "STAID" in columns else [(code or "", keep.nonzero()[0])]
    return [
        replace(
            everything.take(rows[keep[rows]]),
            place=replace(everything.place, code=own or None, name=name if own == code else None),
        )
        for own, rows in groups
        if keep[rows].any()
    ]
