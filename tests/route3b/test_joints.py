"""What is told of joints beyond their check: the strength ratio, the shear at Qu, and the headline."""

import pytest
from pytest import approx

import pushover_mn as pmn
from building_files import BEAM, COLUMN
from frames import regular, write_project

D25 = 506.7


def run(folder, column=None, beam=None, **analysis):
    keys = regular(2, 2, "C1", "G1", 300, frame={"beam_loads": 5}, steps=20, **analysis)
    keys["verdict"] = {"checks": ["joints", "factored"]}
    beams = [BEAM | {"slab": 0} | (beam or {})]
    return pmn.run(write_project(folder, [COLUMN | {"bars": "20-D29"} | (column or {})], beams, keys))


def test_the_ratio_and_the_shear_at_Qu_by_hand(tmp_path):
    result = run(tmp_path, qu_drift=0.03, max_drift=0.03, directions=["+X", "-X"])
    joints = result.joints.set_index(["direction", "member"])
    top, bottom = (0.9 * n * D25 * 345 * 635 / 1e6 * 7000 / 6300 for n in (4, 3))
    assert joints["beams_Mu_kNm"]["+X"][["F:C1-1", "F:C1-2", "F:C1-3"]].tolist() == approx([bottom, top + bottom, top])
    assert joints["beams_Mu_kNm"]["-X"]["F:C1-1"] == approx(top)
    cross, N = joints.loc["+X", "F:C1-2"], result.members.query("direction == '+X'").set_index("member")["N_kN"]
    Mu = [pmn.capacity(tmp_path / "columns.csv", N[name])["Mu_pos_kNm"].iloc[0] for name in ("F:C1-2", "F:C2-2")]
    assert cross["columns_Mu_kNm"] == approx(Mu[0] * (1 + 700 / 3150) + Mu[1] * (1 + 700 / 2800), rel=0.01)
    assert cross["column_to_beam"] == approx(cross["columns_Mu_kNm"] / (top + bottom))
    assert cross["ratio_at_Qu"] == approx(cross["ratio_for_Ds"] / 1.1, rel=0.02)
    assert "joint yielding" in result.summary["not_checked"] and result.summary["missed_for_Ds"] == {}


@pytest.mark.slow
def test_the_headline_names_missed_joints_though_the_verdict_is_OK(tmp_path):
    beam = {"top_bars": "5/4-D25", "bottom_bars": "5/3-D25", "hoops": "4-D16@75"}
    result = run(tmp_path, {"Fc": 21, "hoops": "6-D16@75", "hoop_grade": "SD490"}, beam)
    missed = int((~result.checks["ok"]).sum())
    assert (result.verdict, result.summary["missed_for_Ds"]) == ("OK", {"joints": missed})
    assert result.summary["headline"].endswith(f"Missed, so that Ds = 0.45: the shear of {missed} joint(s).")
    assert any("before Qu is read" in line for line in result.summary["warnings"])
    result.write(tmp_path / "out", lang="ja")
    page = (tmp_path / "out" / "report.html").read_text("utf-8")
    assert f"接合部 {missed} か所が不足、Ds = 0.45" in page and 'id="joints-at-qu"' in page
    no_members = next(row for row in page.split("<tr>") if "対象部材なし" in row)
    assert "OK" not in no_members.split("</tr>")[0] and (tmp_path / "out" / "joints.csv").exists()


@pytest.mark.parametrize(("grade", "is_named"), [("SD490", False), ("500", True)])
def test_hoops_beyond_the_law_s_grades_name_their_approval(tmp_path, grade, is_named):
    warnings = run(tmp_path, {"hoop_grade": grade}).summary["warnings"]
    assert any("approval" in line for line in warnings) == is_named
