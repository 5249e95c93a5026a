"""A schedule as it is drawn gives the sections of its plain twin, and nothing in it is lost without a word."""

import random
from pathlib import Path

import openpyxl
import pytest

import drawn_schedules
import fuzz
import pushover_mn as pmn
from pushover_mn.notes import Weight
from read_back import C1, G1, read, said

FAULTS = Path(__file__).with_name("faults")


@pytest.fixture
def typed(tmp_path):
    def write(text):
        (tmp_path / "t.csv").write_text(text.replace("|", "\n"), "utf-8")
        return tmp_path / "t.csv"

    return write


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize("style", drawn_schedules.STYLES)
@pytest.mark.parametrize("kind", drawn_schedules.KINDS)
def test_random_schedules_read_back(tmp_path, kind, style, suffix):
    for seed in range(8 if suffix == ".csv" else 2):
        rng = random.Random(f"{kind} {style} {seed}")
        members = drawn_schedules.random_members(rng, kind)
        found, notes = read(
            drawn_schedules.save(drawn_schedules.drawn(rng, members, style), tmp_path / f"t{suffix}"), kind
        )
        assert found == read([twin for each in members for twin in each.twins], kind)[0], seed
        assert not said(notes, Weight.OPEN) and said(notes).keys() <= {"faces_assumed", "ditto_assumed"}, seed


@pytest.mark.parametrize(
    ("name", "twins", "warnings"),
    [
        ("b-by-d.csv", [C1 | {"b": 600, "D": 900}], {"size_assumed": (900, 600)}),
        ("size-under-header.csv", [C1], {}),
        ("two-rows-merged.xlsx", [C1], {}),
        ("two-row-hoops.csv", [C1 | {"hoops_y": "2-D13@100"}], {}),
        ("two-row-hoops.xlsx", [C1 | {"hoops_y": "2-D13@100"}], {}),
        ("two-row-head-foot.xlsx", [C1, C1 | {"name": "C1(柱頭)", "bars": "16-D25"}], {}),
    ],
)
def test_a_reported_file_gives_its_plain_twin(name, twins, warnings):
    found, notes = read(FAULTS / name)
    assert (found, said(notes)) == (read(twins)[0], warnings)
    assert ("column_ends_differ" in said(notes, Weight.OPEN)) == ("head-foot" in name)


def test_marks_that_name_their_storey_keep_their_names():
    assert list(read(FAULTS / "accepted.xlsx")[0]) == ["2C1", "2C2", "1C1", "1C2"]


@pytest.mark.parametrize(("name", "blank"), [("as-drawn.xlsx", "Fc"), ("by-storey.xlsx", "tendon_depths")])
def test_a_drawn_list_is_asked_for_what_only_its_sketch_shows(name, blank):
    with pytest.raises(pmn.InputError) as caught:
        read(FAULTS / name)
    assert all(f"({mark}), {blank}: is blank" in str(caught.value) for mark in ("2C1", "2C2", "1C1", "1C2"))


def test_a_list_by_storey_once_it_is_whole(tmp_path):
    book = openpyxl.load_workbook(FAULTS / "by-storey.xlsx")
    whole = openpyxl.load_workbook(FAULTS / "accepted.xlsx")
    for to, source in zip("LMN", "GKL"):  # 主筋配置 and the tendons' places
        for row in range(3, 8):
            book.active[f"{to}{row}"] = whole.active[f"{source}{row}"].value
    for row, size in zip(range(4, 8), (22, 25, 22, 25)):
        whole.active[f"H{row}"] = 40 + 13 + size / 2
    book.save(tmp_path / "a.xlsx")
    whole.save(tmp_path / "b.xlsx")
    assert read(tmp_path / "a.xlsx")[0] == read(tmp_path / "b.xlsx")[0]


def test_a_list_with_its_marks_across_once_it_is_whole(tmp_path):
    book = openpyxl.load_workbook(FAULTS / "as-drawn.xlsx")
    sheet, twins = book.active, []
    for cells in list(sheet.merged_cells.ranges):
        sheet.unmerge_cells(str(cells))
    added = {"kind": ("PC", "PC"), "Fc": (60, 60), "dt": (70, 70), "bars_per_face": (None, "5x4")}
    added |= {"tendon_depths": ("200 600", "200 450 700"), "tendon_offsets": ("200 600", "200 400 600")}
    for storey, last, sizes in ((1, 10, ((850, 850), (850, 950))), (2, 6, ((800, 800), (800, 900)))):
        sheet.insert_rows(last + 1, len(added))
        for k, (b, D) in enumerate(sizes):
            sheet.cell(last, 3 + k).value += "(B種1号)"
            for row, (field, values) in enumerate(added.items(), last + 1):
                sheet.cell(row, 2, field)
                sheet.cell(row, 3 + k, values[k])
            twin = {"name": f"{storey}C{k + 1}", "b": b, "D": D, "bars": f"{12 + 2 * k}-D25"}
            twin |= {"hoops": f"{2 + k}-D13@100", "tendons": f"{4 + 4 * k}C-SBPR930/1080-φ32"}
            twins.append(twin | {field: values[k] for field, values in added.items()})
    book.save(tmp_path / "t.xlsx")
    assert read(tmp_path / "t.xlsx")[0] == read(twins)[0]


def test_a_grade_in_a_note_is_quoted(typed):
    assert "SD295A とする" in said(read(FAULTS / "grade-in-note.csv", "beams")[1])["grade_in_remark"][0]
    for text in (
        "主筋は SD390|符号,b,D,Fc,主筋,dt|C1,600,600,30,12-D25,70",
        "符号,b,D,Fc,主筋,dt,備考|C1,600,600,30,12-D25,70,SD390",
    ):
        assert "SD390" in said(read(typed(text))[1])["grade_in_remark"][0]


def test_bars_that_overlap_are_refused_and_tight_ones_get_two_rows():
    with pytest.raises(pmn.InputError, match=r"^[^\n]*\(G3\), top_bars: 14 bars do not fit[^\n]*$"):
        read(FAULTS / "bars-that-do-not-fit.csv", "beams")
    assert said(read([G1 | {"top_bars": "8-D25"}], "beams")[1])["bars_tight_in_row"][-1] == "4/4-D25"
    assert "bars_tight" in said(read([C1 | {"b": 600, "bars": "48-D29"}])[1])


@pytest.mark.parametrize(
    ("b", "outcome"), [(308, set()), (305, {"bars_tight_in_row"}), (195, {"bars_tight_in_row"}), (194, None)]
)
def test_the_limits_of_the_gap(b, outcome):
    """4-D25 at 60 from each side: a gap of 37.5 needs 307.5, and they touch at 195."""
    rows = [G1 | {"b": b, "dt": 60, "bottom_bars": "2-D25"}]
    if outcome is None:
        with pytest.raises(pmn.InputError, match="overlap"):
            read(rows, "beams")
    else:
        assert said(read(rows, "beams")[1]).keys() == outcome


@pytest.mark.parametrize(
    ("header", "cell", "is_open"),
    [
        ("中子筋", "2本", True), ("補強", "2-D13@100", True), ("窓", "900x900@600:900", True), ("部分スリット", "有", True),
        ("ドア", "2", True), ("", "4-D25", True), ("図面番号", "S-12", False), ("本数", "4", False), ("腹筋", "2-D10", False), ("中子筋", "-", False),
    ],
)  # fmt: skip
def test_an_ignored_column_is_open_if_it_seems_to_hold_steel(header, cell, is_open):
    notes = read([{"name": "C1", header: cell} | C1])[1]
    assert ("unread_column" in said(notes, Weight.OPEN)) == is_open
    assert any((header or "#2") in each.values for each in notes)


COLUMN_HEAD = "符号,Dx,Dy,Fc,dt,h0,"


@pytest.mark.parametrize(
    "text",
    [
        COLUMN_HEAD + "主筋,,帯筋,,|,,,,,,本数,径,本数,径,ピッチ|C1,600,900,30,70,3000,12,D25,4,D13,@100",
        ",,,,,,主筋,,帯筋|" + COLUMN_HEAD + "X,Y,|C1,600,900,30,70,3000,4-D25,4-D25,4-D13@100",
        COLUMN_HEAD + "主筋,帯筋|C1,600,900,30,70,3000,12-D25,|,,,,,,,4-D13@100",
        COLUMN_HEAD + "柱頭主筋,柱脚主筋,帯筋|C1,600,900,30,70,3000,12-D25,同左,4-D13@100",
        "符号,C1,備考|Dx,600|Dy,900|Fc,30|dt(mm),70|h0,3000|主筋,12-D25,通し筋|帯筋,4-D13@100",
        "符号,,単位,C1|断面,Dx,mm,600|,Dy,mm,900|Fc,,N/mm2,30|dt,,mm,70|h0,,,3000|主筋,柱頭,,12-D25|,柱脚,,〃|帯筋,,,4-D13@100",
    ],
)
def test_other_ways_to_set_out_a_column(typed, text):
    assert read(typed(text))[0] == read([C1])[0]


def test_a_beam_with_three_sections_and_its_rows_of_bars(typed):
    text = "符号,,G1,,|位置,,左端,中央,右端|b×D,,,400×700,|Fc,,30|dt,,65|上端筋,1段目,4-D25,3-D25,4-D25|,2段目,2-D25,-,-|下端筋,,3-D25,同左,同左"
    twins = [
        G1 | {"top_bars": "4/2-D25", "midspan": "G1(中央)", "right_end": "G1(右端)"},
        G1 | {"name": "G1(中央)", "top_bars": "3-D25"},
        G1 | {"name": "G1(右端)"},
    ]
    assert read(typed(text), "beams")[0] == read(twins, "beams")[0]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("符号,b,D,Fc,dt,上端筋,,下端筋|,,,,,X1端,X2端,|G1,400,700,30,65,4-D25,5-D25,3-D25", "given twice"),
        (
            "符号,b,D,Fc,dt,上端筋,下端筋|G1,400,700,30,65,4-D25,3-D25|,400,700,30,65,5-D25,3-D25",
            "Give every row a name",
        ),
        ("符号,b,D,Fc,dt,上端筋,下端筋|G1,400,700,30,65,〃,3-D25", "no cell to repeat"),
        (
            "階,符号,G1|3F,b×D,400×700|,上端筋,4-D25|,下端筋,3-D25|2F,b×D,〃|,上端筋,5-D25|,下端筋,〃",
            "does not point at one cell",
        ),
    ],
)
def test_what_could_be_read_two_ways_is_refused(typed, text, words):
    with pytest.raises(pmn.InputError, match=words):
        read(typed(text), "beams")


def test_storeys_in_a_range_or_as_headings(typed):
    cells = "600,900,30,70,12-D25"
    assert list(read(typed(f"階,符号,Dx,Dy,Fc,dt,主筋|2~3F,C1,{cells}|B1F,,{cells}|全階,C2,{cells}"))[0]) == [
        "2C1",
        "3C1",
        "B1C1",
        "C2",
    ]
    assert list(read(typed(f"符号,Dx,Dy,Fc,dt,主筋|2階|C1,{cells}|1階|C1,{cells}"))[0]) == ["2C1", "1C1"]


def test_a_storey_that_is_not_understood_leaves_the_mark_as_it_is():
    found, notes = read([{"階": "上層部"} | C1])
    assert (list(found), said(notes)) == (["C1"], {"storey_not_read": ("上層部",)})


def test_a_ditto_that_could_point_two_ways_is_never_silent(typed):
    text = "階,符号,C1,C2|2F,断面,700×700,700×700|,Fc,30,30|,dt,65,65|,主筋,12-D25,{}|1F,断面,800×800,800×800|,Fc,30,30|,dt,65,65|,主筋,16-D25,〃"
    found, notes = read(typed(text.format("8-D25")))
    assert (len(found["1C2"].bars), list(said(notes))) == (8, ["ditto_assumed"])
    with pytest.raises(pmn.InputError, match=r"\(1C2\), bars: 〃 does not point at one cell"):
        read(typed(text.format("〃")))
    text = "符号,断面,Fc,dt,主筋,帯筋X,帯筋Y|C1,600×600,30,65,12-D25,D13@100,{}|C2,600×600,30,65,12-D25,3-D13@100,〃"
    for first, legs, warnings in (("〃", 3, []), ("4-D13@100", 4, ["ditto_assumed"])):
        found, notes = read(typed(text.format(first)))
        assert (found["C2"].hoops_y.area, list(said(notes))) == (pytest.approx(legs * 126.7), warnings)


def test_a_beams_faces_in_rows_and_its_parts_in_columns(typed):
    text = "符号,b,D,Fc,dt,位置,端部,中央|G1,400,700,30,65,上端筋,4-D25,2-D25|,,,,,下端筋,3-D25,3-D25"
    twins = [G1 | {"midspan": "G1(中央)"}, G1 | {"name": "G1(中央)", "top_bars": "2-D25"}]
    assert read(typed(text), "beams")[0] == read(twins, "beams")[0]


def test_a_marker_before_a_name_hides_no_row(typed):
    forces = pmn.check([C1], typed("case,column,N,Mx,Qx|Total,C1,0,100,10|※,C1,0,200,10|合計,,0,300,20"))
    assert forces["Mx_kNm"].tolist() == [100, 200]


def test_a_row_that_is_struck_through_is_named(tmp_path):
    book = openpyxl.load_workbook(FAULTS / "accepted.xlsx")
    book.active["B5"].font = openpyxl.styles.Font(strike=True)
    book.save(tmp_path / "t.xlsx")
    assert [each.subject[-5:] for each in read(tmp_path / "t.xlsx")[1] if each.key == "struck_through"] == ["row 5"]


@pytest.mark.slow
@pytest.mark.parametrize(("name", "seeds"), [("notation", range(400)), ("tables", range(100))])
def test_damaged_input_is_read_or_refused(tmp_path, name, seeds):
    assert {fuzz.try_seed(name, seed, tmp_path) for seed in seeds} == {True, False}
