"""The walls' part of the report."""

import math

import pytest
import wall_buildings

import pushover_mn as pmn
from building_files import place, write_building
from pushover_mn.model.definition.building import Analysis
from pushover_mn.strength.walls.shear_wall import BoundaryColumn, WallSection
from pushover_mn_adapters.report.sheets.wall_sheet import strength_sheet
from pushover_mn_adapters.report.tables import wall_tables
from report_pages import page_of, worked_out

WALLS = [
    wall_buildings.WALL | {"openings": "2000x1000@2000:1000"},
    wall_buildings.WALL | {"name": "Slit", "slits": "left right bottom"},
    wall_buildings.WALL | {"name": "Thin", "t": 100},
    wall_buildings.WALL | {"name": "Wide", "openings": "4400x1600@800:900"},
]


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    layout = [*wall_buildings.frames(2, 2), *wall_buildings.walls(1), place(2, "wall", "Slit", "X1/Y1", "X2/Y1")]
    layout += [place(2, "wall", "Thin", "X2/Y1", "X3/Y1"), place(2, "wall", "Wide", "X1/Y2", "X2/Y2")]
    keys = {"heights": [3500] * 2, "weights": [4000] * 2, "analysis": {"directions": ["-X"]}, "verdict": {"checks": []}}
    keys["grid"] = {"X1": 0, "X2": 6000, "X3": 12000, "Y1": 0, "Y2": 6000}
    keys["loads"] = {"own_weight": False}  # so that the beams carry none of these weights
    folder = tmp_path_factory.mktemp("walls")
    return pmn.run(write_building(folder, layout, [wall_buildings.COLUMN], [wall_buildings.BEAM], WALLS, **keys))


@pytest.fixture(scope="module")
def page(result, tmp_path_factory):
    return page_of(result, tmp_path_factory.mktemp("out"))


@pytest.mark.slow
def test_each_wall_has_its_decision_and_is_drawn(page):
    rows = {row[1]: row[6:] for row in page.by_id("wall-decisions").rows}
    assert rows["W"] == ["0.309", "0.614", "0.667", "Shear wall", ""]  # √(2·1/(6·3.5)), 1 − 1.25·r0, 1 − 2/6
    assert rows["Slit"][3:] == ["Weight only", "has slits"] and rows["Thin"][3:] == ["Left out", "is under 120 thick"]
    assert rows["Wide"] == [
        f"{math.sqrt(4.4 * 1.6 / 21):.3f}",
        "–",
        "–",
        "Wing, spandrel or hanging wall",
        "has r0 over 0.4",
    ]
    assert {"Slit", "Thin", "Wide"} <= set(page.drawings("plan")["Storey 2"].labels)
    assert {row[-1] for row in page.by_id("wall-rules").rows} == {"read", "confirmed", "one source", "recalled", "ours"}


def place_of(key):
    """The report's words for a wall such as W1:X1/Y2~X2/Y2."""
    return f"{key[1]}F, line {key[-2:]}, X1–X2"


def test_ranks_and_beta_u_are_those_of_the_tables(result, page):
    checks = result.wall_checks.query("rank != ''").set_index("member")
    ranks = {place_of(key): rank for key, rank in checks["rank"].items()}
    assert {row[1]: row[10] for row in page.by_id("wall-ranks").rows} == ranks
    assert f"W {checks['rank'].iloc[0]}" in page.drawings("plan")["Storey 1"].labels
    assert checks["rank"].iloc[0] in page.drawings("elevation")["Y1, pushed -X"].labels
    lowest, beta_u = page.all("table", "storeys")[0].rows[-1], result.storeys["beta_u"].iloc[0]
    assert lowest[10] == f"{beta_u:.2f}" and beta_u > 0.5


def test_each_shear_wall_has_sheets_that_a_calculator_follows(result, page):
    sections = page.all("section", "wall")
    assert len(sections) == 2
    for section, (_, check) in zip(sections, result.wall_checks.iterrows()):
        steps = {row[0]: row for table in section.all("table", "steps") for row in table.rows}
        results = {symbol: float(row[3].split()[0].replace("−", "-")) for symbol, row in steps.items()}
        assert {symbol: worked_out(row[2]) for symbol, row in steps.items()} == pytest.approx(results, rel=1e-3)
        assert (results["Qsu"], results["Mu"]) == pytest.approx((check["Qsu_kN"], check["Mu_kNm"]), rel=1e-4)


def test_of_very_many_walls_only_the_worst_of_each_mark_has_sheets(tmp_path, monkeypatch):
    result = wall_buildings.push(tmp_path, wall_buildings.frames(2, load=100) + wall_buildings.walls("1~2"), 2)
    monkeypatch.setattr(wall_tables, "MOST_SHEETS", 3)
    page = page_of(result, tmp_path / "out")
    (section,) = page.all("section", "wall")
    margins = result.wall_checks.set_index("member")["shear_margin"]
    (shown,) = [name for name in margins.index if place_of(name) in section.text]
    assert margins[shown] == pytest.approx(margins.min()) and margins.max() > 1.1 * margins.min()
    assert len(page.by_id("wall-ranks").rows) == 4 and "Of the 4 shear walls" in page.by_id("wall-sheets-hint").text


@pytest.mark.parametrize("formula", ["mean", "min"])
@pytest.mark.parametrize("N", [-500e3, 1000e3])
def test_the_sheet_of_a_rectangular_wall(formula, N):
    end = BoundaryColumn(bc=200, Dc=300, at=1719, fy=345)
    wall = WallSection(3000, 200, 24, 0.004, 295, 0.004, 295, end, end)
    for step in strength_sheet(wall, N, 6000, -1, Analysis(wall_formula=formula, wall_cracking=0.3)).steps:
        assert worked_out(step.numbers) == pytest.approx(float(step.result.split()[0].replace("−", "-")), rel=1e-3)
