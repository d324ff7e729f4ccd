import math

import numpy as np
import pytest
from pytest import approx
from scipy import optimize
from scipy import stats as scipy

from rainatlas import FitError, fit

RNG = np.random.default_rng(3)
MAXIMA = scipy.genextreme.ppf(RNG.random(40), -0.1, 50, 15)
PEAKS = 30 + RNG.exponential(12, 60)
MONTHS = np.append(RNG.gamma(1.5, 20, 30), np.zeros(10))


def bounds(law, period, **options):
    row = law.design_values([period], **options).rows[0]
    return row.lower, row.upper


def test_the_simulated_pivot_gives_the_exact_chi_square_interval():
    law = fit(PEAKS, "exponential", threshold=30, rate=3)
    assert law.parameters == approx({"location": 30, "scale": PEAKS.mean() - 30})
    scales = 2 * (PEAKS - 30).sum() / scipy.chi2.ppf([0.975, 0.025], 120)
    assert bounds(law, 100) == approx(30 + scales * math.log(300), rel=0.015)


def test_gumbel_textbook_intervals():
    law, n, s, u = fit(MAXIMA, "gumbel"), 40, MAXIMA.std(ddof=1), 1.959964
    k = 3.1367  # the tabled frequency factor of 100 years
    value, a = MAXIMA.mean() + k * s, u * math.sqrt((1 + 1.14 * k + 1.1 * k**2) / n)
    b, c = u**2 * (1.1 * k + 0.57) / n, 1 - 1.1 * u**2 / n
    assert bounds(law, 100, intervals="asymptotic") == approx(
        (value - a * s, value + a * s), rel=1e-4
    )
    expected = (value - s * (a - b) / c, value + s * (a + b) / c)
    assert bounds(law, 100, intervals="hydrolab") == approx(expected, rel=1e-4)


@pytest.mark.parametrize("intervals", ["calibrated", "asymptotic", "hydrolab"])
@pytest.mark.parametrize(("name", "plain"), [("lognormal", "normal"), ("frechet", "gumbel")])
def test_a_transformed_law_works_on_its_own_scale(name, plain, intervals):
    logs = bounds(fit(np.log(MAXIMA), plain), 100, intervals=intervals)
    assert bounds(fit(MAXIMA, name), 100, intervals=intervals) == approx(np.exp(logs))


@pytest.mark.parametrize(
    ("law", "confidence", "used"),
    [
        (fit(MAXIMA, "gev"), 0.95, "calibrated"),
        (fit(MAXIMA, "gev", "likelihood"), 0.95, "profile"),
        (fit(MONTHS, "lognormal"), 0.95, "calibrated"),
        (fit(MAXIMA[:10], "gumbel"), 0.999, "calibrated"),  # Hydrolab's divisor is negative
        (fit(MAXIMA[:10], "gumbel"), 0.95, "hydrolab"),
    ],
)
def test_the_interval_that_was_used_is_named(law, confidence, used):
    assert law.design_values([100], confidence, "hydrolab").intervals == used


@pytest.mark.parametrize(
    ("name", "family", "sign"), [("gev", scipy.genextreme, -1), ("pearson3", scipy.pearson3, 1)]
)
@pytest.mark.parametrize("period", [2, 100])
def test_a_profile_bound_gives_up_half_a_chi_square(name, family, sign, period):
    values = np.append(MAXIMA, [22, 26]) if name == "pearson3" else MAXIMA
    law = fit(values, name, "likelihood")
    _, scale, shape = law.parameters.values()
    for bound in bounds(law, period):

        def loss(free, bound=bound):
            location = bound - family.ppf(1 - 1 / period, free[1], 0, free[0])
            return min(1e9, -family.logpdf(values, free[1], location, free[0]).sum())

        starts = [(scale * s, sign * (shape + d)) for s in (1, 1.3) for d in (-0.2, 0, 0.2)]
        found = optimize.minimize(loss, min(starts, key=loss), method="Nelder-Mead")
        assert 2 * (law.log_likelihood + found.fun) == approx(3.841, abs=0.06)


def test_peaks_have_the_frequency_of_their_rate():
    law = fit(PEAKS, "pareto", threshold=30, rate=0.4)
    short, long, far = law.design_values([2.5, 10, 451]).rows
    assert (short.value, short.probability, short.reason.key) == (
        None,
        None,
        "stats.quantile.too_frequent",
    )
    assert (long.probability, long.value) == approx((0.75, law.ppf(0.75)))
    assert (long.extrapolated, far.extrapolated) == (False, True)  # the record is 150 years long
    assert law.return_period(long.value) == approx(10)
    with pytest.raises(FitError, match="below the threshold"):
        law.quantiles([2, 10])


def test_a_peak_on_the_threshold_is_possible():
    law = fit(np.append(PEAKS, 30), "exponential", threshold=30)
    assert (law.support, law.support_holds, law.parameter_count) == ((30, None), True, 1)
    assert law.tests()["anderson_darling"].passed
    assert law.aicc is not None


@pytest.mark.parametrize("method", ["lmoments", "likelihood"])
def test_zeros_are_a_share_apart(method):
    law, wet = fit(MONTHS, "gamma", method), fit(MONTHS[:30], "gamma", method)
    assert (law.zero_share, law.parameters, law.n) == (0.25, wet.parameters, 40)
    assert law.cdf([0, 30]) == approx([0.25, 0.25 + 0.75 * wet.cdf(30)])
    assert law.ppf([0.1, 0.25, 0.625]) == approx([0, 0, wet.ppf(0.5)])
    assert law.log_likelihood == approx(
        wet.log_likelihood + 10 * math.log(0.25) + 30 * math.log(0.75)
    )
    # The share of zeros could well be under a fifth, but hardly under a fiftieth.
    fifth, fiftieth = law.design_values([5, 50], dry=True).rows
    assert (fifth.lower, fifth.value, fiftieth.upper) == (0, 0, 0)
    assert fifth.upper > 0


def test_a_law_that_reaches_below_zero_gives_no_negative_depth():
    law = fit(MONTHS, "normal")
    assert (law.zero_share, law.parameters["mean"]) == (0, approx(MONTHS.mean()))
    row = law.design_values([100], dry=True).rows[0]
    assert (row.lower, row.value) == (0, 0)
    other = scipy.norm(*law.parameters.values())
    assert law.log_likelihood == approx(other.logpdf(MONTHS[:30]).sum() + 10 * other.logcdf(0))


def test_an_upper_bound_that_bounds_nothing_is_not_printed():
    law = fit(np.exp(np.random.default_rng(2).exponential(1, 20)), "log_pearson3")
    row = law.design_values([1000]).rows[0]
    assert (row.upper, row.reason.key) == (None, "stats.quantile.boundless")
    assert law.quantiles([1000])["upper"][0] == math.inf
