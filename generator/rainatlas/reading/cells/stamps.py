"""The times of a column of values."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from rainatlas.reading.grids.grid import Integers, Mask, Rows
from rainatlas.station import Times


@dataclass(frozen=True, eq=False)
class Stamps:
    """Times as written, which may not exist. A part that is absent, or unreadable, is 0."""

    year: Integers
    month: Integers
    day: Integers
    minute: Integers  # of the day
    split: bool = False  # years were written 1946/47

    @classmethod
    def of(
        cls, year: Integers, month: Integers | int = 0, day: Integers | int = 0, split: bool = False
    ) -> Self:
        zero = np.zeros(len(year), dtype=np.int64)
        return cls(year, zero + month, zero + day, zero, split)

    @classmethod
    def on(cls, dates: Times) -> Self:
        months = dates.astype("datetime64[M]")
        year, month = np.divmod(months.astype(np.int64), 12)
        return cls.of(year + 1970, month + 1, (dates - months).astype(np.int64) + 1)

    @classmethod
    def joined(cls, parts: Sequence["Stamps"]) -> Self:
        year, month, day, minute = (
            np.concatenate([getattr(part, name) for part in parts])
            for name in ("year", "month", "day", "minute")
        )
        return cls(year, month, day, minute, any(part.split for part in parts))

    def take(self, rows: Rows) -> "Stamps":
        parts = self.year[rows], self.month[rows], self.day[rows], self.minute[rows]
        return Stamps(*parts, self.split)

    @property
    def precision(self) -> str:
        return "D" if self.day.any() else "M" if self.month.any() else "Y"

    def repeats(self) -> int:
        """How many times are the same as an earlier one."""
        moments = ((self.year * 13 + self.month) * 32 + self.day) * 1441 + self.minute
        return len(moments) - len(np.unique(moments))

    def months(self) -> Times:
        return ((self.year - 1970) * 12 + np.maximum(self.month, 1) - 1).astype("datetime64[M]")

    def days(self) -> tuple[Times, Mask]:
        """The dates, and which of them exist."""
        months = (self.year - 1970) * 12 + np.maximum(self.month, 1) - 1
        first, last = int(months.min()), int(months.max())
        starts = np.arange(first, last + 2).astype("datetime64[M]").astype("datetime64[D]")
        dates = starts[months - first] + (np.maximum(self.day, 1) - 1)
        return dates, dates < starts[months - first + 1]
