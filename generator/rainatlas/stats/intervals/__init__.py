"""Confidence bands about a fitted law."""

from dataclasses import dataclass

import numpy as np

from rainatlas.stats.arrays import Array, check_share, quiet
from rainatlas.stats.frequencies import check_choice
from rainatlas.stats.intervals.formulas import exact_normal_bounds, textbook_bounds
from rainatlas.stats.intervals.profile import profile_bounds
from rainatlas.stats.intervals.simulated import simulated_bounds
from rainatlas.stats.model import Model

INTERVALS = ("calibrated", "asymptotic", "hydrolab")


@dataclass(frozen=True, eq=False)
class Band:
    """`intervals` names the construction that was used: one of INTERVALS, or `profile`."""

    values: Array
    lower: Array
    upper: Array
    intervals: str


@quiet
def band(model: Model, p: Array, confidence: float, intervals: str) -> Band:
    check_share("confidence", confidence)
    check_choice(intervals, INTERVALS)
    bounds = None if intervals == "calibrated" else textbook_bounds(model, p, confidence, intervals)
    if bounds is None and model.family.shapes and model.estimator.method == "likelihood":
        intervals, bounds = "profile", profile_bounds(model, p, confidence)
    if bounds is None:
        intervals, bounds = "calibrated", exact_normal_bounds(model, p, confidence)
    if bounds is None:
        bounds = simulated_bounds(model, p, confidence)
    values = model.quantiles(p, model.estimate, model.zero_share)
    # At a low confidence, the interval about a biased estimate may not reach it.
    return Band(values, np.minimum(bounds[0], values), np.maximum(bounds[1], values), intervals)
