"""Heading rows that run through the months of a year or the days of a month."""

import re
from collections import defaultdict
from dataclasses import dataclass
from typing import Literal

from rainatlas.reading.cells import words
from rainatlas.reading.cells.dates import kind_of
from rainatlas.reading.cells.numbers import whole
from rainatlas.reading.cells.roles import role_of
from rainatlas.reading.grids.grid import Row

_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
_NUMBERED = re.compile(r"([^\W\d]{0,12}?)[ ._]?(\d\d?)(?:[.,]0+|er)?")
_FEWEST_MONTHS = 6  # some tables leave out the dry season


@dataclass(frozen=True)
class Axis:
    kind: Literal["month", "day"]
    columns: tuple[int, ...]
    numbers: tuple[int, ...]

    @property
    def first(self) -> int:
        """The month in which the year of the table starts."""
        steps = [(b - a) % 12 for a, b in zip(self.numbers, self.numbers[1:], strict=False)]
        return self.numbers[0] if sum(steps) < 12 and min(self.numbers) != self.numbers[0] else 1


def _months(text: str) -> frozenset[int]:
    found = [w for w in words.words(text) if len(w) == 1 or not (words.is_generic(w) or w == "in")]
    found = found[1:] if found[:1] == ["p"] else found
    return words.months_named(found[0]) if len(found) == 1 else frozenset()


def _from(first: int) -> tuple[int, ...]:
    return tuple((first + step - 1) % 12 + 1 for step in range(12))


def _twelve(row: Row) -> list[Axis]:
    """Twelve adjacent cells, of which two may be misspelt: their neighbours tell them."""
    named = [_months(text) for text in row]
    if sum(map(bool, named)) < 10:
        named = [
            frozenset([_ROMAN.index(t.lower()) + 1] if t.lower() in _ROMAN else []) for t in row
        ]
    found, start = [], 0
    while start + 12 <= len(row) and any(named[start:]):
        fits = [
            (
                sum(
                    month in months
                    for month, months in zip(_from(first), named[j : j + 12], strict=True)
                ),
                -j,
                first,
            )
            for j in range(start, min(start + 3, len(row) - 11))
            for first in range(1, 13)
            if all(row[j : j + 12])
        ]
        score, j, first = max(fits, default=(0, 0, 0))
        cells = zip(_from(first), row[-j : -j + 12], strict=False)
        if (
            score >= 10
            and -j == start
            and all(
                words.month_named(t) in (0, m)
                and not words.is_summary(t)
                and (m in _months(t) or score == 12 or not role_of(t))
                for m, t in cells
            )
        ):
            found.append(Axis("month", tuple(range(start, start + 12)), _from(first)))
            start += 11
        start += 1
    return found


def _scattered(row: Row) -> list[Axis]:
    """Months among other columns, in any order, or only some of them."""
    named = {
        j: min(months)
        for j, text in enumerate(row)
        if len(months := _months(text)) == 1 and len(text) > 2 and "flag" not in text.lower()
    }
    if len(named) < _FEWEST_MONTHS or len(set(named.values())) < len(named):
        return []
    return [Axis("month", tuple(named), tuple(named.values()))]


def _numbered(row: Row) -> list[Axis]:
    series: dict[str, dict[int, int]] = defaultdict(dict)
    for j, text in enumerate(row):
        if found := _NUMBERED.fullmatch(text):
            series[found[1].lower()][j] = whole(found[2])
    for prefix, cells in sorted(
        series.items(), key=lambda item: words.says_rain(item[0]), reverse=True
    ):
        columns, numbers = tuple(cells), tuple(cells.values())
        if (
            len(numbers) >= 28
            and numbers == tuple(range(1, len(numbers) + 1))
            and len(numbers) < 32
        ):
            return [Axis("day", columns, numbers)]
        monthly = prefix in ("", "m", "x", "mois", "mes", "month") or (
            prefix == "p" and numbers[0] != 1
        )
        if monthly and numbers == _from(numbers[0]) and not any(map(kind_of, row)):
            return [Axis("month", columns, numbers)]
    return []


def axes_of(row: Row) -> list[Axis]:
    """Several, where tables stand side by side."""
    if len(row) < _FEWEST_MONTHS:
        return []
    if sum(text[:1].isalpha() for text in row) >= _FEWEST_MONTHS and (
        found := _twelve(row) or _scattered(row)
    ):
        return found
    return _numbered(row) if len(row) >= 12 and len(set(row)) >= 12 else []
