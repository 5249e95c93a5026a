"""``model`` draws what was typed, whole or not, and marks what is wrong."""

import html
import json
import re

import pytest

import pushover_mn as pmn
from building_files import COLUMN, FRAME, place, write_building

pytestmark = pytest.mark.slow


def drawn(path, lang="en"):
    """The faults, the page's text, and the marks of the members that are shown as wrong."""
    problems = pmn.model(path, path.parent / "model.html", lang=lang)
    page = (path.parent / "model.html").read_text("utf-8")
    spaces = map(json.loads, re.findall(r'application/json">(.*?)</script>', page))
    wrong = [each["mark"] for space in spaces for each, is_so in zip(space["members"], space["faulty"]) if is_so]
    assert all(problem in html.unescape(page) for problem in problems)
    return problems, page, wrong


def with_slabs(folder, layout):
    slabs = [{"name": "S1", "t": 150, "Fc": 30, "use": "office"}]
    path = write_building(folder, [*layout, place("1~2", "slab", "S1", "X1/Y1", "X3/Y2")], slabs=slabs)
    path.write_text(re.sub(r"(?s)weights = \[.*?\]", "", path.read_text("utf-8")), "utf-8")
    return path


def test_a_whole_building_shows_its_spans_marks_and_the_weights_of_a_run(cli, tmp_path):
    path = with_slabs(tmp_path, FRAME)
    problems, page, wrong = drawn(path, "ja")
    assert (problems, wrong) == ([], []) and "柱 12 本、梁 14 本、壁 0 枚" in page
    plans, elevations = page.split('<h2 id="plans">')[1].split('<h2 id="loads">')[0].split('<h2 id="elevations">')
    assert all(f">{text}<" in plans for text in ("6,000", "7,000", "5,500", "X3", "C1", "G1", "S1"))
    assert all(f">{text}<" in elevations for text in ("7,000", "3,800", "3,400", "C1", "G1"))
    quick = {"analysis.directions": ["+X"], "analysis.steps": 5, "verdict.checks": []}
    assert all(f"<td>{weight:,.0f}</td>" in page for weight in pmn.run(path, changes=quick).storeys["weight_kN"])
    assert cli("model", path, "-o", path).exit_code == 2


def test_each_fault_is_listed_and_its_members_are_marked(tmp_path):
    layout = [*FRAME[:-1], place(1, "beam", "G9", "X3/Y1", "X3/Y2"), place(2, "beam", "G1", "X9/Y1", "X3/Y2")]
    layout.append(place(1, "column", "C2", "X1/Y1"))
    path = write_building(tmp_path, layout, [COLUMN, COLUMN | {"name": "C2", "bars": "?"}], weights=[1], soil=2)
    problems, page, wrong = drawn(path)
    assert len(problems) == 5 and sorted(wrong) == ["C2", "G9?"] and ">G9? ✕<" in page


def test_a_beam_that_misses_its_column_is_drawn_and_marked(tmp_path):
    problems, _, wrong = drawn(with_slabs(tmp_path, [*FRAME[:-1], place(1, "beam", "G1", "X3/Y1", "X3/Y2-200")]))
    assert ["ends inside the column" in problem for problem in problems] == [True] and wrong == ["G1"]


def test_a_building_with_only_its_first_columns(tmp_path):
    path = write_building(tmp_path, [place(1, "column", "C1", "X1/Y1", "X3/Y2")], beams=(), walls=())
    path.write_text(re.sub(r"(?s)weights = \[.*?\]", 'beams = "later.csv"', path.read_text("utf-8")), "utf-8")
    problems, page, _ = drawn(path)
    assert len(problems) == 3 and "storey 2 has no column" in problems[-1] and "6 columns, 0 beams" in page


def test_the_blank_workbook_and_plane_frames(cli, tmp_path):
    cli("example", tmp_path)
    result = cli("model", tmp_path / "blank.xlsx", "-o", tmp_path / "blank.html")
    assert result.exit_code == 0 and result.stderr.count("to mend") == 3
    problems, page, _ = drawn(tmp_path / "frame.toml")
    assert problems == [] and ">1C1<" in page
