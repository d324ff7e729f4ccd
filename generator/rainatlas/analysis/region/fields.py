"""A quantity over the region: its values at the gauges and, where they allow it, isohyets."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from rainatlas.analysis.region.basemap import Basemap
from rainatlas.analysis.region.gauges import Gauge, Quantity
from rainatlas.config.region import RegionSettings
from rainatlas.stats import spatial
from rainatlas.stats.arrays import Array

GRID = 160  # nodes along the longer side
LONGEST_REACH_KM = 100
FRINGE = 0.08  # how far isohyets go beyond the outermost gauges, as a share of the network


@dataclass(frozen=True)
class Field:
    """`isohyets` is None exactly when `withheld` says why."""

    quantity: Quantity
    gauges: tuple[Gauge, ...]
    values: tuple[float, ...]
    places: int  # gauges at one spot count once
    levels: tuple[float, ...]  # of the isohyets, and between the colours
    withheld: Literal["too_few", "no_skill", "flat"] | None
    validation: spatial.Validation | None = None
    reach_km: float | None = None
    isohyets: spatial.Contours | None = None

    @property
    def mean(self) -> float:
        return float(np.mean(self.values))


def mapped(gauges: Sequence[Gauge], quantity: Quantity, min_years: int) -> list[Gauge]:
    return [g for g in gauges if g.position and g.value(quantity, min_years) is not None]


def class_limits(values: Sequence[float]) -> tuple[float, ...]:
    """The outer classes are open, so that one stray value does not squeeze all the others."""
    low, high = np.quantile(values, [0.03, 0.97])
    return spatial.round_levels(float(low), float(high), most=min(6, len(values) + 1))


def _reach(points: Array) -> float:
    """Wide enough to close the gaps of an even network, and not those of a patchy one."""
    reach = 1.25 * float(np.quantile(spatial.neighbour_distances(points, 3), 0.8))
    return min(float(f"{reach:.2g}"), LONGEST_REACH_KM)


def _drawn_area(points: Array, reach: float, basemap: Basemap) -> BaseGeometry:
    """Near a gauge, not much outside the network, and on land."""
    stations = shapely.MultiPoint(points)
    west, south, east, north = stations.bounds
    fringe = min(reach / 2, FRINGE * max(east - west, north - south))
    area = shapely.union_all(shapely.buffer(shapely.points(points), reach))
    if not (basemap.own_outline and basemap.land.area):  # which then says where to stop
        area &= stations.convex_hull.buffer(fringe)
    area = area.buffer(-0.9 * fringe).buffer(0.9 * fringe)  # rounds the corners off
    area &= shapely.box(*basemap.frame)
    # Natural Earth lacks the smallest islands, whose gauges would be left with nothing.
    return on_land if (on_land := area & basemap.land).area > 0 else area


def make_field(
    quantity: Quantity, gauges: Sequence[Gauge], basemap: Basemap, settings: RegionSettings
) -> Field:
    estimates = [gauge.estimates[quantity] for gauge in gauges]
    own = tuple(estimate.value for estimate in estimates)
    points, values = spatial.merge_coincident(
        basemap.plane.to_km(np.array([gauge.position for gauge in gauges])),
        np.array(own),
        np.array([estimate.years for estimate in estimates], dtype=float),
    )
    field = Field(quantity, tuple(gauges), own, len(points), class_limits(own), "too_few")
    if len(points) < spatial.LEAST_PLACES:
        return field
    validation = spatial.validate(points, values)
    field = replace(field, validation=validation)
    if validation.skill < validation.least_skill:
        return replace(field, withheld="no_skill")

    reach = settings.reach_km or _reach(points)
    area = spatial.parts(_drawn_area(points, reach, basemap), 2)
    west, south, east, north = area.bounds
    step = max(east - west, north - south) / GRID
    x, y = (np.arange(a - step, b + 2 * step, step) for a, b in ((west, east), (south, north)))
    nodes = np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2)
    surface = validation.interpolate(points, values, nodes)
    shapely.prepare(area)
    shown = surface[shapely.contains_xy(area, nodes[:, 0], nodes[:, 1])]
    low, high = np.quantile(shown if shown.size else values, [0.002, 0.998])
    levels = spatial.round_levels(max(0.0, float(low)), float(high))
    if not levels:
        return replace(field, withheld="flat")
    isohyets = spatial.contours(x, y, surface.reshape(len(y), len(x)), levels, area)
    return replace(field, withheld=None, levels=levels, reach_km=reach, isohyets=isohyets)
