"""How the peaks' laws depend on the threshold; maxima and peaks on one scale."""

from collections.abc import Sequence

import altair as alt
import numpy as np

from rainatlas import stats
from rainatlas.analysis.chain import SeriesAnalysis
from rainatlas.analysis.daily import Trial
from rainatlas.charts.keys import Key, legend_selection, line_styles
from rainatlas.charts.record import value_labels
from rainatlas.charts.theme import (
    BLUE,
    DASHES,
    GREY,
    INK,
    PALE_BLUE,
    VERMILION,
    Plot,
    Rows,
    layer,
    plot,
    rows,
)
from rainatlas.config import Config
from rainatlas.wording import Translator

PANEL = {"width": 246, "height": 125}
HEIGHT = 195
SHORTEST = 1.2  # years
TICKS = (2, 5, 10, 20, 50, 100, 200, 500, 1000)


@plot
def stability_chart(trials: Sequence[Trial], threshold: float | None, tr: Translator) -> Plot:
    keys = {
        "pareto": Key(tr("laws.short.pareto"), BLUE, DASHES[0]),
        "exponential": Key(tr("laws.short.exponential"), VERMILION, DASHES[1]),
    }
    used = Key(tr("daily.chart.threshold_used"), INK, DASHES[2])
    styles = line_styles([*keys.values(), *([] if threshold is None else [used])])
    across = alt.X(
        "threshold:Q",
        title=tr("daily.chart.threshold"),
        scale=alt.Scale(zero=False, nice=False),
        axis=alt.Axis(tickCount=6, grid=False),
    )
    about = [
        alt.Tooltip("threshold:Q", title=tr("daily.chart.threshold"), format=",.1f"),
        alt.Tooltip("count:Q", title=tr("daily.chart.peaks")),
    ]
    rule = layer("used").mark_rule(strokeWidth=1.3).encode(across, *styles)

    def lines(field: str, digits: int) -> alt.Chart:
        title = tr(f"daily.chart.{field}")
        up = alt.Y(
            f"{field}:Q", title=title, scale=alt.Scale(zero=False), axis=alt.Axis(tickCount=5)
        )
        tooltip = [*about, alt.Tooltip(f"{field}:Q", title=title, format=f",.{digits}f")]
        return layer("laws").mark_line(strokeWidth=1.7).encode(across, up, *styles, tooltip=tooltip)

    band = layer("band").mark_area(color=PALE_BLUE, opacity=0.6)
    band = band.encode(across, alt.Y("lower:Q", title=tr("daily.chart.shape")), y2="upper:Q")
    chart = alt.hconcat(
        alt.layer(band, lines("shape", 2), rule).properties(**PANEL),
        alt.layer(lines("century", 1), rule).properties(**PANEL),
        spacing=18,
    )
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
    return Plot(chart, {"laws": laws, "band": bounds, "used": marked})


def annual_period(frequencies: stats.Array, rate: float | None) -> stats.Array:
    """One over the chance that a year holds a larger value; peaks come as a Poisson process."""
    return 1 / (1 - frequencies) if rate is None else -1 / np.expm1(-rate * (1 - frequencies))


@plot
def maxima_and_peaks_chart(
    maxima: SeriesAnalysis, peaks: SeriesAnalysis, config: Config, tr: Translator
) -> Plot:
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
            upper=band.upper.round(1),
            key=[name] * len(band.values),
        )
        if rate is None:  # the largest peaks are these same days, at nearly the same place
            order = np.argsort(series.values, kind="stable")
            seen = annual_period(
                stats.plotting_positions(len(order), config.plotting_position), rate
            )
            order, labels = order[seen >= SHORTEST], value_labels(analysis, tr)
            points = rows(
                period=seen[seen >= SHORTEST].round(2),
                depth=series.values[order],
                label=(labels[index] for index in order),
            )
    top = max(1.25 * max(row["depth"] for row in curves), 1.05 * maxima.summary.max)
    end = max(longest, *(1.1 * point["period"] for point in points[-1:]), 0)
    across = alt.X(
        "period:Q",
        title=tr("daily.chart.annual_period"),
        scale=alt.Scale(type="log", domain=(SHORTEST, end), nice=False),
        axis=alt.Axis(values=[tick for tick in TICKS if tick <= end], format=",d"),
    )
    scale = alt.Scale(domain=(0, round(top, 1)), nice=False)
    up = alt.Y("depth:Q", title=tr("common.depth_mm"), scale=scale, axis=alt.Axis(tickCount=6))
    tooltip = [
        alt.Tooltip("period:Q", title=tr("common.return_period"), format=",.1f"),
        alt.Tooltip("depth:Q", title=tr("common.depth_mm"), format=",.1f"),
    ]
    tint = alt.Scale(domain=[key.name for key in keys], range=[key.colour for key in keys])
    chosen, opacity = legend_selection()
    chart = alt.layer(
        layer("curves")
        .mark_area(opacity=0.14, clip=True)
        .encode(across, alt.Fill("key:N", scale=tint, legend=None), y="lower:Q", y2="upper:Q"),
        layer("curves")
        .mark_line(strokeWidth=1.8, clip=True)
        .encode(across, up, *line_styles(keys), opacity=opacity, tooltip=tooltip)
        .add_params(chosen),
        layer("points")
        .mark_circle(size=18, color=GREY, opacity=0.9, clip=True)
        .encode(across, up, tooltip=[alt.Tooltip("label:N", title=tr("common.year")), *tooltip]),
    )
    return Plot(chart.properties(height=HEIGHT), {"curves": curves, "points": points})
