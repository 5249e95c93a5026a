"""Small frames that once got a false OK, each with its right value."""

from pathlib import Path

import pytest
from pytest import approx

import pushover_mn as pmn

FAULTS = Path(__file__).parent / "faults"


def run(case, file="frame", **changes):
    return pmn.run(FAULTS / case / f"{file}.toml", engine="native", changes=changes)


def beam(result):
    return result.members.query("member == 'A:G1-1'").iloc[0]


def unmet(result):
    return {name for case in result.summary["cases"] for name in case["unmet"]}


def test_the_midspans_stirrups_count():
    result = run("midspan-stirrups")
    assert (result.verdict, set(result.storeys["Ds"])) == ("NG", {0.45})
    assert beam(result)["Qsu_cap_kN"] == approx(431, abs=1)
    assert result.storeys["Qu_kN"].tolist() == approx(
        run("midspan-stirrups", "control").storeys["Qu_kN"].tolist(), rel=1e-3
    )


def test_the_midspans_size_counts_in_rank_and_stiffness():
    result, prismatic = run("midspan-size"), run("midspan-size", **{"beams.G.midspan": ""})
    assert result.verdict == "NG" and result.storeys["Ds"].min() >= 0.35
    assert beam(result)["Q_kN"] == approx(2 * 900 / 2.6, rel=1e-3)
    assert beam(result)["tau_over_Fc"] == approx(692.3e3 / (300 * 7 / 8 * 540 * 24), rel=1e-3)
    assert result.storeys["first_stage_drift"][0] > 1.05 * prismatic.storeys["first_stage_drift"][0]


@pytest.mark.parametrize(("case", "ratio"), [("midspan-sagging", 448 / 224), ("midspan-hogging", 511 / 224)])
def test_span_moments_of_both_signs_are_checked_loaded_or_not(case, ratio):
    result = run(case)
    assert (result.verdict, unmet(result)) == ("NG", {"span_moment"})
    assert beam(result)["span_ratio"] == approx(ratio, rel=0.01)


def test_a_right_end_counts_as_its_mirror_image_does():
    result, mirror = run("right-end").storeys, run("right-end", "control").storeys.iloc[::-1]
    assert not result["ok"].any() and result["Ds"].min() >= 0.35
    for name in ("Qu_kN", "Ds", "first_stage_drift"):
        assert result[name].tolist() == approx(mirror[name].tolist(), rel=1e-6)


def test_a_line_with_no_column_changes_nothing():
    result = run("blank-column-line")
    assert (result.verdict, result.storeys["Qun_kN"][0]) == ("NG", approx(465))
    assert result.storeys["Qu_kN"].tolist() == approx([441] * 2, abs=0.6)


@pytest.mark.parametrize("points", ["named", 4, 6, 16, 200])
def test_the_demand_for_shear_comes_from_mu_itself(points):
    result = run("named-points", **{"analysis.points": points})
    leeward = result.members.query("direction == '+X' and member == 'A:C1-2'").iloc[0]
    Mu = pmn.capacity(FAULTS / "named-points/columns.csv", leeward["N_kN"], axis="X")["Mu_pos_kNm"][0]
    assert leeward["Q_design_kN"] == approx(1.1 * 2 * Mu / 3.3, rel=1e-3)
    assert (result.verdict, set(result.storeys["Ds"])) == ("NG", {0.45})


def test_h0_cannot_be_longer_than_the_joints_leave():
    result = run("long-h0")
    assert (set(result.storeys["Ds"]), result.members["h0_over_D"][0]) == ({0.4}, approx(1700 / 900))
    assert "joints leave only 1700 mm" in " ".join(result.summary["warnings"])


def test_a_short_src_column_fails_in_shear():
    result = run("short-src")
    assert (result.members["own_rank"][0], set(result.storeys["Ds"])) == ("FB", {0.3})


@pytest.mark.parametrize(
    ("case", "file", "verdict", "words"),
    [
        ("no-beam-loads", "frame", "OK", "Q0 and the span moments of gravity are NOT checked"),
        ("one-direction", "frame", "OK", "-X is NOT pushed"),
        ("two-storey-column", "frame", "OPEN", "passes the floor freely"),
        ("settings", "Ds", "OPEN", "Ds is given as 0.2"),
        ("settings", "Z", "OPEN", "Z is 0.09"),
        ("settings", "weights", "OPEN", "seismic weights of only 900 kN"),
        ("settings", "drift", "NG", "Ds cannot be read"),
    ],
)
def test_what_narrows_a_verdict_stands_beside_it(case, file, verdict, words):
    result = run(case, file)
    assert (result.verdict, result.ok) == (verdict, verdict == "OK")
    assert words in " ".join(result.summary["warnings"])


@pytest.mark.parametrize("case", ["no-beam-loads", "one-direction", "settings"])
def test_the_same_frames_fail_when_typed_in_full(case):
    assert run(case, "control").verdict == "NG"


def test_a_column_can_be_freed_from_a_floor():
    result = run("two-storey-column", **{"frames.B.free": ["C1-1", "C1-2"]})
    assert (result.verdict, result.summary["open"]) == ("NG", [])
    assert 0.9 * 964 < result.storeys["Qu_kN"][0] <= 964
    assert result.members.query("member == 'B:C1-1'")["h0_over_D"].iloc[0] == approx(7500 / 700)
