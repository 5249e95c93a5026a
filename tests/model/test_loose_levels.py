"""A level with no slab is no rigid floor. The hand calculations are in kN and m."""

import cmath
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import pushover_mn as pmn
from building_files import BEAM, COLUMN, place, write_building
from pushover_mn.model.assembly import assemble
from pushover_mn.solver.stability import stable
from pushover_mn_adapters.inputs.building.frame_file import building_of, read_project

HALL = Path(__file__).parent / "faults/ring-beam-as-floor/building.toml"
BEAMS = [BEAM | {"slab": 150, "slab_bars": "D10@200"}, BEAM | {"name": "B0", "slab": 0}]


def structure_of(path):
    return assemble(building_of(read_project(path)))


def posts(folder, *rows):
    """Three posts in a row along Y under one beam, with 100, 300 and 200 on their tops."""
    layout = [place(1, "column", "C1", f"0/{y}", load=load) for y, load in ((0, 100), (5000, 300), (10000, 200))]
    layout += [place(2, "column", "C1", "0/5000"), place(1, "beam", "B0", "0/0", "0/10000"), *rows]
    grid = {"X1": 0, "Y1": 0, "Y2": 5000, "Y3": 10000}
    keys = {"heights": [4000, 3000], "weights": [600, 1], "grid": grid, "loads": {"own_weight": False}}
    return write_building(folder, layout, [COLUMN | {"Ec": 25_000}], BEAMS, **keys)


def test_each_post_takes_the_force_of_its_own_weight_and_the_level_sways_by_their_mean(tmp_path):
    """δ = P·h³/3EI, with EI = 25e6 × 0.6 × 0.7³/12. The post above takes no force."""
    structure = structure_of(posts(tmp_path))
    assert [structure.joints[k].share for k in structure.loose_floors[0]] == approx([1 / 6, 1 / 2, 1 / 3])
    elastic = stable(structure)
    response = elastic.lateral("+X", np.array([60e3, 0.0]))
    P = np.array([10, 30, 20])
    sways = 1e3 * P * 4**3 / (3 * 25e6 * 0.6 * 0.7**3 / 12)
    assert elastic.equations.sways(response.displacements)[structure.loose_floors[0], 0] == approx(sways, rel=1e-4)
    assert response.floors[0, 0] == approx(P @ sways / 60, rel=1e-4)


def test_a_load_between_the_columns_reaches_them_by_the_lever_rule(tmp_path):
    structure = structure_of(posts(tmp_path, place(1, "load", "", "0/1000", load=100)))
    assert [structure.joints[k].share for k in structure.loose_floors[0]] == approx(np.array([180, 320, 200]) / 700)


def lopsided(folder, hand=1, turn=0):
    """A hall with a wall under one gable, a cantilever and a beam between two girders, mirrored and turned."""

    def at(x, y):
        point = complex(x, hand * y) * cmath.rect(1000, np.radians(turn))
        return f"{point.real:.3f}/{point.imag:.3f}"

    rows = [place("1~2", "column", "C1", at(x, y), angle=turn) for x in (0, 8) for y in (0, 5, 11)]
    for storey, mark, ys in ((1, "B0", (0, 11)), (2, "G1", (0, 5, 11))):
        rows += [place(storey, "beam", mark, at(0, y), at(8, y)) for y in ys]
        rows += [place(storey, "beam", mark, at(x, 0), at(x, 11)) for x in (0, 8)]
    rows += [place(1, "beam", "B0", at(0, 7), at(8, 7)), place(1, "beam", "B0", at(8, 5), at(9.5, 5))]
    rows += [place(1, "wall", "W1", at(0, 0), at(8, 0))]
    analysis = {"directions": [str(turn)], "steps": 10}
    return write_building(folder, rows, beams=BEAMS, grid=None, analysis=analysis, verdict={"checks": []})


@pytest.mark.slow
def test_a_lopsided_hall_is_the_same_mirrored_and_turned_and_in_opensees(tmp_path):
    one, other = pmn.run(lopsided(tmp_path / "a")), pmn.run(lopsided(tmp_path / "b", -1, 30), cross_check=True)
    for column in ("Qu_kN", "Qun_kN", "Rs", "first_stage_drift"):
        assert one.storeys[column].tolist() == approx(other.storeys[column].tolist(), rel=5e-3)
    assert other.summary["cross_check"]["cases"][0]["stop_reason"] == "max_drift"
    assert other.summary["cross_check"]["largest_difference"] < 0.002


@pytest.mark.slow
def test_a_hall_that_is_strong_enough_is_ok():
    changes = {"analysis.directions": ["+X"], "analysis.steps": 10, "columns.C1.bars": "16-D25"}
    changes |= {"columns.C1.hoops": "4-D13@100", "columns.C1.b": 750, "columns.C1.D": 750, "weights": [1400, 3700]}
    assert pmn.run(HALL, changes=changes).verdict == "OK"
