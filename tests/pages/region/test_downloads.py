import io
import json
import re
import zipfile

import numpy as np
import openpyxl
import pytest
import shapely
from python_calamine import CalamineWorkbook
from shapely.geometry import shape

from rainatlas.analysis.region import analyse_region
from rainatlas.config import Config
from rainatlas.pages.kit import PageContext
from rainatlas.pages.region import region_files, xlsx
from rainatlas.pages.results import RESULT_TABLES, ResultTable
from tests.regions import coastal, moved

NAMES = ["=1+1", "+33", "-A1", "@SUM(A1)", "<b>&amp;</b>", "الطارف", " a\x01b ", "_x0041_"]


def files_of(reports, **settings):
    context = PageContext(Config(region={"simulations": 100}, **settings))
    return region_files(analyse_region(reports, context.config), reports, context)


def awkward():
    reports = moved(coastal(), name=NAMES + [f"G{i}" for i in range(4)])
    return [*reports[:11], *moved(reports[11:], latitude=[None], longitude=[None])]


@pytest.fixture(scope="module")
def files():
    return files_of(awkward())


@pytest.fixture(scope="module")
def book(files):
    return openpyxl.load_workbook(io.BytesIO(files["data/atlas.xlsx"]))


def test_the_workbook_holds_and_describes_every_table(files, book):
    own = {path[5:-4] for path in files if path.endswith(".csv")}
    assert set(book.sheetnames) == {"about", *RESULT_TABLES, *own}
    described = {name for name, text in book["about"].values if text}
    assert set(book.sheetnames[1:]) <= described
    header, first, *_ = book["stations"].values
    row = dict(zip(header, first, strict=True))
    assert row["mean_annual_mm"] == pytest.approx(np.mean(coastal()[0].series["annual"].values))
    assert (row["station"], row["region"], row["first_year"]) == ("g0", None, 1970)
    assert book["values"].max_row == 1 + 12 * 2 * 40
    assert book["regional_sites"]["K2"].value is False


def test_names_stay_text(files, book):
    for cell, name in zip(book["stations"]["B"][1:5], NAMES, strict=False):
        assert (cell.value, cell.data_type, cell.quotePrefix) == (name, "s", True)
    other_reader = CalamineWorkbook.from_filelike(io.BytesIO(files["data/atlas.xlsx"]))
    assert [row[1] for row in other_reader.get_sheet_by_name("stations").to_python()[1:9]] == NAMES
    assert "g0,'=1+1," in files["data/stations.csv"].decode()


def test_a_table_too_long_for_a_sheet_goes_on_in_the_next(monkeypatch):
    monkeypatch.setattr(xlsx, "MOST_ROWS", 2)
    content = xlsx.xlsx_bytes({"t": ResultTable(("n",), [(float("nan"),), (1,), (3,)])})
    book = openpyxl.load_workbook(io.BytesIO(content))
    assert {sheet.title: list(sheet.values) for sheet in book} == {
        "t": [("n",), (None,), (1,)],
        "t_2": [("n",), (3,)],
    }


def test_the_same_results_give_the_same_bytes(files):
    assert files_of(awkward()) == files
    entries = zipfile.ZipFile(io.BytesIO(files["data/atlas.xlsx"])).infolist()
    assert {entry.date_time[0] for entry in entries} == {1980}


def test_every_station_is_a_feature(files):
    features = json.loads(files["data/stations.geojson"])["features"]
    assert features[0]["geometry"] == {"type": "Point", "coordinates": [7.4, 36.3]}
    assert features[0]["properties"]["name"] == "=1+1"
    assert features[11]["geometry"] is None


def isohyets(files):
    features = json.loads(files["data/isohyets.geojson"])["features"]
    annual = (f for f in features if f["properties"]["quantity"] == "mean_annual")
    return {f["properties"]["depth_mm"]: shape(f["geometry"]) for f in annual}


def test_an_isohyet_passes_between_the_gauges_on_either_side_of_its_depth(files):
    west, east = coastal()[5:7]
    low, high = (station.series["annual"].summary.mean for station in (west, east))
    between = shapely.LineString([(s.longitude, s.latitude) for s in (west, east)])
    lines = isohyets(files)
    crossed = [depth for depth, line in lines.items() if line.intersects(between)]
    assert crossed == [depth for depth in lines if low < depth < high] != []


def test_isohyets_are_cut_at_the_antimeridian_and_say_when_they_are_simulated():
    longitudes = [(180 + r.latitude - 36.55 + 180) % 360 - 180 for r in coastal()]
    reports = moved(coastal(), longitude=longitudes, latitude=[r.longitude - 38 for r in coastal()])
    files = files_of(reports, simulated=True)
    pieces = shapely.get_parts(list(isohyets(files).values()))
    bounds = shapely.bounds(pieces)
    assert (bounds[:, 0].min(), bounds[:, 2].max()) == (-180, 180)
    assert (bounds[:, 2] - bounds[:, 0]).max() < 1
    assert b'"simulated":true' in files["data/isohyets.geojson"]


def test_the_home_page_links_only_to_files_that_the_site_has(example_site):
    links = re.findall(r"\]\((data/[^)]+)\)", (example_site / "index.qmd").read_text("utf-8"))
    assert {"data/atlas.xlsx", "data/stations.geojson", "data/quantiles.csv"} <= set(links)
    assert [link for link in links if not (example_site / "_site" / link).is_file()] == []
