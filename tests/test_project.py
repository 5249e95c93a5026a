"""The docs' commands run, imports run one way, and stored files still open."""

import json
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import pushover_mn as pmn

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)


def python(*arguments):
    done = subprocess.run([sys.executable, *map(str, arguments)], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.slow
@pytest.mark.parametrize(
    "page", [p for p in PAGES if blocks(p, "sh") + blocks(p, "python")], ids=lambda page: page.name
)
def test_every_command_and_example_in_the_docs_runs(cli, tmp_path, monkeypatch, page):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "examples", "examples")
    cli("example", "demo")
    for command in re.split(r"\n| && ", "".join(blocks(page, "sh")).strip()):
        program, *arguments = shlex.split(command) or [""]
        if program.endswith("pushover-mn"):
            assert cli(*arguments).exit_code == 0, command
        elif program == "python":
            assert python(*arguments)
    for block in blocks(page, "python"):
        python("-c", block)
    for block in blocks(page, "toml"):
        Path("demo/documented.toml").write_text(block, "utf-8")
        if block.startswith("format = 2"):
            assert pmn.run("demo/documented.toml").summary["complete"]
        elif "[grid]" in block:
            assert set(pmn.study("demo/documented.toml")["status"]) == {"done"}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, _, anchor in (link.partition("#") for link in re.findall(r"\]\(([^)]+)\)", page.read_text("utf-8"))):
        path = page.parent / (target or page.name)
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.MULTILINE)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


@pytest.mark.slow
def test_the_plug_in_examples():
    lines = python(ROOT / "examples/own_model.py").splitlines()
    row = {
        "name": "C",
        "kind": "PC",
        "b": 800,
        "D": 1200,
        "Fc": 50,
        "bars": "4-D25:70; 4-D25:1130",
        "bar_grade": "SD390",
    }
    row |= {"tendons": "8C-SBPR930/1080-φ32", "tendon_depths": "200 450 750 1000"}
    for N, M in (map(float, re.findall(r"-?\d+", line)) for line in lines[1:]):
        Mu = pmn.capacity([row], N)["Mu_pos_kNm"][0]
        assert Mu - 103 <= M <= Mu + 3  # 16 points lose up to 1.2 % of the greatest Mu, and M is printed rounded
    assert len(lines) == 3
    assert "yield at end i of element 1" in python(ROOT / "examples/monitor_3d.py")


def test_help_imports_nothing_heavy():
    loaded = python("-c", "import sys, pushover_mn_adapters.cli; print(*sys.modules)").split()
    assert not {"numpy", "pandas", "pydantic", "matplotlib", "rich"} & set(loaded)


def test_the_public_names_exist_and_are_documented():
    page = (ROOT / "docs/python.md").read_text("utf-8")
    for name in set(pmn.__all__) - {"__version__"}:
        assert getattr(pmn, name).__doc__ and f"`{name}`" in page


@pytest.mark.slow
@pytest.mark.parametrize("folder", sorted((ROOT / "tests/formats").glob("[0-9]*")), ids=lambda folder: folder.name)
def test_stored_files_still_open_and_results_keep_their_fields(tmp_path, folder):
    weightless = {"loads.own_weight": False}  # as the members were when these results were stored
    result = pmn.run(folder / {"1": "frame.toml", "2": "building.toml"}[folder.name], changes=weightless)
    result.write(tmp_path, report=False)
    stored = json.loads((folder / "summary.json").read_text())
    assert stored.keys() <= result.summary.keys()
    for old, new in zip(stored["cases"], result.summary["cases"], strict=True):
        assert old.keys() <= new.keys() and old["storeys"][0].keys() <= new["storeys"][0].keys()
        assert new["peak_base_shear_kN"] == pytest.approx(old["peak_base_shear_kN"], rel=0.005)
    for name, columns in json.loads((folder / "tables.json").read_text()).items():
        assert list(pd.read_csv(tmp_path / name))[: len(columns)] == columns
    assert set(pmn.study(folder / "study.toml")["status"]) == {"done"}
    if (folder / "forces.csv").exists():
        assert pmn.check(folder / "columns.csv", folder / "forces.csv")["ok"].all()
