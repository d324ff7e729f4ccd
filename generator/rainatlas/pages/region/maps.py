"""The chapter of maps: each quantity at the gauges and, where they allow it, its isohyets."""

from typing import Any

from rainatlas.analysis.region.basemap import Basemap
from rainatlas.analysis.region.fields import Field
from rainatlas.charts.region.maps import Colouring, station_map
from rainatlas.pages.kit import Cell, Column, Figure, Table
from rainatlas.pages.region.marks import credit, marks
from rainatlas.pages.region.network import period_facts
from rainatlas.pages.region.overview import spread, swayed
from rainatlas.pages.region.survey import Survey
from rainatlas.stats.spatial import LEAST_PLACES

MOST_NAMES = 15  # more would hide the isohyets


def _section(survey: Survey, basemap: Basemap, field: Field) -> dict[str, Any]:
    tr, quantity = survey.tr, field.quantity
    stations = [gauge.id for gauge in field.gauges]
    sources = {gauge.id: gauge.estimates[quantity].series for gauge in field.gauges}
    series = {r.id: r.series[sources[r.id]] for r in survey.reports if r.id in sources}
    values = spread(survey, quantity, stations)
    named = not field.isohyets or len(stations) <= MOST_NAMES
    shown = marks(survey, field.gauges, quantity, ["{name} ({depth})"] * named + ["{depth}"])
    figure = Figure(
        f"map-{quantity.replace('_', '-')}",
        station_map(basemap, shown, Colouring(quantity, field.levels, field.isohyets), tr),
        tr("region.map.caption", field=field, credit=credit(survey)),
        tr("region.map.alt", field=field, s=values),
    )
    daily = quantity != "mean_annual"
    periods = survey.region.network.periods.get("annual_maxima" if daily else "annual")
    rejected = (s for s, own in series.items() if own.retained and not own.retained.accepted)
    return {
        "field": field,
        "spread": values,
        "figure": figure,
        "periods": periods and period_facts(survey, periods, set(stations)),
        "from_peaks": list(sources.values()).count("peaks"),
        "extrapolated": sum(gauge.estimates[quantity].extrapolated for gauge in field.gauges),
        "laws": len({own.selected for own in series.values()}) if daily else 0,
        "rejected": survey.named(rejected) if daily else [],
        "swayed": survey.named(s for s in swayed(survey) if daily and s in sources),
    }


def _trials(survey: Survey) -> Table | None:
    tr = survey.tr
    trials = [(f, f.validation) for f in survey.region.fields.values() if f.validation]
    if not trials:
        return None

    def errors(method: str) -> Column:
        cells = [
            Cell(getattr(trial, method), strong=bool(field.isohyets) and trial.method == method)
            for field, trial in trials
        ]
        return Column(tr(f"region.map.head.{method}"), cells, tr.formats.depth)

    columns = [
        Column(
            tr("region.map.head.map"),
            [tr(f"region.quantity.{f.quantity}.title") for f, _ in trials],
        ),
        Column(tr("region.map.head.places"), [f.places for f, _ in trials], tr.formats.num),
        *map(errors, ("kriging", "inverse_distance", "mean")),
        Column(tr("region.map.head.skill"), [100 * t.skill for _, t in trials], tr.formats.num),
        Column(
            tr("region.map.head.least"), [100 * t.least_skill for _, t in trials], tr.formats.num
        ),
    ]
    return Table(
        "validation", tr("region.map.validation"), columns, tr("region.map.validation_note")
    )


def maps_values(survey: Survey) -> dict[str, Any]:
    basemap, fields = survey.region.basemap, survey.region.fields.values()
    return {
        "sections": [_section(survey, basemap, field) for field in fields] if basemap else [],
        "trials": _trials(survey),
        "drawn": any(field.isohyets for field in fields),
        "least_places": LEAST_PLACES,
    }
