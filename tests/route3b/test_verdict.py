"""The route 3b verdict."""

import gc
import json
import weakref

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from frames import PC1, RC1, beam, regular, write_project
from pushover_mn_adapters.inputs.building.frame_file import building_of, read_project
from pushover_mn_adapters.results.analysis import analyse

COLUMN = RC1 | {"hoops": "4-D13@75"}


def test_a_two_storey_frame_worked_by_hand(push):
    """One 7 m bay, two 3.5 m storeys, 1500 kN a floor, hinges at the nodes, and beams far weaker than the columns."""
    keys = regular(
        rigid_zones=False, cracking=False, points=200, qu_drift=0.03, max_drift=0.04, directions=["+X", "-X"]
    )
    result = push([COLUMN], [beam(top=400, bottom=300, Qsu=500)], keys)
    # T = 7 × 0.02 = 0.14 s, so Rt = 1, and A2 = 1 + (√2 − 0.5) × 0.28/1.42.
    A2 = 1.18027
    Qud = np.array([3000, 1500 * A2])
    # Each beam's shear is 700/7 = 100 kN, so the columns carry 1500 ± 200 kN. By strain compatibility, with both bar
    # layers of 2026.8 mm² and C = 0.83 × 700 × 30 × xn: at 1300 kN xn = 94.34 mm and Mu = 807.2 kN·m;
    # at 1700 kN xn = 111.16 mm and Mu = 912.1 kN·m. The work equation, over the storeys' shears Q and Q·A2/2:
    Q = (807.2 + 912.1 + 2 * 700) / (3.5 * (1 + A2 / 2))
    # Slope-deflection under C0 = 0.2, with k = EI/L in units of E, and both joints of a floor turning alike.
    kc, kb, E = 700**4 / 12 / 3500, 500 * 800**3 / 12 / 7000 * 25949 / 24419, 24419
    shears = 0.2e3 * Qud
    joints = np.array([[2 * kc + 6 * kb, -kc], [-kc, kc + 6 * kb]])
    theta = np.linalg.solve(joints, 3500 / 4 * np.array([shears.sum(), shears[1]]) / E)
    drift = shears * 3500 / (24 * E * kc) + np.array([theta[0], theta.sum()]) / 2
    for case in result.summary["cases"]:
        storeys = pd.DataFrame(case["storeys"])
        assert (case["qu_reason"], case["mechanism"], case["mechanism_formed"]) == ("mechanism", "whole", True)
        assert storeys["Ai"].tolist() == approx([1, A2], abs=1e-5)
        assert storeys["Qud_kN"].tolist() == approx(Qud, rel=1e-5)
        assert storeys["first_stage_drift"].tolist() == approx(drift, rel=0.02)  # the hand's columns do not shorten
        # h0/D = 3100/700 and 2700/700, σ0/Fc ≤ 0.12, pt = 0.41 %, τu/Fc ≤ 0.03: all FA. Rs is near 1.
        assert storeys[["group_rank", "Ds", "Fes"]].to_numpy().tolist() == [["A", 0.3, 1.0]] * 2
        assert storeys["Qun_kN"].tolist() == approx(0.3 * Qud, rel=1e-5)
        assert storeys["Qu_kN"].tolist() == approx([Q, Q * A2 / 2], rel=0.001)
        assert storeys["ok"].tolist() == [False, False]  # 560 kN against 900 kN
    girder = result.members.query("member == 'F:G1-1'").iloc[0]
    assert (girder["n"], girder["Q_design_kN"], girder["shear_margin"]) == approx((1.1, 110, 500 / 110), rel=1e-3)
    assert not result.ok


def test_weak_hoops_end_in_shear_with_ds_045(push):
    weak = RC1 | {"bars": "6-D29:70; 6-D29:630", "hoops": "D10@200", "bar_grade": "SD390"}
    case = push([weak], [beam(top=3000, bottom=3000)], regular(height=2600, cracking=False)).summary["cases"][0]
    assert case["qu_reason"] == "shear"
    assert case["qu_member"] in case["shear_failures"]
    assert [case["storeys"][0][key] for key in ("Ds", "worst_rank", "worst_reason")] == [0.45, "FD", "shear"]


def test_a_missed_margin_makes_a_member_fd_without_a_failure(push):
    columns, beams = [COLUMN], [beam(top=400, bottom=300, Qsu=118)]  # Q = 700/6.3 = 111 kN
    result = push(columns, beams, regular())
    assert not result.summary["cases"][0]["shear_failures"]
    assert result.storeys[["Ds", "worst_reason"]].to_numpy().tolist() == [[0.45, "margin"]] * 2
    assert (
        push(columns, beams, regular() | {"verdict": {"beam_margin": [1.0, 1.0]}}).storeys["Ds"].tolist() == [0.3] * 2
    )


def test_a_soft_storey_raises_fs_and_forms_a_storey_mechanism(push):
    keys = regular(3, weight=2500) | {"heights": [7000, 3000, 3000]}
    case = push([COLUMN], [beam(top=3000, bottom=3000, D=1200)], keys).summary["cases"][0]
    first = case["storeys"][0]
    assert first["Rs"] < 0.4
    assert first["Fs"] == first["Fes"] == approx(2 - first["Rs"] / 0.6)
    assert (case["mechanism"], case["mechanism_storeys"]) == ("storey", [1])
    assert "first_stage_drift" in case["unmet"]


def test_a_partial_mechanism_leaves_the_lower_storeys_standing(push):
    keys = regular(
        4,
        max_drift=0.05,
        frame={"beams": [["S"], ["S"], ["G"], ["G"]], "columns": [["B"] * 2] * 2 + [["RC-1"] * 2] * 2},
    )
    big = COLUMN | {"name": "B", "D": 1200, "bars": "8-D32:70; 8-D32:1130", "hoops": "6-D16@75"}
    case = push([COLUMN, big], [beam(top=300, bottom=300), beam("S", 6000, 6000)], keys).summary["cases"][0]
    assert (case["mechanism"], case["mechanism_storeys"]) == ("partial", [3, 4])


@pytest.mark.parametrize(
    ("column", "strength", "reason", "more"),
    [
        (COLUMN, 900, "qu_drift", {"qu_drift": 0.004}),
        (COLUMN, 400, "mechanism", {"cracking": False, "qu_drift": 0.02}),
        (COLUMN, 600, "mechanism", {"p_delta": True, "qu_drift": 0.02, "cracking": False}),
        (RC1 | {"bars": "6-D29:70; 6-D29:630", "hoops": "D10@200"}, 2000, "shear", {}),
    ],
)
def test_qu_hardly_moves_when_the_step_is_halved(push, column, strength, reason, more):
    cases = [
        push([column], [beam(top=strength, bottom=strength)], regular(4, 2, height=3000, steps=steps, **more)).summary[
            "cases"
        ][0]
        for steps in (20, 40, 80)
    ]
    assert {case["qu_reason"] for case in cases} == {reason}
    assert [case["storeys"][0]["Qu_kN"] for case in cases[:2]] == approx(
        [cases[2]["storeys"][0]["Qu_kN"]] * 2, rel=0.003
    )


def test_fe_from_the_plan(push):
    keys = regular(1)
    frame = keys["frames"][0]
    keys["frames"] = [
        frame | {"name": "Y1", "count": 2, "position": [0, 0]},
        frame | {"name": "Y2", "position": 7000},
        frame | {"name": "X", "axis": "Y", "count": 2, "position": [0, 7000]},
    ]
    storey = push([COLUMN | {"bars": "12-D25", "dt": 70}], [beam()], keys | {"mass_centre": [3500, 3500]}).storeys.iloc[
        0
    ]
    KR = 2 * (7000 / 3) ** 2 + (14000 / 3) ** 2 + 2 * 3500**2  # five equal frames
    assert storey["Re"] == approx((3500 - 7000 / 3) / np.sqrt(KR / 3))
    assert storey["Fe"] == storey["Fes"] == approx(1 + (storey["Re"] - 0.15) / 0.3)


def test_overrides(push):
    def run(verdict=None, **analysis):
        girder = {"name": "G", "kind": "RC", "b": 400, "D": 600, "Fc": 24, "hoops": "D13@100", "bar_grade": "SD345"}
        girder |= {"top_bars": "1935mm2:70", "bottom_bars": "1935mm2:530"}
        return push([COLUMN], [girder], regular(**analysis) | {"verdict": verdict or {}})

    storeys = run({"Ds": [0.4, 0.35], "Fes": {"X": 1.2}}).storeys
    assert (storeys["Qun_kN"] / storeys["Qud_kN"]).tolist() == approx([0.48, 0.42])
    assert run({"Fe": 1.5}).storeys["Fes"].tolist() == [1.5, 1.5]
    for factor in (1.0, 1.1):  # 0.9 × 1935 × 345 × 530
        assert run(overstrength=factor).forces.query("section == 'G'")["M_kNm"].max() == approx(
            318.43 * factor, rel=1e-3
        )


def test_a_precast_joint_slips_where_its_shear_passes_the_friction(push):
    column, keys = PC1 | {"kind": "PCaPC"}, regular(1, 0, "PC-1", weight=1000, height=2000)
    for friction, slips in ((0.5, False), (0.3, True)):
        result = push([column], [beam()], keys | {"verdict": {"friction": friction}})
        member = result.members.iloc[0]
        assert member["friction_ratio"] == approx(member["Q_kN"] / (friction * (4068.6 + 1000)), rel=1e-4)
        assert ("joint_friction" in result.summary["cases"][0]["unmet"]) == slips


def test_a_span_moment_over_its_strength_is_reported(push):
    keys = regular(1, frame={"beam_loads": 100}, rigid_zones=False, max_drift=0.04)
    case = push([COLUMN], [beam(top=500, bottom=400)], keys).summary["cases"][0]
    # With both ends yielded, the shear is zero 3.5 − 900/700 m from the left end.
    peak = 400 + 100 * (3.5 - 900 / 700) ** 2 / 2
    assert case["span_moments_exceeded"] == [{"member": "F:G1-1", "ratio": approx(peak / 400, rel=1e-3)}]
    assert "span_moment" in case["unmet"]


def test_composite_columns_take_the_src_ranks(push):
    column = RC1 | {"kind": "SRC", "steel": "H-500x300x16x32", "steel_grade": "SN490B", "hoops": "4-D16@75"}
    with_bars = beam() | {"top_bars": "4-D25", "bottom_bars": "4-D25", "dt": 70, "hoops": "4-D13@100"}
    assert push([column], [with_bars], regular()).storeys["Ds"].tolist() == [0.3, 0.3]
    strict = {"verdict": {"strict": True}}
    by_strength = [push([column], [beam()], regular() | each).storeys["Ds"].tolist() for each in ({}, strict)]
    assert by_strength == [[0.25, 0.25], [0.3, 0.3]]
    result = push([column], [with_bars | {"kind": "SRC"}], regular() | strict)
    assert result.storeys["Ds"].tolist() == [0.25, 0.25]
    assert result.members["sM0_over_M0"].max() > 0.4


@pytest.mark.parametrize(("weight", "code"), [(500, 0), (3000, 1)])
def test_the_exit_code_is_the_verdict(cli, tmp_path, weight, code):
    frame = write_project(tmp_path, [COLUMN], [beam()], regular(weight=weight))
    result = cli("run", frame, "-o", tmp_path / "out", "--no-report")
    assert result.exit_code == code
    assert json.loads((tmp_path / "out/summary.json").read_text())["ok"] is (code == 0)
    assert "Not checked: " in result.stdout


def arakawa_by_hand(N, M_Q, legs):
    """RC-1 with D13 hoops at 100: d = 630 and pt = 0.4596 %."""
    concrete = 0.068 * 0.4596**0.23 * 48 / (min(M_Q / 630, 3) + 0.12)
    return (concrete + 0.85 * (legs * 126.7 / 70_000 * 295) ** 0.5 + 0.1 * N / 490) * 700 * 7 / 8 * 630 / 1e3


def test_the_margin_takes_the_members_own_m_over_q(push):
    cantilever = push([RC1 | {"h0": 1700}], [beam()], regular(1, 0, weight=1000, height=1700)).members.iloc[0]
    assert cantilever["M_over_Q_mm"] == approx(1700)  # twice h0/2
    assert cantilever["Qsu_code_kN"] == approx(arakawa_by_hand(1000, 1700, 4), rel=1e-3)


def test_a_frame_is_not_ok_on_shear_that_the_code_formula_does_not_allow(push):
    column, girders = PC1 | {"hoops": "2-S13@100", "hoop_grade": None}, [beam(top=9000, bottom=9000, D=1200, Qsu=9000)]
    keys = regular(1, column="PC-1", weight=10_000, height=3600, shear="wakabayashi-minami") | {"verdict": {"Ds": 0.45}}
    result = push([column], girders, keys)
    case, by_code = result.summary["cases"][0], push([column], girders, keys, changes={"analysis.shear": "aij-pc"})
    assert case["storeys"][0]["ok"] and case["unmet"] == ["code_shear"]
    assert case["code_shear"]["Qu_over_Qun"] < by_code.storeys["Qu_over_Qun"][0] < 1  # that cap takes M/Q = h0/2
    assert "passes its code shear strength" in str(result)


def test_a_short_h0_raises_the_demand_as_well_as_the_strength(push):
    keys, girders = regular(1, height=3900), [beam(top=3000, bottom=3000)]
    free, short = (push([RC1 | {"h0": h0, "hoops": "2-D13@100"}], girders, keys) for h0 in (3500, 1750))
    assert short.members["Q_kN"][:2].tolist() == approx(2 * free.members["Q_kN"][:2], rel=1e-3)
    assert (free.storeys["Ds"][0], short.storeys["Ds"][0]) == (0.3, 0.45)
    assert "h0 is 1750 mm but the joints leave 3500 mm" in " ".join(short.summary["warnings"])


def test_an_ordinary_loaded_beam_yields_and_does_not_fail_in_shear(push):
    girder = {"name": "G", "kind": "RC", "b": 400, "D": 750, "Fc": 30, "hoops": "D10@150", "dt": 60}
    girder |= {"top_bars": "4-D25", "bottom_bars": "3-D25"}
    result = push([COLUMN], [girder], regular(1, span=8000, frame={"beam_loads": 35}))
    member = result.members.iloc[-1]
    assert member["Q_kN"] == approx(35 * 7.3 / 2 + 0.9 * 7 * 506.7 * 345 * 690 / 7300 / 1e3, rel=1e-3)
    assert member["own_rank"] == "FA" and not result.summary["cases"][0]["shear_failures"]


def test_a_given_period_cannot_take_rt_below_three_quarters(push):
    result = push([COLUMN], [beam()], regular(1), changes={"seismic.period": 1.5})
    assert (result.summary["Rt"], result.storeys["Qud_kN"][0]) == approx((0.75, 0.75 * 1500))


def test_pushing_further_under_p_delta_does_not_improve_a_margin(push):
    def margins(drift):
        keys = regular(3, weight=3000, p_delta=True, cracking=False, max_drift=drift, steps=200)
        return push([COLUMN], [beam(top=3000, bottom=3000, Qsu=2000)], keys).members["shear_margin"]

    assert (margins(0.06) <= 1.005 * margins(0.01)).all()


def test_rc_beams_deny_a_storey_the_ds_of_src(push):
    girder = beam(bars="4-D25:70; 4-D25:730", hoops="4-D13@100")
    column = {"name": "RC-1", "kind": "CFT", "Fc": 36, "steel": "□-600x600x22"}
    assert push([column], [girder], regular()).storeys["Ds"].tolist() == [0.3, 0.3]


def test_a_free_end_counts_as_a_pin(push):
    free, pinned = (
        push([RC1], [beam()], regular(1, 0, height=1800, frame={"pins": pins})) for pins in ([], ["C1-1 top"])
    )
    assert free.members["Qsu_cap_kN"][0] == approx(pinned.members["Qsu_cap_kN"][0])
    assert free.members["h0_over_D"][0] == approx(1800 / 700)


def test_a_ds_given_for_one_axis_leaves_the_other_its_warning(push):
    column, keys = (
        RC1 | {"kind": "SRC", "steel": "□-450x450x22", "bars": "12-D25", "dt": 65, "hoops": "4-D16@75"},
        regular(1, directions=["+X", "+Y"]),
    )
    keys["frames"].append(keys["frames"][0] | {"name": "Y", "axis": "Y"})
    result = push([column], [beam()], keys | {"verdict": {"Ds": {"X": 0.3}}})
    assert result.storeys["Ds"].tolist() == [0.3, 0.25]
    assert "Ds is lowered by 0.05" in " ".join(result.summary["warnings"])


def test_a_finished_run_keeps_no_structure_alive(tmp_path):
    path = write_project(tmp_path, [RC1], [beam(top=400, bottom=300)], regular(1, engine="native"))
    structure = weakref.ref(analyse(building_of(read_project(path))).verdicts[0].history.structure)
    gc.collect()
    assert structure() is None
