"""One law fitted to one series, with the settings of the atlas."""

from collections.abc import Mapping
from dataclasses import dataclass

from rainatlas import stats
from rainatlas.config import Config
from rainatlas.config.atlas import Kind
from rainatlas.errors import FitError
from rainatlas.series import Series
from rainatlas.stats.arrays import MIN_VALUES

# Findings, maps and syntheses quote these whatever `return_periods` lists.
DECADE, CENTURY = 10.0, 100.0
# These gather ten values in a year or three, which say nothing of the years to come.
YEARS_NEEDED = {"peaks": 5, "months": 10}


@dataclass(frozen=True, eq=False)
class FittedLaw:
    fit: stats.Fit
    tests: Mapping[str, stats.FitTest]
    wet: stats.Quantiles
    dry: stats.Quantiles | None  # for totals only
    reference: stats.Quantiles  # at 10 and 100 years

    @property
    def decade(self) -> stats.Quantile:
        return self.reference.rows[0]

    @property
    def century(self) -> stats.Quantile:
        return self.reference.rows[1]


def candidate_laws(kind: Kind, config: Config, imposed: str | None = None) -> tuple[str, ...]:
    chosen = config.laws.get(kind) if isinstance(config.laws, dict) else config.laws
    laws = chosen or stats.DEFAULT_LAWS[kind]
    return tuple(dict.fromkeys((*laws, imposed) if imposed else laws))


def fit_law(series: Series, law: str, config: Config) -> FittedLaw:
    if series.kind == "peaks" and series.rate is None:
        raise FitError.because("chain.unknown_rate")
    if series.record_years < (needed := YEARS_NEEDED.get(series.name, 0)):
        raise FitError.because("chain.too_few_years", years=series.record_years, needed=needed)
    # The normal law would take a month that is dry nine years in ten, and describe nothing.
    if (series.values > 0).sum() < MIN_VALUES <= len(series):
        raise FitError.because("chain.too_dry", needed=MIN_VALUES)
    fit = stats.fit(
        series.values,
        law,
        config.methods.get(law),
        threshold=series.threshold,
        rate=series.rate,
        seed=config.seed,
        plotting_position=config.plotting_position,
    )

    def design(periods: tuple[float, ...], dry: bool = False) -> stats.Quantiles:
        return fit.design_values(periods, config.confidence, config.intervals, dry)

    has_dry_side = series.kind in ("totals", "months")
    return FittedLaw(
        fit=fit,
        tests=fit.tests(config.significance),
        wet=design(config.return_periods),
        dry=design(config.return_periods, dry=True) if has_dry_side else None,
        reference=design((DECADE, CENTURY)),
    )
