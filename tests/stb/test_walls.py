"""Walls, openings and slits. The first storey's lines lie at 0 and 3650 mm, and the second's at 3650 and 7150."""

import pytest
from pytest import approx
from stb_models import WALL_SECTION, imported, nodes, text_of, wall

WINDOW = 'position_X="1000" position_Y="900" length_X="1800" length_Y="1200"'
LISTED = '<StbOpenIdList><StbOpenId id="5"/></StbOpenIdList>'
CLEAR_AREA = 5.4 * 2.8  # m², between the members of an upper bay


@pytest.fixture
def with_walls(tmp_path):
    return lambda more, changes=None: imported(tmp_path, text_of(changes=changes, more=more + WALL_SECTION), force=True)


def only_row(model):
    (row,) = model.rows("walls").values()
    return row


def test_a_plain_wall(with_walls):
    model = with_walls(wall("2 4 14 13"))
    assert only_row(model) == {
        "t": "180",
        "Fc": "24",
        "vertical": "2-D13@200",
        "horizontal": "2-D10@150",
        "bar_grade": "SD295",
    }
    assert model.placed("wall")[["storey", "from", "to"]].to_numpy().tolist() == [[2, "X1/Y1", "X2/Y1"]]
    assert (model.keys()["left_out"], model.keys("frame")["left_out"], model.keys()["open"]) == ({}, {"walls": 1}, {})
    # The floor takes what lies below mid-height, and the roof the rest up to the girder's soffit.
    assert model.table("weights")["walls_kN"].tolist() == approx([24 * 0.18 * 5.4 * h for h in (1.75, 1.05)], abs=0.06)


@pytest.mark.parametrize(
    "more",
    [
        wall("2 4 14 13", inside=LISTED) + f'<StbOpens><StbOpen id="5" {WINDOW}/></StbOpens>',
        wall("2 4 14 13", inside=f"<StbOpen {WINDOW}/>"),  # version 1.1
        wall("2 4 14 13")  # version 2.1
        + '<StbOpenArrangement id="1" id_section="4" kind_member="WALL" id_member="200" position_X="1000" position_Y="900"/>'
        '<StbSecOpen_RC id="4" length_X="1800" length_Y="1200"/>',
        wall("4 2 13 14", inside=f"<StbOpen {WINDOW.replace('1000', '3200')}/>"),  # from the other end
        nodes(n50=(2000, 0, 4000)) + wall("2 50 4 14 13", inside=f"<StbOpen {WINDOW}/>"),
        wall(  # from a corner that is offset to the column's face
            "2 4 14 13",
            inside=f"<StbOpen {WINDOW.replace('1000', '700')}/>"
            + "".join(
                f'<StbWallOffset id_node="{n}" offset_X="{x}"/>'
                for n, x in ((2, 300), (4, -300), (14, -300), (13, 300))
            ),
        ),
    ],
)
def test_one_window_in_each_way_of_writing_it(with_walls, more):
    model = with_walls(more)
    assert only_row(model)["openings"] == f"1800x1200@1000:{900 + 350}"  # the floor's line is its girders' axis
    assert model.table("weights")["walls_kN"].sum() == approx(24 * 0.18 * (CLEAR_AREA - 1.8 * 1.2), abs=0.1)
    assert model.keys()["open"] == {}


def test_a_wall_over_two_bays_and_storeys_keeps_its_opening_in_one(with_walls):
    model = with_walls(wall("1 5 15 13", inside=f"<StbOpen {WINDOW.replace('1000', '7000')}/>"))
    rows, placed = model.rows("walls"), model.placed("wall")
    assert [rows[mark].get("openings") for mark in placed["mark"]] == [None, "1800x1200@1000:900", None, None]
    assert placed["from"].tolist() == ["X1/Y1", "X2/Y1"] * 2


def test_two_halves_are_one_wall_and_one_half_is_a_wing_wall(with_walls):
    middle = nodes(n50=(2000, 0, 4000), n51=(2000, 0, 7500))
    assert "openings" not in only_row(with_walls(middle + wall("2 50 51 13") + wall("50 4 14 51", number=201)))
    assert only_row(with_walls(middle + wall("2 50 51 13")))["openings"] == "3700x2800@2000:350"


@pytest.mark.parametrize(
    ("version", "order", "slits", "expected"),
    [
        ("2.0.2", "2 4 14 13", 'slit_left="20.0" slit_right="20.0" slit_bottom="20.0"', {"slits": "left right bottom"}),
        ("2.0.2", "4 2 13 14", 'slit_left="0"', {"slits": "right"}),
        ("1.3.00", "2 4 14 13", 'slit_left="0" slit_right="0" slit_bottom="0" slit_upper="0"', {}),
        (
            "2.0.2",
            "2 4 14 13",
            'slit_left="600" slit_right="0" slit_bottom="0"',
            {"slits": "right bottom", "openings": "4800x2800@900:350"},
        ),
    ],
)
def test_slits(with_walls, version, order, slits, expected):
    row = only_row(with_walls(wall(order, slits), {'version="2.0.2"': f'version="{version}"'}))
    assert {name: row[name] for name in ("slits", "openings") if name in row} == expected


def test_a_wall_cut_from_its_floor_hangs_from_the_girder_above(with_walls):
    model = with_walls(wall("2 4 14 13", 'slit_left="20" slit_right="20" slit_bottom="20"'))
    assert model.table("weights")["walls_kN"].tolist() == approx([0, 24 * 0.18 * CLEAR_AREA], abs=0.06)


def test_a_wall_on_a_slab_is_weight_and_leaves_the_verdict_open(with_walls):
    corners = nodes(n50=(1000, 3000, 4000), n51=(5000, 3000, 4000), n52=(5000, 3000, 7500), n53=(1000, 3000, 7500))
    model = with_walls(corners + wall("50 51 52 53", 'kind_layout="ON_SLAB"'))
    assert model.keys()["left_out"] == {"walls": 1} and model.placed("wall").empty
    assert model.table("weights")["walls_kN"].sum() == approx(24 * 0.18 * 4 * 3.5, abs=0.1)


@pytest.mark.parametrize(
    ("layers", "cell"),
    [
        ('<StbSecBarWall_RC_Single pos="VERTICAL" D="D10" pitch="150"/>', "D10@150"),
        ('<StbSecDouble_Net pos="VERTICAL" D="D10D13" pitch="200"/>', f"{71.33 + 126.7:.1f}mm2@200"),
        (
            '<StbSecBarWall_RC_InsideAndOutside pos="VERTICAL_OUTSIDE"><StbSecBarWall_RC_All D="D13" pitch="200"/></StbSecBarWall_RC_InsideAndOutside>'
            '<StbSecBarWall_RC_InsideAndOutside pos="VERTICAL_INSIDE" D="D10" pitch="100"/>',
            f"{126.7 + 2 * 71.33:.1f}mm2@200",
        ),
    ],
)
def test_wall_bars(tmp_path, layers, cell):
    section = WALL_SECTION.replace('<StbSecBarWall_RC_DoubleNet pos="VERTICAL" D="D13" pitch="200"/>', layers)
    assert only_row(imported(tmp_path, text_of(more=wall("2 4 14 13") + section)))["vertical"] == cell


@pytest.mark.slow
def test_a_placeholder_wall_runs_and_is_weighed_anew_once_filled_in(tmp_path):
    text = text_of(
        more=wall("1 3 4 2") + '<StbSecWall_RC id="9" name="W"><StbSecWall_RC_Straight t="1.0"/></StbSecWall_RC>'
    )
    model = imported(tmp_path, text)
    before, summary = model.table("weights")["walls_kN"][0], model.run(analysis_directions=["+Y"])
    assert summary["complete"] and not summary["ok"] and "W (walls.csv, row 2): t is a PLACEHOLDER" in str(summary)
    walls = tmp_path / "walls.csv"
    walls.write_text(walls.read_text("utf-8").replace("150?", "300"), "utf-8")
    assert imported(tmp_path, text, keep_edited=True).table("weights")["walls_kN"][0] == approx(2 * before, abs=0.11)


def test_a_wall_that_is_cut_free_needs_no_bars(tmp_path):
    section = '<StbSecWall_RC id="9" name="W"><StbSecWall_RC_Straight t="150"/></StbSecWall_RC>'
    model = imported(
        tmp_path, text_of(more=wall("2 4 14 13", 'slit_left="20" slit_right="20" slit_bottom="20"') + section)
    )
    assert only_row(model) == {"t": "150", "Fc": "24", "slits": "left right bottom"}


def test_a_wall_clear_of_both_columns_stands_on_its_own(with_walls):
    corners = nodes(n50=(2000, 0, 4000), n51=(4500, 0, 4000), n52=(4500, 0, 7500), n53=(2000, 0, 7500))
    model = with_walls(corners + wall("50 51 52 53"))
    assert model.placed("wall")[["from", "to"]].to_numpy().tolist() == [["2000/Y1", "4500/Y1"]]
    assert "openings" not in only_row(model)
    assert model.run(analysis_directions=["+X"])["cases"][0]["storeys"][1]["beta_u"] > 0.1
