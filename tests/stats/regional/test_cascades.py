"""Hosking and Wallis's nineteen stations of the North Cascades, against their published figures."""

import csv

import numpy as np
import pytest

from rainatlas.stats import regional
from tests.support import real_data

LAWS = {"GLO": "logistic", "GEV": "gev", "GNO": "lognormal3", "PE3": "pearson3", "GPA": "pareto"}


def rows(name):
    with real_data(f"reference/{name}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


@pytest.fixture(scope="module")
def published():
    cascades = (row for row in rows("expected") if row["dataset"] == "cascades")
    return {row["quantity"]: float(row["published"]) for row in cascades}


@pytest.fixture(scope="module")
def sites():
    table = np.array(
        [[float(r[k]) for k in ("n", "mean", "t", "t_3", "t_4")] for r in rows("cascades")]
    )
    return regional.Sites(table[:, 0].astype(int), table[:, 1], table[:, 2:])


@pytest.fixture(scope="module")
def measures(sites):
    return regional.regional_measures(sites)


def test_discordancy(sites, published):
    expected = [published[f"D[{row['name']}]"] for row in rows("cascades")]
    assert regional.discordancy(sites).round(2).tolist() == expected


def test_regional_ratios_and_their_dispersion(sites, measures, published):
    ratios = [published[f"regional {name}"] for name in ("t", "t3", "t4")]
    assert sites.regional == pytest.approx(ratios, rel=1e-6)
    assert measures.v == pytest.approx([published[f"V{i} observed"] for i in (1, 2, 3)], rel=1e-6)


def test_kappa(measures, published):
    expected = {name: published[f"kappa {name}"] for name in ("xi", "alpha", "k", "h")}
    assert vars(measures.kappa) == pytest.approx(expected, rel=1e-3)


def assert_simulated(found, expected):
    """The published figure is itself one draw of 500 simulations."""
    assert abs(found - expected) <= 0.3 + 0.1 * abs(expected)


@pytest.mark.parametrize("order", [1, 2, 3])
def test_heterogeneity(measures, published, order):
    assert_simulated(measures.h[order - 1], published[f"H{order}"])


@pytest.mark.parametrize(("short", "law"), LAWS.items())
def test_goodness_of_fit(measures, published, short, law):
    assert measures.tau4[law] == pytest.approx(published[f"tau4 {short}"], rel=1e-3)
    assert_simulated(measures.z[law], published[f"Z {short}"])


@pytest.mark.parametrize("short", ["GLO", "GEV", "GNO", "PE3"])
def test_growth_curve(sites, published, short):
    prefix = f"{short} growth F="
    points = {
        float(k.removeprefix(prefix)): v for k, v in published.items() if k.startswith(prefix)
    }
    curve = regional.GrowthCurve(LAWS[short], *sites.regional[:2])
    assert len(points) == 10
    assert curve.ppf(np.array(list(points))) == pytest.approx(list(points.values()), rel=1e-3)
