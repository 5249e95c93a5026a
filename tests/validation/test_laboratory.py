"""Laboratory tests. The full comparison is examples/validate.py."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from laboratory_frames import SIMDESIGN, joint_ratios, joint_tests, portal_tests, roof_curve

import pushover_mn as pmn
from laboratory import deep_beam_tests, rc_tests, round_column_tests, shear_column_tests


@pytest.mark.slow
def test_rc_columns(data):
    tests = rc_tests(data / "lab", ["wakabayashi-minami"])[0]
    ratio = tests["measured"] / tests["calculated"]
    assert (len(ratio), ratio.mean(), ratio.std() / ratio.mean()) == pytest.approx((207, 1.129, 0.127), abs=0.002)
    called = tests.query("predicted == 'shear'")["observed"].value_counts().to_dict()
    assert called == {"shear": 9, "flexure-shear": 15, "flexure": 12}


@pytest.mark.slow
def test_the_default_cap_calls_few_early_failures_flexural(data):
    tests = shear_column_tests(data / "lab", formulas=[None])
    early, ratio = tests[tests["early"]], tests["measured"] / tests["calculated"]
    assert (len(tests), len(early)) == (579, 273)
    assert (early["predicted"] == "flexure").sum() <= 9
    assert (ratio.mean(), ratio.std() / ratio.mean(), (ratio < 1).mean()) == pytest.approx(
        (1.18, 0.15, 0.18), abs=0.006
    )


@pytest.mark.slow
def test_the_default_cap_on_deep_beams(data):
    tests = deep_beam_tests(data / "lab", formulas=[None])
    ratio = tests["measured"] / tests["calculated"]
    assert (len(ratio), ratio.mean(), ratio.std() / ratio.mean()) == pytest.approx((370, 1.58, 0.21), abs=0.006)


@pytest.mark.slow
def test_the_vecchio_emara_frame():
    frame = Path(__file__).parents[2] / "examples/vecchio_emara/frame.toml"
    result = pmn.run(frame)
    assert 0.85 * 333 < result.summary["cases"][0]["peak_base_shear_kN"] < 333
    hinges = set(result.events.query("event != 'crack'")[["member", "end"]].itertuples(index=False, name=None))
    assert hinges == {(f"F:G{s}-1", end) for s in (1, 2) for end in ("left", "right")} | {
        (f"F:C1-{k}", "bottom") for k in (1, 2)
    }
    on_centrelines = pmn.run(frame, changes={"analysis.p_delta": False, "analysis.rigid_zones": False})
    assert on_centrelines.summary["cases"][0]["peak_base_shear_kN"] == pytest.approx(285, rel=0.03)


def statistics(tests):
    ratio = tests["measured"] / tests["calculated"]
    return len(ratio), ratio.mean(), ratio.std() / ratio.mean()


def test_round_columns(data):
    tests = round_column_tests(data / "lab", ["lower"])
    assert statistics(tests) == pytest.approx((112, 1.34, 0.18), abs=0.006)
    in_shear = tests.query("observed == 'shear'")
    assert set(in_shear["predicted"]) == {"shear"} and (in_shear["measured"] > in_shear["calculated"]).all()


def test_joints(data):
    centred = joint_tests(data / "lab").query("flags.isna()")
    assert statistics(centred) == pytest.approx((59, 1.14, 0.30), abs=0.006)
    assert statistics(centred.query("shape_assumed == 'cross'")) == pytest.approx((13, 0.88, 0.32), abs=0.006)


@pytest.mark.slow
def test_a_sample_of_the_portal_frames(data):
    tests = portal_tests(data / "lab", every=4)
    assert statistics(tests) == pytest.approx((5, 1.10, 0.15), abs=0.006)


@pytest.mark.slow
def test_the_pavia_frame(data):
    folder = data / "buildings/pavia-2002"
    result = pmn.run(folder / "building.toml", changes={"analysis.directions": ["+X"]})
    measured, (roof, shear) = pd.read_csv(folder / "measured.csv"), roof_curve(result, "+X")
    assert shear.max() == pytest.approx(measured["plus_kN"].max(), rel=0.02)
    assert np.interp(measured["roof_mm"], roof, shear) == pytest.approx(measured["plus_kN"], rel=0.16)
    # The outer joints failed in the test, and the inner ones did not crack.
    outer, inner = joint_ratios(result, "C1:X1/Y1", "C1:X4/Y1"), joint_ratios(result, "C1:X2/Y1", "C1:X3/Y1")
    assert min(outer) > max(inner)
    # No column failed in shear, though their hoops are very few.
    assert result.members[result.members["member"].str.startswith("C")]["shear_margin"].min() > 1


@pytest.mark.slow
def test_a_frame_computed_by_others(data):
    found = SIMDESIGN[-1].compare(data / "buildings")
    assert (found["published"], found["no_hardening"]) == pytest.approx((1.20, 1.10), abs=0.01)
