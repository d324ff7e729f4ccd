"""Regional frequency analysis after Hosking and Wallis, and what gauges have in common."""

from rainatlas.stats.regional.dependence import (
    LEAST_OVERLAP,
    Pairs,
    mean_correlation,
    pair_correlations,
    period_effects,
    standardised_anomalies,
    year_matrix,
)
from rainatlas.stats.regional.growth import GrowthBounds, GrowthCurve, growth_bounds
from rainatlas.stats.regional.kappa import Kappa, fit_kappa
from rainatlas.stats.regional.measures import (
    REGIONAL_LAWS,
    Z_LIMIT,
    Measures,
    critical_discordancy,
    discordancy,
    regional_measures,
)
from rainatlas.stats.regional.sites import Sites

__all__ = [
    "LEAST_OVERLAP",
    "REGIONAL_LAWS",
    "Z_LIMIT",
    "GrowthBounds",
    "GrowthCurve",
    "Kappa",
    "Measures",
    "Pairs",
    "Sites",
    "critical_discordancy",
    "discordancy",
    "fit_kappa",
    "growth_bounds",
    "mean_correlation",
    "pair_correlations",
    "period_effects",
    "regional_measures",
    "standardised_anomalies",
    "year_matrix",
]
