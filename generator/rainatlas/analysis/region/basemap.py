"""The frame of the maps and what lies under the stations, in kilometres on one plane."""

from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from rainatlas.analysis.region.countries import Box, Country, countries
from rainatlas.analysis.region.outline import read_outline
from rainatlas.errors import Problem, ReadError
from rainatlas.stats.arrays import Array
from rainatlas.stats.spatial import Plane, parts

LONE_SPAN_KM = 240  # around a single place, so as to show where it is
LEAST_SPAN_KM = 4
MARGIN = 0.12  # around the stations, as a share of their extent
SHORE_KM = (20, 500)  # the widths of the maps that may be stretched to a coast
LOCATOR_KM = (1500, 4000, 7000)
DETAIL = 1000  # shapes are simplified to this fraction of the frame's width
LOCATOR_DETAIL = 200


@dataclass(frozen=True)
class Locator:
    """A small square map that situates the frame in its part of the world."""

    width_km: float
    countries: tuple[Country, ...]


@dataclass(frozen=True)
class Basemap:
    """With `own_outline`, `land` and `coast` are the user's polygons and lines."""

    plane: Plane
    frame: Box
    land: BaseGeometry
    coast: BaseGeometry
    borders: BaseGeometry
    countries: tuple[Country, ...]
    locator: Locator | None
    own_outline: bool


def _frame(shown: BaseGeometry, margin: float) -> Box:
    """A box about what is shown, neither taller than wide nor too flat for a page."""
    west, south, east, north = shown.bounds
    span = max(east - west, north - south)
    padding = 2 * margin * span if span > 0.2 else LONE_SPAN_KM
    height = north - south + padding
    width = max(east - west + padding, height / 0.8 if span > 0.2 else height / 0.6, LEAST_SPAN_KM)
    height = max(height, 0.55 * width)
    x, y = (west + east) / 2, (south + north) / 2
    return x - width / 2, y - height / 2, x + width / 2, y + height / 2


def _flatten(shape: BaseGeometry, plane: Plane, frame: Box, dimension: int) -> BaseGeometry:
    """Degrees to kilometres. Long edges follow parallels, which the projection bends."""
    width = frame[2] - frame[0]
    flat = shapely.transform(shapely.segmentize(shape, max(0.25, width / 20_000)), plane.to_km)
    return _trim(flat, frame, dimension)


def _trim(shape: BaseGeometry, frame: Box, dimension: int) -> BaseGeometry:
    pieces = shapely.simplify(shapely.get_parts(shape), (frame[2] - frame[0]) / DETAIL)
    simple = (
        shapely.union_all(shapely.make_valid(pieces))
        if dimension == 2
        else parts(shapely.GeometryCollection(list(pieces)), 1)
    )
    return parts(parts(simple, dimension) & shapely.box(*frame), dimension)


def _flat_countries(found: list[Country], plane: Plane, frame: Box) -> tuple[Country, ...]:
    flat = (Country(country.names, _flatten(country.shape, plane, frame, 2)) for country in found)
    return tuple(country for country in flat if not country.shape.is_empty)


def _locator(plane: Plane, frame: Box) -> Locator | None:
    """Widens until it shows enough sea for the reader to recognise the land."""
    locator = None
    for width in (w for w in LOCATOR_KM if w > 3 * (frame[2] - frame[0])):
        box = (-width / 2, -width / 2, width / 2, width / 2)
        locator = Locator(width, _flat_countries(countries(plane, box, LOCATOR_DETAIL), plane, box))
        land = sum(country.shape.area for country in locator.countries) / width**2
        if 0.005 < land < 0.9:
            break
    return locator


def _natural_earth(plane: Plane, frame: Box) -> Basemap:
    found = countries(plane, frame, DETAIL)
    land = parts(shapely.union_all([country.shape for country in found]), 2)
    edges = shapely.union_all([parts(country.shape, 2).boundary for country in found])
    return Basemap(
        plane=plane,
        frame=frame,
        land=_flatten(land, plane, frame, 2),
        coast=_flatten(land.boundary, plane, frame, 1),
        borders=_flatten(shapely.line_merge(parts(edges - land.boundary, 1)), plane, frame, 1),
        countries=_flat_countries(found, plane, frame),
        locator=_locator(plane, frame),
        own_outline=False,
    )


def _with_coast(plane: Plane, stations: BaseGeometry) -> Box:
    """A shore that lies just out of sight is brought in, as it tells most about a place."""
    frame = _frame(stations, MARGIN)
    width = frame[2] - frame[0]
    if stations.envelope.length < 1 or not SHORE_KM[0] < width < SHORE_KM[1]:
        return frame
    near = stations.convex_hull.buffer(0.5 * width)
    land = shapely.union_all([country.shape for country in countries(plane, near.bounds, DETAIL)])
    sea = near - _flatten(land, plane, near.bounds, 2)
    sea = sea.buffer(-0.08 * width)  # leaves out inlets, and makes room for a strip of open water
    if sea.is_empty or (sea & shapely.box(*frame)).area > 0.02 * width**2:
        return frame
    offshore = shapely.Point(shapely.shortest_line(stations, sea).coords[1])
    return _frame(stations | offshore, MARGIN * 0.8)


def make_basemap(
    degrees: Array, outline: bytes | None, file: str | None
) -> tuple[Basemap, tuple[Problem, ...]]:
    """An outline that cannot be used is reported, and Natural Earth takes its place."""
    plane = Plane.around(np.asarray(degrees, dtype=float))
    stations = shapely.MultiPoint(plane.to_km(degrees))
    problems: tuple[Problem, ...] = ()
    if outline is not None:
        try:
            area, lines = read_outline(outline, file, plane, stations)
        except ReadError as error:
            problems = (error.problem,)
        else:
            frame = _frame(stations.buffer(0.1).envelope | lines.envelope, 0.07)
            if lines.envelope.area > 25 * shapely.box(*_frame(stations, MARGIN)).area:
                frame = _frame(stations, MARGIN)  # the gauges would be lost in it
            land, coast = _trim(area, frame, 2), _trim(lines, frame, 1)
            nothing = shapely.MultiLineString()
            return Basemap(plane, frame, land, coast, nothing, (), _locator(plane, frame), True), ()
    return _natural_earth(plane, _with_coast(plane, stations)), problems
