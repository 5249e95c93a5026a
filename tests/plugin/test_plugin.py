"""``add_column`` and ``Monitor`` in a model that is not ours."""

import pytest
from pytest import approx

import pushover_mn as pmn
from frames import PC1

ECCENTRIC = PC1 | {"tendons": "8C-SBPR1080/1230-φ32", "tendon_depths": "600 800 1000 1000"}


def static(ops, tolerance):
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.test("NormUnbalance", tolerance, 50)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")


@pytest.mark.parametrize(("units", "kN", "m"), [("kN-m", 1, 1), ("N-mm", 1e3, 1e3), ("kip-in", 0.2248089, 39.37008)])
def test_a_column_joins_a_model_without_disturbing_it(ops, units, kN, m):
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.node(1, 0.0, 0.0)
    ops.node(1_000_000_000, 0.0, 4.5 * m)  # where our tags start
    ops.fix(1, 1, 1, 1)
    for tag in (1, 2, *range(1_500_000_001, 1_500_002_000, 1000)):
        ops.uniaxialMaterial("Elastic", tag, 1.0)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(1_000_000_000, 0.0, -4800 * kN, 0.0)
    static(ops, 1e-2 * kN * m)
    section = pmn.section(**ECCENTRIC)
    element = pmn.add_column(ops, section, 1, 1_000_000_000, units=units, points=64, rigid_zones=(0.5 * m, 0))
    monitor = pmn.Monitor(ops, units=units)
    monitor.watch(element, section)
    assert ops.analyze(1) == 0
    ops.loadConst("-time", 0.0)
    ops.pattern("Plain", 2, 1)
    ops.load(1_000_000_000, -1000 * kN, 0.0, 0.0)
    ops.integrator("DisplacementControl", 1_000_000_000, 1, -0.0005 * m)
    events = [event for _ in range(60) if ops.analyze(1) == 0 for event in monitor.step()]
    assert ops.getTime() == approx(4.5012 / 4, rel=0.003)
    assert [(event["end"], event["event"]) for event in events] == [("i", "yield")]
    assert monitor.table.iloc[-2][["N_kN", "Mx_kNm", "Qx_kN"]].tolist() == approx(
        [4800, -4501.2, -4501.2 / 4], rel=0.003
    )


@pytest.mark.parametrize(
    ("vector", "face"), [((1, 0, 0), "+z"), ((0, 1, 0), "+y"), ((-1, 0, 0), "-z"), ((0, -1, 0), "-y")]
)
@pytest.mark.parametrize("kind", ["elasticBeamColumn", "forceBeamColumn"])
def test_the_monitor_reads_a_3d_element_in_any_orientation(ops, vector, face, kind):
    section = pmn.section(**ECCENTRIC | {"bars": "16-D25", "dt": 70, "tendon_offsets": "300 650"})
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.node(1, 0.0, 0.0, 0.0)
    ops.node(2, 0.0, 0.0, 4.0)
    ops.fix(1, *[1] * 6)
    ops.geomTransf("Linear", 1, *map(float, vector))
    ops.section("Elastic", 1, 3e7, 1.0, 0.1, 0.1, 1e7, 0.1)
    ops.beamIntegration("Lobatto", 1, 1, 3)
    ops.element(kind, 7, 1, 2, 1, 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, 500.0, 200.0, -9000.0, 0.0, 0.0, 0.0)
    static(ops, 1e-4)
    monitor = pmn.Monitor(ops, units="kN-m")
    with pytest.raises(pmn.InputError, match="face"):
        monitor.watch(7, section)
    monitor.watch(7, section, face=face)
    for _ in range(6):
        ops.analyze(1)
        monitor.step()
    base = monitor.table.iloc[0]
    assert base[["N_kN", "Mx_kNm", "My_kNm", "Qx_kN", "Qy_kN"]].tolist() == approx([9000, 2000, 800, 500, 200])
    forces = [{"column": "PC-1", "N_kN": 9000, "Mx_kNm": 2000, "My_kNm": 800}]
    assert base["bending_ratio"] == approx(pmn.check(section, forces)["bending_ratio"][0])
    assert monitor.events.query("end == 'i' and event != 'shear'")["event"].tolist() == ["yield", "axial"]


def test_mistakes_are_refused_before_opensees_sees_them(ops):
    section = pmn.section(**PC1)
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.node(1, 0.0, 0.0)
    ops.node(2, 0.0, 3.0)
    ops.uniaxialMaterial("Elastic", 1, 1.0)
    ops.element("Truss", 1, 1, 2, 1.0, 1)
    for nodes, units, words in (
        ((1, 3), "kN-m", "Node 3"),
        ((1, 2), "N-mm", "3 mm apart"),
        ((1, 2), "kN", "Unknown units"),
    ):
        with pytest.raises(pmn.InputError, match=words):
            pmn.add_column(ops, section, *nodes, units=units)
    with pytest.raises(pmn.InputError, match="Element 5"):
        pmn.Monitor(ops, units="kN-m").watch(5, section)
    with pytest.raises(pmn.InputError, match="A section is needed"):
        pmn.add_column(ops, "PC-1", 1, 2, units="kN-m")
    exported = {}
    exec(pmn.export(section, "openseespy", units="N-mm", tag_offset=100), exported)
    with pytest.raises(ValueError, match="check the units"):
        exported["add_column"]("PC-1", 1, 2, 9000)
    assert ops.getNodeTags() == [1, 2]


def test_watching_along_y_does_not_mirror_the_section(ops):
    section = pmn.section(**ECCENTRIC | {"bars": "16-D25", "dt": 70, "tendon_offsets": "300 650"})
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.node(1, 0.0, 0.0, 0.0)
    ops.node(2, 0.0, 0.0, 4.0)
    ops.fix(1, *[1] * 6)
    ops.geomTransf("Linear", 1, 0.0, 1.0, 0.0)
    ops.element("elasticBeamColumn", 7, 1, 2, 1.0, 3e7, 1e7, 0.1, 0.1, 0.1, 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, 500.0, 200.0, -9000.0, 0.0, 0.0, 0.0)
    static(ops, 1e-4)
    ops.analyze(1)
    monitor = pmn.Monitor(ops, units="kN-m")
    monitor.watch(7, section, face="+y")
    monitor.watch(7, section, axis="Y", face="+z")
    monitor.step()
    assert monitor.table["bending_ratio"][2] == approx(monitor.table["bending_ratio"][0], rel=1e-4)


def test_p_delta_acts_over_the_rigid_zones_too(ops):
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    for node, height in ((1, 0.0), (2, 0.0), (3, 3.6)):
        ops.node(node, 0.0, height)
    ops.fix(1, 1, 1, 1)
    ops.fix(2, 1, 1, 0)
    ops.uniaxialMaterial("Elastic", 1, 5e4)
    ops.element("zeroLength", 1, 1, 2, "-mat", 1, "-dir", 3)
    pmn.add_column(ops, pmn.section(**PC1), 2, 3, units="kN-m", rigid_zones=(0.5, 0.5), transformation="PDelta")
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(3, 50.0, -3000.0, 0.0)
    static(ops, 1e-2)
    assert ops.analyze(1) == 0
    assert -5e4 * ops.nodeDisp(2, 3) == approx(50 * 3.6 + 3000 * ops.nodeDisp(3, 1), rel=1e-3)
