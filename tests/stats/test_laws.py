"""Each law against SciPy's, given the parameters that it prints; each method against its aim."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, special
from scipy import stats as scipy

from rainatlas import fit, stats
from rainatlas.stats.estimators import Estimator
from rainatlas.wording import translator

VALUES = scipy.genextreme.ppf(np.random.default_rng(5).random(60), -0.05, 50, 15)
CASES = [(law, method) for law in stats.LAWS for method in stats.LAWS[law].methods]
P = np.array([0.02, 0.3, 0.5, 0.9, 0.999])

# The SciPy law, from the printed parameters, and the scale on which it applies.
TWINS = {
    "normal": (scipy.norm, None),
    "root_normal": (scipy.norm, np.sqrt),
    "lognormal": (scipy.norm, np.log),
    "lognormal3": (lambda bound, mean, sd: scipy.lognorm(sd, bound, math.exp(mean)), None),
    "gamma": (lambda shape, scale: scipy.gamma(shape, 0, scale), None),
    "pearson3": (lambda mean, sd, skew: scipy.pearson3(skew, mean, sd), None),
    "log_pearson3": (lambda mean, sd, skew: scipy.pearson3(skew, mean, sd), np.log10),
    "goodrich": (lambda x0, scale, k: scipy.weibull_min(k, x0, scale), None),
    "gumbel": (scipy.gumbel_r, None),
    "frechet": (scipy.gumbel_r, np.log),
    "gev": (lambda x0, scale, xi: scipy.genextreme(-xi, x0, scale), None),
    "exponential": (scipy.expon, None),
    "pareto": (lambda x0, scale, xi: scipy.genpareto(xi, x0, scale), None),
    "logistic": (lambda x0, scale, xi: scipy.fisk(1 / xi, x0 - scale / xi, scale / xi), None),
}


def twin(law):
    make, scale = TWINS[law.law]
    return make(*law.parameters.values()), scale or np.asarray


def law_lmoments(ppf):
    def moment(r):
        return integrate.quad(lambda p: ppf(p) * special.eval_sh_legendre(r, p), 0, 1, epsabs=1e-6)[
            0
        ]

    l1, l2, l3, l4 = map(moment, range(4))
    return l1, l2, l3 / l2, l4 / l2


def sample_lmoments(values):
    """By probability-weighted moments, as Hosking defines them."""
    x, n = np.sort(values), len(values)
    b0, b1, b2 = (x @ special.comb(np.arange(n), r) / (n * math.comb(n - 1, r)) for r in range(3))
    return b0, 2 * b1 - b0, (6 * b2 - 6 * b1 + b0) / (2 * b1 - b0)


@pytest.mark.parametrize(("name", "method"), CASES)
def test_the_printed_parameters_give_the_same_law_in_scipy(name, method):
    law = fit(VALUES, name, method)
    other, scale = twin(law)
    depths = law.ppf(P)
    assert scale(depths) == approx(other.ppf(P), rel=1e-8)
    assert law.cdf(depths) == approx(other.cdf(scale(depths)), rel=1e-8)
    slope = (law.cdf(depths + 1e-4) - law.cdf(depths - 1e-4)) / 2e-4
    assert law.pdf(depths) == approx(slope, rel=1e-5)


@pytest.mark.parametrize("name", [law for law, method in CASES if method == "lmoments"])
def test_lmoments_are_matched(name):
    law = fit(VALUES, name, "lmoments")
    other, scale = twin(law)
    count, own = law.parameter_count, stats.LAWS[name]
    factor = 1 / math.log(10) if name == "log_pearson3" else 1
    found = law_lmoments(lambda p: factor * own.ppf(np.asarray(p), law._model.estimate))
    assert found[0] == approx(other.mean(), rel=1e-6)
    assert found[:count] == approx(sample_lmoments(scale(VALUES))[:count], rel=1e-4)
    if count == 3:
        assert own.tau4(np.asarray(found[2])) == approx(found[3], abs=1e-5)


@pytest.mark.parametrize(("name", "method"), [c for c in CASES if c[1] == "moments"])
def test_moments_are_matched(name, method):
    law = fit(VALUES, name, method)
    other, scale = twin(law)
    x, count = scale(VALUES), law.parameter_count
    expected = (x.mean(), x.var(ddof=1), scipy.skew(x, bias=False))
    assert other.stats("mvs")[:count] == approx(expected[:count], rel=1e-4)


def test_direct_moments_are_those_of_the_depths():
    mu, sigma = fit(VALUES, "lognormal", "direct_moments").parameters.values()
    other = scipy.lognorm(sigma, 0, math.exp(mu))
    assert (other.mean(), other.std()) == approx((VALUES.mean(), VALUES.std(ddof=1)), rel=1e-5)


@pytest.mark.parametrize(
    "name", ["normal", "lognormal", "gamma", "pearson3", "log_pearson3", "gumbel", "frechet", "gev"]
)
def test_no_nearby_parameters_are_more_likely(name):
    best = np.array(list(fit(VALUES, name, "likelihood").parameters.values()))
    make, scale = TWINS[name]
    x = (scale or np.asarray)(VALUES)
    moves = 1 + 0.002 * np.vstack([np.eye(best.size), -np.eye(best.size)])
    assert max(make(*best * move).logpdf(x).sum() for move in moves) < make(*best).logpdf(x).sum()


def test_the_exponential_law_is_unbiased_by_default():
    samples = np.sort(np.random.default_rng(1).exponential(10, (40_000, 10)) + 30)
    laws = Estimator(stats.LAWS["exponential"].family, "likelihood", False, "hazen")(samples)
    assert (laws.location.mean(), laws.scale.mean()) == approx((30, 10), abs=0.05)


@pytest.mark.parametrize(("name", "method"), CASES)
def test_many_samples_at_once_are_fitted_as_each_alone(name, method):
    law = stats.LAWS[name].variants.get(method, stats.LAWS[name])
    estimator = Estimator(law.family, method, law.family.anchored, "hazen")
    samples = law.transform(np.sort([VALUES[:40], VALUES[20:], 3 * VALUES[10:50]]))
    alone = np.hstack([estimator(sample[None]) for sample in samples])
    assert np.array(estimator(samples)) == approx(alone, rel=1e-5, nan_ok=True)


@pytest.mark.parametrize("name", ["gamma", "pearson3"])
def test_the_tabulated_gamma_quantiles_are_close_to_the_exact_ones(name):
    family, p = stats.LAWS[name].family, np.array([0.001, 0.1, 0.5, 0.99, 0.9999])[:, None]
    shapes = np.linspace(0.003, 2, 50) if name == "gamma" else np.linspace(-4, 4, 51)
    assert family.quick_ppf(p, shapes) == approx(family.ppf(p, shapes), rel=4e-3, abs=1e-3)


@pytest.mark.parametrize("name", ["lognormal3", "pearson3", "logistic"])
def test_a_negative_skewness_gives_the_mirror_image(name):
    law, mirror = fit(VALUES, name), fit(400 - VALUES, name)
    assert mirror.ppf(P) == approx(400 - law.ppf(1 - P), rel=1e-7)
    assert mirror.support[1] < 500
    assert ("upper_bound" in mirror.parameters) == (name == "lognormal3")


@pytest.mark.parametrize("name", ["lognormal3", "pearson3"])
@pytest.mark.parametrize("method", ["lmoments", "moments"])
def test_no_skewness_gives_the_normal_law(name, method):
    values = scipy.norm.ppf(stats.plotting_positions(41), 500, 100)
    law, normal = fit(values, name, method), fit(values, "normal", method)
    assert law.ppf(P) == approx(normal.ppf(P), rel=1e-4)
    assert law.log_likelihood == approx(normal.log_likelihood, abs=1e-3)


@pytest.mark.parametrize("language", ["en", "fr"])
def test_every_law_method_and_parameter_has_its_words(language):
    keys = {"laws.parameter.lognormal3.upper_bound", "laws.symbol.lognormal3.upper_bound"}
    for law, method in CASES:
        keys |= {f"laws.name.{law}", f"laws.short.{law}", f"laws.method.{method}"}
        for parameter in fit(VALUES, law, method).parameters:
            keys |= {f"laws.parameter.{law}.{parameter}", f"laws.symbol.{law}.{parameter}"}
    assert [key for key in keys if key not in translator(language)] == []
