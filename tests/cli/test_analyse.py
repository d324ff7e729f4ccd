import json
import shutil

import pytest

from tests.support import EXAMPLE, run_cli

GHRIB = EXAMPLE / "011405-ghrib-annual.csv"


def test_json_alone_is_printed_even_when_a_file_is_unreadable(tmp_path):
    shutil.copy(GHRIB, tmp_path)
    (tmp_path / "broken.csv").write_text("year,rain_mm\n1950,12x4\n1951,abc\n")
    done = run_cli("analyse", tmp_path, "--json")
    assert (done.returncode, "broken.csv" in done.stderr) == (1, True)
    results = json.loads(done.stdout, parse_constant=pytest.fail)
    annual = results["stations"][0]["series"]["annual"]
    assert (results["schema"], annual["selected"]) == (1, "normal")
    assert annual["summary"]["mean"] == pytest.approx(502.605)
    assert annual["checks"]["wilcoxon"]["statistic"] == 1102
    assert "region" in results


def test_tables_state_the_break_and_the_design_values():
    done = run_cli("analyse", GHRIB)
    assert done.returncode == 0
    for expected in ("The record is not homogeneous", "811.9", "632.4 to 725.8", "retained"):
        assert expected in done.stdout
