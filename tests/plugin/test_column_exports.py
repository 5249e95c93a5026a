"""A schedule's scripts run, in Python and in Tcl, and give our strengths."""

import shutil
import subprocess
import sys

import pytest
from pytest import approx

import pushover_mn as pmn
from frames import PC1, RC1, write_csv

NASTY = '=1C1 "[exit 7]" ${x} {\\\n柱\''
COLUMN = PC1 | {"name": NASTY, "h0": 3600, "tendons": "8C-SBPR1080/1230-φ32", "tendon_depths": "600 800 1000 1000"}
WM = "wakabayashi-minami"
SHORT = PC1 | {"h0": 1800, "hoops": "2-D10@150"}


def run(tmp_path, text, to):
    path = tmp_path / ("model.py" if to == "openseespy" else "model.tcl")
    path.write_text(text, "utf-8")
    done = subprocess.run(
        [sys.executable, *(["-m", "opensees"] if to == "tcl" else []), path], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return (done.stdout + done.stderr).splitlines()


def pushed_column(tmp_path, row, to, N, sign=1, fixed=False, units="kN-m", drift=0.03, **options):
    """The shear, in kN, of an exported column at each step of a push."""
    force, length = {"kN-m": (1, 1e-3), "N-mm": (1e3, 1)}[units]
    text, height = pmn.export([row], to, units=units, tag_offset=500, **options), row["h0"] * length
    assert "pushover" not in text.lower() and f"Units: {units.replace('-', ' and ')}" in text
    setup = [
        ("node", 1, 0.0, 0.0), ("node", 2, 0.0, float(height)), ("fix", 1, 1, 1, 1), ("fix", 2, 0, 0, int(fixed)), "column",
        ("timeSeries", "Linear", 1), (1, 0.0, -N * force), ("constraints", "Plain"), ("numberer", "RCM"),
        ("system", "BandGeneral"), ("test", "NormUnbalance", 1e-2 * force * length * 1e3, 50), ("algorithm", "Newton"),
        ("integrator", "LoadControl", 0.1), ("analysis", "Static"), ("analyze", 10), ("loadConst", "-time", 0.0),
        (2, sign * 1000.0 * force, 0.0), ("integrator", "DisplacementControl", 2, 1, sign * drift * height / 600),
    ]  # fmt: skip
    for command in setup:
        if command == "column":
            text += (
                "add_column(list(COLUMNS)[0], 1, 2, 9000)\n"
                if to != "tcl"
                else "add_column [lindex $columns 0] 1 2 9000\n"
            )
        elif isinstance(command[0], int):
            tag, x, y = command
            text += (
                f"pattern Plain {tag} 1 {{load 2 {x} {y} 0}}\n"
                if to == "tcl"
                else f"ops.pattern('Plain', {tag}, 1); ops.load(2, {x}, {float(y)}, 0.0)\n"
            )
        else:
            text += " ".join(map(str, command)) + "\n" if to == "tcl" else f"ops.{command[0]}{command[1:]}\n"
    if to == "tcl":
        text += 'for {set k 0} {$k < 600 && [analyze 1] == 0} {incr k} {puts "shear [getTime]"}\n'
    else:
        text += "for _ in range(600):\n    if ops.analyze(1): break\n    print('shear', ops.getTime())\n"
    return [1000 * float(line.split()[1]) for line in run(tmp_path, text, to) if line.startswith("shear ")]


@pytest.mark.parametrize("to", ["openseespy", "tcl"])
@pytest.mark.parametrize(("sign", "Mu", "units"), [(1, 7877.9, "kN-m"), (-1, 4501.2, "N-mm")])
def test_the_hinge_yields_at_mu_for_its_axial_force(tmp_path, to, sign, Mu, units):
    shears = pushed_column(tmp_path, COLUMN, to, 4800, sign, units=units, points=32)
    assert len(shears) == 600
    assert shears[-1] == approx(Mu / 3.6, rel=0.007)  # 32 points lose 0.35 % of the peak


@pytest.mark.parametrize("to", ["openseespy", "tcl"])
@pytest.mark.parametrize(("N", "Qsu"), [(0, 4023.3), (12300, 7213.2)])
def test_the_cap_follows_the_axial_force(tmp_path, to, N, Qsu):
    assert pushed_column(tmp_path, SHORT, to, N, fixed=True, drift=0.01, shear=WM)[-1] == approx(Qsu, abs=0.003 * 7462)


def test_the_limit_state_fails_at_the_cap_and_falls(tmp_path):
    shears = pushed_column(
        tmp_path, SHORT, "openseespy", 4900, fixed=True, drift=0.006, shear=WM, model="limit", axial=4900
    )
    assert max(shears) == approx(5739.1, rel=0.02)
    assert shears[-1] < 0.9 * 5739.1


@pytest.mark.skipif(not shutil.which("tclsh"), reason="needs tclsh")
def test_the_tcl_limit_state_issues_the_commands_that_python_does(tmp_path):
    """The Tcl build of OpenSees on PyPI has no limitCurve, so Tcl itself runs the script and records its commands."""
    tcl, python = (pmn.export([SHORT], to, model="limit", axial=4900) for to in ("tcl", "openseespy"))
    recorder = """proc nodeCoord {node axis} {expr {$axis == 2 && $node == 2 ? 1.8 : 0.0}}
        proc unknown {args} {
            if {[lrange $args 0 1] eq "section Fiber"} {puts [lrange $args 0 end-1]; eval [lindex $args end]} else {puts $args}
        }\n"""
    issued = subprocess.run(
        ["tclsh"], input=recorder + tcl + "add_column PC-1 1 2 9000\n", capture_output=True, text=True
    )
    lines = []

    class Recorder:
        def nodeCoord(self, node):
            return 0.0, 1.8 * (node == 2)

        def __getattr__(self, name):
            return lambda *arguments: lines.append(" ".join(map(str, (name, *arguments))))

    exec(python[python.index("ops.model") :] + "add_column('PC-1', 1, 2, 9000)", {"ops": Recorder()})
    assert issued.stdout.splitlines() == lines
    assert any(line.startswith("limitCurve ThreePoint") for line in lines)


@pytest.mark.parametrize("to", ["openseespy", "tcl"])
@pytest.mark.parametrize(
    "row", [COLUMN, {"name": "C", "kind": "CFT", "Fc": 36, "steel": "○-600x16", "h0": 3600}], ids=["PC", "CFT"]
)
def test_the_fibre_section_reaches_about_mu(tmp_path, to, row):
    Mu = pmn.capacity([row], 4800)["Mu_pos_kNm"][0]
    assert max(pushed_column(tmp_path, row, to, 4800, model="fibre")) == approx(Mu / 3.6, rel=0.06)


def test_the_fibre_section_keeps_its_effective_prestress(tmp_path):
    text = pmn.export([PC1], "openseespy", model="fibre", units="N-mm") + (
        "ops.node(1, 0.0, 0.0); ops.node(2, 0.0, 3000.0); ops.fix(1, 1, 1, 1); add_column('PC-1', 1, 2, 900)\n"
        "ops.test('NormUnbalance', 1.0, 30); ops.integrator('LoadControl', 0.0); ops.analysis('Static'); ops.analyze(2)\n"
        "print('strain', -ops.nodeDisp(2, 2) / 3000)\n"
    )
    strain = next(float(line.split()[1]) for line in run(tmp_path, text, "openseespy") if line.startswith("strain"))
    assert strain == approx(4068.6e3 / (960_000 * 31525 + 4053.6 * 205_000), rel=0.03)


def test_another_package_adds_a_format(cli, tmp_path, monkeypatch):
    (tmp_path / "counter.py").write_text("def write(script):\n    return f'{len(script.procedures)} columns'\n")
    (tmp_path / "counter-1.dist-info").mkdir()
    (tmp_path / "counter-1.dist-info/METADATA").write_text("Name: counter\nVersion: 1\n")
    (tmp_path / "counter-1.dist-info/entry_points.txt").write_text("[pushover_mn.exporters]\ncount = counter:write\n")
    monkeypatch.syspath_prepend(tmp_path)
    schedule = write_csv(tmp_path / "c.csv", [PC1, RC1])
    assert cli("export", schedule, "--to", "count").stdout == "2 columns"
    assert "count, openseespy, tcl" in cli("export", schedule, "--to", "sap").stderr
