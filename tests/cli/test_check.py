import json

import pytest

from tests.support import run_cli


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "ghrib.csv").write_bytes("Année;P\n1970/71;500,5\n1973/74;610\n".encode("cp1252"))
    (tmp_path / "[bold]b.csv").write_text("date,p\n01/02/1990,1\n02/02/1990,0\n")
    (tmp_path / "logo.png").write_bytes(b"")
    return tmp_path


def test_json(folder):
    done = run_cli("check", folder, "--json")
    found = json.loads(done.stdout)
    record = {"step": "annual", "count": 2, "first": "1970/71", "last": "1973/74"}
    record |= {"missing_share": 0.5, "total_mm": 1110.5, "max_mm": 610, "files": ["ghrib.csv"]}
    place = dict.fromkeys(["latitude", "longitude", "elevation"])
    assert found["stations"] == [{"id": "ghrib", "name": "Ghrib", **place, "records": [record]}]
    assert [file["status"] for file in found["files"]] == ["refused", "read", "passed_over"]
    (problem,) = found["problems"]
    assert (problem["level"], problem["file"], problem["line"]) == ("error", "[bold]b.csv", 2)
    assert done.returncode == 1


def test_the_printed_lines_can_be_pasted(folder):
    printed = run_cli("check", folder, "--lang", "fr", env={"PYTHONUTF8": "1"}).stdout
    assert all(text in printed for text in ("Windows-1252", "Année, P", "millimètres", "1973/74"))
    assert "[bold]b.csv:2" in printed
    lines = printed[printed.index("    [files.") :].splitlines()[:2]
    (folder / "atlas.toml").write_text("\n".join(lines), "utf-8")
    done = run_cli("check", folder)
    assert (done.returncode, "2 stations read from 2 files" in done.stdout) == (0, True)
