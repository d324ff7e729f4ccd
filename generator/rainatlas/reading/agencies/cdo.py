"""NOAA's Climate Data Online: daily, monthly (GSOM) and yearly (GSOY) summaries."""

import re
from dataclasses import replace

import numpy as np

from rainatlas.config.files import Unit
from rainatlas.reading.agencies.ghcn import STATION_ID, accumulations, day_counts
from rainatlas.reading.agencies.meteofrance import month_lengths, monthly_maxima
from rainatlas.reading.agencies.table import Table, dated, note_rejected
from rainatlas.reading.cells.depths import depth
from rainatlas.reading.cells.numbers import whole
from rainatlas.reading.cells.roles import Role
from rainatlas.reading.context import Context, choice
from rainatlas.reading.found import Entries
from rainatlas.reading.grids.grid import Column, Grid, Integers, cell
from rainatlas.reading.layouts.places import place_from
from rainatlas.station import Step
from rainatlas.wording import Message

_PLACE: dict[str, Role] = {
    "NAME": "name",
    "STATION_NAME": "name",
    "LATITUDE": "latitude",
    "LONGITUDE": "longitude",
    "ELEVATION": "elevation",
}
_VALUES = ("PRCP", "PRCP_ATTRIBUTES", "MDPR", "MDPR_ATTRIBUTES", "DAPR", "EMXP", "EMXP_ATTRIBUTES")
_STEPS: dict[str, Step] = {"D": "daily", "M": "monthly", "Y": "annual"}
_ENOUGH = 10  # wet values, for their decimals to mean something


def _unit(rain: Column, step: Step, line: int, context: Context) -> Unit:
    """Inches come with two decimals, millimetres with one, and tenths with none."""
    depths = rain.map(lambda text: depth(text)[0], float)
    wet = depths[depths > 0]
    decimals = {
        len(re.split("[.,]", f"{text}.")[1]) for text in rain.take(depths >= 0).compact().texts
    }
    unit: Unit | None = None
    if decimals == {2} or not np.allclose(wet * 10, np.rint(wet * 10)):
        unit = "inches"
    elif decimals == {1} or (len(wet) >= _ENOUGH and not np.allclose(wet, np.rint(wet))):
        unit = "mm"
    elif step == "daily" and len(wet) >= _ENOUGH and wet.mean() > 30:
        unit = "tenths"
    if unit is None:
        raise context.refusal("unit.cdo_unknown", line, choice("unit", "mm", "tenths", "inches"))
    name = Message(f"reading.unit.{unit}")
    context.report("note", "unit.cdo_inferred", None, choice("unit", unit), unit=name)
    return unit


def _attribute(columns: dict[str, Column], name: str, index: int) -> Column:
    """One of the flags that a cell such as `T,,0,0700` holds."""
    column = columns.get(f"{name}_ATTRIBUTES") or Column([""], 0 * columns["PRCP"].codes)
    return Column([cell(text.split(","), index).strip() for text in column.texts], column.codes)


def _daily(entries: Entries, columns: dict[str, Column], rows: Integers, all_: Entries) -> Entries:
    assert all_.stamps is not None
    if "MDPR" not in columns:
        return entries
    totals = rows[(columns["MDPR"].map(bool) & ~_attribute(columns, "MDPR", 1).map(bool))[rows]]
    stamps = all_.stamps.take(totals)
    lengths = day_counts(stamps, columns["DAPR"].take(totals)) if "DAPR" in columns else {}
    return replace(
        entries, accumulations=accumulations(stamps, columns["MDPR"].take(totals), lengths)
    )


def read_cdo(grid: Grid, context: Context) -> list[Entries] | None:
    table = Table.headed(grid, "STATION", "DATE", "PRCP")
    if table is None or "FRSHTT" in table.names:  # that of the synoptic summaries, GSOD
        return None
    first = next((row for row in grid.head[table.start :] if any(row)), [])
    if not re.fullmatch(f"(GHCND:)?{STATION_ID}", cell(first, table.names.index("STATION"))):
        return None
    columns = table.columns(["STATION", "DATE", *_VALUES, *_PLACE], context)
    lines, rain = table.lines, columns["PRCP"]
    stamps, good = dated(columns["DATE"], rain, lines, context)
    step = _STEPS[stamps.precision]
    unit = context.settings.unit or _unit(rain, step, int(lines[0]), context)
    rejected = (
        good & rain.map(bool) & _attribute(columns, "PRCP", 1 if step == "daily" else 2).map(bool)
    )
    note_rejected(rejected, lines, context)
    keep = good & rain.map(bool) & ~rejected
    presumed = _attribute(columns, "PRCP", 0).map("P".__eq__) & (step == "daily")
    if (
        step == "monthly"
        and (short := keep & (_attribute(columns, "PRCP", 0).map(whole, int) > 0)).any()
    ):
        context.report(
            "note", "agency.short_months", lines[np.argmax(short)], count=int(short.sum())
        )
    headings = tuple(name for name in ("STATION", "DATE", *_VALUES) if name in columns)
    everything = Entries(
        "noaa_cdo", rain, stamps, lines, headings=headings, step=step, unit=unit,
        unit_inferred=True, vetted=True,
    )  # fmt: skip
    found = []
    for code, rows in columns["STATION"].groups():
        if not len(kept := rows[keep[rows]]):
            continue
        cells = {role: columns[name][kept[-1]] for name, role in _PLACE.items() if name in columns}
        place = place_from(cells, dict.fromkeys(cells, int(lines[kept[-1]])), context)
        place = replace(place, code=code.removeprefix("GHCND:"), source="NOAA Climate Data Online")
        entries = replace(
            everything.take(kept), place=place, presumed_zeros=int(presumed[kept].sum())
        )
        rows = rows[good[rows]]
        if step == "daily":
            entries = _daily(entries, columns, rows, everything)
        elif step == "monthly" and "EMXP" in columns:
            absent, days = (
                _attribute(columns, "EMXP", n).take(rows).map(whole, int) for n in (0, 3)
            )
            own = stamps.take(rows)
            maxima = monthly_maxima(
                own, columns["EMXP"].take(rows), days, month_lengths(own) - absent
            )
            entries = replace(entries, monthly_maxima=maxima)
        elif "EMXP" in columns:
            largest = replace(everything, cells=columns["EMXP"], step="annual_maxima", place=place)
            found.append(largest.take(rows))
        found.append(entries)
    return found
