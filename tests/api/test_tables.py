"""Tables as users save them give the clean file's numbers, and our outputs open as they should."""

import csv
import io
import os
import re
import subprocess
import zipfile

import openpyxl
import pandas as pd
import pytest

import pushover_mn as pmn
from conftest import COMMAND, table_of
from frames import PC1, RC1, beam, regular, write_csv, write_project

ROW = PC1 | {"name": "001", "h0": 3600, "prestress": 0.75}
HEADER, CELLS = list(ROW), [str(value) for value in ROW.values()]
JAPANESE = [
    "符号",
    "種別",
    "幅",
    "せい",
    "コンクリート強度",
    "主筋材種",
    "帯筋材種",
    "主筋",
    "帯筋",
    "PC鋼材",
    "PC鋼材位置",
    "内法高さ",
    "導入率",
]
UNITS = ["", "", "mm", "(mm)", "N/mm2", "", "", "", "", "", "mm", "mm", "-"]


def text_of(rows, separator=","):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=separator).writerows(rows)
    return buffer.getvalue()


def wide(text):
    return "".join(chr(ord(c) + 0xFEE0) if "!" <= c <= "~" else c for c in text)


def changed(**cells):
    return [cells.get(name, cell) for name, cell in zip(HEADER, CELLS)]


VARIANTS = {
    "bom": text_of([HEADER, CELLS]).encode("utf-8-sig"),
    "cp932": text_of([JAPANESE, CELLS]).encode("cp932"),
    "utf16 tabs": text_of([JAPANESE, CELLS], "\t").encode("utf-16"),
    "utf16 no mark": text_of([HEADER, CELLS], "\t").encode("utf-16-le"),
    "title and gaps": text_of(
        [["柱リスト", ""], [], ["", *HEADER, ""], [""] * 5, ["", *CELLS, ""], [], ["# end"]]
    ).encode(),
    "units row": text_of([HEADER, UNITS, CELLS]).encode(),
    "dashes for units": text_of([HEADER, ["", "", "-", "-"], CELLS]).encode(),
    "units beside remarks": text_of([[*HEADER, "備考"], [*UNITS, "任意"], [*CELLS, "角柱"]]).encode(),
    "units in header": text_of([[f"{h} ({u.strip('()')})" if u else h for h, u in zip(HEADER, UNITS)], CELLS]).encode(),
    "case and spaces": text_of([[f" {h.upper()}　" for h in HEADER], [f" {c.lower()} " for c in CELLS]]).encode(),
    "full width": text_of([map(wide, HEADER), ["001", *map(wide, CELLS[1:])]]).encode(),
    "thousands": text_of(
        [HEADER, changed(D="1,200", h0="3 600", tendon_depths="200 450 750 1,000", Fc="Fc50")]
    ).encode(),
    "decimal commas": text_of([HEADER, changed(prestress="0,75", D="1.200", Fc="50,0")], ";").encode(),
    "Dx and Dy": text_of([[{"b": "Dy", "D": "Dx"}.get(h, h) for h in HEADER], CELLS]).encode(),
    "both names": text_of(
        [[{"b": "幅b(mm)", "D": "せい (D)", "h0": "内法高さ【mm】"}.get(h, h) for h in HEADER], CELLS]
    ).encode(),
    "two languages and units": text_of([HEADER, JAPANESE, [*UNITS[:7], "本-径"], CELLS]).encode(),
    "names merged over units": text_of(
        [JAPANESE, [u if len(u) > 1 else h for h, u in zip(JAPANESE, UNITS)], CELLS]
    ).encode(),
    "two tiers": text_of([[*HEADER[:2], "断面", "", *HEADER[4:]], ["", "", "幅", "せい"], CELLS]).encode(),
    "a heading over two columns": text_of(
        [
            [*HEADER[:5], "主筋", "", "hoop_grade", *HEADER[8:]],
            [""] * 5 + ["本数", "材種"],
            [*CELLS[:5], CELLS[7], CELLS[5], CELLS[6], *CELLS[8:]],
        ]
    ).encode(),
    "size in one cell": text_of([[*HEADER[:2], "断面", *HEADER[4:]], [*CELLS[:2], "800 × 1 200", *CELLS[4:]]]).encode(),
    "a remark of two lines": text_of([[*HEADER, "備考"], [*CELLS, "a, b\nc, d"]]).encode(),
    "old Mac lines": text_of([HEADER, CELLS]).replace("\r\n", "\r").encode(),
}


@pytest.mark.parametrize("name", VARIANTS)
def test_csv_variants(tmp_path, name):
    (tmp_path / "c.csv").write_bytes(VARIANTS[name])
    pd.testing.assert_frame_equal(pmn.curves(tmp_path / "c.csv"), pmn.curves([ROW]))


def workbook(path, sheets):
    book = openpyxl.Workbook()
    book.active["A1"] = "表紙"
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return book


def rewritten(path, change):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in parts.items():
            archive.writestr(name, change(data) if name.endswith("sheet2.xml") else data)


def test_a_workbook_with_a_merged_title_merged_values_and_formulas(tmp_path):
    path, values = tmp_path / "c.xlsx", list(ROW.values())
    first, second = [1, *values[1:3], "=2*600", *values[4:]], ["NA", *values[1:4], None, *values[5:]]
    book = workbook(
        path, {"柱": [["柱リスト"], [], JAPANESE, first, second], "梁": [["符号", "幅", "上端筋"], ["G", 1, 2]]}
    )
    book["柱"].merge_cells("A1:F1")
    book["柱"].merge_cells("E4:E5")
    book["柱"]["A4"].number_format = "000"
    book["柱"]["XFD1048576"].number_format = "0.0"
    book.save(path)
    with pytest.raises(pmn.InputError, match=r"\[柱\], row 4 \(001\), D: is a formula with no saved value"):
        pmn.curves(path)
    rewritten(path, lambda xml: re.sub(rb"</f><v\s*(/>|></v>)", b"</f><v>1200</v>", xml))
    pd.testing.assert_frame_equal(pmn.curves(path), pmn.curves([ROW, ROW | {"name": "NA"}]))


def test_two_likely_sheets_need_a_name(tmp_path):
    workbook(tmp_path / "c.xlsx", {"old": [HEADER, changed(Fc="36")], "new": [HEADER, CELLS]})
    with pytest.raises(pmn.InputError, match="old, new"):
        pmn.curves(tmp_path / "c.xlsx")
    assert pmn.read_schedule(f"{tmp_path}/c.xlsx#new")["001"].Fc == 50


@pytest.mark.parametrize(
    ("rows", "separator", "words"),
    [
        ([HEADER, changed(D="1,200", prestress="")], ";", "ambiguous"),
        ([HEADER, [unit.replace("mm", "cm", 1) for unit in UNITS[:4]], CELLS], ",", "unit is given as cm"),
        ([[*HEADER, "Dx"], [*CELLS, "900"]], ",", "are both D"),
        ([HEADER, [*CELLS, "0.85"]], ",", "more cells than the header"),
        ([HEADER, ["", *["mm"] * 300], CELLS], ",", "more cells than the header"),
        ([HEADER], ",", "no rows"),
        ([CELLS], ",", "no header row"),
        ([HEADER, changed(D="120cm")], ",", "wrong unit"),
    ],
)
def test_what_is_ambiguous_names_its_cause(tmp_path, rows, separator, words):
    (tmp_path / "c.csv").write_text(text_of(rows, separator), "utf-8")
    with pytest.raises(pmn.InputError, match=words):
        pmn.curves(tmp_path / "c.csv")


@pytest.mark.parametrize("rest", ["C,0,9000,", 'C,0,9000,"short\nC,0,1,'])
def test_a_stray_quote_cannot_hide_rows(tmp_path, rest):
    (tmp_path / "f.csv").write_text(f'column,N,Mx,note\nC,0,100,"long\n{rest}\n')
    with pytest.raises(pmn.InputError, match="row 2: a quote is not closed"):
        pmn.check([RC1 | {"name": "C"}], tmp_path / "f.csv")


def test_a_diameter_and_a_memo_beside_a_sheets_table(tmp_path):
    row = {"name": "C", "kind": "RC", "D": "800φ", "Fc": 30, "bars": "12-D25", "dt": 70}
    workbook(tmp_path / "c.xlsx", {"柱": [list(row), [*row.values(), None, "memo"]]})
    pd.testing.assert_frame_equal(pmn.curves(tmp_path / "c.xlsx"), pmn.curves([row | {"D": 800, "shape": "circle"}]))


def test_a_mistyped_header_is_named_beside_the_fault_it_causes():
    with pytest.raises(pmn.InputError, match=r"(?s)Fc: is blank.*'Fk' is not known"):
        pmn.curves([RC1 | {"Fc": None, "Fk": 30}])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "encoding"), [(["export", "--to", "openseespy"], "utf-8"), (["curves"], "utf-8-sig")]
)
def test_redirected_output_loses_nothing_to_a_japanese_code_page(tmp_path, command, encoding):
    schedule = write_csv(tmp_path / "c.csv", [RC1 | {"name": "𠮷1"}])
    done = subprocess.run(
        [*COMMAND, *command, schedule], capture_output=True, env=os.environ | {"PYTHONIOENCODING": "cp932"}
    )
    assert "𠮷1" in done.stdout.decode(encoding)


def test_an_unknown_column_is_named_with_the_nearest_known_one(cli, tmp_path):
    said = cli("curves", write_csv(tmp_path / "c.csv", [PC1 | {"prestres": 0.6}]), "--verbose").stderr
    assert "'prestres' is not known and is ignored. Did you mean 'prestress'?" in said
    assert "prestress is not given; 0.8 is used" in said


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp932", "utf-16"])
def test_the_frame_file_takes_other_encodings(tmp_path, encoding):
    frame = write_project(tmp_path, [RC1 | {"name": "１階柱"}], [beam()], regular(column="1階柱"))
    clean = pmn.export(frame, "openseespy")
    frame.write_text(frame.read_text("utf-8"), encoding, newline="\r\n")
    assert pmn.export(frame, "openseespy") == clean


def test_forces_in_japanese(tmp_path):
    (tmp_path / "f.csv").write_bytes("応力表\n符号;ケース;軸力(kN);曲げX\n001;地震;▲1.000,0;1.749,5\n".encode("cp932"))
    clean = pmn.check([ROW], [{"column": "001", "case": "地震", "N_kN": -1000, "Mx_kNm": 1749.5}])
    pd.testing.assert_frame_equal(pmn.check([ROW], tmp_path / "f.csv"), clean)


@pytest.mark.slow
def test_the_excel_template_is_the_csv_example(cli, tmp_path):
    cli("example", tmp_path / "csv")
    cli("example", tmp_path / "excel", "--xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "excel/schedule.xlsx")["柱"]
    assert sheet["A1"].value == "符号" and all(cell.comment for cell in sheet[1])
    assert pmn.export(tmp_path / "excel/frame.toml", "tcl") == pmn.export(tmp_path / "csv/frame.toml", "tcl")


@pytest.mark.parametrize("name", ["=1+1", "+A", "-B", "@C", 'a"b,c', "[x]$y", "two\nlines", "柱①"])
def test_a_name_stays_text_in_csv_and_xlsx(cli, tmp_path, name):
    schedule = write_csv(tmp_path / "c.csv", [ROW | {"name": name}])
    for output in ("o.csv", "o.xlsx"):
        cli("curves", schedule, "-o", tmp_path / output)
    cell = openpyxl.load_workbook(tmp_path / "o.xlsx").active["A2"]
    assert (cell.value, cell.data_type) == (name, "s")
    assert (tmp_path / "o.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    written = pd.read_csv(tmp_path / "o.csv")["column"][0]
    assert written == ("'" + name if name[0] in "=+-@" else name)
    assert pmn.section(**ROW | {"name": written}).name == name


def test_layouts_for_typing(cli, tmp_path):
    schedule = write_csv(tmp_path / "c.csv", [ROW | {"tendon_depths": "600 800 1000 1000"}, RC1])
    plain, ring, six = (table_of(cli("curves", schedule, *more)) for more in ([], ["--ring", 8], ["--ring", 6]))
    assert ring.query("column == '001'")["point"].tolist() == [
        "N_min",
        "N_py",
        "N_ty",
        "N_c",
        "N_max",
        "N_c",
        "N_ty",
        "N_py",
    ]
    assert six.groupby("column").size().tolist() == [6, 6] and (six["loss_pct"] >= ring["loss_pct"].min()).all()
    row = table_of(cli("curves", schedule, "--ring", 8, "--wide", "--tension-positive", "--units", "tf")).iloc[0]
    assert [row[f"N{k}_tf"] for k in range(1, 9)] == pytest.approx(-ring["N_kN"][:8] / 9.80665, abs=1e-3)
    assert [row[f"Mu{k}_tfm"] for k in range(1, 9)] == pytest.approx(ring["Mu_kNm"][:8] / 9.80665, abs=1e-3)
    assert list(plain)[:9] == ["column", "axis", "sign", "point", "N_kN", "Mu_kNm", "Qsu_kN", "M_kNm", "mode"]
    assert set(plain.query("column == 'RC-1'")["mode"]) == {"unchecked"}


def test_an_n_out_of_range_gets_no_strength(cli, tmp_path):
    table = table_of(cli("capacity", write_csv(tmp_path / "c.csv", [ROW]), "--axial=-7600,-7564.2,60000"))
    assert table["mode"].tolist() == ["out-of-range", "flexure", "out-of-range"]
    assert table.iloc[[0, 2], 3:7].isna().all(axis=None)


@pytest.mark.parametrize(
    "change",
    [
        lambda xml: xml + b" " * 101_000_000,
        lambda xml: xml.replace(
            b"</sheetData>", b'</sheetData><mergeCells><mergeCell ref="A1:XFD1048576"/></mergeCells>'
        ),
        lambda xml: b'<!DOCTYPE a [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]>' + xml,
    ],
    ids=["unpacks", "merges", "entities"],
)
def test_a_workbook_that_would_grow_without_bound_is_refused(tmp_path, change):
    workbook(tmp_path / "c.xlsx", {"柱": [HEADER, CELLS]})
    rewritten(tmp_path / "c.xlsx", change)
    with pytest.raises(pmn.InputError, match=r"limit|entities"):
        pmn.curves(tmp_path / "c.xlsx")
