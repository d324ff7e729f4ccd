"""The rule that retains one law among several, and how far the acceptable ones disagree."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from rainatlas.errors import FitError
from rainatlas.stats.fitted import Fit
from rainatlas.stats.frequencies import check_choice
from rainatlas.stats.goodness import FitTest

Status = Literal["accepted", "rejected", "support", "untested"]

_TOTALS = ("normal", "root_normal", "lognormal")
CUSTOMARY = {"totals": _TOTALS, "months": _TOTALS, "maxima": ("gumbel",), "peaks": ("exponential",)}
_CLOSE = 2.0  # units of AICc within which the data do not tell two laws apart


@dataclass(frozen=True)
class Ranked:
    """The status `support` means that the law makes an observed value impossible."""

    law: str
    method: str
    aicc: float | None
    status: Status


@dataclass(frozen=True)
class Spread:
    return_period: float
    lowest: float
    lowest_law: str
    highest: float
    highest_law: str
    relative: float  # their difference, as a share of the retained law's depth


@dataclass(frozen=True, eq=False)
class Selection:
    """`best` has the lowest AICc of the accepted fits, and `retained` is `gap` above it."""

    retained: Fit
    best: Fit
    gap: float
    reason: str
    accepted: tuple[Fit, ...]
    ranking: tuple[Ranked, ...]  # the accepted fits first, each group by AICc

    def spread(self, return_period: float = 100.0) -> Spread | None:
        """None unless two accepted laws have a depth for this return period."""
        events = return_period * (self.retained.rate or 1)
        if len(self.accepted) < 2 or events <= 1:
            return None
        depths = sorted((float(fit.ppf(1 - 1 / events)), fit.law) for fit in self.accepted)
        retained = float(self.retained.ppf(1 - 1 / events))
        relative = (depths[-1][0] - depths[0][0]) / retained if retained else 0.0
        return Spread(return_period, *depths[0], *depths[-1], relative)


def _aicc(fit: Fit) -> float:
    return math.inf if fit.aicc is None else fit.aicc


def _status(fit: Fit, test: FitTest) -> Status:
    if test.passed is False:
        return "rejected"
    if not fit.support_holds or fit.aicc is None:
        return "support"
    return "accepted" if test.passed else "untested"


def _least_bad(tests: Mapping[Fit, FitTest]) -> Fit:
    def badness(fit: Fit) -> tuple[bool, float, float]:
        test = tests[fit]
        # A p-value under 1 in 500 tells more of the number of draws than of the fit.
        return not fit.support_holds, -max(test.p_value or 0, 0.002), test.statistic or 0

    return min(tests, key=badness)


def select(fits: Sequence[Fit], kind: str, significance: float = 0.05) -> Selection:
    """Among fits to one series, of `totals`, `months`, `maxima` or `peaks`."""
    return select_tested({fit: fit.tests(significance)["anderson_darling"] for fit in fits}, kind)


def select_tested(tests: Mapping[Fit, FitTest], kind: str) -> Selection:
    """The same, given each fit's Anderson-Darling test."""
    check_choice(kind, tuple(CUSTOMARY))
    if not tests:
        raise FitError.because("stats.input.no_fits")
    status = {fit: _status(fit, test) for fit, test in tests.items()}
    ordered = sorted(tests, key=lambda fit: (status[fit] != "accepted", _aicc(fit)))
    ranking = tuple(Ranked(fit.law, fit.method, fit.aicc, status[fit]) for fit in ordered)
    accepted = tuple(fit for fit in ordered if status[fit] == "accepted")
    if not accepted:
        shown = _least_bad(tests)
        return Selection(shown, shown, 0.0, "all_rejected", (), ranking)

    best, customary = accepted[0], CUSTOMARY[kind]
    retained = min(
        (fit for fit in accepted if _aicc(fit) - _aicc(best) <= _CLOSE),
        key=lambda fit: ((*customary, fit.law).index(fit.law), fit.parameter_count),
    )
    if len(accepted) == 1:
        reason = "only_fitted" if len(tests) == 1 else "only_accepted"
    elif retained is best:
        reason = "best_aicc"
    else:
        reason = "customary" if retained.law in customary else "fewer_parameters"
    return Selection(retained, best, _aicc(retained) - _aicc(best), reason, accepted, ranking)
