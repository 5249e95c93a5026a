"""A building typed with the habits of drawings is its plain twin, or is told what cannot be built."""

import subprocess
import sys

import openpyxl
import pytest

import fuzz
import pushover_mn as pmn
from building_files import BEAM, COLUMN, FRAME, GRID, WALL, place, write_building
from frames import regular, write_csv, write_project
from pushover_mn.model.assembly import assemble
from pushover_mn.model.framing.space_framing import space_framing
from pushover_mn_adapters.inputs.building.frame_file import building_of, read_project

COLUMNS = [{"階": "2F"} | COLUMN, {"階": "1F"} | COLUMN | {"D": 800}]
BEAMS = [{"階": "RF"} | BEAM, {"階": "2F"} | BEAM | {"D": 800}, {"階": "1F"} | BEAM | {"D": 1200}]


def built(path, changes=None):
    return building_of(read_project(path).changed(changes or {}))


def notes_of(path, key):
    building = built(path)
    return [each for each in dict.fromkeys((*building.notes, *assemble(building).notes)) if each.key == key]


def places(layout):
    return {(each.storey, each.at, each.mark and each.mark.name) for each in layout.columns}


def test_a_bare_mark_finds_each_storeys_own(tmp_path):
    path = write_building(tmp_path, [*FRAME, place("", "地中梁", "G1", "X1/Y1", "X3/Y1")], COLUMNS, BEAMS)
    layout = built(path, {"columns.C1.せい": 750, "columns.1C1.Fc": 36}).layout
    assert {(each.storey, each.mark.name, each.mark.D, each.mark.Fc) for each in layout.columns} == {
        (0, "1C1", 750, 36),
        (1, "2C1", 750, 30),
    }
    assert {(each.storey, each.mark.section.name) for each in layout.beams} == {(-1, "1G1"), (0, "2G1"), (1, "RG1")}
    frame = built(write_project(tmp_path, COLUMNS, BEAMS, regular(column="C1", girder="G1"))).frames[0]
    assert [(row[0].name, over[0].section.name) for row, over in zip(frame.columns, frame.beams)] == [
        ("1C1", "2G1"),
        ("2C1", "RG1"),
    ]


def test_a_storey_without_a_row_is_never_filled_silently(tmp_path):
    assert notes_of(write_building(tmp_path, columns=COLUMNS[1:]), "mark_of_another_storey")[0].values == ("1C1", "2")
    with pytest.raises(pmn.InputError, match="'G1' has no row for storey R"):
        built(write_building(tmp_path, beams=BEAMS[1:]))


@pytest.mark.parametrize(
    ("storey", "start", "end"),
    [("1,2", "X1通り/Y1通り", "X3・Y2"), ("全階", "X1通り・Y1通り", "X3/Y2"), ("1~R", "X1/Y1", "X3/Y2")],
)
def test_a_layouts_own_words(tmp_path, storey, start, end):
    typed = [
        place(storey, "柱", "C1", start, end),
        place("全階", "梁", "〃", "X1/Y1", "X3/Y1") | {"mark": "G1"},
        place(2, "柱", "なし", "X3/Y2"),
        {"storey": "合計", "mark": 3},
    ]
    plain = [*FRAME[:2], place(2, "column", "none", "X3/Y2")]
    one, other = (built(write_building(tmp_path, rows)).layout for rows in (typed, plain))
    assert places(one) == places(other) and [each.storey for each in one.beams] == [0, 1]


@pytest.mark.parametrize(
    ("files", "words"),
    [
        (
            {"layout": [*FRAME, place(1, "基礎梁", "G1", "X1/Y1", "X3/Y1")]},
            "would put a 基礎梁 on an upper floor. Write 0",
        ),
        ({"grid": GRID | {"X3": 6000}}, "grid.X3: stands where X2 does"),
    ],
)
def test_what_cannot_be_built_is_refused(tmp_path, files, words):
    with pytest.raises(pmn.InputError, match=words):
        built(write_building(tmp_path, **files))


def test_a_diagonal_row_and_a_replacement_are_named(tmp_path):
    path = write_building(
        tmp_path, [*FRAME, place(1, "beam", "G1", "X1/Y1", "X3/Y2"), place(1, "beam", "G1", "X1/Y1", "X2/Y1")]
    )
    assert [each.subject for each in notes_of(path, "diagonal_line")] == ["layout.csv, row 8"]
    assert [(each.subject, *each.values) for each in notes_of(path, "row_replaces")] == [
        ("layout.csv, row 9", "layout.csv, row 3")
    ]


def test_an_opening_with_no_place_stands_in_the_middle_of_each_bay(tmp_path):
    layout = [*FRAME, place(1, "wall", "W1", "X1/Y1", "X3/Y1")]
    small = write_building(tmp_path / "small", layout, walls=[WALL | {"openings": "W1200×H900"}])
    assert [(each.wall.openings[0].x, each.wall.openings[0].z) for each in assemble(built(small)).walls] == [
        (2400, 1450),
        (2900, 1450),
    ]
    assert notes_of(small, "opening_centred") and not notes_of(small, "opening_not_placed")
    assert notes_of(write_building(tmp_path, layout, walls=[WALL | {"openings": "W4000×H2000"}]), "opening_not_placed")


def test_a_building_file_typed_on_a_japanese_keyboard(tmp_path):
    path = write_building(tmp_path, title="１　号館", seismic={"soil": 3})
    plain, text = built(path), path.read_text("utf-8")
    typed = (
        text.replace("3800", "３８００").replace("format = 2", "format　＝　２").replace("soil = 3", 'soil = "第３種"')
    )
    path.write_text(typed.replace('"beams.csv"', r'".\beams.csv"'), "utf-8")
    assert built(path) == plain


def test_an_output_loses_no_workbook_and_takes_no_false_name(cli, tmp_path):
    schedule, book = write_csv(tmp_path / "c.csv", [COLUMN]), tmp_path / "book.xlsx"
    assert [cli("curves", schedule, "-o", book).exit_code for _ in range(2)] == [0, 0]
    own = openpyxl.load_workbook(book)
    own.create_sheet("検討")
    own.save(book)
    assert "sheets 検討 would be lost" in cli("curves", schedule, "-o", book).stderr
    assert "検討" in openpyxl.load_workbook(book)
    assert cli("curves", schedule, "--report", tmp_path / "c.pdf").exit_code == 2


def test_a_japanese_code_page_gets_its_own_signs():
    assert (
        "Qu ≥ Qun, N/mm², kN·m".encode("cp932", "pushover_mn.nearest_sign").decode("cp932") == "Qu ≧ Qun, N/mm2, kN・m"
    )


@pytest.mark.slow
def test_a_loop_prints_each_note_once():
    code = f"import pushover_mn as pmn\nfor _ in range(3): pmn.section(**{COLUMN})"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True).stderr.count(b"Ec is not given") == 1


@pytest.mark.slow
def test_an_interrupt_during_the_first_imports_gives_no_traceback():
    code = (
        "import sys\nfrom pushover_mn_adapters.__main__ import main\nclass Stop:\n"
        "    def find_spec(self, *_): raise KeyboardInterrupt\nsys.meta_path.insert(0, Stop())\nmain()"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (130, "error: interrupted.\n")


@pytest.mark.slow
@pytest.mark.parametrize(("name", "seeds"), [("building", range(28)), ("stb", range(4))])
def test_damaged_files_are_read_or_refused(tmp_path, name, seeds):
    assert any([fuzz.try_seed(name, seed, tmp_path) for seed in seeds])  # noqa: C419


def top_bars_at_ends(path):
    """The number of D25 at the start and the end of each beam."""
    beams = (each for each in space_framing(built(path)).beams)
    return {
        each.name: tuple(sum(bar.count for bar in each.mark_at(side).section.bars if bar.x > 0) for side in (0, 1))
        for each in beams
    }


def by_ends(name, **top_bars):
    return [BEAM | {"name": name, "位置": end, "top_bars": bars} for end, bars in top_bars.items()]


@pytest.mark.parametrize("ends", [("X1/Y1", "X4/Y1"), ("X4/Y1", "X1/Y1")])
def test_outer_and_inner_ends_suit_each_span_however_it_is_typed(tmp_path, ends):
    beams = by_ends("G1", 外端="3-D25", 内端="5-D25") + by_ends("CG1", 元端="4-D25", 先端="2-D25")
    layout = [place(1, "column", "C1", "X1/Y1", "X4/Y2"), place(1, "beam", "G1", *ends)]
    layout += [place(1, "beam", "G1", "X1/Y1", "X1/Y2"), place(1, "beam", "CG1", "X1-2000/Y2", "X1/Y2")]
    path = write_building(tmp_path, layout, beams=beams, grid=GRID | {"X4": 19000}, heights=[3800], weights=[900])
    assert top_bars_at_ends(path) == {
        "G1:X1/Y1~X2/Y1": (3, 5),
        "G1:X2/Y1~X3/Y1": (5, 5),
        "G1:X3/Y1~X4/Y1": (5, 3),
        "G1:X1/Y1~X1/Y2": (3, 3),
        "G1:-2000/Y2~X1/Y2": (2, 4),
    }


@pytest.mark.slow
@pytest.mark.parametrize(("foot", "verdict"), [("16-D25", "OK"), ("24-D32", "OPEN")])
def test_a_column_whose_ends_differ_is_tried_with_each(tmp_path, foot, verdict):
    """The heavy foot would fail these hoops in shear before it yields."""
    head = COLUMN | {"hoops": "4-D13@100", "位置": "柱頭"}
    columns = [head, head | {"位置": "柱脚", "bars": foot, "hoops": "6-D13@100"}]
    keys = regular(storeys=1, column="C1", girder="G1", weight=3500, height=3500)
    beam = BEAM | {"slab": 0, "b": 700, "D": 1200, "top_bars": "8-D32", "bottom_bars": "8-D32", "hoops": "6-D16@100"}
    result = pmn.run(write_project(tmp_path, columns, [beam], keys))
    assert (result.verdict, list(result.summary["open"])) == (verdict, ["column_ends_differ"] * (verdict == "OPEN"))


def test_a_girder_takes_the_slab_bars_that_run_along_it(tmp_path):
    """The bays are 6000 and 7000 along X by 5500, and a secondary beam halves the second."""
    slab = {"name": "S1", "t": 150, "Fc": 30, "use": "office", "短辺": "D13@100", "長辺": "D10@100"}
    layout = [
        *FRAME,
        place("1~2", "slab", "S1", "X1/Y1", "X3/Y2"),
        place("1~2", "secondary", "G1", "9500/Y1", "9500/Y2"),
    ]
    framing = space_framing(built(write_building(tmp_path, layout, slabs=[slab], weights=None)))
    long_way = [each.name for each in framing.beams for side in each.slabs if side.layers[0].area < 1]  # D10@100
    assert sorted(name for name in long_way if name.startswith("G1")) == [
        "G1:X1/Y1~X2/Y1", "G1:X1/Y2~X2/Y2", "G1:X2/Y1~X2/Y2", "G1:X3/Y1~X3/Y2",
    ]  # fmt: skip
