import numpy as np
import pytest
import shapely
from scipy.spatial.distance import cdist

from rainatlas.stats import spatial


@pytest.fixture
def hill():
    rng = np.random.default_rng(0)
    points = 100 * rng.random((25, 2))
    return points, 500 + 4 * points[:, 0] + 80 * np.sin(points[:, 1] / 25) + rng.normal(0, 8, 25)


def test_kriging_solves_the_textbook_system(hill):
    points, values = hill
    target = np.array([[40.0, 55.0]])

    def gamma(h):
        return np.where(h > 0, 20 + 300 * (1 - np.exp(-h / 30)), 0)

    system = np.block([[gamma(cdist(points, points)), np.ones((25, 1))], [np.ones(25), 0]])
    weights = np.linalg.solve(system, np.append(gamma(cdist(points, target)), 1))[:25]
    found = spatial.krige(points, values, spatial.Variogram(20, 300, 30), target)
    assert found == pytest.approx([weights @ values])


def test_inverse_distance_weighs_by_the_square():
    points, values = np.array([[0.0, 0], [3, 0]]), np.array([10.0, 20])
    targets = np.array([[1.0, 0], [3, 0]])
    assert spatial.inverse_distance(points, values, targets) == pytest.approx([12, 20])


def test_validation_is_what_leaving_each_site_out_gives(hill):
    # Two far sites at each end keep the diameter, and so the ranges tried, whichever is left out.
    points = np.vstack([hill[0], [[-50, -50], [-50, -50.001], [150, 150], [150, 150.001]]])
    values = np.append(hill[1], [300, 310, 1050, 1040])
    errors = []
    for site in range(len(points)):
        others, known = np.delete(points, site, axis=0), np.delete(values, site)
        target = points[[site]]
        kriged = spatial.krige(others, known, spatial.fit_variogram(others, known)[0], target)
        estimates = kriged[0], spatial.inverse_distance(others, known, target)[0], known.mean()
        errors.append(np.array(estimates) - values[site])
    trial = spatial.validate(points, values)
    expected = np.sqrt(np.mean(np.square(errors), axis=0))
    assert (trial.kriging, trial.inverse_distance, trial.mean) == pytest.approx(expected, rel=1e-4)


def test_a_smooth_field_favours_kriging(hill):
    trial = spatial.validate(*hill)
    assert trial.method == "kriging"
    assert trial.skill > 0.8 > trial.least_skill


@pytest.mark.parametrize("count", [6, 12, 30])
def test_noise_seldom_passes_for_a_pattern(count):
    rng = np.random.default_rng(0)
    trials = [spatial.validate(rng.random((count, 2)), rng.normal(size=count)) for _ in range(100)]
    assert sum(trial.skill >= trial.least_skill for trial in trials) <= 12


def test_equal_values_have_no_skill(hill):
    assert spatial.validate(hill[0], np.full(25, 600.0)).skill == 0


def test_gauges_at_one_spot_are_one_site():
    points = np.array([[0, 0], [0.05, 0], [9, 9]])
    places, values = spatial.merge_coincident(points, np.array([100, 200, 7]), np.array([3, 1, 1]))
    assert len(places) == 2
    assert values == pytest.approx([125, 7])


def test_contours_of_a_cone_are_circles_cut_to_the_area():
    axis = np.linspace(-10, 10, 101)
    cone = np.hypot(*np.meshgrid(axis, axis))
    found = spatial.contours(axis, axis, cone, [3, 6], shapely.box(0, -8, 8, 8))
    assert [line.length for line in found.lines] == pytest.approx([3 * np.pi, 6 * np.pi], rel=1e-3)
    areas = [4.5 * np.pi, 13.5 * np.pi, 128 - 18 * np.pi]
    assert [band.area for band in found.bands] == pytest.approx(areas, rel=2e-3)


@pytest.mark.parametrize(
    ("low", "high", "levels"),
    [(430, 745, (450, 500, 550, 600, 650, 700)), (91, 107, (95, 100, 105)), (50.2, 50.4, ())],
)
def test_levels_are_round(low, high, levels):
    assert spatial.round_levels(low, high) == levels


def test_the_plane_keeps_distances_across_the_antimeridian():
    degrees = np.array([[179.5, -17.0], [-179.5, -17.0]])
    km = spatial.Plane.around(degrees).to_km(degrees)
    assert np.hypot(*(km[1] - km[0])) == pytest.approx(106.5, abs=0.1)  # a degree at 17° south
    assert spatial.ground_distances(degrees[:1], degrees[1:]) == pytest.approx([106.5], abs=0.1)
