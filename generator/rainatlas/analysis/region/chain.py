"""Everything that is worked out for the region as a whole."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from rainatlas.analysis.report import StationReport
from rainatlas.config import Config
from rainatlas.errors import Problem


@dataclass(frozen=True)
class RegionAnalysis:
    stations: int
    problems: tuple[Problem, ...] = ()

    def as_json(self) -> dict[str, Any]:
        return {"stations": self.stations}


def analyse_region(
    reports: Sequence[StationReport], config: Config, outline: bytes | None = None
) -> RegionAnalysis:
    return RegionAnalysis(len(reports))
