"""Reads a file or a folder into stations."""

import csv
from pathlib import Path
from typing import Any

import numpy as np

from rainatlas.config import Config, load_config
from rainatlas.reading.folder import CATALOGUE_NAME, input_files
from rainatlas.reading.result import FileAccount, Reading
from rainatlas.station import Record, Station
from rainatlas.wording import Message


def read(path: str | Path, config: Config | str | Path | None = None) -> Reading:
    """The stations of a file or a folder in the native form."""
    path = Path(path)
    config = load_config(path, config)
    records: dict[str, list[Record]] = {}
    places: dict[str, dict[str, Any]] = {}
    accounts = []
    for file in input_files(path, config):
        if file.suffix != ".csv":
            reason = Message("reading.passed.document")
            accounts.append(FileAccount(file.name, "passed_over", reason=reason))
            continue
        lines = file.read_text("utf-8").splitlines()
        if file.name == CATALOGUE_NAME:
            places = {row["id"]: _place(row, config) for row in csv.DictReader(lines)}
            continue
        keys = dict(line[2:].split(": ", 1) for line in lines if line.startswith("#"))
        header, *rows = [line.split(",") for line in lines if not line.startswith("#")]
        step: Any = keys.get("series", "annual")
        record = Record(
            step,
            np.array([float(row[-1]) for row in rows]),
            np.array([row[0][:4] for row in rows], "datetime64[Y]") if len(header) > 1 else None,
            (file.name,),
            split_years="/" in rows[0][0],
            assumed="series" not in keys,
            record_years=float(keys["record_years"]) if "record_years" in keys else None,
        )
        key = keys.get("id", file.stem)
        records.setdefault(key, []).append(record)
        layouts, units = (Message("reading.layout.long"),), (Message("reading.unit.mm"),)
        accounts.append(
            FileAccount(file.name, "read", layouts, "UTF-8", units, tuple(header), (), (key,))
        )
    stations = tuple(
        Station(key, records=tuple(found), source=config.source, **places.get(key, {"name": key}))
        for key, found in sorted(records.items())
    )
    return Reading(stations, (), tuple(accounts))


def _place(row: dict[str, str], config: Config) -> dict[str, Any]:
    place: dict[str, Any] = {"name": row["name"]}
    if row.get("x_km") and config.crs:
        from pyproj import Transformer

        grid = Transformer.from_crs(config.crs, "EPSG:4326", always_xy=True)
        x, y = float(row["x_km"]) * 1000, float(row["y_km"]) * 1000
        place["longitude"], place["latitude"] = grid.transform(x, y)
    if row.get("elevation_m"):
        place["elevation"] = float(row["elevation_m"])
    return place
