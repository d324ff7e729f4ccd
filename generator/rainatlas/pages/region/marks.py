"""The stations as a map shows them."""

from collections.abc import Iterable, Sequence

from rainatlas.analysis.region.gauges import Gauge, Quantity
from rainatlas.charts.region.labels import chart_name
from rainatlas.charts.region.stations import Mark
from rainatlas.pages.region.survey import Survey

ROUGH_KM = 250  # on a narrower map, the errors of Natural Earth show


def _years(gauge: Gauge) -> float:
    return max((estimate.years for estimate in gauge.estimates.values()), default=0)


def marks(
    survey: Survey, gauges: Iterable[Gauge], quantity: Quantity | None, forms: Sequence[str]
) -> list[Mark]:
    """`forms` are the labels to try, made of {name} and {depth}.

    Those with a value, then the longest records, come first, and so are labelled first.
    """
    least = survey.config.region.min_years
    names = {report.id: report.name for report in survey.reports}
    found = []
    for gauge in sorted(gauges, key=_years, reverse=True):
        if gauge.position is None:
            continue
        value = gauge.value(quantity, least) if quantity else None
        name, depth = chart_name(names[gauge.id], gauge.id), survey.tr.formats.num(value)
        labels = tuple(form.format(name=name, depth=depth) for form in forms)
        page = survey.pages.get(gauge.id)
        href = f"{page}.html" if page else None
        found.append(Mark(gauge.position, names[gauge.id], gauge.id, labels, value, href))
    return sorted(found, key=lambda mark: mark.value is None)


def credit(survey: Survey) -> str:
    basemap = survey.region.basemap
    if basemap is None or basemap.own_outline:
        return ""
    lined = not (basemap.coast.is_empty and basemap.borders.is_empty)
    close = basemap.frame[2] - basemap.frame[0] < ROUGH_KM
    return survey.tr("region.map.credit", rough=lined and close)
