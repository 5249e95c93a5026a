"""Prestress as a load, the stresses of prestressed members, and slabs, against hand calculations."""

import numpy as np
import pytest

import pushover_mn as pmn
from building_files import BEAM, COLUMN, FRAME, place, write_building
from frames import regular, write_project
from pushover_mn.solver.prepared import prepare
from pushover_mn_adapters.inputs.building.frame_file import building_of, read_project

L, H = 12_000, 4000
Pe = 2000e3
# Four bars of 804.2 mm² and 930 N/mm², stressed so that Pe remains.
TENDONS = {"tendons": "4C-SBPR930/1080-φ32", "prestress": Pe / 0.85 / (4 * 804.2 * 930), "effective": 0.85}
GIRDER = BEAM | TENDONS | {"kind": "PC", "b": 500, "D": 1000, "Fc": 42, "Ec": 30_000, "Fci": 30, "slab": 0}
DRAPED = GIRDER | {"tendon_depths": 400, "tendon_mid_depths": 800}  # e is −100 at the ends and 300 at midspan
POST = COLUMN | {"b": 800, "D": 800, "Ec": 30_000}
A, Z, I_BEAM, I_COLUMN = 500 * 1000, 500 * 1000**2 / 6, 500 * 1000**3 / 12, 800**4 / 12


def near(expected, rel=1e-3):
    return pytest.approx(expected, rel=rel)


def portal(folder, girder=DRAPED, w=0, checks=(), **keys):
    usual = regular(
        1, 1, "C1", "G1", 500, L, H, {"beam_loads": w}, rigid_zones=False, steps=10, engine="native", cracking=False
    )
    return write_project(folder, [POST], [girder], usual | {"verdict": {"checks": list(checks)}} | keys)


def secondary_by_hand(mean_primary):
    """The beam's moment X and its tension T, by the force method with fixed bases. E cancels out."""
    flexibility = [
        [L / 2 / I_BEAM + H / I_COLUMN, -(H**2) / 2 / I_COLUMN],
        [-(H**2) / 2 / I_COLUMN, H**3 / 3 / I_COLUMN + L / 2 / A],
    ]
    return np.linalg.solve(flexibility, [-mean_primary * L / 2 / I_BEAM, Pe * L / 2 / A])


@pytest.mark.parametrize(
    ("girder", "mean_e"),
    [(DRAPED, -100 + 2 / 3 * 400), (GIRDER | {"tendon_depths": 700}, 200), (GIRDER | {"tendon_depths": 500}, 0)],
)
def test_the_push_starts_from_the_secondary_moments_of_a_portal(tmp_path, girder, mean_e):
    X, T = secondary_by_hand(-Pe * mean_e)
    start = pmn.run(portal(tmp_path, girder, loads={"prestress": True})).forces.query("step == 0")
    M = start.set_index(["member", "end"])["M_kNm"] * 1e6
    assert M["F:G1-1"].to_numpy() == near(X)
    assert abs(M["F:C1-1", "bottom"]) == near(abs(X - T * H))


def test_a_beam_with_fixed_ends_has_the_secondary_moment_of_its_mean_eccentricity(tmp_path):
    """It shortens freely between two walls that do not turn, so only its curvature is restrained."""
    rigid = POST | {"b": 20_000, "D": 6000, "Ec": 1e6, "bars": "200-D25"}
    keys = regular(1, 1, "C1", "G1", 500, L, H, rigid_zones=False)
    structure = prepare(building_of(read_project(write_project(tmp_path, [rigid], [DRAPED], keys))), "X").structure
    assert structure.locked_in[-1, 1:3] / 1e6 == near(333.33, rel=2e-3)


def test_secondary_forces_move_the_hinges_and_not_the_mechanism(tmp_path):
    far = {"analysis.max_drift": 0.05, "analysis.qu_drift": 0.05}
    results = [pmn.run(portal(tmp_path, loads={"prestress": on}), changes=far) for on in (True, False)]
    peaks = [each.summary["cases"][0]["peak_base_shear_kN"] for each in results]
    assert peaks[0] == near(peaks[1], rel=5e-3)
    assert any("secondary" in line for line in results[1].summary["warnings"])


def test_a_girder_divided_by_a_joint_keeps_its_profile(tmp_path):
    def moments(*beams):
        layout = [place(1, "column", "C1", f"{x}/{y}") for x in (0, L) for y in (0, 6000)]
        layout += [place(1, "beam", "G1", f"0/{y}", f"{L}/{y}", load=10) for y in (0, 6000)]
        path = write_building(
            tmp_path, [*layout, *beams], [POST], [DRAPED, BEAM | {"name": "B"}], (), heights=[H], weights=[500]
        )
        structure = prepare(building_of(read_project(path))).structure
        return structure.locked_in[structure.arrays.is_column]

    assert moments(place(1, "beam", "B", "4000/0", "4000/6000")) == pytest.approx(moments(), rel=1e-4, abs=1e3)


def finding(result, member="F:G1-1"):
    table = result.checks.set_index(["check", "member"])
    return table.loc["allowable", member]


def test_long_term_stress_by_hand(tmp_path):
    w = 90
    result = pmn.run(portal(tmp_path, w=w, checks=["allowable"], loads={"at_transfer": 0.5}))
    X, T = secondary_by_hand(-Pe * (-100 + 2 / 3 * 400))
    corner = w * L**2 / 6 / (2 + I_BEAM / L / (I_COLUMN / H))
    found = finding(result)
    assert (found["rule"], found["case"], found["place"]) == ("pc_tension", "G+P+X", "span")
    assert found["demand"] == near((w * L**2 / 8 - corner + X - Pe * 300) / Z)
    assert found["strength"] == near((Pe - T) / A + 0.49 + 0.42)
    full = pmn.run(portal(tmp_path, DRAPED | {"prestressing": "full"}, w, ["allowable"], loads={"at_transfer": 0.5}))
    assert finding(full)["strength"] == near((Pe - T) / A)


def test_transfer_stress_by_hand(tmp_path):
    found = finding(pmn.run(portal(tmp_path, w=40, checks=["allowable"])))
    X, T = secondary_by_hand(-Pe * (-100 + 2 / 3 * 400))
    own_weight = 24.5e-6 * A  # at Fc 42
    corner = own_weight * L**2 / 6 / (2 + I_BEAM / L / (I_COLUMN / H))
    assert (found["rule"], found["case"], found["place"]) == ("transfer_tension", "G0+X0", "left")
    assert (found["demand"], found["strength"]) == near(
        (((X + Pe * 100) / 0.85 - corner) / Z, (Pe - T) / 0.85 / A + 0.91)
    )


def test_a_cracked_PRC_beam_with_bars_by_area_leaves_its_crack_width_open(tmp_path):
    girder = DRAPED | {"prestressing": "PRC", "top_bars": "3800mm2", "bottom_bars": "3800mm2", "Fc": 60}
    result = pmn.run(portal(tmp_path, girder, 125, ["allowable"]))
    assert "crack_width" in result.summary["open"]


@pytest.mark.parametrize(("field", "rule"), [({"prestress": 0.85}, "tendon_stress"), ({"Fci": 15}, "least_Fci")])
def test_limits_on_the_materials_at_transfer(tmp_path, field, rule):
    found = finding(pmn.run(portal(tmp_path, GIRDER | {"tendon_depths": 500} | field, 10, ["allowable"])))
    assert (found["rule"], found["ok"]) == (rule, False)


def beams_of(path):
    structure = prepare(building_of(read_project(path))).structure
    return {member.name: member for member in structure.members}, {each.key for each in structure.notes}


def test_a_slab_stiffens_and_strengthens_each_side_that_has_a_floor(tmp_path):
    bare, bare_notes = beams_of(write_building(tmp_path, FRAME))
    slab = BEAM | {"slab": 150, "slab_bars": "2-D10@200"}
    members, notes = beams_of(write_building(tmp_path, FRAME, beams=[slab]))
    one_side = 0.9 * 5 * 71.33 * 295 * (660 + 590)
    for name, sides in (("G1:X1/Y1~X1/Y2", 1), ("G1:X2/Y1~X2/Y2", 2), ("G1:X1/Y1~X2/Y1", 1)):
        assert members[name].ends[0].Mu_hogging - bare[name].ends[0].Mu_hogging == near(sides * one_side)
        assert members[name].ends[0].Mu_sagging == bare[name].ends[0].Mu_sagging
    assert "slab_left_out" in bare_notes - notes
    members, _ = beams_of(write_building(tmp_path, FRAME, beams=[slab | {"slab_sides": 2}]))
    EI = [each["G1:X1/Y1~X2/Y1"].planes[0].parts[0].EI for each in (members, bare)]
    assert EI[0] / EI[1] == near(1.7542)


@pytest.mark.parametrize(
    ("girder", "keys", "message"),
    [
        ({"slab": 0.15}, {}, "slab: 0.15 is not between"),
        ({"slab": "", "slab_bars": "D10@200"}, {}, "slab: gives no thickness"),
        ({"slab": 150, "slab_bars": "D11@200"}, {}, "slab_bars: 'D11@200' is not understood"),
        ({"tendon_mid_depths": 1200}, {}, "tendon_mid_depths: lie outside"),
        ({"Fci": 50}, {}, "Fci: is above Fc"),
        ({}, {"loads": {"live": [100, 100]}}, "loads.live: has 2 entries"),
        ({}, {"loads": {"live": 1800}}, "loads.live: is not below"),
        ({}, {"loads": {"heavy_snow": True}}, "loads.snow: is missing"),
    ],
)
def test_bad_input_names_its_field(tmp_path, girder, keys, message):
    with pytest.raises(pmn.InputError, match=message):
        pmn.run(portal(tmp_path, DRAPED | girder, **keys))
