"""The same building, typed another way, is pushed the same."""

import itertools

import numpy as np
import pytest

from designs import Design, beam_row, column_row, random_building
from frames import PC1, beam, write_project
from random_buildings import native_history


def assert_same_curve(history, other, tolerance):
    """The base shear and every storey's drift, at each of the first push's roof displacements."""
    assert history.complete
    assert other.complete
    roof, other_roof = history.sway[:, -1], other.sway[:, -1]
    assert other_roof[-1] == pytest.approx(roof[-1], rel=tolerance)
    assert np.interp(roof, other_roof, other.load) == pytest.approx(history.load, abs=tolerance * history.load.max())
    assert other.drifts[-1] == pytest.approx(history.drifts[-1], abs=tolerance * 0.02)


@pytest.mark.slow
@pytest.mark.parametrize("seed", [0, 3, 5])
def test_turned_and_mirrored_buildings_give_the_same_push(tmp_path, seed):
    design = random_building(seed, most_storeys=3, most_bays=2).analysed(p_delta=seed % 2 == 1)
    history = native_history(design.write(tmp_path))
    for other_design, sense in ((design.turned(37), 1), (design.turned(180), 1), (design.mirrored(), -1)):
        other = native_history(other_design.write(tmp_path))
        assert_same_curve(history, other, 1e-3)
        assert sense * other.twist[-1] == pytest.approx(history.twist[-1], rel=1e-3, abs=1e-7)


@pytest.mark.parametrize("p_delta", [False, True])
def test_a_building_typed_as_plane_frames_gives_the_same_push(tmp_path, p_delta):
    columns = [PC1 | {"tendon_offsets": "200 600", "bars": "8-D25", "dt": 70, "bars_per_face": "2x4"}]
    beams, lines, loads = [beam(top=2500, bottom=2000)], (0, 7000, 13000), (600, 1100, 500)
    keys = {"heights": [4500, 3500, 3500], "weights": [4400] * 3}
    frame = {"name": "F", "count": 2, "spans": [7000, 6000], "node_loads": [list(loads)] * 3}
    frame |= {"columns": [["PC-1"] * 3] * 3, "beams": [["G"] * 2] * 3}
    plane = keys | {"frames": [frame], "analysis": {"directions": ["+X"], "p_delta": p_delta}}
    layout = []
    for storey, y in itertools.product((1, 2, 3), (0j, 6000j)):
        layout += [column_row(storey, "PC-1", x + y, load=load) for x, load in zip(lines, loads)]
        layout.append(beam_row(storey, "G", y, lines[-1] + y))
    layout += [beam_row(storey, "G", x + 0j, x + 6000j) for storey in (1, 2, 3) for x in lines]
    space = Design(
        columns, beams, layout, **keys, mass_centres=[6000 + 3000j] * 3, direction=0, analysis={"p_delta": p_delta}
    )
    assert_same_curve(
        native_history(write_project(tmp_path / "plane", columns, beams, plane)),
        native_history(space.write(tmp_path / "space")),
        0.01,
    )
