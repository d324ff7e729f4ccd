"""`[series]`: how days become months, years, maxima and peaks."""

from typing import Self

from pydantic import Field, model_validator

from rainatlas.config.base import Settings

DEFAULT_PEAK_RATE = 3.0


class PeakSettings(Settings):
    """One way to choose peaks. With none given, `rate` is 3 a year."""

    rate: float | None = Field(None, gt=0, le=50)
    threshold: float | None = Field(None, gt=0)
    largest: int | None = Field(None, ge=1)
    each_year: int | None = Field(None, ge=1, le=50)

    @model_validator(mode="after")
    def _names_one_rule(self) -> Self:
        rules = (self.rate, self.threshold, self.largest, self.each_year)
        if sum(rule is not None for rule in rules) > 1:
            raise ValueError("series.config.one_peak_rule")
        return self


class SeriesSettings(Settings):
    missing_days: int = Field(0, ge=0, le=15)  # that a monthly total may lack
    maxima_completeness: float = Field(0.9, gt=0, le=1)  # share of the year's days
    wet_day: float = Field(1.0, gt=0, le=25)  # mm, at least
    peaks: PeakSettings = PeakSettings()
    peak_separation: int = Field(1, ge=1, le=30)  # dry days that end a wet spell
    class_width: float = Field(10, ge=1, le=50)  # mm, for the distribution of days

    neighbours: int = Field(6, ge=0, le=20)
    neighbour_distance: float = Field(100, gt=0)  # km, at most
    fill_overlap: int = Field(10, ge=5)  # common years, at least
    fill_correlation: float = Field(0.7, gt=0, lt=1)
