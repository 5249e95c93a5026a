"""A blank slab is open only where it could change the verdict."""

from pathlib import Path

import pytest

import pushover_mn as pmn

FOLDER = Path(__file__).parent / "buildings" / "slab-left-blank"
pytestmark = pytest.mark.slow


def run(file="building", **changes):
    return pmn.run(FOLDER / f"{file}.toml", changes={"analysis.directions": ["+X"], "analysis.steps": 20} | changes)


def test_a_slab_that_would_fail_the_building_leaves_it_open():
    blank, typed = run(), run("control")
    assert (blank.verdict, blank.summary["open"]) == ("OPEN", ["slab_blank"]) and "slab_bars" in str(blank)
    assert (typed.verdict, typed.storeys["Ds"].max()) == ("NG", 0.45)


def test_it_is_cleared_by_saying_that_there_is_none():
    assert run(**{"beams.*.slab": 0}).verdict == "OK"


def test_a_slab_that_cannot_raise_Ds_only_warns():
    result = run(**{"beams.G1.hoops": "4-D13@100", "verdict.checks": ["joints"]})
    assert result.verdict == "OK" and result.storeys["Qu_over_Qun"].min() < 0.45 / 0.30
    assert any("no slab bars" in line for line in result.summary["warnings"])
