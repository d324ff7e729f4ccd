import numpy as np
import pytest

from rainatlas.config import Config
from rainatlas.series import monthly_of, review
from tests.series.gauges import calendar, daily, deciding, nearby, rain, yearly

RANDOM = np.random.default_rng(3)
THEIRS = RANDOM.normal(600, 130, 25).round(1)
OWN = (0.8 * THEIRS + 200 + RANDOM.normal(0, 25, 25)).round(1)


def lacking(values, *positions):
    values = np.array(values)
    values[list(positions)] = np.nan
    return values


def filling(own, *others, config=None):
    gauges = [yearly(other, id=f"N{i}", km=5 + i) for i, other in enumerate(others)]
    return review(yearly(own), gauges, config or Config()).fillings["annual"]


def test_the_worked_example_of_bouteldja():
    theirs = THEIRS.copy()
    theirs[4] = 551.8
    (estimate,) = filling(lacking(0.8519 * theirs + 229.07, 4), theirs).estimates
    assert estimate.value == pytest.approx(699.15, abs=0.005)


def test_line_and_cross_validated_error_agree_with_refitting():
    (line,) = filling(lacking(OWN, 7), THEIRS).candidates
    x, y = np.delete(THEIRS, 7), np.delete(OWN, 7)
    misses = [
        y[i] - np.polyval(np.polyfit(np.delete(x, i), np.delete(y, i), 1), x[i]) for i in range(24)
    ]
    assert (line.slope, line.intercept) == pytest.approx(np.polyfit(x, y, 1))
    assert line.r == pytest.approx(np.corrcoef(x, y)[0, 1])
    assert line.error == pytest.approx(np.sqrt(np.mean(np.square(misses))))


def test_each_gap_takes_the_best_neighbour_that_has_it():
    worse = THEIRS + RANDOM.normal(0, 50, 25)
    found = filling(lacking(OWN, 3, 9), worse, lacking(THEIRS, 9))
    assert [e.line.neighbour.station.id for e in found.estimates] == ["N1", "N0"]


def test_a_poor_or_brief_neighbour_fills_nothing():
    assert filling(lacking(OWN, 3), THEIRS[::-1]).estimates == ()
    assert filling(lacking(OWN, 3), THEIRS[:10]).candidates == ()
    assert len(filling(lacking(OWN, 3), THEIRS[:11]).estimates) == 1


def test_an_estimate_is_never_negative():
    theirs = THEIRS.copy()
    theirs[3] = 10
    assert filling(lacking(THEIRS - 200, 3), theirs).estimates[0].value == 0


def test_an_excluded_year_is_not_filled():
    config = deciding(exclude=[{"year": 1953, "reason": "moved"}])
    assert filling(OWN, THEIRS, config=config).estimates == ()


@pytest.mark.parametrize("fill", [False, True])
def test_estimates_enter_totals_only_on_request_and_never_maxima(fill):
    dates = calendar(1980, 14)
    values = rain(dates)
    gauge = daily(dates, values, missing=[("1985-10-01", "1985-11-30")])
    reviewed = review(
        gauge, [daily(dates, nearby(values, 1), id="N", km=4)], Config(fill_gaps=fill)
    )
    series = reviewed.derived.series
    assert [e.gap.label for e in monthly_of(reviewed.fillings)] == ["1985-10", "1985-11"]
    (year,) = reviewed.fillings["annual"].estimates
    assert year.months == 2
    assert year.value == pytest.approx(values[np.isin(dates, calendar(1985, 1))].sum(), rel=0.05)
    assert np.array(series["annual"].labels)[series["annual"].filled].tolist() == ["1985/86"] * fill
    assert (series["months"].filled.sum(), len(series["annual_maxima"])) == (2 * fill, 13)
