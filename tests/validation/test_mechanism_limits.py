"""The limits that say which members take part in a mechanism, and the forces that they are ranked under."""

import cmath
import math
from types import SimpleNamespace

import numpy as np
import pytest
import wall_buildings
from pytest import approx

import pushover_mn as pmn
from building_files import place, write_building
from frames import PC1, RC1, beam, regular
from pushover_mn.route3b.checks.forces.column_share import storeys_led_by_walls
from pushover_mn.route3b.checks.forces.load_cases import Loading
from pushover_mn.route3b.checks.through_ds.joints import BeamColumnJoints
from pushover_mn.route3b.ranking import collapse, walls
from pushover_mn.solver.prepared import prepare
from pushover_mn_adapters.inputs.building.frame_file import building_of, read_project
from pushover_mn_adapters.results.analysis import analyse

COLUMN = RC1 | {"hoops": "4-D13@75"}
PLAIN = {"rigid_zones": False, "cracking": False}


@pytest.mark.parametrize(("direction", "hogging", "sagging"), [("+X", "C1-2", "C1-1"), ("-X", "C1-1", "C1-2")])
def test_a_portal_that_has_not_yielded_is_ranked_under_its_beam_mechanism(push, direction, hogging, sagging):
    """Each column's foot reaches its Mu, and its head the strength of the beam's end there."""
    keys = regular(1, max_drift=0.001, qu_drift=0.001, directions=[direction], **PLAIN)
    members = push([COLUMN], [beam(top=400, bottom=300)], keys).members.set_index("member")
    assert members["projected"].all()
    assert members["Q_kN"]["F:G1-1"] == approx((400 + 300) / 7)
    for name, head in ((hogging, 400), (sagging, 300)):
        column = members.loc[f"F:{name}"]
        foot = pmn.capacity([COLUMN], column["N_kN"])["Mu_pos_kNm"][0]
        assert column["Q_kN"] == approx((foot + head) / 3.5, rel=1e-3)


def test_with_strong_beams_it_is_ranked_under_its_column_mechanism(push):
    keys = regular(1, max_drift=0.001, qu_drift=0.001, **PLAIN)
    members = push([COLUMN], [beam(top=5000, bottom=5000)], keys).members.set_index("member")
    Mu = [pmn.capacity([COLUMN], members["N_kN"][name])["Mu_pos_kNm"][0] for name in ("F:C1-1", "F:C1-2")]
    assert members["Q_kN"][["F:C1-1", "F:C1-2", "F:G1-1"]].tolist() == approx(
        [2 * Mu[0] / 3.5, 2 * Mu[1] / 3.5, sum(Mu) / 7], rel=1e-3
    )


@pytest.mark.parametrize(("second_row", "bars"), [(126, 6), (127, 3)])
def test_pt_takes_a_second_row_within_three_bar_sizes(push, second_row, bars):
    rows = f"3-D25:50; 3-D25:{second_row}; 3-D25:{500 - second_row}; 3-D25:450"  # 3 × 25.4 = 76.2
    members = push([COLUMN | {"b": 500, "D": 500, "bars": rows}], [beam()], regular(1, steps=5)).members
    assert members["pt_pct"].iloc[0] == approx(100 * bars * 506.7 / 500**2)


@pytest.mark.parametrize(("reserve", "missed"), [(1.001, []), (0.999, ["code_shear"])])
def test_qun_must_be_reached_before_a_column_passes_its_code_shear(push, reserve, missed):
    def case(weight):
        keys = regular(1, weight=weight, height=3600, frame={"node_loads": [[5000, 5000]]}, shear="wakabayashi-minami")
        column = PC1 | {"name": "RC-1", "hoops": "2-S13@100", "hoop_grade": None}
        return push([column], [beam(top=9000, bottom=9000, D=1200, Qsu=9000)], keys).summary["cases"][0]

    result = case(10_000 * case(10_000)["code_shear"]["Qu_over_Qun"] / reserve)
    assert (result["code_shear"]["Qu_over_Qun"], result["unmet"]) == (approx(reserve, abs=1e-4), missed)


@pytest.mark.parametrize(("stiffness", "step"), [(0.99e-4, 1), (1.01e-4, None)])
def test_a_mechanism_has_a_ten_thousandth_of_the_first_stiffness(stiffness, step):
    history = SimpleNamespace(
        states=range(3),
        sway=np.array([[0.0], [1.0], [2.0]]),
        load=np.array([0.0, 1.0, 1.0 + stiffness]),
        structure=SimpleNamespace(pattern=np.ones(1)),
    )
    assert collapse._mechanism_step(history) == step


@pytest.mark.parametrize(("N_max", "load"), [(61_000, 54_900), (62_000, 55_000)])
def test_a_heavily_prestressed_column_crushes_at_nine_tenths_of_n_max(N_max, load):
    section = SimpleNamespace(shape=None, Fc=50, outline=SimpleNamespace(area=2000))
    column = SimpleNamespace(section=section, ends=[SimpleNamespace(hinge=SimpleNamespace(N_max=N_max))])
    assert collapse._crushing_load(column) == approx(load)


@pytest.fixture(scope="module")
def walled(tmp_path_factory):
    """One storey with a wall in each frame along X, pushed at 0°, 75° and 76°."""
    folder = tmp_path_factory.mktemp("walled")
    wall_buildings.push(folder, wall_buildings.frames(1) + wall_buildings.walls(1), steps=5)
    project = read_project(folder / "building.toml").changed({"analysis.directions": ["+X", "75", "76"]})
    return analyse(building_of(project)).verdicts


def test_a_wall_counts_up_to_75_degrees_from_the_push(walled):
    assert [{wall.along for wall in verdict.walls} for verdict in walled] == [{True}, {True}, {False}]


@pytest.mark.parametrize(("share", "storeys"), [(0.499, []), (0.501, [0])])
def test_walls_lead_a_storey_with_over_half_of_its_shear(walled, share, storeys):
    history = walled[0].history
    basic = history.basic[1] - history.basic[0]
    in_walls = sum(run.Q(basic) for run in history.structure.wall_runs)
    assert storeys_led_by_walls(history.structure, basic, "+X", np.array([abs(in_walls) / share])) == storeys


@pytest.mark.parametrize(("used", "reserve"), [(0.991, 1.0), (0.989, 1 / 0.989)])
def test_a_wall_has_yielded_from_99_percent_of_mu(walled, monkeypatch, used, reserve):
    history = walled[0].history
    monkeypatch.setattr(walls, "_Mu", lambda run, N, M: abs(M) / used)
    steps = dict.fromkeys(history.structure.wall_runs, 1)
    assert list(walls._flexural_reserves(history, steps).values()) == approx([reserve, reserve])


def joint_of(folder, *degrees):
    """The X panel of a joint with a beam of 6 m in each of these directions."""
    tips = [f"{tip.real:.1f}/{tip.imag:.1f}" for tip in (cmath.rect(6000, math.radians(each)) for each in degrees)]
    layout = [place(1, "column", "C1", at) for at in ("0/0", *tips)]
    layout += [place(1, "beam", "G1", "0/0", tip) for tip in tips]
    building = building_of(read_project(write_building(folder, layout, heights=[3500], weights=[500], grid=None)))
    panels = BeamColumnJoints(prepare(building).structure, building.check_settings).panels
    return max((panel for panel in panels if panel.place.endswith("X")), key=lambda panel: len(panel.beams)).strength


@pytest.mark.parametrize(("kink", "kappa"), [(31, 0.7), (32, 0.4)])
def test_a_beam_runs_on_through_a_joint_with_a_kink_of_up_to_31_degrees(tmp_path, kink, kappa):
    assert joint_of(tmp_path, 180, kink).kappa == kappa


@pytest.mark.parametrize(("across", "phi"), [(60.1, 1.0), (59.9, 0.85)])
def test_beams_confine_a_joint_from_60_degrees(tmp_path, across, phi):
    assert joint_of(tmp_path, 0, 180, across, across + 180).phi == phi


@pytest.mark.parametrize(("share", "diagonal"), [(0.199, False), (0.201, True)])
def test_a_column_with_a_fifth_of_the_weight_brings_in_diagonal_loading(tmp_path, share, diagonal):
    layout = [place("1~4", "column", "C1", "X1/Y1", "X3/Y2", load=1000 * (1 - share) / 5)]
    layout += [place("1~4", "column", "C1", "X1/Y1", load=1000 * share)]
    path = write_building(tmp_path, layout, heights=[3000] * 4, weights=[1000] * 4, loads={"own_weight": False})
    building = building_of(read_project(path))
    assert bool(Loading(building, prepare(building).elastic, ["+X"]).diagonals) == diagonal
