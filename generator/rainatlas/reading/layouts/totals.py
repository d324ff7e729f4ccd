"""The totals and maxima that a crossed table gives beside its values."""

import numpy as np

from rainatlas.reading.cells import words
from rainatlas.reading.cells.depths import depth
from rainatlas.reading.cells.roles import role_of
from rainatlas.reading.context import Context
from rainatlas.reading.grids.grid import Column, Integers
from rainatlas.station import Depths


def figures(cells: Column, context: Context) -> Depths:
    """A quick reading, for comparisons only."""
    missing = {depth(text)[0] for text in context.settings.missing}
    values = cells.map(lambda text: depth(text, context.settings.decimal)[0], float)
    return np.where((values >= 0) & ~np.isin(values, list(missing)), values, np.nan)


def is_total(text: str) -> bool:
    found = set(words.words(text))
    named = (
        bool(found & words.TOTAL) or role_of(text) == "year" or found <= {"p", "pa", "pan", "mm"}
    )
    other = found & (words.DERIVED | (words.SUMMARY - words.TOTAL)) or words.says_other(text)
    return bool(found) and named and not other and not words.says_maxima(text)


def _close(given: Depths, found: Depths, values: Depths) -> np.ndarray:
    """Totals are often worked out before rounding, and then rounded themselves."""
    coarse = bool((np.nan_to_num(values) % 1 == 0).all())
    return np.asarray(
        np.abs(given - found) <= (3.0 if coarse else np.where(given % 1 == 0, 1.0, 0.35))
    )


def is_largest(given: Depths, values: Depths) -> bool:
    """Whether a column repeats the largest value of each row, and not their sum."""
    known = ~np.isnan(given) & ((values > 0).sum(axis=1) > 1)
    same = np.abs(given - np.nan_to_num(values).max(axis=1)) < 0.06
    return bool(known.any() and same[known].mean() > 0.8)


def check_totals(
    given: Depths, values: Depths, lines: Integers, yearly: bool, context: Context
) -> bool:
    """`values` has a row for each total. Says whether most totals agree with theirs."""
    sums, partial = np.nansum(values, axis=1), np.isnan(values).any(axis=1) & yearly
    agree = _close(given, sums, values)
    known = given > 0
    alone = known & ~agree & partial & (given > sums)
    if len(rows := np.flatnonzero(known & ~agree & ~alone)):
        args = {"given": float(given[rows[0]]), "found": float(sums[rows[0]]), "count": len(rows)}
        context.report("warning", "table.total", lines[rows[0]], **args)
    if alone.any():
        context.report(
            "warning", "table.total_alone", lines[np.argmax(alone)], count=int(alone.sum())
        )
    return bool(agree.sum() > 0.5 * known.sum())
