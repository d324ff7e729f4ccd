"""The sheet that a map is drawn on, with its ground and its graticule.

Everything is projected beforehand and handed to Vega in pixels. Vega then needs no spherical
geometry, which would misread the winding of polygons and cut them at the antimeridian.
"""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import altair as alt
import numpy as np
import shapely
from shapely.geometry import mapping
from shapely.geometry.base import BaseGeometry

from rainatlas.analysis.region.basemap import Basemap
from rainatlas.charts.region.labels import Label, Room
from rainatlas.charts.theme import GREY, INK, WIDTH, Plot, Rows, layer, rows
from rainatlas.stats.arrays import Array
from rainatlas.stats.spatial import parts
from rainatlas.wording import Translator

SEA, LAND, OUTSIDE, COAST = "#dfeaf3", "#f5f2e9", "#ffffff", "#7d93a6"
MARGINS = (50, 6, 4, 20)  # left, top, right, bottom: they hold the degrees
_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1200, 1800, 3600)  # minutes of arc

X, Y = alt.X("x:Q", scale=None), alt.Y("y:Q", scale=None)


class Canvas:
    def __init__(self, basemap: Basemap, tr: Translator) -> None:
        self.basemap, self.tr = basemap, tr
        west, south, east, north = basemap.frame
        self.scale = WIDTH / (east - west)  # pixels a kilometre
        self.height = round((north - south) * self.scale)
        self.room = Room(WIDTH, self.height)
        self._layers: list[alt.Chart] = []
        self._data: dict[str, Rows] = {}

    def pixels(self, km: Array) -> Array:
        west, _, _, north = self.basemap.frame
        return np.asarray((km - (west, north)) * (self.scale, -self.scale))

    def project(self, shape: BaseGeometry) -> BaseGeometry:
        return shapely.transform(shape, self.pixels)

    def add(self, name: str, chart: alt.Chart, data: Rows) -> None:
        if data:
            self._layers.append(chart)
            self._data[name] = data

    def shapes(
        self,
        name: str,
        shapes: Iterable[BaseGeometry],
        classes: Sequence[str] = (),
        encoding: Sequence[Any] = (),
        **style: Any,
    ) -> None:
        """Draws shapes that are in pixels. Each may have a class, for an encoding to use."""
        features = []
        for index, shape in enumerate(shapes):
            if not shape.is_empty:
                # Normalising makes holes run against their shells, or they would be filled.
                light = shapely.transform(shape.simplify(0.25).normalize(), lambda xy: xy.round(1))
                own = {"class": classes[index]} if classes else {}
                features.append({"type": "Feature", "geometry": mapping(light), **own})
        style = {"filled": "fill" in style or bool(encoding), "aria": False, **style}
        chart = layer(name).mark_geoshape(strokeJoin="round", **style).encode(*encoding)
        self.add(name, chart.project(type="identity", scale=1, translate=[0, 0]), features)

    def texts(
        self,
        name: str,
        labels: Sequence[Label],
        angles: Sequence[float] = (),
        halo: bool = False,
        **style: Any,
    ) -> None:
        data = rows(
            x=(round(label.x, 1) for label in labels),
            y=(round(label.y, 1) for label in labels),
            text=(label.text for label in labels),
            align=(label.align for label in labels),
            angle=angles or [0] * len(labels),
        )
        style |= {"align": alt.expr("datum.align"), "angle": alt.expr("datum.angle")}
        outline = {"stroke": "white", "strokeWidth": 2.6, "strokeJoin": "round", "opacity": 0.8}
        for own in (style | outline, style) if halo else (style,):
            mark = layer(name).mark_text(baseline="middle", aria=False, **own)
            self.add(name, mark.encode(X, Y, text="text:N"), data)

    def finish(self, legend_height: int, links: Rows) -> Plot:
        """The size is fixed, so that a page can lay the links (href, text, x, y) over it."""
        left, top, right, bottom = MARGINS
        bottom += legend_height
        width, height = left + WIDTH + right, top + self.height + bottom
        placed = [
            link
            | {"x": round((left + link["x"]) / width, 4), "y": round((top + link["y"]) / height, 4)}
            for link in links
        ]
        chart = alt.layer(*self._layers).properties(
            width=WIDTH,
            height=self.height,
            autosize="none",
            padding={"left": left, "top": top, "right": right, "bottom": bottom},
            usermeta={"links": placed},
        )
        return Plot(chart, self._data)

    def ground(self) -> None:
        own = self.basemap.own_outline
        self.shapes("sea", [shapely.box(0, 0, WIDTH, self.height)], fill=OUTSIDE if own else SEA)
        self.shapes("land", [self.project(self.basemap.land)], fill=LAND)

    def linework(self) -> None:
        """Graticule, coast, borders and frame: they lie over the colours."""
        self._graticule()
        coast, borders = self.project(self.basemap.coast), self.project(self.basemap.borders)
        colour = GREY if self.basemap.own_outline else COAST
        self.shapes("coast", [coast], stroke=colour, strokeWidth=0.9)
        self.shapes("borders", [borders], stroke=GREY, strokeWidth=0.9, strokeDash=[6, 2, 1.5, 2])
        frame = shapely.box(0.4, 0.4, WIDTH - 0.4, self.height - 0.4).exterior  # or it is clipped
        self.shapes("frame", [shapely.LineString(frame)], stroke=INK, strokeWidth=0.8)

    def _angle(self, minutes: int, step: int, axis: int) -> str:
        signed = minutes if axis else (minutes + 10800) % 21600 - 10800
        degrees, rest = divmod(abs(signed), 60)
        text = f"{degrees}°{rest:02}′" if step < 60 else f"{degrees}°"
        if signed in (0, -10800):
            return text
        side = (("west", "east"), ("south", "north"))[axis][signed > 0]
        return f"{text}\u00a0{self.tr(f'region.chart.{side}')}"

    def _graticule(self) -> None:
        west, south, east, north = self.basemap.frame
        plane, sheet = self.basemap.plane, shapely.box(0, 0, WIDTH, self.height)
        grid = np.stack(np.meshgrid(np.linspace(west, east, 21), np.linspace(south, north, 21)))
        degrees = plane.to_degrees(grid.reshape(2, -1).T)
        low, high = degrees.min(axis=0), degrees.max(axis=0)
        margin = (high - low) / 20
        lines: list[BaseGeometry] = []
        labels: list[Label] = []
        edges = ([(0, self.height), (WIDTH, self.height)], [(0, 0), (0, self.height)])
        for axis, edge in enumerate(edges):
            step = next((s for s in _STEPS if (high - low)[axis] * 60 / s <= 6), _STEPS[-1])
            along = np.linspace((low - margin)[1 - axis], (high + margin)[1 - axis], 121)
            for multiple in range(
                math.ceil(low[axis] * 60 / step), int(high[axis] * 60 // step) + 1
            ):
                points = np.insert(along[:, None], axis, multiple * step / 60, axis=1)
                points[:, 1] = points[:, 1].clip(-90, 90)
                line = _unbroken(self.pixels(plane.to_km(points)))
                lines.append(parts(line & sheet, 1))
                text = self._angle(multiple * step, step, axis)
                for x, y in shapely.get_coordinates(line & shapely.LineString(edge))[:1].tolist():
                    at = (-4.0, y, "right") if axis else (x, y + 10, "center")
                    if (axis or 25 < x < WIDTH - 25) and all(
                        abs(other.x - at[0]) > 50 or abs(other.y - at[1]) > 11 for other in labels
                    ):
                        labels.append(Label(text, at[0], at[1], at[2], (0, 0, 0, 0)))
        self.shapes("graticule", lines, stroke=GREY, strokeWidth=0.4, strokeOpacity=0.45)
        self.texts("degrees", labels, fontSize=10, color=GREY)


def _unbroken(points: Array) -> BaseGeometry:
    """A line less its leaps, which on a map of the world cross the sheet near the antipode."""
    leaps = np.flatnonzero(np.hypot(*np.diff(points, axis=0).T) > WIDTH / 6) + 1
    return shapely.MultiLineString([run for run in np.split(points, leaps) if len(run) > 1])
