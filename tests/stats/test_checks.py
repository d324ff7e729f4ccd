import numpy as np
import pytest
from pytest import approx
from scipy import stats as scipy

from rainatlas import FitError, stats
from rainatlas.stats import checks

RNG = np.random.default_rng(6)
STEADY = RNG.normal(500, 60, 50)
IN_TIME = ["wilcoxon", "pettitt", "buishand", "snht", "mann_kendall", "wald_wolfowitz"]


def test_a_break_is_found_and_dated():
    values = STEADY - 300 * (np.arange(50) >= 20)
    found = stats.run_checks(values)
    for name in ("pettitt", "buishand", "snht"):
        shift = found[name].details
        assert (found[name].passed, shift.index) == (False, 20)
        assert (shift.mean_before, shift.mean_after) == approx(
            (values[:20].mean(), values[20:].mean())
        )


def test_skewed_and_tied_series_raise_false_alarms_at_the_stated_rate():
    results = [
        stats.run_checks(x, significance=0.1) for x in np.round(RNG.gamma(1.5, 4, (600, 50)))
    ]
    for name in IN_TIME:
        assert np.mean([not found[name].passed for found in results]) == approx(0.1, abs=0.035), (
            name
        )


@pytest.mark.parametrize("n", [12, 70])
def test_kn_is_passed_at_the_stated_rate(n):
    x = np.random.default_rng(n).standard_normal((40_000, n))
    largest = (x.max(axis=1) - x.mean(axis=1)) / x.std(axis=1, ddof=1)
    assert np.mean(largest > checks.grubbs_kn(n, 0.05)) == approx(0.05, abs=0.004)


def test_wilcoxon_with_ties_agrees_with_scipy():
    values = np.round(STEADY[:41], -2)
    expected = scipy.mannwhitneyu(values[:20], values[20:], method="asymptotic")
    found = checks.wilcoxon(values)
    assert (found.statistic - 210, found.p_value) == approx(tuple(expected))


def test_sens_slope_is_taken_on_the_real_years():
    years = np.r_[1950:1965, 1990:2010]
    values = 3.0 * (years - 1950) + STEADY[:35]
    trend, expected = checks.mann_kendall(values, years).details, scipy.theilslopes(values, years)
    found = (trend.slope, trend.slope_lower, trend.slope_upper)
    assert found == approx((expected.slope, expected.low_slope, expected.high_slope))
    assert trend.tau == approx(scipy.kendalltau(years, values).statistic)


def test_persistence_is_found():
    check = checks.wald_wolfowitz(np.convolve(STEADY, np.ones(5), "valid"))
    assert (check.passed, check.details.lag_one > 0.5) == (False, True)


def test_singular_values_are_located_and_zeros_left_out():
    values = np.r_[0, STEADY, 1500, 150]
    check = checks.grubbs_beck(values)
    assert (check.passed, check.details.high, check.details.low) == (False, (51,), (52,))
    assert (check.details.zeros, check.details.note.key) == (1, "stats.check.zeros_left_out")


@pytest.mark.parametrize(
    ("values", "options", "names", "reason"),
    [
        (STEADY[:9], {}, [*IN_TIME, "grubbs_beck"], "too_few"),
        ([7.0] * 30, {}, [*IN_TIME, "grubbs_beck"], "constant"),
        (STEADY, {"ordered": False}, IN_TIME, "undated"),
        (STEADY, {"years": [1990] * 50}, ["mann_kendall"], "one_year"),
        ([0] * 20 + [*STEADY[:9]], {}, ["grubbs_beck"], "too_few_positive"),
        ([0, 5] * 15, {}, ["grubbs_beck"], "constant_positive"),
        ([5] * 29 + [9], {}, ["wald_wolfowitz"], "one_differs"),
    ],
)
def test_a_check_that_cannot_be_made_does_not_pass(values, options, names, reason):
    skipped = {k: c for k, c in stats.run_checks(values, **options).items() if c.passed is None}
    assert list(skipped) == names
    assert {check.reason.key for check in skipped.values()} == {f"stats.check.{reason}"}


def test_years_must_match_the_values():
    with pytest.raises(FitError, match="50 values but 2 years"):
        stats.run_checks(STEADY, [1990, 1991])
