"""A small version of benchmarks/calibration.py, with limits set by the number of samples."""

import importlib

import pytest
from pytest import approx

from rainatlas import stats
from tests.support import ROOT

SAMPLES = 600
MARGIN = 3.3 * 100 * (0.05 * 0.95 / SAMPLES) ** 0.5  # standard errors, in per cent
VARIANTS = ["pareto, no threshold", "lognormal, with zeros"]


@pytest.fixture
def study(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    return importlib.import_module("calibration")


@pytest.mark.parametrize("name", [*stats.LAWS, *VARIANTS])
def test_intervals_and_tests_keep_their_level(study, name):
    population = study.POPULATIONS[name]
    case = study.Case(name, stats.LAWS[population.law].methods[0], population.shapes[2], 30)
    found = study.run(case, SAMPLES, rivals=False)
    assert [found["calibrated 10"], found["calibrated 100"]] == approx([95, 95], abs=MARGIN)
    assert [found["anderson_darling"], found["kolmogorov_smirnov"]] == approx([5, 5], abs=MARGIN)


def test_the_study_tells_a_method_that_is_not_calibrated(study):
    found = study.run(study.Case("gev", "lmoments", 0.25, 30), 200)
    assert found["resampling 100"] < 90
    assert found["textbook kolmogorov_smirnov"] < 1


def test_the_manual_gives_the_recorded_figures_of_every_case(study):
    results, page = study.load(), study.PAGE.read_text("utf-8")
    assert list(results) == list(study.cases())
    assert [name for name, text in study.sections(results).items() if text not in page] == []
