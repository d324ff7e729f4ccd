"""A series in time, with its gaps, mean, break and singular values; and its histogram."""

import altair as alt
import numpy as np

from rainatlas import stats
from rainatlas.analysis.chain import SeriesAnalysis
from rainatlas.analysis.homogeneity import moments_in_time
from rainatlas.charts.keys import Key, law_keys, legend_selection, line_styles, zoom
from rainatlas.charts.theme import (
    DASHES,
    GREEN,
    GREY,
    INK,
    LIGHT,
    ORANGE,
    PALE_BLUE,
    SKY,
    VERMILION,
    Plot,
    Rows,
    layer,
    plot,
    rows,
)
from rainatlas.wording import Translator

HEIGHT = 185


@plot
def series_chart(analysis: SeriesAnalysis, tr: Translator) -> Plot:
    series = analysis.series
    times = moments_in_time(series)
    x = np.arange(1.0, len(series) + 1) if times is None else times
    span = (float(x[0]) - 0.8, float(x[-1]) + 0.8)
    half = (span[1] - span[0]) / 700 if series.kind == "peaks" and times is not None else 0.4

    colours = {"observed": SKY, "filled": ORANGE, "singular": VERMILION, "gap": LIGHT}
    roles = np.where(series.filled, "filled", "observed").astype(object)
    roles[list(analysis.singular)] = "singular"
    gaps = _gaps(analysis)
    shown = [role for role in colours if role in roles or (role == "gap" and gaps)]
    names = {role: tr(f"chain.chart.{role}") for role in shown}
    levels, keys = _levels(analysis, x, span, tr)
    top = 1.08 * max(analysis.summary.max, *(row["depth"] for row in levels), 1)

    title = "chain.chart.order" if times is None else "chain.chart.year_starting"
    if times is not None and (series.kind == "peaks" or "/" not in "".join(series.labels or ())):
        title = "common.year"
    across = alt.X(
        "x:Q",
        title=tr(title),
        scale=alt.Scale(domain=span, nice=False, zero=False),
        axis=alt.Axis(
            format="d", tickMinStep=1, tickCount=min(10, round(span[1] - span[0])), grid=False
        ),
    )
    up = alt.Y("depth:Q", title=tr("common.depth_mm"), scale=alt.Scale(domain=(0, top), nice=False))
    fill = alt.Fill(
        "role:N",
        title=None,
        scale=alt.Scale(domain=list(names.values()), range=[colours[role] for role in shown]),
        legend=alt.Legend(symbolType="square", symbolStrokeWidth=0) if len(shown) > 1 else None,
    )
    tooltip = [
        alt.Tooltip("label:N", title=tr("chain.chart.order" if times is None else "common.year")),
        alt.Tooltip("depth:Q", title=tr("common.depth_mm"), format=",.1f"),
    ]
    bars = layer("bars").mark_rect(clip=True)
    chart = alt.layer(
        layer("gaps").mark_rect(clip=True, opacity=0.7).encode(x=across, x2="end:Q", fill=fill),
        bars.encode(across, up, fill, x2="end:Q", y2=alt.datum(0), tooltip=tooltip).add_params(
            zoom("x")
        ),
        layer("levels")
        .mark_line(clip=True, strokeWidth=1.5)
        .encode(across, up, *line_styles(keys), detail="part:N"),
        layer("named").mark_text(dy=-7, clip=True).encode(across, up, text="label:N"),
    )
    labels = value_labels(analysis, tr)
    named = list(analysis.singular[:3]) if times is not None else []
    data = {
        "gaps": [{"x": a - 0.5, "end": b + 0.5, "role": names["gap"]} for a, b in gaps],
        "bars": rows(
            x=x - half, end=x + half, depth=series.values, role=map(names.get, roles), label=labels
        ),
        "levels": levels,
        "named": rows(
            # Kept off the edges, where the label would be cut.
            x=np.clip(x[named], *np.interp([0.08, 0.92], [0, 1], span)),
            depth=series.values[named],
            label=[labels[i] for i in named],
        ),
    }
    return Plot(chart.properties(height=HEIGHT), data)


def value_labels(analysis: SeriesAnalysis, tr: Translator) -> list[str]:
    """The day of a peak, else the year, else the place in the file."""
    series = analysis.series
    if series.kind == "peaks" and series.dates is not None and not np.isnat(series.dates).any():
        return [tr.formats.date(day, "medium") for day in series.dates]
    return list(series.labels or map(str, range(1, len(series) + 1)))


def _gaps(analysis: SeriesAnalysis) -> list[tuple[int, int]]:
    years = analysis.series.years
    if years is None or analysis.series.kind == "peaks":
        return []
    return [(int(years[i]) + 1, int(years[i + 1]) - 1) for i in np.flatnonzero(np.diff(years) > 1)]


def _levels(
    analysis: SeriesAnalysis, x: stats.Array, span: tuple[float, float], tr: Translator
) -> tuple[Rows, list[Key]]:
    """The lines across the bars. Limits and trend are drawn only where they have a story."""
    lines: Rows = []
    keys: dict[str, Key] = {}

    def add(name: str, colour: str, dash: int, ends: tuple[float, float], *depths: float) -> None:
        key = keys.setdefault(name, Key(tr(f"chain.chart.{name}"), colour, DASHES[dash]))
        part = [len(lines)] * 2
        lines.extend(rows(x=ends, depth=(depths[0], depths[-1]), key=[key.name] * 2, part=part))

    add("mean", INK, 1, span, analysis.summary.mean)
    trend = analysis.checks.get("mann_kendall")
    if shift := analysis.homogeneity.shift:
        cut = float(x[shift.index - 1] + x[shift.index]) / 2
        add("shift", VERMILION, 0, (span[0], cut), shift.mean_before)
        add("shift", VERMILION, 0, (cut, cut), shift.mean_before, shift.mean_after)
        add("shift", VERMILION, 0, (cut, span[1]), shift.mean_after)
    elif trend and trend.passed is False and isinstance(line := trend.details, stats.Trend):
        add("trend", GREEN, 0, span, *(line.intercept + line.slope * end for end in span))
    if analysis.singular and isinstance(
        limits := analysis.checks["grubbs_beck"].details, stats.Outliers
    ):
        for outside, limit in ((limits.high, limits.upper), (limits.low, limits.lower)):
            if outside:
                add("limit", GREY, 2, span, limit)
    return lines, list(keys.values())


@plot
def histogram(analysis: SeriesAnalysis, tr: Translator) -> Plot:
    """Densities are scaled to counts: density x n x class width."""
    classes = analysis.classes
    low, high = classes.rows[0].lower, classes.rows[-1].upper
    span = (max(0.0, low - classes.width / 2), high + classes.width / 2)
    depths = np.linspace(*span, 71)[1:]
    keys = law_keys(analysis, tr)
    curves: Rows = []
    for law, key in keys.items():
        counts = analysis.laws[law].fit.pdf(depths) * analysis.summary.n * classes.width
        curves += rows(depth=depths, count=np.round(counts, 3), key=[key.name] * len(depths))

    most = max(row.count for row in classes.rows)
    top = max(
        1.15 * most, min(1.5 * most, max((1.05 * (r["count"] or 0) for r in curves), default=0))
    )
    across = alt.X(
        "depth:Q",
        title=tr("common.depth_mm"),
        scale=alt.Scale(domain=span, nice=False, zero=False),
        axis=alt.Axis(values=[float(edge) for edge in classes.edges], grid=False, format=",~f"),
    )
    up = alt.Y(
        "count:Q",
        title=tr("chain.head.count"),
        scale=alt.Scale(domain=(0, top), nice=False),
        axis=alt.Axis(tickMinStep=1, tickCount=min(most, 6), format="d"),
    )
    tooltip = [
        alt.Tooltip("label:N", title=tr("chain.head.class")),
        alt.Tooltip("count:Q", title=tr("chain.head.count")),
    ]
    layers = [
        layer("classes")
        .mark_rect(fill=PALE_BLUE, stroke="white")
        .encode(across, up, x2="end:Q", y2=alt.datum(0), tooltip=tooltip)
    ]
    if keys:
        chosen, opacity = legend_selection()
        lines = layer("curves").mark_line(clip=True, strokeWidth=1.7)
        styles = line_styles(list(keys.values()))
        layers.append(lines.encode(across, up, *styles, opacity=opacity).add_params(chosen))
    bars = rows(
        depth=(row.lower for row in classes.rows),
        end=(row.upper for row in classes.rows),
        count=(row.count for row in classes.rows),
        label=(tr("chain.class_range", lower=r.lower, upper=r.upper) for r in classes.rows),
    )
    return Plot(alt.layer(*layers).properties(height=HEIGHT), {"classes": bars, "curves": curves})
