"""What touches the site folder, with a few small files in place of a site."""

import json
import os
import re
import subprocess
import sys

import pytest

from rainatlas.building.paths import MANIFEST
from rainatlas.building.writing import check_destination
from rainatlas.errors import ConfigError
from tests.building import stopping
from tests.building.stopping import NEW, OLD, held, put
from tests.support import ROOT

posix = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork and symbolic links")


def published(files):
    return {path: text for path, text in files.items() if path.startswith("_site/")}


@posix
@pytest.mark.parametrize(
    ("how", "system"),
    [
        ("kill", "exchange"),
        ("interrupt", "exchange"),
        ("full", "exchange"),
        ("kill", "two-renamings"),
    ],
)
def test_stopped_at_any_moment_the_site_is_whole_and_the_next_build_succeeds(tmp_path, how, system):
    command = [sys.executable, stopping.__file__, tmp_path, how, system]
    attempts = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    # Where two folders cannot be exchanged, the next build first undoes a half-made exchange.
    moment = "stopped" if system == "exchange" else "reopened"
    sites = [published(attempt[moment]) for attempt in attempts]
    assert all(site in (published(OLD), published(NEW)) for site in sites)
    assert published(OLD) in sites
    assert ({} in [published(attempt["stopped"]) for attempt in attempts]) == (system != "exchange")
    assert how == "full" or published(NEW) in sites
    assert all(attempt["stopped"]["a.qmd"] in ("1", "2") for attempt in attempts)
    assert all((attempt["next"], attempt["said"]) == (NEW, 0) for attempt in attempts)
    if how != "kill":
        assert all(attempt["stopped"] in (OLD, NEW) for attempt in attempts)


def test_files_of_others_stay_even_in_a_folder_that_goes(tmp_path):
    put(tmp_path, OLD)
    theirs = {"mine.qmd": "m", "_site/CNAME": "c", "_site/x/photo.png": "p"}
    for path, text in theirs.items():
        (tmp_path / path).write_text(text)
    assert put(tmp_path, NEW) == []
    assert held(tmp_path) == NEW | theirs


@pytest.mark.parametrize("path", ["a.qmd", "gone.qmd", "new.qmd", "_site/a.html", "_site/same"])
def test_an_edited_file_is_kept_aside_with_a_warning(tmp_path, path):
    put(tmp_path, OLD)
    (tmp_path / path).write_text("my words")
    (warning,) = put(tmp_path, NEW)
    assert (warning.level, warning.file) == ("warning", str(tmp_path / path))
    assert str(tmp_path / "_edited" / path) in warning.message
    assert held(tmp_path) == NEW | {f"_edited/{path}": "my words"}


def test_a_second_edit_does_not_replace_the_first(tmp_path):
    for words in ("first", "second"):
        put(tmp_path, OLD)
        (tmp_path / "a.qmd").write_text(words)
    put(tmp_path, OLD)
    assert held(tmp_path) == OLD | {"_edited/a.qmd": "first", "_edited/a-2.qmd": "second"}


def test_a_page_that_quarto_rendered_is_no_edit(tmp_path):
    frame = (ROOT / "templates/web/page.html.j2").read_text("utf-8")
    head = re.search('<meta name="generator".*', frame)[0]
    put(tmp_path, OLD)
    (tmp_path / "_site/a.html").write_text(re.sub(r"\$[^$]*\$", "", head))
    assert [problem.level for problem in put(tmp_path, NEW)] == ["note"]
    assert held(tmp_path) == NEW


def test_an_edit_is_kept_in_a_page_that_the_build_rendered_with_quarto(tmp_path):
    page = '<meta name="generator" content="rainatlas 1, Quarto 1.10">'
    put(tmp_path, {"_site/a.html": page})
    (tmp_path / "_site/a.html").write_text(f"{page}my words")
    assert [problem.level for problem in put(tmp_path, {"_site/a.html": page})] == ["warning"]
    assert held(tmp_path)["_edited/_site/a.html"] == f"{page}my words"


def test_windows_line_ends_are_no_edit(tmp_path):
    put(tmp_path, {"a.qmd": "a\nb\n"})
    (tmp_path / "a.qmd").write_bytes(b"a\r\nb\r\n")
    assert put(tmp_path, {"a.qmd": "c\n"}) == []


def test_without_its_list_of_files_nothing_is_removed(tmp_path):
    put(tmp_path, OLD)
    (tmp_path / MANIFEST).write_text("{")
    put(tmp_path, NEW)
    assert held(tmp_path).items() >= (OLD | NEW).items()


@posix
def test_nothing_is_written_or_removed_through_a_link(tmp_path):
    out, elsewhere = tmp_path / "site", tmp_path / "elsewhere"
    put(out, {"tables/a": "1", "tables/b": "1"})
    (out / "tables").rename(elsewhere)
    (out / "tables").symlink_to(elsewhere)
    put(out, {"tables/a": "2"})
    assert held(elsewhere) == {"a": "1", "b": "1"}
    assert (out / "tables/a").read_text() == "2"


@pytest.mark.parametrize("out", ["stations", ".", "stations/notes", "stations/templates/x", "full"])
def test_a_folder_that_is_not_ours_is_refused(tmp_path, out):
    stations = tmp_path / "stations"
    stations.mkdir()
    (tmp_path / "full").mkdir()
    (tmp_path / "full/thesis.docx").touch()
    with pytest.raises(ConfigError, match="--out"):
        check_destination(tmp_path / out, stations, stations / "templates")
