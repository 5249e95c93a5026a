"""``run``: its model, its files, and how it fails."""

import json
import os
import signal
import subprocess
import sys
import time

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import pushover_mn as pmn
from conftest import COMMAND, HANG
from frames import RC1, beam, random_frame, regular, write_project
from pushover_mn_adapters.inputs.building.frame_file import building_of, read_project
from pushover_mn_adapters.results.directions import prepare


@pytest.mark.slow
def test_the_files_have_the_interfaces_columns_and_signs(cli, tmp_path):
    keys = regular(
        engine="opensees", directions=["+X", "-X"], frame={"count": 2, "beam_loads": 20, "node_loads": [[300, 300]] * 2}
    )
    cli("run", write_project(tmp_path, [RC1], [beam()], keys), "-o", tmp_path / "out", "--xlsx")
    curve, forces, events = (pd.read_csv(tmp_path / f"out/{name}.csv") for name in ("curve", "forces", "events"))
    assert list(curve)[:5] == ["direction", "step", "storey", "drift", "shear_kN"]
    assert list(forces) == ["direction", "step", "member", "section", "end", "N_kN", "M_kNm", "Q_kN"]
    assert list(events)[:5] == ["direction", "step", "member", "end", "event"]
    assert pd.read_excel(tmp_path / "out/results.xlsx", "curve")["shear_kN"].tolist() == curve["shear_kN"].tolist()
    for direction, sign in (("+X", 1), ("-X", -1)):
        bases = forces[(forces["direction"] == direction) & forces["member"].str.startswith("F:C1")].query(
            "end == 'bottom'"
        )
        base_shear = curve[(curve["direction"] == direction) & (curve["storey"] == 1)]["shear_kN"]
        assert 2 * sign * bases.groupby("step")["Q_kN"].sum().to_numpy() == approx(base_shear, abs=0.05)
        assert bases.groupby("step")["N_kN"].sum().to_numpy() == approx(1200 + 2 * 140, abs=0.05)
        assert (sign * bases["M_kNm"].tail(2) > 0).all()  # a push along +X compresses the +X face at the base
        own = events[events["direction"] == direction]
        assert own["step"].is_monotonic_increasing and own["base_shear_kN"].is_monotonic_increasing
        for _, end in own.groupby(["member", "end"]):
            assert end["event"].tolist() in (["crack"], ["crack", "yield"])
    last = forces.query("direction == '+X' and member == 'F:G1-1'").tail(2)
    assert last["M_kNm"].tolist() == approx([700, -900], rel=1e-3)  # bottom bars at the left end, top bars at the right
    assert last["Q_kN"].tolist() == approx([1600 / 6.3 - 63, 1600 / 6.3 + 63], rel=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize("seed", [3, 5, 12])
def test_the_elastic_analysis_agrees_with_opensees(tmp_path, seed):
    columns, beams, keys = random_frame(seed, 4, cracking=False, rigid_zones=True, directions=["+X"])
    path = write_project(tmp_path, columns, beams, keys)
    model, history = prepare(building_of(read_project(path)), "X"), pmn.run(path)._outcome.verdicts[0].history
    lateral = model.elastic.lateral("+X", history.load[1] * model.structure.pattern)
    scale = np.maximum(np.abs(history.basic[1]).max(axis=0), 1)
    assert history.floors[1] == approx(lateral.floors, rel=2e-3)
    assert history.basic[0] / scale == approx(model.gravity.basic / scale, abs=2e-3)
    assert history.basic[1] / scale == approx((model.gravity.basic + lateral.basic) / scale, abs=2e-3)


@pytest.mark.slow
def test_a_cracked_cantilever_yields_at_suganos_stiffness(push):
    result = push([RC1], [beam()], regular(1, 0, weight=1600, height=2800, points=200, steps=400, shear="none"))
    EI, My, n = 24419 * 700**4 / 12, 886.3e6, 205000 / 24419
    Ze = (700**4 / 12 + (n - 1) * 4053.6 * 280**2) / 350
    events = result.events.set_index("event")["base_shear_kN"]
    assert events["crack"] == approx((0.56 * 30**0.5 * Ze + 1.6e6 * 700 / 6) / 2.8e6, rel=1e-3)
    alpha = (0.043 + 1.64 * n * 2026.8 / 490000 + 0.043 * 4 + 0.33 * 1600 / 14700) * 0.9**2
    drift = My * 2800 / (3 * EI * alpha)
    rising = result.curve[result.curve["shear_kN"] < 0.999 * My / 2.8e6].tail(2)
    assert np.polyval(np.polyfit(rising["shear_kN"], rising["drift"], 1), My / 2.8e6) == approx(drift, rel=2e-3)


@pytest.mark.slow
def test_p_delta_takes_the_weight_times_the_drift(push):
    keys = regular(1, 1, weight=3000, max_drift=0.04)
    plain, leaning = (
        push([RC1], [beam()], keys, changes={"analysis.p_delta": on}).curve.iloc[-1] for on in (False, True)
    )
    assert plain["shear_kN"] - leaning["shear_kN"] == approx(3000 * 0.04, rel=0.01)


@pytest.mark.slow
def test_rigid_zones_end_a_quarter_depth_inside_the_face(push):
    rigid = beam(D=1000, stiffness_factor=20, Ec=1e6)
    keys = regular(1, 1, span=30000)
    for shear_deformation, phi in ((False, 0), (True, 2.88 * (700 / 3175) ** 2)):
        storey = push([RC1], [rigid], keys, changes={"analysis.shear_deformation": shear_deformation}).storeys.iloc[0]
        stiffness = 2 * 24419 * 700**4 / (3500 - 500 + 175) ** 3 / (1 + phi)
        assert storey["first_stage_drift"] == approx(300e3 / stiffness / 3500, rel=0.01)


def test_a_column_may_stand_on_a_beam(push):
    keys = regular(2, 2, span=4000, weight=600, cracking=False)
    keys["frames"][0]["columns"] = [["RC-1", "", "RC-1"], ["RC-1", "RC-1", "RC-1"]]
    gravity = push([RC1], [beam(top=2000, bottom=2000)], keys).forces.query("step == 0 and end == 'bottom'")
    assert gravity.set_index("member")["N_kN"][["F:C1-1", "F:C1-3"]].tolist() == approx([600, 600], rel=1e-4)


def test_pinned_ends_carry_no_moment(tmp_path):
    frame = {"pins": ["C1-1 bottom", "C1-2 bottom", "G1-1 right"], "beam_loads": 10}
    keys = regular(1, frame=frame, rigid_zones=False, max_drift=0.05, cracking=False)
    path = write_project(tmp_path, [RC1], [beam(top=300, bottom=200)], keys)
    result = pmn.run(path)
    assert result.summary["cases"][0]["peak_base_shear_kN"] == approx(200 / 3.5, rel=1e-3)  # the one rigid corner
    assert result.forces.query("end in ['bottom', 'right']")["M_kNm"].abs().max() < 0.1
    flexibility = 3500**2 * (3500 / (24419 * 700**4 / 12) + 7000 / (25949 * 500 * 800**3 / 12)) / 3
    assert result.storeys["first_stage_drift"][0] == approx(300e3 * flexibility / 3500, rel=0.01)
    model = prepare(building_of(read_project(path)), "X")
    assert model.gravity.basic[:2, 0] == approx([35e3, 35e3], rel=1e-3)


def stopped(cli, tmp_path, keys, *options, beams=None):
    result = cli("run", write_project(tmp_path, [RC1], beams or [beam()], keys), "-o", tmp_path / "out", *options)
    summary = json.loads((tmp_path / "out/summary.json").read_text())
    assert result.exit_code == 3
    assert not summary["ok"] and not any(storey["ok"] for storey in summary["cases"][0]["storeys"])
    opening = {"NG": "NG: ", "OPEN": "NO VERDICT: "}[summary["verdict"]]
    assert summary["headline"].startswith(opening) and result.stdout.startswith(summary["headline"])
    assert summary["headline"] in (tmp_path / "out/report.html").read_text("utf-8")
    return summary["cases"][0], pd.read_csv(tmp_path / "out/curve.csv"), result.stderr


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["opensees", "native"])
def test_gravity_that_crushes_a_column(cli, tmp_path, engine):
    case, _, message = stopped(cli, tmp_path, regular(weight=20_000, engine=engine))
    assert case["stop_reason"] == "gravity"
    assert "F:C1-1 (RC-1)" in message or "F:C1-2 (RC-1)" in message
    assert set(pd.read_csv(tmp_path / "out/events.csv").query("event == 'axial'")["member"]) == {"F:C1-1", "F:C1-2"}


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["opensees", "native"])
def test_gravity_that_makes_a_mechanism(cli, tmp_path, engine):
    keys = regular(1, 2, engine=engine, frame={"columns": [["RC-1", "", "RC-1"]], "node_loads": [[375, 750, 375]]})
    assert stopped(cli, tmp_path, keys, beams=[beam(top=500, bottom=500)])[0]["stop_reason"] == "gravity"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("statement", "reason"),
    [
        ("os._exit(0)", "solver_died"),
        ("os.abort()", "solver_died"),
        (HANG, "solver_died"),
        ("return -3", "no_convergence"),
    ],
)
def test_a_solver_that_dies_keeps_the_steps_so_far(cli, tmp_path, sabotage, statement, reason):
    sabotage(statement, after=0, when="ops.nodeDisp(max(ops.getNodeTags()), 1) > 0.01")
    case, curve, _ = stopped(cli, tmp_path, regular(weight=300, engine="opensees"), "--timeout", 600)
    assert case["stop_reason"] == reason
    assert curve["step"].max() >= 1 and 0 < curve["drift"].max() < 0.02


@pytest.mark.slow
def test_a_solver_that_dies_at_once(cli, tmp_path, sabotage):
    sabotage("os._exit(0)", after=0)
    assert stopped(cli, tmp_path, regular(engine="opensees"))[1].empty


@pytest.mark.slow
def test_without_openseespy_the_native_engine_runs_and_says_so(tmp_path):
    (tmp_path / "openseespy.py").write_text("raise ImportError('missing')")
    frame = write_project(tmp_path, [RC1], [beam()], regular(engine="opensees"))
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}

    def command(*words):
        return subprocess.run([*COMMAND, *map(str, words)], env=environment, capture_output=True, text=True)

    assert command("export", frame, "--to", "tcl").returncode == 0
    assert command("curves", tmp_path / "columns.csv").returncode == 0
    done = command("run", frame, "-o", tmp_path / "out", "--no-report")
    assert (done.returncode, "native engine" in done.stdout, "Traceback" in done.stderr) == (1, True, False)
    assert json.loads((tmp_path / "out/summary.json").read_text())["engine"] == "native"


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, getattr(signal, "SIGKILL", None)])
def test_an_interrupt_leaves_earlier_results_and_no_child(tmp_path, sabotage, stop):
    marker = tmp_path / "child"
    sabotage(f"open({str(marker)!r}, 'w').write(str(os.getpid())); time.sleep(600)", after=3)
    (tmp_path / "out").mkdir()
    (tmp_path / "out/summary.json").write_text("earlier")
    frame = write_project(tmp_path, [RC1], [beam()], regular(engine="opensees"))
    words = [*COMMAND, "run", str(frame), "-o", str(tmp_path / "out")]
    process = subprocess.Popen(
        words, stderr=subprocess.PIPE, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    )
    while not (marker.exists() and marker.read_text()):
        assert process.poll() is None
        time.sleep(0.05)
    process.send_signal(stop)
    assert b"Traceback" not in process.communicate(timeout=30)[1]
    assert process.returncode in (130, -signal.SIGKILL)

    def alive():
        try:
            with open(f"/proc/{marker.read_text()}/stat") as file:
                return file.read().split()[2] != "Z"
        except OSError:
            return False

    assert any(not alive() or time.sleep(0.05) for _ in range(200))
    assert [(path.name, path.read_text()) for path in (tmp_path / "out").iterdir()] == [("summary.json", "earlier")]
