"""The sheet and the workbook of ``curves``, as one who types from them sees them."""

import openpyxl
import pandas as pd
import pytest

import pushover_mn as pmn
from conftest import table_of
from frames import PC1, RC1, write_csv
from pushover_mn_adapters.report.drawings.section_drawings import draw_section
from pushover_mn_adapters.report.graphics.drawing import RED, Box, Drawing
from report_pages import read_page, worked_out

SQUARE = {"name": "S", "kind": "RC", "b": 600, "D": 600, "Fc": 30, "h0": 1800, "bars": "12-D25", "dt": 60}
SQUARE |= {"hoops": "2-D13@100"}
ECCENTRIC = PC1 | {"kind": "PCaPC", "tendon_depths": "600 800 1000 1000", "h0": 2400}


def sheet_and_table(cli, tmp_path, rows, *options):
    result = cli("curves", write_csv(tmp_path / "c.csv", rows), "--report", tmp_path / "c.html", *options)
    return read_page(tmp_path / "c.html"), table_of(result)


def number(text):
    return worked_out(text.split()[0].replace(",", ""))


@pytest.mark.parametrize("row", [SQUARE, ECCENTRIC, SQUARE | {"kind": "SRC", "steel": "H-400x200x8x13"}])
@pytest.mark.parametrize(
    "options", ["", "--ring 6", "--points 8 --ring 8", "--points 40", "--points 12 --method modified"]
)
def test_the_sheet_derives_each_point_of_the_table(cli, tmp_path, row, options):
    page, table = sheet_and_table(cli, tmp_path, [row], "--axis", "X", *options.split())
    derived = {}
    for sheet in page.all("div", "sheet"):
        for symbol, _, numbers, result in sheet.all("table", "steps")[0].rows:
            derived[sheet.all("h4")[0].text[-1], symbol] = number(result)
            if numbers:
                assert worked_out(numbers) == pytest.approx(number(result), rel=1e-3, abs=0.02), symbol
    for point in table.itertuples():
        side, sign = {"+": ("+", 1), "-": ("−", -1)}[point.sign]
        Mu = derived.get((side, f"Mu ({point.point})"), derived.get(("±", f"Mu ({point.point})")))
        assert sign * Mu == pytest.approx(point.Mu_kNm, rel=1e-4, abs=0.01), point


@pytest.mark.parametrize("options", ["", "--units tf --tension-positive"])
def test_the_shaded_cells_are_the_wide_row_in_its_order_and_units(cli, tmp_path, options):
    page, table = sheet_and_table(cli, tmp_path, [ECCENTRIC], "--ring", 6, "--wide", *options.split())
    typed = table.filter(regex=r"^(N|Mu)\d").iloc[0].tolist()
    assert [number(cell.text) for cell in page.all("td", "typed")] == pytest.approx(typed, abs=0.051)
    assert len(typed) == 12 and "Type the shaded N and Mu" in page.text


def test_only_axes_that_are_alike_share_a_page(cli, tmp_path):
    rows = [
        SQUARE,
        SQUARE | {"name": "bars", "bars_per_face": "5x3"},
        SQUARE | {"name": "hoops", "hoops_y": "3-D13@100"},
    ]
    page, _ = sheet_and_table(cli, tmp_path, [*rows, RC1], "--title", "Pier <4>")
    titles = [each.text.removeprefix("Column ").replace(", bending along", "") for each in page.all("h3")]
    assert titles == ["S X, Y", "bars X", "bars Y", "hoops X", "hoops Y", "RC-1 X"]
    assert page.all("b", "project")[0].text == "Pier <4>"
    assert "bars 12 in all, 6,080 mm²" in page.text and "hoops along Y pw 0.63 %" in page.text


def test_the_workbook_opens_on_japanese_headers_and_keeps_its_first_sheet(cli, tmp_path):
    options = ("curves", write_csv(tmp_path / "c.csv", [SQUARE]), "--points", 8, "--ring", 8, "--wide")
    table = table_of(cli(*options))
    cli(*options, "-o", tmp_path / "c.xlsx")  # an earlier workbook in the other language gives way
    cli(*options, "--lang", "ja", "--title", "港町ビル", "-o", tmp_path / "c.xlsx")
    pd.testing.assert_frame_equal(pd.read_excel(tmp_path / "c.xlsx"), table, check_dtype=False)
    title, guidance, *_, head, first, _ = openpyxl.load_workbook(tmp_path / "c.xlsx").active.rows
    assert "港町ビル" in title[0].value and "N と Mu を入力" in guidance[0].value
    assert not any(cell.value.isascii() for cell in head)
    assert [cell.value for cell in head[5:8]] == ["軸力\nN1 (kN)", "曲げ耐力\nMu1 (kN·m)", "せん断で頭打ち\nM1 (kN·m)"]
    shaded = [cell.value for cell in first if cell.fill.fill_type]
    assert shaded == table.filter(regex=r"^(N|Mu)\d").iloc[0].round(1).tolist()


def test_the_section_is_drawn_in_plan_with_depths_from_the_right_and_offsets_from_the_top():
    drawing = Drawing(200, 200)
    row = ECCENTRIC | {"tendons": "2C-SBPR930/1080-φ32", "tendon_depths": "300 500", "tendon_offsets": "200"}
    draw_section(drawing, Box(0, 0, 200, 200), pmn.section(**row | {"bars": "8-D25", "dt": 70}))
    (left, bottom), _, (right, top), *_ = next(iter(drawing.strokes.values())).lines[0]
    scale = (right - left) / 1200
    tendons = [each.centre for pen, strokes in drawing.strokes.items() if pen.fill == RED for each in strokes.circles]
    assert top - bottom == pytest.approx(800 * scale)
    assert [(round((right - x) / scale), round((top - y) / scale)) for x, y in tendons] == [(300, 200), (500, 200)]
    texts = {text.words: text.at for found in drawing.texts.values() for text in found}
    assert texts["X"][0] > right and texts["Y"][1] > top and {"300", "500", "200", "D = 1200"} <= set(texts)
