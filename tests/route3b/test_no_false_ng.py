"""Ordinary buildings that once got an NG which practice would not give, each with its right value."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import pushover_mn as pmn
from building_files import BEAM, COLUMN
from frames import regular, write_project
from pushover_mn.sections import Section, Steel
from pushover_mn.strength.shear.pc_depth import pc_beam_tension_steel

BUILDINGS = Path(__file__).parent / "buildings"


def run(case, file="building", **changes):
    return pmn.run(BUILDINGS / case / f"{file}.toml", changes={"analysis.directions": ["+X"]} | changes)


def answer(result):
    return result.verdict, set(result.storeys["Ds"]), result.storeys["Qu_over_Qun"].min()


@pytest.mark.slow
def test_a_column_whose_beams_hinge_is_ranked_by_its_shear_span():
    result = run("column-rank-by-h0")
    assert answer(result) == ("OK", {0.3}, approx(1.29, abs=0.01))
    assert result.summary["hangs_on"] == [{"rule": "column_height", "verdict": "NG"}]
    lowest = result.members.query("storey == 1 and section == 'C1'")
    assert lowest["h0_over_D"].tolist() == approx([1.95] * 10, abs=0.01)
    assert lowest["2M_over_QD"].min() == approx(2 * 2806 / 1100, rel=0.01)


def portal(tmp_path, column=None, beams=(), height=3500, span=7000, w=20, settings=None, **verdict):
    keys = regular(1, 1, "C1", "G1", 300, frame={"beam_loads": w, "spans": [span]}, steps=10, engine="native")
    keys |= {"heights": [height], "verdict": verdict, "checks": settings or {}}
    return pmn.run(write_project(tmp_path, [COLUMN | (column or {})], list(beams), keys))


def test_a_column_that_hinges_at_both_ends_keeps_its_height(tmp_path):
    beam = BEAM | {"b": 700, "D": 1200, "top_bars": "9-D29", "bottom_bars": "9-D29", "hoops": "6-D16@100"}
    column = portal(tmp_path, {"bars": "8-D19"}, [beam], height=2200).members.iloc[0]
    assert (column["own_rank"], column["reason"]) == ("FB", "h0_D") and np.isnan(column["2M_over_QD"])


@pytest.mark.slow
@pytest.mark.parametrize("file", ["building", "control"])
def test_a_cantilever_sets_no_Ds(file):
    result = run("cantilever-sets-Ds", file)
    assert answer(result) == ("OK", {0.3}, approx(1.37, abs=0.03))
    assert "CG1" not in set(result.checks.query("check == 'bond'")["section"])
    assert set(result.members.query("section == 'CG1'")["n"]) == {1.0}


@pytest.mark.slow
def test_no_hinge_is_no_worse_in_bond_than_one():
    result = run("bond-without-hinge", **{"verdict.strict": True, "verdict.checks": ["bond"]})
    assert answer(result) == ("OK", {0.3}, approx(1.43, abs=0.01))
    assert result.checks.query("section == 'FG1'")["ratio"].max() == approx(0.74, abs=0.01)
    assert answer(run("bond-without-hinge", "control"))[:2] == ("OK", {0.3})


def test_a_short_deep_beam_with_no_hinge_bonds_over_its_length(tmp_path):
    deep = [BEAM | {"D": 1800, "b": 500, "hoops": "4-D16@100", "top_bars": "6-D25", "bottom_bars": "6-D25", "slab": 0}]
    default, strict = (
        portal(tmp_path, beams=deep, height=4500, span=2600, checks=["bond"], strict=each) for each in (False, True)
    )
    ratios = [each.checks.query("section == 'G1'")["ratio"].item() for each in (default, strict)]
    assert ratios[0] < 1 < ratios[1] and ratios[1] / ratios[0] == approx(1900 / (1900 - 1735))


def test_so_do_its_cut_off_bars(tmp_path):
    deep = BEAM | {"D": 1800, "b": 500, "top_bars": "6-D25", "bottom_bars": "6-D25", "slab": 0}
    beams = [deep | {"midspan": "M1"}, deep | {"name": "M1", "top_bars": "5-D25"}]
    results = [portal(tmp_path, beams=beams, span=5000, checks=["bond"], strict=each) for each in (False, True)]
    assert [each.checks.query("section == 'G1'")["ok"].item() for each in results] == [True, False]


def test_through_bars_lose_the_length_that_needs_the_cut_off_bars(tmp_path):
    """With no load the moment is straight, so l′ = L·(Mu − Mu′)/(Mu + Mu of the far end)."""
    end = BEAM | {"top_bars": "5-D25", "bottom_bars": "2-D25", "slab": 0, "midspan": "M1", "cutoff": 3100}
    result = portal(
        tmp_path,
        {"bars": "20-D29"},
        [end, end | {"name": "M1", "top_bars": "4-D25", "midspan": "", "cutoff": ""}],
        w=0,
        settings={"bond_overstrength": 2, "bond_hoop_factor": 0},
        checks=["bond"],
    )
    found = result.checks.query("section == 'G1'").iloc[0]
    L = 6300 * (1 - (5 - 4) / (5 + 2))
    assert (found["rule"], found["demand"]) == ("bond", approx(2 * 2 * 345 * 25 / (4 * (L - 635)), rel=2e-3))


@pytest.mark.parametrize(
    ("depths", "d"), [("350 560", 655), ("350 540", 655), ("250 700", 850)], ids=["below", "above", "far apart"]
)
def test_pc_shear_takes_the_depth_of_the_moment_that_acts(depths, d):
    result = run("pc-shear-depth", **{"beams.PG1.tendon_depths": depths, "verdict.checks": ["factored"]})
    shear = next(each for each in result._outcome.checks.findings if each.mark == "PG1")
    assert result.verdict == "OK"
    if shear.rule == "factored_beam_shear":
        assert shear.strength == approx(707e3 * d / 655, rel=0.005)
    else:  # bending governs, so the shear is further within its strength
        assert shear.ratio < 667 / (707 * 700 / 655)


@pytest.mark.parametrize("others", [(), (200,), (-300,), (400, -400)])
@pytest.mark.parametrize("has_bars", [True, False])
def test_the_depth_for_pc_shear_never_jumps(others, has_bars):
    bars = tuple(Steel(x, None, 2000, 345) for x in (-480, 480) if has_bars)

    def depth(x):
        tendons = tuple(Steel(each, None, 1000, 1580, prestress=1100) for each in (x, *others))
        return pc_beam_tension_steel(Section("P", "PC", b=550, D=1100, Fc=36, Ec=26e3, bars=bars, tendons=tendons))[1]

    depths = np.array([depth(x) for x in range(-150, 151)])
    assert np.abs(np.diff(depths)).max() < 12
    assert depths[0] == approx(550 - np.mean([x for x in (-150, *others) if x < 0]))


def test_a_column_that_only_the_nq_curve_fails_is_named_with_the_laws_formula():
    path = Path(__file__).parent / "faults/named-points/frame.toml"
    changes = {"analysis.engine": "native", "analysis.directions": ["+X"]}
    by_default, by_law = (pmn.run(path, changes=changes | each) for each in ({}, {"analysis.shear": "arakawa-mean"}))
    assert (by_default.verdict, by_law.verdict) == ("NG", "OK")
    assert ["n-q curve" in " ".join(each.summary["warnings"]) for each in (by_default, by_law)] == [True, False]


@pytest.mark.parametrize(("weight", "is_warned"), [(300, False), (1800, True)])
def test_a_support_that_is_pulled_only_past_Qun_gets_no_warning(tmp_path, weight, is_warned):
    """Each base holds 70 down. Qun is 90 or 540, and the beam's shear under it about a fifth of that."""
    keys = regular(1, 1, "C1", "G1", weight, frame={"beam_loads": 20}, steps=40)
    result = pmn.run(write_project(tmp_path, [COLUMN], [BEAM], keys | {"verdict": {"checks": ["overturning"]}}))
    assert result.reactions.query("case == 'Qu(+X)'")["R_kN"].min() < 0
    assert ("is pulled" in " ".join(result.summary["warnings"])) == is_warned
