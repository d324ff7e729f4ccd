"""Which files of a folder are looked at."""

import os
from pathlib import Path

from rainatlas.config import CONFIG_NAME, Config

CATALOGUE_NAME = "stations.csv"


def input_files(path: Path, config: Config) -> tuple[Path, ...]:
    """Every file that `read` looks at, in a stable order."""
    if not path.is_dir():
        beside = path.parent / CATALOGUE_NAME
        return (path, beside) if beside.is_file() and beside != path else (path,)
    found = []
    for parent, folders, names in os.walk(path):
        folders[:] = [name for name in folders if not name.startswith(".")]
        found += [Path(parent, name) for name in names if name != CONFIG_NAME]
    return tuple(sorted(found))
