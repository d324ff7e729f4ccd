"""The spread of each calendar month."""

import altair as alt

from rainatlas.analysis.monthly import MonthlyStudy
from rainatlas.charts.theme import BLUE, INK, PALE_BLUE, VERMILION, WIDTH, Plot, layer, plot, rows
from rainatlas.wording import Translator

HEIGHT = 175
BOX = 22


@plot
def regime_chart(study: MonthlyStudy, tr: Translator) -> Plot:
    summaries = [month.analysis.summary for month in study.months]
    names = [tr.formats.month(month.number, short=True) for month in study.months]
    boxes = rows(
        month=names,
        low=(month.low for month in study.months),
        first=(summary.first_quartile for summary in summaries),
        median=(summary.median for summary in summaries),
        third=(summary.third_quartile for summary in summaries),
        high=(month.high for month in study.months),
    )
    roles = [tr("monthly.head.mean"), tr("monthly.head.max")]
    marks = rows(
        month=names * 2,
        depth=[summary.mean for summary in summaries] + [summary.max for summary in summaries],
        role=[role for role in roles for _ in names],
    )
    across = alt.X("month:N", title=None, sort=names, axis=alt.Axis(labelAngle=0))
    up = alt.Y("depth:Q", title=tr("monthly.chart.total"), axis=alt.Axis(tickCount=6))
    month = alt.Tooltip("month:N", title=tr("monthly.head.month"))
    spread = [
        alt.Tooltip(f"{name}:Q", title=tr(f"monthly.chart.{name}"), format=",.1f")
        for name in ("high", "third", "median", "first", "low")
    ]
    box = layer("boxes").encode(across, tooltip=[month, *spread])
    chart = alt.layer(
        box.mark_rule(color=BLUE).encode(
            alt.Y("low:Q", title=tr("monthly.chart.total")), y2="high:Q"
        ),
        box.mark_bar(size=BOX, fill=PALE_BLUE, stroke=BLUE).encode(y="first:Q", y2="third:Q"),
        box.mark_tick(size=BOX, thickness=2, color=BLUE, opacity=1).encode(y="median:Q"),
        layer("marks")
        .mark_point(size=34, opacity=1, strokeWidth=0)
        .encode(
            across,
            up,
            alt.Fill("role:N", title=None).scale(domain=roles, range=[INK, VERMILION]),
            alt.Shape("role:N", title=None).scale(domain=roles, range=["diamond", "triangle-up"]),
            tooltip=[month, alt.Tooltip("depth:Q", title=tr("common.depth_mm"), format=",.1f")],
        ),
    )
    return Plot(chart.properties(height=HEIGHT, width=WIDTH), {"boxes": boxes, "marks": marks})
