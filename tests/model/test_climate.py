"""Snow and wind."""

from pathlib import Path

import pytest
from pytest import approx

import pushover_mn as pmn
from building_files import write_building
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
