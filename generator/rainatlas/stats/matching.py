"""Estimation by matching a sample's centre, spread and shape ratio with those of the law."""

from functools import cache

import numpy as np

from rainatlas.stats.arrays import Array, frozen, quiet
from rainatlas.stats.families import Family, Parameters
from rainatlas.stats.moments import sample_moments, sorted_lmoments


def anchor(statistics: list[Array], anchored: bool) -> list[Array]:
    """Above a known origin, the mean fixes the scale and the relative spread fixes the shape."""
    if not anchored:
        return statistics
    mean, spread = statistics[:2]
    return [np.zeros_like(mean), mean, spread / mean]


def sample_statistics(samples: Array, linear: bool, anchored: bool) -> list[Array]:
    """From the L-moments of sorted samples if `linear`, else from their ordinary moments."""
    return anchor(
        list(sorted_lmoments(samples, 3) if linear else sample_moments(samples)), anchored
    )


def _law_statistics(
    family: Family, shape: Array, linear: bool, anchored: bool, order: int
) -> list[Array]:
    return anchor(family.lmoments(shape, order) if linear else family.moments(shape), anchored)


@cache
def _ratios(family: Family, linear: bool, anchored: bool) -> tuple[Array, Array]:
    """The shape ratio against the shape, finely enough to be read backwards to six figures."""
    shapes = family.grid(2000)
    ratios = _law_statistics(family, shapes, linear, anchored, 2 if anchored else 3)[2]
    exists = np.isfinite(ratios)
    return frozen(ratios[exists]), frozen(shapes[exists])


@quiet
def match(
    family: Family, statistics: list[Array], linear: bool = True, anchored: bool = False
) -> Parameters:
    """NaN where no member of the family has such a ratio."""
    centre, spread, ratio = statistics
    shape = np.zeros_like(centre)
    if family.shapes:
        shape = np.interp(ratio, *_ratios(family, linear, anchored), left=np.nan, right=np.nan)
    unit_centre, unit_spread = _law_statistics(family, shape, linear, anchored, 2)[:2]
    scale = np.where(np.isnan(shape), np.nan, spread / unit_spread)
    return Parameters(centre - scale * unit_centre, scale, shape)
