"""Stations on a map, coloured by a quantity, with or without its isohyets."""

import bisect
import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import altair as alt
import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from rainatlas.analysis.region.basemap import Basemap
from rainatlas.analysis.region.gauges import Quantity
from rainatlas.charts.region import furniture
from rainatlas.charts.region.canvas import Canvas, X, Y
from rainatlas.charts.region.labels import text_width
from rainatlas.charts.region.stations import Mark, fan_out, place_labels
from rainatlas.charts.theme import BLUE, GREY, INK, WIDTH, Plot, layer, plot, rows
from rainatlas.stats.arrays import Array
from rainatlas.stats.spatial import Contours
from rainatlas.wording import Translator

# Both darken steadily, so that they keep their order in grey and for colour-blind readers.
ANNUAL = ("#fcf7bd", "#e0f0b0", "#b9e2b6", "#8fd1bf", "#67bcc8", "#4c9fca", "#447dbb")
DAILY = ("#fff0cf", "#fddcbc", "#f9c2b0", "#efa4ab", "#da88ac", "#b96fac", "#8f5ca4")
ISOHYET = "#27445f"


@dataclass(frozen=True)
class Colouring:
    quantity: Quantity
    levels: Sequence[float]
    isohyets: Contours | None = None


def _class_names(levels: Sequence[float], tr: Translator) -> list[str]:
    limits = [tr.formats.short(level) for level in levels]
    if not limits:
        return [tr("region.chart.with_value")]
    between = (f"{lower}–{upper}" for lower, upper in pairwise(limits))
    return [f"<\u00a0{limits[0]}", *between, f"≥\u00a0{limits[-1]}"]


def _fill(
    colouring: Colouring, names: list[str], lacking: bool, tr: Translator
) -> tuple[alt.Fill, int]:
    """The colours, and the height that their legend needs."""
    palette = ANNUAL if colouring.quantity == "mean_annual" else DAILY
    # A few wide bands in the darkest colours would overwhelm the map.
    darkest = min(len(palette) - 1, (1.4 if colouring.isohyets else 2.5) * len(names) - 1)
    picks = np.linspace(0, darkest, len(names)).round().astype(int)
    colours = [palette[pick] for pick in picks]
    if lacking:
        names, colours = [*names, tr("region.chart.no_value")], [*colours, "white"]
    wraps = sum(text_width(name, 11) + 29 for name in names) > WIDTH
    legend = alt.Legend(
        offset=24,
        symbolType="square" if colouring.isohyets else "circle",
        symbolSize=150 if colouring.isohyets else 90,
        symbolStrokeColor=INK,
        symbolStrokeWidth=0.5,
        columns=4 if wraps else 0,
        columnPadding=10,
    )
    title = tr(f"region.quantity.{colouring.quantity}.axis")
    scale = alt.Scale(domain=names, range=colours)
    return alt.Fill("class:N", title=title, scale=scale, legend=legend), 56 if wraps else 40


def _isohyet_labels(canvas: Canvas, lines: Sequence[BaseGeometry], texts: Sequence[str]) -> None:
    labels, angles = [], []
    for text, line in zip(texts, lines, strict=True):
        for piece in shapely.get_parts(line):
            if piece.length < 70:
                continue
            for share in (0.5, 0.35, 0.65, 0.2, 0.8, 0.42, 0.58, 0.28, 0.72, 0.12, 0.88):
                a, b = (piece.interpolate(share * piece.length + step) for step in (-8, 8))
                angle = round((math.degrees(math.atan2(b.y - a.y, b.x - a.x)) + 90) % 180 - 90)
                middle = ((a.x + b.x) / 2, (a.y + b.y) / 2)
                if a.distance(b) > 15 and (label := canvas.room.centred(text, *middle, 9.5, angle)):
                    labels.append(label)
                    angles.append(angle)
                    break
    style = {"fontSize": 9.5, "fontWeight": "bold", "fontStyle": "italic", "color": ISOHYET}
    canvas.texts("isohyet_labels", labels, angles, halo=True, **style)


def _surface(canvas: Canvas, isohyets: Contours, names: list[str], fill: alt.Fill) -> BaseGeometry:
    """Draws the bands and their lines, and returns the area that they cover."""
    bands = [canvas.project(band) for band in isohyets.bands]
    canvas.shapes("bands", bands, names, [fill], strokeWidth=0)
    canvas.shapes("isohyets", map(canvas.project, isohyets.lines), stroke=ISOHYET, strokeWidth=0.7)
    return shapely.union_all([band.simplify(1).buffer(2, quad_segs=1) for band in bands])


def _station_labels(canvas: Canvas, marks: Sequence[Mark], points: Array, radius: float) -> None:
    labels, size, canvas.room = place_labels(canvas.room, marks, points, radius)
    leaders = [label.leader for label in labels if label.leader]
    strokes = shapely.MultiLineString([[line[:2], line[2:]] for line in leaders])
    canvas.shapes("leaders", [strokes], stroke=GREY, strokeWidth=0.6)
    canvas.texts("labels", labels, halo=True, fontSize=size)


@plot
def station_map(
    basemap: Basemap,
    marks: Sequence[Mark],
    colouring: Colouring | None,
    tr: Translator,
    locator: bool = False,
) -> Plot:
    """`marks` come in order of importance, which counts when there is no room for all labels."""
    canvas = Canvas(basemap, tr)
    isohyets = colouring.isohyets if colouring else None
    radius = 5.0 if len(marks) <= 40 else 4.2 if len(marks) <= 120 else 3.4
    if isohyets or not colouring:
        radius -= 1
    degrees = np.array([mark.position for mark in marks])
    points = fan_out(canvas.pixels(basemap.plane.to_km(degrees)), radius)
    for x, y in points.tolist():
        canvas.room.take((x - radius, y - radius, x + radius, y + radius))

    tooltip = [
        alt.Tooltip("name:N", title=tr("common.station")),
        alt.Tooltip("code:N", title=tr("region.head.code")),
    ]
    classes, legend_height = [""] * len(marks), 0
    fill: Any = alt.Fill(value=BLUE)
    covered: BaseGeometry = shapely.Polygon()
    canvas.ground()
    if colouring:
        names, lacking = _class_names(colouring.levels, tr), tr("region.chart.no_value")
        classes = [
            lacking if m.value is None else names[bisect.bisect_right(colouring.levels, m.value)]
            for m in marks
        ]
        fill, legend_height = _fill(colouring, names, lacking in classes, tr)
        title = tr(f"region.quantity.{colouring.quantity}.axis")
        tooltip.append(alt.Tooltip("value:N", title=title))
        if isohyets:
            covered = _surface(canvas, isohyets, names, fill)
    canvas.linework()
    if locator or basemap.coast.is_empty:
        furniture.locator(canvas, shapely.MultiPoint(points).buffer(60, quad_segs=2), covered)
    furniture.scale_bar(canvas, covered)
    if colouring and isohyets:
        lines = [canvas.project(line) for line in isohyets.lines]
        _isohyet_labels(canvas, lines, [tr.formats.short(level) for level in colouring.levels])
    _station_labels(canvas, marks, points, radius)
    furniture.country_names(canvas, covered)

    data = rows(
        x=points[:, 0].round(1),
        y=points[:, 1].round(1),
        size=(round((2 if colouring and m.value is None else 4) * radius**2) for m in marks),
        name=(mark.name for mark in marks),
        code=(mark.code for mark in marks),
        value=(tr.formats.depth(mark.value) for mark in marks),
        href=(mark.href for mark in marks),
        **{"class": classes},
    )
    dots = layer("stations").mark_point(stroke=INK, strokeWidth=0.8, opacity=1)
    size = alt.Size("size:Q", scale=None)
    # Drawn last to first, so that the most important lie on top.
    canvas.add(
        "stations", dots.encode(X, Y, fill, size, href="href:N", tooltip=tooltip), data[::-1]
    )
    links = [
        {"href": row["href"], "text": row["name"], "x": row["x"], "y": row["y"]}
        for row in sorted(data, key=lambda row: (row["name"], row["code"]))
        if row["href"]
    ]
    return canvas.finish(legend_height, links)
