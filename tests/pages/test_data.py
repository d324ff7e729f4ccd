import pytest

from rainatlas.config import Config
from rainatlas.pages.data import data_page
from rainatlas.pages.kit import PageContext, Place
from rainatlas.pages.results import RESULT_TABLES
from tests.reading.support import read_all

FILES = {
    "ghrib.csv": "# source: ANRH\nAnnée;P {{< env HOME >}}\n1970/71;500,5\n1973/74;610\n",
    "bad.csv": "date,p\n01/02/1990,1\n02/02/1990,0\n",
    "logo.png": "",
}


def page(files, language="en"):
    reading = read_all(files)
    context = PageContext(Config(language=language))
    return data_page(reading, reading.problems, context, Place("data")).text


@pytest.mark.parametrize(
    ("language", "words"),
    [
        ("en", ["annual totals", "50.0", "millimetres", "a picture", "1 error"]),
        ("fr", ["totaux annuels", "50,0", "millimètres", "une image", "1 erreur"]),
    ],
)
def test_readers_get_the_account_of_check(language, words):
    text = page(FILES, language)
    expected = [*words, "ANRH", "ghrib.csv", "UTF-8", "bad.csv", *RESULT_TABLES]
    assert [word for word in expected if word not in text] == []
    assert "{{<" not in text and "atlas.toml" not in text


def test_files_that_were_read_alike_share_a_row():
    text = page({f"s{index:02d}.csv": "year,p\n1970,500" for index in range(30)})
    assert (text.count("UTF-8"), "and 27 more" in text) == (1, True)
