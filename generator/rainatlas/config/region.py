"""`[region]`: maps and the regional analysis."""

from typing import Literal

from pydantic import Field

from rainatlas.config.base import Settings

RegionalLaw = Literal["logistic", "gev", "lognormal3", "pearson3", "pareto"]


class RegionSettings(Settings):
    outline: str | None = None  # a GeoJSON file, relative to the stations folder
    # A shorter series stays in the tables, but enters neither the maps nor the regional analysis.
    min_years: int = Field(10, ge=5, le=200)
    reach_km: float | None = Field(None, gt=0, le=2000)  # of isohyets, from the nearest gauge
    law: dict[Literal["annual", "annual_maxima"], RegionalLaw] = Field(default_factory=dict)
    simulations: int = Field(500, ge=100, le=20000)
