"""Bad input gets exit code 2 and a message that says where and what to do. Earlier output stays."""

import errno
import os
from pathlib import Path

import pytest

import pushover_mn as pmn
from frames import PC1, RC1, beam, regular, write_csv, write_project
from pushover_mn_adapters.files import size_limits
from pushover_mn_adapters.files.output import write_files

BAD_ROWS = {
    "outside": ({"bars": "4-D25:70; 4-D25:1250"}, "bars", "outside"),
    "tendon outside": ({"tendon_depths": "200 450 750 1200"}, "tendon_depths", "outside"),
    "offset outside": ({"tendon_offsets": "200 900"}, "tendon_offsets", "outside"),
    "metres": ({"b": 0.8, "D": 1.2}, "D", "in mm, not m"),
    "height in metres": ({"h0": 3.6}, "h0", "in mm, not m"),
    "depths in metres": ({"tendon_depths": "0.2 0.45 0.75 1.0"}, "tendon_depths", "in mm"),
    "percent": ({"prestress": 80}, "prestress", "not a percentage"),
    "percent sign": ({"Fc": "85%"}, "Fc", "wrong unit"),
    "bar": ({"bars": "4-D26:70"}, "bars", "not a known bar"),
    "grade": ({"bar_grade": "SD391"}, "bar_grade", "nearest is SD390"),
    "tendon grade": ({"tendons": "8C-SBPR900/1000-φ32"}, "tendons", "not a known grade"),
    "no depths": ({"tendon_depths": ""}, "tendon_depths", "blank"),
    "no division": ({"tendon_depths": "200 600 1000"}, "tendon_depths", "do not divide"),
    "two layouts": ({"bars": "14-D25", "dt": 70}, "bars", "bars_per_face"),
    "no dt": ({"bars": "16-D25"}, "dt", "blank"),
    "kind": ({"kind": "RC"}, "tendons", "Change the kind"),
    "no tendons": ({"tendons": "", "tendon_depths": ""}, "tendons", "blank"),
    "no number": ({"Fc": "nan"}, "Fc", "not a number"),
    "steel outside": (
        {"kind": "SRC", "steel": "H-1300x300x16x28", "tendons": "", "tendon_depths": ""},
        "steel",
        "outside",
    ),
}


def test_every_bad_row_is_named_at_once(cli, tmp_path):
    rows = [PC1 | {"name": name} | cells for name, (cells, _, _) in BAD_ROWS.items()]
    (tmp_path / "out.csv").write_text("earlier")
    result = cli("curves", write_csv(tmp_path / "c.csv", [*rows, PC1, PC1]), "-o", tmp_path / "out.csv")
    assert result.exit_code == 2
    for number, (name, (_, field, remedy)) in enumerate(BAD_ROWS.items(), 2):
        lines = [line for line in result.stderr.splitlines() if f"c.csv, row {number} ({name}), {field}: " in line]
        assert lines and remedy in lines[0], name
    assert f"(PC-1), name: is repeated from row {len(rows) + 2}" in result.stderr
    assert (tmp_path / "out.csv").read_text() == "earlier"


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"analysis.p_delt": True}, "analysis.p_delt: is not a known key. The nearest is 'p_delta'"),
        ({"frames.F.span": [1]}, "frames[1].span: is not a known key. The nearest is 'spans'"),
        (
            {"heights": [3.5, 3.5]},
            "heights[2]: Input should be greater than or equal to 200, but it is 3.5. Lengths are in mm",
        ),
        ({"weights": [1000]}, "weights: has 1 entries for 2 storeys"),
        ({"weights": [1000, float("nan")]}, "weights[2]"),
        ({"format": 3}, "later release"),
        ({"format": 2}, "frames: belongs to format 1"),
        ({"analysis.twist": False}, "Write format = 2"),
        ({"analysis.directions": ["45"]}, "format 2"),
        ({"frames.F.free": ["C1-3"]}, "'C1-3' is no column"),
        ({"verdict.accept": ["wall"]}, "'wall' names no open note. The nearest is 'walls'"),
        ({"verdict.accept": ["slabs"]}, "names no open note"),
        ({"verdict.tube_factor": 2}, "less than or equal to 1.5"),
        ({"analysis.max_drift": 2}, "Give a ratio"),
        ({"analysis.points": 7}, "multiple of 2"),
        ({"analysis.directions": ["+Y"]}, "no frame lies along Y"),
        ({"analysis.steps": 10**9}, "less than or equal to 2000"),
        ({"heights": [3000] * 101}, "at most 100"),
        ({"frames.F.spans": [6000] * 51}, "at most 50"),
        ({"frames.F.spans": [600]}, "no clear length"),
        ({"frames.F.axis": "Y", "analysis.directions": ["+Y"]}, "the Y axis is not defined"),
        ({"frames.F.columns": [["RC1", "RC-1"]] * 2}, "'RC1' is not in the schedule. The nearest name is RC-1"),
        ({"frames.F.columns": [["RC-1"]] * 2}, "storey 1: has 1 entries. Give 2"),
        ({"frames.F.columns": [["RC-1"] * 2] * 3, "frames.F.beams": [["G"]] * 4}, "has 3 entries for 2 storeys"),
        ({"frames.F.columns": [["", ""], ["RC-1", "RC-1"]]}, "storey 1 has no column"),
        ({"frames.F.columns": [["RC-1", ""], ["RC-1", "RC-1"]], "frames.F.beams": [[""], [""]]}, "not connected"),
        ({"frames.F.pins": ["C1-3 top"]}, "'C1-3 top' is no end of a member"),
        ({"verdict.Ds": 30}, "less than or equal to 1"),
        ({"mass_centre": [0, 0]}, "plan position"),
        ({"beams.G.Mu_top": "", "columns.RC-1.Fc": 3000}, "(G), top_bars: is blank"),
    ],
)
def test_a_bad_frame_file(tmp_path, changes, words):
    with pytest.raises(pmn.InputError) as caught:
        pmn.run(write_project(tmp_path, [RC1], [beam()], regular()), changes=changes)
    assert words in str(caught.value)


@pytest.mark.parametrize(
    "arguments",
    [
        "curves missing.csv", "curves .", "curves frame.toml", "curves junk.bin", "curves junk.xlsx", "run columns.csv -o out",
        "curves columns.csv --points 7", "curves columns.csv --points many", "curves columns.csv --points 100000",
        "curves columns.csv --ring 7", "curves columns.csv --axis Y", "curves columns.csv -o columns.csv",
        "curves columns.csv -o columns.csv/x.csv", "curves columns.csv -o .", "capacity columns.csv --axial=a",
        "capacity columns.csv --axial=nan", "capacity columns.csv --axial=", "eccentric columns.csv --ex nan --length 900",
        "export columns.csv --to tcl --model limit", "export frame.toml --to tcl --points 8", "import junk.bin -o out",
        "export columns.csv --to tcl --tag-offset -5", "study frame.toml -o out", "example .", "check columns.csv beams.csv",
    ],
)  # fmt: skip
def test_a_bad_command(cli, tmp_path, monkeypatch, arguments):
    write_project(tmp_path, [RC1], [beam()], regular())
    (tmp_path / "junk.bin").write_bytes(bytes(range(256)))
    (tmp_path / "junk.xlsx").write_bytes(b"PK\x03\x04 broken")
    monkeypatch.chdir(tmp_path)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    result = cli(*arguments.split())
    assert (result.exit_code, result.stdout) == (2, "")
    assert result.stderr.startswith("error: ")
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize(
    "content",
    [b"x" * (size_limits.FILE_BYTES + 1), b"name,kind\n" + b"a,b\n" * 300_000, b"name,kind\na," + b"1" * 5000],
    ids=len,
)
def test_a_file_over_a_limit(tmp_path, content):
    (tmp_path / "c.csv").write_bytes(content)
    with pytest.raises(pmn.InputError, match="limit"):
        pmn.curves(tmp_path / "c.csv")


@pytest.mark.parametrize("call", range(1, 6))
@pytest.mark.parametrize(
    ("function", "fault"),
    [
        ("replace", PermissionError(errno.EACCES, "locked")),
        ("replace", KeyboardInterrupt()),
        ("fsync", OSError(errno.ENOSPC, "full")),
    ],
)
def test_files_are_written_whole_or_not_at_all(tmp_path, monkeypatch, function, fault, call):
    earlier = {tmp_path / "a": b"old a", tmp_path / "c": b"old c", tmp_path / "gone": b"old"}
    write_files(earlier)
    real, calls = getattr(os, function), []

    def failing(*arguments):
        calls.append(arguments)
        if len(calls) == (call if function == "replace" else min(call, 3)):
            raise fault
        return real(*arguments)

    monkeypatch.setattr(os, function, failing)
    with pytest.raises(KeyboardInterrupt if isinstance(fault, KeyboardInterrupt) else pmn.InputError):
        write_files({tmp_path / name: b"new" for name in "abc"} | {tmp_path / "gone": None})
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == earlier


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_disk(cli, tmp_path):
    result = cli("curves", write_csv(tmp_path / "c.csv", [RC1]), "-o", "/dev/full")
    assert result.exit_code == 2 and "No space left" in result.stderr


@pytest.mark.slow
def test_results_never_replace_the_users_own_files(cli, tmp_path):
    cli("example", tmp_path)
    (tmp_path / "results.xlsx").write_bytes(b"mine")
    forces = (tmp_path / "forces.csv").read_bytes()
    refused = cli("run", tmp_path / "frame.toml", "-o", tmp_path, "--no-report")
    assert refused.exit_code == 2 and "would be lost" in refused.stderr
    assert (tmp_path / "forces.csv").read_bytes() == forces
    (tmp_path / "forces.csv").unlink()
    assert cli("run", tmp_path / "frame.toml", "-o", tmp_path, "--no-report").exit_code == 0
    assert (tmp_path / "results.xlsx").read_bytes() == b"mine"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("qu_drift = 0.01", "qu_drift = 1/100", "as a decimal"),
        ("p_delta = false", "p_delta = True", "lower case"),
        ("[4100,", "[4,000,", "thousands"),
        ('"beams.csv"', r'".\beams"', "backslash"),
        ('beams = "beams.csv"', "", "Name the beam schedule"),
        ("soil = 2", 'soil = "2"', "it is '2'"),
        ("p_delta = false", "Ds = 0.3", "Move it under [verdict]"),
        ("[15000, 16500]", "[15, 16.5]", "in mm, not m"),
        ("[0, 6400, 12800, 19200, 25600, 32000]", "[0, 6, 12, 18, 24, 32]", "in mm, not m"),
        ("[4100,", "[400,", "frame.toml: Y1-6:C1-1"),
    ],
)
def test_slips_in_the_frame_file_get_their_own_remedy(cli, tmp_path, old, new, words):
    cli("example", tmp_path)
    frame = tmp_path / "frame.toml"
    frame.write_text(frame.read_text("utf-8").replace(old, new), "utf-8")
    result = cli("run", frame, "-o", tmp_path / "out")
    assert result.exit_code == 2 and words in result.stderr


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("export frame.toml --to tcl -o beams.csv", "would be lost"),
        ("curves columns.csv -o out.xls", ".csv or .xlsx"),
        ("capacity columns.csv --axial=1,000", "thousands"),
        ("run frame.toml -o beams.csv", "is a file"),
    ],
)
def test_slips_on_the_command_line(cli, tmp_path, monkeypatch, command, words):
    monkeypatch.chdir(tmp_path)
    cli("example", ".")
    result = cli(*command.split())
    assert result.exit_code == 2 and words in result.stderr
