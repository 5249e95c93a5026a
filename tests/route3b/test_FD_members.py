"""FD beams may be left out of a storey's group, and then of its Qu, only where no local collapse follows."""

import pytest
from pytest import approx

import pushover_mn as pmn
from building_files import BEAM, COLUMN
from frames import regular, write_project

pytestmark = pytest.mark.slow
# One storey. The odd beam carries its shear, but not with a margin of 2.
BEAMS = [BEAM | {"hoops": "6-D16@100"}, BEAM | {"name": "ODD", "Qsu": 240}]
COLUMNS = [COLUMN | {"bars": "12-D22"}, COLUMN | {"name": "ODD", "bars": "12-D22", "hoops": "2-D10@250"}]


def run(folder, reserve, bays=12, odd="beam", beam=None, **verdict):
    """The frame, with such a weight that its whole Qu is ``reserve`` times Qun at Ds = 0.45."""
    keys = regular(1, bays, "C1", "G1", 1000, frame={"beam_loads": 25}, steps=10)
    grid = keys["frames"][0][f"{odd}s"] = [list(keys["frames"][0][f"{odd}s"][0])]
    grid[0][2] = "ODD"
    keys["verdict"] = {"drift_limit": 1 / 120} | {f"{odd}_margin": [2, 2]} | verdict
    beams = [BEAMS[0], BEAMS[1] | (beam or {})]
    whole = pmn.run(write_project(folder, COLUMNS, beams, keys)).storeys.iloc[0]
    keys["weights"] = [whole["Qu_kN"] / 0.45 / reserve]
    return whole, pmn.run(write_project(folder, COLUMNS, beams, keys))


def test_one_FD_beam_is_left_out_with_its_columns(tmp_path):
    whole, result = run(tmp_path, 0.95)
    storey = result.storeys.iloc[0]
    assert (whole["group_rank"], whole["Ds"]) == ("D", 0.45)  # which serves while it passes
    assert (result.verdict, storey["group_rank"], storey["Ds"]) == ("OK", "A", 0.3)
    assert storey["Qu_kN"] == approx(whole["Qu_kN"] * 11 / 13, rel=0.03)
    assert result.summary["hangs_on"] == [{"rule": "FD_beams", "verdict": "NG"}] and "F:C1-3, F:C1-4" in str(result)


@pytest.mark.parametrize(
    "how",
    [
        {"strict": True},
        {"odd": "column"},
        {"beam": {"Qsu": 150}},
        {"bays": 8},  # 2 of 9 columns carry over a fifth
        {"reserve": 0.75},  # the rest fall short even at Ds = 0.30
    ],
    ids=str,
)
def test_otherwise_the_group_stays_D(tmp_path, how):
    _, result = run(tmp_path, **{"reserve": 0.95} | how)
    assert (result.verdict, result.storeys["group_rank"][0]) == ("NG", "D")


def test_columns_with_just_under_a_fifth_are_left_out(tmp_path):
    assert run(tmp_path, 0.95, bays=10)[1].verdict == "OK"
