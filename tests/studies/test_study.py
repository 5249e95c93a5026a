"""Studies: their cases, their failures, resuming, and other executors."""

import multiprocessing
import operator
import os
import shutil
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import pandas as pd
import pytest
import tomli_w

import pushover_mn as pmn
from building_files import FRAME, place, write_building
from conftest import HANG
from frames import RC1, beam, regular, write_csv, write_project
from pushover_mn_adapters.opensees.isolation import ChildDied, Children, ChildTimedOut
from pushover_mn_adapters.studies.plan import StudyKeys, cases_of

pytestmark = pytest.mark.slow


@pytest.fixture
def frame(tmp_path):
    return write_project(
        tmp_path / "project",
        [RC1, RC1 | {"name": "other"}],
        [beam(top=3000, bottom=3000)],
        regular(1, height=2600, engine="opensees"),
    )


def test_a_study_gives_what_single_runs_give(cli, frame, tmp_path):
    plan = frame.with_name("study.toml")
    plan.write_text(
        'frame = "frame.toml"\nfixed.columns.bars = "8-D29:70; 8-D29:630"\n[grid]\n"columns.*.hoop_pitch" = [40, 1500]\ncolumns.RC-1.Fc = [24, 3000]\n'
    )
    assert cli("study", plan, "-o", tmp_path / "out").exit_code == 0
    table = pd.read_csv(tmp_path / "out/results.csv")
    assert table["status"].tolist() == ["done", "invalid"] * 2 and "Fc" in table["message"][1]
    assert table["first_failure"][::2].tolist() == ["yield", "shear"]
    single = pmn.run(
        frame,
        changes={"columns.RC-1.hoops": "4-D13@1500", "columns.RC-1.Fc": 24, "columns.bars": "8-D29:70; 8-D29:630"},
    )
    assert table["Qu_over_Qun"][2] == pytest.approx(single.storeys["Qu_over_Qun"].min())
    assert (tmp_path / "out/study.png").read_bytes().startswith(b"\x89PNG")


def test_a_study_of_a_building_tells_ok_from_open_and_ng(tmp_path):
    rows = [*FRAME, place(1, "wall", "W1", "X1/Y1", "X1/Y2")]
    building = write_building(tmp_path, rows, verdict={"checks": []}, analysis={"directions": ["+X"], "steps": 10})
    slit, stair = {"walls.W1.slits": "left right bottom"}, {"open": ["The stair is not modelled."]}
    cases = [{}, stair, stair | {"verdict.accept": ["open"]}, {"seismic.importance": 5}]
    table = pmn.study({"frame": building, "fixed": slit, "cases": cases}, tmp_path / "out", workers=1)
    assert table["verdict"].tolist() == ["OK", "OPEN", "OK", "NG"]
    assert table["ok"].tolist() == [True, False, True, False]
    assert table["message"].tolist() == ["", "open", "", "strength"]
    assert table["Qu_kN"][0] == pytest.approx(pmn.run(building, changes=slit).storeys["Qu_kN"][0])


def test_samples_are_seeded_and_stay_as_the_study_grows():
    def drawn(samples, seed=1, **more):
        values = {"columns.*.Fc": {"uniform": [30, 60]}} | more
        cases = cases_of(StudyKeys(frame="f", random={"samples": samples, "seed": seed, "values": values}), "s")
        return [case["columns.*.Fc"] for case in cases]

    assert drawn(5) == drawn(9, a={"normal": [1, 2]}, b={"choice": ["x"]})[:5] != drawn(5, seed=2)
    assert 30 <= min(drawn(200)) < 32 and 58 < max(drawn(200)) <= 60


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"grid": {"columns.*.prestres": [0.5]}}, "nearest is prestress"),
        ({"grid": {"columns.C9.Fc": [30]}}, "no mark"),
        ({"grid": {"analysis.point": [8]}}, "nearest is 'points'"),
        ({"grid": {"seismic.Z": 1}}, "not a list"),
        ({"grid": {"columns.*.prestress": [0.5]}}, "would change nothing"),
        ({"grid": {"seismic.Z": [1]}, "cases": [{"seismic.Z": 0.8}]}, "more than one"),
        ({"gird": {}}, "nearest is 'grid'"),
        ({"grid": {name: list(range(100)) for name in "abc"}}, "limit"),
        ({"random": {"samples": 2, "seed": 0, "values": {"seismic.Z": {"uniform": [2, 1]}}}}, "not a distribution"),
    ],
)
def test_a_bad_study(frame, keys, words):
    with pytest.raises(pmn.InputError, match=words):
        pmn.study({"frame": frame} | keys)


@pytest.mark.parametrize(("statement", "status"), [("os.abort()", "crashed"), (HANG, "timeout")])
def test_a_case_that_fails_crashes_or_hangs_costs_only_itself(frame, sabotage, statement, status):
    sabotage(statement, after=0, when="ops.nodeCoord(max(ops.getNodeTags()), 2) == 4.0")
    cases = [{"heights": [4000]}, {"weights": [99_000]}, {}]
    table = pmn.study({"frame": frame, "cases": cases, "timeout": 600}, workers=1)
    assert table["status"].tolist() == [status, "stopped", "done"]
    assert table["ok"].tolist() == [False, False, True]


def test_a_study_resumes_and_reruns_only_what_changed(frame, tmp_path):
    plan = {"frame": frame, "grid": {"frames.F.columns": [[["RC-1"] * 2], [["other"] * 2]], "seismic.Z": [0.8, 1.0]}}

    def interrupt(_, share):
        if share >= 0.5:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        pmn.study(plan, tmp_path / "out", workers=1, progress=interrupt)
    first = pmn.study(plan, tmp_path / "out")
    assert first.attrs["reused"] == 2
    write_csv(frame.with_name("columns.csv"), [RC1, RC1 | {"name": "other", "Fc": 60}])
    second = pmn.study(plan, tmp_path / "out")
    assert second.attrs["reused"] == 2
    assert (second["Qu_kN"] > first["Qu_kN"]).tolist() == [False, False, True, True]


def test_any_executor(frame):
    plan = {"frame": frame, "grid": {"columns.*.Fc": [24, 36]}}
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as executor:
        pd.testing.assert_frame_equal(pmn.study(plan, executor=executor), pmn.study(plan))
    assert pmn.study(plan, executor=executor)["status"].tolist() == ["crashed"] * 2  # it has been shut down


@pytest.fixture
def dask(tmp_path):
    """Starts a Dask scheduler or worker as a process of its own, on loopback."""
    started = []

    def start(part, *words):
        local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command = [sys.executable, "-m", f"distributed.cli.dask_{part}", *words, *local]
        started.append(subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL))
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.wait()


def test_dask_workers_that_share_no_files_and_one_that_is_killed(frame, tmp_path, dask):
    distributed = pytest.importorskip("distributed")
    plan = frame.with_name("study.toml")
    plan.write_text(tomli_w.dumps({"frame": "frame.toml", "grid": {"columns.*.Fc": list(range(24, 34))}}))
    expected, finished = pmn.study(plan), []
    dask("scheduler", "--port", "0", "--scheduler-file", "scheduler.json")
    with distributed.Client(scheduler_file=str(tmp_path / "scheduler.json")) as client, ThreadPoolExecutor(1) as thread:
        address = client.scheduler.address
        running = thread.submit(pmn.study, plan, scheduler=address, progress=lambda _, share: finished.append(share))
        while client.run_on_scheduler(lambda dask_scheduler: len(dask_scheduler.tasks)) < 10 and not running.done():
            time.sleep(0.05)
        shutil.rmtree(frame.parent)  # before any worker starts, so none can have read a file
        workers = [dask("worker", address, "--nthreads", "1", "--no-nanny") for _ in range(2)]
        client.wait_for_workers(2, timeout=60)
        while len(finished) < 2 and not running.done():
            time.sleep(0.02)
        workers[0].kill()
        assert len(finished) < 10
        pd.testing.assert_frame_equal(running.result(timeout=120), expected)


def test_a_process_takes_the_next_job_until_it_fails():
    with Children() as children:
        pid = partial(children.stream, map, operator.call, [os.getpid])
        (first,), (second,) = pid(), pid()
        with pytest.raises(ChildDied, match="exit code 0"):
            list(children.stream(os._exit, 0))
        (third,) = pid()
        (last,) = children._idle
    assert first == second != third
    assert last.process.poll() is not None


def test_a_job_that_outlasts_its_time_limit_is_ended():
    with Children() as children, pytest.raises(ChildTimedOut, match=r"within 0\.1 s"):
        list(children.stream(time.sleep, 600, timeout=0.1))
