import csv
import io
import json

import pytest

from rainatlas.analysis.region import analyse_region
from rainatlas.analysis.station import analyse_station
from rainatlas.config import Config
from rainatlas.pages.results import RESULT_TABLES, result_files
from tests.series.gauges import yearly
from tests.support import example_values

GHRIB = example_values("011405-ghrib-annual.csv")


@pytest.fixture(scope="module")
def files():
    config = Config(fill_gaps=True)
    gapped = yearly([2 * GHRIB[0], float("nan"), *(2 * x for x in GHRIB[2:])], id="B", km=5)
    pair = [yearly(GHRIB), gapped]
    reports = [analyse_station(one, [other], config).report for one, other in (pair, pair[::-1])]
    return result_files(reports, analyse_region(reports, config, None), config)


def table(files, name):
    return list(csv.DictReader(io.StringIO(files[f"data/{name}.csv"].decode("utf-8-sig"))))


@pytest.mark.parametrize("name", RESULT_TABLES)
def test_every_row_fits_its_header(files, name):
    assert files[f"data/{name}.csv"].decode("utf-8-sig").startswith("station,name,")
    assert [row for row in table(files, name) if None in row or None in row.values()] == []


def test_the_tables_and_the_json_hold_the_same_quantile(files):
    wanted = {"station": "A", "selected": "true", "side": "wet", "return_period": "10"}
    (row,) = [row for row in table(files, "quantiles") if wanted.items() <= row.items()]
    depths = [float(row[key]) for key in ("value_mm", "lower_mm", "upper_mm")]
    assert depths == pytest.approx([673.0, 632.4, 725.8], abs=0.05)
    annual = json.loads(files["data/results.json"])["stations"][0]["series"]["annual"]
    assert annual["reference_quantiles"][0]["value"] == pytest.approx(depths[0])


def test_a_reconstructed_value_is_marked(files):
    (row,) = [row for row in table(files, "values") if row["filled"] == "true"]
    assert (row["station"], float(row["value_mm"])) == ("B", pytest.approx(2 * GHRIB[1]))
    (row,) = table(files, "reconstructed")
    assert (row["label"], row["neighbour"], row["used"]) == ("1951/52", "A", "true")
