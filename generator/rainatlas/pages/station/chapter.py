"""Gathers what a station's template shows."""

from collections.abc import Sequence

from rainatlas import stats
from rainatlas.analysis.station import DESIGN_SERIES, StationAnalysis
from rainatlas.config import Config
from rainatlas.pages.kit import Draft, Page, PageContext, Place, Table
from rainatlas.pages.station import omissions
from rainatlas.pages.station.critique import CritiqueView
from rainatlas.pages.station.daily import DailyView, both_ways
from rainatlas.pages.station.filling import FillingView
from rainatlas.pages.station.fit_tables import (
    depth_columns,
    period_column,
    quantile_note,
    risk_table,
)
from rainatlas.pages.station.monthly import MonthlyView
from rainatlas.pages.station.view import SeriesView
from rainatlas.reading import coverage
from rainatlas.stats.arrays import MIN_VALUES
from rainatlas.wording import Translator


def station_page(analysis: StationAnalysis, context: PageContext, place: Place) -> Page:
    config, tr, station = context.config, context.tr, analysis.station
    derived = analysis.review.derived
    views = {
        name: SeriesView(analysis.series[name], config, tr)
        for name in DESIGN_SERIES
        if name in analysis.series
    }
    maxima, peaks = views.get("annual_maxima"), views.get("peaks")
    fitted = [view for view in views.values() if view.retained]
    # Maxima and peaks estimate the same thing, so the findings quote only the first of the two.
    headline = [view for view in fitted if view.id != "peaks" or view is _daily_design(fitted)]
    return Draft(context, place).finish(
        "station/chapter.qmd.j2",
        station.name,
        tr("station.subtitle", id=station.id),
        source=station.source,
        station=station,
        analysis=analysis,
        derived=derived,
        decisions=config.station(station.id),
        records=[(record, coverage(record)) for record in station.records],
        files=list(dict.fromkeys(file for record in station.records for file in record.files)),
        views=views,
        fitted=fitted,
        unfitted=[view for view in views.values() if not view.retained],
        headline=headline,
        design=_design_table(headline, config, tr) if headline else None,
        left_out=omissions.years_table(derived.series, tr),
        months_left_out=omissions.months_table(derived.series.get("months"), tr),
        critique=CritiqueView(analysis, config, tr),
        filling=FillingView(analysis.review, config, tr),
        monthly=MonthlyView(analysis.monthly, config, tr) if analysis.monthly else None,
        daily=DailyView(analysis.daily, peaks, tr) if analysis.daily else None,
        both_ways=both_ways(maxima, peaks, config) if maxima and peaks else None,
        risk=risk_table(config, tr, of_peaks=any(view.id == "peaks" for view in fitted)),
        stats={
            "risk": stats.risk,
            "period_for_risk": stats.period_for_risk,
            "least": MIN_VALUES,
        },
    )


def _daily_design(fitted: Sequence[SeriesView]) -> SeriesView | None:
    return next((view for view in fitted if view.id != "annual"), None)


def _design_table(views: Sequence[SeriesView], config: Config, tr: Translator) -> Table:
    laws = [(view, view.retained.law) for view in views if view.retained]
    shown = [period_column(config.return_periods, tr)]
    for view, law in laws:
        shown += depth_columns(tr("station.findings.column", one=view.one), law.wet, tr)
    bases = [tr("station.findings.basis", series=view.name, law=law.fit.law) for view, law in laws]
    return Table(
        "design",
        tr("station.findings.caption", bases=bases),
        shown,
        note=quantile_note(tr, *(law.wet for _, law in laws)),
    )
