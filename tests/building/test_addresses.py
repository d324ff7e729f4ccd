import re

import pytest

from rainatlas.building.addresses import page_name
from rainatlas.building.paths import is_safe

IDS = [
    *("../x", "x", "CON", "con", "a/b", "a-b", "a b", "a\\b", "<script>", "{{< env HOME >}}"),
    *("Aïn", "Ain", "ain", "Ai\u0308n", "الجلفة", "الجزائر", "index", "_x", ".", "", "b58fc729"),
    *("x" * 300, "x" * 301),
]


def test_addresses_are_distinct_even_where_case_is_ignored():
    assert len({page_name(key).casefold() for key in IDS}) == len(IDS)


@pytest.mark.parametrize("key", IDS)
def test_an_address_is_safe_in_a_path_a_link_and_quarto(key):
    name = page_name(key)
    assert re.fullmatch(r"station[-_][a-z0-9_-]{1,55}", name)
    assert "b58fc729" not in name


def test_addresses_never_move():
    # The digests are the first ten figures that `printf %s ID | sha256sum` gives.
    assert page_name("011405") == "station-011405"
    assert page_name("CON") == "station-con_a3dbc4b644"
    assert page_name("الجلفة") == "station_b18b645505"


@pytest.mark.parametrize(
    "path", ["../x", "/x", "a/../../x", "C:/x", "a\\b", ".git/config", "_edited/x", "x.", "", 3]
)
def test_a_path_that_leaves_the_site_is_not_safe(path):
    assert not is_safe(path)
    assert is_safe("_site/figures/station-a/b.svg")
