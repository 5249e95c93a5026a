"""Exported scripts run, in Python and in Tcl, and give our strengths."""

import subprocess
import sys

import numpy as np
import pytest
from pytest import approx

import pushover_mn as pmn
from building_files import BEAM, FRAME, place, write_building
from conftest import need_tcl
from frames import RC1, beam, random_frame, regular, write_project
from pushover_mn_adapters.opensees import to_python
from pushover_mn_adapters.opensees.building import frame_script
from pushover_mn_adapters.opensees.runtime import execute

pytestmark = pytest.mark.slow

NASTY = '=1C1 "[exit 7]" ${x} {\\\n柱\''


def run(tmp_path, text, to, exit_code=0):
    path = tmp_path / ("model.py" if to == "openseespy" else "model.tcl")
    path.write_text(text, "utf-8")
    if to == "tcl":
        need_tcl()
    done = subprocess.run(
        [sys.executable, *(["-m", "opensees"] if to == "tcl" else []), path], capture_output=True, text=True
    )
    assert done.returncode == exit_code, done.stderr
    return (done.stdout + done.stderr).splitlines()


def last_step(lines):
    """The drift and the base shear."""
    return tuple(map(float, next(line for line in reversed(lines) if line.startswith("0.0")).split(",")))


def last_shear(path, **options):
    return pmn.run(path, **options).curve.query("storey == 1")["shear_kN"].iloc[-1]


def twisting_building(folder, direction="-Y"):
    """With a wall at one end, mass centres that differ between the floors, and P-Δ."""
    layout = [*FRAME, place("1~2", "wall", "W1", "X1/Y1", "X1/Y2")]
    analysis = {"directions": [direction], "p_delta": True, "steps": 20}
    return write_building(folder, layout, mass_centre=[[6000, 2000], [8000, 3500]], analysis=analysis)


@pytest.mark.parametrize(
    ("to", "units", "scale"), [("openseespy", "kN-m", 1), ("openseespy", "N-mm", 1e3), ("tcl", "kN-m", 1)]
)
@pytest.mark.parametrize("seed", [1, 9, 19])
def test_a_whole_frame_with_every_spring_gives_the_live_runs_curve(tmp_path, to, units, scale, seed):
    frame = write_project(tmp_path, *random_frame(seed, 3, p_delta=seed == 9, cracking=True, rigid_zones=seed != 9))
    lines = run(tmp_path, pmn.export(frame, to, units=units, tag_offset=1000 * seed), to)
    drift, shear = last_step(lines)
    assert drift == approx(0.02, rel=0.02)
    assert shear / scale == approx(last_shear(frame), rel=0.003)


@pytest.mark.parametrize("to", ["openseespy", "tcl"])
def test_hinges_that_pass_a_corner_long_after_the_peak(tmp_path, to):
    """Both hinges of a column reach one at once, and plain Newton then cycles."""
    keys = regular(3, weight=3000, p_delta=True, cracking=False, max_drift=0.06)
    path = write_project(tmp_path, [RC1 | {"hoops": "4-D13@75"}], [beam(top=3000, bottom=3000, Qsu=2000)], keys)
    native = last_shear(path, engine="native")
    assert last_step(run(tmp_path, pmn.export(path, to), to)) == approx((0.06, native), rel=0.002)
    assert last_shear(path, engine="opensees") == approx(native, rel=0.002)


@pytest.mark.parametrize("to", ["openseespy", "tcl"])
def test_names_stay_text_in_a_frame(tmp_path, to):
    frame = write_project(tmp_path, [RC1 | {"name": NASTY}], [beam()], regular(1, column=NASTY, frame={"name": NASTY}))
    assert any(line.startswith("Peak base shear") for line in run(tmp_path, pmn.export(frame, to), to))


@pytest.mark.parametrize(("to", "units", "scale"), [("openseespy", "N-mm", 1e3), ("tcl", "kN-m", 1)])
def test_a_whole_building_ends_where_run_does(tmp_path, to, units, scale):
    text = pmn.export(twisting_building(tmp_path), to, units=units, direction="110", tag_offset=500)
    drift, shear = last_step(run(tmp_path, text, to))
    assert drift == approx(0.02, rel=0.005)
    assert shear / scale == approx(last_shear(twisting_building(tmp_path, "110")), rel=0.003)


@pytest.mark.parametrize(("to", "units", "scale"), [("openseespy", "N-mm", 1e3), ("tcl", "kN-m", 1)])
def test_a_support_lifts_in_a_script(tmp_path, to, units, scale):
    layout = [*FRAME, place("1~2", "wall", "W1", "X1/Y1", "X2/Y1")]
    path = write_building(tmp_path, layout, analysis={"directions": ["+X"], "steps": 20}, checks={"uplift": 50})
    _, shear = last_step(run(tmp_path, pmn.export(path, to, units=units), to))
    assert shear / scale == approx(last_shear(path, engine="native"), rel=0.003)
    assert shear / scale < 0.9 * last_shear(path, engine="native", changes={"checks.uplift": 1e5})


@pytest.mark.parametrize("to", ["openseespy", "tcl"])
@pytest.mark.parametrize(("load", "fails"), [(330, True), (301, True), (295, False)])
def test_a_script_stops_where_gravity_breaks_a_cantilever(tmp_path, to, load, fails):
    """The load stands 3.0 m from the column's face, and Mu is 900."""
    frame = {"spans": [6000, 3350], "columns": [["RC-1", "RC-1", ""]], "node_loads": [[300, 300, load]]}
    frame["beams"] = [["G", "W"]]
    beams = [beam(top=3000, bottom=3000), beam("W", top=900, bottom=900)]
    path = write_project(tmp_path, [RC1], beams, regular(1, 2, weight=1000, frame=frame))
    printed = "\n".join(run(tmp_path, pmn.export(path, to), to, exit_code=3 if fails else 0))
    assert ("F:G1-2 passes its bending strength" in printed, "Peak base shear" in printed) == (fails, not fails)
    assert pmn.run(path, engine="native").summary["complete"] != fails


@pytest.mark.parametrize("to", ["openseespy", "tcl"])
def test_a_script_stops_where_gravity_crushes_a_column(tmp_path, to):
    path = write_project(tmp_path, [RC1], [beam()], regular(weight=20_000))
    assert any("beyond its N_max" in line for line in run(tmp_path, pmn.export(path, to), to, exit_code=3))


@pytest.mark.parametrize("to", ["openseespy", "tcl"])
def test_a_script_stops_at_a_limit_that_has_no_spring(tmp_path, monkeypatch, to):
    monkeypatch.setattr(frame_script, "_NEAR", -1.0)
    lines = run(tmp_path, pmn.export(twisting_building(tmp_path), to), to, exit_code=3)
    assert any(line.startswith("Stopped early") and "at a drift of" in line for line in lines)
    assert not any(line.startswith("Peak") for line in lines)


def test_a_format_that_knows_only_plane_frames_can_push_a_building(tmp_path, monkeypatch, ops):
    """It controls the first freedom of the last of ``floors``, and needs none of the later fields."""
    scripts = []
    monkeypatch.setattr(to_python, "write", scripts.append)
    path = twisting_building(tmp_path)
    pmn.export(path, "openseespy")
    push = scripts[0].push
    execute(ops, scripts[0].commands + push.solver)
    assert ops.analyze(4) == 0
    execute(ops, push.lateral)
    ops.integrator("DisplacementControl", push.floors[-1], 1, push.sign * 0.0005)
    assert ops.analyze(10) == 0
    history = pmn.run(path)._outcome.verdicts[0].history
    assert push.reference_load * ops.getTime() == approx(
        np.interp(5, history.sway[:, -1], history.load) / 1e3, rel=0.01
    )


@pytest.mark.parametrize("direction", ["Z", "nan", "400"])
def test_a_building_refuses_an_unknown_direction(tmp_path, direction):
    with pytest.raises(pmn.InputError, match="direction"):
        pmn.export(write_building(tmp_path), "tcl", direction=direction)


@pytest.mark.parametrize(("to", "units", "scale"), [("openseespy", "N-mm", 1e3), ("tcl", "kN-m", 1)])
def test_a_level_with_no_slab_is_exported_with_no_rigid_floor(tmp_path, to, units, scale):
    layout = [*FRAME, *(row | {"storey": 1, "mark": "B0"} for row in FRAME[1:]), place(1, "wall", "W1", "0/0", "0/Y2")]
    beams, analysis = [BEAM, BEAM | {"name": "B0", "slab": 0}], {"directions": ["+Y"], "steps": 10}
    path = write_building(tmp_path, layout, beams=beams, analysis=analysis, verdict={"checks": []})
    _, shear = last_step(run(tmp_path, pmn.export(path, to, units=units), to))
    assert shear / scale == approx(last_shear(path), rel=0.003)
