"""Charts of the network: years observed, correlation, relief, wet and dry years."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any

import altair as alt
import numpy as np

from rainatlas.analysis.region.network import Anomaly, Correlation, Relief
from rainatlas.analysis.report import StationReport
from rainatlas.charts.theme import (
    BLUE,
    GREY,
    ORANGE,
    PALE_BLUE,
    PURPLE,
    SKY,
    VERMILION,
    WIDTH,
    Plot,
    Rows,
    layer,
    plot,
    rows,
)
from rainatlas.wording import Translator

MOST_PAIRS = 450  # beyond this, a band stands for the points
STATES = {"both": BLUE, "annual": SKY, "annual_maxima": ORANGE, "filled": PURPLE}


def year_states(report: StationReport) -> dict[int, str]:
    """What the station has for each year, as a key of STATES."""
    states: dict[int, str] = {}
    if maxima := report.series.get("annual_maxima"):
        states = dict.fromkeys(maxima.years or (), "annual_maxima")
    if (annual := report.series.get("annual")) and annual.years:
        for year, filled in zip(annual.years, annual.filled, strict=True):
            states[year] = "filled" if filled else "both" if year in states else "annual"
    return dict(sorted(states.items()))


def _runs(states: Mapping[int, str]) -> Iterator[tuple[int, int, str]]:
    numbered = enumerate(states.items())
    for (_, state), run in groupby(numbered, key=lambda item: (item[1][0] - item[0], item[1][1])):
        years = [year for _, (year, _) in run]
        yield years[0], years[-1], state


def _years_axis(span: tuple[int, int], tr: Translator, **axis: Any) -> alt.X:
    return alt.X(
        "start:Q",
        title=tr("region.chart.year_starting"),
        scale=alt.Scale(domain=(span[0] - 1, span[1] + 1), nice=False, zero=False),
        axis=alt.Axis(format="d", tickMinStep=1, tickCount=min(10, span[1] - span[0] + 2), **axis),
    )


@plot
def availability_chart(
    stations: Mapping[str, Mapping[int, str]], span: tuple[int, int], tr: Translator
) -> Plot:
    """`stations` maps a label, which no other station bears, to the states of its years."""
    data: Rows = [
        {
            "station": label,
            "row": row,
            "start": first - 0.5,
            "end": last + 0.5,
            "years": str(first) if first == last else f"{first}–{last}",
            "state": tr(f"region.chart.state.{state}"),
        }
        for row, (label, states) in enumerate(stations.items())
        for first, last, state in _runs(states)
    ]
    used = [state for state in STATES if any(state in own.values() for own in stations.values())]
    colours = alt.Scale(
        domain=[tr(f"region.chart.state.{state}") for state in used],
        range=[STATES[state] for state in used],
    )
    bars = layer("runs").mark_bar()
    chart = bars.encode(
        x=_years_axis(span, tr),
        x2="end:Q",
        y=alt.Y(
            "station:N",
            title=None,
            sort=alt.EncodingSortField("row", op="min"),
            scale=alt.Scale(paddingInner=0.3, paddingOuter=0.3),
            axis=alt.Axis(labelFontSize=10, labelLimit=220, ticks=False, labelPadding=4, grid=True),
        ),
        fill=alt.Fill("state:N", title=None, scale=colours, legend=alt.Legend(columns=2)),
        tooltip=[
            alt.Tooltip("station:N", title=tr("common.station")),
            alt.Tooltip("years:N", title=tr("region.head.period")),
            alt.Tooltip("state:N", title=tr("region.head.series")),
        ],
    )
    step = 12.5 if len(stations) > 20 else 18
    return Plot(chart.properties(width=WIDTH - 110, height=step * len(stations)), {"runs": data})


@plot
def correlation_chart(found: Correlation, labels: Mapping[str, str], tr: Translator) -> Plot:
    known = np.flatnonzero(np.isfinite(found.distances))
    r = found.pairs.correlation[known]
    crowded = len(known) > MOST_PAIRS
    lowest = min(c.lower for c in found.classes) if crowded else float(r.min())
    across = alt.X("distance:Q", title=tr("region.chart.distance"), axis=alt.Axis(tickCount=8))
    up = alt.Y(
        "r:Q",
        title=tr("region.chart.correlation"),
        scale=alt.Scale(domain=(min(0, np.floor(lowest * 10) / 10), 1), nice=False),
        axis=alt.Axis(format=".1f", tickCount=6),
    )
    tooltip = [
        alt.Tooltip("distance:Q", title=tr("region.chart.distance"), format=",.1f"),
        alt.Tooltip("r:Q", title=tr("region.chart.correlation"), format=".2f"),
    ]
    data = {
        "classes": rows(
            distance=(c.distance_km for c in found.classes),
            r=(c.correlation for c in found.classes),
            lower=(c.lower for c in found.classes),
            upper=(c.upper for c in found.classes),
        )
    }
    if crowded:
        band = layer("classes").mark_area(color=PALE_BLUE, opacity=0.7)
        lower = alt.Y("lower:Q", title=tr("region.chart.correlation"))
        under = band.encode(x=across, y=lower, y2="upper:Q")
    else:
        ends = (found.pairs.first[known], found.pairs.second[known])
        data["pairs"] = rows(
            distance=found.distances[known],
            r=r,
            pair=(
                " – ".join(labels[found.stations[i]] for i in p) for p in zip(*ends, strict=True)
            ),
        )
        dots = layer("pairs").mark_circle(color=BLUE, opacity=0.55, size=30 if len(r) > 30 else 55)
        pair = alt.Tooltip("pair:N", title=tr("region.head.stations"))
        under = dots.encode(x=across, y=up, tooltip=[pair, *tooltip])
    median = layer("classes").mark_line(
        color=VERMILION, point=alt.OverlayMarkDef(color=VERMILION, size=34)
    )
    layers = [under, median.encode(x=across, y=up, tooltip=tooltip)] if found.classes else [under]
    return Plot(alt.layer(*layers).properties(height=200), data)


@plot
def relief_chart(relief: Relief, tr: Translator) -> Plot:
    heights = [gauge.elevation or 0.0 for gauge in relief.gauges]
    ends = (min(heights), max(heights))
    depth = tr("region.quantity.mean_annual.axis")
    scale = alt.Scale(zero=False, padding=10, nice=False)
    across = alt.X(
        "z:Q", title=tr("region.head.elevation"), scale=scale, axis=alt.Axis(tickCount=8)
    )
    up = alt.Y("depth:Q", title=depth, scale=scale)
    tooltip = [
        alt.Tooltip("name:N", title=tr("common.station")),
        alt.Tooltip("z:Q", title=tr("region.head.elevation"), format=",.0f"),
        alt.Tooltip("depth:Q", title=depth, format=",.1f"),
    ]
    dots = layer("gauges").mark_circle(color=BLUE, opacity=0.8, size=45)
    chart = alt.layer(
        layer("line").mark_line(color=VERMILION, strokeWidth=1.6).encode(x=across, y=up),
        dots.encode(x=across, y=up, tooltip=tooltip),
    )
    data = {
        "line": rows(z=ends, depth=(relief.intercept + relief.slope * z for z in ends)),
        "gauges": rows(
            z=heights,
            depth=(gauge.value("mean_annual") for gauge in relief.gauges),
            name=(gauge.label for gauge in relief.gauges),
        ),
    }
    return Plot(chart.properties(height=200), data)


@plot
def anomaly_chart(years: Sequence[Anomaly], label: Callable[[int], str], tr: Translator) -> Plot:
    colours = {"wet": BLUE, "dry": VERMILION, "thin": "#b4bcc6"}
    kinds = ["thin" if not y.regional else "dry" if y.value < 0 else "wet" for y in years]
    names = {kind: tr(f"region.chart.year.{kind}") for kind in colours if kind in kinds}
    data = rows(
        start=(year.year - 0.42 for year in years),
        end=(year.year + 0.42 for year in years),
        value=(year.value for year in years),
        stations=(year.stations for year in years),
        label=(label(year.year) for year in years),
        kind=(names[kind] for kind in kinds),
    )
    span = (years[0].year, years[-1].year)
    scale = alt.Scale(domain=list(names.values()), range=[colours[kind] for kind in names])
    tooltip = [
        alt.Tooltip("label:N", title=tr("common.year")),
        alt.Tooltip("value:Q", title=tr("region.chart.anomaly"), format=".2f"),
        alt.Tooltip("stations:Q", title=tr("region.head.stations")),
    ]
    bars = layer("years").mark_rect()
    upper = bars.encode(
        x=_years_axis(span, tr, grid=False, labels=False).title(None),
        x2="end:Q",
        y=alt.Y("value:Q", title=tr("region.chart.anomaly"), axis=alt.Axis(tickCount=6)),
        y2=alt.datum(0),
        fill=alt.Fill("kind:N", title=None, scale=scale),
        tooltip=tooltip,
    )
    counts = layer("years").mark_rect(color=GREY, opacity=0.6)
    lower = counts.encode(
        x=_years_axis(span, tr, grid=False),
        x2="end:Q",
        y=alt.Y(
            "stations:Q",
            title=tr("region.head.stations"),
            axis=alt.Axis(tickCount=2, tickMinStep=1, format="d"),
        ),
        y2=alt.datum(0),
        tooltip=tooltip,
    )
    chart = alt.vconcat(upper.properties(height=175), lower.properties(height=45), spacing=6)
    return Plot(chart, {"years": data})
