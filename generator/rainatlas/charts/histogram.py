"""The classes of a series, under the densities of its fitted laws."""

import altair as alt
import numpy as np

from rainatlas.analysis.chain import SeriesAnalysis
from rainatlas.charts.keys import keyed, law_keys, legend_selection, line_styles
from rainatlas.charts.template import Blank, fixed, slot, template
from rainatlas.charts.theme import PALE_BLUE, Plot, Rows, layer, rows
from rainatlas.wording import Translator

HEIGHT = 185
STEPS = 60


@template
def _histogram(tr: Translator) -> Blank:
    edges = alt.Axis(values=slot("edges"), grid=False, format=",~f")
    across = alt.X("depth:Q", title=tr("common.depth_mm"), scale=fixed("span"), axis=edges)
    counts = alt.Axis(tickMinStep=1, tickCount=slot("ticks"), format="d")
    up = alt.Y("count:Q", title=tr("chain.head.count"), scale=fixed("counts"), axis=counts)
    tooltip = [
        alt.Tooltip("label:N", title=tr("chain.head.class")),
        alt.Tooltip("count:Q", title=tr("chain.head.count")),
    ]
    chosen, opacity = legend_selection()
    bars = layer("classes").mark_rect(fill=PALE_BLUE, stroke="white")
    lines = layer("curves").mark_line(clip=True, strokeWidth=1.7).add_params(chosen)
    law = alt.Tooltip("key:N", title=tr("chain.head.law"))
    return alt.layer(
        bars.encode(across, up, x2="end:Q", y2=alt.datum(0), tooltip=tooltip),
        lines.encode(across, up, *line_styles(), opacity=opacity, tooltip=[law]),
        height=HEIGHT,
    )


def histogram(analysis: SeriesAnalysis, tr: Translator) -> Plot:
    """Of a series that has a fit. Densities are scaled to counts: density x n x class width."""
    classes = analysis.classes
    low, high = classes.rows[0].lower, classes.rows[-1].upper
    span = (max(0.0, low - classes.width / 2), high + classes.width / 2)
    depths = np.linspace(*span, STEPS + 1)[1:].round(2)
    keys = law_keys(analysis, tr)
    curves: Rows = []
    for law, key in keys.items():
        counts = analysis.laws[law].fit.pdf(depths) * analysis.summary.n * classes.width
        curves += rows(depth=depths, count=np.round(counts, 2), key=[key.name] * STEPS)

    most = max(row.count for row in classes.rows)
    peak = 1.05 * max(row["count"] or 0 for row in curves)
    bars = rows(
        depth=(row.lower for row in classes.rows),
        end=(row.upper for row in classes.rows),
        count=(row.count for row in classes.rows),
        label=(tr("chain.class_range", lower=r.lower, upper=r.upper) for r in classes.rows),
    )
    return _histogram(
        tr,
        {"classes": bars, "curves": curves},
        span=list(span),
        edges=[float(edge) for edge in classes.edges],
        counts=[0, round(max(1.15 * most, min(2.2 * most, peak)), 2)],
        ticks=min(most, 6),
        **keyed(keys.values()),
    )
