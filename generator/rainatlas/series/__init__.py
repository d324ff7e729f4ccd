"""Totals, maxima and peaks; checks against neighbours; gap filling."""

from rainatlas.series.deriving import derive
from rainatlas.series.model import (
    MONTH_NAMES,
    Days,
    Months,
    Omission,
    Removal,
    Series,
    StationSeries,
)
from rainatlas.series.neighbours import distance, nearest

__all__ = [
    "MONTH_NAMES",
    "Days",
    "Months",
    "Omission",
    "Removal",
    "Series",
    "StationSeries",
    "derive",
    "distance",
    "nearest",
]
