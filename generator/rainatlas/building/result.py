"""What a build gives back."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from rainatlas.errors import Problem


@dataclass(frozen=True)
class Build:
    """`home` is None when nothing could be published, and `volumes` lists the PDF and Word files.

    `stations` maps the id of each station that was built to the name of its page, to which .qmd,
    .html, .pdf and .docx are added. `redone` counts, by stage, the tasks that the cache lacked, and
    `seconds` adds up the time that they held a worker. The names of the stages may change.
    """

    out: Path
    renderer: Literal["quarto", "builtin"]
    problems: tuple[Problem, ...]
    stations: Mapping[str, str] = field(default_factory=dict)
    home: Path | None = None
    volumes: tuple[Path, ...] = ()
    redone: Mapping[str, int] = field(default_factory=dict)
    seconds: Mapping[str, float] = field(default_factory=dict)
