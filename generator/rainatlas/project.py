"""Files that the settings or the notes name. Only those inside the stations folder are read."""

from pathlib import Path

from rainatlas.errors import Problem, ReadError
from rainatlas.wording import Message


def project_file(folder: Path, name: str) -> bytes:
    try:
        path = (folder / name.replace("\\", "/")).resolve()
        if not path.is_relative_to(folder.resolve()):
            raise ReadError(Problem("error", Message("config.file_outside"), file=name))
        return path.read_bytes()
    except (OSError, ValueError):
        raise ReadError(Problem("error", Message("config.file_missing"), file=name)) from None
