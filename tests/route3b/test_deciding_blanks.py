"""A failure that a blank alone may have caused is OPEN, says what to type, and can never be accepted into an OK."""

import re
from pathlib import Path

import pytest

import pushover_mn as pmn
from building_files import BEAM, COLUMN
from frames import regular, write_project

FAULTS = Path(__file__).parents[1] / "model" / "faults"
STOUT = COLUMN | {"bars": "20-D29", "hoops": "6-D16@100"}
CUT = BEAM | {"top_bars": "4/3-D25", "hoops": "4-D13@100", "slab": 0, "midspan": "M1"}
MIDDLE = CUT | {"name": "M1", "top_bars": "4-D25", "midspan": "", "slab": ""}


@pytest.fixture
def portal(tmp_path):
    def run(beams, weight, **verdict):
        keys = regular(1, 1, "C1", "G1", weight, frame={"beam_loads": 20}, steps=10, directions=["+X", "-X"])
        keys["verdict"] = {"checks": ["bond"], "Fe": 1.0} | verdict
        return pmn.run(write_project(tmp_path, [STOUT], beams, keys))

    return run


def weight_for(portal, beams, reserve):
    """The weight at which Qu/Qun is this, since the beam's own load is all that the frame carries."""
    return 1000 * float(portal(beams, 1000).storeys["Qu_over_Qun"].min()) / reserve


@pytest.mark.slow
def test_a_blank_cutoff_gives_the_length_that_clears_it(portal):
    weight = weight_for(portal, [CUT, MIDDLE], 0.9)
    blank = portal([CUT, MIDDLE], weight)
    assert (blank.verdict, blank.summary["open"]) == ("OPEN", ["cutoff_needed"])
    assert "assumed for some blanks" in str(blank)
    needed = int(re.search(r"G1 \((\d+)\)", blank.summary["warnings"][0])[1])
    assert [portal([CUT | {"cutoff": each}, MIDDLE], weight).verdict for each in (needed, needed - 55)] == ["OK", "NG"]
    assert portal([CUT, MIDDLE], weight, accept=["cutoff_needed"]).verdict == "NG"


@pytest.mark.parametrize(("reserve", "verdict"), [(1.01, "OK"), (0.78, "OPEN"), (0.77, "NG")])
def test_a_blank_cutoff_is_open_only_where_it_decides(portal, reserve, verdict):
    """A longer bar takes Ds from 0.45 to the 0.35 that the columns' pt gives, and no further."""
    assert portal([CUT, MIDDLE], weight_for(portal, [CUT, MIDDLE], reserve)).verdict == verdict


@pytest.mark.slow
def test_a_blank_slab_that_would_mend_the_building_leaves_it_open(portal):
    weight = weight_for(portal, [BEAM], 0.97)
    blank = portal([BEAM], weight)
    assert (blank.verdict, blank.summary["open"]) == ("OPEN", ["slab_needed"])
    typed = [portal([BEAM | each], weight).verdict for each in ({"slab": 150, "slab_bars": "2-D10@200"}, {"slab": 0})]
    assert typed == ["OK", "NG"]
    assert portal([BEAM], weight, accept=["slab_needed", "slab_blank"]).verdict == "NG"
    assert portal([BEAM], 1.3 * weight).verdict == "NG"


def fault(case, **changes):
    return pmn.run(
        FAULTS / case / "building.toml", changes={"analysis.directions": ["+X"], "analysis.steps": 10} | changes
    )


@pytest.mark.slow
@pytest.mark.parametrize(("case", "name"), [("basement", "basement_needed"), ("penthouse-walled", "penthouse_unnamed")])
def test_a_storey_that_is_not_named_is_asked_about(case, name):
    asked = fault(case)
    assert asked.verdict == "OPEN" and name in asked.summary["open"]
    assert fault(case, **{"verdict.accept": [name]}).verdict == "NG"


@pytest.mark.slow
def test_a_storey_with_a_door_is_not_taken_for_a_basement():
    result = fault("basement", **{"walls.W1.openings": "900x2000@1000:400"})
    assert result.verdict == "NG" and "basements" not in " ".join(result.summary["warnings"])


@pytest.mark.slow
def test_a_wall_that_fails_for_want_of_bars_stays_open():
    path = Path(__file__).parent / "buildings/ds-on-springs/control.toml"
    changes = {"walls.*.vertical": "", "walls.*.horizontal": "", "analysis.directions": ["+X"], "analysis.steps": 10}
    result = pmn.run(path, changes=changes | {"seismic.importance": 1.07})
    assert (result.verdict, result.summary["open"]) == ("OPEN", ["wall_no_bars"])
    assert result.storeys["Qu_over_Qun"].min() < 1


@pytest.mark.slow
def test_a_blank_live_load_that_fails_a_factored_combination_is_asked_for(tmp_path):
    girder = BEAM | {"kind": "PC", "Fc": 36, "tendons": "2C-5-SWPR7BL-12.7", "tendon_depths": "350", "slab": 0}

    def run(w, **loads):
        keys = regular(1, 1, "C1", "G1", 100, frame={"beam_loads": w}, steps=10)
        keys |= {"verdict": {"checks": ["factored"], "Fe": 1.0}, "loads": loads | {"prestress": False}}
        return pmn.run(write_project(tmp_path, [STOUT], [girder], keys))

    at_limit = 60 / run(60).checks["ratio"].max()
    blank = run(1.1 * at_limit)
    assert blank.verdict == "OPEN" and "live_needed" in blank.summary["open"]
    assert run(1.1 * at_limit, live=50).summary["checks"]["factored"]["status"] == "OK"
    assert run(1.2 * at_limit).verdict == "NG"  # past 2/1.7, no live load mends it
