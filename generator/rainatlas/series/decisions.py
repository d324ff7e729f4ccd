"""The period and the exclusions of atlas.toml, and an account of what each one removed."""

from dataclasses import replace

import numpy as np

from rainatlas.config.stations import Exclusion, StationSettings
from rainatlas.errors import Problem
from rainatlas.series.calendar import year_label, year_of
from rainatlas.series.model import Integers, Mask, Omission, Removal, Series
from rainatlas.station import Depths, Times
from rainatlas.wording import Message

SAME_DEPTH = 0.05  # the analyst copies a depth from a page that shows tenths


def excluded_because(exclusion: Exclusion) -> Message:
    return Message("series.left_out.excluded", {"reason": exclusion.reason})


class Decisions:
    """Every record passes through here, so that a decision which matched nothing is noticed."""

    def __init__(self, settings: StationSettings, year_start: int) -> None:
        self.settings = settings
        self.year_start = year_start
        self._done: dict[int, Message] = {}
        self._outside: set[int] = set()
        self._dated = False
        self._inside = False
        self._split = year_start != 1

    def in_period(self, years: Integers) -> Mask:
        self._dated = True
        if self.settings.period is None:
            return np.ones(len(years), dtype=bool)
        keep: Mask = (years >= self.settings.period[0]) & (years <= self.settings.period[1])
        self._outside.update(np.unique(years[~keep]).tolist())
        self._inside |= bool(keep.any())
        return keep

    def strike(self, first: Times, last: Times, depths: Depths, *, sums: bool = False) -> Mask:
        """The readings from `first` to `last` day that are excluded from every series.

        With `sums`, a reading that merely holds an excluded day is struck as well.
        """
        struck = np.zeros(len(first), dtype=bool)
        for index, exclusion in enumerate(self.settings.exclude):
            if (span := self.span(exclusion)) is None:
                continue
            hit = (last >= span[0]) & (first <= span[1]) & ~np.isnan(depths)
            if hit.any():
                known = not sums or exclusion.date is None
                depth = float(depths[hit].sum()) if known else None
                self._done.setdefault(index, self._describe(exclusion, depth))
                struck |= hit
        return struck

    def span(self, exclusion: Exclusion) -> tuple[np.datetime64, np.datetime64] | None:
        """The first and last day of an exclusion that holds for every series."""
        if exclusion.date is not None:
            return np.datetime64(exclusion.date, "D"), np.datetime64(exclusion.date, "D")
        if exclusion.month is not None:
            start, length = np.datetime64(exclusion.month, "M"), 1
        elif exclusion.year is not None and exclusion.series is None:
            start, length = np.datetime64(f"{exclusion.year:04d}-{self.year_start:02d}", "M"), 12
        else:
            return None
        return start.astype("datetime64[D]"), (start + length).astype("datetime64[D]") - 1

    def covering(self, first: np.datetime64, last: np.datetime64) -> Exclusion | None:
        """The widest exclusion that took something away between these days."""
        found = [
            (span[1] - span[0], exclusion)
            for index, exclusion in enumerate(self.settings.exclude)
            if index in self._done
            and (span := self.span(exclusion))
            and span[0] <= last
            and span[1] >= first
        ]
        return max(found, key=lambda pair: pair[0])[1] if found else None

    def years_excluded(self, name: str) -> list[int]:
        return [
            exclusion.year
            for exclusion in self.settings.exclude
            if exclusion.year is not None and exclusion.series in (None, name)
        ]

    def apply(self, series: Series, *, given: bool, split: bool) -> Series:
        """Remove years and, from a series that a file gave as such, depths."""
        if series.year_start is None and series.years is not None:
            self._split = split
        keep = np.ones(len(series), dtype=bool)
        left_out = {omission.year: omission for omission in series.left_out}
        for index, exclusion in enumerate(self.settings.exclude):
            if exclusion.series not in (None, series.name):
                continue
            if exclusion.year is not None and series.years is not None:
                hit = series.years == exclusion.year
            elif exclusion.value is not None and given:
                hit = keep & (np.abs(series.values - exclusion.value) < SAME_DEPTH)
                hit &= np.cumsum(hit) == 1  # one line removes one value
            else:
                continue
            if not hit.any():
                continue
            keep &= ~hit
            self._done.setdefault(index, self._describe(exclusion, None, series.name))
            if series.years is not None and (series.kind != "peaks" or exclusion.year):
                year = int(series.years[hit][0])
                label, reason = year_label(year, split), excluded_because(exclusion)
                left_out[year] = Omission(year, label, reason, excluded=True)
        if keep.all():
            return series
        return replace(series.where(keep), left_out=tuple(v for _, v in sorted(left_out.items())))

    def note_year(self, year: int, name: str) -> None:
        """A year was taken out of one series before its values were chosen."""
        for index, exclusion in enumerate(self.settings.exclude):
            if exclusion.year == year and exclusion.series == name:
                self._done.setdefault(index, self._describe(exclusion, None, name))

    def removed(self) -> tuple[Removal, ...]:
        found = [
            Removal(what, self.settings.exclude[index].reason)
            for index, what in sorted(self._done.items())
        ]
        if self.settings.period and self._dated:
            first, last = (year_label(year, self._split) for year in self.settings.period)
            args = {"first": first, "last": last, "count": len(self._outside)}
            reason = self.settings.period_reason or self.settings.reason
            found.insert(0, Removal(Message("series.removed.period", args), reason))
        return tuple(found)

    def problems(self, station_id: str) -> tuple[Problem, ...]:
        causes = [
            Message("series.problem.no_match", {"what": self._describe(exclusion, None)})
            for index, exclusion in enumerate(self.settings.exclude)
            if index not in self._done and not self._outside_period(exclusion)
        ]
        if self.settings.period and not self._inside:
            causes.append(
                Message(f"series.problem.{'period_empty' if self._dated else 'period_undated'}")
            )
        return tuple(Problem("warning", cause, station=station_id) for cause in causes)

    def _outside_period(self, exclusion: Exclusion) -> bool:
        span = self.span(exclusion)
        year = int(year_of(np.array(span[:1]), self.year_start)[0]) if span else exclusion.year
        return year in self._outside

    def _describe(self, exclusion: Exclusion, depth: float | None, name: str = "") -> Message:
        if exclusion.date is not None:
            return Message("series.removed.day", {"date": exclusion.date, "depth": depth})
        if exclusion.month is not None:
            return Message("series.removed.month", {"date": f"{exclusion.month}-01"})
        only = exclusion.series or (name if exclusion.value is not None else None)
        series = Message(f"common.series.{only}") if only else None
        if exclusion.year is not None:
            label = year_label(exclusion.year, self._split)
            return Message("series.removed.year", {"year": label, "series": series})
        return Message("series.removed.value", {"depth": exclusion.value, "series": series})
