"""No rigid floor and no support but those that were typed."""

from pathlib import Path

import pytest
from pytest import approx

import pushover_mn as pmn
from building_files import BEAM, FRAME, place, write_building
from pushover_mn.model.assembly import assemble
from pushover_mn_adapters.inputs.building.frame_file import building_of, read_project

FAULTS = Path(__file__).parent / "faults"
BEAMS = [BEAM | {"slab": 150, "slab_bars": "D10@200"}, BEAM | {"name": "B0", "slab": 0}]


def run(path, direction="+X", **options):
    return pmn.run(path, changes={"analysis.directions": [direction], "analysis.steps": 10}, **options)


def structure_of(path):
    return assemble(building_of(read_project(path)))


@pytest.mark.slow
def test_a_ring_beam_holds_its_columns_along_itself_alone():
    """The inner columns stand 8 m clear, and the storey over the gable walls is soft."""
    result = run(FAULTS / "ring-beam-as-floor/building.toml", cross_check=True)
    assert (result.verdict, result.summary["open"]) == ("NG", [])
    assert result.storeys["Fs"][1] > 1.7
    shears = result.forces.query("step == 5 and end == 'top'").set_index("member")["Qx_kN"]
    assert shears["C1:X1/Y3"] > shears["C2:X1/Y3"]
    assert result.summary["cross_check"]["largest_difference"] < 0.002


def hall(folder, turned=False, **keys):
    def at(text):
        return "/".join(text.split("/")[::-1]) if turned else text

    xs, ys = ("0", "6000", "13000"), ("0", "5500")
    rows = [("1~2", "column", "C1", f"{x}/{y}", "") for x in xs for y in ys]
    for floor, mark, lines in (("2F", "B0", xs[::2]), ("RF", "G1", xs)):
        rows += [(floor, "beam", mark, f"0/{y}", f"13000/{y}") for y in ys]
        rows += [(floor, "beam", mark, f"{x}/0", f"{x}/5500") for x in lines]
    layout = [place(*row[:3], at(row[3]), at(row[4]), angle=90 * (turned and not row[4])) for row in rows]
    return write_building(folder, layout, beams=BEAMS, verdict={"checks": []}, **keys)


@pytest.mark.slow
@pytest.mark.parametrize(("direction", "turned"), [("+X", "+Y"), ("+Y", "+X")])
def test_a_hall_turned_is_the_same_hall(tmp_path, direction, turned):
    one, other = run(hall(tmp_path / "a"), direction), run(hall(tmp_path / "b", turned=True), turned)
    assert one.storeys["Qu_over_Qun"].tolist() == approx(other.storeys["Qu_over_Qun"].tolist(), rel=1e-3)


def test_with_p_delta_only_a_column_with_no_cross_beam_is_freed(tmp_path):
    structure = structure_of(hall(tmp_path, analysis={"p_delta": True}))
    assert [each.name for each in structure.joints if not each.tied] == ["X2/Y1", "X2/Y2"]
    assert "level_without_slab" in {each.key for each in structure.notes}


@pytest.mark.parametrize(
    ("bare", "expected"), [("", set()), ("1", {"level_not_rigid"}), ("1~2", {"floors_without_slabs"})]
)
def test_a_level_with_no_slab_is_told(tmp_path, bare, expected):
    layout = FRAME + [row | {"storey": bare, "mark": "B0"} for row in FRAME[1:] if bare]
    structure = structure_of(write_building(tmp_path, layout, beams=BEAMS))
    assert {each.key for each in structure.notes} & {"level_not_rigid", "floors_without_slabs"} == expected


@pytest.mark.slow
def test_a_wall_on_a_foundation_beam_gets_no_footings():
    """With these even loads the right-hand beams hinge: 4020 kN·m less 2820 of gravity, so Qu = 2 × 1200/7.39 m."""
    changes = {"analysis.directions": ["+X"], "layout.G1.load": 26.5, "layout.G2.load": 20.4}
    result = pmn.run(FAULTS / "support-invented/building.toml", changes=changes)
    assert set(result.reactions["support"]) == {"X1/Y1", "X2/Y1", "X1/Y2", "X2/Y2"}
    assert (result.verdict, result.storeys["Qu_kN"][0]) == ("NG", approx(325, rel=0.02))


@pytest.mark.parametrize(
    ("rows", "supports"),
    [
        ([], 8),
        ([place(0, "beam", "G1", "X1/Y1", "X2/Y1")], 6),
        ([place(0, "beam", "G1", "X1/Y1", "X2/Y1"), place(0, "support", "pinned", "2000/Y1")], 7),
        ([place(0, "beam", "G1", "X1/Y1", "4000/Y1")], 7),
    ],
)
def test_a_walls_end_has_a_support_unless_a_foundation_beam_passes_it(tmp_path, rows, supports):
    structure = structure_of(write_building(tmp_path, [*FRAME, place(1, "wall", "W1", "2000/Y1", "4000/Y1"), *rows]))
    assert sum(joint.support is not None for joint in structure.joints) == supports


def test_a_column_can_stand_on_a_foundation_beam(tmp_path):
    rows = [place("基礎", "beam", "G1", "X1/Y1", "X3/Y1"), place("基礎", "support", "none", "X2/Y1")]
    structure = structure_of(write_building(tmp_path, FRAME + rows))
    assert [each.name for each in structure.joints if each.level == 0 and not each.support] == ["X2/Y1"]


@pytest.mark.parametrize(
    ("floor", "freed", "is_loose"),
    [
        ([], [], True),
        ([("L", "X3/Y2")], [], True),
        ([("S", "X3/Y2")], [], False),
        ([("S", "X3/2000")], ["X2/Y2"], False),
    ],
)
def test_with_a_slab_schedule_a_column_is_tied_where_a_slab_reaches_it(tmp_path, floor, freed, is_loose):
    rows = [row | {"storey": "RF"} if row["from"] == "X2/Y1" else row for row in FRAME]
    rows += [place("RF", "slab", "S", "X1/Y1", "X3/Y2"), *(place("2F", "slab", m, "X1/Y1", to) for m, to in floor)]
    slabs = [{"name": name, "t": t, "Fc": 24, "use": "office"} for name, t in (("S", 150), ("L", 0))]
    structure = structure_of(write_building(tmp_path, rows, slabs=slabs, weights=None))
    assert [each.name for each in structure.joints if not each.tied and each.share is None] == freed
    assert list(structure.loose_floors) == [0] * is_loose


@pytest.mark.parametrize(
    ("slabs", "loose"),
    [
        ([("X1/Y1", "X4/Y3")], ""),
        ([("X1/Y1", "X4/Y3"), ("X3/Y2", "X4/Y3", "none")], ""),  # a stair in a corner
        ([("X1/Y1", "X4/Y3"), ("X2/Y1", "X3/Y2", "none")], ""),
        ([("X1/Y1", "X3/Y3")], "X4"),  # a void from side to side
        ([("X1/Y1", "X3/Y3"), ("X3/Y1", "X4/2000")], ""),  # and a gallery along it
        ([("X1/Y1", "X2/Y3"), ("X3/Y1", "X4/Y2")], "X3 X4"),
    ],
)
def test_a_frame_that_the_slab_cannot_hold_is_open(tmp_path, slabs, loose):
    grid = {"X1": 0, "X2": 6000, "X3": 12000, "X4": 18000, "Y1": 0, "Y2": 5000, "Y3": 10000}
    rows = [place(1, "column", "C1", "X1/Y1", "X4/Y3")]
    rows += [place(1, "beam", "G1", f"X1/Y{k}", f"X4/Y{k}") for k in (1, 2, 3)]
    rows += [place(1, "beam", "G1", f"X{k}/Y1", f"X{k}/Y3") for k in (1, 2, 3, 4)]
    rows += [place(1, "slab", *(mark or ["S"]), start, end) for start, end, *mark in slabs]
    marks = [{"name": "S", "t": 150, "Fc": 24, "use": "office"}]
    notes = structure_of(write_building(tmp_path, rows, slabs=marks, weights=None, heights=[4000], grid=grid)).notes
    assert {each.subject[:2] for each in notes if each.key == "frame_without_slab"} == set(loose.split())
