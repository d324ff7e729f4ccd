from dataclasses import dataclass
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

from rainatlas import FitError, fit, stats


@dataclass(frozen=True)
class Given:
    """A fit whose figures are chosen."""

    law: str
    aicc: float | None
    p: float | None = 0.5
    parameter_count: int = 2
    support_holds: bool = True
    method: str = "moments"

    def tests(self, significance):
        passed = None if self.p is None else self.p >= significance
        return {"anderson_darling": SimpleNamespace(passed=passed, p_value=self.p, statistic=1.0)}


GEV = Given("gev", 100, parameter_count=3)


@pytest.mark.parametrize(
    ("kind", "fits", "law", "reason"),
    [
        ("maxima", [GEV], "gev", "only_fitted"),
        ("maxima", [GEV, Given("gumbel", 102)], "gumbel", "customary"),
        ("maxima", [GEV, Given("gumbel", 102.1)], "gev", "best_aicc"),
        ("maxima", [GEV, Given("gumbel", 90, p=0.04)], "gev", "only_accepted"),
        ("maxima", [GEV, Given("gumbel", 90, p=None)], "gev", "only_accepted"),
        (
            "maxima",
            [GEV, Given("frechet", 101.5), Given("gamma", 101)],
            "gamma",
            "fewer_parameters",
        ),
        (
            "maxima",
            [Given("gev", None, support_holds=False), Given("gamma", 200)],
            "gamma",
            "only_accepted",
        ),
        (
            "totals",
            [Given("lognormal", 100), Given("root_normal", 101), Given("normal", 103)],
            "root_normal",
            "customary",
        ),
        ("totals", [Given("gamma", 100), Given("lognormal", 101)], "lognormal", "customary"),
        ("peaks", [Given("pareto", 100), Given("exponential", 101)], "exponential", "customary"),
        (
            "totals",
            [Given("normal", 100, p=0.01), Given("gamma", 110, p=0.04)],
            "gamma",
            "all_rejected",
        ),
        (
            "totals",
            [Given("gev", None, support_holds=False), Given("gamma", 110, p=0.01)],
            "gamma",
            "all_rejected",
        ),
    ],
)
def test_the_rule(kind, fits, law, reason):
    for ordered in (fits, fits[::-1]):
        selection = stats.select(ordered, kind)
        assert (selection.retained.law, selection.reason) == (law, reason)


def test_the_ranking_gives_each_fit_its_status():
    fits = [
        Given("pareto", None, support_holds=False),
        Given("normal", 90, p=0.01),
        Given("gumbel", 101.5),
        GEV,
    ]
    selection = stats.select(fits, "maxima")
    assert [(r.law, r.status) for r in selection.ranking] == [
        ("gev", "accepted"),
        ("gumbel", "accepted"),
        ("normal", "rejected"),
        ("pareto", "support"),
    ]
    assert (selection.best.law, selection.gap) == ("gev", 1.5)
    assert stats.select(fits, "maxima", significance=0.005).retained.law == "normal"


def test_a_bound_that_excludes_an_observation_is_seen():
    values = np.append(np.random.default_rng(1).exponential(20, 40) + 40, 25)
    law = fit(values, "pearson3")
    assert (law.support[0] > 25, law.support_holds, law.aicc) == (True, False, None)
    assert law.return_period(25, dry=True) is None


def test_the_spread_is_that_of_the_accepted_laws():
    peaks = 30 + np.random.default_rng(2).exponential(12, 60)
    fits = [fit(peaks, law, threshold=30, rate=3) for law in ("exponential", "pareto", "normal")]
    selection = stats.select(fits, "peaks")
    depths = sorted((law.design_values([100]).rows[0].value, law.law) for law in fits[:2])
    spread = selection.spread(100)
    assert (spread.lowest_law, spread.highest_law) == (depths[0][1], depths[1][1])
    assert (spread.lowest, spread.highest) == approx((depths[0][0], depths[1][0]))
    assert spread.relative == approx(
        (spread.highest - spread.lowest) / selection.retained.ppf(299 / 300)
    )
    assert selection.spread(1 / 3) is None


def test_there_must_be_a_fit():
    with pytest.raises(FitError, match="at least one"):
        stats.select([], "totals")
