import numpy as np
import pytest
from scipy import integrate, stats

from rainatlas.stats import regional


def gev_sites(rng, scales, years=40, correlation=0.0):
    shared = np.sqrt(correlation) * rng.standard_normal(years)
    scores = shared + np.sqrt(1 - correlation) * rng.standard_normal((len(scales), years))
    samples = stats.genextreme.ppf(stats.norm.cdf(scores), -0.1, 1, np.array(scales)[:, None])
    return regional.Sites.from_samples(samples, [tuple(range(years))] * len(scales))


@pytest.mark.parametrize(
    ("count", "published"), [(5, 1.333), (7, 1.917), (10, 2.491), (14, 2.971), (15, 3)]
)
def test_critical_discordancy_is_that_of_hosking_and_wallis(count, published):
    assert regional.critical_discordancy(count) == pytest.approx(published, abs=5e-4)


def test_discordancy_needs_five_sites_that_differ():
    sites = gev_sites(np.random.default_rng(0), [0.3] * 4)
    copies = regional.Sites(np.full(8, 40), np.ones(8), np.tile(sites.ratios[:2], (4, 1)))
    assert regional.discordancy(sites) is None
    assert regional.discordancy(copies) is None


@pytest.mark.parametrize(("t3", "t4"), [(0.03, 0.137), (0.17, 0.1504), (0.3, 0.12), (-0.1, 0.05)])
def test_kappa_has_the_l_moments_asked_for(t3, t4):
    kappa = regional.fit_kappa(1, 0.2, t3, t4)
    law = stats.kappa4(kappa.h, kappa.k, kappa.xi, kappa.alpha)
    weights = [np.polynomial.Legendre.basis(order, domain=[0, 1]) for order in range(4)]
    l1, l2, l3, l4 = (integrate.quad(lambda p, w=w: kappa.ppf(p) * w(p), 0, 1)[0] for w in weights)
    assert (l1, l2, l3 / l2, l4 / l2) == pytest.approx((1, 0.2, t3, t4), abs=1e-5)
    assert kappa.ppf(np.array([0.1, 0.99])) == pytest.approx(law.ppf([0.1, 0.99]))


def test_above_the_logistic_line_the_logistic_stands_in():
    assert regional.fit_kappa(1, 0.2, 0.1, 0.3).h == -1


def test_heterogeneity_tells_one_law_from_two():
    rng = np.random.default_rng(0)
    alike = [
        regional.regional_measures(gev_sites(rng, [0.3] * 10), simulations=200) for _ in range(30)
    ]
    mixed = regional.regional_measures(gev_sites(rng, [0.15, 0.45] * 5))
    assert abs(np.mean([measures.h[0] for measures in alike])) < 0.5
    assert mixed.h[0] > 2


def test_correlation_hides_heterogeneity_from_the_published_measure():
    rng = np.random.default_rng(0)
    regions = [gev_sites(rng, [0.3] * 10, correlation=0.8) for _ in range(20)]

    def mean_h(**options):
        return np.mean(
            [regional.regional_measures(s, simulations=100, **options).h[0] for s in regions]
        )

    assert mean_h() < -1
    assert abs(mean_h(correlation=0.8)) < 0.5


@pytest.mark.parametrize(("allowed_for", "low", "high"), [(0.6, 0.9, 0.99), (0.0, 0.5, 0.85)])
def test_bounds_hold_their_level_only_if_they_carry_the_correlation(allowed_for, low, high):
    rng, p = np.random.default_rng(0), np.array([0.99])
    law = stats.genextreme(-0.1, 1, 0.3)
    curve_held = site_held = 0
    for seed in range(150):
        sites = gev_sites(rng, [0.3] * 8, years=30, correlation=0.6)
        curve = regional.GrowthCurve("gev", *sites.regional[:2])
        bounds = regional.growth_bounds(
            sites, curve, p, correlation=allowed_for, simulations=200, seed=seed
        )
        lower, upper = bounds.curve.ravel()
        curve_held += lower <= law.ppf(0.99) / law.mean() <= upper
        lower, upper = (sites.means[0] * bounds.sites[:, 0]).ravel()
        site_held += lower <= law.ppf(0.99) <= upper
    assert low <= curve_held / 150 <= high
    assert low <= site_held / 150 <= high


def test_heterogeneity_widens_the_bounds():
    sites, p = gev_sites(np.random.default_rng(0), [0.3] * 10), np.array([0.99])
    curve = regional.GrowthCurve("gev", *sites.regional[:2])
    narrow, wide = (
        np.ptp(regional.growth_bounds(sites, curve, p, spread=s).curve) for s in (0, 0.04)
    )
    assert wide > 1.5 * narrow


def test_doubt_about_the_law_widens_the_bounds_of_rare_depths():
    sites, p = gev_sites(np.random.default_rng(0), [0.3] * 30), np.array([0.999])
    curve = regional.GrowthCurve("gev", *sites.regional[:2])
    sure, unsure = (
        np.ptp(regional.growth_bounds(sites, curve, p, z={"gev": 0, "logistic": z}).curve)
        for z in (9, 0.5)
    )
    assert unsure > 1.3 * sure
