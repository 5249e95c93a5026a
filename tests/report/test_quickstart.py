"""The Japanese quick start quotes what its example gives."""

import re
from pathlib import Path

import pandas as pd
import pytest

import pushover_mn as pmn

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs/quickstart.ja.md").read_text("utf-8")


@pytest.mark.slow
def test_the_table_and_the_verdict(tmp_path):
    example = ROOT / "examples/quickstart"
    assert "| " + " | ".join(pd.read_csv(example / "tendons.csv").iloc[0]) + " |" in PAGE
    pmn.import_stb(example / "office.stb", tmp_path, tendons=example / "tendons.csv")
    points = pmn.curves(tmp_path / "columns.csv").query("column == '1C1' and axis == 'X' and sign == '+'")
    quoted = re.findall(r"\| (N_\w+) \| .* \| (\S+) \| (\S+) \|", PAGE)
    assert quoted == [(row.point, f"{row.N_kN:.0f}", f"{row.Mu_kNm:.0f}") for row in points.itertuples()]
    result = pmn.run(tmp_path / "building.toml")
    cases = {case["direction"]: case for case in result.summary["cases"]}
    lines = re.findall(r"(\+[XY])  OK  Qu/Qun (\S+)  最大ベースシア (\S+) kN", PAGE)
    assert result.ok and len(lines) == 2
    for direction, reserve, peak in lines:
        assert min(each["Qu_over_Qun"] for each in cases[direction]["storeys"]) == pytest.approx(
            float(reserve), rel=0.01
        )
        assert cases[direction]["peak_base_shear_kN"] == pytest.approx(float(peak.replace(",", "")), rel=0.01)
