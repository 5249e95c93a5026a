"""``skeleton``, against hand calculations and against the frame that shares its formulas."""

import math
import re

import numpy as np
import openpyxl
import pandas as pd
import pytest
from random_sections import KINDS, random_row

import pushover_mn as pmn
from conftest import table_of
from frames import PC1, RC1, beam, write_csv
from pushover_mn_adapters.api.skeleton import skeletons
from pushover_mn_adapters.report.sheets.skeleton_sheet import skeleton_sheets

COLUMN = RC1 | {"bars": "4-D25:70; 4-D25:630", "Ec": 25_000, "h0": 2800}
BEAM = {"name": "G", "b": 400, "D": 800, "Fc": 30, "Ec": 25_000, "top_bars": "3-D25+2-D22", "bottom_bars": "3-D25"}
BEAM |= {"dt": 60, "hoops": "D13-150"}
PC_BEAM = BEAM | {"name": "PG", "tendons": "2C-7-SWPR7BL-12.7", "tendon_depths": "200"}
STATED = {"name": "S", "b": 400, "D": 800, "Fc": 30, "Mu_top": 500, "Mu_bottom": 300, "Qsu": 400}


def test_a_column_by_hand():
    n, at = 205 / 25, 4 * 506.7
    Mc = 0.56 * math.sqrt(30) * (700**4 / 12 + (n - 1) * 2 * at * 280**2) / 350 + 2e6 * 700 / 6
    alpha = (0.043 + 1.64 * n * at / 700**2 + 0.043 * 2 + 0.33 * 2e6 / (700**2 * 30)) * 0.9**2
    table, exact = pmn.skeleton([COLUMN], 2000), pmn.capacity([COLUMN], 2000).iloc[0]
    assert list(table)[:8] == ["member", "axis", "sign", "N_kN", "Mc_kNm", "My_kNm", "alpha_y", "Qsu_kN"]
    assert table["Mc_kNm"].tolist() == pytest.approx([Mc / 1e6, -Mc / 1e6])
    assert table["alpha_y"].tolist() == pytest.approx([alpha, alpha])
    assert table["My_kNm"].tolist() == [exact["Mu_pos_kNm"], exact["Mu_neg_kNm"]]
    assert table["Qsu_kN"][0] == exact["Qsu_kN"]
    assert table["theta_y"][0] == pytest.approx(exact["Mu_pos_kNm"] * 1e6 / alpha / (6 * 25e3 * 700**4 / 12 / 2800))


def test_beams_by_hand():
    table = pmn.skeleton([BEAM, PC_BEAM, STATED], span=6000).set_index(["member", "sign"])
    top, bottom = 3 * 506.7 + 2 * 387.1, 3 * 506.7
    assert table.loc["G", "My_kNm"].tolist() == pytest.approx([0.9 * at * 345 * 740 / 1e6 for at in (bottom, -top)])
    assert table.loc[("G", "-"), "alpha_y"] == pytest.approx(
        (0.043 + 1.64 * 8.2 * top / (400 * 800) + 0.043 * 3000 / 800) * (740 / 800) ** 2
    )
    Pe = 2 * 7 * 156 * 0.8 * 0.85  # kN, 200 mm above the centre
    added = table.loc["PG", "Mc_kNm"] - table.loc["G", "Mc_kNm"]
    assert added.tolist() == pytest.approx([Pe * (0.8 / 6 - 0.2), -Pe * (0.8 / 6 + 0.2)])
    assert table.loc[("S", "-"), ["My_kNm", "Qsu_kN", "Qsu_by"]].tolist() == [-500, 400, "stated"]
    assert table.loc[[("G", "+"), ("PG", "+")], "Qsu_by"].tolist() == ["arakawa-mean", "aij-pc"]


@pytest.mark.slow
def test_a_frames_column_follows_its_skeleton(push):
    """Under a rigid beam, the storey's drift is the columns' rotation. Equal and opposite changes of N cancel."""
    column = COLUMN | {"h0": None, "hoops": "4-D13@100"}
    girder = beam() | {"b": 2000, "D": 3000, "stiffness_factor": 20, "Mu_top": 1e5, "Mu_bottom": 1e5, "Qsu": 1e5}
    keys = {"format": 1, "heights": [4000], "weights": [4000], "seismic": {"Z": 1.0, "soil": 2}}
    keys["frames"] = [{"name": "F", "spans": [60_000], "columns": [["RC-1"] * 2], "beams": [[girder["name"]]]}]
    keys["frames"][0]["node_loads"] = [[2000, 2000]]
    keys["analysis"] = {"directions": ["+X"], "rigid_zones": False, "steps": 400, "points": 100, "max_drift": 0.01}
    curve = push([column], [girder], keys).curve
    row = pmn.skeleton([column], 2000, span=2500).iloc[0]  # the height up to the beam's soffit
    between_nodes = 4000 / 2500  # which is the length that bends, as there are no rigid zones
    M = curve["shear_kN"] / 2 * 4 / 2
    for share in (0.1, 0.5, 0.9):
        moment = row["Mc_kNm"] + share * (row["My_kNm"] - row["Mc_kNm"])
        rotation = row["theta_c"] + share * (row["theta_y"] - row["theta_c"])
        assert np.interp(between_nodes * rotation, curve["drift"], M) == pytest.approx(moment, rel=0.01)


def test_what_cannot_be_given_is_blank_and_said():
    table = pmn.skeleton([RC1], [0, 1e6])
    assert table[["alpha_y", "Qsu_kN"]].isna().all(axis=None)
    assert table["My_kNm"].isna().tolist() == table["Mc_kNm"].isna().tolist() == [False, True, False, True]
    for words in ("no clear length", "outside N_min to N_max"):
        assert any(words in line for line in table.attrs["notes"])


@pytest.mark.slow
def test_a_workbook_gives_its_columns_and_its_beams(cli, tmp_path):
    cli("example", tmp_path, "--xlsx")
    book, sheets = tmp_path / "schedule.xlsx", tmp_path / "sheets.html"
    done = cli("skeleton", book, "--span", 8000, "-o", tmp_path / "o.xlsx", "--report", sheets, "--lang", "ja")
    assert done.exit_code == 0
    both = pd.DataFrame(openpyxl.load_workbook(tmp_path / "o.xlsx").active.values)[0][1:].tolist()
    parts = [table_of(cli("skeleton", book, "--span", 8000, "--members", each)) for each in ("columns", "beams")]
    assert both == pd.concat(parts)["member"].tolist()
    page = sheets.read_text("utf-8")
    assert "梁 2G1" in page and not re.search(r"\b(nan|None|inf)\b", re.sub("<[^>]*>", " ", page.partition("<body")[2]))


def test_bad_input_is_refused(cli, tmp_path):
    beams = write_csv(tmp_path / "b.csv", [BEAM])
    for options in (["--span", 6], ["--axis", "Y"], ["--axial", "x"], ["--members", "columns"]):
        assert cli("skeleton", beams, *options).exit_code == 2
    in_tonnes = write_csv(tmp_path / "t.csv", [PC_BEAM | {"kind": "PC", "Qsu (tf)": 40}])
    assert "its unit is given as tf" in cli("skeleton", in_tonnes).stderr


CALCULATOR = str.maketrans({"×": "*", "−": "-", "²": "**2", "³": "**3", "⁶": "**6", "^": "**", "√": "sqrt", "π": "pi"})
SCHEDULES = [[random_row(kind, seed, symmetric=False) for seed in range(4)] for kind in KINDS]


@pytest.mark.parametrize("rows", [*SCHEDULES, [PC1], [BEAM, PC_BEAM, STATED]], ids=[*KINDS, "layers", "beams"])
def test_a_checker_with_a_calculator_gets_each_result(rows):
    found, _ = skeletons(rows, [-300, 3000, 22_000], span=2400, axis="X", shear="lower", members=None)
    steps = [step for _, each in found for sheet in skeleton_sheets(each, "lower") for step in sheet.steps]
    assert len(steps) > 40
    for step in (each for each in steps if each.numbers):
        worked = eval(step.numbers.translate(CALCULATOR), vars(math).copy())
        result = float(step.result.split()[0].translate(CALCULATOR))
        assert worked == pytest.approx(result, rel=1e-3, abs=0.02 if "kN" in step.result else 1e-7), step
