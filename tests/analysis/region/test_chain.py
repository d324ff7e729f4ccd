import json

import numpy as np
import pytest
from scipy import stats

from rainatlas.analysis.region import analyse_region
from rainatlas.config import Config
from tests.regions import coastal, moved, report, yearly


@pytest.fixture(scope="module")
def region():
    return analyse_region(coastal(), Config())


def annual_pool(reports, **settings):
    pools = analyse_region(reports, Config(region=settings)).pools
    return next(pool for pool in pools if pool.group.series == "annual")


def test_one_law_for_all_gives_a_curve_that_is_recommended_and_right(region):
    pool = region.pools[0]
    assert (pool.group.series, pool.verdict, pool.advice) == (
        "annual_maxima",
        "homogeneous",
        "recommended",
    )
    century = next(q for q in pool.growth if q.return_period == 100)
    true = (1 - 0.3 * np.log(-np.log(0.99))) / (1 + 0.3 * np.euler_gamma)
    assert century.lower < true < century.upper < 1.3 * century.lower


def test_a_station_s_regional_quantile_is_its_mean_times_the_curve(region):
    pool = region.pools[1]
    mean = np.mean(coastal()[3].series["annual"].values)
    for own, factor in zip(pool.sites[3].quantiles, pool.growth, strict=True):
        assert own.value == pytest.approx(mean * factor.value)
        assert own.lower < own.value < own.upper


def test_the_shared_years_are_measured(region):
    assert region.pools[1].correlation == pytest.approx(0.16**2 / (0.16**2 + 0.1**2), abs=0.1)


def test_a_heterogeneous_region_is_not_recommended():
    rng = np.random.default_rng(0)
    reports = [
        report(str(i), yearly("annual", rng.normal(600, spread, 40)))
        for i, spread in enumerate([40, 160] * 3)
    ]
    pool = annual_pool(reports)
    assert (pool.verdict, pool.advice) == ("heterogeneous", "not_recommended")
    split = analyse_region(moved(reports, region=["calm", "wild"] * 3), Config()).pools
    assert [(p.group.name, len(p.sites)) for p in split] == [("calm", 3), ("wild", 3)]
    assert all(pool.verdict != "heterogeneous" for pool in split)


def test_a_wrong_value_makes_its_station_discordant():
    values = np.array(coastal()[0].series["annual"].values)
    values[7] *= 10
    pool = annual_pool([report("slip", yearly("annual", values)), *coastal()[1:]])
    worst = max(pool.sites, key=lambda site: site.discordancy)
    assert (worst.id, worst.discordant) == ("slip", True)


def test_regions_too_small_are_set_aside_by_name():
    region = analyse_region(moved(coastal(), region=["east"] * 2 + [None] * 10), Config())
    assert {(group.name, len(group.samples)) for group in region.too_small} == {("east", 2)}
    assert {(pool.group.name, len(pool.sites)) for pool in region.pools} == {(None, 10)}


def test_the_law_can_be_imposed():
    pool = annual_pool(coastal(), law={"annual": "pareto"})
    assert (pool.curve.law, pool.imposed, pool.advice) == ("pareto", True, "caution")


def test_reconstructed_values_are_not_pooled():
    first, *others = coastal()
    annual = first.series["annual"].model_copy(update={"filled": (True,) * 15 + (False,) * 25})
    pool = annual_pool([first.model_copy(update={"series": {"annual": annual}}), *others])
    assert [site.n for site in pool.sites[:2]] == [25, 40]


def test_the_gradient_is_recovered(region):
    relief = region.network.relief
    means = [gauge.value("mean_annual") for gauge in region.gauges]
    line = stats.linregress([gauge.elevation for gauge in region.gauges], means)
    assert (relief.slope, relief.intercept, relief.r) == pytest.approx(line[:3])
    assert relief.p_value == pytest.approx(line.pvalue, rel=1e-6, abs=0)
    assert relief.upper - relief.slope == pytest.approx(2.2281 * line.stderr, rel=1e-4)
    assert relief.slope == pytest.approx(1, abs=0.1)


def test_the_longest_drought_and_a_biased_period_are_found():
    years = np.tile([1.1, 1.0, 0.95], 10)
    years[18:24] = 0.7
    reports = [report(str(mean), yearly("annual", mean * years)) for mean in (400, 500, 600)]
    reports.append(report("late", yearly("annual", 500 * years[16:27], first=1986)))
    network = analyse_region(reports, Config()).network
    assert [year.year for year in network.longest_drought] == list(range(1988, 1994))
    assert network.periods["annual"].biased == ["late"]


def test_the_json_is_finite_and_depends_on_the_seed_alone(region):
    again, other = (analyse_region(coastal(), Config(seed=seed)).as_json() for seed in (0, 1))
    assert json.dumps(again, allow_nan=False) == json.dumps(region.as_json())
    assert other["frequency"][0]["h1"] != again["frequency"][0]["h1"]
