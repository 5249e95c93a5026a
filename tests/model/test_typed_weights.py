"""A building with typed weights and no slabs. Forces are in kN, and the hand calculations in kN and m."""

import pytest

from building_files import BEAM, COLUMN, WALL, place, write_building
from frames import regular, write_project
from pushover_mn.model.assembly import assemble
from pushover_mn_adapters.inputs.building.frame_file import building_of, read_project

SIDES = [("X1/Y1", "X2/Y1"), ("X1/Y2", "X2/Y2"), ("X1/Y1", "X1/Y2"), ("X2/Y1", "X2/Y2")]
GIRDER = 0.4 * 0.55 * 24 * 7.4  # under its slab, between the columns
POST = 0.36 * 24 * 2
CONCRETE = 4 * GIRDER + 4 * POST + 64 * 0.15 * 24


def box(on_beams="", on_columns=""):
    columns = place(1, "column", "C1", "X1/Y1", "X2/Y2", load=on_columns)
    return [columns, *(place(1, "beam", "G1", *ends, load=on_beams) for ends in SIDES)]


def structure_of(folder, layout, weight=800, **keys):
    marks = [COLUMN | {"D": 600}], [BEAM | {"slab": 150}], [WALL | {"slits": "left right bottom"}]
    grid = {"X1": 0, "X2": 8000, "Y1": 0, "Y2": 8000}
    path = write_building(folder, layout, *marks, heights=[4000], weights=[weight], grid=grid, **keys)
    return assemble(building_of(read_project(path)))


def loads(structure):
    """The whole load on each beam, and that on the joints."""
    beams = [each for each in structure.members if not each.is_column]
    on_beams = [each.w * (each.planes[0].length + sum(each.planes[0].zones)) / 1e3 for each in beams]
    return sorted(on_beams), structure.joint_loads.sum() / 1e3


def notes_on(structure, key):
    return [each.values for each in structure.notes if each.key == key]


def test_each_member_carries_itself_and_the_rest_goes_by_area(tmp_path):
    wall = 7.4 * 3.65 * 0.18 * 24
    on_beams, on_joints = loads(structure_of(tmp_path, [*box(), place(1, "wall", "W1", *SIDES[0])]))
    share = (800 - 4 * GIRDER - 4 * POST - wall) / 4
    assert on_beams == pytest.approx([GIRDER + share] * 3 + [GIRDER + share + wall])
    assert on_joints == pytest.approx(4 * POST)


@pytest.mark.parametrize(
    ("row", "typed"),
    [(place(1, "beam", "G1", "X2/Y1", "10000/Y1", load=15), 30), (place(1, "load", "", "X1/Y1", load=50), 50)],
)
def test_one_typed_load_does_not_empty_its_floor(tmp_path, row, typed):
    structure = structure_of(tmp_path, [*box(), row])
    on_beams, on_joints = loads(structure)
    assert on_beams[-4:] == pytest.approx([(800 - 4 * POST - typed) / 4] * 4)
    assert sum(on_beams) + on_joints == pytest.approx(800) and not notes_on(structure, "point_loads_alone")


def test_a_typed_load_is_at_least_the_beams_own_weight(tmp_path):
    structure = structure_of(tmp_path, box(on_beams=1))
    assert loads(structure)[0] == pytest.approx([GIRDER] * 4) and notes_on(structure, "load_below_own_weight")


def test_loads_on_the_columns_that_use_up_the_weight_hold_the_beams_own(tmp_path):
    structure = structure_of(tmp_path, box(on_columns=200))
    on_beams, on_joints = loads(structure)
    assert (on_beams, on_joints) == (pytest.approx([GIRDER] * 4), pytest.approx(800 - 4 * GIRDER))
    assert all(each.lacks_load for each in structure.members if not each.is_column)


def test_load_rows_that_take_up_the_weight_are_open(tmp_path):
    assert notes_on(structure_of(tmp_path, [*box(), place(1, "load", "", "X1/Y1", load=500)]), "point_loads_alone")


@pytest.mark.parametrize(("share", "is_open"), [(0.99, False), (0.97, True)])
def test_a_weight_below_the_concrete_is_open_with_both_figures(tmp_path, share, is_open):
    found = notes_on(structure_of(tmp_path, box(), share * CONCRETE), "weight_below_concrete")
    assert found == [pytest.approx((1, CONCRETE, share * CONCRETE))] * is_open


@pytest.mark.parametrize(
    ("weight", "live", "key", "figure"),
    [
        (850, {"live": [100]}, None, 0),
        (835, {"live": [100]}, "weights_below_loads", 860),
        (805, {}, None, 0),
        (795, {}, "weights_too_small", 960),
    ],
)
def test_a_weight_below_the_typed_dead_load_is_open_with_both_figures(tmp_path, weight, live, key, figure):
    structure = structure_of(tmp_path, box(on_beams=30), weight, loads=live)
    found = {each.key: each.values for each in structure.notes if each.key.startswith("weight")}
    assert found == ({key: pytest.approx((1, figure, weight))} if key else {})


def test_plane_frames_are_set_against_their_concrete_too(tmp_path):
    path = write_project(tmp_path, [COLUMN], [BEAM], regular(1, 1, "C1", "G1", 50, 8000, 4000))
    concrete = 24 * (2 * 0.42 * 2 + 0.28 * 7.3)
    found = notes_on(assemble(building_of(read_project(path)), "X"), "weight_below_concrete")
    assert found == [pytest.approx((1, concrete, 50))]


def test_a_load_that_is_raised_comes_off_the_columns_that_hold_the_whole_weight(tmp_path):
    on_beams, on_joints = loads(structure_of(tmp_path, box(on_beams=0, on_columns=200)))
    assert (on_beams, on_joints) == (pytest.approx([GIRDER] * 4), pytest.approx(800 - 4 * GIRDER))
