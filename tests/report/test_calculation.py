"""The calculation as a PDF: its front matter, its drawings, and figures that a checker can work again."""

import itertools
import math
import re

import pypdfium2
import pytest

import pushover_mn as pmn
from building_files import BEAM, COLUMN, FRAME, place, write_building
from frames import RC1, beam, regular
from pushover_mn_adapters.locale.messages import catalogue
from pushover_mn_adapters.report.drawings.frames import frames_of
from pushover_mn_adapters.report.drawings.pushes import pushes_of
from pushover_mn_adapters.report.graphics.drawing import PAGE_HEIGHT, PAGE_WIDTH
from pushover_mn_adapters.report.pages.calculation import calculation_html
from report_pages import read_page

pytestmark = pytest.mark.slow

TITLE = '#panic("x") $a$ <b>港</b> *c* @d'
MARK = "<i>#C$1"
ONE_WAY = {"directions": ["+X"]}


def pages_of(path):
    return [
        " ".join(page.get_textpage().get_text_bounded().split()) for page in pypdfium2.PdfDocument(path.read_bytes())
    ]


def numbers(row):
    return [float(cell.replace(",", "").replace("−", "-")) for cell in row]


def rows_under(page, head):
    return next(table.rows for table in page.all("table") if head in [each.text for each in table.all("th")])


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    layout = [place("1~2", "column", MARK, "X1/Y1", "X3/Y2"), *FRAME[1:], place("1~2", "wall", "W1", "X1/Y1", "X2/Y1")]
    columns = [COLUMN | {"name": MARK}]
    return pmn.run(write_building(tmp_path_factory.mktemp("in"), layout, columns, title=TITLE, analysis=ONE_WAY))


@pytest.fixture(scope="module")
def written(result, tmp_path_factory):
    folder = tmp_path_factory.mktemp("out")
    result.write(folder, lang="ja", report=False, calculation=True, designer="構造 太郎")
    return folder / "calculation.pdf"


@pytest.fixture(scope="module")
def page(result, tmp_path_factory):
    path = tmp_path_factory.mktemp("page") / "calculation.html"
    path.write_text(calculation_html(result._outcome, "en"), "utf-8")
    return read_page(path)


def test_the_cover_and_each_header_hold_the_users_text_as_typed(result, written):
    cover, *rest = pages_of(written)
    assert all(each in cover for each in ("構造計算書", TITLE, "構造 太郎", pmn.__version__, result.verdict))
    assert all(TITLE in text and f"{number} / {len(rest) + 1}" in text for number, text in enumerate(rest, 2))
    assert MARK in next(text for text in rest[2:] if "寸法は mm" in text)  # in a drawing


def test_the_bookmarks_follow_the_regulation_and_the_checklist_gives_their_pages(written):
    pdf, pages = pypdfium2.PdfDocument(written.read_bytes()), pages_of(written)
    chapters = {each.get_title().split()[-1]: each.get_dest().get_index() + 1 for each in pdf.get_toc(max_depth=1)}
    supplied = ("ground", "piles", "cladding")
    assert list(chapters)[1:] == [name for key, name in catalogue("ja")["documents"].items() if key not in supplied]
    assert all(name in pages[number - 1] for name, number in chapters.items())
    assert re.search(rf"断面の形状・寸法・仕様 ?{chapters['部材断面表']}\b", pages[2])


def test_what_is_not_computed_is_listed_as_to_be_supplied(page):
    rows = page.by_id("checklist").rows
    assert all(row[3].startswith("To be supplied") for row in rows if row[2] == "–")
    lacking = {row[1] for row in rows if row[2] == "–"}
    assert {catalogue("en")["checklist"][key] for key in ("ground", "dead", "snow", "wind", "cladding")} <= lacking


def test_Ai_Rs_Re_and_Qun_can_be_worked_again(page):
    T, (top, bottom) = 0.02 * 7.2, rows_under(page, "αi")
    Ai = 1 + (1 / math.sqrt(900 / 1900) - 900 / 1900) * 2 * T / (1 + 3 * T)
    assert numbers([top[5], top[-1], bottom[-1]]) == pytest.approx([Ai, 900 * Ai, 1900], rel=1e-3)
    for row in rows_under(page, "Mean rs"):
        h, drift, rs, mean, Rs, _ = numbers(row[2:])
        assert (h / drift, rs / mean) == pytest.approx((rs, Rs), rel=5e-3)
    for row in rows_under(page, "re(mm)"):
        _, gy, _, ly, e, K, KR, radius, Re, _ = numbers(row[2:])
        assert (abs(gy - ly), math.sqrt(1e9 * KR / K), e / radius) == pytest.approx((e, radius, Re), rel=5e-3)
        assert Re > 0.1
    for row in rows_under(page, "Qu/Qun"):
        Qud, Ds, Fes, Qun, *_ = numbers(row[2:])
        assert Ds * Fes * Qud == pytest.approx(Qun, rel=2e-3)


def test_the_drawn_forces_balance_the_loads(page):
    def drawn(case, pattern):
        frames = [
            each
            for each in page.all("svg")
            if re.fullmatch(rf"Y\d +{re.escape(case)}", each.attributes.get("aria-label", ""))
        ]
        return [
            numbers([found[1]])[0] for each in frames for text in each.labels if (found := re.fullmatch(pattern, text))
        ]

    assert sum(drawn("G+P", r"R (.+)")) == pytest.approx(1900, abs=3)
    assert sum(drawn("Kx", r"R (.+)")) == pytest.approx(0, abs=3)
    columns, walls, both = numbers(rows_under(page, "Qc(kN)")[-1][2:5])
    assert both == 0.2 * 1900 and walls > columns > 0


def test_every_member_is_in_the_table_of_its_check(result, page):
    for check in ("allowable", "bond", "detailing"):
        listed = [member for row in page.by_id(f"all-{check}").rows for member in row[1].split("; ")]
        assert len(listed) == (result.checks["check"] == check).sum() > 0


def test_the_rules_to_confirm_are_of_what_the_building_has(page):
    rules = catalogue("en")["recalled"]
    assert rules["wall_margin"] in page.text and rules["margins"] in page.text
    assert not any(rules[key] in page.text for key in ("tubes", "composite", "friction", "cable_force"))


def test_a_wide_frame_is_split_and_loses_no_member(tmp_path):
    grid = {f"X{k + 1}": 6000 * k - 4000 * (k > 2) for k in range(9)} | {"Y1": 0, "Y2": 5500}
    layout = [place("1~2", "column", "C1", "X1/Y1", "X9/Y2")]
    layout += [place("1~2", "beam", "G1", f"X1/{y}", f"X9/{y}") for y in ("Y1", "Y2")]
    layout += [place("1~2", "beam", "G1", f"X{k}/Y1", f"X{k}/Y2") for k in range(1, 10)]
    path = write_building(tmp_path, layout, beams=[BEAM], grid=grid, analysis=ONE_WAY, verdict={"checks": []})
    outcome = pmn.run(path)._outcome
    scene = pushes_of(outcome.building, outcome.verdicts)[0].scene
    frames = [frame for frame in frames_of(scene) if frame.line.name == "Y1"]
    assert [frame.part for frame in frames] == [" (1/2)", " (2/2)"]
    assert set(itertools.chain(*(frame.pieces for frame in frames))) == set(scene.elevations[frames[0].line])
    for drawing in (frame.labelled("", lambda piece: [(piece.mark, "black")]) for frame in frames):
        assert drawing.width <= PAGE_WIDTH and drawing.height <= PAGE_HEIGHT
        assert min(font.size for font in drawing.texts) >= 6


def test_a_failing_plane_frame_says_so_on_the_cover_and_a_later_run_removes_it(push, tmp_path):
    result = push([RC1], [beam(top=300, bottom=200, Qsu=900)], regular(weight=2500, engine="native"))
    result.write(tmp_path / "out", report=False, calculation=True)
    assert "NG" in pages_of(tmp_path / "out" / "calculation.pdf")[0]
    result.write(tmp_path / "out", report=False)
    assert not (tmp_path / "out" / "calculation.pdf").exists()


def test_the_command_writes_it_even_where_gravity_is_not_carried(cli, tmp_path):
    path = write_building(tmp_path, weights=[90_000, 90_000], analysis=ONE_WAY)
    assert cli("run", path, "-o", tmp_path / "out", "--calculation", "--no-report").exit_code == 3
    cover, *rest = pages_of(tmp_path / "out" / "calculation.pdf")
    assert "OK" not in cover and any("To be supplied" in text for text in rest)
