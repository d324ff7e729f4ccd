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
from rainatlas.charts.region.canvas import Canvas, X, Y
from rainatlas.charts.region.labels import Label, Room, text_width
from rainatlas.charts.theme import BLUE, GREY, INK, WIDTH, Plot, layer, plot, rows
from rainatlas.stats.arrays import Array
from rainatlas.stats.spatial import Contours
from rainatlas.wording import Translator

# Both darken steadily, so that they keep their order in grey and for colour-blind readers.
ANNUAL = ("#fbf6b8", "#dcefae", "#b0deb4", "#7ecabb", "#4db2c2", "#2f92c0", "#2a69ac")
DAILY = ("#feebd2", "#fdd2b8", "#fbb1a9", "#f68da8", "#e469a4", "#bd4a9b", "#85368c")
ISOHYET = "#27445f"
TEXT = 10


@dataclass(frozen=True)
class Mark:
    """A station. The first of its `labels` for which all stations have room is used."""

    position: tuple[float, float]
    name: str
    code: str
    labels: tuple[str, ...]
    value: float | None
    href: str | None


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
    margin = 1 if len(names) < 4 else 0
    picks = np.linspace(margin, len(palette) - 1 - margin, len(names)).round().astype(int)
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


def place_labels(
    room: Room, marks: Sequence[Mark], points: Array, radius: float
) -> tuple[list[Label], Room]:
    """With the last kind of label, those that find no room are left out."""
    kinds = min(len(mark.labels) for mark in marks)
    # The most crowded choose first, while there is still room around them.
    crowding = (np.abs(points[:, None] - points).max(axis=2) < 30).sum(axis=1)
    order = np.argsort(-crowding, kind="stable") if len(marks) <= 100 else np.arange(len(marks))
    labels: list[Label] = []
    trial = room
    for kind in range(kinds):
        labels, trial = [], room.copy()
        for index in order:
            x, y = points[index].tolist()
            label = trial.beside(marks[index].labels[kind], x, y, radius, TEXT, len(marks) <= 100)
            if label:
                labels.append(label)
            elif kind < kinds - 1:
                break
        else:
            break
    return labels, trial


@plot
def station_map(
    basemap: Basemap,
    marks: Sequence[Mark],
    colouring: Colouring | None,
    tr: Translator,
    locator: bool = False,
) -> Plot:
    canvas = Canvas(basemap, tr)
    points = canvas.pixels(basemap.plane.to_km(np.array([mark.position for mark in marks])))
    isohyets = colouring.isohyets if colouring else None
    radius = (5.0 if len(marks) <= 40 else 4.0 if len(marks) <= 120 else 3.2) - (
        1 if isohyets or not colouring else 0
    )
    for x, y in points.tolist():
        canvas.room.take((x - radius, y - radius, x + radius, y + radius))

    tooltip = [
        alt.Tooltip("name:N", title=tr("common.station")),
        alt.Tooltip("code:N", title=tr("region.head.code")),
    ]
    classes = [""] * len(marks)
    fill: Any = alt.Fill(value=BLUE)
    covered: BaseGeometry = shapely.Polygon()
    legend_height = 0
    canvas.ground()
    if colouring:
        names = _class_names(colouring.levels, tr)
        classes = [
            tr("region.chart.no_value")
            if mark.value is None
            else names[bisect.bisect_right(colouring.levels, mark.value)]
            for mark in marks
        ]
        fill, legend_height = _fill(colouring, names, any(m.value is None for m in marks), tr)
        title = tr(f"region.quantity.{colouring.quantity}.axis")
        tooltip.append(alt.Tooltip("value:N", title=title))
        if isohyets:
            bands = [canvas.project(band) for band in isohyets.bands]
            lines = [canvas.project(line) for line in isohyets.lines]
            covered = shapely.union_all([band.buffer(1, quad_segs=1) for band in bands]).simplify(1)
            canvas.shapes("bands", bands, names, [fill], strokeWidth=0)
            canvas.shapes("isohyets", lines, stroke=ISOHYET, strokeWidth=0.7)
    canvas.linework()
    if locator:
        canvas.locator(shapely.MultiPoint(points).buffer(60, quad_segs=2))
    canvas.scale_bar(covered)
    if colouring and isohyets:
        _isohyet_labels(canvas, lines, [tr.formats.short(level) for level in colouring.levels])

    labels, canvas.room = place_labels(canvas.room, marks, points, radius)
    leaders = [label.leader for label in labels if label.leader]
    strokes = shapely.MultiLineString([[line[:2], line[2:]] for line in leaders])
    canvas.shapes("leaders", [strokes], stroke=GREY, strokeWidth=0.6)
    canvas.texts("labels", labels, halo=bool(isohyets), fontSize=TEXT)
    canvas.country_names(covered)

    data = rows(
        x=points[:, 0].round(1),
        y=points[:, 1].round(1),
        name=(mark.name for mark in marks),
        code=(mark.code for mark in marks),
        value=(tr.formats.depth(mark.value) for mark in marks),
        href=(mark.href for mark in marks),
        **{"class": classes},
    )
    dots = layer("stations").mark_point(size=4 * radius**2, stroke=INK, strokeWidth=0.8, opacity=1)
    canvas.add("stations", dots.encode(X, Y, fill, href="href:N", tooltip=tooltip), data)
    links = [
        {"href": row["href"], "text": row["name"], "x": row["x"], "y": row["y"]}
        for row in data
        if row["href"]
    ]
    return canvas.finish(legend_height, links)
