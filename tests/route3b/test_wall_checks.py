"""The checks beyond Qu ≥ Qun in buildings with walls, against hand calculations. kN and kN·m."""

import pytest
from wall_buildings import AT, P, frames, push, walls

from building_files import place
from pushover_mn.route3b.checks.forces.load_cases import Loading
from pushover_mn.solver.prepared import prepare
from pushover_mn_adapters.inputs.building.frame_file import building_of, read_project

ALLOWABLE = {"checks": ["allowable"]}
WALL = "W1:X1/Y1~X2/Y1"


def near(expected, rel=2e-3):
    return pytest.approx(expected, rel=rel)


def rows(result):
    return result.checks.set_index("member")


@pytest.mark.parametrize("horizontal", ["2-D10@200", "D10@300"])
def test_a_walls_allowable_shear(tmp_path, horizontal):
    layout = frames(1, load=2000) + walls(1)
    found = rows(push(tmp_path, layout, wall={"horizontal": horizontal}, weight=8000, verdict=ALLOWABLE)).loc[WALL]
    Q1 = 180 * 6000 * 1.095
    Qc = 600 * 7 / 8 * 540 * (1.5 * 1.095 + 0.5 * 295 * (4 * 126.7 / 60000 - 0.002))
    Q2 = (P if horizontal == "2-D10@200" else P / 3) * 180 * 5400 * 295 + 2 * Qc
    assert (found["rule"], found["demand"], found["strength"]) == (
        "short_wall_shear",
        near(800),
        near(max(Q1, Q2) / 1e3),
    )


@pytest.mark.slow
def test_a_tall_wall_misses_its_allowable_moment_until_its_columns_have_more_bars(tmp_path):
    layout = frames(6) + walls("1~6")
    result = push(tmp_path, layout, 6, weight=1500, verdict=ALLOWABLE, steps=10)
    found = rows(result).loc[WALL]
    assert (found["rule"], found["place"], found["ok"]) == ("short_wall", "bottom", False)
    assert found["demand"] == near(0.2 * result.storeys["Qud_kN"].sum() * 3.5 / 2)
    # Between the column's bars alone at yield, and the web's bars at yield with them.
    assert AT * 345 * 6000 < found["strength"] * 1e6 < (AT * 345 + 0.5 * P * 180 * 5400 * 295) * 6000
    stronger = push(tmp_path, layout, 6, column={"bars": "16-D25"}, weight=1500, verdict=ALLOWABLE, steps=10)
    assert rows(stronger).loc[WALL, "ok"]


def test_reactions_under_a_wall(tmp_path):
    layout = frames(2, load=500) + walls("1~2") + [place(0, "support", "pinned", "X1/Y1", "X2/Y2")]
    result = push(tmp_path, layout, 2, verdict={"checks": ["overturning"]}, steps=10)
    reactions = result.reactions.set_index(["case", "support"])["R_kN"]
    couple = 0.2 * result.storeys["Qud_kN"].sum() * 3.5 / 6 / 2
    assert [reactions["G+P+Kx", f"{x}/Y1"] for x in ("X1", "X2")] == near([1000 - couple, 1000 + couple])
    assert any("is pulled" in line for line in result.summary["warnings"])


def test_a_column_beside_walls_takes_a_quarter_of_its_own_seismic_weight(tmp_path):
    layout = frames(1, bays=2, load=1000) + walls(1)
    result = push(tmp_path, layout, weight=6000, verdict=ALLOWABLE, steps=10)
    assert any("0.25·Ci" in line for line in result.summary["notes"])
    building = building_of(read_project(tmp_path / "building.toml"))
    loading = Loading(building, prepare(building).elastic, ["+X"])
    column = [member.name for member in loading.structure.members].index("C1:X3/Y1")
    Q = loading.structure.forces(loading.earthquake("+X").basic, 0.0).Q[column, 0, 0]
    assert near(0.25 * 0.2 * loading.gravity.basic[column, 0]) == Q


def test_a_walls_corners_and_beams_are_outside_joints_and_bond(tmp_path):
    result = push(tmp_path, frames(1, bays=2) + walls(1), verdict={"checks": ["joints", "bond"]}, steps=10)
    along_x = result.checks.query("ratio > 0.05")["member"]
    assert set(along_x) == {name for y in ("Y1", "Y2") for name in (f"C1:X3/{y}", f"G1:X2/{y}~X3/{y}")}
