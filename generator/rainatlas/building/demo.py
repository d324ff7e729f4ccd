"""`rainatlas demo`: a simulated daily network, with the gaps and slips of a real one."""

import json
from pathlib import Path

import numpy as np

from rainatlas.building.weather import Weather, scatter_sites
from rainatlas.config import CONFIG_NAME
from rainatlas.errors import ConfigError
from rainatlas.station import Depths
from rainatlas.wording import Templates, Translator, translator

MOST_YEARS = 300
FAULTS_FROM = 20  # years; a shorter record is left sound
SLIPPED, TYPED_DRY, MOVED = 2, 4, 6  # the stations that carry a fault


def _names(count: int, tr: Translator) -> list[str]:
    things, places = tr("demo.things").split(", "), tr("demo.places").split(", ")
    names = []
    for index in range(count):
        lap, rank = divmod(index, len(things) * len(places))
        # The lengths of the lists share no factor, so that every pair comes once in a lap.
        name = tr("demo.name", thing=things[rank % len(things)], place=places[rank % len(places)])
        names.append(f"{name} {lap + 1}" if lap else name)
    return names


def _open_gaps(rain: Depths, weather: Weather, index: int, rng: np.random.Generator) -> None:
    """Late openings, closures of a year or two, lost monthly sheets and missed days."""
    years = int(weather.years[-1]) + 1
    if index % 3 == 1:
        rain[weather.years < rng.integers(0, years // 3 + 1)] = np.nan
    if index % 4 == 3 and years >= FAULTS_FROM:
        closed = rng.integers(years // 2, years - 3)
        rain[(weather.years >= closed) & (weather.years <= closed + rng.integers(2))] = np.nan
    for _ in range(rng.poisson(years / 25)):
        year, month = rng.integers(years), rng.integers(12)
        rain[(weather.years == year) & (weather.months == month)] = np.nan
    for _ in range(rng.poisson(years / 25)):
        start = rng.integers(len(rain))
        rain[start : start + rng.integers(1, 6)] = np.nan


def _add_fault(rain: Depths, weather: Weather, index: int) -> None:
    """Gives the checks against neighbours something to find."""
    years = int(weather.years[-1]) + 1
    later = weather.years >= years // 2
    if years < FAULTS_FROM:
        return
    if index == SLIPPED:
        day = np.nanargmin(np.where(later, np.abs(rain - 32), np.nan))
        rain[day] = 10 * round(rain[day], 1)
    elif index == TYPED_DRY:
        december = later & (weather.months == 11)
        totals = np.bincount(weather.years[december], rain[december])
        rain[december & (weather.years == np.nanargmax(totals))] = 0
    elif index == MOVED:
        rain[later] *= 0.8


def _rows(dates: list[str], rain: Depths) -> str:
    """From the first reading on, with an empty cell for a missing day."""
    tenths = np.where(np.isnan(rain), -1, np.rint(rain * 10)).astype(np.int64)
    cells = [f",{value / 10:.1f}\n" for value in range(tenths.max() + 1)] + [",\n"]
    start = int(np.argmax(tenths >= 0))
    pairs = zip(dates[start:], tenths[start:].tolist(), strict=True)
    return "".join([date + cells[value] for date, value in pairs])


def _write(path: Path, text: str) -> None:
    with path.open("x", encoding="utf-8", newline="\n") as file:
        file.write(text)


def _write_network(folder: Path, stations: int, years: int, seed: int, language: str) -> None:
    tr = translator(language)
    settings = {"title": tr("demo.title"), "source": tr("demo.source"), "language": language}
    lines = [f"# {line}" for line in tr("demo.comment", seed=seed).splitlines()]
    lines += [f"{key} = {json.dumps(text, ensure_ascii=False)}" for key, text in settings.items()]
    # First, so that even an interrupted run cannot pass for real data.
    _write(folder / CONFIG_NAME, "\n".join([*lines, "simulated = true", ""]))

    weather = Weather(years, np.random.default_rng([seed, 0]))
    dates = np.datetime_as_string(weather.dates).tolist()
    sites = scatter_sites(stations, np.random.default_rng([seed, 1]))
    catalogue = ["id,name,latitude,longitude,elevation"]
    for index, (site, name) in enumerate(zip(sites, _names(stations, tr), strict=True)):
        rng = np.random.default_rng([seed, 2, index])
        rain = weather.rain(site, rng)
        _open_gaps(rain, weather, index, rng)
        _add_fault(rain, weather, index)
        code = f"SIM{index + 1:0{max(3, len(str(stations)))}d}"
        head = f"# id: {code}\n# name: {name}\n# source: {settings['source']}\n# unit: mm\n"
        _write(folder / f"{code.lower()}.csv", f"{head}date,rain_mm\n{_rows(dates, rain)}")
        catalogue.append(
            f"{code},{name},{site.latitude:.4f},{site.longitude:.4f},{site.elevation:.0f}"
        )
    _write(folder / "stations.csv", "\n".join([*catalogue, ""]))


def write_demo(
    folder: Path, *, stations: int = 12, years: int = 50, seed: int = 0, language: str = "en"
) -> None:
    """Write the network into a new or empty folder. The same arguments give the same files."""
    if stations < 1 or not 1 <= years <= MOST_YEARS or seed < 0:
        raise ConfigError.because("demo.error.size", most=MOST_YEARS)
    if language not in (known := Templates().languages()):
        raise ConfigError.because("demo.error.language", language=language, known=known)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        # Simulated files must never lie among real ones, whatever their names.
        if any(not path.name.startswith(".") for path in folder.iterdir()):
            raise ConfigError.because("demo.error.not_empty", folder=str(folder))
        _write_network(folder, stations, years, seed, language)
    except OSError as error:
        cause = error.strerror or str(error)
        raise ConfigError.because("demo.error.write", folder=str(folder), cause=cause) from error
