"""The station files, each read on its own, then gathered into stations."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from rainatlas.building.addresses import page_name
from rainatlas.building.cache import Blob, digest
from rainatlas.building.executors import Made, call
from rainatlas.building.stages import READ
from rainatlas.building.work import ATLAS, Work
from rainatlas.config import Config
from rainatlas.errors import Problem
from rainatlas.pages.kit import Link
from rainatlas.reading import input_files, read


@dataclass(frozen=True)
class Network:
    """By station id. The records stay in the cache until a task needs them."""

    links: Mapping[str, Link]
    stations: Mapping[str, Blob]
    neighbours: Mapping[str, tuple[str, ...]]
    accounts: Blob  # the reading, less its stations


def read_network(
    work: Work, folder: Path, config: Config, problems: list[Problem]
) -> Network | None:
    marks = [(str(f), digest(f.read_bytes())) for f in input_files(folder, config)]
    job = work.start(READ, ATLAS, call(_gather, str(folder), marks, config))
    work.wait([job])
    if not job.output or not (names := work.value(job, "names")):
        return None
    return Network(
        {key: Link(page_name(key), name) for key, name in names.items()},
        {key: job.values[f"station {key}"] for key in names},
        work.value(job, "neighbours"),
        job.values["accounts"],
    )


def _gather(folder: str, marks: object, config: Config) -> Made:
    from rainatlas.series import nearest

    reading = read(folder, config)
    values = {
        "names": {station.id: station.name for station in reading.stations},
        "neighbours": nearest(reading.stations, config),
        "accounts": replace(reading, stations=()),
        **{f"station {station.id}": station for station in reading.stations},
    }
    return Made(values=values, problems=reading.problems)
