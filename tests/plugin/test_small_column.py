"""The small column in space: its fit, its size, its stiffness and its strength."""

import math

import numpy as np
import pytest
from own_models import WEAK, last_load, loaded, pattern, post_in_space, rc, strength
from plugin_checks import Building, by_plug_in, by_run, largest_difference, yield_ratio
from pytest import approx
from small_column_checks import SECTIONS, frame_finishes, random_frame

import pushover_mn as pmn
from pushover_mn.model.members import small_column
from pushover_mn.model.members.lone_members import Accuracy

pytestmark = pytest.mark.slow

SHORT = rc(WEAK, Ec=25000, h0=2000)
EA, EI = 2.5e7 * 0.36, 2.5e7 * 0.0108


@pytest.mark.parametrize(("fields", "share", "degrees"), [(SECTIONS[4], -0.05, 110), (SECTIONS[5], -0.035, 205)])
def test_src_and_precast_columns_yield_just_inside_their_surfaces(ops, fields, share, degrees):
    section = pmn.section(**fields)
    assert 0.95 < yield_ratio(ops, section, share * section.concrete_area * section.Fc / 1e3, degrees) < 1.01


def test_the_fit_is_the_same_each_time():
    found = []
    for _ in range(2):
        small_column._hinge.cache_clear()
        small_column._standard_hinge.cache_clear()
        fit = small_column.ColumnFitter(SHORT, Accuracy("lower", loss=0.03), 2000, 12).hinge()
        found.append(np.concatenate([each.compression for each in fit.sections]))
    assert np.array_equal(*found)


@pytest.mark.parametrize("transformation", ["Linear", "PDelta"])
@pytest.mark.parametrize(("guided", "factor"), [(True, 12), (False, 3)])
def test_it_has_the_columns_stiffness_in_twelve_nodes_clear_of_the_floors(ops, transformation, guided, factor):
    post_in_space(ops, (0, 0, 2.5), guided)
    zones = (0.3, 0.2) if guided else (0.5, 0)
    pmn.add_column(ops, SHORT, 1, 2, units="kN-m", transformation=transformation, rigid_zones=zones)
    heights = [ops.nodeCoord(node, 3) for node in ops.getNodeTags()[2:]]
    assert len(heights) <= 12 and min(heights) > 0.01 and max(heights) < 2.49
    loaded(ops, {2: (10, -5, -1)})
    assert ops.nodeDisp(2)[:3] == approx([80 / (factor * EI), -40 / (factor * EI), -2 / EA], rel=0.01)


def test_a_load_along_it_gives_the_fixed_end_moments(ops):
    post_in_space(ops, (0, 0, 2.0), guided=True)
    ops.fix(2, 1, 1, 0, 0, 0, 0)
    element = pmn.add_column(ops, SHORT, 1, 2, units="kN-m")
    pattern(ops, 3, {})
    ops.eleLoad("-ele", element, "-type", "-beamUniform", 30.0, 0.0)
    loaded(ops, {})
    assert abs(ops.eleResponse(element, "localForce")[5]) == approx(30 * 2.0**2 / 12, rel=0.01)


@pytest.mark.parametrize(("dof", "sign"), [(1, 1), (2, -1)])
def test_it_cracks_as_the_skeleton_does(ops, dof, sign):
    section = rc(Ec=25000, h0=3600)
    skeleton = pmn.skeleton(section, [1500]).iloc[0]
    post_in_space(ops, (0, 0, 3.6), guided=True)
    pmn.add_column(ops, section, 1, 2, units="kN-m", cracking=True, axial=1500)
    loaded(ops, {2: (0, 0, -1500)}, {2: sign * np.eye(2)[dof - 1]})
    K0, Mc, My = 12 * EI / 3.6**3, skeleton.Mc_kNm, skeleton.My_kNm
    halfway = (Mc + My / skeleton.alpha_y) / 3.6 / K0
    assert last_load(ops, 2, sign * halfway, dof, steps=5) == approx((Mc + My) / 3.6, rel=0.02)


def test_a_monitor_sees_the_cap_follow_the_axial_force_in_newtons_and_millimetres(ops):
    for N in (0, 2500):
        post_in_space(ops, (0, 0, 2000), guided=True)
        monitor = pmn.Monitor(ops, units="N-mm")
        monitor.watch(pmn.add_column(ops, SHORT, 1, 2, units="N-mm"))
        loaded(ops, {2: (0, 0, -1e3 * N)}, {2: (800, 600)}, test=("NormUnbalance", 10.0, 20))
        assert 0.95 < last_load(ops, 2, 30.0, steps=6, monitor=monitor) / strength(SHORT, N, "Qsu_kN") < 1.003
        assert "shear" in set(monitor.events.event)


def test_a_loss_that_the_fit_cannot_keep_gives_the_chain_and_a_note(ops, caplog):
    assert 0.99 < yield_ratio(ops, rc(), 1500, 30, loss=0.009) < 1.003
    assert "so it is a chain" in caplog.text and len(ops.getNodeTags()) > 100


def test_a_fit_that_loses_more_stays_small_and_says_how_much(ops, caplog):
    section = pmn.section(**SECTIONS[4] | {"steel": "H-550x250x14x28", "steel_grade": "SN490"}, hoops="2-D13@100")
    post_in_space(ops, (0, 0, 3.0), guided=True)
    pmn.add_column(ops, section, 1, 2, units="kN-m", transformation="PDelta", rigid_zones=(0.3, 0.3))
    assert len(ops.getNodeTags()) - 2 <= 12
    assert "% of its shear strength" in caplog.text and "bending strength" not in caplog.text


def test_a_load_beyond_its_strength_does_not_converge(ops):
    post_in_space(ops, (0, 0, 2.0))
    pmn.add_column(ops, SHORT, 1, 2, units="kN-m")
    with pytest.raises(AssertionError):
        loaded(ops, {2: (0, 0, -15000)})
    assert math.dist(ops.nodeDisp(2)[:3], (0, 0, 0)) < 0.05


@pytest.mark.parametrize("by_push", [True, False])
def test_a_random_frame_finishes(ops, by_push):
    """examples/small_column_checks.py runs a hundred."""
    assert frame_finishes(ops, random_frame(5000), by_push)


def test_a_twisting_building_meets_run(ops):
    building = Building(xs=(0.0, 7.0), storeys=1, column_load=1500.0, centre=(4.5, 3.8), cracking=True)
    assert largest_difference(by_plug_in(ops, building, steps=15), by_run(building)) < 0.05
