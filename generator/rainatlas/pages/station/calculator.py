"""The values that a page's calculator interpolates. No statistics are done in the browser."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from rainatlas import stats
from rainatlas.wording import Markdown

_DECADE = (10, 11, 12, 13.5, 15, 17.5, 20, 22.5, 25, 27.5, 30, 35, 40, 45, 50, 55, 60, 70, 80, 90)
_WET = (*(step * scale / 10 for scale in (1, 10, 100) for step in _DECADE), 1000.0)
# Round periods are exact. Those under two years mirror the others, and so serve for dry years.
PERIODS = tuple(
    sorted({side for t in _WET if t >= 2 for side in (round(t, 2), round(t / (t - 1), 8))})
)


@dataclass(frozen=True)
class Calculator:
    """Each list is a string of numbers, as the page holds it."""

    series: str
    law: str
    record_years: float | None
    peaks: bool
    dry: bool
    periods: Markdown
    depths: Markdown
    lower: Markdown
    upper: Markdown


def _listed(values: Iterable[float | None], digits: int) -> Markdown:
    return Markdown(
        " ".join(
            "-" if value is None or not math.isfinite(value) else f"{round(value, digits):.10g}"
            for value in values
        )
    )


def calculator(
    rows: Iterable[stats.Quantile],
    *,
    series: str,
    law: str,
    record_years: float | None,
    rate: float | None = None,
    dry: bool = False,
) -> Calculator | None:
    """`rows` are wet quantiles, by rising period. `dry` offers dry years too, as suits totals."""
    known = [
        row
        for row in rows
        if row.value is not None and math.isfinite(row.value) and (dry or row.return_period >= 1.1)
    ]
    if len(known) < 2:
        return None
    return Calculator(
        series=series,
        law=law,
        record_years=record_years,
        peaks=rate is not None,
        dry=dry,
        periods=_listed((row.return_period for row in known), 8),
        depths=_listed((row.value for row in known), 3),
        lower=_listed((row.lower for row in known), 3),
        upper=_listed((row.upper for row in known), 3),
    )
