"""Exported scripts run, in Python and in Tcl, and give our strengths."""

import subprocess
import sys

import pytest
from pytest import approx

import pushover_mn as pmn
from frames import RC1, beam, random_frame, regular, write_project

NASTY = '=1C1 "[exit 7]" ${x} {\\\n柱\''


def run(tmp_path, text, to):
    path = tmp_path / ("model.py" if to == "openseespy" else "model.tcl")
    path.write_text(text, "utf-8")
    done = subprocess.run(
        [sys.executable, *(["-m", "opensees"] if to == "tcl" else []), path], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return (done.stdout + done.stderr).splitlines()


@pytest.mark.parametrize(
    ("to", "units", "scale"), [("openseespy", "kN-m", 1), ("openseespy", "N-mm", 1e3), ("tcl", "kN-m", 1)]
)
@pytest.mark.parametrize("seed", [1, 9, 19])
def test_a_whole_frame_with_every_spring_gives_the_live_runs_curve(tmp_path, to, units, scale, seed):
    frame = write_project(tmp_path, *random_frame(seed, 3, p_delta=seed == 9, cracking=True, rigid_zones=seed != 9))
    lines = run(tmp_path, pmn.export(frame, to, units=units, tag_offset=1000 * seed), to)
    drift, shear = map(float, next(line for line in reversed(lines) if line.startswith("0.0")).split(","))
    assert drift == approx(0.02, rel=0.02)
    assert shear / scale == approx(pmn.run(frame).curve.query("storey == 1")["shear_kN"].iloc[-1], rel=0.003)


@pytest.mark.parametrize("to", ["openseespy", "tcl"])
def test_names_stay_text_in_a_frame(tmp_path, to):
    frame = write_project(tmp_path, [RC1 | {"name": NASTY}], [beam()], regular(1, column=NASTY, frame={"name": NASTY}))
    assert any(line.startswith("Peak base shear") for line in run(tmp_path, pmn.export(frame, to), to))
