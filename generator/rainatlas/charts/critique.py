"""What a record holds, month by month; the double-mass curve; the line that fills the gaps."""

import json
from collections.abc import Sequence
from itertools import groupby

import altair as alt
import numpy as np

from rainatlas.charts.keys import Key, line_styles
from rainatlas.charts.theme import (
    BLUE,
    DASHES,
    GREY,
    INK,
    LIGHT,
    ORANGE,
    PALE_BLUE,
    VERMILION,
    Plot,
    Rows,
    layer,
    plot,
    rows,
)
from rainatlas.series import DoubleMass, Estimate, Months, Regression, Review, monthly_of
from rainatlas.series.calendar import month_number, year_label, year_of
from rainatlas.wording import Translator

# From dark to light, so that they stay apart in black and white.
STATES = {
    "excluded": INK,
    "flagged": VERMILION,
    "complete": "#5b9bc8",
    "filled": ORANGE,
    "partial": PALE_BLUE,
    "missing": "#f3f4f6",
}
HEIGHT = 165


def month_states(review: Review, months: Months) -> list[str]:
    names = np.datetime_as_string(months.months)
    states = np.where(months.coverage > 0, "partial", "missing").astype(object)
    states[~np.isnan(months.totals)] = "complete"
    states[np.isin(names, [estimate.gap.label for estimate in monthly_of(review.fillings)])] = (
        "filled"
    )
    for flag in review.flags:
        if flag.kind != "repeated_years":
            states[(names >= flag.first[:7]) & (names <= flag.last[:7])] = "flagged"
    states[months.excluded] = "excluded"
    return list(states)


@plot
def availability_chart(months: Months, states: list[str], year_start: int, tr: Translator) -> Plot:
    """One mark for each run of years in the same state, not one for each month."""
    years = year_of(months.months[::12], year_start).tolist()
    numbers = month_number(months.months[:12]).tolist()
    runs: Rows = []
    for row, number in enumerate(numbers):
        for state, run in groupby(zip(states[row::12], years, strict=True), key=lambda p: p[0]):
            spanned = [year for _, year in run]
            ends = (year_label(year, year_start != 1) for year in (spanned[0], spanned[-1]))
            runs.append(
                {
                    "x": spanned[0] - 0.5,
                    "end": spanned[-1] + 0.5,
                    "top": row + 0.06,
                    "bottom": row + 0.94,
                    "state": tr(f"critique.state.{state}"),
                    "month": tr.formats.month(number),
                    "years": " – ".join(dict.fromkeys(ends)),
                }
            )
    order = ("complete", "partial", "missing", "filled", "flagged", "excluded")
    shown = [state for state in order if state in states]
    names = json.dumps([tr.formats.month(number, short=True) for number in numbers])
    across = alt.X(
        "x:Q",
        title=tr("common.year" if year_start == 1 else "chain.chart.year_starting"),
        scale=alt.Scale(domain=(years[0] - 0.5, years[-1] + 0.5), nice=False, zero=False),
        axis=alt.Axis(format="d", tickMinStep=1, tickCount=min(10, len(years)), grid=False),
    )
    down = alt.Y(
        "top:Q",
        title=None,
        scale=alt.Scale(domain=(12, 0), nice=False),
        axis=alt.Axis(
            values=[row + 0.5 for row in range(12)],
            labelExpr=f"{names}[floor(datum.value)]",
            labelOverlap=False,
            labelFontSize=10,
            grid=False,
            ticks=False,
            domain=False,
            labelPadding=4,
        ),
    )
    fill = alt.Fill(
        "state:N",
        title=None,
        scale=alt.Scale(
            domain=[tr(f"critique.state.{state}") for state in shown],
            range=[STATES[state] for state in shown],
        ),
        legend=alt.Legend(symbolType="square", symbolStrokeColor=GREY, symbolStrokeWidth=0.4),
    )
    tooltip = [
        alt.Tooltip("month:N", title=tr("monthly.head.month")),
        alt.Tooltip("years:N", title=tr("common.year")),
        alt.Tooltip("state:N", title=tr("critique.head.state")),
    ]
    chart = layer("runs").mark_rect().encode(across, down, fill, x2="end:Q", y2="bottom:Q")
    return Plot(chart.encode(tooltip=tooltip).properties(height=132), {"runs": runs})


def _pair_axes(across: str, up: str, zero: bool) -> tuple[alt.X, alt.Y, list[alt.Tooltip]]:
    scale = alt.Scale(zero=zero)
    return (
        alt.X("x:Q", title=across, scale=scale, axis=alt.Axis(tickCount=7)),
        alt.Y("y:Q", title=up, scale=scale, axis=alt.Axis(tickCount=5)),
        [
            alt.Tooltip("x:Q", title=across, format=",.1f"),
            alt.Tooltip("y:Q", title=up, format=",.1f"),
        ],
    )


@plot
def double_mass_chart(curve: DoubleMass, tr: Translator) -> Plot:
    x, y = np.cumsum(curve.reference), np.cumsum(curve.own)
    across, up, tooltip = _pair_axes(
        tr("critique.chart.their_sum"), tr("critique.chart.own_sum"), True
    )
    slope = curve.bend.before if curve.bend else curve.slope
    keys = [
        Key(tr(f"critique.chart.{'before' if curve.bend else 'proportional'}"), GREY, DASHES[1])
    ]
    lines = rows(x=(0, x[-1]), y=(0, slope * x[-1]), key=[keys[0].name] * 2)
    named: Rows = []
    if curve.bend:
        keys.append(Key(tr("critique.chart.after"), VERMILION, DASHES[0]))
        ends = [curve.bend.index - 1, -1]
        lines += rows(x=x[ends], y=y[ends], key=[keys[1].name] * 2)
        named = rows(x=x[ends[:1]], y=y[ends[:1]], label=[curve.labels[ends[0]]])
    year = alt.Tooltip("label:N", title=tr("common.year"))
    chart = alt.layer(
        layer("lines").mark_line(strokeWidth=1.3).encode(across, up, *line_styles(keys)),
        layer("years")
        .mark_circle(size=16, color=BLUE, opacity=0.9)
        .encode(across, up, tooltip=[year, *tooltip]),
        layer("named").mark_text(align="right", dx=-4, dy=-9).encode(across, up, text="label:N"),
    )
    data = {"lines": lines, "years": rows(x=x, y=y, label=curve.labels), "named": named}
    return Plot(chart.properties(height=HEIGHT), data)


@plot
def regression_chart(line: Regression, estimates: Sequence[Estimate], tr: Translator) -> Plot:
    own = [estimate for estimate in estimates if estimate.line is line]
    roles = [tr("chain.chart.observed"), tr("chain.chart.filled")]
    points = rows(x=line.x, y=line.y, label=line.labels, role=[roles[0]] * len(line.x))
    points += [
        {"x": e.predictor, "y": round(e.value, 1), "label": e.gap.label, "role": roles[1]}
        for e in own
    ]
    ends = [pick(point["x"] for point in points) for pick in (min, max)]
    across, up, tooltip = _pair_axes(
        tr("critique.chart.their_total"), tr("critique.chart.own_total"), False
    )
    legend = alt.Legend() if own else None
    marks = layer("years").mark_point(size=30, opacity=1, stroke=LIGHT, strokeWidth=0.4)
    chart = alt.layer(
        layer("line").mark_line(color=BLUE, strokeWidth=1.6).encode(across, up),
        marks.encode(
            across,
            up,
            alt.Fill("role:N", title=None, legend=legend).scale(domain=roles, range=[INK, ORANGE]),
            alt.Shape("role:N", title=None, legend=legend).scale(
                domain=roles, range=["circle", "square"]
            ),
            tooltip=[alt.Tooltip("label:N", title=tr("common.year")), *tooltip],
        ),
    )
    fitted = rows(x=ends, y=(line.intercept + line.slope * end for end in ends))
    return Plot(chart.properties(height=HEIGHT), {"line": fitted, "years": points})
