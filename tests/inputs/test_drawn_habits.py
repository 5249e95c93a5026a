"""Lists of columns, beams, walls and slabs in the habits of several offices, each against its plain twin."""

import openpyxl
import pytest

import pushover_mn as pmn
from pushover_mn.notes import Weight
from read_back import C1, G1, read, said

COLUMN, BEAM = "符号,Dx,Dy,Fc,dt,h0,", "符号,b,D,Fc,dt,"
SIZES = "b×D,400×700|Fc,30|dt,65|"
WALL = {"name": "W1", "t": 180, "Fc": 24, "vertical": "2-D13@200", "horizontal": "2-D13@200"}
SLAB = {"name": "S1", "t": 150, "Fc": 24, "use": "office", "bars": "D13@200; D10@200", "long_bars": "2-D10@250"}


def with_middle(ends, middle):
    return [G1 | ends | {"midspan": "G1(中央)"}, G1 | ends | middle | {"name": "G1(中央)"}]


def saved(path, text):
    """| ends a row. A cell holding ^ or < is merged with the one above or to its left, which in CSV leaves it blank."""
    if path.suffix == ".csv":
        path.write_text(text.replace("|", "\n").replace("^", "").replace("<", ""), "cp932")
        return path
    rows, book = [line.split(",") for line in text.split("|")], openpyxl.Workbook()
    cells = {(i, j): cell for i, row in enumerate(rows, 1) for j, cell in enumerate(row, 1)}
    for (i, j), cell in cells.items():
        if cell not in "^<":
            book.active.cell(i, j, cell)
            down = next(k for k in range(99) if cells.get((i + k + 1, j)) != "^")
            across = next(k for k in range(99) if cells.get((i, j + k + 1)) != "<")
            if down or across:
                book.active.merge_cells(None, i, j, i + down, j + across)
    book.save(path)
    return path


HABITS = {
    "legs each way, with one size and pitch": (
        "columns",
        COLUMN + "主筋,帯筋,<,<,<|^,^,^,^,^,^,^,X本数,Y本数,径,ピッチ|C1,600,900,30,70,3000,12本-D25,4,3,D13,100",
        [C1 | {"hoops_y": "3-D13@100"}],
    ),
    "grades under one heading": (
        "columns",
        COLUMN + "主筋,帯筋,鉄筋種別,<|^,^,^,^,^,^,^,^,主筋,帯筋|C1,600,900,30,70,3000,12-D25,4-D13@100,SD390,SD345",
        [C1 | {"bar_grade": "SD390", "hoop_grade": "SD345"}],
    ),
    "three tiers": (
        "columns",
        COLUMN + "帯筋,主筋,<,<,<|^,^,^,^,^,^,^,柱頭,<,柱脚,<|^,^,^,^,^,^,^,X,Y,X,Y|"
        "C1,600,900,30,70,3000,4-D13@100(スパイラル),4-D25,4-D25,5-D25,5-D25",
        [C1, C1 | {"name": "C1(柱脚)", "bars": "16-D25"}],
    ),
    "a sketch over several rows, and a joint's hoops": (
        "columns",
        "符号,<,C1|Dx×Dy,<,600×900|^,^,^|Fc,<,30|dt,<,70|h0,<,3000|主筋,<,12-D25|帯筋,一般部,4-D13@100|仕口部,帯筋,D13@150",
        [C1],
    ),
    "a first row of bars that spans both parts": (
        "beams",
        BEAM
        + "位置,上端筋,下端筋,<|^,^,^,^,^,^,^,一段筋,二段筋|G1,400,700,30,65,両端,4-D25,3-D25,|^,^,^,^,^,中央,^,^,2-D25",
        with_middle({}, {"bottom_bars": "3/2-D25"}),
    ),
    "rows of bars as they lie": (
        "beams",
        "符号,G1,<|位置,端部,中央|" + SIZES + "上端筋,4-D25,3-D25|^,2-D25,|下端筋,,2-D25|^,3-D25,3-D25",
        with_middle({"top_bars": "4/2-D25"}, {"top_bars": "3-D25", "bottom_bars": "3/2-D25"}),
    ),
    "an empty row that starts a group": (
        "beams",
        "符号,,G1|b×D,,400×700|Fc,,30|dt,,65|上端筋,1段,4-D25|下端筋,2段,|^,1段,3-D25",
        [G1],
    ),
    "faces under parts": (
        "beams",
        BEAM + "端部,<,中央,<|^,^,^,^,^,上,下,上,下|G1,400,700,30,65,4-D25,3-D25,2-D25,3-D25",
        with_middle({}, {"top_bars": "2-D25"}),
    ),
    "faces under 主筋": (
        "beams",
        BEAM + "主筋,端部,中央|G1,400,700,30,65,上端筋,4-D25,2-D25|^,^,^,^,^,下端筋,3-D25,3-D25",
        with_middle({}, {"top_bars": "2-D25"}),
    ),
    "two parts in one row": (
        "beams",
        BEAM + "位置,上端筋,下端筋|G1,400,700,30,65,I端,4-D25,3-D25|^,^,^,^,^,中央・J端,2-D25,^",
        [
            G1 | {"midspan": "G1(中央)", "right_end": "G1(右端)"},
            *(G1 | {"name": name, "top_bars": "2-D25"} for name in ("G1(中央)", "G1(右端)")),
        ],
    ),
    "a wall's directions down the side": (
        "walls",
        "符号,<,W1|壁厚,<,180|Fc,<,24|壁筋,タテ,D13@200(ダブル)|^,ヨコ,D10@200(ダブル)|開口補強筋,縦筋,2-D16|スリット,<,下",
        [WALL | {"horizontal": "2-D10@200", "slits": "bottom"}],
    ),
    "a wall's layers apart": ("walls", "符号,t,Fc,縦筋,横筋,配筋|W1,180,24,D13@200,D13@200,ダブル", [WALL]),
    "both directions alike": ("walls", "符号,t,Fc,壁筋|W1,180,24,D13@200ダブル(タテヨコ共)", [WALL]),
    "t merged over two tiers": ("walls", "符号,t,Fc,壁筋,<|^,^,^,縦,横|W1,180,24,2-D13@200,2-D13@200", [WALL]),
    "a slab by its sides": (
        "slabs",
        "符号,版厚,Fc,用途,位置,短辺方向,<,長辺方向,<|^,^,^,^,^,端部,中央,端部,中央|"
        "S1,150,24,事務室,上端筋,D13@200,D10@200,D10@250,D10@300|^,^,^,^,下端筋,D10@200,D13@200,D10@250,D10@250",
        [SLAB],
    ),
    "a slab's main and distribution bars": (
        "slabs",
        "符号,厚さ,Fc,用途,主筋,<,配力筋|^,^,^,^,上,下,^|S1,150,24,事務室,D13@200,D10@200,D10@250ダブル",
        [SLAB],
    ),
}


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize("habit", HABITS)
def test_a_habit_gives_its_plain_twin(tmp_path, habit, suffix):
    kind, text, twins = HABITS[habit]
    found, notes = read(saved(tmp_path / f"t{suffix}", text), kind)
    assert found == read(twins, kind)[0]
    assert "unread_column" not in said(notes, Weight.OPEN)


@pytest.mark.parametrize(
    ("field", "typed"), [("top_bars", "3-D25+2-D25"), ("bottom_bars", "2/3-D25"), ("bottom_bars", "2-D25\n3-D25")]
)
def test_two_rows_are_never_taken_for_one_or_turned_over_silently(field, typed):
    found, notes = read([G1 | {field: typed}], "beams")
    assert found == read([G1 | {field: "3/2-D25"}], "beams")[0] and "reading_assumed" in said(notes)


def test_a_walls_layers_in_a_remark_are_quoted():
    assert said(read([WALL | {"備考": "ダブル配筋"}], "walls")[1]) == {"steel_in_remark": ("ダブル配筋",)}


def test_a_walls_bars_are_given_once():
    with pytest.raises(pmn.InputError, match="contradicts bars"):
        read([WALL | {"bars": "D10@200"}], "walls")


def test_with_storeys_across_a_ditto_keeps_to_its_own_mark(tmp_path):
    blocks = (f"{mark},断面,600×600,〃|,Fc,30,〃|,dt,65,〃|,主筋,{n}-D25,〃" for mark, n in (("C1", 8), ("C2", 12)))
    found = read(saved(tmp_path / "t.csv", "|".join(["符号,項目,1階,2階", *blocks])))[0]
    assert {name: len(each.bars) for name, each in found.items()} == {"1C1": 8, "2C1": 8, "1C2": 12, "2C2": 12}


def test_a_ditto_under_its_twin_repeats_the_storey_above_or_is_refused(tmp_path):
    block = "{},断面,,600×600|,Fc,,30|,dt,,65|,主筋,,12-D25|,帯筋,X,{}|,,Y,{}"
    text = "階,符号,,C1|" + block.format("2F", "4-D13@100", "2-D13@100") + "|" + block.format("1F", "{}", "同上")
    found = read(saved(tmp_path / "t.csv", text.format("同上")))[0]
    assert (found["1C1"].hoops, found["1C1"].hoops_y) == (found["2C1"].hoops, found["2C1"].hoops_y)
    with pytest.raises(pmn.InputError, match="hoops_y: 同上 does not point at one cell"):
        read(saved(tmp_path / "t.csv", text.format("5-D13@100")))


def test_a_storey_centred_on_its_rows_is_not_misplaced_silently(tmp_path):
    rows = (f"{storey},{mark},600×600,30,65,12-D25" for storey, mark in (("", "C1"), ("2F", "C2"), ("", "C1")))
    notes = read(saved(tmp_path / "t.csv", "|".join(["階,符号,断面,Fc,dt,主筋", *rows])))[1]
    assert said(notes) == {"storey_from_above": ("2F",)}


def test_hoops_that_overlap_are_refused():
    assert read([C1 | {"hoops": "D13@13"}])[0]
    with pytest.raises(pmn.InputError, match="hoops: would overlap"):
        read([C1 | {"hoops": "D13@12"}])


def test_a_ditto_for_a_size_does_not_repeat_the_count(tmp_path):
    block = "{},断面,,600×600|,Fc,,30|,dt,,65|,主筋,本数,{}|,,径,{}"
    text = "|".join(["階,符号,,C1", block.format("2F", 8, "D25"), block.format("1F", 12, "〃")])
    assert [bar.area for bar in read(saved(tmp_path / "t.csv", text))[0]["1C1"].bars] == [506.7] * 12
