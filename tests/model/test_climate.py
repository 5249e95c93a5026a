"""Snow and wind."""

from pathlib import Path

import pytest
from pytest import approx

import pushover_mn as pmn
from building_files import FRAME, place, write_building
from pushover_mn.model.assembly import assemble
from pushover_mn.model.definition.wind import TERRAINS, velocity_pressure
from pushover_mn_adapters.inputs.building.frame_file import building_of, read_project

HEAVY_SNOW = Path(__file__).parent / "faults/heavy-snow/building.toml"


def read(path, **changes):
    return building_of(read_project(path).changed(changes))


@pytest.mark.slow
def test_heavy_snow_joins_the_seismic_weight():
    result = pmn.run(HEAVY_SNOW)
    assert (result.verdict, result.storeys["Qud_kN"][0]) == ("NG", approx(7500 + 350))
    assert result.storeys["Qu_over_Qun"].min() == approx(0.98, abs=0.01)


@pytest.mark.parametrize("changes", [{"loads.weights_hold_snow": True}, {"loads.heavy_snow": False}])
def test_other_snow_does_not(changes):
    assert read(HEAVY_SNOW, **changes).seismic_weights == (2500e3,) * 3


@pytest.mark.parametrize(
    ("terrain", "H", "Er", "Gf"),
    [("I", 4, 1.150, 2.0), ("II", 50, 1.270, 2.0), ("III", 25, 0.954, 2.3), ("IV", 8, 0.576, 3.1)],
)
def test_the_velocity_pressure(terrain, H, Er, Gf):
    assert velocity_pressure(34, TERRAINS[terrain], 1000 * H) == approx(0.6 * Er**2 * Gf * 34**2, rel=0.002)


def test_wind_forces_by_hand(tmp_path):
    """H = 7.2 m: Er = 0.7435, q = 958.5 N/m², and kz = (5/7.2)^0.4 = 0.864 at 2F. The faces are 6.2 and 13.7 m wide."""
    wind = read(write_building(tmp_path, loads={"V0": 34})).design_loads.wind
    by_width = [958.5 * (0.8 * 0.864 + 0.4) * 3.6, 958.5 * 1.2 * 1.7]
    assert wind["X"] == approx([6.2 * each for each in by_width], rel=0.001)
    assert wind["Y"] == approx([13.7 * each for each in by_width], rel=0.001)


def test_no_wind_blows_on_a_basement(tmp_path):
    wind = read(write_building(tmp_path, loads={"V0": 34}, basements=1)).design_loads.wind
    assert wind["X"] == approx([velocity_pressure(34, TERRAINS["III"], 3400) * 1.2 * 1.7 * 6.2] * 2)


def test_a_speed_beside_forces_is_refused(tmp_path):
    with pytest.raises(pmn.InputError, match="V0: is given beside wind"):
        read(write_building(tmp_path, loads={"V0": 34, "wind": [10, 10]}))


def with_a_terrace(folder, **loads):
    """The upper slab covers the first bay alone, so the second is a roof of 7 m by 5.5 m on the floor below."""
    rows = [*FRAME, place("2F", "slab", "S", "X1/Y1", "X3/Y2"), place("RF", "slab", "S", "X1/Y1", "X2/Y2")]
    slabs = [{"name": "S", "t": 150, "Fc": 24, "use": "office"}]
    return write_building(folder, rows, slabs=slabs, weights=None, loads=loads)


@pytest.mark.parametrize(("keys", "unit"), [({}, 20), ({"heavy_snow": True}, 30), ({"snow_unit_weight": 25}, 25)])
def test_snow_lies_on_every_slab_that_none_covers(tmp_path, keys, unit):
    building = read(with_a_terrace(tmp_path, snow_depth_cm=150, **keys))
    assert building.design_loads.snow == approx([150 * unit * 38.5, 150 * unit * 33])


def test_heavy_snow_moves_the_mass_centre(tmp_path):
    bare, snowy = read(with_a_terrace(tmp_path)), read(with_a_terrace(tmp_path, snow_depth_cm=200, heavy_snow=True))
    W, S = bare.weights[0], 0.35 * 6000 * 38.5
    assert snowy.seismic_weights[0] == approx(W + S)
    assert assemble(snowy).mass_centres[0, 0] == approx((W * assemble(bare).mass_centres[0, 0] + S * 9500) / (W + S))


@pytest.mark.slow
def test_the_supports_carry_the_snow(tmp_path):
    quick = {"analysis.directions": ["+X"], "analysis.steps": 5}
    totals = pmn.run(with_a_terrace(tmp_path, snow_depth_cm=50), changes=quick).reactions.groupby("case")["R_kN"].sum()
    assert totals["G+P+S"] - totals["G+P"] == approx(1.0 * 71.5)


def test_one_figure_for_the_snow_lies_on_the_roof_and_not_on_a_penthouse():
    assert read(HEAVY_SNOW, penthouses=1).design_loads.snow == (0, 1000e3, 0)


@pytest.mark.parametrize(("keys", "words"), [({}, "needs slabs"), ({"snow": 100}, "is given beside snow")])
def test_a_depth_that_cannot_be_used_is_refused(tmp_path, keys, words):
    with pytest.raises(pmn.InputError, match=f"snow_depth_cm: {words}"):
        read(write_building(tmp_path, loads={"snow_depth_cm": 30} | keys))
