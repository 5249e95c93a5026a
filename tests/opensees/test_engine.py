"""OpenSees against the native engine. They share the limits and the loads, and neither's equations."""

from dataclasses import replace

import numpy as np
import pytest
import wall_buildings
from pytest import approx

import pushover_mn as pmn
from building_files import BEAM, COLUMN, FRAME, place, write_building
from designs import random_building
from frames import RC1, beam, random_frame, regular, write_project
from pushover_mn.model.limits.limits import HingePlace, LimitKind
from pushover_mn.model.structure.structure import Basic
from pushover_mn.solver.prepared import prepare
from pushover_mn_adapters.inputs.building.frame_file import building_of, read_project
from pushover_mn_adapters.opensees.building import driver
from pushover_mn_adapters.opensees.building.jobs import guide_of, job_of
from pushover_mn_adapters.results.analysis import analyse
from pushover_mn_adapters.results.cross_check import cross_check_notes, differences_of
from pushover_mn_adapters.results.engines import NATIVE, Pushes, Watch, gathered, native_history

pytestmark = pytest.mark.slow


def on_both_engines(path):
    """The native history, once OpenSees has given the same shears, twists and member forces."""
    building = building_of(read_project(path).changed({"analysis.engine": "native"}))
    outcome = analyse(building, isolated=False, cross_check=True)
    (native,), (opensees,) = (verdict.history for verdict in outcome.verdicts), outcome.cross_check.values()
    assert native.complete and opensees.complete
    assert outcome.differences[native.direction].share < 0.002
    assert opensees.twist[-1] == approx(native.twist[-1], rel=0.01, abs=native.structure.analysis.max_drift / 200)
    for force in (Basic.N, Basic.MX_START, Basic.MX_END, Basic.MY_START, Basic.MY_END):
        largest = np.abs(native.basic[..., force]).max() + 1e4
        assert opensees.basic[0, :, force] == approx(native.basic[0, :, force], abs=0.002 * largest)
        assert opensees.basic[-1, :, force] == approx(native.basic[-1, :, force], abs=0.02 * largest)
    assert opensees.largest_excess() < 1e-3
    return native


@pytest.mark.parametrize("seed", [3, 5, 8, 11])
def test_small_irregular_buildings_that_twist(tmp_path, seed):
    design = random_building(seed, 4, 3).analysed(p_delta=seed % 2 == 1, cracking=True)
    assert abs(on_both_engines(design.write(tmp_path)).twist[-1, -1]) > 5e-4


@pytest.mark.parametrize("seed", [1, 6, 9])
def test_plane_frames(tmp_path, seed):
    on_both_engines(write_project(tmp_path, *random_frame(seed, 4, p_delta=seed == 9, cracking=True)))


def test_floors_held_against_twist(tmp_path):
    analysis = {"directions": ["30"], "twist": False}
    assert not on_both_engines(write_building(tmp_path, mass_centre=[3000, 1000], analysis=analysis)).twist.any()


def test_haunched_beams_that_hinge_in_their_span(tmp_path):
    """The load's simple moment is above the midspan's strength, so those springs start with a preload."""
    beams = [BEAM | {"D": 900, "midspan": "M"}, BEAM | {"name": "M", "D": 600, "bottom_bars": "2-D25"}]
    layout = [row | {"load": 50} if row["member"] == "beam" else row for row in FRAME]
    native = on_both_engines(write_building(tmp_path, layout, beams=beams, analysis={"directions": ["+X"]}))
    assert any(group.place == HingePlace.SPAN and group.value.min() < 0 for group in native.limits.groups)
    assert any(event.place == HingePlace.SPAN and event.name == "yield" for event in native.events)


def test_locked_in_forces_of_prestress(tmp_path):
    tendons = {"kind": "PC", "Fc": 48, "tendons": "2C-7-SWPR7BL-12.7", "tendon_depths": "200 300"}
    beams = [BEAM | tendons | {"tendon_mid_depths": "500 600"}]
    native = on_both_engines(write_building(tmp_path, beams=beams, analysis={"directions": ["-Y"]}))
    assert np.abs(native.structure.locked_in).max() > 1e7
    keys = regular(1, column="C1", girder="G1", frame={"beam_loads": 40}) | {"verdict": {"checks": ["allowable"]}}
    native = on_both_engines(write_project(tmp_path / "plane", [COLUMN], beams, keys))
    assert np.abs(native.structure.locked_in).max() > 1e7


@pytest.mark.parametrize(
    ("storeys", "wall", "failure"),
    [
        (1, {"t": 150, "horizontal": "D10@150"}, "shear"),
        (1, {"openings": "1800x1200@2100:900"}, "shear"),
        (5, {}, "yield"),
    ],
)
def test_one_bay_walls(tmp_path, storeys, wall, failure):
    layout = wall_buildings.frames(storeys, load=100) + wall_buildings.walls(f"1~{storeys}")
    wall_buildings.push(tmp_path, layout, storeys, wall)
    native = on_both_engines(tmp_path / "building.toml")
    assert any(native.structure.members[event.member].panel and event.name == failure for event in native.events)


def test_a_skew_wall_off_centre(tmp_path):
    skew = [place("1~2", member, mark, "X1/Y1", "X2/Y2") for member, mark in (("beam", "G1"), ("wall", "W1"))]
    native = on_both_engines(write_building(tmp_path, FRAME + skew, analysis={"directions": ["+Y"], "p_delta": True}))
    assert len(native.structure.panels) == 2


def test_the_result_does_not_depend_on_the_first_springs(tmp_path):
    layout = [row | {"storey": 1} for row in FRAME]
    columns = [COLUMN | {"b": 500, "D": 500, "bars": "8-D19"}]
    path = write_building(tmp_path, layout, columns, heights=[3800], weights=[1000], mass_centre=[4000, 2000])
    model = prepare(building_of(read_project(path)))
    native = native_history(model, "60", Watch())
    job, guide = job_of(model.elastic.equations, model.limits, "60"), guide_of(native)
    assert guide.sprung.mean() < 0.05
    guided, blind = (list(driver.push(job, each)) for each in (guide, replace(guide, sprung=guide.sprung & False)))
    assert guided.count(driver.Restart()) == 1 < blind.count(driver.Restart())
    guided, blind = (gathered(model.structure, model.limits, "60", each, Watch()) for each in (guided, blind))
    assert blind.load[-1] == approx(guided.load[-1], rel=1e-3)
    assert blind.largest_excess() < 1e-3


def test_each_format_has_its_own_engine_by_default(tmp_path):
    frame = write_project(tmp_path / "plane", [RC1], [beam()], regular() | {"analysis": {"directions": ["+X"]}})
    building = write_building(tmp_path / "space", analysis={"directions": ["+X"]})
    plane, space, asked = pmn.run(frame), pmn.run(building), pmn.run(building, engine="opensees")
    assert [each.summary["engine"] for each in (plane, space, asked)] == ["opensees", "native", "opensees"]
    assert asked.storeys["Qu_kN"].tolist() == approx(space.storeys["Qu_kN"].tolist(), rel=0.002)
    assert asked.storeys["Ds"].tolist() == space.storeys["Ds"].tolist()
    assert space.summary["cross_check"] is None


def test_a_cross_check_is_printed_and_stored(tmp_path):
    result = pmn.run(
        write_project(tmp_path, [RC1], [beam()], regular(engine="opensees", directions=["+X", "-X"])), cross_check=True
    )
    check = result.summary["cross_check"]
    assert (check["engine"], [case["direction"] for case in check["cases"]]) == ("native", ["+X", "-X"])
    assert 0 < check["largest_difference"] < 0.002
    assert f"differ by at most {100 * check['largest_difference']:.2f} %" in str(result)


def test_a_cross_check_warns_of_a_difference_and_of_a_push_cut_short(tmp_path):
    model = prepare(building_of(read_project(write_project(tmp_path, [RC1], [beam()], regular()))), "X")
    native = native_history(model, "+X", Watch())
    stronger = replace(native, states=[replace(state, load=1.25 * state.load) for state in native.states])
    short = replace(native, states=native.states[:5], stop_reason="no_convergence")
    for other, share, key in ((stronger, 0.2, "engines_differ"), (short, 0, "one_engine_stopped")):
        pushes = Pushes(NATIVE, {"+X": native}, {"+X": other})
        differences = differences_of(pushes)
        assert differences["+X"].share == approx(share)
        assert [each.key for each in cross_check_notes(pushes, differences)] == [key]


def test_a_beam_cracks_both_ways(tmp_path):
    """Gravity cracks both ends in hogging, and the push then cracks one in sagging."""
    keys = regular(1, frame={"beam_loads": 80})
    native = on_both_engines(write_project(tmp_path, [RC1], [beam()], keys))
    cracks = next(g for g in native.limits.groups if (g.kind, g.place) == (LimitKind.CRACK, HingePlace.START))
    assert (cracks.excess(native.basic).max(axis=0)[-1] > 0).all()
