"""`rainatlas build`: what it says, and its exit status."""

import io
import re

import pytest

import rainatlas
from rainatlas.building.progress import open_progress
from rainatlas.cli.build import build
from rainatlas.wording import translator
from tests.building.atlases import snapshot
from tests.support import run_cli


def command(atlas, out=None, language=None, strict=False):
    return build(
        atlas.stations, out or atlas.site, None, language, "builtin", False, False, 1, None, strict
    )


def test_it_says_what_was_built_with_what_and_where(atlas):
    done = run_cli(*atlas.arguments(), env={"CI": "true"})
    assert done.returncode == 0
    assert re.search(r"3 stations built in .* built-in renderer", done.stdout)
    assert str(atlas.site / "_site" / "index.html") in done.stdout
    assert "3/3 stations done\n" in done.stderr
    assert "\x1b" not in done.stdout + done.stderr


@pytest.mark.parametrize(("strict", "status"), [(False, 0), (True, 1)])
def test_an_edited_page_is_a_warning_which_fails_only_a_strict_build(atlas, capsys, strict, status):
    assert command(atlas, strict=strict) == 0
    (atlas.site / "station-ash.qmd").write_text("my words")
    assert command(atlas, strict=strict) == status
    assert "station-ash.qmd" in capsys.readouterr().err
    assert (atlas.site / "_edited/station-ash.qmd").read_text() == "my words"


def test_the_stations_folder_is_refused_as_destination_in_the_users_language(atlas, capsys):
    before = snapshot(atlas.stations)
    assert command(atlas, out=atlas.stations, language="fr") == 2
    assert "Indiquez un autre dossier" in capsys.readouterr().err
    assert snapshot(atlas.stations) == before


@pytest.mark.parametrize(
    "wrong", [{"jobs": 0}, {"renderer": "latex"}, {"language": "xx"}, {"folder": "absent"}]
)
def test_a_wrong_call_writes_nothing(original, tmp_path, wrong):
    with pytest.raises(rainatlas.ConfigError, match=str(*wrong.values())):
        rainatlas.build(**{"folder": original.stations, "out": tmp_path / "out", **wrong})
    assert not (tmp_path / "out").exists()


def test_the_time_left_ignores_what_came_from_the_cache(monkeypatch, capsys):
    clock = [0]
    monkeypatch.setattr("time.monotonic", lambda: clock[0])
    with open_progress(True, translator("en")) as progress:
        progress.expect(stations=10, cost=10)
        progress.advance(5, computed=False)
        progress.finish_station()
        clock[0] = 20
        progress.advance(1, computed=True)
    assert capsys.readouterr().err == "1/10 stations done, about 1 min 20 s left\n"


def test_a_terminal_gets_a_bar(monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setattr("sys.stderr", terminal := Terminal())
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("CI", raising=False)
    with open_progress(True, translator("fr")) as progress:
        progress.expect(stations=2, cost=2)
        progress.finish_station()
    assert "1/2 stations terminées" in terminal.getvalue()
    assert "\x1b[" in terminal.getvalue()
