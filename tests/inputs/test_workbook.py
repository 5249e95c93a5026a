"""A building is the same in its workbook, and again after the way back."""

import os
import shutil
import subprocess
import tomllib
from pathlib import Path

import openpyxl
import pytest

import pushover_mn as pmn
from building_files import BEAM, COLUMN, FRAME, GRID, place, write_building
from pushover_mn_adapters.api.export import is_frame
from pushover_mn_adapters.files.headers import header_of
from pushover_mn_adapters.files.tables import read_table
from pushover_mn_adapters.inputs.building.frame_file import building_of, read_project
from pushover_mn_adapters.inputs.building.frame_schema import TABLES, BuildingKeys
from pushover_mn_adapters.inputs.building.workbook import sheets, slots, template, values
from pushover_mn_adapters.studies.digest import digest
from workbooks import edited

TESTS = Path(__file__).parents[1]
QUICK = {"analysis": {"directions": ["+X"], "steps": 10}, "verdict": {"checks": []}}
pytestmark = pytest.mark.slow


def building(path):
    """With each row's cells in one order, since a member keeps them as they were typed."""
    project = read_project(path)
    for row in (row for table in project.tables.values() for row in table.rows):
        row.cells = dict(sorted(row.cells.items()))
    return building_of(project)


def there_and_back(path):
    book = pmn.convert(path, path.parent / "book.xlsx")
    return book, pmn.convert(book, path.parent / "back")


def keys_in(path):
    return {key: value for key, value in read_project(path).keys.items() if key not in TABLES}


def problems_of(path):
    with pytest.raises(pmn.InputError) as refusal:
        building(path)
    return refusal.value.problems


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    path = write_building(tmp_path_factory.mktemp("original"), **QUICK)
    pmn.convert(path, path.parent / "book.xlsx")
    return path


@pytest.fixture
def book(original, tmp_path):
    return Path(shutil.copy(original.parent / "book.xlsx", tmp_path))


def test_every_key_and_field_has_its_place_and_its_japanese():
    placed = {slot.table or slot.key for slot in slots.slots()} | set(slots.ON_OWN_SHEETS) - {sheets.MEMO}
    assert placed == BuildingKeys.model_fields.keys() and TABLES.keys() <= sheets.TABLE_SHEETS.keys()
    assert [slot.name for slot in slots.slots() if slot.label.startswith(slot.key) and slot.label.isascii()] == []
    assert [slot.name for slot in slots.slots() if slot.help.isascii()] == [], "add it to [key_help] of workbook.toml"
    fields = [(schema, field) for schema in TABLES.values() for field in schema.fields]
    assert [field.name for schema, field in fields if header_of(schema, field) == field.name] == []
    assert [field.name for schema, field in fields if template.help_on(schema, field).isascii()] == []
    assert [field.name for schema, field in fields if schema.find(header_of(schema, field))[0] != field] == []


def some_value(forms):
    """A value of the first form that is not the default."""
    form = forms[0]
    if "items" in form:
        return [some_value(slots.item_forms(forms))]
    if form["type"] in ("string", "boolean"):
        return form.get("enum", [form.get("const", "=1-2" if form["type"] == "string" else False)])[-1]
    most = form.get("maximum", 1)
    return most if form["type"] == "integer" else most * 0.95


@pytest.mark.parametrize("form", ["once", "by_storey"])
def test_every_key_comes_back(tmp_path, form):
    parts = {}
    for slot in slots.slots():
        is_once = slot.once and (form == "once" or not slot.by_storey)
        value = some_value(slot.once) if is_once else [some_value(slot.by_storey)] * 2
        if slot.part != "X":
            parts.setdefault((slot.table, slot.key), {})[slot.part] = value
    keys = {"grid": GRID | {"A": {"axis": "Y", "at": -0.1}, "Y9": 1 / 3}, "left_out": {"walls": 2}}
    keys |= {"warnings": ["=1+1", "two\nlines"], "remarks": ["1-2"], "open": {"a": "b"} if form == "once" else ["c"]}
    for (table, key), found in parts.items():
        (keys.setdefault(table, {}) if table else keys)[key] = slots.whole_value(found)
    keys["verdict"]["accept"] = ["a, b"] if form == "once" else []
    path = write_building(tmp_path, **keys)
    book, back = there_and_back(path)
    assert keys_in(book) == keys_in(back) == keys_in(path)


def test_each_choice_of_a_setting_is_read_back():
    for slot in slots.slots():
        for word in values.drop_down(slot.once):
            assert str(values.shown(values.value_of(word, slot.once), slot.once)) == word


def test_the_sheets_read_as_drawings_do(book):
    found = openpyxl.load_workbook(book)
    assert found.sheetnames[:3] == ["基本", "階", "通り芯"] and found.sheetnames[-2:] == ["使い方", "説明"]
    storeys = [dict(zip(next(found["階"].values), row)) for row in found["階"].values][4:]
    assert [(row["層"], row["階高"]) for row in storeys] == [(2, 3400), (1, 3800)]
    assert [row[:3] for row in found["通り芯"].values][2:5] == [("X1", None, 0), ("X2", 6000, None), ("X3", 7000, None)]
    assert found["配置"]["A3"].value == "柱" and found["配置"].data_validations.count
    assert found["配置"].column_dimensions["B"].number_format == found["配置"]["B3"].number_format == "@"


def test_the_same_result_in_each_form_and_after_a_change(original, book, tmp_path):
    def result(path, **changes):
        return pmn.run(path, changes=changes).summary["cases"]

    before = result(original)
    assert result(book) == result(pmn.convert(book, tmp_path / "back")) == before
    changes = [("階", "1", "階高", 4200), ("通り芯", "X2", "スパン", 6500), ("柱", "C1", "主筋", "16-D25")]
    edited(book, [*changes, ("基本", "地震地域係数", "値", 0.9), ("計算条件", "Qu 算定の変形角", "値", "1/125")])
    in_toml = {"heights": [4200, 3400], "grid.X2": 6500, "grid.X3": 13500, "columns.C1.bars": "16-D25"}
    assert result(book) == result(original, **in_toml, **{"seismic.Z": 0.9, "analysis.qu_drift": 0.008}) != before


def test_a_study_and_an_export_take_a_workbook(original, book):
    plans = [{"format": 1, "frame": path, "grid": {"columns.C1.Fc": [24]}} for path in (original, book)]
    from_toml, from_book = (pmn.study(plan, workers=1) for plan in plans)
    assert from_book["status"][0] == "done" and from_book["Qu_over_Qun"][0] == from_toml["Qu_over_Qun"][0]
    assert is_frame(book) and not is_frame(f"{book}#柱")
    assert pmn.read_schedule(book).keys() == {"C1"}


@pytest.mark.parametrize("name", ["core-office-5-basement", "pc-hall-2"])
def test_an_ordinary_building_is_the_same(tmp_path, name):
    path = shutil.copytree(TESTS.parent / "examples/buildings" / name, tmp_path / name) / "building.toml"
    assert [digest(building(each)) for each in there_and_back(path)] == [digest(building(path))] * 2


def test_the_stored_workbook_opens_whole():
    stored = TESTS / "formats/workbook-1"
    assert keys_in(stored / "workbook.xlsx") == keys_in(stored / "building.toml")
    assert digest(building(stored / "workbook.xlsx")) == digest(building(stored / "building.toml"))


def test_text_stays_text(tmp_path):
    beams = [BEAM | {"name": "1-2", "midspan": "=A1", "top_bars": "4/4-D25"}, BEAM | {"name": "=A1", "備考": "@SUM(1)"}]
    layout = [row | {"mark": "=1+1" if row["member"] == "column" else "1-2"} for row in FRAME]
    path = write_building(tmp_path, layout, [COLUMN | {"name": "=1+1"}], [beams[0] | {"備考": ""}, beams[1]], ())
    path.write_text("# A comment\n" + path.read_text("utf-8"), "utf-8")
    book, back = there_and_back(path)
    found = openpyxl.load_workbook(book)
    assert [cell for sheet in found for row in sheet for cell in row if cell.data_type == "f"] == []
    assert (found["柱"]["A3"].value, found["梁"]["A3"].value, found["梁"]["A3"].number_format) == ("=1+1", "1-2", "@")
    text = "".join(file.read_text("utf-8") for file in back.parent.glob("*.csv"))
    assert "'=1+1" in text and "'@SUM(1)" in text and text.count("=") == text.count("'=")
    assert back.read_text("utf-8").startswith("# A comment\n")
    assert digest(building(book)) == digest(building(back)) == digest(building(path))


DRAWN = ["as-drawn.xlsx", "by-storey.xlsx", "two-rows-merged.xlsx", "two-row-head-foot.xlsx", "size-under-header.csv"]


@pytest.mark.parametrize("name", DRAWN)
def test_a_schedule_as_drawn_keeps_its_meaning(tmp_path, name):
    path = write_building(tmp_path)
    shutil.copy(TESTS / "inputs/faults" / name, tmp_path)
    path.write_text(path.read_text("utf-8").replace("columns.csv", name), "utf-8")
    tables = [read_project(each).tables["columns"] for each in there_and_back(path)]
    meant = [(row.name, row.cells, row.parts) for row in read_table(tmp_path / name, TABLES["columns"]).rows]
    assert [[(row.name, row.cells, row.parts) for row in table.rows] for table in tables] == [meant, meant]


def test_what_keeps_a_verdict_open_is_carried(tmp_path):
    path = write_building(tmp_path, columns=[COLUMN | {"hoops": "4-D13@100?", "副帯筋": "2-D13@100"}])
    notes = [{each.key for each in building(file).notes} for file in (path, *there_and_back(path))]
    assert notes[0] == notes[1] == notes[2] >= {"placeholder", "unread_column"}


def test_all_faults_come_at_once_each_with_its_cell(book):
    faults = [
        ("基本", "地震地域係数", "値", "abc"),
        ("基本", "多雪区域として扱う", "値", "たぶん"),
        ("階", "2", "階高", 3.4),
        ("階", "1", "地震用重量", None),
        ("通り芯", "X3", "スパン", 7),
        ("計算条件", "折れ点の数", "値", 7),
        ("計算条件", "加力方向", "値", "+Z"),
        ("柱", "C1", "主筋", "12-D26"),
        ("梁", "G1", "せい", "=1+1"),
        ("配置", 4, "符号", "G9"),
        ("配置", 5, "終点", "X9/Y2"),
    ]
    cells = edited(book, faults)
    named = [problem.removeprefix(f"{book} ").split(",")[0].split(" (")[0] for problem in problems_of(book)]
    assert sorted(named) == sorted(cells)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ([("階", 5, "層", 1), ("階", 6, "層", 2)], "[階] A6, 層: should be 1. The storeys stand top first"),
        ([("通り芯", "X1", "スパン", 6000)], "[通り芯] B3, X1: has no line before it"),
        ([("通り芯", "X2", "座標", 5000)], "[通り芯] B4, X2: leads to 6000, but the coordinate is 5000"),
        ([("階", "一括", "地震用重量", 900)], "[階] D4, 地震用重量: takes a value for each storey"),
        ([("階", "一括", "重心 x", 900)], "[階] E4, 重心 x: and 重心 y go together"),
        ([("基本", "書式の版", "値", 2)], "A later workbook needs a later release"),
    ],
)
def test_a_slip_is_refused(book, changes, message):
    edited(book, changes)
    assert [message in problem for problem in problems_of(book)] == [True]


def test_a_fault_of_the_model_names_its_cell(tmp_path):
    path = write_building(tmp_path, [*FRAME, place(1, "load", "", "3000/2000", load=10)], **QUICK)
    with pytest.raises(pmn.InputError, match=r"\[配置\] D9, 始点: no beam or column"):
        pmn.run(pmn.convert(path, tmp_path / "book.xlsx"))


@pytest.mark.parametrize("command", [pmn.run, pmn.tendons, lambda book: pmn.export(book, "tcl")])
def test_a_fault_of_a_whole_row_names_the_cells_of_its_place(tmp_path, command):
    path = write_building(tmp_path, [*FRAME, place(1, "beam", "G1", "0/9000", "6000/9000")], **QUICK)
    with pytest.raises(pmn.InputError, match=r"\[配置\] D9:E9: .* is not connected"):
        command(pmn.convert(path, tmp_path / "book.xlsx"))


def test_an_edited_workbook_is_not_replaced_unasked(cli, original, tmp_path):
    book = pmn.convert(original, tmp_path / "book.xlsx")
    edited(book, [("基本", "建物名称", "値", "事務所")])
    assert cli("convert", original, "-o", book).exit_code == cli("convert", book, "-o", book, "--force").exit_code == 2
    assert building(pmn.convert(book, tmp_path / "renewed.xlsx")).title == "事務所"


def test_a_workbook_that_is_open_in_excel_is_kept(cli, original, book, monkeypatch):
    def refuse(source, target):
        raise PermissionError(13, "The file is being used by another process")

    before = book.read_bytes()
    monkeypatch.setattr(os, "replace", refuse)
    result = cli("convert", original, "-o", book, "--force")
    assert result.exit_code == 2 and "Close it if it is open in Excel" in result.stderr
    assert book.read_bytes() == before and list(book.parent.iterdir()) == [book]


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_a_workbook_that_libreoffice_has_saved(original, book, tmp_path):
    edited(book, [("階", "1", "階高", "=3000+800")])
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "saved", book]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    saved = tmp_path / "saved/book.xlsx"
    assert digest(building(saved)) == digest(building(original))
    assert tomllib.loads(pmn.convert(saved, tmp_path / "back").read_text("utf-8"))["heights"] == [3800, 3400]
