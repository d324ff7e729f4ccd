"""Probability paper: one law with its confidence band, or all the laws together."""

import json
from dataclasses import dataclass

import altair as alt
import numpy as np

from rainatlas import stats
from rainatlas.analysis.chain import SeriesAnalysis
from rainatlas.charts.keys import law_keys, legend_selection, line_styles, zoom
from rainatlas.charts.record import value_labels
from rainatlas.charts.theme import BLUE, INK, ORANGE, PALE_BLUE, Plot, Rows, layer, plot, rows
from rainatlas.config import Config
from rainatlas.wording import Translator

HEIGHT = 205
_PERIODS = (1, 2, 5, 10, 20, 50, 100, 1000)


@dataclass(frozen=True, eq=False)
class _Sheet:
    """The ruling of the paper, and the observations on it."""

    variates: stats.Array  # where the curves are evaluated
    probabilities: stats.Array
    periods: list[float | None]
    ticks: dict[float, str]  # reduced variate: return period
    points: Rows


def _sheet(analysis: SeriesAnalysis, paper: stats.Paper, config: Config, tr: Translator) -> _Sheet:
    series = analysis.series
    rate = series.rate or 1.0
    order = np.argsort(series.values, kind="stable")
    frequencies = stats.plotting_positions(len(series), config.plotting_position)
    observed = paper.reduced(frequencies)
    longest = min(max(*config.return_periods, 100), 1000)
    ticks = {
        round(float(paper.reduced(np.array(1 - 1 / (rate * period)))), 6): tr.formats.num(period)
        for period in _PERIODS
        if 1 < rate * period and period <= longest
    }
    variates = np.linspace(observed[0] - 0.1, max(observed[-1], *ticks) + 0.15, 41)
    if paper.variate == "exponential":
        variates[0] = observed[0] / 2  # this variate starts at zero
    probabilities = paper.probability(variates)
    labels = value_labels(analysis, tr)
    points = rows(
        u=np.round(observed, 4),
        depth=series.values[order],
        label=(labels[i] for i in order),
        period=np.round(1 / (rate * (1 - frequencies)), 2),
        role=(tr(f"chain.chart.{'filled' if f else 'observed'}") for f in series.filled[order]),
    )
    periods = np.round(1 / (rate * (1 - probabilities)), 2).tolist()
    return _Sheet(variates, probabilities, periods, ticks, points)


def _axes(sheet: _Sheet, paper: stats.Paper, tr: Translator) -> tuple[alt.X, alt.X, alt.X]:
    """The reduced variate below, return periods above, and the same scale with no axis."""
    span = (round(float(sheet.variates[0]), 4), round(float(sheet.variates[-1]), 4))
    scale = alt.Scale(domain=span, nice=False, zero=False)
    names = json.dumps(list(sheet.ticks.values()))
    above = alt.Axis(
        orient="top",
        title=tr("common.return_period"),
        values=list(sheet.ticks),
        labelExpr=f"{names}[indexof({list(sheet.ticks)}, datum.value)]",
        labelFlush=False,
        labelOverlap=False,
        grid=True,
    )
    below = alt.Axis(
        title=tr("chain.chart.variate", variate=paper.variate),
        grid=False,
        tickCount=8,
        labelFlush=False,
    )
    return (
        alt.X("u:Q", scale=scale, axis=below),
        alt.X("u:Q", scale=scale, axis=above),
        alt.X("u:Q", scale=scale, axis=None),
    )


def _depth_axis(low: float, high: float, kind: str, tr: Translator) -> alt.Y:
    axis = alt.Axis(tickCount=6, format=",~f")
    if kind == "log":
        steps = (
            (1, 1.5, 2, 3, 4, 5, 7) if high < 12 * low else (1, 2, 5) if high < 2e3 * low else (1,)
        )
        ticks = [step * 10.0**power for power in range(-2, 7) for step in steps]
        axis = alt.Axis(values=[tick for tick in ticks if low <= tick <= high], format=",~f")
    domain = (float(f"{low:.4g}"), float(f"{high:.4g}"))
    scale = alt.Scale(type=kind, domain=domain, nice=False, zero=False)  # type: ignore[arg-type]
    return alt.Y("depth:Q", title=tr(f"chain.chart.scale.{kind}"), scale=scale, axis=axis)


def _points(analysis: SeriesAnalysis, across: alt.X, up: alt.Y, tr: Translator) -> alt.Chart:
    dated = analysis.series.years is not None
    tooltip = [
        alt.Tooltip("label:N", title=tr("common.year" if dated else "chain.chart.order")),
        alt.Tooltip("depth:Q", title=tr("common.depth_mm"), format=",.1f"),
        alt.Tooltip("period:Q", title=tr("chain.head.observed_period"), format=",.1f"),
    ]
    marks = layer("points").mark_circle(size=22, color=INK, opacity=0.85, clip=True)
    points = marks.encode(across, up, tooltip=tooltip)
    if analysis.series.filled.any():
        roles = [tr("chain.chart.observed"), tr("chain.chart.filled")]
        points = points.encode(
            alt.Fill("role:N", title=None, scale=alt.Scale(domain=roles, range=[INK, ORANGE]))
        )
    return points.add_params(zoom("x", "y"))


def _curve_tooltip(tr: Translator) -> list[alt.Tooltip]:
    return [
        alt.Tooltip("period:Q", title=tr("common.return_period"), format=",.1f"),
        alt.Tooltip("depth:Q", title=tr("common.depth_mm"), format=",.1f"),
    ]


@plot
def probability_plot(analysis: SeriesAnalysis, law: str, config: Config, tr: Translator) -> Plot:
    fit = analysis.laws[law].fit
    sheet = _sheet(analysis, fit.paper, config, tr)
    band = fit.band(sheet.probabilities, config.confidence, config.intervals)
    smallest, largest = analysis.summary.min, max(analysis.summary.max, float(band.values[-1]))
    # A heavy tail's upper bound would flatten the points: it is let run off the chart.
    high = 1.03 * max(largest, min(float(np.nanmax(band.upper, initial=0)), 1.35 * largest))
    kind = fit.paper.scale if smallest > 0 or fit.paper.scale != "log" else "linear"
    low = max(0.0, min(smallest, float(band.values[0])) - 0.06 * (high - smallest))
    if kind == "log":
        low = 0.85 * max(min(smallest, float(band.values[0])), smallest / 2)

    def drawn(depths: stats.Array) -> stats.Array:
        return np.round(np.clip(depths, low / 2, 3 * high), 2)

    below, above, bare = _axes(sheet, fit.paper, tr)
    up = _depth_axis(low, high, kind, tr)
    shading = layer("line").mark_area(color=PALE_BLUE, opacity=0.6, clip=True)
    line = layer("line").mark_line(color=BLUE, strokeWidth=1.8, clip=True)
    chart = alt.layer(
        shading.encode(above, y="lower:Q", y2="upper:Q"),
        line.encode(below, up, tooltip=_curve_tooltip(tr)),
        _points(analysis, bare, up, tr),
    )
    curve = rows(
        u=np.round(sheet.variates, 4),
        period=sheet.periods,
        depth=drawn(band.values),
        lower=drawn(band.lower),
        upper=drawn(band.upper),
    )
    chart = chart.resolve_axis(x="independent").properties(height=HEIGHT)
    return Plot(chart, {"line": curve, "points": sheet.points})


@plot
def comparison_plot(analysis: SeriesAnalysis, config: Config, tr: Translator) -> Plot:
    usual = {"maxima": "gumbel", "peaks": "exponential"}.get(analysis.series.kind, "normal")
    paper = stats.LAWS[usual].paper
    sheet = _sheet(analysis, paper, config, tr)
    keys = law_keys(analysis, tr)
    depths = {law: analysis.laws[law].fit.ppf(sheet.probabilities) for law in keys}
    ends = [float(curve[-1]) for curve in depths.values()]
    high = 1.04 * max(analysis.summary.max, min(max(ends), 1.4 * ends[0]))
    low = max(0.0, analysis.summary.min - 0.08 * (high - analysis.summary.min))

    curves: Rows = []
    for law, key in keys.items():
        curves += rows(
            u=np.round(sheet.variates, 4),
            period=sheet.periods,
            depth=np.round(np.minimum(depths[law], 3 * high), 2),
            key=[key.name] * len(sheet.variates),
        )
    below, above, _ = _axes(sheet, paper, tr)
    up = _depth_axis(low, high, "linear", tr)
    chosen, opacity = legend_selection()
    tooltip = [alt.Tooltip("key:N", title=tr("chain.head.law")), *_curve_tooltip(tr)]
    lines = layer("laws").mark_line(strokeWidth=1.7, clip=True)
    lines = lines.encode(
        above, up, *line_styles(list(keys.values())), opacity=opacity, tooltip=tooltip
    )
    chart = alt.layer(lines.add_params(chosen), _points(analysis, below, up, tr))
    chart = chart.resolve_axis(x="independent").properties(height=HEIGHT)
    return Plot(chart, {"laws": curves, "points": sheet.points})
