"""The settings of OpenSees' own examples give the right value, or stop. None gives a wrong one in silence."""

import subprocess
import sys

import pytest
from own_models import RC, WEAK, last_load, loaded, pattern, portal, post, rc, strength
from plugin_checks import UNITS, newton, portal_finishes, random_portal
from pytest import approx

import pushover_mn as pmn

WM = "wakabayashi-minami"


@pytest.mark.parametrize("units", UNITS)
def test_equal_newton_steps_finish_as_with_fibre_columns(ops, units):
    """examples/plugin_checks.py runs many more, beside fibre columns."""
    assert all(portal_finishes(ops, random_portal(seed), units, "hinge") for seed in range(5000, 5012))


def test_a_fixed_tolerance_serves_in_newtons_and_millimetres(ops):
    portal(ops, rc(), "N-mm")
    loaded(ops, {3: (0, -1.5e6), 4: (0, -1.5e6)}, {3: (1000,)}, test=("NormUnbalance", 1e-2, 50))
    ops.integrator("DisplacementControl", 3, 1, 1.0)
    assert ops.analyze(70) == 0


@pytest.mark.parametrize("fields", [RC, WEAK | {"h0": 600, "hoops": "2-D6@300"}], ids=["hinge", "cap"])
@pytest.mark.parametrize("on", [1, 2, 3], ids=["current", "initial", "committed"])
def test_rayleigh_damping_carries_nothing_past_the_strength(ops, on, fields):
    height = 3.6 if fields is RC else 1.5
    section = rc(fields, h0=1000 * height)
    post(ops, height)
    pmn.add_column(ops, section, 1, 2, units="kN-m")
    ops.mass(2, 153.0, 0.0, 0.0)
    loaded(ops, {2: (0, -1500)})
    factors = [0.0] * 4
    factors[on] = 2 * 0.03 / ops.eigen("-fullGenLapack", 1)[0] ** 0.5
    ops.rayleigh(*factors)
    ops.timeSeries("Trig", 2, 0.0, 1.0, 0.5, "-factor", 6.0)
    ops.pattern("UniformExcitation", 2, 1, "-accel", 2)
    ops.wipeAnalysis()
    for command in (
        ("system", "BandGeneral"),
        ("test", "NormDispIncr", 1e-9, 50),
        ("integrator", "Newmark", 0.5, 0.25),
    ):
        getattr(ops, command[0])(*command[1:])
    ops.analysis("Transient")
    shears = []
    for _ in range(80):
        assert ops.analyze(1, 0.005) == 0
        ops.reactions("-dynamic")
        shears.append(abs(ops.nodeReaction(1, 1)))
    assert max(shears) == approx(min(strength(section, 1500, "Qmu_kN"), strength(section, 1500, "Qsu_kN")), rel=0.012)


@pytest.mark.parametrize("algorithm", [("ModifiedNewton", "-initial"), ("Newton", "-initial")])
def test_iterating_on_the_initial_stiffness_never_passes_outside_the_polygon(ops, algorithm):
    portal(ops, rc())
    loaded(ops, {3: (0, -1500), 4: (0, -1500)}, {3: (0.5,), 4: (0.5,)})
    ops.integrator("DisplacementControl", 3, 1, 0.001)
    ops.test("NormDispIncr", 1e-5, 20)
    shears = []
    for _ in range(40):
        ops.algorithm(*algorithm)
        if ops.analyze(1) != 0:
            ops.algorithm("Newton")
            assert ops.analyze(1) == 0
        shears.append(ops.getTime())
    assert 0.98 < max(shears) / (4 * strength(rc(), 1500, "Mu_pos_kNm") / 3.6) < 1


@pytest.mark.parametrize("load", [(0, -14000), (0, 2300), (520, -1500)], ids=["N_max", "N_min", "Mu"])
@pytest.mark.parametrize("test", [("NormUnbalance", 1e-2, 50), ("NormDispIncr", 1e-6, 50)])
def test_a_load_beyond_the_strength_does_not_converge(ops, load, test):
    post(ops, 3.6)
    pmn.add_column(ops, rc(), 1, 2, units="kN-m")
    pattern(ops, 1, {2: load})
    newton(ops, *test)
    assert ops.analyze(10) != 0
    assert max(map(abs, ops.nodeDisp(2))) < 0.05


def test_fixing_a_level_afterwards_does_not_lock_the_hinges(ops):
    post(ops, 3.6)
    for freedom in (1, 2, 3):
        ops.remove("sp", 1, freedom)
    pmn.add_column(ops, rc(), 1, 2, units="kN-m", points=64, cantilever=False)
    ops.fixY(0.0, 1, 1, 1)
    loaded(ops, {2: (0, -1500)}, {2: (1,)})
    assert last_load(ops, 2, 0.05) == approx(strength(rc(h0=3600), 1500, "Qmu_kN"), rel=0.002)
    ops.fixY(3.6, 0, 1, 0, "-tol", 0.01)
    with pytest.raises(pmn.InputError, match="locks its hinge"):
        pmn.push(ops, 2, 1, 0.06)


@pytest.mark.parametrize("shear", ["arakawa-mean", "lower"])
@pytest.mark.parametrize("cantilever", [None, True])
def test_a_cantilever_has_the_cap_of_twice_its_height(ops, caplog, shear, cantilever):
    post(ops, 1.2, guided=False)
    pmn.add_column(ops, rc(WEAK), 1, 2, units="kN-m", shear=shear, cantilever=cantilever)
    assert ("cantilever's shear cap" in caplog.text) == (cantilever is None)
    loaded(ops, {2: (0, -1500)}, {2: (1,)})
    assert last_load(ops, 2, 0.02) == approx(strength(rc(WEAK, h0=2400), 1500, "Qsu_kN", shear=shear), rel=0.003)


def test_columns_may_come_before_their_beam(ops):
    shears = []
    for beam_first in (True, False):
        portal(ops, rc(WEAK), height=1.5, beam_first=beam_first)
        loaded(ops, {3: (0, -1500), 4: (0, -1500)}, {3: (1,)})
        shears.append(last_load(ops, 3, 0.02))
    assert shears[1] == approx(shears[0], rel=1e-4)
    assert shears[0] == approx(2 * strength(rc(WEAK, h0=1500), 1500, "Qsu_kN"), rel=0.005)


@pytest.mark.parametrize("transformation", ["PDelta", "Corotational"])
def test_p_delta_acts_on_the_slip_of_the_cap(ops, transformation):
    section = rc(b=700, D=700, bars="20-D29", bar_grade="SD390", hoops="2-D10@150", h0=2000)
    post(ops, 2.0)
    pmn.add_column(ops, section, 1, 2, units="kN-m", shear=WM, transformation=transformation)
    loaded(ops, {2: (0, -3000)}, {2: (1,)})
    shear = last_load(ops, 2, 0.06)
    assert shear == approx(1375 - 3000 * 0.03, rel=0.004)
    ops.reactions()
    assert ops.nodeReaction(1, 3) + ops.nodeReaction(2, 3) == approx(shear * 2.0 + 3000 * 0.06, rel=0.004)


def cycled(ops, model, monitor=None):
    """The rise of the top, in mm, after five cycles of 1 % drift."""
    post(ops, 3.6)
    element = pmn.add_column(ops, rc(), 1, 2, units="kN-m", model=model)
    monitor.watch(element)
    loaded(ops, {2: (0, -1500)}, {2: (1,)})
    for target in [0.036, -0.036] * 5 + [0.0]:
        pmn.push(ops, 2, 1, target, 12, monitor)
    return 1000 * ops.nodeDisp(2, 2)


def test_fibres_do_not_grow_in_cycles_and_the_monitor_warns_of_hinges_that_do(ops):
    monitor = pmn.Monitor(ops, units="kN-m")
    assert cycled(ops, "fibre", monitor) == approx(-0.605, abs=0.03)
    assert not any("fibre" in line for line in monitor.notes)
    monitor = pmn.Monitor(ops, units="kN-m")
    assert cycled(ops, "hinge", monitor) > 10
    assert any('model="fibre"' in line for line in monitor.notes)


OWN_LOOP = """
ops.test("NormDispIncr", 1e-8, 50)
for step in range(50):
    ops.integrator("DisplacementControl", 2, 1, 0.001)
    assert ops.analyze(1) == 0
print(ops.getTime())"""


@pytest.mark.slow
@pytest.mark.parametrize("pushing", ["print(pmn.push(ops, 2, 1, 0.05).load_factor.iloc[-1])", OWN_LOOP])
def test_a_model_that_was_set_to_sparse_general_survives(pushing):
    """That solver ends the process when it is given a new integrator, so this runs in another."""
    script = f"""
import pushover_mn as pmn
ops = pmn.load_opensees()
ops.model("basic", "-ndm", 2, "-ndf", 3)
ops.node(1, 0.0, 0.0); ops.node(2, 0.0, 3.6); ops.fix(1, 1, 1, 1); ops.fix(2, 0, 0, 1)
pmn.add_column(ops, pmn.section(**{RC}), 1, 2, units="kN-m")
ops.timeSeries("Linear", 1); ops.pattern("Plain", 1, 1); ops.load(2, 0.0, -1500.0, 0.0)
ops.system("SparseGeneral"); ops.integrator("LoadControl", 0.1); ops.analysis("Static"); ops.analyze(10)
ops.loadConst("-time", 0.0); ops.pattern("Plain", 2, 1); ops.load(2, 1.0, 0.0, 0.0)
{pushing}"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stderr
    assert float(done.stdout) == approx(469.5, rel=0.005)
