"""Laboratory tests. The full comparison is examples/validate.py."""

from pathlib import Path

import pytest

import pushover_mn as pmn
from laboratory import deep_beam_tests, rc_tests, shear_column_tests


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
    assert (early["predicted"] == "flexure").sum() <= 10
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
