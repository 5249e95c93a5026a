"""The answer comes first, defaults fold into one line, and a failed command owns up to earlier results."""

import json
import re
import subprocess
import sys
import threading

import click
import pytest

from building_files import FRAME, place, write_building
from conftest import COMMAND
from frames import RC1, beam, regular, write_csv, write_project
from pushover_mn_adapters.cli import main, progress


@pytest.fixture
def frame(tmp_path):
    return write_project(tmp_path, [RC1], [beam(Qsu=2000)], regular(storeys=1) | {"warnings": ["Mind the stair."]})


def test_every_command_takes_verbose_and_quiet():
    for command in main.commands.values():
        assert {"verbose", "quiet"} <= {option.name for option in command.params}


def test_a_table_s_defaults_fold_into_one_line_and_its_warnings_stay(cli, tmp_path):
    schedule = write_csv(tmp_path / "c.csv", [RC1])
    usual, verbose, quiet = (cli("curves", schedule, *flags) for flags in ([], ["--verbose"], ["--quiet"]))
    assert usual.stdout == verbose.stdout == quiet.stdout
    assert quiet.stderr.splitlines() == ["warning: RC-1: h0 is not given, so shear is not checked."]
    assert usual.stderr.startswith(quiet.stderr) and usual.output.startswith("column,")
    assert "defaults are used for Ec, Es; --verbose" in usual.stderr and "205000" not in usual.stderr
    assert "RC-1: Es is not given; 205000 N/mm² is used." in verbose.stderr


@pytest.mark.slow
def test_a_run_s_notes_fold_into_one_line_and_its_files_keep_them(cli, frame, tmp_path):
    out = tmp_path / "out"
    usual, verbose, quiet = (cli("run", frame, "-o", out, "--no-report", *flags) for flags in ([], ["-v"], ["-q"]))
    (folded,) = [line for line in usual.stderr.splitlines() if line.startswith("note: ")]
    assert str(out / "summary.json") in folded and "note: " not in quiet.stderr
    assert "Mind the stair." in quiet.stdout and "Mind the stair." in quiet.stderr
    notes = json.loads((out / "summary.json").read_text())["notes"]
    assert any("Es is not given" in line for line in notes) and all(line in verbose.output for line in notes)


@pytest.mark.slow
def test_on_one_stream_a_warning_shows_once(frame, tmp_path):
    words = [*COMMAND, "run", frame, "-o", tmp_path / "out", "--no-report", "--quiet"]
    done = subprocess.run(words, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    assert done.stdout.count("Mind the stair.") == 1


@pytest.mark.parametrize("mistake", [["--timeout", "-1"], ["--lang", "fr"], ["--no-such-option"], ["edit"]])
def test_a_refused_run_says_that_the_folder_holds_earlier_results(cli, frame, tmp_path, mistake):
    out = tmp_path / "out"
    out.mkdir()
    if mistake == ["edit"]:
        frame.write_text(frame.read_text().replace('"G"', '"G9"'))
        mistake = []
    assert "earlier run" not in cli("run", frame, *mistake, "-o", out).stderr
    (out / "summary.json").write_text("earlier")
    refused = cli("run", frame, *mistake, f"--output={out}")
    assert refused.exit_code == 2 and f"{out} is unchanged" in refused.stderr and "earlier run" in refused.stderr
    assert (out / "summary.json").read_text() == "earlier"


@pytest.mark.parametrize(
    ("command", "output", "earlier"),
    [("curves", "a.csv", "a.csv"), ("study", "out", "out/results.csv"), ("import", "out", "out/.pushover-mn.json")],
)
def test_so_does_every_other_command(cli, tmp_path, command, output, earlier):
    (tmp_path / "out").mkdir()
    (tmp_path / earlier).write_text("{}")
    assert "earlier run" in cli(command, tmp_path / "missing", "-o", tmp_path / output).stderr


def test_a_long_job_tells_its_progress_and_a_short_one_does_not(monkeypatch):
    lines, told = [], threading.Event()
    monkeypatch.setattr(click, "echo", lambda line, err: (lines.append(line), "+X" in line and told.set()))
    monkeypatch.setattr(progress, "FIRST_LINE_AFTER", 3600)
    with progress.progress_of("analysing", quiet=False) as tell:
        tell("+X", 0.4)
    assert not lines
    monkeypatch.setattr(progress, "FIRST_LINE_AFTER", 0)
    monkeypatch.setattr(progress, "_BETWEEN_LINES", 0.01)
    with progress.progress_of("analysing", quiet=False) as tell:
        tell("+X", 0.4)
        assert told.wait(60)
    assert "analysing: +X 40%" in lines


@pytest.mark.slow
def test_a_run_replaces_its_own_files_but_never_a_layout(cli, tmp_path):
    rows = [*FRAME, place("1~2", "wall", "W1", "X1/Y1", "X1/Y2")]
    building = write_building(tmp_path, rows, analysis={"directions": ["+Y"], "steps": 5})
    words = ["run", building, "-o", tmp_path, "--no-report", "--lang", "ja"]
    first, second = cli(*words), cli(*words)
    assert first.exit_code in (0, 1) and (second.exit_code, second.stdout) == (first.exit_code, first.stdout)
    assert not re.search("[a-z]+ [a-z]+ [a-z]+", first.output)  # no sentence is left in English
    layout = (tmp_path / "layout.csv").read_bytes()
    (tmp_path / "members.csv").write_bytes(layout)
    refused = cli(*words)
    assert refused.exit_code == 2 and "上書きすると失われます" in refused.stderr
    assert (tmp_path / "members.csv").read_bytes() == layout


def run_building(cli, folder, rows=FRAME, *, checks, **keys):
    analysis = {"directions": ["+X"], "steps": 5}
    building = write_building(folder, rows, analysis=analysis, verdict={"checks": checks}, **keys)
    done = cli("run", building, "-o", folder / "out")
    return done, json.loads((folder / "out/summary.json").read_text("utf-8"))


@pytest.mark.slow
def test_a_direction_is_not_called_ok_where_a_further_check_fails(cli, tmp_path):
    rows = [*FRAME, place(1, "beam", "G1", "X3/Y1", "X3+4000/Y1", load=45)]
    done, summary = run_building(cli, tmp_path, rows, checks=["allowable"], weights=[700, 700])
    assert summary["verdict"] == "NG" and summary["cases"][0]["ok"]
    assert "+X  Qu ≥ Qun  Qu/Qun" in done.stdout and "OK" not in done.stdout


@pytest.mark.slow
def test_an_ok_does_not_claim_a_check_that_applies_to_no_member(cli, tmp_path):
    done, summary = run_building(cli, tmp_path, checks=["factored", "overturning"])
    assert summary["headline"].endswith("also met: overturning.") and "+X  OK  Qu/Qun" in done.stdout


@pytest.mark.slow
def test_no_qu_is_read_where_gravity_fails_a_beam_in_shear(cli, tmp_path):
    rows = [*FRAME, place(1, "load", "", "1000/Y1", load=3000)]
    done, summary = run_building(cli, tmp_path, rows, checks=[], weights=[3500, 900])
    (case,) = summary["cases"]
    assert "shear" in (tmp_path / "out/events.csv").read_text("utf-8").partition("\n")[2]
    assert (done.exit_code, case["stop_reason"], case["qu_reason"]) == (3, "gravity", None)
    assert done.stdout.startswith("NG: the building does not carry") and "Qu is read" not in done.stdout


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows locks a file that is open")
def test_a_workbook_that_another_program_holds_is_kept(cli, tmp_path):
    schedule, book = write_csv(tmp_path / "c.csv", [RC1]), tmp_path / "points.xlsx"
    assert cli("curves", schedule, "-o", book).exit_code == 0
    with book.open("rb") as held:
        earlier = held.read()
        done = cli("curves", schedule, "--points", 8, "-o", book, "--lang", "ja")
    assert done.exit_code == 2 and "Excel で開いていれば閉じてください" in done.stderr
    assert book.read_bytes() == earlier and sorted(tmp_path.iterdir()) == [schedule, book]
