"""The monthly study as the template sees it."""

from dataclasses import dataclass
from functools import cached_property

from rainatlas.analysis.monthly import Month, MonthlyStudy
from rainatlas.charts.monthly import regime_chart
from rainatlas.config import Config
from rainatlas.pages.kit import Cell, Column, Figure, Table
from rainatlas.pages.kit.table import FILLED
from rainatlas.pages.station.naming import columns
from rainatlas.pages.station.view import SeriesView
from rainatlas.wording import Translator
from rainatlas.wording.catalog import capital

PERIODS = (5, 10, 100)  # on either side of the median; quantiles.csv has those of the settings
REJECTED = "‡"


@dataclass(frozen=True, eq=False)
class MonthlyView:
    study: MonthlyStudy
    config: Config
    tr: Translator

    @cached_property
    def pooled(self) -> SeriesView:
        return SeriesView(self.study.pooled, self.config, self.tr)

    @property
    def fitted(self) -> list[Month]:
        return [month for month in self.study.months if month.analysis.retained]

    @property
    def rejected(self) -> list[Month]:
        return [month for month in self.fitted if not month.analysis.acceptable]

    @property
    def not_fitted(self) -> list[tuple[str, list[str]]]:
        """Each reason, with the months that it kept from being fitted."""
        months: dict[str, list[str]] = {}
        for month in self.study.months:
            if month.analysis.retained is None:
                reason = self.tr.say(next(iter(month.analysis.not_fitted.values())))
                months.setdefault(reason, []).append(self.tr.formats.month(month.number))
        return list(months.items())

    def _names(self, months: list[Month]) -> list[Cell]:
        return [
            Cell(
                capital(self.tr.formats.month(month.number)),
                mark=FILLED * bool(month.analysis.series.filled.any()),
            )
            for month in months
        ]

    @property
    def _filled_note(self) -> str:
        filled = self.study.pooled.series.filled.any()
        return " " + self.tr("monthly.note.filled", mark=FILLED) if filled else ""

    @cached_property
    def regime(self) -> Table:
        tr, show, months = self.tr, self.tr.formats, list(self.study.months)
        summaries = [month.analysis.summary for month in months]
        year = sum(month.mean for month in months)
        return Table(
            "monthly-regime",
            tr("monthly.caption.regime"),
            columns(
                tr,
                "monthly",
                month=(self._names(months), None),
                n=([s.n for s in summaries], show.num),
                mean=([s.mean for s in summaries], show.depth),
                share=([100 * s.mean / year for s in summaries], show.depth),
                median=([s.median for s in summaries], show.depth),
                sd=([s.sd for s in summaries], show.depth),
                cv=([s.cv for s in summaries], lambda cv: show.num(cv, 2)),
                min=([s.min for s in summaries], show.depth),
                max=([s.max for s in summaries], show.depth),
                dry=([100 * month.dry_share for month in months], show.num),
            ),
            note=tr("monthly.note.regime") + self._filled_note,
            styles=("compact",),
        )

    @cached_property
    def chart(self) -> Figure:
        return Figure(
            "monthly-spread",
            regime_chart(self.study, self.tr),
            self.tr("monthly.caption.spread"),
            self.tr("monthly.alt.spread", wettest=self.study.wettest, driest=self.study.driest),
        )

    @cached_property
    def quantiles(self) -> Table:
        tr, show = self.tr, self.tr.formats
        laws = [(m, m.analysis.retained) for m in self.fitted if m.analysis.retained]
        frequencies = {
            **{tr("monthly.head.dry_period", period=t): 1 / t for t in PERIODS[::-1]},
            tr("monthly.head.median"): 0.5,
            **{tr("monthly.head.wet_period", period=t): 1 - 1 / t for t in PERIODS},
        }
        names = [
            Cell(tr(f"laws.short.{law.fit.law}"), mark="" if m.analysis.acceptable else REJECTED)
            for m, law in laws
        ]
        note = tr("monthly.note.quantiles")
        if self.rejected:
            note += " " + tr("monthly.note.rejected", mark=REJECTED)
        return Table(
            "monthly-quantiles",
            tr("monthly.caption.quantiles"),
            [
                Column(tr("monthly.head.month"), self._names(self.fitted)),
                Column(tr("chain.head.law"), names),
                Column("p", [law.tests["anderson_darling"].p_value for _, law in laws], show.p),
                *(
                    Column(header, [float(law.fit.ppf(p)) for _, law in laws], show.depth)
                    for header, p in frequencies.items()
                ),
            ],
            note=note + self._filled_note,
            styles=("compact",),
        )
