"""Columns and beams against hand calculations and exact strengths, in a plane and in space."""

import math

import numpy as np
import pytest
from own_models import WEAK, last_load, loaded, pattern, post, post_in_space, rc, strength
from plugin_checks import BEAM, BIAXIAL, Building, by_plug_in, by_run, largest_difference, newton, yield_ratio
from pytest import approx
from scipy.spatial.transform import Rotation

import pushover_mn as pmn

pytestmark = pytest.mark.slow

SKEW = BIAXIAL[-1]
STATED = {"name": "G", "kind": "RC", "b": 400, "D": 800, "Fc": 30, "Mu_top": 600, "Mu_bottom": 400}


@pytest.mark.parametrize(("guided", "factor", "within"), [(True, 12, 0.002), (False, 3, 0.007)])
@pytest.mark.parametrize("transformation", ["Linear", "PDelta"])
def test_the_springs_leave_the_column_its_stiffness(ops, guided, factor, within, transformation):
    section = rc(Ec=25000)
    post(ops, 3.6, guided)
    pmn.add_column(ops, section, 1, 2, units="kN-m", transformation=transformation, stiffness_factor=0.8)
    loaded(ops, {2: (10, -1)})
    assert ops.nodeDisp(2, 1) == approx(10 * 3.6**3 / (factor * 0.8 * 2.5e7 * 0.0108), rel=within)
    assert ops.nodeDisp(2, 2) == approx(-3.6 / (2.5e7 * 0.36), rel=0.01)


def test_a_cracked_column_reaches_yield_at_the_skeletons_secant(ops):
    section = rc(Ec=25000, h0=3600)
    skeleton = pmn.skeleton(section, [1500]).iloc[0]
    post(ops, 3.6)
    pmn.add_column(ops, section, 1, 2, units="kN-m", cracking=True, axial=1500, points=64)
    loaded(ops, {2: (0, -1500)}, {2: (1,)})
    K0, Mc, My = 12 * 2.5e7 * 0.0108 / 3.6**3, skeleton.Mc_kNm, skeleton.My_kNm
    cracks, yields = 2 * Mc / 3.6 / K0, 2 * My / 3.6 / (skeleton.alpha_y * K0)
    assert last_load(ops, 2, cracks) == approx(2 * Mc / 3.6, rel=0.005)
    assert last_load(ops, 2, (cracks + yields) / 2) == approx((Mc + My) / 3.6, rel=0.005)


@pytest.mark.parametrize(("fields", "N", "degrees"), list(zip(BIAXIAL, (3000, 0, 5000, 9000), (20, 137, 225, 300))))
def test_a_cantilever_in_space_yields_just_inside_its_surface(ops, fields, N, degrees):
    assert 0.95 < yield_ratio(ops, pmn.section(**fields), N, degrees) < 1.003
    assert len(ops.getNodeTags()) <= 2 + 12


def test_accuracy_can_be_traded_for_size(ops):
    section, nodes = pmn.section(**BIAXIAL[0]), []
    for options, least in (
        ({"loss": 0.015}, 0.98),
        ({"loss": 0.015, "N_range": (2000, 4000)}, 0.98),
        ({"loss": 0.08}, 0.92),
    ):
        assert least < yield_ratio(ops, section, 3000, 50, model="chain", **options) < 1.003
        nodes.append(len(ops.getNodeTags()))
    assert nodes[0] > nodes[1] > nodes[2]


@pytest.mark.parametrize("transformation", ["Linear", "PDelta", "Corotational"])
@pytest.mark.parametrize("model", ["hinge", "fibre"])
def test_a_column_in_space_is_the_same_at_any_orientation(ops, transformation, model):
    section, found = pmn.section(**SKEW), []
    options = {"model": model, "transformation": transformation} | ({"loss": 0.08} if model == "hinge" else {})
    for turn in (Rotation.identity(), Rotation.from_rotvec([0.4, -0.9, 0.3])):
        post_in_space(ops, turn.apply([0, 0, 4.5]))
        element = pmn.add_column(
            ops, section, 1, 2, units="kN-m", x_axis=turn.apply([1, 0, 0.3]), rigid_zones=(0.5, 0), **options
        )
        monitor = pmn.Monitor(ops, units="kN-m")
        monitor.watch(element)
        loaded(ops, {2: turn.apply([0, 0, -6000])}, {2: turn.apply([0.8, -0.6, 0])}, test=("NormUnbalance", 1e-2, 20))
        ops.integrator("LoadControl", 100.0)
        assert ops.analyze(8) == 0
        monitor.step()
        found.append([*turn.inv().apply(ops.nodeDisp(2)[:3]), *monitor.table.iloc[0][["Mx_kNm", "My_kNm"]]])
    assert found[1] == approx(found[0], rel=1e-3)
    sway, moments = np.array(found[0][:2]), np.array(found[0][3:])
    assert moments == approx(4.0 * np.array([640, -480]) + (transformation != "Linear") * 6000 * sway, rel=0.003)


@pytest.mark.parametrize(("axis", "sign"), [("X", 1), ("X", -1), ("Y", 1), ("Y", -1)])
def test_fibres_in_space_bend_along_an_axis_as_those_in_a_plane(ops, axis, sign):
    across = {"tendon_depths": "400 800", "tendon_offsets": "150 300"} if axis == "Y" else {"tendon_offsets": "200 600"}
    section, dof = pmn.section(**SKEW | across), 1 + "XY".index(axis)
    post(ops, 4.0, guided=False)
    pmn.add_column(ops, section, 1, 2, units="kN-m", model="fibre", axis=axis)
    loaded(ops, {2: (0, -5000)}, {2: (sign,)})
    in_plane = last_load(ops, 2, sign * 0.04)
    post_in_space(ops, (0, 0, 4))
    pmn.add_column(ops, section, 1, 2, units="kN-m", model="fibre")
    loaded(ops, {2: (0, 0, -5000)}, {2: sign * np.eye(2)[dof - 1]})
    assert last_load(ops, 2, sign * 0.04, dof) == approx(in_plane, rel=0.01)


@pytest.mark.parametrize("degrees", [0, 50, 270])
@pytest.mark.parametrize("transformation", ["Linear", "PDelta"])
def test_both_caps_act_on_an_ellipse(ops, degrees, transformation):
    section = rc(WEAK, h0=1200, hoops_y="4-D13@100")
    push = np.array([math.cos(math.radians(degrees)), math.sin(math.radians(degrees))])
    post_in_space(ops, (0, 0, 1.2), guided=True)
    pmn.add_column(ops, section, 1, 2, units="kN-m", loss=0.05, transformation=transformation)
    loaded(ops, {2: (0, 0, -1500)}, {2: push}, test=("NormUnbalance", 1e-2, 20))
    dof = int(np.abs(push).argmax())
    shear = last_load(ops, 2, 0.012 * push[dof], dof + 1, steps=6) * push
    if transformation == "PDelta":
        shear += 1500 * np.array(ops.nodeDisp(2)[:2]) / 1.2
    assert 1 - 0.05 < np.hypot(*shear / pmn.capacity(section, 1500).Qsu_kN) < 1.003


@pytest.mark.parametrize("in_space", [False, True])
@pytest.mark.parametrize("nodes", [(1, 2), (2, 1)])
@pytest.mark.parametrize(("sign", "Mu"), [(-1, 600), (1, 400)])
def test_a_beam_has_its_top_up_whichever_way_it_is_drawn(ops, in_space, nodes, sign, Mu):
    if in_space:
        post_in_space(ops, (-2.4, 3.2, 0))
    else:
        ops.model("basic", "-ndm", 2, "-ndf", 3)
        ops.node(1, 0.0, 0.0)
        ops.node(2, 4.0, 0.0)
        ops.fix(1, 1, 1, 1)
    zones = (0.5, 0.0) if nodes == (1, 2) else (0.0, 0.5)
    pmn.add_beam(ops, pmn.read_beams([STATED | {"Ec": 25000}])["G"], *nodes, units="kN-m", rigid_zones=zones)
    pattern(ops, 1, {2: (0, 0, sign) if in_space else (0, sign)})
    table = pmn.push(ops, 2, 2 + in_space, sign * 0.04, 20)
    assert table.load_factor.iloc[0] == approx(0.002 * 3 * 2.5e7 * 0.4 * 0.8**3 / 12 / 3.5**3, rel=0.007)
    assert table.load_factor.iloc[-1] == approx(Mu / 3.5, rel=0.002)


def test_a_beam_takes_its_right_end_and_the_shear_of_its_own_load(ops):
    rows = [STATED | {"right_end": "R", "Qsu": 2000}, STATED | {"name": "R", "Mu_top": 300, "Qsu": 2000}]
    for beam, shear in (
        (pmn.read_beams(rows)["G"], (400 + 300) / 4),
        (pmn.read_beams([STATED | {"Qsu": 150}])["G"], 150 - 40),
    ):
        ops.wipe()
        ops.model("basic", "-ndm", 2, "-ndf", 3)
        ops.node(1, 0.0, 0.0)
        ops.node(2, 4.0, 0.0)
        ops.fix(1, 1, 1, 1)
        ops.fix(2, 0, 0, 1)
        element = pmn.add_beam(ops, beam, 1, 2, units="kN-m")
        pattern(ops, 1, {2: (0, 40)})  # the support's share of the beam's load
        ops.eleLoad("-ele", element, "-type", "-beamUniform", -20.0)
        newton(ops)
        assert ops.analyze(10) == 0
        ops.loadConst("-time", 0.0)
        pattern(ops, 2, {2: (0, 1)})
        assert last_load(ops, 2, 0.04, dof=2) == approx(shear, rel=0.003)


@pytest.mark.parametrize("cracking", [False, True])
def test_a_twisting_building_meets_run(ops, cracking):
    """examples/plugin_checks.py does the same with twelve columns."""
    building = Building(xs=(0.0, 7.0), storeys=1, column_load=1500.0, centre=(4.5, 3.8), cracking=cracking)
    assert largest_difference(by_plug_in(ops, building, steps=25, loss=0.02, model="chain"), by_run(building)) < 0.02


@pytest.mark.parametrize(
    ("top", "options", "words"),
    [
        ((0, 3), {"loss": 0.02}, "loss is for 3D"),
        ((0, 3), {"cracking": True}, "go together"),
        ((0, 3), {"cracking": True, "axial": 1e6}, "axial is"),
        ((0, 3), {"model": "fibre", "points": 32}, "points is for hinges"),
        ((0, 3), {"model": "fiber"}, "Unknown model"),
        ((0, 3), {"N_range": (500, 100)}, "N_range"),
        ((0, 3), {"shear": "aci"}, "Unknown shear"),
        ((0, 3), {"transformation": "pdelta"}, "Unknown transformation"),
        ((0, 0, 3), {"axis": "Y"}, "axis is for 2D"),
        ((0, 0, 3), {"loss": 2}, "loss is 2"),
        ((3, 0, 0), {}, "Give as x_axis a direction across"),
    ],
)
def test_bad_options_leave_the_model_as_it_was(ops, top, options, words):
    if len(top) == 2:
        post(ops, 3.0)
    else:
        post_in_space(ops, top)
    with pytest.raises(pmn.InputError, match=words):
        pmn.add_column(ops, rc(), 1, 2, units="kN-m", **options)
    with pytest.raises(pmn.InputError, match="A beam is needed"):
        pmn.add_beam(ops, BEAM, 1, 2, units="kN-m")
    assert ops.getNodeTags() == [1, 2]


def test_a_column_carries_its_own_weight(ops):
    post(ops, 1.5)
    element = pmn.add_column(ops, rc(WEAK), 1, 2, units="kN-m", transformation="PDelta")
    pattern(ops, 3, {})
    ops.eleLoad("-ele", element, "-type", "-beamUniform", 0.0, -1000.0)
    loaded(ops, {}, {2: (1,)})
    assert last_load(ops, 2, 0.003) + 1500 * 0.002 == approx(strength(rc(WEAK, h0=1500), 1500, "Qsu_kN"), rel=0.005)


def test_what_is_left_out_or_doubtful_is_said_once(ops, caplog):
    post(ops, 3.0, guided=False)
    pmn.add_column(ops, rc(h0=3000), 1, 2, units="kN-m")
    assert "overstates its shear cap: give 6000 mm" in caplog.text
    ops.node(3, 6.0, 3.0)
    beam = pmn.read_beams([BEAM | {"slab": 150, "slab_bars": "D13@200"}])["G"]
    for _ in range(2):
        pmn.add_beam(ops, beam, 2, 3, units="kN-m")
    assert caplog.text.count("slab is left out") == 1
