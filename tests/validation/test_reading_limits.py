"""The limits of the eased rules, each on it and just past it. The numbers are typed, never imported."""

from dataclasses import replace
from types import SimpleNamespace as Of

import numpy as np
import pytest
import wall_buildings
from pytest import approx

import pushover_mn as pmn
from building_files import BEAM, COLUMN
from frames import regular, write_project
from pushover_mn.route3b import verdict as verdicts
from pushover_mn.route3b.checks.findings import Finding
from pushover_mn.route3b.ranking import demand
from pushover_mn.route3b.unknowns.blank_slabs import has_room_for_any_slab, holds_between
from pushover_mn.sections import Section, Steel
from pushover_mn.strength.shear.pc_depth import pc_beam_tension_steel
from pushover_mn.strength.walls.shear_wall import BoundaryColumn, WallSection

GIRDER = BEAM | {"slab": 0}


@pytest.mark.parametrize(("beyond", "d"), [(0, 650), (54, 750 - 254 / 56), (55, 750), (56, 750)])
def test_a_tendon_counts_up_to_a_twentieth_of_d_beyond_mid_depth(beyond, d):
    tendons = tuple(Steel(x, None, 1000, 1580, prestress=1100) for x in (-200, beyond))
    assert pc_beam_tension_steel(Section("P", "PC", 550, 1100, 36, 26e3, tendons=tendons))[1] == approx(d)


def test_a_walls_depth_takes_the_compressed_column():
    left, right = (BoundaryColumn(600, Dc, 4645, 345) for Dc in (500, 900))
    wall = WallSection(D=6700, t=180, left=left, right=right, Fc=24, pv=0.004, fyv=295, ph=0.004, fyh=295)
    assert (wall.d(1), wall.d(-1)) == (6250, 6450)  # a positive moment compresses the right end


@pytest.mark.slow
def test_a_storey_whose_wall_holds_takes_its_share_at_the_end(tmp_path):
    layout = wall_buildings.frames(2, bays=2, load=300) + wall_buildings.walls(1, end="X3") + wall_buildings.walls(2)
    result = wall_buildings.push(tmp_path, layout, 2, column={"bars": "16-D29"})
    assert {name[:2] for name in result.summary["cases"][0]["shear_failures"]} == {"W1"}
    history = result._outcome.verdicts[0].history
    arrays, Q = history.structure.arrays, history.forces.Q[-1, :, 0, 0]
    upper = (arrays.storey == 1) & ~arrays.is_beam
    assert result.storeys["beta_u"][1] == approx(Q[upper & arrays.is_wall].sum() / Q[upper].sum())


@pytest.mark.parametrize(("change", "idle"), [(0.0999, True), (0.1001, False)])
def test_a_cantilever_resists_an_earthquake_that_changes_its_moment_by_a_tenth(push, change, idle):
    frame = {"spans": [6000, 1800], "columns": [["C1", "C1", ""]], "beam_loads": 40}
    history = push([COLUMN], [GIRDER], regular(1, 2, girder="G1", frame=frame, steps=5))._outcome.verdicts[0].history
    k = [member.name for member in history.structure.members].index("F:G1-2")
    last = replace(history.states[-1], basic=history.states[-1].basic.copy())
    last.basic[k] *= 1 + change
    assert demand.demands(replace(history, states=[*history.states[:-1], last])).idle.tolist() == [
        idle and each == k for each in range(len(history.structure.members))
    ]


@pytest.mark.parametrize(("count", "capped"), [(9, False), (8, True)])
def test_bars_with_no_hinge_take_one_and_a_half_times_their_stress_up_to_that_of_a_hinge(push, count, capped):
    bars = f"{count}-D25"
    beam = GIRDER | {"b": 700, "D": 900, "top_bars": bars, "bottom_bars": bars}
    keys = regular(1, girder="G1", column="C1", weight=100, steps=5) | {"verdict": {"checks": ["bond"]}}
    result = push([COLUMN], [beam], keys)
    verdict = result._outcome.verdicts[0]
    found = next(each for each in verdict.brittle.findings if each.mark == "G1")
    used = np.abs(verdict.demands.at_push_end.M[-1]).max() / (0.9 * count * 506.7 * 345 * 835)
    assert used < 1 and (1.5 * used > 1.1) == capped
    assert (found.terms["alpha"], found.terms["sigma_D"]) == (1, approx(345 * min(1.5 * used, 1.1), rel=1e-3))


@pytest.mark.slow
@pytest.mark.parametrize(("share", "group"), [(0.1999, "A"), (0.2001, "D")])
def test_no_more_than_a_fifth_of_qu_is_left_out(tmp_path, monkeypatch, share, group):
    keys = regular(1, 3, "C1", "G1", 3700, frame={"beam_loads": 25, "beams": [["G1", "G1", "ODD"]]}, steps=10)
    keys["verdict"] = {"beam_margin": [2, 2]}
    beams = [GIRDER | {"hoops": "6-D16@100"}, GIRDER | {"name": "ODD", "Qsu": 240}]
    path = write_project(tmp_path, [COLUMN | {"bars": "12-D22"}], beams, keys)
    Qu = pmn.run(path, changes={"weights": [100]}).storeys["Qu_kN"][0]
    monkeypatch.setattr(verdicts, "shear_carried", lambda history, columns, at: share * Qu * 1e3 * bool(columns))
    changes = {"weights": [Qu / 0.44]}
    assert pmn.run(path, changes=changes).storeys["group_rank"][0] == group


def storeys(Qu, Qun, Ds=0.3, walls=None):
    need = Of(Ds=Ds, Qun=Qun, ductility=Of(wall_group=walls))
    return [Of(members=[], storeys=[Of(is_ordinary=True, capacity=Of(Qu=Qu), requirement=need, reserve=Qu / Qun)])]


@pytest.mark.parametrize(
    ("Qu", "walls", "ratio", "has_room"),
    [
        (450.1, None, 0.75, True),
        (449.9, None, 0.75, False),
        (450.1, None, 0.751, False),
        (550.1, "A", 0.5, True),
        (549.9, "A", 0.5, False),
    ],
)
def test_a_blank_slab_needs_no_second_look_with_room_for_the_worst_ds(Qu, walls, ratio, has_room):
    checks = Of(findings=[Finding("allowable", "long_beam", "G", demand=ratio, strength=1.0)])
    assert has_room_for_any_slab(storeys(Qu, 300, walls=walls), checks) == has_room


@pytest.mark.parametrize(("Qun_with_slab", "holds"), [(400, True), (400.1, False)])
def test_qu_with_no_slab_must_reach_qun_with_one(Qun_with_slab, holds):
    assert holds_between(storeys(400, 300), storeys(500, Qun_with_slab)) == holds
