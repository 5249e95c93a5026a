"""Settings outside the law leave a verdict open, and those that flatter it warn."""

import pytest

from building_files import write_building
from frames import RC1, beam, regular, write_project
from pushover_mn_adapters.inputs.building.frame_file import building_of, read_project
from pushover_mn_adapters.locale.messages import render


def weights(path, changes):
    notes = building_of(read_project(path).changed(changes)).notes
    assert len(render(notes, "ja")) == len(render(notes))
    return {each.weight.value for each in notes} - {"information"}


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, set()),
        ({"seismic.Z": 0.7, "verdict.Fe": 1.0, "verdict.beam_margin": [1.2, 1.3], "analysis.qu_drift": 0.005}, set()),
        ({"seismic.Z": 0.69}, {"open"}),
        ({"verdict.Ds": {"X": [0.3, 0.24]}}, {"open", "warning"}),
        ({"verdict.Ds": 0.25}, {"warning"}),
        ({"verdict.drift_limit": 0.01}, {"open"}),
        ({"verdict.drift_limit": 0.00834}, {"warning"}),
        ({"verdict.Fes": 1.0}, {"warning"}),
        ({"verdict.column_margin": [1.1, 1.0]}, {"warning"}),
        ({"verdict.tube_factor": 1.5}, {"warning"}),
        ({"analysis.max_drift": 0.004}, {"warning"}),
        ({"analysis.qu_drift": 0.02}, {"warning"}),
        ({"analysis.directions": ["-X"]}, {"warning"}),
        ({"left_out.slabs": 2}, {"warning"}),
        ({"left_out.foundations": 2, "left_out.walls": 0}, set()),
        *(({f"left_out.{kind}": 1}, {"open"}) for kind in ("walls", "braces", "girders", "isolators", "other")),
        ({"open": ["The stair is not modelled."]}, {"open"}),
        ({"open": {"stair": "It is not modelled."}, "verdict.accept": ["stair", "walls", "Z_below_law"]}, {"open"}),
    ],
)
def test_a_frame_s_settings(tmp_path, changes, expected):
    path = write_project(tmp_path, [RC1], [beam()], regular(directions=["+X", "-X"]))
    assert weights(path, changes) == expected


@pytest.mark.parametrize(
    ("directions", "expected"),
    [
        (["+X", "-X", "45"], set()),
        (["0", "-X", "-90", "+Y"], set()),
        (["30", "210"], set()),
        (["30"], {"warning"}),
        (["+X", "-X", "90"], {"warning"}),
    ],
)
def test_a_building_pushed_one_way(tmp_path, directions, expected):
    assert weights(write_building(tmp_path), {"analysis.directions": directions}) == expected
