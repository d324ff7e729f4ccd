"""Newton's method on many small problems at once, with derivatives by finite differences."""

from collections.abc import Callable
from itertools import combinations

import numpy as np

from rainatlas.stats.arrays import Array

# Takes points of shape (..., problems, unknowns) and the numbers of those problems.
Objective = Callable[[Array, Array], Array]

_STEP = 1e-4
_GAIN = 1e-9  # what is left to gain at a point that counts as the top


def derivatives(f: Objective, points: Array, rows: Array, steps: Array) -> tuple[Array, Array]:
    """The gradient, and the Hessian with its sign changed."""
    count = points.shape[-1]
    axes, pairs = np.eye(count), list(combinations(range(count), 2))
    moves = np.array([*axes, *(axes[i] + axes[j] for i, j in pairs)])
    stencil = np.vstack([np.zeros(count), moves, -moves])
    values = f(points + stencil[:, None, :] * steps[:, None], rows)
    ahead, behind = values[1 : len(moves) + 1], values[len(moves) + 1 :]
    bends = (2 * values[0] - ahead - behind) / steps**2
    curvature = bends[:count].T[:, :, None] * axes
    for index, (i, j) in enumerate(pairs, count):
        curvature[:, i, j] = curvature[:, j, i] = (bends[index] - bends[i] - bends[j]) / 2
    return ((ahead - behind)[:count] / (2 * steps)).T, curvature


def maximise(f: Objective, start: Array, iterations: int = 60) -> tuple[Array, Array]:
    """The best points found, and whether each is a true maximum: flat, and curved downwards."""
    points, rows = start.copy(), np.arange(len(start))
    heights, steps = f(points, rows), np.full(len(start), _STEP)
    converged = np.zeros(len(start), dtype=bool)
    rows = rows[np.isfinite(heights)]
    for _ in range(iterations):
        if not rows.size:
            break
        gradient, curvature = derivatives(f, points[rows], rows, steps[rows])
        # Next to the law's bound, the stencil steps over the edge: it is tried again smaller.
        inside = np.isfinite(curvature).all(axis=(1, 2))
        cramped, rows, gradient = rows[~inside], rows[inside], gradient[inside]
        steps[cramped] /= 10
        bends, axes = np.linalg.eigh(curvature[inside])
        slopes = np.einsum("pij,pi->pj", axes, gradient)
        # Taking the size of each curvature makes the move climb even on a saddle.
        reach = slopes / np.maximum(np.abs(bends), 1e-6)
        moves = np.einsum("pij,pj->pi", axes, reach)
        moves /= np.maximum(1, 2 * np.abs(moves).max(axis=1, keepdims=True))
        gain, concave = (reach * slopes).sum(axis=1), bends[:, 0] > 0
        climbed = _climb(f, points, heights, rows, moves, gain > _GAIN)
        # Finite differences may promise a last gain that no move can collect.
        converged[rows] = concave & ~climbed & (gain < 1e-4)
        rows = np.concatenate([rows[climbed], cramped[steps[cramped] > 5e-7]])
    return points, converged


def _climb(
    f: Objective, points: Array, heights: Array, rows: Array, moves: Array, wanted: Array
) -> Array:
    """Makes each wanted move in place, shortened until it gains height. Says which did."""
    climbed, trying = np.zeros(len(rows), dtype=bool), np.flatnonzero(wanted)
    for length in 0.4 ** np.arange(12):
        if not trying.size:
            break
        which = rows[trying]
        trial = points[which] + length * moves[trying]
        reached = f(trial, which)
        better = reached > heights[which]
        points[which[better]], heights[which[better]] = trial[better], reached[better]
        climbed[trying[better]] = True
        trying = trying[~better]
    return climbed
