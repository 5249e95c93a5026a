"""A plane frame's beam load that is less than the beam's own weight, which is 24 × 0.4 × 0.7 = 6.72 kN/m."""

import pytest

import pushover_mn as pmn
from building_files import BEAM, COLUMN
from frames import regular, write_project
from pushover_mn.route3b.unknowns.light_beams import light_load_notes
from pushover_mn_adapters.inputs.building.frame_file import building_of, read_project


def portal(folder, w, span=8000, **frame):
    keys = regular(1, 1, "C1", "G1", 300, span, 4000, frame={"beam_loads": w} | frame, steps=10)
    return write_project(folder, [COLUMN], [BEAM | {"slab": 0, "bottom_bars": "2-D22"}], keys)


@pytest.mark.parametrize(("w", "is_light"), [(6.58, True), (6.59, False)])
def test_it_is_told_with_both_figures(tmp_path, w, is_light):
    notes = light_load_notes(building_of(read_project(portal(tmp_path, w))))
    assert [each.values for each in notes] == [pytest.approx((w, 6.72))] * is_light


@pytest.mark.slow
@pytest.mark.parametrize(("span", "verdict", "still_open"), [(12000, "OK", []), (16000, "OPEN", ["beam_load_decides"])])
def test_it_leaves_the_verdict_open_where_the_beam_cannot_carry_itself(tmp_path, span, verdict, still_open):
    """Mu is about 0.9 × 774 × 379.5 × 0.635 = 168 kN·m. With pins, wl²/8 is 107 over 11.3 m and 197 over 15.3 m."""
    frame = {"pins": ["G1-1 left", "G1-1 right"], "node_loads": [[140, 140]]}
    result = pmn.run(portal(tmp_path, 1, span, **frame))
    assert (result.verdict, result.summary["open"]) == (verdict, still_open)
    assert "own weight of 6.72" in " ".join(result.summary["warnings"])
