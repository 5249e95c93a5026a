"""Other programs' files, where the outside data is at hand. Weights are in kN and lengths in m, as by hand."""

import json

import pandas as pd
import pytest
from pytest import approx
from stb_models import Imported

import pushover_mn as pmn

SS7, HOARYFOX = "stb/STBDotNet_v2_Sample1.stb", "stb/HoaryFox_RC_sample.stb"


@pytest.mark.slow
@pytest.mark.parametrize(("name", "columns", "girders", "walls"), [(SS7, 17, 34, 6), (HOARYFOX, 57, 107, 18)])
def test_a_report_in_two_commands(cli, tmp_path, data, name, columns, girders, walls):
    done = cli("import", data / name, "-o", tmp_path)
    assert done.exit_code == 0 and f"run {(tmp_path / 'building.toml').as_posix()}" in done.stdout
    model = Imported(tmp_path)
    assert [len(model.placed(member)) for member in ("column", "beam", "wall")] == [columns, girders, walls]
    assert model.keys()["open"] == {} and model.keys()["left_out"].keys() <= {"secondary_members", "foundations"}
    assert model.keys("frame")["left_out"]["walls"] == walls
    # Its storeys run between the girders' axes, so a deep foundation girder adds column and wall to the first floor.
    assert model.weights == approx(model.table("weights")["weight_kN"].tolist(), rel=0.025)
    with open(tmp_path / "building.toml", "a", encoding="utf-8") as file:
        file.write('[analysis]\ndirections = ["+X", "+Y"]\n')  # half of the work
    result = cli("run", tmp_path / "building.toml", "-o", tmp_path / "out")
    summary = json.loads((tmp_path / "out/summary.json").read_text("utf-8"))
    assert result.exit_code in (0, 1) and summary["complete"] and (tmp_path / "out/report.html").exists()
    assert all(case["storeys"][0]["beta_u"] > 0.3 for case in summary["cases"])
    assert ("PLACEHOLDER" in result.stdout) == (name == HOARYFOX)


@pytest.mark.slow
def test_the_hoaryfox_buildings_weights_by_hand(tmp_path, data):
    """12 m square, in storeys of 3 m: 19 columns of 0.5 m, 0.3 × 0.6 girders, 0.15 slabs and six 0.3 walls a storey."""
    pmn.import_stb(data / HOARYFOX, tmp_path)
    typical, _, roof = Imported(tmp_path).table("weights").to_dict("records")
    at_edges = 16 * 2.5  # m of girder with a slab on one side
    inside = 4 * 2.5 + 6 * 5.5 + 3.0  # and with one on both; the last spans between two others
    secondary = 4 * 2.75 + 3 * 3.0  # 0.3 × 0.5; those at the edge start at a column's face
    wall_area = 6 * 2.5 * 2.4
    faces = (
        at_edges * (2 * 0.525 + 0.3)
        + inside * (2 * 0.45 + 0.3)
        + secondary * (2 * 0.35 + 0.3)
        + 19 * 3 * 2
        + 2 * wall_area
    )
    expected = {
        "slabs_kN": 144 * 0.15 * 24,
        "finishes_kN": 144 * 1.5 + 0.5 * faces,
        "live_kN": 144 * 0.8,
        "girders_kN": 24 * 0.3 * (at_edges * 0.525 + inside * 0.45),
        "secondary_kN": 24 * 0.3 * 0.35 * secondary,
        "columns_kN": 19 * 3 * 0.25 * 24,
        "walls_kN": wall_area * 0.3 * 24,
    }
    assert {name: typical[name] for name in expected} == approx(expected, abs=0.06)
    assert typical["weight_kN"] == approx(sum(expected.values()), abs=0.06)
    assert (roof["columns_kN"], roof["walls_kN"]) == approx((171, 6 * 2.5 * 0.9 * 0.3 * 24))
    assert (typical["centre_x"], typical["centre_y"]) == approx((6000, 6000), abs=10)


def test_the_ss7_buildings_roof_by_hand(tmp_path, data):
    """Three bays of 6 m square on three 0.8 and five 0.7 columns, with 0.45 × 0.8 girders, two walls and a parapet."""
    pmn.import_stb(data / SS7, tmp_path)
    first, roof = Imported(tmp_path).table("weights").to_dict("records")
    at_edges, inside, secondary = 6 * 5.25 + 2 * 5.3, 2 * 5.3, 3 * 6.0
    wall_area = 2 * 5.25 * (2.1 - 0.8) + 48 * 1.0  # above the storey's mid-height, and the parapet
    faces = (
        at_edges * (2 * 0.725 + 0.45)
        + inside * (2 * 0.65 + 0.45)
        + secondary * (2 * 0.45 + 0.3)
        + 2.1 * (3 * 3.2 + 5 * 2.8)
        + 2 * wall_area
    )
    expected = {
        "slabs_kN": 108 * 0.15 * 24,
        "finishes_kN": 108 * 1.5 + 0.5 * faces,
        "live_kN": 108 * 0.8,
        "girders_kN": 24 * 0.45 * (at_edges * 0.725 + inside * 0.65),
        "secondary_kN": 24 * 0.3 * 0.45 * secondary,
        "columns_kN": 2.1 * (3 * 0.64 + 5 * 0.49) * 24,
        "walls_kN": wall_area * 0.18 * 24,
    }
    assert {name: roof[name] for name in expected} == approx(expected, abs=0.06)
    assert (first["area_m2"], first["slabs_kN"]) == approx((144 + 9, 24 * (144 * 0.15 + 9 * 0.2)))  # with the balcony


def test_the_other_real_exports(cli, tmp_path, data):
    steel = cli("import", data / "stb/DiffChecker_FileA.stb", "-o", tmp_path / "b")
    assert steel.exit_code == 2 and "steel members are out of scope" in steel.stderr
    pmn.import_stb(data / "stb/DiffChecker_Mini210_FileA.stb", tmp_path / "c")
    assert pd.read_csv(tmp_path / "c/beams.csv")[["b", "D", "top_bars"]].to_numpy().tolist() == [[400, 700, "4-D25:79"]]
