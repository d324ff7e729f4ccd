"""What helps to read a map: its scale bar, its locator and the names of countries."""

import math
import textwrap

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from rainatlas.analysis.region.countries import Country
from rainatlas.charts.region.canvas import COAST, SEA, Canvas
from rainatlas.charts.region.labels import Box, Label, text_width
from rainatlas.charts.theme import GREY, INK, VERMILION, WIDTH

LOCATOR = 104  # pixels
TRUE_SCALE_KM = 4000  # on a wider map, no one scale holds


def _corner(canvas: Canvas, width: float, height: float, avoid: BaseGeometry) -> Box | None:
    """The free corner that hides least, the lower ones first."""
    boxes = [
        (x, y, x + width, y + height)
        for y in (canvas.height - height - 6, 6)
        for x in (6, WIDTH - width - 6)
    ]
    free = [box for box in boxes if canvas.room.is_free(box)]
    return min(free, key=lambda box: round((shapely.box(*box) & avoid).area), default=None)


def scale_bar(canvas: Canvas, avoid: BaseGeometry) -> None:
    if WIDTH / canvas.scale > TRUE_SCALE_KM:
        return
    longest = 0.22 * WIDTH / canvas.scale
    power = 10.0 ** math.floor(math.log10(longest))
    km = max(factor * power for factor in (1, 2, 5) if factor * power <= longest)
    length, text = km * canvas.scale, f"{canvas.tr.formats.short(km)}\u00a0km"
    size = (length + 6 + text_width(text, 10) / 2, 22)
    box = _corner(canvas, *size, avoid) or (6, canvas.height - 28, 6 + size[0], canvas.height - 6)
    canvas.room.take(box)
    x, y = box[0] + 5, box[3] - 6
    halves = [shapely.box(x + i * length / 2, y, x + (i + 1) * length / 2, y + 4) for i in (0, 1)]
    for name, half, fill in zip(("bar", "bar_end"), halves, (INK, "white"), strict=True):
        canvas.shapes(name, [half], fill=fill, stroke=INK, strokeWidth=0.7)
    ends = [Label("0", x, y - 7, "center", box), Label(text, x + length, y - 7, "center", box)]
    canvas.texts("scale", ends, halo=True, fontSize=10)


def _name(canvas: Canvas, country: Country) -> str:
    return country.names.get(canvas.tr.formats.locale.language) or country.names["en"]


def locator(canvas: Canvas, avoid: BaseGeometry, covered: BaseGeometry) -> None:
    """Where the frame lies in its part of the world, if a corner is free."""
    box = _corner(canvas, LOCATOR, LOCATOR, avoid | covered)
    far = canvas.basemap.locator
    if not (far and far.countries and box) or (shapely.box(*box) & covered).area > 200:
        return
    canvas.room.take(box)
    centre, scale = np.array(box[:2]) + LOCATOR / 2, LOCATOR / far.width_km

    def shrunk(shape: BaseGeometry) -> BaseGeometry:
        return shapely.transform(shape, lambda km: centre + km * (scale, -scale))

    lands = [shrunk(country.shape) for country in far.countries]
    here = shrunk(shapely.box(*canvas.basemap.frame))
    here = (here | here.centroid.buffer(2.5)).envelope
    canvas.shapes("far_sea", [shapely.box(*box)], fill=SEA)
    canvas.shapes("far_land", lands, fill="white", stroke=COAST, strokeWidth=0.4)
    canvas.shapes("far_frame", [shapely.box(*box)], stroke=INK, strokeWidth=0.6)
    canvas.shapes("here", [here], stroke=VERMILION, strokeWidth=1.4)
    land, country = min(
        zip(lands, far.countries, strict=True), key=lambda pair: _rank(pair[0], here)
    )
    lines = textwrap.wrap(_name(canvas, country), 16, max_lines=2, placeholder="…")
    half = max(text_width(line, 9) for line in lines) / 2 + 3
    # Above or below the frame, on the side where most of the country lies.
    middle, rise = land.centroid, 5 * len(lines)
    x = min(max(middle.x, box[0] + half), box[2] - half)
    above, below = here.bounds[1] - rise - 3, here.bounds[3] + rise + 3
    y = min(middle.y, above) if middle.y < here.centroid.y else max(middle.y, below)
    y = min(max(y, box[1] + rise + 2), box[3] - rise - 2)
    labels = [Label(line, x, y - rise + 5 + 10 * i, "center", box) for i, line in enumerate(lines)]
    canvas.texts("far_name", labels, halo=True, fontSize=9)


def country_names(canvas: Canvas, avoid: BaseGeometry) -> None:
    """Only where there is a border to explain."""
    if len(canvas.basemap.countries) < 2:
        return
    labels = []
    grid = np.stack(np.meshgrid(range(20, WIDTH, 14), range(12, canvas.height, 14)), axis=-1)
    spots = np.asarray(shapely.points(grid.reshape(-1, 2)))
    for country in canvas.basemap.countries:
        text = _name(canvas, country).upper()
        free = canvas.project(country.shape).simplify(1).buffer(0) - avoid
        inside = spots[shapely.contains(free, spots)]
        if len(inside) < 6:
            continue
        for spot in inside[np.argsort(-shapely.distance(inside, free.boundary))][:40]:
            half = text_width(text, 10) / 2
            box = shapely.box(spot.x - half, spot.y - 6, spot.x + half, spot.y + 6)
            if free.contains(box) and (label := canvas.room.centred(text, spot.x, spot.y, 10)):
                labels.append(label)
                break
    canvas.texts("countries", labels, fontSize=10, color=GREY, fontStyle="italic")


def _rank(land: BaseGeometry, here: BaseGeometry) -> tuple[float, float]:
    return -(land & here).area, land.distance(here)
