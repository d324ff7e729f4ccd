"""Profile-likelihood intervals.

The bounds of a quantile are its least and greatest values among the laws whose likelihood is
within half a chi-square of the best. The edge of that region is traced once, shape by shape,
and serves every return period.
"""

from functools import lru_cache

import numpy as np
from scipy import special

from rainatlas.stats.arrays import Array, floats
from rainatlas.stats.families import PARETO, Family, Parameters
from rainatlas.stats.frequencies import normal_deviate
from rainatlas.stats.likelihood import log_likelihood
from rainatlas.stats.model import Model
from rainatlas.stats.newton import derivatives, maximise

_SCAN, _SLICES, _RAYS = 25, 40, 32
_PRECISION = 1e-3  # of the fall in log-likelihood


class _Slices:
    """The likelihood at given shapes, of a sample standardised by its fit.

    The unknowns are 1/scale and location/scale, in which it is concave, or nearly so.
    """

    def __init__(self, family: Family, reduced: Array, shapes: Array, anchored: bool) -> None:
        self.family, self.reduced, self.shapes, self.anchored = family, reduced, shapes, anchored
        self.rows = np.arange(len(shapes))
        # The start is a law wide enough to hold every value, whatever its bound.
        lower, upper = family.support(shapes)
        reach = (
            np.fmax(reduced[0] / lower, reduced[-1] / upper)
            if not anchored
            else reduced[-1] / upper
        )
        start = np.zeros((len(shapes), 1 if anchored else 2))
        start[:, 0] = 1 / np.maximum(1, 1.1 * reach)
        self.tops = maximise(self.height, start, iterations=25)[0]
        self.heights = self.height(self.tops, self.rows)

    def laws(self, points: Array, rows: Array) -> Parameters:
        scale = 1 / points[..., 0]
        location = 0 * scale if self.anchored else points[..., 1] * scale
        return Parameters(location, scale, self.shapes[rows])

    def height(self, points: Array, rows: Array) -> Array:
        return log_likelihood(self.family, self.reduced, self.laws(points, rows))

    def edge(self, floor: float) -> Parameters:
        """Where rays from the top of each slice come down to the floor."""
        rows = self.rows[self.heights > floor]
        tops, room = self.tops[rows], self.heights[rows] - floor
        angles = np.linspace(0, 2 * np.pi, _RAYS, endpoint=False)
        circle = (
            np.array([[1.0], [-1.0]]) if self.anchored else np.c_[np.cos(angles), np.sin(angles)]
        )
        curvature = derivatives(self.height, tops, rows, np.full(len(rows), 1e-5))[1]
        usable = np.isfinite(curvature).all(axis=(1, 2), keepdims=True)
        bends, axes = np.linalg.eigh(
            np.where(usable, curvature, self.reduced.size * np.eye(tops.shape[1]))
        )
        radii = np.sqrt(2 * room[:, None] / np.maximum(np.abs(bends), 1e-3))
        rays = np.einsum("pij,pj,rj->pri", axes, radii, circle).reshape(-1, tops.shape[1])
        rows = np.repeat(rows, len(circle))
        return self.laws(self.tops[rows] + self._lengths(rays, rows, floor)[:, None] * rays, rows)

    def _lengths(self, rays: Array, rows: Array, floor: float) -> Array:
        """The longest multiple of each ray that was found to stay above the floor."""
        inner, outer = np.zeros(len(rays)), np.full(len(rays), np.inf)
        pending, length = np.arange(len(rays)), np.ones(len(rays))
        for _ in range(10):
            at = rows[pending]
            reached = self.height(self.tops[at] + length[:, None] * rays[pending], at)
            fall = (self.heights[at] - reached) / (self.heights[at] - floor)
            inside = fall < 1 + _PRECISION
            inner[pending[inside]], outer[pending[~inside]] = length[inside], length[~inside]
            far = ~(np.abs(fall - 1) < _PRECISION)
            pending, length, fall = pending[far], length[far], fall[far]
            if not pending.size:
                break
            low, high = inner[pending], outer[pending]
            guess = length / np.sqrt(fall)  # exact where the slice is a paraboloid
            halved = np.minimum((low + high) / 2, 2 * length)
            length = np.where((low < guess) & (guess < high), guess, halved)
        return inner


@lru_cache(maxsize=8)
def _region(model: Model, confidence: float) -> tuple[Parameters, Array]:
    """Laws on the edge of the region, and the share of zeros that goes with each."""
    family, fitted, n = model.family, model.estimate, model.sample.size
    reduced, anchored = fitted.standardise(model.sample), model.estimator.anchored
    if family is PARETO and not anchored:  # the smallest value serves as the threshold
        reduced, anchored = reduced[1:], True
    u, best = normal_deviate(confidence), float(fitted.shape)
    floor = float(log_likelihood(family, reduced, Parameters(floats(0), floats(1), fitted.shape)))
    floor -= u * u / 2

    low, high = family.regular
    steps = (
        np.sinh(np.linspace(-3, 3, _SCAN)) * u / np.sqrt(n) * (best / 2 if family.anchored else 1)
    )
    scan = np.clip(best + steps, low + 1e-3 * abs(low), high - 1e-3)
    below = np.flatnonzero(~(_Slices(family, reduced, scan, anchored).heights > floor))
    first = scan[max(below[below < _SCAN // 2], default=0)]
    last = scan[min(below[below > _SCAN // 2], default=-1)]
    shapes = np.append(np.linspace(first, last, _SLICES * (4 if anchored else 1)), best)
    slices = _Slices(family, reduced, shapes, anchored)

    shares, costs = _zero_shares(model, u)
    edges = [slices.edge(floor + cost) for cost in costs]
    location, scale, shape = (np.concatenate(parts) for parts in zip(*edges, strict=True))
    laws = Parameters(fitted.location + fitted.scale * location, fitted.scale * scale, shape)
    return laws, np.repeat(shares, [edge.scale.size for edge in edges])


def _zero_shares(model: Model, u: float) -> tuple[Array, Array]:
    """Shares of zeros within the region, and the likelihood that each gives up."""
    if not model.zeros:
        return np.zeros(1), np.zeros(1)
    k, n, best = model.zeros, model.sample.size, model.zero_share
    shares = special.expit(
        special.logit(best) + np.linspace(-2, 2, 41) * u * np.sqrt(1 / k + 1 / n)
    )
    costs = k * np.log(best / shares) + n * np.log((1 - best) / (1 - shares))
    inside = costs < 0.99 * u * u / 2
    return shares[inside], costs[inside]


def profile_bounds(model: Model, p: Array, confidence: float) -> Array:
    laws, zero_shares = _region(model, confidence)
    depths = model.quantiles(p[:, None], laws, zero_shares, quick=True)
    return np.array([depths.min(axis=1), depths.max(axis=1)])
