"""Format 2: the grid, the layout table and the wall schedule, as they are read."""

import csv
import io
from dataclasses import replace

import openpyxl
import pytest

import pushover_mn as pmn
from building_files import COLUMN, FRAME, GRID, WALL, place, write_building
from pushover_mn.model.definition.layout import FOUNDATION, Point
from pushover_mn.sections.wall import Opening
from pushover_mn_adapters.inputs.building.frame_file import building_of, read_project
from pushover_mn_adapters.studies.digest import digest


@pytest.fixture
def read(tmp_path):
    def building(*rows, changes=None, **files):
        path = write_building(tmp_path, [*FRAME, *rows], **files)
        return building_of(read_project(path).changed(changes or {}))

    return building


def keys(notes):
    return {each.key for each in notes}


def test_the_defaults_of_a_building(read):
    building = read()
    assert building.analysis.engine == "native" and building.analysis.twist
    assert building.analysis.directions == ("+X", "-X", "+Y", "-Y")
    assert building.rules.checks == (
        "joints",
        "bond",
        "allowable",
        "factored",
        "overturning",
        "detailing",
        "deflection",
    )
    expected = {(s, Point(x, y)) for s in (0, 1) for x in (0, 6000, 13000) for y in (0, 5500)}
    assert {(column.storey, column.at) for column in building.layout.columns} == expected


def test_every_field_of_a_row_arrives_in_N_and_mm(read):
    layout = read(
        place(2, "column", "C1", "X2/Y1", load=900, angle="30°", pins="top", free="yes"),
        place(0, "beam", "G1", "X2/Y1", "X1/Y1", load="40 kN/m", pins="from", level=-450),
        place(1, "wall", "W1", "X1/Y1", "X1/Y2"),
        place(2, "beam", "none", "X1/Y1", "X2/Y1"),
        place("", "support", "spring", "X1/Y1", "X1/Y2", spring=500, bearing=9000, uplift=0),
        place(0, "support", "none", "X1/Y2"),
    ).layout
    column, foundation, (wall,), (support,) = layout.columns[-1], layout.beams[-2], layout.walls, layout.supports
    assert (column.storey, column.at, column.load, column.angle) == (1, (6000, 0), 900e3, 30)
    assert column.pinned == (False, True) and column.free and column.source == "layout.csv, row 8"
    assert (foundation.storey, foundation.start, foundation.end) == (FOUNDATION, (6000, 0), (0, 0))
    assert (foundation.load, foundation.pinned, foundation.level) == (40, (True, False), -450)
    assert (wall.storey, wall.mark.name, wall.end) == (0, "W1", (0, 5500)) and layout.beams[-1].mark is None
    assert (support.at, support.spring, support.bearing, support.uplift) == ((0, 0), 500e3, 9e6, 0)


@pytest.mark.parametrize(
    "text",
    ["X2/Y2", "y2/x2", "Ｘ２／Ｙ２", "X2 / Y2", "X2-Y2", "X2Y2", "6000/5500", "6,000/Y2", "X3-7000/Y1+5500", "X2/B"],
)
def test_ways_to_write_a_point(read, text):
    grid = GRID | {"B": {"axis": "Y", "at": 5500}}
    assert read(place(1, "column", "C1", text), grid=grid).layout.columns[-1].at == (6000, 5500)


def test_a_point_that_a_spreadsheet_guards(read):
    assert read(place(1, "beam", "G1", "'-1500/0", "X1/Y1")).layout.beams[-1].start == (-1500, 0)


@pytest.mark.parametrize("text", ["1~2", "1～2", "1〜2", "1-2", "2~1", "1F~2F", "1層～2層", "1 to 2"])
def test_ways_to_write_storeys(read, text):
    assert [wall.storey for wall in read(place(text, "壁", "w1", "X1/Y1", "X1/Y2")).layout.walls] == [0, 1]


def test_directions_keep_their_names(read):
    building = read(analysis={"directions": ["+x", 45, "225°", -30.5, "45"]})
    assert building.analysis.directions == ("+X", "45", "225", "-30.5")


@pytest.mark.parametrize(
    ("text", "area", "pitch"),
    [
        ("2-D13@200", 2 * 126.7, 200),
        ("D10@150", 71.33, 150),
        ("D13＠200ダブル", 2 * 126.7, 200),
        ("D10・D13-@200(D)", 71.33 + 126.7, 200),
        ("254mm2@100", 254, 100),
    ],
)
def test_wall_bars(read, text, area, pitch):
    wall = read(place(1, "wall", "W1", "X1/Y1", "X1/Y2"), walls=[WALL | {"vertical": text}]).layout.walls[0].mark
    assert wall.pv == pytest.approx(area / (180 * pitch)) and wall.vertical.fy == 295


def test_openings_and_slits(read):
    row = WALL | {"openings": "1,800×1200@600:900; 800x2000 @ 3500:0", "slits": "下、Left"}
    wall = read(place(1, "wall", "W1", "X1/Y1", "X1/Y2"), walls=[row]).layout.walls[0].mark
    assert wall.openings == (Opening(1800, 1200, 600, 900), Opening(800, 2000, 3500, 0))
    assert wall.slits == ("left", "bottom")


def test_a_wall_without_bars_is_open_unless_it_is_only_weight_or_not_placed(read):
    bare, row = {"name": "W1", "t": 180, "Fc": 24}, place(1, "wall", "W1", "X1/Y1", "X1/Y2")
    assert "wall_no_bars" in keys(read(row, walls=[bare]).notes)
    assert "wall_no_bars" in keys(read(row, walls=[bare | {"vertical": "D10@200"}]).notes)
    assert "wall_no_bars" not in keys(read(row, walls=[bare | {"slits": "left right bottom"}]).notes)
    assert keys(read(walls=[bare]).notes) & {"wall_no_bars", "unused_mark"} == {"unused_mark"}


@pytest.mark.parametrize(
    ("row", "misses"),
    [
        (place(1, "column", "none", "X1/Y1"), False),
        (place(1, "column", "none", "3000/Y1"), True),
        (place(1, "beam", "none", "X2/Y1", "3000/Y1"), False),
        (place(1, "beam", "none", "X3/Y1", "19000/Y1"), True),
        (place(0, "beam", "none", "X1/Y1", "X2/Y1"), True),
        (place(1, "wall", "none", "X1/Y1", "X2/Y1"), True),
        (place(0, "support", "none", "3000/Y1"), True),
    ],
)
def test_a_row_that_clears_nothing_gets_a_warning(read, row, misses):
    assert ("clears_nothing" in keys(read(row).notes)) == misses


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (place(1, "colum", "C1", "X1/Y1"), "member: 'colum' is not known. Use one of: column, beam"),
        (place(1, "", "C1", "X1/Y1"), "member: is blank"),
        (place(1, "column", "C11", "X1/Y1"), "mark: 'C11' is not in the schedule of columns. The nearest name is C1"),
        (place(1, "beam", "W1", "X1/Y1", "X2/Y1"), "mark: 'W1' is not in the schedule of beams"),
        (place("1月2日", "column", "C1", "X1/Y1"), "Excel makes a date"),
        (place(1, "column", "", "X1/Y1"), "mark: is blank"),
        (place(1, "column", "C1", "X4/Y1"), "from: 'X4' is not a grid line"),
        (place(1, "column", "C1", "X1/X2"), "from: 'X1/X2' names two X lines"),
        (place(1, "column", "C1", "6000"), "from: '6000' is not a point"),
        (place(1, "column", "C1", "X1/300", "X3/300"), "to: leaves no grid point"),
        (place(3, "column", "C1", "X1/Y1"), "storey: 3 is not between 1 and 2"),
        (place(0, "wall", "W1", "X1/Y1", "X2/Y1"), "storey: 0 is not between 1 and 2"),
        (place("3F", "beam", "G1", "X1/Y1", "X2/Y1"), "storey: '3F' is not a storey"),
        (place("2月5日", "column", "C1", "X1/Y1"), "storey: '2月5日' is not a storey"),
        (place(1, "column", "C1", "6/5.5"), "the column at 6/5.5 is 8 mm from that of layout.csv, row 2"),
        (place(1, "beam", "G1", "X1/Y1", "6000000/0"), "to: is 6000 m from the start"),
        (place(1, "beam", "G1", "X1/Y1"), "to: is blank"),
        (place(1, "beam", "G1", "0/0", "6/0"), "to: is 6 mm from the start. Give the points in mm, not m"),
        (place(1, "beam", "G1", "X1/Y1", "X2/Y1", level=-1.5), "level: -1.5 is too small to be in mm"),
        (place(1, "beam", "G1", "X1/Y1", "X2/Y1", load="40kN"), "load: '40kN' has the wrong unit"),
        (place(1, "beam", "G1", "X1/Y1", "X2/Y1", angle=30), "angle: does not apply to a beam"),
        (place(1, "beam", "G1", "X1/Y1", "X2/Y1", pins="top"), "pins: 'top' is not known. Use one of: from, to"),
        (place(1, "wall", "W1", "X1/Y1", "X2/Y1", load=10), "load: does not apply to a wall"),
        (place(1, "column", "none", "X1/Y1", load=10), "load: does not apply to a row that clears"),
        (place(1, "support", "fixed", "X1/Y1"), "storey: a support stands under storey 1"),
        (place(0, "support", "spring", "X1/Y1"), "spring: is blank"),
        (place(0, "support", "fixed", "X1/Y1", spring=500), "spring: does not apply to a fixed support"),
    ],
)
def test_a_bad_row_is_named(read, row, words):
    with pytest.raises(pmn.InputError) as caught:
        read(row)
    assert "layout.csv, row 8" in str(caught.value) and words in str(caught.value)


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"grid": {"X1": 0, "X2": 6, "X3": 13, "Y1": 0, "Y2": 5.5}}, "grid: the X lines lie within 13 mm"),
        ({"grid": GRID | {"A": 100}}, "grid.A: starts with neither X nor Y"),
        ({"grid": GRID | {"X4": "far"}}, "grid.X4: Input should be a valid number"),
        ({"grid": GRID | {"x1": 100}}, "grid.x1: repeats X1"),
        ({"grid": GRID | {"A": {"axis": "X"}}}, "grid.A.at: is missing"),
        ({"checks": ["bond"]}, "checks: Input should be a table, but it is ['bond']. Write them under [verdict]"),
        ({"mass_centre": [6.5, 2.7]}, "Give it in mm, not m"),
        ({"analysis": {"directions": ["north"]}}, "'north' is no direction"),
        ({"analysis": {"directions": [400]}}, "is no direction"),
        ({"verdict": {"checks": ["joint"]}}, "verdict.checks[1]"),
        ({"beams": ()}, 'Name it in the building file: beams = "beams.csv"'),
        ({"columns": [COLUMN | {"bars": "4-D25:65; 4-D25:635"}]}, "C1 is given along X alone"),
        ({"walls": [WALL | {"t": 0.18}]}, "(W1), t: 0.18 is not between 50 and 3000. Give it in mm"),
        ({"walls": [WALL | {"vertical": "D13"}]}, "vertical: 'D13' is not understood"),
        ({"walls": [WALL | {"openings": "1.8x1.2@0.6:0.9"}]}, "Give it in mm, not m"),
        ({"walls": [WALL | {"openings": "1800x1200"}]}, "openings: '1800x1200' is not understood"),
        ({"walls": [WALL | {"openings": "900x900@7000:900"}]}, "outside this wall of 5500 × 3800"),
        ({"walls": [WALL | {"slits": "side"}]}, "slits: 'side' is not known"),
        ({"walls": [WALL | {"slits": "二方"}]}, "slits: '二方' is not known. Name each cut edge"),
        ({"grid": {"X1": 0, "mass_centre": [1, 2]}}, "mass_centre: is not a grid line. Move it above the first table"),
        ({"seismic": {"soil": "第4種"}}, "Write 1, 2 or 3"),
    ],
)
def test_a_bad_building(read, files, words):
    with pytest.raises(pmn.InputError) as caught:
        read(place(1, "wall", "W1", "X1/Y1", "X1/Y2"), **files)
    assert words in str(caught.value)


@pytest.mark.parametrize(("lines", "storeys", "words"), [(200, 100, "places, over the limit"), (30, 10, "members in")])
def test_a_building_past_the_size_limits(tmp_path, lines, storeys, words):
    grid = {f"{axis}{k}": 6000 * k for axis in "XY" for k in range(1, lines + 1)}
    rows = [place(f"1~{storeys}", "column", "C1", "X1/Y1", f"X{lines}/Y{lines}")]
    for k in range(1, lines + 1):
        rows.append(place(f"1~{storeys}", "beam", "G1", f"X1/Y{k}", f"X{lines}/Y{k}"))
        rows.append(place(f"1~{storeys}", "beam", "G1", f"X{k}/Y1", f"X{k}/Y{lines}"))
    path = write_building(tmp_path, rows, grid=grid, heights=[3500] * storeys, weights=[1e5] * storeys)
    with pytest.raises(pmn.InputError, match=words):
        building_of(read_project(path))


JAPANESE = {
    "layout": [
        ["配置表"],
        ["層", "部材", "符号", "始点", "終点", "荷重", "角度"],
        ["", "", "", "", "", "kN, kN/m", "度"],
        ["1～2", "柱", "Ｃ１", "X1/Y1", "X3/Y2", "1,200", "22.5"],
        ["1", "大梁", "G1", "X1/Y1", "X3/Y1", "37.5", "-"],
        ["2", "壁", "W1", "X1/Y1", "X1/Y2", "", ""],
    ],
    "walls": [
        ["壁符号", "壁厚(mm)", "Fc", "縦筋", "横筋", "材種"],
        ["W1", "180", "Fc30", "2-D13@200", "2-D10@150", "SD295"],
    ],
}


def bare(layout):
    """Without the text that was typed, or where."""
    return [
        replace(placed, source="", mark=replace(placed.mark, given=()) if placed in layout.walls else placed.mark)
        for placed in layout.columns + layout.beams + layout.walls
    ]


@pytest.mark.parametrize("form", [("cp932", ","), ("utf-16", "\t"), ("utf-8-sig", ";"), "xlsx"])
def test_the_tables_read_alike_however_they_are_saved(tmp_path, form):
    rows = [
        place("1~2", "column", "C1", "X1/Y1", "X3/Y2", load=1200, angle=22.5),
        place(1, "beam", "G1", "X1/Y1", "X3/Y1", load=37.5),
        place(2, "wall", "W1", "X1/Y1", "X1/Y2"),
    ]
    path = write_building(tmp_path, rows)
    plain = building_of(read_project(path)).layout
    if form == "xlsx":
        book = openpyxl.Workbook()
        for name, table in JAPANESE.items():
            sheet = book.create_sheet(name)
            for row in table:
                sheet.append(row)
        book.save(tmp_path / "book.xlsx")
        path.write_text(path.read_text().replace("layout.csv", "book.xlsx").replace("walls.csv", "book.xlsx"))
    else:
        for name, table in JAPANESE.items():
            text = io.StringIO()
            csv.writer(text, delimiter=form[1]).writerows(table)
            (tmp_path / f"{name}.csv").write_bytes(text.getvalue().encode(form[0]))
    assert bare(building_of(read_project(path)).layout) == bare(plain)


def test_changes_reach_walls_the_layout_and_the_grid(read):
    changes = {"walls.W*.t": 220, "layout.G1.load": 25, "grid.Y2": 6000}
    layout = read(place(1, "wall", "W1", "X1/Y1", "X1/Y2"), changes=changes).layout
    assert layout.walls[0].mark.t == 220 and layout.walls[0].end == (0, 6000)
    assert {beam.load for beam in layout.beams} == {25}


def test_a_study_s_digest_follows_the_layout_and_open_items_but_not_row_numbers(read):
    wall, blank = place(1, "wall", "W1", "X1/Y1", "X1/Y2"), place("", "", "", "")
    first = digest(read(wall))
    assert digest(read(blank, wall)) == first
    others = [
        read(wall | {"storey": 2}),
        read(wall, changes={"walls.W1.t": 200}),
        read(wall, place(0, "support", "pinned", "X1/Y1")),
        read(wall, open=["The stair is not modelled."]),
    ]
    assert len({first, *map(digest, others)}) == 5
