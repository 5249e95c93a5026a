"""``push``, and what a ``Monitor`` knows of a column."""

import pytest
from own_models import WEAK, last_load, loaded, pattern, portal, post, post_in_space, rc, strength
from plugin_checks import UNITS, newton
from pytest import approx

import pushover_mn as pmn


@pytest.mark.parametrize("units", UNITS)
def test_push_gives_a_row_for_each_step_in_any_units(ops, units):
    kN, m = UNITS[units]
    monitor = pmn.Monitor(ops, units=units)
    for element in portal(ops, rc(), units, points=64):
        monitor.watch(element)
    loaded(ops, {3: (0, -1500 * kN), 4: (0, -1500 * kN)}, {3: (-kN,)})
    table = pmn.push(ops, 3, 1, -0.07 * m, steps=4, monitor=monitor)
    assert list(table.columns) == ["step", "displacement", "load_factor"]
    assert table.step.tolist() == monitor.table.step.unique().tolist() == [1, 2, 3, 4]
    assert table.displacement.iloc[-1] == approx(-0.07 * m, rel=1e-9)
    last = monitor.table.query("step == 4")
    Mu = [strength(rc(), N, "Mu_pos_kNm") for N in last.N_kN]
    assert table.load_factor.iloc[-1] == approx(sum(Mu) / 3.6, rel=0.002)
    assert monitor.events.event.tolist() == ["yield"] * 4


def test_a_push_that_cannot_go_on_raises_with_its_steps(ops):
    post(ops, 3.6)
    ops.node(3, 0.0, 7.2)
    ops.fix(3, 0, 0, 1)
    pmn.add_column(ops, rc(bars="12-D32"), 1, 2, units="kN-m")
    pmn.add_column(ops, rc(), 2, 3, units="kN-m", transformation="PDelta")
    loaded(ops, {3: (0, -1500)}, {3: (1,)})
    with pytest.raises(pmn.AnalysisError, match=r"stopped in step \d+ of 20") as caught:
        pmn.push(ops, 2, 1, 0.02, steps=20)  # the storey above it collapses
    assert 0 < len(caught.value.steps) < 20
    assert caught.value.steps.load_factor.max() < strength(rc(h0=3600), 1500, "Qmu_kN")


def test_a_state_outside_the_limits_is_an_error(ops):
    post(ops, 3.6)
    monitor = pmn.Monitor(ops, units="kN-m")
    monitor.watch(pmn.add_column(ops, rc(), 1, 2, units="kN-m"))
    loaded(ops, {2: (0, -1500)}, {2: (600,)})
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 1.0)
    assert ops.analyze(1) == 0
    for call in (monitor.step, lambda: pmn.push(ops, 2, 1, 0.05)):
        with pytest.raises(pmn.AnalysisError, match=r"C1 between nodes 1 and 2: its moment lies 2\d% outside"):
            call()


def test_push_refuses_what_opensees_would_let_pass(ops, caplog):
    post(ops, 3.6)
    pmn.add_column(ops, rc(), 1, 2, units="kN-m")
    with pytest.raises(pmn.InputError, match="no load pattern"):
        pmn.push(ops, 2, 1, 0.01)
    pattern(ops, 1, {2: (0, -1)})
    for arguments, words in (
        ((9, 1, 0.01), "Node 9"),
        ((2, 4, 0.01), "dof is 4"),
        ((2, 3, 0.01), "fixed"),
        ((2, 1, 0.0), "already"),
        ((2, 1, 0.01, 0), "steps"),
    ):
        with pytest.raises(pmn.InputError, match=words):
            pmn.push(ops, *arguments)
    pattern(ops, 2, {2: (1,)})
    pmn.push(ops, 2, 1, 0.001, 2)
    assert "patterns 1, 2 all grow" in caplog.text
    ops.loadConst("-time", 0.0)
    with pytest.raises(pmn.AnalysisError, match="No load grows"):
        pmn.push(ops, 2, 1, 0.01)


def test_the_monitor_remembers_the_axis_of_add_column(ops):
    section = rc(b=400, D=800)
    post(ops, 3.6)
    element, monitor = (
        pmn.add_column(ops, section, 1, 2, units="kN-m", axis="Y", points=64),
        pmn.Monitor(ops, units="kN-m"),
    )
    monitor.watch(element, section)
    with pytest.raises(pmn.InputError, match="placed it with axis Y"):
        monitor.watch(element, section, axis="X")
    with pytest.raises(pmn.InputError, match="was added in kN-m"):
        pmn.Monitor(ops, units="N-mm").watch(element)
    loaded(ops, {2: (0, -1500)}, {2: (1,)})
    last_load(ops, 2, 0.05, monitor=monitor)
    assert monitor.table.bending_ratio.max() == approx(1, abs=0.002)


def meshed(ops, guided, kind="elasticBeamColumn"):
    """A column 3 m high in four elements, the second of them drawn downwards."""
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.geomTransf("Linear", 1)
    ops.section("Elastic", 1, 2.5e7, 0.36, 0.0108)
    ops.beamIntegration("Legendre", 1, 1, 3)
    for k in range(5):
        ops.node(k + 1, 0.0, 3.0 * k / 4)
    ops.fix(1, 1, 1, 1)
    ops.fix(5, 0, 0, int(guided))
    for k in range(1, 5):
        ops.element(kind, k, *((k + 1, k) if k == 2 else (k, k + 1)), 1, 1)


@pytest.mark.parametrize("watched", [[1, 2, 3, 4], [[1, 2, 3, 4]], [1]], ids=["one by one", "list", "one"])
@pytest.mark.parametrize(("guided", "h0"), [(True, 3000), (False, 6000)])
def test_a_meshed_column_is_checked_over_its_whole_height(ops, watched, guided, h0):
    meshed(ops, guided)
    monitor = pmn.Monitor(ops, units="kN-m")
    for each in watched:
        monitor.watch(each, rc(WEAK))
    loaded(ops, {5: (540, -1500)})
    monitor.step()
    assert monitor.table.shear_ratio.max() == approx(540 / strength(rc(WEAK, h0=h0), 1500, "Qsu_kN"), rel=1e-3)
    assert "3000 mm" in monitor.notes[0]
    with pytest.raises(pmn.InputError, match="not one column"):
        monitor.watch([1, 3], rc(WEAK))


def test_the_code_formula_takes_the_forces_own_shear_span(ops):
    meshed(ops, guided=False)
    monitor, section = pmn.Monitor(ops, units="kN-m", shear="arakawa-mean"), rc(WEAK, h0=1500)
    monitor.watch(1, section)
    loaded(ops, {5: (300, -1500, 450)})  # M/Q is 1.5 m at the base
    monitor.step()
    Qsu = strength(rc(WEAK, h0=3000), 1500, "Qsu_kN", shear="arakawa-mean")
    assert monitor.table.shear_ratio[0] == approx(300 / Qsu, rel=1e-3)


@pytest.mark.parametrize("kind", ["elasticBeamColumn", "dispBeamColumn", "forceBeamColumn"])
def test_no_element_is_read_a_step_late(ops, kind):
    meshed(ops, False, kind)
    monitor = pmn.Monitor(ops, units="kN-m")
    monitor.watch(1, rc())
    pattern(ops, 1, {5: (200, -1000)})
    newton(ops)
    ops.algorithm("Linear")
    for _ in range(2):
        ops.analyze(1)
        monitor.step()
    assert monitor.table.query("end == 'i'").Mx_kNm.tolist() == approx([60, 120])


def test_a_wiped_column_is_forgotten(ops):
    post(ops, 3.6)
    element, monitor = pmn.add_column(ops, rc(), 1, 2, units="kN-m", axis="Y"), pmn.Monitor(ops, units="kN-m")
    monitor.watch(element)
    post(ops, 3.6)
    with pytest.raises(pmn.InputError, match="no longer in the model"):
        monitor.step()
    ops.geomTransf("Linear", 1)
    ops.element("elasticBeamColumn", element, 1, 2, 1.0, 1.0, 1.0, 1)
    with pytest.raises(pmn.InputError, match="A section is needed"):
        pmn.Monitor(ops, units="kN-m").watch(element)


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_the_monitor_writes_a_page_for_each_axis(ops, tmp_path, lang):
    post_in_space(ops, (0, 0, 3.6), guided=True)
    monitor = pmn.Monitor(ops, units="kN-m")
    monitor.watch(pmn.add_column(ops, rc(b=500), 1, 2, units="kN-m", loss=0.08))
    with pytest.raises(pmn.InputError, match="no step"):
        monitor.report(tmp_path / "columns.html")
    loaded(ops, {2: (0, 0, -1234.5)}, {2: (1, 0.5)}, test=("NormUnbalance", 1e-2, 20))
    last_load(ops, 2, 0.03, steps=5, monitor=monitor)
    monitor.report(tmp_path / "columns.html", lang)
    page = (tmp_path / "columns.html").read_text("utf-8")
    assert page.count("<h3") == 2 and "1234.5" in page.replace(",", "")
