"""A floor's weight and a beam's MA and Mu, worked again from what the calculation prints."""

import math

import pytest

import pushover_mn as pmn
from building_files import BEAM, FRAME, place, write_building
from pushover_mn_adapters.locale.messages import LANGUAGES, catalogue
from pushover_mn_adapters.report.pages import calculation
from report_pages import read_page

pytestmark = pytest.mark.slow

CALCULATOR = str.maketrans({"×": "*", "−": "-", "²": "**2", "³": "**3", "⁶": "**6", "^": "**", "√": "sqrt"})
PC = {"name": "G2", "kind": "PC", "Fc": 42, "tendons": "4C-SBPR930/1080-φ23", "tendon_depths": "200 500"}
SLAB = {"name": "S1", "t": 150, "Fc": 30, "finish": 800, "use": "office", "bars": "2-D10@200"}
LAYOUT = [
    *FRAME,
    place("1~2", "beam", "G2", "X2/Y1", "X3/Y1"),
    place("1~2", "slab", "S1", "X1/Y1", "X3/Y2"),
    place("1~2", "wall", "W1", "X1/Y1", "X1/Y2"),
]


def worked(text):
    return eval(text.translate(CALCULATOR), vars(math).copy())


def printed(cell):
    return worked(cell.split()[0].replace(",", "")) if cell else 0.0


@pytest.fixture(scope="module")
def outcome(tmp_path_factory):
    keys = {"weights": None, "analysis": {"directions": ["+X"], "steps": 10}}
    path = write_building(tmp_path_factory.mktemp("in"), LAYOUT, beams=[BEAM, BEAM | PC], slabs=[SLAB], **keys)
    return pmn.run(path)._outcome


@pytest.fixture(scope="module", params=LANGUAGES)
def tables(request, outcome, tmp_path_factory):
    path = tmp_path_factory.mktemp("page") / "calculation.html"
    path.write_text(calculation.calculation_html(outcome, request.param), "utf-8")
    return [([each.text for each in table.all("th")], table.rows) for table in read_page(path).all("table")]


def test_each_floors_weight_is_the_sum_of_its_printed_products(outcome, tables):
    floors = [rows for heads, rows in tables if "W2(kN)" in heads]
    for rows, weight in zip(floors, reversed(outcome.building.seismic_weights)):
        total = 0.0
        for _, _, amounts, amount, unit, own, finish, on_faces, _ in rows[:-1]:
            assert worked(amounts or amount) == pytest.approx(printed(amount), abs=0.01)
            products = [worked(amounts or amount) * worked(each or "0") for each in (unit, finish)]
            assert products == pytest.approx([printed(own), printed(on_faces)], abs=0.07)
            total += sum(products)
        assert (total, printed(rows[-1][-1])) == pytest.approx((weight / 1e3, weight / 1e3), abs=0.1)
    roof = [row[2:5] for row in floors[0]]
    assert ["1 × 6.3", "6.30", "24.5 × 0.4 × 0.625"] in roof  # G2: 7 m less a column, and half a slab off its depth


def test_a_beams_MA_and_Mu_follow_from_their_lines(tables):
    sheets = [{row[0]: row for row in rows} for _, rows in tables if rows and len(rows[0]) == 4]
    MA = [sheet for sheet in sheets if "MA" in sheet and "xn" in sheet]
    Mu = [sheet for sheet in sheets if list(sheet)[-1] == "Mu" and sheet["Mu"][1].startswith(("0.9·at", "Mw"))]
    assert MA and len(Mu) == 4 and any("Ms" in sheet for sheet in Mu)
    for sheet in MA + Mu:
        for _, _, numbers, result in (row for row in sheet.values() if row[2]):
            assert worked(numbers) == pytest.approx(printed(result), rel=1e-3, abs=1e-4)
    for sheet in MA:  # no remainder hides a wrong section
        assert abs(printed(sheet.get("ΔM", [""])[-1])) < 0.005 * printed(sheet["MA"][3])
    by_hand = 0.9 * 3 * 506.7 * 345 * 635 / 1e6
    assert pytest.approx(by_hand, rel=1e-3) in [printed(sheet["Mu"][3]) for sheet in Mu]


def test_a_building_without_a_title_says_so_on_the_cover_and_in_the_header(outcome, monkeypatch):
    monkeypatch.setattr(calculation, "calculation_html", lambda *_: "")
    monkeypatch.setattr(calculation, "pdf_of", lambda _, front: front)
    for lang in LANGUAGES:
        front = calculation.calculation_pdf(outcome, lang)
        assert front["header"] == front["cover"][0][1] == catalogue(lang)["report"]["untitled"]
