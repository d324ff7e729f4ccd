"""The stations as a map shows them."""

from collections.abc import Iterable

from rainatlas.analysis.region.gauges import Gauge, Quantity
from rainatlas.charts.region.labels import chart_name
from rainatlas.charts.region.maps import Mark
from rainatlas.pages.region.survey import Survey


def marks(
    survey: Survey, gauges: Iterable[Gauge], quantity: Quantity | None, with_values: bool
) -> list[Mark]:
    """Those with a value, then the longest records, come first, and so are labelled first."""
    least = survey.config.region.min_years
    names = {report.id: report.name for report in survey.reports}
    found = []
    for gauge in sorted(
        gauges, key=lambda g: -max((e.years for e in g.estimates.values()), default=0)
    ):
        if gauge.position is None:
            continue
        value = gauge.value(quantity, least) if quantity else None
        name, depth = chart_name(names[gauge.id], gauge.id), survey.tr.formats.num(value)
        labels = (f"{name} ({depth})", depth) if with_values else (name,)
        page = survey.pages.get(gauge.id)
        href = f"{page}.html" if page else None
        found.append(Mark(gauge.position, names[gauge.id], gauge.id, labels, value, href))
    return found


def credit(survey: Survey) -> str:
    basemap = survey.region.basemap
    return "" if basemap and basemap.own_outline else survey.tr("region.map.credit")
