import numpy as np
import pytest
from pytest import approx
from scipy import stats as scipy

from rainatlas import fit, stats

RNG = np.random.default_rng(8)
MAXIMA = RNG.gumbel(50, 15, 43)


def test_the_statistics_are_those_of_scipy():
    law = fit(MAXIMA, "gumbel", "likelihood")
    tests = law.tests()
    counts = np.histogram(law.cdf(MAXIMA), 8, (0, 1))[0]
    chi = scipy.chisquare(counts, ddof=2)
    assert (tests["chi_square"].statistic, tests["chi_square"].table_p) == approx(tuple(chi))
    assert tests["kolmogorov_smirnov"].statistic == approx(scipy.kstest(MAXIMA, law.cdf).statistic)
    assert tests["kolmogorov_smirnov"].critical == approx(scipy.kstwo.isf(0.05, 43), abs=1e-5)
    known = dict(zip(("loc", "scale"), law.parameters.values(), strict=True))
    other = scipy.goodness_of_fit(scipy.gumbel_r, MAXIMA, known_params=known, n_mc_samples=1)
    assert tests["anderson_darling"].statistic == approx(other.statistic)


@pytest.mark.parametrize("n", [25, 3000])
def test_p_values_agree_with_the_formulas_of_stephens(n):
    values = np.random.default_rng(n).normal(500, 80, n)
    bend = {25: 0.13, 3000: 0.02}[n]
    tests = fit(values + bend * (values - 500) ** 2 / 80, "normal").tests()
    w2 = tests["anderson_darling"].statistic * (1 + 0.75 / n + 2.25 / n**2)
    stephens = (
        np.exp(1.2937 - 5.709 * w2 + 0.0186 * w2**2)
        if w2 > 0.6
        else np.exp(0.9177 - 4.279 * w2 - 1.38 * w2**2)
    )
    assert w2 > 0.34
    assert tests["anderson_darling"].p_value == approx(stephens, abs=0.025)


def test_a_long_series_is_judged_at_the_right_level():
    samples = np.random.default_rng(4).normal(500, 50, (600, 1500))
    tests = [fit(sample, "normal").tests() for sample in samples]
    for name in ("anderson_darling", "kolmogorov_smirnov", "chi_square"):
        assert np.mean([test[name].p_value for test in tests]) == approx(0.5, abs=0.05), name


def test_a_wrong_law_is_rejected_even_at_a_strict_level():
    values = np.append(RNG.normal(300, 20, 100), RNG.normal(700, 20, 100))
    for name in stats.LAWS:
        assert fit(values, name).tests(0.001)["anderson_darling"].verdict == "rejected", name


def test_verdicts_follow_the_p_value():
    tests = [
        fit(sample, "normal").tests()["anderson_darling"] for sample in RNG.gamma(12, 40, (80, 40))
    ]
    ranges = {"rejected": (0, 0.05), "doubtful": (0.05, 0.1), "satisfactory": (0.1, 1)}
    assert {test.verdict for test in tests} == set(ranges)
    for test in tests:
        assert ranges[test.verdict][0] <= test.p_value <= ranges[test.verdict][1]
        assert test.passed is (test.p_value >= 0.05)


def test_chi_square_needs_a_degree_of_freedom():
    assert fit(MAXIMA[:20], "gumbel").tests()["chi_square"].degrees_of_freedom == 1
    test = fit(MAXIMA[:19], "gumbel").tests()["chi_square"]
    assert (test.passed, test.p_value, test.textbook_passed) == (None, None, None)
    assert (test.reason.key, test.reason.args) == ("stats.test.few_classes", {"needed": 20})
