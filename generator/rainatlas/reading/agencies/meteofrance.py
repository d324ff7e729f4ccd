"""Météo-France's climatological files, daily (Q_*) and monthly (MENSQ_*)."""

from dataclasses import replace

import numpy as np

from rainatlas.reading.agencies.monthly import month_lengths, monthly_maxima, with_gaps
from rainatlas.reading.agencies.table import Table, dated, note_rejected
from rainatlas.reading.cells.numbers import whole
from rainatlas.reading.cells.roles import Role
from rainatlas.reading.context import Context
from rainatlas.reading.found import Entries
from rainatlas.reading.grids.grid import Column, Grid, Integers

_PLACE: dict[str, Role] = {
    "NOM_USUEL": "name", "LAT": "latitude", "LON": "longitude", "ALTI": "elevation"
}  # fmt: skip
_MONTHLY = ("NBRR", "RRAB", "QRRAB", "RRABDAT")
_DOUBTFUL = 2


def _whole(columns: dict[str, Column], name: str) -> Integers:
    """Zeros where the column is absent."""
    return columns[name].map(whole, int) if name in columns else 0 * columns["RR"].codes


def read_meteofrance(grid: Grid, context: Context) -> list[Entries] | None:
    table = Table.headed(grid, "NUM_POSTE", "RR")
    time = next((it for it in ("AAAAMMJJ", "AAAAMM") if table and it in table.names), None)
    if table is None or time is None:
        return None
    monthly = time == "AAAAMM"
    used = ("NUM_POSTE", time, "RR", "QRR", *(_MONTHLY if monthly else ()))
    columns = table.columns(used, context)
    lines, rain = table.lines, columns["RR"]
    stamps, good = dated(columns[time], rain, lines, context)
    filled, doubtful = rain.map(bool), _whole(columns, "QRR") == _DOUBTFUL
    note_rejected(good & filled & doubtful, lines, context)
    everything = Entries(
        "meteofrance_monthly" if monthly else "meteofrance_daily",
        rain,
        stamps,
        lines,
        headings=tuple(name for name in used if name in columns),
        step="monthly" if monthly else "daily",
        unit="mm",
        vetted=True,
    )
    keep = filled & ~doubtful
    if monthly:
        counted, days, quality = (_whole(columns, it) for it in ("NBRR", "RRABDAT", "QRRAB"))
        missing = np.where(counted > 0, np.maximum(month_lengths(stamps) - counted, 0), 0)
    found = []
    for place, rows in table.stations(columns["NUM_POSTE"], good, _PLACE, context):
        # A spreadsheet strips the zero of the first nine departments.
        place = replace(place, code=(place.code or "").zfill(8), source="Météo-France")
        kept = rows[keep[rows]]
        entries = replace(everything.take(kept), place=place)
        if monthly:
            entries = with_gaps(entries, missing[kept])
        if monthly and "RRAB" in columns:
            rows = rows[quality[rows] != _DOUBTFUL]
            largest = columns["RRAB"].take(rows)
            maxima = monthly_maxima(stamps.take(rows), largest, days[rows], missing[rows])
            entries = replace(entries, monthly_maxima=maxima)
        found.append(entries)
    return found
