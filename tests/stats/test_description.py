import dataclasses

import numpy as np
import pytest
from pytest import approx
from scipy import stats as scipy

from rainatlas import FitError, stats

VALUES = np.round(np.random.default_rng(9).gamma(6, 80, 60), 1)


def test_the_summary_agrees_with_scipy():
    s = stats.describe(VALUES)
    assert (s.cv, s.skewness) == approx(
        (scipy.variation(VALUES, ddof=1), scipy.skew(VALUES, bias=False))
    )
    assert (s.variance, s.range) == approx((VALUES.var(ddof=1), VALUES.max() - VALUES.min()))
    assert s.l2 == approx(np.abs(VALUES[:, None] - VALUES).sum() / (2 * 60 * 59))
    small = stats.describe([1, 2, 3, 10])
    assert (small.mean_deviation, small.t3, small.t4) == approx((3, 9 / 14, 9 / 14))


@pytest.mark.parametrize(
    ("values", "absent"),
    [
        ([5], {"variance", "sd", "cv", "skewness", "l2", "l_cv", "t3", "t4"}),
        ([5, 7], {"skewness", "t3", "t4"}),
        ([5] * 12, {"skewness", "t3", "t4"}),
        ([0, 1, 2, 9], {"geometric_mean", "harmonic_mean"}),
        ([0] * 5, {"geometric_mean", "harmonic_mean", "cv", "l_cv", "skewness", "t3", "t4"}),
    ],
)
def test_what_does_not_exist_is_none(values, absent):
    figures = dataclasses.asdict(stats.describe(values))
    assert {name for name, value in figures.items() if value is None} == absent
    assert np.isfinite([value for value in figures.values() if value is not None]).all()


@pytest.mark.parametrize(
    ("rule", "n", "count"), [("sturges", 60, 7), ("sturges", 27, 6), ("yule", 39, 6)]
)
def test_classes_hold_every_value(rule, n, count):
    found = stats.classes(VALUES[:n], rule)
    counts = [row.count for row in found.rows]
    assert counts == np.histogram(VALUES[:n], found.edges)[0].tolist()
    assert (len(counts), sum(counts), found.modal.count) == (count, n, max(counts))
    assert [row.cumulative for row in found.rows] == approx(np.cumsum(counts) / n)
    assert [row.exceedance for row in found.rows] == approx(np.cumsum(counts[::-1])[::-1] / n)


def test_a_value_on_a_limit_opens_the_next_class():
    rows = stats.classes([0.1, 0.2, 0.3, 0.3], width=0.1).rows
    assert [(row.lower, row.count) for row in rows] == [(0.1, 1), (0.2, 1), (0.3, 2)]
    assert [row.count for row in stats.classes([4.0] * 12).rows] == [12]


def test_exact_intervals_for_the_mean_and_the_standard_deviation():
    found = stats.moment_intervals(VALUES, 0.9)
    assert dataclasses.astuple(found.mean) == approx(
        scipy.t.interval(0.9, 59, VALUES.mean(), scipy.sem(VALUES))
    )
    expected = np.sqrt(59 * VALUES.var(ddof=1) / scipy.chi2.ppf([0.95, 0.05], 59))
    assert dataclasses.astuple(found.sd) == approx(expected)
    assert stats.moment_intervals([5]) is None


@pytest.mark.parametrize(
    ("name", "first"),
    [
        ("hazen", 0.5 / 10),
        ("weibull", 1 / 11),
        ("chegodayev", 0.7 / 10.4),
        ("tukey", 2 / 31),
        ("blom", 0.625 / 10.25),
        ("cunnane", 0.6 / 10.2),
        ("gringorten", 0.56 / 10.12),
    ],
)
def test_plotting_positions(name, first):
    assert stats.plotting_positions(10, name) == approx(np.linspace(first, 1 - first, 10))


@pytest.mark.parametrize(
    ("variate", "century"), [("normal", 2.3263), ("gumbel", 4.6001), ("exponential", 4.6052)]
)
def test_probability_paper(variate, century):
    paper = stats.Paper(variate)
    assert paper.reduced(0.99) == approx(century, abs=5e-5)
    assert paper.probability(century) == approx(0.99, abs=1e-5)


@pytest.mark.parametrize(
    "ask",
    [
        lambda: stats.describe([]),
        lambda: stats.classes(VALUES, "scott"),
        lambda: stats.classes(VALUES, width=0),
        lambda: stats.risk(0.5, 10),
        lambda: stats.risk(10, 0),
        lambda: stats.period_for_risk(10, 25),
    ],
)
def test_a_wrong_argument_is_refused(ask):
    with pytest.raises(FitError):
        ask()
