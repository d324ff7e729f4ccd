"""The classical chain on the example gauges, against figures worked by hand and by Hydrolab."""

import numpy as np
import pytest
from pytest import approx

from rainatlas import fit, stats
from rainatlas.stats.estimators import gumbel_reduced_moments
from tests.support import example_values

GHRIB = example_values("011405-ghrib-annual.csv")
DJELFA = example_values("170208-djelfa-annual.csv")
AIN_ASSEL = example_values("031601-ain-assel-annual.csv")


def test_ghrib_is_described():
    summary, intervals = stats.describe(GHRIB), stats.moment_intervals(GHRIB)
    assert (summary.n, summary.mean) == (60, approx(502.605, abs=0.0005))
    assert summary.sd == approx(132.94, abs=0.005)
    mean, sd = intervals.textbook_mean, intervals.textbook_sd
    assert (mean.lower, mean.upper) == approx((469.0, 536.2), abs=0.05)
    assert (sd.lower, sd.upper) == approx((109.15, 156.72), abs=0.005)


def test_ghrib_normal_quantiles():
    table = fit(GHRIB, "normal").quantiles([10, 50, 100])
    assert list(table.columns) == ["return_period", "value", "lower", "upper"]
    assert table["value"].tolist() == approx([673.0, 775.6, 811.9], abs=0.05)


@pytest.mark.parametrize(
    ("intervals", "bounds"),
    [("calibrated", (632.4, 725.8)), ("asymptotic", (627.6, 718.4)), ("hydrolab", (631.7, 725.5))],
)
def test_ghrib_ten_year_interval(intervals, bounds):
    table = fit(GHRIB, "normal").quantiles([10], intervals=intervals)
    assert (table["lower"][0], table["upper"][0]) == approx(bounds, abs=0.05)
    assert table.attrs["intervals"] == intervals


def test_ghrib_tests_of_fit():
    tests = fit(GHRIB, "normal").tests()
    anderson, chi = tests["anderson_darling"], tests["chi_square"]
    assert anderson.statistic == approx(0.2405, abs=0.00005)
    assert (anderson.u, anderson.critical) == (approx(-1.245, abs=0.0005), approx(1.64, abs=0.005))
    assert (anderson.p_value, anderson.verdict) == (approx(0.77, abs=0.03), "satisfactory")
    assert (chi.statistic, chi.degrees_of_freedom) == (approx(4.4), 9)
    assert (chi.critical, chi.textbook_passed) == (approx(16.919, abs=0.001), True)


def test_ghrib_is_not_homogeneous():
    checks = stats.run_checks(GHRIB)
    wilcoxon, pettitt = checks["wilcoxon"], checks["pettitt"]
    assert (wilcoxon.statistic, wilcoxon.passed) == (1102, False)
    assert (wilcoxon.details.lower, wilcoxon.details.upper) == approx((781.9, 1048.1), abs=0.05)
    assert (pettitt.statistic, pettitt.passed) == (415, False)
    assert pettitt.textbook_p == approx(0.02, abs=0.005)
    assert 0.005 < pettitt.p_value < pettitt.textbook_p  # the formula is known to overstate it
    shift = pettitt.details
    assert shift.index == 17  # 1946/47 to 1962/63
    assert (shift.mean_before, shift.mean_after) == approx((596.8, 465.4), abs=0.05)


def test_djelfa_root_normal():
    law = fit(DJELFA, "root_normal")
    assert law.parameters == approx({"mean_root": 14.284, "sd_root": 3.738}, abs=0.0005)
    table = law.quantiles([10, 50, 100], intervals="hydrolab")
    assert table["value"].tolist() == approx([363.8, 482.3, 528.1], abs=0.05)
    assert (table["lower"][2], table["upper"][2]) == approx((429.489, 705.880), abs=0.005)


def test_ain_assel_is_described():
    s = stats.describe(AIN_ASSEL)
    found = (s.n, s.mean, s.geometric_mean, s.harmonic_mean, s.median, s.sd)
    assert found == approx((39, 814.65, 794.21, 772.77, 850.8, 180.98), abs=0.005)


def test_ain_assel_checks():
    checks = stats.run_checks(AIN_ASSEL)
    wilcoxon, limits = checks["wilcoxon"], checks["grubbs_beck"].details
    assert (wilcoxon.statistic, wilcoxon.passed) == (377, True)
    assert (wilcoxon.details.lower, wilcoxon.details.upper) == approx((309.74, 450.26), abs=0.01)
    assert limits.kn == approx(2.857, abs=0.001)
    assert (limits.lower, limits.upper) == approx((408.4, 1544.6), rel=2e-4)


@pytest.mark.parametrize(
    ("law", "method", "dmax"),
    [
        ("normal", None, 0.09419),
        ("lognormal", "direct_moments", 0.13635),
        ("exponential", "moments", 0.21597),
    ],
)
def test_ain_assel_dmax_is_that_of_hydrognomon(law, method, dmax):
    test = fit(AIN_ASSEL, law, method).tests()["kolmogorov_smirnov"]
    assert (test.weibull_dmax, test.critical) == approx((dmax, 0.21273), abs=1e-5)


def test_the_table_passes_a_law_that_the_calibrated_test_rejects():
    test = fit(AIN_ASSEL, "lognormal").tests()["kolmogorov_smirnov"]
    assert (test.statistic, test.textbook_passed) == (approx(0.1458, abs=0.00005), True)
    assert (test.p_value, test.verdict) == (approx(0.03, abs=0.01), "rejected")


@pytest.mark.parametrize(
    ("values", "law"), [(GHRIB, "normal"), (AIN_ASSEL, "normal"), (DJELFA, "root_normal")]
)
@pytest.mark.parametrize(
    "laws",
    [stats.DEFAULT_LAWS["totals"], ("normal", "root_normal", "lognormal", "gumbel", "exponential")],
)
def test_the_rule_retains_the_law_of_the_published_study(values, law, laws):
    assert stats.select([fit(values, name) for name in laws], "totals").retained.law == law


def test_gumbel_by_least_squares():
    values = [169, 407, 439, 480, 485, 531, 542, 567, 598, 607, 615, 634, 645, 691, 723]
    table = fit(values, "gumbel", "least_squares").quantiles([2, 5, 20, 50, 100])
    assert table["value"].tolist() == approx([523.5, 633.6, 776.3, 866.8, 934.5], abs=0.05)
    line = np.polyfit(-np.log(-np.log((np.arange(15) + 0.5) / 15)), values, 1)
    assert table["value"][3] == approx(np.polyval(line, -np.log(-np.log(0.98))))


@pytest.mark.parametrize(("n", "yn", "sn"), [(10, 0.4952, 0.9496), (50, 0.5485, 1.1607)])
def test_gumbel_by_yn_and_sn(n, yn, sn):
    assert gumbel_reduced_moments(n) == approx((yn, sn), abs=0.00005)
    values = np.array(GHRIB[:n])
    scale = values.std(ddof=1) / sn
    expected = {"location": values.mean() - yn * scale, "scale": scale}
    assert fit(values, "gumbel", "finite_sample").parameters == approx(expected, rel=1e-4)


def test_risk():
    assert stats.risk(100, 30) == approx(0.26, abs=0.005)
    assert stats.period_for_risk(0.1, 25) == approx(238, abs=0.5)
