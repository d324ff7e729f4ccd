"""Statistics: arrays in, frozen results out. Nothing here reads a file or draws a chart."""

from rainatlas.stats.arrays import Array
from rainatlas.stats.checks import (
    Break,
    BuishandBreak,
    Check,
    Outliers,
    RankSum,
    Serial,
    Trend,
    run_checks,
)
from rainatlas.stats.description import (
    Class,
    Classes,
    Interval,
    MomentIntervals,
    Summary,
    classes,
    describe,
    moment_intervals,
)
from rainatlas.stats.fitted import Fit
from rainatlas.stats.fitting import fit
from rainatlas.stats.frequencies import POSITIONS, Paper, period_for_risk, plotting_positions, risk
from rainatlas.stats.goodness import AndersonDarling, ChiSquare, FitTest, KolmogorovSmirnov
from rainatlas.stats.intervals import Band
from rainatlas.stats.laws import DEFAULT_LAWS, LAWS
from rainatlas.stats.quantiles import Quantile, Quantiles
from rainatlas.stats.selection import Ranked, Selection, Spread, select

__all__ = [
    "DEFAULT_LAWS",
    "LAWS",
    "POSITIONS",
    "AndersonDarling",
    "Array",
    "Band",
    "Break",
    "BuishandBreak",
    "Check",
    "ChiSquare",
    "Class",
    "Classes",
    "Fit",
    "FitTest",
    "Interval",
    "KolmogorovSmirnov",
    "MomentIntervals",
    "Outliers",
    "Paper",
    "Quantile",
    "Quantiles",
    "RankSum",
    "Ranked",
    "Selection",
    "Serial",
    "Spread",
    "Summary",
    "Trend",
    "classes",
    "describe",
    "fit",
    "moment_intervals",
    "period_for_risk",
    "plotting_positions",
    "risk",
    "run_checks",
    "select",
]
