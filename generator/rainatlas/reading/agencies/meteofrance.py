"""Météo-France's climatological files, daily (Q_*) and monthly (MENSQ_*)."""

from dataclasses import replace

import numpy as np

from rainatlas.reading.agencies.table import Table, dated, note_rejected
from rainatlas.reading.cells.dates import Stamps
from rainatlas.reading.cells.depths import depth
from rainatlas.reading.cells.numbers import whole
from rainatlas.reading.cells.roles import Role
from rainatlas.reading.context import Context
from rainatlas.reading.found import Entries
from rainatlas.reading.grids.grid import Column, Grid, Integers, Mask
from rainatlas.reading.layouts.places import place_from
from rainatlas.station import MonthlyMaxima

_PLACE: dict[str, Role] = {
    "NOM_USUEL": "name", "LAT": "latitude", "LON": "longitude", "ALTI": "elevation"
}  # fmt: skip
_MONTHLY = ("NBRR", "RRAB", "QRRAB", "RRABDAT")
_DOUBTFUL = 2


def _doubtful(columns: dict[str, Column], name: str) -> Mask | bool:
    return columns[name].map(whole, int) == _DOUBTFUL if name in columns else False


def month_lengths(stamps: Stamps) -> Integers:
    months = stamps.months()
    return ((months + 1).astype("datetime64[D]") - months).astype(np.int64)


def monthly_maxima(
    stamps: Stamps, largest: Column, days: Integers, present: Integers
) -> MonthlyMaxima | None:
    """`days` holds the day of each month's largest depth, or 0."""
    values = largest.map(lambda text: depth(text)[0], float)
    valid = np.flatnonzero(values >= 0)
    months, first = np.unique(stamps.months()[valid], return_index=True)
    rows = valid[first]
    known = (days[rows] > 0) & (days[rows] <= month_lengths(stamps)[rows])
    dates = np.where(known, months.astype("datetime64[D]") + (days[rows] - 1), np.datetime64("NaT"))
    return MonthlyMaxima(months, values[rows], dates, present[rows]) if len(rows) else None


def read_meteofrance(grid: Grid, context: Context) -> list[Entries] | None:
    table = Table.headed(grid, "NUM_POSTE", "RR")
    time = next((it for it in ("AAAAMMJJ", "AAAAMM") if table and it in table.names), None)
    if table is None or time is None:
        return None
    monthly = time == "AAAAMM"
    used = ("NUM_POSTE", time, "RR", "QRR", *(_MONTHLY if monthly else ()))
    columns = table.columns([*used, *_PLACE], context)
    lines, rain = table.lines, columns["RR"]
    stamps, good = dated(columns[time], rain, lines, context)
    keep = good & rain.map(bool)
    rejected = keep & _doubtful(columns, "QRR")
    note_rejected(rejected, lines, context)
    keep &= ~rejected
    if monthly:
        present = lengths = month_lengths(stamps)
        if "NBRR" in columns:
            counted = columns["NBRR"].map(whole, int)
            present = np.where(counted > 0, counted, lengths)
        if (partial := keep & (present < lengths)).any():
            line = lines[np.argmax(partial)]
            context.report("note", "agency.partial_months", line, count=int(partial.sum()))
        keep &= ~partial
        days = columns["RRABDAT"].map(whole, int) if "RRABDAT" in columns else 0 * lengths
        trusted = good & ~(np.zeros_like(good) | _doubtful(columns, "QRRAB"))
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
    found = []
    for code, rows in columns["NUM_POSTE"].groups():
        if not good[rows].any():
            continue
        kept = rows[keep[rows]]
        cells = {role: columns[name][rows[-1]] for name, role in _PLACE.items() if name in columns}
        place = place_from(cells, dict.fromkeys(cells, int(lines[rows[-1]])), context)
        # A spreadsheet strips the zero of the first nine departments.
        place = replace(place, code=code.zfill(8), source="Météo-France")
        entries = replace(everything.take(kept), place=place)
        if monthly and "RRAB" in columns:
            rows = rows[trusted[rows]]
            largest = columns["RRAB"].take(rows)
            maxima = monthly_maxima(stamps.take(rows), largest, days[rows], present[rows])
            entries = replace(entries, monthly_maxima=maxima)
        found.append(entries)
    return found
