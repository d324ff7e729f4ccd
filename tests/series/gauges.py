"""Small stations made by hand."""

import functools

import numpy as np

import rainatlas
from rainatlas.config import Config
from rainatlas.series import nearest
from rainatlas.station import Record, Station
from rainatlas.wording import translator
from tests.support import real_data


def calendar(first, years):
    """Every day of so many September years."""
    return np.arange(f"{first}-09-01", f"{first + years}-09-01", dtype="datetime64[D]")


def daily(dates, values=0.0, *, on=None, missing=(), id="A", km=0.0, **record):
    """`on` sets single days; `missing` holds days, or pairs of first and last day."""
    values = np.broadcast_to(values, dates.shape).astype(float)
    for day, depth in (on or {}).items():
        values[dates == np.datetime64(day)] = depth
    keep = np.ones(len(dates), dtype=bool)
    for gap in missing:
        first, last = (gap, gap) if isinstance(gap, str) else gap
        keep &= (dates < np.datetime64(first)) | (dates > np.datetime64(last))
    return station(
        Record("daily", values[keep], dates[keep], ("days.csv",), **record), id=id, km=km
    )


def yearly(values, first=1950, *, step="annual", id="A", km=0.0):
    """NaN stands for a year that the file lacks."""
    values = np.array(values, dtype=float)
    years = np.datetime64(str(first), "Y") + np.arange(len(values))
    keep = ~np.isnan(values)
    record = Record(step, values[keep], years[keep], ("years.csv",), split_years=True)
    return station(record, id=id, km=km)


def station(*records, id="A", km=0.0):
    """`km` north of the origin; None for no position."""
    place = {} if km is None else {"latitude": 36 + km / 111.195, "longitude": 3.0}
    return Station(id, f"Gauge {id}", records, **place)


def rain(dates, seed=0, wet=0.25, scale=8.0):
    random = np.random.default_rng(seed)
    return (random.gamma(0.8, scale, len(dates)) * (random.random(len(dates)) < wet)).round(1)


def nearby(values, seed):
    """The same storms at another gauge."""
    return (values * np.random.default_rng(seed).lognormal(0, 0.2, len(values))).round(1)


def deciding(**decisions):
    return Config(stations={"A": decisions})


def reasons(series):
    return {gap.label: translator().say(gap.reason) for gap in series.left_out}


@functools.cache
def _provence():
    stations = rainatlas.read(real_data("networks/provence-daily")).stations
    return {s.id: s for s in stations}, nearest(stations, Config())


def provence(name):
    """The longest record of that name, and its neighbours."""
    stations, neighbours = _provence()
    named = [s for s in stations.values() if s.name.upper() == name]
    found = max(named, key=lambda s: len(s.records[0].values))
    return found, [stations[id] for id in neighbours[found.id]]
