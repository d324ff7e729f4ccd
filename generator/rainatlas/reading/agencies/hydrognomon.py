"""Hydrognomon and Enhydris time series (.hts): Key=Value lines, a blank line, then the values."""

import re
from dataclasses import replace

import numpy as np

from rainatlas.reading.agencies.table import dated
from rainatlas.reading.cells.roles import Role
from rainatlas.reading.cells.stamps import Stamps
from rainatlas.reading.cells.words import unit_named
from rainatlas.reading.context import Context, choice, quoted
from rainatlas.reading.found import Entries, Place
from rainatlas.reading.grids.grid import Grid
from rainatlas.reading.layouts.places import place_from
from rainatlas.reading.layouts.titles import about_rain, not_rain
from rainatlas.station import Step

_FILE = re.compile(r"((?:\w+ ?=.*\n)+)\s*\n(?=\d{4}-\d\d-\d\d)")
_KEYS = {"version", "time_step", "timezone", "count", "precision"}
_STEPS: dict[Step, str] = {
    "daily": r"([1-9]\d{0,2}|1[0-3]\d\d|1440), ?0|1?d|\d*(min|t|h)|24h",
    "monthly": r"0, ?1|1?m[se]?",
    "annual": r"0, ?12|1?[ay][se]?(-\w+)?",
}


def _step(text: str, context: Context) -> Step | None:
    step = next((step for step, it in _STEPS.items() if re.fullmatch(it, text.lower())), None)
    if step is None and text not in ("", "0,0"):
        raise context.refusal("agency.time_step", text=quoted(text))
    return step


def _place(keys: dict[str, str], comments: list[str], context: Context) -> Place:
    cells: dict[Role, str] = {"elevation": keys.get("altitude", "").split(" ")[0]}
    location = keys.get("location", "").split()
    if len(location) == 3 and location[2] == "4326":
        cells |= {"longitude": location[0], "latitude": location[1]}
    stated = [re.match(r"(?:Σταθμός|Station) ?: *([^(]+)", text) for text in comments]
    names = [found[1] for found in stated if found] + [keys.get("title", ""), *comments[:1]]
    name = next((text.strip() for text in names if re.search(r"[^\W\d]", text)), "")
    return place_from(cells | {"name": "" if about_rain(name) else name}, {}, context)


def read_hts(text: str, context: Context) -> list[Entries] | None:
    if not (header := _FILE.match(text)):
        return None
    pairs = [line.split("=", 1) for line in header[1].splitlines() if "=" in line]
    keys = {key.strip().lower(): value.strip() for key, value in pairs}
    if not _KEYS & set(keys):
        return None
    comments = [value.strip() for key, value in pairs if key.strip().lower() == "comment"]
    variable = keys.get("variable", "")
    if not context.settings.unit and (
        about_rain(variable) is False or "θερμοκ" in variable.lower()
    ):
        raise not_rain(None, context)
    unit = unit_named(keys.get("unit", ""))
    if keys.get("unit") and unit is None and not context.settings.unit:
        setting = choice("unit", "mm", "tenths", "inches")
        raise context.refusal("unit.unknown", None, setting, text=quoted(keys["unit"]))

    grid = Grid([line.split(",", 2) for line in text[header.end() :].split("\n")])
    times, values, flags = grid.columns(range(3))
    lines = grid.lines + header[0].count("\n")
    stamps, good = dated(times, values, lines, context)
    if (marked := good & flags.map(bool) & values.map(bool)).any():
        names = quoted(", ".join(sorted(flags.take(marked).compact().texts)))
        line = lines[np.argmax(marked)]
        context.report("warning", "agency.flags", line, flags=names, count=int(marked.sum()))
    step = _step(keys.get("time_step", ""), context)
    if step == "annual":
        stamps = Stamps.of(stamps.year, split=bool((stamps.month > 1).any()))
        step = "annual_maxima" if keys.get("interval_type") == "maximum" else step
    place = _place(keys, comments, context)
    entries = Entries("hydrognomon", values, stamps, lines, place, step=step, unit=unit)
    return [replace(entries.take(good), vetted=step is not None)]
