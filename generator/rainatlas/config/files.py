"""`[files."GLOB"]`: what cannot be inferred from a file."""

from typing import Literal

from rainatlas.config.base import Settings


class FileSettings(Settings):
    unit: Literal["mm", "tenths", "inches"] | None = None
