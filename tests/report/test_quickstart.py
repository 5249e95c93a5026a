"""The Japanese quick start quotes what its example gives."""

import re
from pathlib import Path

import pandas as pd
import pytest

import pushover_mn as pmn
from workbooks import edited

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


def filled_in(path):
    """Type the page's tables into the blank workbook, each on the sheet that is named above it."""
    changes = []
    for sheet, table in re.findall(r"^\*\*(.+?)\*\*.*\n\n((?:\|.*\n)+)", PAGE, re.MULTILINE):
        header, _, *rows = ([cell.strip() for cell in line.split("|")[1:-1]] for line in table.splitlines())
        for number, row in enumerate(rows, 5 if sheet == "階" else 3):
            cells = [("値", row[1])] if sheet == "基本" else zip(header, row)
            changes += [(sheet, row[0] if sheet == "基本" else number, name, text or None) for name, text in cells]
    edited(path, changes)


@pytest.mark.slow
def test_from_the_blank_workbook_to_a_report(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    cli("example", "rei")
    filled_in("rei/blank.xlsx")
    model, run = (cli(*line.split()) for line in re.findall(r"^pushover-mn (\w+ rei/blank.*)", PAGE, re.MULTILINE))
    assert model.exit_code == 0 and "入力を読み込めました" in Path("rei/model.html").read_text("utf-8")
    assert run.exit_code == 0 and run.stdout.startswith("OK"), run.output
    assert "2 階建て事務所" in Path("rei/kekka/report.html").read_text("utf-8")
