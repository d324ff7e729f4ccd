"""How the peaks' laws depend on the threshold; maxima and peaks on one scale."""

from collections.abc import Sequence
from typing import Any

import altair as alt
import numpy as np

from rainatlas import stats
from rainatlas.analysis.chain import SeriesAnalysis
from rainatlas.analysis.daily import Trial
from rainatlas.charts.keys import Key, keyed, legend_selection, line_styles
from rainatlas.charts.record import value_labels
from rainatlas.charts.template import Blank, fixed, number, slot, template
from rainatlas.charts.theme import (
    BLUE,
    DASHES,
    INK,
    PALE_BLUE,
    VERMILION,
    Plot,
    Rows,
    layer,
    rows,
)
from rainatlas.config import Config
from rainatlas.wording import Translator

PANEL: dict[str, Any] = {"width": 246, "height": 125}
HEIGHT = 195
SHORTEST = 1.2  # years
TICKS = (2, 5, 10, 20, 50, 100, 200, 500, 1000)


@template
def _stability(tr: Translator) -> Blank:
    across = alt.X(
        "threshold:Q",
        title=tr("daily.chart.threshold"),
        scale=alt.Scale(zero=False, nice=False),
        axis=alt.Axis(tickCount=6, grid=False),
    )
    about = [
        number("threshold", tr("daily.chart.threshold")),
        number("count", tr("daily.chart.peaks"), 0),
    ]
    rule = layer("used").mark_rule(strokeWidth=1.3).encode(across, *line_styles())

    def lines(field: str, digits: int, zero: bool) -> Blank:
        title = tr(f"daily.chart.{field}")
        up = alt.Y(
            f"{field}:Q", title=title, scale=alt.Scale(zero=zero), axis=alt.Axis(tickCount=5)
        )
        marks = layer("laws").mark_line(strokeWidth=1.7)
        return marks.encode(
            across, up, *line_styles(), tooltip=[*about, number(field, title, digits)]
        )

    band = layer("band").mark_area(color=PALE_BLUE, opacity=0.6)
    band = band.encode(across, alt.Y("lower:Q", title=tr("daily.chart.shape")), y2="upper:Q")
    return alt.hconcat(
        alt.layer(band, lines("shape", 2, zero=False), rule, **PANEL),
        # From zero, or the least wobble would fill the panel.
        alt.layer(lines("century", 1, zero=True), rule, **PANEL),
        spacing=18,
    )


def stability_chart(trials: Sequence[Trial], threshold: float | None, tr: Translator) -> Plot:
    keys = {
        "pareto": Key(tr("laws.short.pareto"), BLUE, DASHES[0]),
        "exponential": Key(tr("laws.short.exponential"), VERMILION, DASHES[1]),
    }
    used = Key(tr("daily.chart.threshold_used"), INK, DASHES[2])
    laws: Rows = []
    for law, key in keys.items():
        laws += rows(
            threshold=(trial.threshold for trial in trials),
            count=(trial.count for trial in trials),
            shape=(round(trial.shape, 3) if law == "pareto" else 0 for trial in trials),
            century=(round(trial.centuries[law], 1) for trial in trials),
            key=[key.name] * len(trials),
        )
    bounds = [
        {"threshold": t.threshold, "lower": round(t.shape - m, 3), "upper": round(t.shape + m, 3)}
        for t in trials
        if (m := t.margin) is not None
    ]
    marked = [] if threshold is None else [{"threshold": threshold, "key": used.name}]
    shown = [*keys.values(), *[used] * len(marked)]
    return _stability(tr, {"laws": laws, "band": bounds, "used": marked}, **keyed(shown))


@template
def _both(tr: Translator) -> Blank:
    across = alt.X(
        "period:Q",
        title=tr("daily.chart.annual_period"),
        scale=fixed("span", type="log"),
        axis=alt.Axis(values=slot("ticks"), format=",d"),
    )
    up = alt.Y(
        "depth:Q", title=tr("common.depth_mm"), scale=fixed("depths"), axis=alt.Axis(tickCount=6)
    )
    tooltip = [number("period", tr("common.return_period")), number("depth", tr("common.depth_mm"))]
    tint = alt.Fill(
        "key:N", scale=alt.Scale(domain=slot("keys"), range=slot("colours")), legend=None
    )
    chosen, opacity = legend_selection()
    bands = layer("curves").mark_area(opacity=0.14, clip=True)
    lines = layer("curves").mark_line(strokeWidth=1.8, clip=True).add_params(chosen)
    points = layer("points").mark_circle(size=18, color=INK, opacity=0.85, clip=True)
    year = alt.Tooltip("label:N", title=tr("common.year"))
    return alt.layer(
        bands.encode(across, tint, y="lower:Q", y2="upper:Q"),
        lines.encode(across, up, *line_styles(), opacity=opacity, tooltip=tooltip),
        points.encode(across, up, tooltip=[year, *tooltip]),
        height=HEIGHT,
    ).resolve_legend(fill="independent")  # or the bands, which have none, would hide the lines'


def maxima_and_peaks_chart(
    maxima: SeriesAnalysis, peaks: SeriesAnalysis, config: Config, tr: Translator
) -> Plot:
    """On the scale of the annual maximum: peaks are taken to come as a Poisson process."""
    longest = min(max(*config.return_periods, 100), 1000)
    periods = np.geomspace(SHORTEST, longest, 36)
    keys: list[Key] = []
    curves: Rows = []
    points: Rows = []
    for analysis, colour, dash in ((maxima, BLUE, 0), (peaks, VERMILION, 1)):
        series, rate = analysis.series, analysis.series.rate
        if analysis.retained is None:
            continue
        fit = analysis.retained.fit
        name = tr(f"daily.chart.of_{series.kind}", law=tr(f"laws.short.{fit.law}"))
        keys.append(Key(name, colour, DASHES[dash]))
        chances = 1 - 1 / periods if rate is None else 1 + np.log1p(-1 / periods) / rate
        band = fit.band(chances[chances > 0], config.confidence, config.intervals)
        curves += rows(
            period=periods[chances > 0].round(2),
            depth=band.values.round(1),
            lower=band.lower.round(1),
            upper=np.minimum(band.upper, 4 * band.values[-1]).round(1),
            key=[name] * len(band.values),
        )
        if rate is None:  # the largest peaks are these same days, at nearly the same place
            order = np.argsort(series.values, kind="stable")
            seen = 1 / (1 - stats.plotting_positions(len(order), config.plotting_position))
            order, labels = order[seen >= SHORTEST], value_labels(analysis, tr)
            points = rows(
                period=seen[seen >= SHORTEST].round(2),
                depth=series.values[order],
                label=(labels[index] for index in order),
            )
    top = max(1.25 * max(row["depth"] for row in curves), 1.05 * maxima.summary.max)
    end = max(longest, *(1.1 * point["period"] for point in points[-1:]), 0)
    return _both(
        tr,
        {"curves": curves, "points": points},
        span=[SHORTEST, end],
        ticks=[tick for tick in TICKS if tick <= end],
        depths=[0, round(top, 1)],
        **keyed(keys),
    )
