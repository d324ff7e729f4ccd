"""The spread of each calendar month."""

import altair as alt

from rainatlas.analysis.monthly import MonthlyStudy
from rainatlas.charts.template import Blank, number, slot, template
from rainatlas.charts.theme import BLUE, INK, PALE_BLUE, WIDTH, Plot, layer, rows
from rainatlas.wording import Translator

HEIGHT = 175
BOX = 22


def _roles(tr: Translator) -> list[str]:
    return [tr("monthly.head.mean"), tr("monthly.head.max")]


@template
def _regime(tr: Translator) -> Blank:
    months = alt.Scale(domain=slot("months"))
    across = alt.X("month:N", title=None, scale=months, axis=alt.Axis(labelAngle=0))
    title = tr("monthly.chart.total")
    up = alt.Y("depth:Q", title=title, axis=alt.Axis(tickCount=6))
    month = alt.Tooltip("month:N", title=tr("monthly.head.month"))
    spread = ("high", "third", "median", "first", "low")
    box = layer("boxes").encode(
        across, tooltip=[month, *(number(name, tr(f"monthly.chart.{name}")) for name in spread)]
    )
    shapes = alt.Scale(domain=_roles(tr), range=["diamond", "triangle-up"])
    marks = layer("marks").mark_point(size=34, opacity=1, filled=True, color=INK)
    return alt.layer(
        box.mark_rule(color=BLUE).encode(alt.Y("low:Q", title=title), y2="high:Q"),
        box.mark_bar(size=BOX, fill=PALE_BLUE, stroke=BLUE).encode(y="first:Q", y2="third:Q"),
        box.mark_tick(size=BOX, thickness=2, color=BLUE, opacity=1).encode(y="median:Q"),
        marks.encode(
            across,
            up,
            alt.Shape("role:N", title=None, scale=shapes),
            tooltip=[month, number("depth", tr("common.depth_mm"))],
        ),
        height=HEIGHT,
        width=WIDTH,
    )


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
    marks = rows(
        month=names * 2,
        depth=[summary.mean for summary in summaries] + [summary.max for summary in summaries],
        role=[role for role in _roles(tr) for _ in names],
    )
    return _regime(tr, {"boxes": boxes, "marks": marks}, months=names)
