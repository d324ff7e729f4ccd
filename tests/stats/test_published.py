"""Figures from books and from other programs. Those of books are held to 0.1 %."""

import csv

import numpy as np
import pytest
from pytest import approx

from rainatlas import fit
from rainatlas.stats import checks
from tests.support import real_data


def table(name):
    with real_data(f"reference/{name}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def column(name, header=None):
    return np.array([float(row[header or list(row)[-1]]) for row in table(name)])


def agrees(dataset, found, rel=1e-3):
    """A figure printed with few digits is held to half of its last one instead."""
    rows = {row["quantity"]: row for row in table("expected") if row["dataset"] == dataset}
    for quantity, value in found.items():
        printed, recomputed = rows[quantity]["published"], float(rows[quantity]["recomputed"])
        assert value == approx(recomputed, rel=rel), quantity
        if printed:
            half_digit = 0.5 * 10.0 ** -len(printed.partition(".")[2])
            assert value == approx(float(printed), rel=1e-3, abs=half_digit), quantity


def test_port_pirie_gev():
    law = fit(column("portpirie"), "gev", "likelihood")
    names = ("GEV MLE mu", "GEV MLE sigma", "GEV MLE xi", "loglik")
    found = dict(zip(names, (*law.parameters.values(), law.log_likelihood), strict=True))
    agrees("portpirie", found | {f"return level T={t}": law.ppf(1 - 1 / t) for t in (10, 100)})


def test_english_rain_pareto_and_its_profile_interval():
    days = column("sw_england_rain")
    peaks = days[days > 30]

    def pareto(year):
        return fit(peaks, "pareto", "likelihood", threshold=30, rate=year * peaks.size / days.size)

    law, design = pareto(365), pareto(365.25).design_values([100])
    assert design.intervals == "profile"
    found = {
        "exceedances (> 30 mm)": law.n,
        "GPD MLE sigma": law.parameters["scale"],
        "GPD MLE xi": law.parameters["shape"],
        "loglik": law.log_likelihood,
        "return level T=100": law.design_values([100]).rows[0].value,
        "profile 95% lower T=100": design.rows[0].lower,
        "profile 95% upper T=100": design.rows[0].upper,
    }
    agrees("sw_england_rain", found)


def test_nile_breaks_and_trend():
    flows = column("nile")
    found = checks.run_checks(flows)
    buishand, pettitt, trend = found["buishand"], found["pettitt"], found["mann_kendall"]
    figures = {
        "Buishand R/sqrt(n)": buishand.statistic,
        "Buishand U": buishand.details.u,
        "SNHT T": found["snht"].statistic,
        "break index (last year of first segment, 1898)": found["snht"].details.index,
        "Pettitt K": pettitt.statistic,
        "Pettitt index": pettitt.details.index,
        "Pettitt p": pettitt.textbook_p,
        "MK S": trend.statistic,
        "MK varS": trend.details.variance,
        "MK z": trend.details.z,
        "MK p": trend.p_value,
    }
    agrees("nile", figures, rel=1e-6)
    assert buishand.details.index == 28
    assert not any(found[name].passed for name in ("pettitt", "buishand", "snht", "mann_kendall"))


def test_pettitts_own_example():
    test = checks.pettitt(column("pages"))
    found = {
        "Pettitt K": test.statistic,
        "Pettitt index": test.details.index,
        "Pettitt p": test.textbook_p,
    }
    agrees("pages", found, rel=1e-6)


def test_maxau_trends():
    flow, silt = (checks.mann_kendall(column("maxau", name)) for name in ("Q", "s"))
    found = {
        "Q: MK S": flow.statistic,
        "Q: MK varS": flow.details.variance,
        "Q: MK z": flow.details.z,
        "Q: MK p": flow.p_value,
        "s: MK z": silt.details.z,
        "s: Sen slope": silt.details.slope,
        "s: Sen 95% lower": silt.details.slope_lower,
        "s: Sen 95% upper": silt.details.slope_upper,
    }
    agrees("maxau", found, rel=1e-6)


@pytest.mark.parametrize("name", ["frost", "sachs", "bartels"])
def test_wald_wolfowitz(name):
    values = [float(row["value"]) for row in table("small_series") if row["series"] == name]
    agrees(
        "small_series",
        {f"{name}: Wald-Wolfowitz z": checks.wald_wolfowitz(values).statistic},
        rel=1e-6,
    )


def test_harricana_checks():
    peaks = column("harricana")
    limits = checks.grubbs_beck(peaks, 0.1).details
    found = {
        "Wald-Wolfowitz |z|": abs(checks.wald_wolfowitz(peaks).statistic),
        "MK p": checks.mann_kendall(peaks).p_value,
        "Mann-Whitney |z| (first 50, last 19)": abs(checks.wilcoxon(peaks, split=50).details.z),
        "Grubbs-Beck high": limits.upper,
        "Grubbs-Beck low": limits.lower,
    }
    agrees("harricana", found)


@pytest.mark.parametrize(
    ("law", "method", "label"),
    [
        ("pearson3", "moments", "P3 moments"),
        ("log_pearson3", "moments", "LP3 moments of log10"),
        ("pearson3", "likelihood", "P3 MLE"),
    ],
)
def test_harricana_pearson(law, method, label):
    values = fit(column("harricana"), law, method).parameters.values()
    agrees(
        "harricana",
        {f"{label} {k}": v for k, v in zip(("mean", "sd", "skew"), values, strict=True)},
    )


def test_harricana_by_likelihood():
    gamma, pearson = (fit(column("harricana"), law, "likelihood") for law in ("gamma", "pearson3"))
    found = {
        "P3 MLE Q100": pearson.ppf(0.99),
        "gamma MLE shape": gamma.parameters["shape"],
        "gamma MLE rate": 1 / gamma.parameters["scale"],
        "gamma MLE Q100": gamma.ppf(0.99),
    }
    agrees("harricana", found)


def test_white_river_gev():
    law = fit(column("white_river_nora"), "gev", "likelihood")
    found = {
        "GEV MLE loc": law.parameters["location"],
        "GEV MLE scale": law.parameters["scale"],
        "GEV MLE k (Hosking sign)": -law.parameters["shape"],
        "GEV MLE Q100": law.ppf(0.99),
    }
    agrees("white_river_nora", found)


def test_sugar_creek_gumbel():
    moments, best = (fit(column("sugar_creek"), "gumbel", m) for m in ("moments", "likelihood"))
    found = {"Gumbel MLE Q100": best.ppf(0.99)}
    for label, law in (("moments", moments), ("MLE", best)):
        found[f"Gumbel {label} loc"], found[f"Gumbel {label} scale"] = law.parameters.values()
    agrees("sugar_creek", found)


def test_wabash_lognormal():
    mu, sigma = fit(column("wabash"), "lognormal", "likelihood").parameters.values()
    agrees("wabash", {"lognormal MLE mu": mu, "lognormal MLE sigma": sigma})


def test_akaike_criteria():
    laws = {
        "normal": "normal",
        "lognormal": "lognormal",
        "Gumbel": "gumbel",
        "Frechet-2": "frechet",
        "GEV": "gev",
        "LP3": "log_pearson3",
    }
    fits = {label: fit(column("feh_69023"), law, "likelihood") for label, law in laws.items()}
    aic = {f"AIC {k}": 2 * law.parameter_count - 2 * law.log_likelihood for k, law in fits.items()}
    agrees("feh_69023", aic, rel=1e-6)
    assert fits["GEV"].aicc == approx(aic["AIC GEV"] + 2 * 3 * 4 / (45 - 4))


def test_kn_of_bulletin_17b():
    lengths, published = column("bulletin17b_kn", "n"), column("bulletin17b_kn")
    assert [checks.grubbs_kn(int(n), 0.1) for n in lengths] == approx(published, rel=1e-3)
