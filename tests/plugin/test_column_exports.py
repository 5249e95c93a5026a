"""A schedule's scripts run, in Python and in Tcl, and give our strengths."""

import math
import re
import shutil
import subprocess
import sys

import pytest
from plugin_checks import newton
from pytest import approx

import pushover_mn as pmn
from conftest import need_tcl
from frames import PC1, RC1, write_csv
from pushover_mn_adapters.api.export_schedule import schedule_script
from pushover_mn_adapters.opensees.commands import Units, Variable

pytestmark = pytest.mark.slow

NASTY = '=1C1 "[exit 7]" ${x} {\\\n柱\''
COLUMN = PC1 | {"name": NASTY, "h0": 3600, "tendons": "8C-SBPR1080/1230-φ32", "tendon_depths": "600 800 1000 1000"}
SHORT = PC1 | {"h0": 1800, "hoops": "2-D10@150"}
SKEW = COLUMN | {"bars": "16-D25", "dt": 70, "tendon_offsets": "300 650"}
SQUARE = {
    "name": "C",
    "kind": "RC",
    "b": 600,
    "D": 600,
    "Fc": 30,
    "bars": "12-D25",
    "dt": 65,
    "hoops": "4-D13@100",
    "h0": 2800,
}
WM = "wakabayashi-minami"
both_languages = pytest.mark.parametrize("to", ["openseespy", "tcl"])


def pushed(tmp_path, text, to, N, push=(1,), height=3.6, fixed=False, units="kN-m", drift=0.02, steps=100, zones=None):
    """The shear, in kN, at each step of a push of the script's first column. It wipes first, and fixes the base last."""
    kN, m = {"kN-m": (1.0, 1.0), "N-mm": (1e3, 1e3)}[units]
    plan, turns = [0.0] * len(push), 1 if len(push) == 1 else 3
    dof = 1 + max(range(len(push)), key=lambda k: abs(push[k]))
    commands = [
        ("wipe",),
        ("model", "basic", "-ndm", len(push) + 1, "-ndf", 3 * len(push)),
        ("node", 1, *plan, 0.0),
        ("node", 2, *plan, height * m),
        ("fix", 2, *[0] * (len(push) + 1), *[int(fixed)] * turns),
        ("column",),
        ("fixY" if len(push) == 1 else "fixZ", 0.0, *[1] * 3 * len(push)),
        ("timeSeries", "Linear", 1),
        ("pattern", 1, *plan, -N * kN, *[0.0] * turns),
        ("constraints", "Plain"),
        ("numberer", "RCM"),
        ("system", "BandGeneral"),
        ("test", "NormDispIncr", 1e-8 * m, 30),
        ("algorithm", "Newton"),
        ("integrator", "LoadControl", 0.25),
        ("analysis", "Static"),
        ("analyze", 4),
        ("loadConst", "-time", 0.0),
        ("pattern", 2, *(share * kN for share in push), 0.0, *[0.0] * turns),
        ("integrator", "DisplacementControl", 2, dof, push[dof - 1] * drift * height * m / steps),
    ]
    if to == "openseespy":
        script = {}
        exec(text, script)
        ops = script["ops"]
        for name, *arguments in commands:
            if name == "column":
                assert script["add_column"](next(iter(script["COLUMNS"])), 1, 2, 9000, zones) > max(ops.getEleTags())
            elif name == "pattern":
                ops.pattern("Plain", arguments[0], 1)
                ops.load(2, *arguments[1:])
            else:
                getattr(ops, name)(*arguments)
        shears = [ops.getTime() for _ in range(steps) if ops.analyze(1) == 0]
        ops.wipe()
        return shears
    for name, *arguments in commands:
        words = list(map(str, arguments))
        if name == "column":
            text += f"add_column [lindex $columns 0] 1 2 9000 {{{' '.join(map(str, zones or ()))}}}\n"
        elif name == "pattern":
            text += f"pattern Plain {words[0]} 1 {{load 2 {' '.join(words[1:])}}}\n"
        else:
            text += f"{name} {' '.join(words)}\n"
    text += f'for {{set k 0}} {{$k < {steps} && [analyze 1] == 0}} {{incr k}} {{puts "shear [getTime]"}}\n'
    (tmp_path / "model.tcl").write_text(text, "ascii")
    need_tcl()
    done = subprocess.run([sys.executable, "-m", "opensees", tmp_path / "model.tcl"], capture_output=True, text=True)
    if done.returncode:
        raise ValueError(done.stderr)
    return [float(line.split()[1]) for line in (done.stdout + done.stderr).splitlines() if line.startswith("shear ")]


@both_languages
@pytest.mark.parametrize(("sign", "Mu", "units"), [(1, 7877.9, "kN-m"), (-1, 4501.2, "N-mm")])
def test_the_hinge_yields_at_mu_for_its_axial_force(tmp_path, to, sign, Mu, units):
    text = pmn.export([COLUMN], to, units=units, points=32, tag_offset=500)
    assert "pushover" not in text.lower() and f"Units: {units.replace('-', ' and ')}" in text
    shears = pushed(tmp_path, text, to, 4800, (sign,), units=units, drift=0.03)
    assert len(shears) == 100
    assert shears[-1] == approx(Mu / 3.6, rel=0.007)  # 32 points lose 0.35 % of the peak


@both_languages
@pytest.mark.parametrize(("N", "Qsu"), [(0, 4023.3), (12300, 7213.2)])
def test_the_cap_follows_the_axial_force(tmp_path, to, N, Qsu):
    shears = pushed(tmp_path, pmn.export([SHORT], to, shear=WM), to, N, height=1.8, fixed=True, drift=0.01)
    assert shears[-1] == approx(Qsu, abs=0.003 * 7462)


@both_languages
def test_nodes_that_are_not_h0_apart_get_rigid_zones_or_an_error(tmp_path, to):
    text, Qmu = pmn.export([SQUARE], to, points=64), pmn.capacity([SQUARE], 1500).Qmu_kN[0]
    assert pushed(tmp_path, text, to, 1500, height=3.6, fixed=True)[-1] == approx(Qmu, rel=0.003)
    assert pushed(tmp_path, text, to, 1500, height=1.9, zones=(0.5, 0))[-1] == approx(Qmu, rel=0.003)  # a cantilever
    with pytest.raises(ValueError, match="less than h0 apart"):
        pushed(tmp_path, text, to, 1500, height=2.5)
    with pytest.raises(ValueError, match="check the units"):
        pushed(tmp_path, text, to, 1500, height=2800)


@both_languages
def test_the_table_holds_the_breakpoints_and_editing_one_works(tmp_path, to):
    text, curve = pmn.export([SQUARE], to), pmn.curves([SQUARE], points=16, axis="X").query("sign == '+'")
    N, Mu = curve[["N_kN", "Mu_kNm"]].iloc[2]
    assert f"{N:.6g}" in text and text.count(f"{Mu:.6g}") == 1
    assert not re.search(r"\d{10}", text)
    edited = text.replace(f"{Mu:.6g}", "790")
    assert 0.97 * Mu > 790
    assert pushed(tmp_path, edited, to, N, height=2.8)[-1] == approx(790 / 2.8, rel=0.002)


@pytest.mark.parametrize(("to", "degrees"), [("openseespy", 35), ("tcl", 250)])
def test_a_column_in_space_yields_on_its_surface(tmp_path, to, degrees):
    push = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    shears = pushed(tmp_path, pmn.export([SKEW], to, ndm=3, shear="none"), to, 4800, push)
    assert len(shears) == 100
    assert 0.97 < shears[-1] * 3.6 / pmn.biaxial_strength(pmn.section(**SKEW), 4800, degrees).Mu_kNm[0] < 1.003


@both_languages
def test_a_column_in_space_has_both_caps(tmp_path, to):
    row = SQUARE | {"h0": 1200, "hoops": "2-D10@200", "hoops_y": "4-D13@100"}
    Qx, Qy = pmn.capacity([row], 1500).Qsu_kN
    shears = pushed(
        tmp_path, pmn.export([row], to, ndm=3, loss=0.05), to, 1500, (0.6, -0.8), 1.2, fixed=True, drift=0.005
    )
    assert 1 - 0.05 < math.hypot(0.6 * shears[-1] / Qx, 0.8 * shears[-1] / Qy) < 1.003


def test_the_limit_state_fails_at_the_cap_and_falls(tmp_path):
    text = pmn.export([SHORT], "openseespy", shear=WM, model="limit", axial=4900)
    shears = pushed(tmp_path, text, "openseespy", 4900, height=1.8, fixed=True, drift=0.006, steps=600)
    assert max(shears) == approx(5739.1, rel=0.02)
    assert shears[-1] < 0.9 * 5739.1


@pytest.mark.skipif(not shutil.which("tclsh"), reason="needs tclsh")
def test_the_tcl_limit_state_issues_the_commands_that_python_does():
    """The Tcl build of OpenSees on PyPI has no limitCurve, so Tcl itself runs the script and records its commands."""
    tcl, python = (pmn.export([SHORT], to, model="limit", axial=4900) for to in ("tcl", "openseespy"))
    recorder = """proc nodeCoord {node {axis 0}} {lindex [list {0.0 0.0} 0.0 [expr {$node == 2 ? 1.8 : 0.0}]] $axis}
        proc unknown {args} {
            if {[lrange $args 0 1] eq "section Fiber"} {puts [lrange $args 0 end-1]; eval [lindex $args end]} else {puts $args}
        }\n"""
    issued = subprocess.run(
        ["tclsh"], input=recorder + tcl + "add_column PC-1 1 2 9000\n", capture_output=True, text=True
    )
    words = []

    class Recorder:
        def nodeCoord(self, node):
            return 0.0, 1.8 * (node == 2)

        def __getattr__(self, name):
            return lambda *arguments: words.extend((name, *arguments))

    exec(
        "import itertools, math\n" + python[python.index("ops.model") :] + "add_column('PC-1', 1, 2, 9000)",
        {"ops": Recorder()},
    )
    for word, ours in zip(issued.stdout.split(), words, strict=True):
        assert word == ours if isinstance(ours, str) else float(word) == approx(ours, rel=1e-12)
    assert "limitCurve" in words


@both_languages
@pytest.mark.parametrize(
    "row", [COLUMN, {"name": "C", "kind": "CFT", "Fc": 36, "steel": "○-600x16", "h0": 3600}], ids=["PC", "CFT"]
)
def test_the_fibre_section_reaches_about_mu(tmp_path, to, row):
    Mu = pmn.capacity([row], 4800)["Mu_pos_kNm"][0]
    assert max(pushed(tmp_path, pmn.export([row], to, model="fibre"), to, 4800, drift=0.03)) == approx(
        Mu / 3.6, rel=0.06
    )


@both_languages
def test_the_fibre_section_in_space_reaches_its_full_plastic_surface(tmp_path, to):
    row = {"name": "C", "kind": "CFT", "Fc": 36, "steel": "□-600x400x16"}
    text = pmn.export([row], to, model="fibre", ndm=3)
    shears = pushed(tmp_path, text, to, 4800, (-0.8, 0.6), height=4.0, zones=(0.4, 0), drift=0.03, steps=60)
    Mu = pmn.biaxial_strength(pmn.section(**row), 4800, math.degrees(math.atan2(0.6, -0.8))).Mu_kNm[0]
    assert max(shears) == approx(Mu / 3.6, rel=0.03)


def test_the_fibre_section_keeps_its_effective_prestress(ops):
    script = {}
    exec(pmn.export([PC1 | {"h0": 3000}], "openseespy", model="fibre", units="N-mm"), script)
    ops.node(1, 0.0, 0.0)
    ops.node(2, 0.0, 3000.0)
    ops.fix(1, 1, 1, 1)
    script["add_column"]("PC-1", 1, 2, 900)
    newton(ops)
    ops.analyze(2)
    assert -ops.nodeDisp(2, 2) / 3000 == approx(4068.6e3 / (960_000 * 31525 + 4053.6 * 205_000), rel=0.03)


def test_two_scripts_share_a_model_with_the_users_own_definitions(ops):
    first, second = {}, {}
    exec(pmn.export([SQUARE], "openseespy"), first)
    exec(pmn.export([SQUARE], "openseespy", model="fibre"), second)
    ops.uniaxialMaterial("Elastic", 1, 1.0)
    ops.geomTransf("Linear", 1)
    tag = 100
    for k, script in enumerate([first, second, first, second]):
        ops.node(2 * k + 1, float(k), 0.0)
        ops.node(2 * k + 2, float(k), 2.8)
        tag = script["add_column"]("C", 2 * k + 1, 2 * k + 2, tag)
    assert sorted(ops.getEleTags()) == list(range(100, tag))


def test_another_package_adds_a_format(cli, tmp_path, monkeypatch):
    (tmp_path / "counter.py").write_text("def write(script):\n    return f'{len(script.procedures)} columns'\n")
    (tmp_path / "counter-1.dist-info").mkdir()
    (tmp_path / "counter-1.dist-info/METADATA").write_text("Name: counter\nVersion: 1\n")
    (tmp_path / "counter-1.dist-info/entry_points.txt").write_text("[pushover_mn.exporters]\ncount = counter:write\n")
    monkeypatch.syspath_prepend(tmp_path)
    schedule = write_csv(tmp_path / "c.csv", [PC1, RC1])
    assert cli("export", schedule, "--to", "count").stdout == "2 columns"
    assert "count, openseespy, tcl" in cli("export", schedule, "--to", "sap").stderr


@pytest.mark.parametrize(("options", "within"), [({}, 0.003), ({"model": "limit", "axial": 4900}, 0.02)])
def test_a_format_that_reads_commands_and_procedures_gets_the_same_column(ops, options, within):
    script, _ = schedule_script([SHORT], Units.named("kN-m"), 0, shear=WM, **options)
    (procedure,), values = (
        script.procedures,
        {"bottom": 1, "top": 2, "tag": 900, "x": 0.0, "y_bottom": 0.0, "y_top": 1.8},
    )
    assert procedure.distances == approx((1.8 * 0.99, 1.8 * 1.01))
    nodes = [("node", 1, 0.0, 0.0), ("node", 2, 0.0, 1.8), ("fix", 1, 1, 1, 1), ("fix", 2, 0, 0, 1)]
    for name, *arguments in [*script.commands, *nodes, *procedure.commands]:
        if name != "#":
            getattr(ops, name)(
                *(values[each.name] + each.plus if isinstance(each, Variable) else each for each in arguments)
            )
    for tag, series, load in ((1, "Constant", (0.0, -4900.0, 0.0)), (2, "Linear", (1.0, 0.0, 0.0))):
        ops.timeSeries(series, tag)
        ops.pattern("Plain", tag, tag)
        ops.load(2, *load)
    assert pmn.push(ops, 2, 1, 0.005, steps=300).load_factor.max() == approx(5739.1, rel=within)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--ndm", 4], "2 or 3"),
        (["--loss", 0.02], "loss: not used"),
        (["--ndm", 3, "--axis", "Y"], "axis: not used"),
        (["--ndm", 3], "Y axis is not defined"),
    ],
)
def test_options_that_do_not_go_together_are_refused(cli, tmp_path, options, words):
    result = cli("export", write_csv(tmp_path / "c.csv", [PC1]), "--to", "tcl", *options)
    assert result.exit_code == 2 and words in result.stderr
