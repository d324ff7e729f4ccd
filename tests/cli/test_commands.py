import json

import pytest

import rainatlas
from tests.support import EXAMPLE, run_cli


def test_the_version_is_printed():
    assert run_cli("--version").stdout == f"rainatlas {rainatlas.__version__}\n"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["build"], "stations"),
        (["check", "absent"], "no such file"),
        (["analyse", EXAMPLE, "--lang", "xx"], "no translation"),
        (["build", EXAMPLE, "--config", "absent.toml"], "cannot be opened"),
        (["build", EXAMPLE, "--renderer", "word"], "word"),
    ],
)
def test_a_wrong_call_says_why_and_writes_nothing(tmp_path, arguments, cause):
    done = run_cli(*arguments, cwd=tmp_path)
    assert (done.returncode, done.stdout, list(tmp_path.iterdir())) == (2, "", [])
    assert cause in done.stderr
    assert "Traceback" not in done.stderr


def test_json_is_utf8_whatever_the_code_page(tmp_path):
    (tmp_path / "a.csv").write_text("# name: الطارف\nyear,rain_mm\n2000,500\n2001,610\n", "utf-8")
    done = run_cli("analyse", tmp_path, "--json", env={"PYTHONIOENCODING": "cp1252"})
    assert json.loads(done.stdout)["stations"][0]["name"] == "الطارف"
