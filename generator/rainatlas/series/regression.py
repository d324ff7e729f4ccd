"""The line that gives a station's totals from those of one neighbour."""

from dataclasses import dataclass

import numpy as np

from rainatlas.series.neighbours import Neighbour
from rainatlas.station import Depths


@dataclass(frozen=True, eq=False)
class Regression:
    """`y`, the station's totals, on `x`, the neighbour's, over the years that both observed."""

    neighbour: Neighbour
    labels: tuple[str, ...]
    x: Depths
    y: Depths
    slope: float
    intercept: float
    r: float
    error: float  # root mean square, each year predicted by a line fitted without it

    def predict(self, x: float) -> float:
        return max(0.0, self.intercept + self.slope * x)


def regress(
    neighbour: Neighbour, labels: tuple[str, ...], x: Depths, y: Depths
) -> Regression | None:
    """None when either gauge hardly ever varies, as in the dry months of a desert."""
    dx, dy = x - x.mean(), y - y.mean()
    sxx, syy = float(dx @ dx), float(dy @ dy)
    if not np.ptp(x) or not np.ptp(y):
        return None
    leverage = 1 / len(x) + dx**2 / sxx
    if leverage.max() > 1 - 1e-9:  # the line rests on one year
        return None
    slope = float(dx @ dy) / sxx
    held_out = np.maximum(y - (dy - slope * dx) / (1 - leverage), 0)
    return Regression(
        neighbour=neighbour,
        labels=labels,
        x=x,
        y=y,
        slope=slope,
        intercept=float(y.mean() - slope * x.mean()),
        r=slope * (sxx / syy) ** 0.5,
        error=float(np.sqrt(np.mean((y - held_out) ** 2))),
    )
