import numpy as np
import pandas as pd
import pytest

from rainatlas.stats import regional


@pytest.fixture
def gappy():
    rng = np.random.default_rng(0)
    matrix = 600 + 80 * rng.standard_normal(40) + 60 * rng.standard_normal((5, 40))
    matrix[rng.random(matrix.shape) < 0.2] = np.nan
    matrix[4, 8:] = np.nan
    return matrix


def test_correlations_use_each_pair_s_own_common_years(gappy):
    pairs = regional.pair_correlations(gappy)
    expected = pd.DataFrame(gappy.T).corr(min_periods=10).to_numpy()
    assert len(pairs.first) == 6  # the last station overlaps too little with any other
    assert pairs.correlation == pytest.approx(expected[pairs.first, pairs.second])


def test_mean_correlation_is_that_of_the_normal_scores():
    rng = np.random.default_rng(0)
    scores = np.sqrt(0.6) * rng.standard_normal(2000) + np.sqrt(0.4) * rng.standard_normal(
        (4, 2000)
    )
    assert regional.mean_correlation(np.exp(2 * scores)) == pytest.approx(0.6, abs=0.03)


def test_anomalies_skip_the_missing_years(gappy):
    frame = pd.DataFrame(gappy.T)
    expected = ((frame - frame.mean()) / frame.std()).mean(axis=1)
    assert regional.standardised_anomalies(gappy) == pytest.approx(expected.to_numpy())


def test_a_wet_period_is_told_from_a_wet_site():
    years = np.repeat([1.2, 0.8], 10)
    matrix = np.outer([500, 900, 700], years)
    matrix[2, 10:] = np.nan
    network = (3 * 1.2 + 2 * 0.8) / 5
    expected = [1 / network - 1, 1 / network - 1, 1.2 / network - 1]
    assert regional.period_effects(matrix) == pytest.approx(expected)


def test_a_station_with_no_year_in_common_has_no_period_effect():
    _, matrix = regional.year_matrix([[5, 6], [7, 8], [9, 9]], [[1990, 1991]] * 2 + [[1900, 1901]])
    assert np.isnan(regional.period_effects(matrix)).tolist() == [False, False, True]
