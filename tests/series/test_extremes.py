import numpy as np
import pytest

from rainatlas.config import Config
from rainatlas.series import derive
from rainatlas.station import MonthlyMaxima, Record
from tests.series.gauges import calendar, daily, rain, reasons, station

STORMS = {
    "2000-10-01": 30,
    "2000-10-02": 70,
    "2000-10-03": 40,
    "2000-10-05": 35,
    "2001-02-01": 20,
    "2001-11-11": 50,
    "2002-03-03": 10,
}


def peaks(gauge, **settings):
    return derive(gauge, Config(series=settings)).series["peaks"]


@pytest.mark.parametrize(("last", "kept"), [("2001-02-05", True), ("2001-02-06", False)])
def test_a_maximum_needs_nine_days_in_ten(last, kept):
    gauge = daily(calendar(2000, 2), on=STORMS, missing=[("2001-01-01", last)])
    maxima = derive(gauge, Config()).series["annual_maxima"]
    assert list(map(str, maxima.dates)) == ["2000-10-02"] * kept + ["2001-11-11"]
    assert reasons(maxima) == ({} if kept else {"2000/01": "only 328 of 365 days measured"})


@pytest.mark.parametrize(
    ("settings", "expected", "threshold"),
    [
        ({"peaks": {"threshold": 20}}, [70, 35, 50], 20),
        ({"peaks": {"threshold": 20}, "peak_separation": 2}, [70, 50], 20),
        ({"peaks": {"largest": 2}}, [70, 50], 35),
        ({"peaks": {"rate": 2}}, [70, 35, 20, 50], 10),
        ({"peaks": {"each_year": 2}}, [70, 35, 50, 10], None),
    ],
)
def test_each_wet_spell_gives_one_peak(settings, expected, threshold):
    found = peaks(daily(calendar(2000, 2), on=STORMS), **settings)
    assert (found.values.tolist(), found.threshold) == (expected, threshold)
    assert found.rate == len(expected) / 2


def test_a_missing_day_does_not_part_a_storm():
    gauge = daily(calendar(2000, 2), on=STORMS, missing=["2000-10-04"])
    assert peaks(gauge, peaks={"threshold": 20}).values.tolist() == [70, 50]


def test_the_default_is_three_peaks_a_year_and_absent_years_do_not_count():
    dates = calendar(1980, 12)
    found = peaks(daily(dates, rain(dates), missing=[("1985-01-01", "1986-12-31")]))
    assert found.record_years == 9
    assert found.rate == pytest.approx(3, abs=0.12)
    assert found.values.min() > found.threshold
    assert list(reasons(found)) == ["1984/85", "1985/86", "1986/87"]


@pytest.mark.parametrize(("years", "rate"), [(36.0, 0.5), (None, None)])
def test_undated_peaks_take_their_rate_from_the_file(years, rate):
    found = peaks(station(Record("peaks", np.arange(60.0, 78), None, record_years=years)))
    assert (found.rate, found.years) == (rate, None)


def test_monthly_maxima_give_annual_maxima():
    months = np.arange("2000-09", "2002-09", dtype="M8[M]")
    present = np.full(24, 31)
    present[14:16] = 5
    largest = MonthlyMaxima(months, np.arange(24.0), months.astype("M8[D]") + 3, present)
    gauge = station(Record("monthly", np.full(24, 50.0), months, monthly_maxima=largest))
    maxima = derive(gauge, Config()).series["annual_maxima"]
    assert (maxima.values.tolist(), str(maxima.dates[0])) == ([11], "2001-08-04")
    assert reasons(maxima) == {"2001/02": "only 314 of 365 days measured"}
