"""Buildings that the model cannot stand for never get a bare OK, and their neighbours that it can stand for do."""

import math

import numpy as np
import pytest
from pytest import approx
from wall_buildings import BEAM, COLUMN, frames, push, walls

import pushover_mn as pmn
from building_files import place, write_building
from pushover_mn.route3b.irregularity import first_stage_in_space
from pushover_mn.solver.prepared import prepare
from pushover_mn_adapters.inputs.building.frame_file import building_of, read_project

BAY = frames(1, load=500)
ALL_WAYS = ["+X", "-X", "+Y", "-Y"]


def turned(degrees):
    c, s = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    corners = [f"{x * c - y * s:.1f}/{x * s + y * c:.1f}" for x, y in ((0, 0), (6000, 0), (6000, 6000), (0, 6000))]
    columns = [place(1, "column", "C", at, angle=degrees) for at in corners]
    return columns + [place(1, "beam", "G", corners[k - 1], corners[k]) for k in range(4)]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("degrees", "directions", "open_items"),
    [
        (45, ALL_WAYS, ["frames_not_pushed"]),
        (200, ["+X", "+Y"], ["frames_not_pushed"]),
        (30, ["+X", "+Y", "30", "120"], []),
        (30, ["30"], []),
        (5, ["+X", "+Y"], []),
    ],
)
def test_a_turned_plan_must_be_pushed_along_its_frames(tmp_path, degrees, directions, open_items):
    assert push(tmp_path, turned(degrees), directions=directions, steps=10).summary["open"] == open_items


@pytest.mark.slow
@pytest.mark.parametrize(
    ("wall", "open_items"),
    [
        ({"openings": "900x3150@300:0; 4300x900@1400:2250"}, ["wall_between_openings"]),
        ({"openings": "3400x3150@1300:0", "slits": "bottom"}, []),
        ({"openings": "5400x2150@300:0", "slits": "left"}, []),
        ({"openings": "1200x1000@2400:1200", "t": 100}, ["wall_nearly_solid"]),
        ({"openings": "5400x1800@300:1350", "slits": "left right"}, []),
        ({"openings": "4400x1800@800:1000", "t": 100}, []),
    ],
)
def test_a_wall_that_its_parts_cannot_stand_for(tmp_path, wall, open_items):
    assert push(tmp_path, BAY + walls(1), wall=wall, steps=10).summary["open"] == open_items


@pytest.mark.slow
def test_a_partly_slit_wall_must_pass_cut_free_too(tmp_path):
    def run(weight, slits, **verdict):
        wall = {"openings": "3400x3150@1300:0", "slits": slits}
        return push(tmp_path, BAY + walls(1), wall=wall, weight=weight, verdict=verdict, steps=10, engine="native")

    def Qu(result):
        return result.summary["cases"][0]["storeys"][0]["Qu_kN"]

    assert any("also with it cut free" in line for line in run(2000, "bottom").summary["warnings"])
    whole, free, worse = (
        run(5000, "bottom", accept=["wall_partly_slit"]),
        run(5000, "left right bottom"),
        run(5000, "bottom"),
    )
    assert "strength" not in whole.summary["cases"][0]["unmet"]
    assert (worse.verdict, Qu(worse)) == ("NG", approx(Qu(free))) and Qu(free) < Qu(whole)


@pytest.mark.slow
def test_a_turned_plan_with_no_directions_gives_the_answer_of_the_square_one(tmp_path):
    def Qu(degrees):
        path = write_building(
            tmp_path, turned(degrees), [COLUMN], [BEAM], heights=[3500], weights=[2000], analysis={"steps": 10}
        )
        cases = pmn.run(path, engine="native", changes={"verdict.checks": ["allowable", "joints"]}).summary["cases"]
        return {case["direction"]: case["storeys"][0]["Qu_kN"] for case in cases}

    assert Qu(30) == approx(dict.fromkeys(["30", "210", "120", "300"], Qu(0)["+X"]), rel=1e-3)


def test_each_column_takes_the_clear_height_of_the_opening_beside_it(tmp_path):
    result = push(tmp_path, BAY + walls(1), wall={"openings": "900x3150@300:0; 4300x900@1400:2250"})
    ratios = result.members.set_index("member")["h0_over_D"]
    assert (ratios["C1:X1/Y1"], ratios["C1:X2/Y1"]) == approx((3150 / 600, 900 / 600))


@pytest.mark.parametrize("length", [200, 350, 1200])
def test_a_wing_wall_typed_by_itself_is_the_same_as_one_beside_an_opening(tmp_path, length):
    alone = push(tmp_path, BAY + walls(1, end=f"X1+{length}"))
    beside = push(tmp_path, BAY + walls(1), wall={"openings": f"{6000 - length}x3150@{length}:0"})
    assert alone.wall_checks["taken_as"].tolist() == ["on_frame"] * 2
    assert alone.storeys["Qu_kN"][0] == approx(beside.storeys["Qu_kN"][0], rel=1e-3)


@pytest.mark.parametrize(("cleared", "is_open"), [("X3", True), ("X2", True), (None, False)])
def test_a_wall_that_cantilevers_or_spans(tmp_path, cleared, is_open):
    gap = [place(1, "column", "none", f"{cleared}/Y1", f"{cleared}/Y2")] if cleared else []
    result = push(tmp_path, frames(2, 2, load=200) + gap + walls(2, "X1", "X3"), 2, weight=1200, steps=10)
    assert ("wall_overhangs" in result.summary["open"]) == is_open


@pytest.mark.parametrize(
    ("rows", "item"),
    [
        ([place(0, "beam", "G", f"X1/{y}", f"X2/{y}", level=1500) for y in ("Y1", "Y2")], "stepped_joint"),
        ([place(1, "beam", "G", f"X1/{y}", f"X2/{y}", level=-1500) for y in ("Y1", "Y2")], "stepped_joint"),
        ([place(1, "column", "C", "3000/100")], "beam_through_column"),
    ],
)
def test_a_joint_that_the_model_does_not_make(tmp_path, rows, item):
    assert item in push(tmp_path, BAY + rows, steps=10).summary["open"]


def test_a_skew_walls_cross_force_counts_in_the_eccentricity(tmp_path):
    """The plan is symmetric about y = 3000 but for the wall's slant. A push at the centre of rigidity does not twist."""
    skew = ("13500/1500", "16500/4500")
    layout = frames(1, 2, load=250) + [place(1, "column", "C", at, load=250) for at in skew]
    layout += [place(1, "beam", "G", *skew), place(1, "wall", "W", *skew)]
    result = push(tmp_path, layout, steps=10)
    assert result.storeys["Fe"][0] == 1.5
    project = read_project(tmp_path / "building.toml")

    def twist(centre):
        building = building_of(project.changed({"mass_centre": list(centre)}))
        elastic = prepare(building).elastic
        stage = first_stage_in_space(building, elastic)["+X"]
        return elastic.lateral("+X", np.array([1e5])).floors[0, 2], stage.eccentricity.rigidity_centre[0]

    in_the_middle, rigidity_centre = twist([8000, 3000])
    assert abs(twist(rigidity_centre.tolist())[0]) < 0.01 * abs(in_the_middle)


def test_two_blocks_either_side_of_a_joint(tmp_path):
    other = [place(1, "column", "C", f"{x}/{y}", load=500) for x in (7000, "X3") for y in ("Y1", "Y2")]
    other += [place(1, "beam", "G", f"7000/{y}", f"X3/{y}") for y in ("Y1", "Y2")]
    across = [place(1, "beam", "G", f"{x}/Y1", f"{x}/Y2") for x in (7000, "X3")]
    link = [place(1, "beam", "G", "X2/Y1", "7000/Y1")]
    items = [
        push(tmp_path, BAY + other + more, weight=4000, steps=10).summary["open"]
        for more in (across, across + link, [])
    ]
    assert items == [["floor_in_pieces"], [], []]


def wall_rows(*stretches, mark="W"):
    return [place(1, "wall", mark, f"{a}/{y}", f"{b}/{y}") for a, b in stretches for y in ("Y1", "Y2")]


@pytest.mark.parametrize(
    ("whole", "parts"), [(6000, [(0, 2000), (4000, 2000), (4000, 6000)]), (1500, [(0, 700), (700, 1500)])]
)
def test_a_solid_wall_in_several_rows_is_one_wall(tmp_path, whole, parts):
    one, several = (push(tmp_path, BAY + wall_rows(*rows), steps=10) for rows in ([(0, whole)], parts))
    assert several.storeys["Qu_kN"][0] == approx(one.storeys["Qu_kN"][0], rel=1e-6)
    assert several.summary["warnings"] == one.summary["warnings"]


SPRINGS = [place(0, "support", "spring", "X1/Y1", "X2/Y2", spring=50)]


@pytest.mark.parametrize(
    ("rows", "openings", "item"),
    [
        (wall_rows((0, 3000), (3000, 6000)), "800x1000@1000:0", "wall_in_rows"),
        (wall_rows((300, 5700)), "5400x900@0:1500", "wall_off_centre"),
        (wall_rows((100, 5900)), "5400x900@200:1500", "wall_off_centre"),
        (wall_rows((2000, 4000)) + SPRINGS, "", "rigid_among_springs"),
        ([*walls(1), place(1, "load", "", "600/Y1", load=1)], "3000x3500@1500:0", "divided_in_joint"),
    ],
)
def test_a_wall_that_is_typed_so_that_the_model_misses_it(tmp_path, rows, openings, item):
    assert item in push(tmp_path, BAY + rows, wall={"openings": openings}, steps=10).summary["open"]


def test_loads_at_one_point_add_up(tmp_path):
    twice, once = (
        push(tmp_path, BAY + [place(1, "load", "", "3000/Y1", load=each) for each in loads], steps=10).forces["M_kNm"]
        for loads in ((40, 40), (80,))
    )
    assert twice.tolist() == approx(once.tolist(), nan_ok=True)


def test_a_sagging_hinge_that_moves_to_the_face_is_one_hinge(tmp_path):
    """The hogging end never yields, so n = 1.2: 135 + 1.2 × 152 is over Qsu = 309, where 1.1 would not be."""
    layout = [row | {"load": 200 if row["member"] == "column" else 50} for row in BAY]
    beam = {"top_bars": "6-D29", "bottom_bars": "3-D22", "hoops": "2-D10@200"}
    result = push(tmp_path, layout, beam=beam, weight=2700)
    girder = result.members.set_index("member").loc["G1:X1/Y1~X2/Y1"]
    assert (girder["own_rank"], girder["reason"], result.storeys["Ds"][0]) == ("FD", "margin", 0.45)
