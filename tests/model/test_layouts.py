"""Members in space against hand values, and layouts that are refused."""

import math

import numpy as np
import pytest
from pytest import approx

import pushover_mn as pmn
from building_files import BEAM, COLUMN, FRAME, place, write_building
from pushover_mn.solver.prepared import prepare
from pushover_mn_adapters.inputs.building.frame_file import building_of, read_project

BAY = [
    place(1, "column", "C1", "X1/Y1", "X2/Y2"),
    *(place(1, "beam", "G1", f"X1/{y}", f"X2/{y}") for y in ("Y1", "Y2")),
    *(place(1, "beam", "G1", f"{x}/Y1", f"{x}/Y2") for x in ("X1", "X2")),
]
ONE_STOREY = {"heights": [3800], "weights": [660]}  # 20 kN/m² on the bay
WEIGHTLESS = {"loads": {"own_weight": False}}


def model(tmp_path, layout, **keys):
    keys = WEIGHTLESS | keys
    return prepare(building_of(read_project(write_building(tmp_path, layout, walls=(), **keys))))


def named(structure, name):
    return next(member for member in structure.members if member.name == name)


def run(tmp_path, layout, analysis=None, **keys):
    settings = {"analysis": {"directions": ["+X"]} | (analysis or {}), "verdict": {"checks": []}}
    return pmn.run(write_building(tmp_path, layout, walls=(), **WEIGHTLESS | settings | keys))


def test_the_weight_reaches_the_beams_by_tributary_area(tmp_path):
    structure = model(tmp_path, BAY, **ONE_STOREY).structure
    triangle, trapezium = 5.5**2 / 4, (6 + 0.5) / 2 * 2.75
    assert named(structure, "G1:X1/Y1~X1/Y2").w == approx(20 * triangle / 5.5)
    assert named(structure, "G1:X1/Y1~X2/Y1").w == approx(20 * trapezium / 6)
    assert structure.mass_centres[0] == approx([3000, 2750])


def test_an_l_shaped_floor_has_its_weight_and_centre_where_its_bays_are(tmp_path):
    wing = [place(1, "column", "C1", "X1/11000"), place(1, "column", "C1", "X2/11000")]
    wing += [
        place(1, "beam", "G1", *ends)
        for ends in (("X1/Y2", "X1/11000"), ("X2/Y2", "X2/11000"), ("X1/11000", "X2/11000"))
    ]
    prepared = model(tmp_path, [row | {"storey": 1} for row in FRAME] + wing, **ONE_STOREY)
    areas, centres = np.array([13 * 5.5, 6 * 5.5]), np.array([[6500, 2750], [3000, 8250]])
    assert prepared.structure.mass_centres[0] == approx(areas @ centres / areas.sum())
    assert prepared.gravity.basic[:, 0].sum() == approx(660e3)


def test_a_later_row_replaces_an_earlier_one_however_it_is_turned(tmp_path):
    rows = [*FRAME, place(2, "beam", "G2", "X3/Y1", "X2/Y1"), place(2, "column", "none", "X3/Y2")]
    structure = model(tmp_path, rows, beams=(BEAM, BEAM | {"name": "G2"})).structure
    assert [member.name for member in structure.members if member.mark == "G2"] == ["G2:X2/Y1~X3/Y1"]
    assert sum(member.is_column for member in structure.members) == 11


def test_a_columns_hinges_stand_at_the_faces_of_each_planes_own_beams(tmp_path):
    rows = [*FRAME, *(place(1, "beam", "G1", f"X1/{y}", f"X3/{y}", level=-1500) for y in ("Y1", "Y2"))]
    structure = model(tmp_path, rows).structure
    lower, upper = (named(structure, f"C{storey}:X1/Y1") for storey in (1, 2))
    assert [plane.span.h0 for plane in lower.planes] == [3800 - 1500 - 350, 3800 - 350]
    assert [plane.span.h0 for plane in upper.planes] == [3400 + 1500 - 700, 3400 - 700]


def test_a_skew_beam_ends_at_the_columns_outline(tmp_path):
    structure = model(tmp_path, [*BAY, place(1, "beam", "G1", "X1/Y1", "X2/Y2")], **ONE_STOREY).structure
    sine = 5500 / math.hypot(6000, 5500)
    assert named(structure, "G1:X1/Y1~X2/Y2").planes[0].zones == approx([300 / sine] * 2)


def test_a_loaded_beam_hinges_in_its_span(tmp_path):
    """With pinned feet the collapse load follows from the hogging hinge and the one where the shear vanishes."""
    girder = {"name": "G1", "b": 400, "D": 700, "Fc": 30, "Mu_top": 300, "Mu_bottom": 200, "Qsu": 900}
    rows = [row | {"load": 50} if row["member"] == "beam" and row["to"][:2] != row["from"][:2] else row for row in BAY]
    rows += [place(0, "support", "pinned", "X1/Y1", "X2/Y2")]
    result = run(
        tmp_path, rows, {"rigid_zones": False, "max_drift": 0.1}, beams=[girder], heights=[3800], weights=[600]
    )
    to_hinge = math.sqrt(2 * 500 / 50)
    at_left = 200 - 50 * (6 - to_hinge) ** 2 / 2
    assert result.summary["cases"][0]["peak_base_shear_kN"] == approx(2 * (at_left + 300) / 3.8, rel=0.003)
    assert set(result.events.query("event == 'yield'")["end"]) == {"span", "right"}
    assert result.summary["cases"][0]["span_moments_exceeded"] == []


def test_a_beam_that_a_girder_carries_leaves_it_one_span(tmp_path):
    whole, carrying = (
        run(tmp_path, [row | {"load": 0} for row in BAY + more], {"max_drift": 0.04}, **ONE_STOREY)
        for more in ([], [place(1, "beam", "G1", "2000/Y1", "2000/Y2", pins="both")])
    )
    assert carrying.storeys["Qu_kN"][0] == approx(whole.storeys["Qu_kN"][0], rel=1e-4)
    girders = [each.members[each.members["member"].str.startswith("G1:X1/Y1~")].iloc[0] for each in (whole, carrying)]
    assert girders[1]["shear_margin"] == approx(girders[0]["shear_margin"], rel=1e-4)


def test_a_cantilever_off_a_girder_is_held_by_torsion_and_says_so(tmp_path):
    rows = [*BAY, place(1, "beam", "G1", "3000/Y1", "3000/-2000", load=10)]
    prepared = model(tmp_path, rows, **ONE_STOREY)
    twisting = [k for k, member in enumerate(prepared.structure.members) if member.torsional_stiffness]
    assert np.abs(prepared.gravity.basic[twisting, 5]) == approx([10 * 2000**2 / 4] * 2, rel=1e-4)
    assert {each.subject for each in prepared.structure.notes if each.key == "torsion_carried"} == {
        "G1:X1/Y1~3000/Y1",
        "G1:3000/Y1~X2/Y1",
    }


def test_springs_under_the_columns_add_their_rocking(tmp_path):
    base = [row | {"storey": 0} for row in BAY[1:]]
    drifts = [
        run(tmp_path, [*BAY, *base, place(0, "support", mark, "X1/Y1", "X2/Y2", spring=spring)], **ONE_STOREY).storeys[
            "first_stage_drift"
        ][0]
        for mark, spring in (("pinned", ""), ("spring", 100))
    ]
    assert drifts[1] - drifts[0] == approx(0.2 * 660 * 3800 / (4 * 100 * 3000**2), rel=1e-4)


def test_re_of_four_cantilevers_by_hand(tmp_path):
    columns = [COLUMN | {"name": name, "b": 600, "D": D} for name, D in (("A", 600), ("B", 900))]
    rows = [place(1, "column", "B", "X1/Y1", "X2/Y1"), place(1, "column", "A", "X1/Y2", "X2/Y2")]
    storey = run(tmp_path, rows, columns=columns, mass_centre=[3000, 2750], **ONE_STOREY).storeys.iloc[0]
    Kx, Ky = np.array([1.5**3, 1]), np.array([1.5, 1])
    yk = 5500 * Kx[1] / Kx.sum()
    KR = Kx @ (np.array([0, 5500]) - yk) ** 2 + Ky.sum() * 3000**2
    assert storey["Re"] == approx((2750 - yk) / math.sqrt(KR / Kx.sum()))


def test_a_lone_column_resists_twisting_by_torsion(tmp_path):
    result = run(tmp_path, [place(1, "column", "C1", "X1/Y1")], **ONE_STOREY)
    Mu = pmn.capacity([COLUMN], 660, axis="X")["Mu_pos_kNm"][0]
    assert 0.985 * Mu / 3.8 < result.summary["cases"][0]["peak_base_shear_kN"] <= Mu / 3.8


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([*FRAME, place(1, "beam", "G1", "0/9000", "6000/9000")], r"row 8: G1:X1/9000~X2/9000 \(G1\) is not connected"),
        ([*FRAME, place(2, "column", "C1", "3000/3000")], r"row 8: C2:3000/3000 \(C1\) is not connected"),
        (
            [*FRAME, place(1, "beam", "G1", "X1/Y1", "-2000/Y1", pins="from")],
            r"row 8: G1:-2000/Y1~X1/Y1 .* mechanism under",
        ),
        ([*FRAME, place(2, "column", "C1", "X1/Y1", "X3/Y2", pins="both")], "row 8: storey 2 is a mechanism"),
        ([*FRAME, place(2, "column", "C1", "X2/Y1", free="yes")], "row 8: C2:X2/Y1 .* cannot pass its floor freely"),
        ([*FRAME, place(1, "beam", "G1", "X1/Y1", "5900/5400")], "row 8: .* ends inside the column at X2/Y2"),
        ([row | {"storey": 1} for row in FRAME], "storey 2 has no column"),
    ],
)
def test_a_bad_layout_is_named_by_file_row_and_place(tmp_path, rows, words):
    with pytest.raises(pmn.InputError, match=words):
        run(tmp_path, rows)


def test_a_point_load_on_a_girder_gives_the_simple_beams_moment_and_reactions(tmp_path):
    pinned = place(1, "beam", "G1", "X1/Y1", "X2/Y1", pins="both")
    prepared = model(tmp_path, [*BAY, pinned, place(1, "load", "", "2000/Y1", load=90)], **ONE_STOREY)
    forces = dict(zip((member.name for member in prepared.structure.members), prepared.gravity.basic))
    assert forces["C1:X1/Y1"][0] + forces["C1:X1/Y2"][0] == approx(60e3, rel=0.03)  # the pins are at the faces
    a, b = 2000 - 350, 4000 - 350
    assert abs(forces["G1:X1/Y1~2000/Y1"][2]) == approx(90e3 * a * b / (a + b))


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (place(1, "load", "", "2000/1000", load=90), r"row 7.*no beam or column of storey 1 is at 2000/1000"),
        (place(1, "load", "", "2000/Y1"), r"row 7.*load: is missing"),
        (place(1, "load", "", "2000/Y1", "3000/2000", load=9), r"row 7.*no beam or column of storey 1 is at"),
    ],
)
def test_a_point_load_that_cannot_be_placed_is_refused(tmp_path, row, message):
    with pytest.raises(pmn.InputError, match=message):
        model(tmp_path, [*BAY, row], **ONE_STOREY)
