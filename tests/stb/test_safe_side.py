"""Files that would get a false OK if the import took them at first sight. Each figure is by hand."""

import re

import pytest
from pytest import approx
from stb_models import WALL_SECTION, girder, imported, moved, nodes, text_of, wall

import pushover_mn as pmn

STRAIGHT = '<StbSecBeam_RC_Straight width="400" depth="700" />'
LANDING = nodes(n50=(0, 0, 1900), n51=(6000, 0, 1900))


def open_items(model):
    assert list(model.keys()["open"]) == list(model.keys("frame")["open"])
    return list(model.keys()["open"])


@pytest.mark.parametrize("z", [1200, 1900])
def test_a_landings_girder_is_no_foundation(tmp_path, z):
    model = imported(tmp_path, text_of(more=nodes(n50=(0, 0, z), n51=(6000, 0, z)) + girder(300, 50, 51)))
    assert model.keys()["heights"] == [3650, 3500] and model.placed("beam", 0).empty
    assert model.keys()["left_out"] == model.keys("frame")["left_out"] == {"girders": 1}


def test_a_raised_foundation_girder_does_not_lift_the_base(tmp_path):
    model = imported(tmp_path, text_of(more=girder(300, 1, 3, 'offset_start_Z="600" offset_end_Z="600"')))
    assert model.keys()["heights"] == [3650, 3500] and model.placed("beam", 0)["level"].tolist() == [250]
    assert model.keys("frame")["frames"][0]["h0"][0] == [2700, 2700, 3300]


def test_girders_far_under_the_roof_do_not_lower_it(tmp_path):
    model = imported(tmp_path, text_of(changes={'name="3G2"': 'offset_start_Z="-1500" offset_end_Z="-1500"'}))
    assert model.keys()["heights"] == [3650, 3850] and set(model.placed("beam", 2)["level"]) == {-1850}


def haunch(**depths):
    return "".join(f'<StbSecBeam_RC_Haunch pos="{pos}" width="400" depth="{D}"/>' for pos, D in depths.items())


def in_order(*depths):
    """Version 2.1's figures, each from one depth to the next."""
    return "".join(
        f'<StbSecBeamTaper start_width="400" end_width="400" start_depth="{start}" end_depth="{end}"/>'
        for start, end in depths
    )


@pytest.mark.parametrize(
    ("figures", "depths", "items"),
    [
        (haunch(START=1000, CENTER=500), [1000, 500, 500], ["haunch"]),
        (haunch(CENTER=500, START=1000), [1000, 500, 500], ["haunch"]),
        (haunch(END=1000, CENTER=500), [500, 500, 1000], ["haunch"]),
        (haunch(START=1000, CENTER=750, END=500), [1000, 750, 500], ["haunch"]),
        (in_order((1000, 500), (500, 500)), [1000, 500, 500], ["haunch"]),
        (in_order((900, 900), (900, 500), (500, 900), (900, 900)), [900, 500, 900], ["haunch"]),
        (in_order((1000, 500)), [1000, 750, 500], []),
        (haunch(START=1000, END=500).replace("Haunch", "Taper"), [1000, 750, 500], []),
    ],
)
def test_haunches(tmp_path, figures, depths, items):
    model = imported(tmp_path, text_of(changes={STRAIGHT: figures}))
    rows = model.rows("beams")
    marks = ["G1", rows["G1"]["midspan"], rows["G1"].get("right_end", "G1")]
    assert [int(rows[mark]["D"]) for mark in marks] == depths and open_items(model) == items


def test_bars_for_the_centre_and_one_end(tmp_path):
    bars = '<StbSecBarBeam_RC_ThreeTypes pos="CENTER" D_main="D25" N_main_top_1st="2" N_main_bottom_1st="2"/>'
    model = imported(
        tmp_path, text_of(changes={"<StbSecBarBeam_RC_Same": bars + '<StbSecBarBeam_RC_ThreeTypes pos="START"'})
    )
    rows = model.rows("beams")
    assert [rows[mark]["top_bars"][0] for mark in ("G1", "G1-c", "G1-j")] == ["4", "2", "2"]
    assert open_items(model) == ["one_end"]


@pytest.mark.parametrize(
    ("ends", "height", "items"), [((2, 4), 1400, ["parapets"]), ((2, 4), 250, []), ((13, 14), 1400, [])]
)
def test_a_parapet_against_columns_that_go_on_up(tmp_path, ends, height, items):
    section = f'<StbSecParapet_RC id="8"><StbSecParapet_RC_TypeI t_T="180" depth_H="{height}"/></StbSecParapet_RC>'
    assert open_items(imported(tmp_path, text_of(more=girder(300, *ends, "", "StbParapet", 8) + section))) == items


@pytest.mark.parametrize(
    ("ends", "more", "is_open"),
    [
        ((50, 51), "", True),  # a landing's
        ((50, 10), "", True),  # a stair's
        ((2, 10), "", False),  # it is modelled as a girder
        ((2, 10), 'condition_start="PIN" condition_end="PIN"', False),
        ((2, 52), "", False),
    ],
)
def test_a_secondary_beam_that_holds_columns(tmp_path, ends, more, is_open):
    text = text_of(more=LANDING + nodes(n52=(3000, 6000, 4000)) + girder(300, *ends, more, "StbBeam"))
    assert open_items(imported(tmp_path, text)) == (["beams_on_columns"] if is_open else [])


@pytest.mark.slow
def test_plane_frames_rank_a_column_by_its_real_clear_height(tmp_path):
    changes = {
        STRAIGHT: STRAIGHT.replace("700", "1200"),
        'X="4" N_band_direction_Y="4"': 'X="2" N_band_direction_Y="2"',
    }
    model = imported(tmp_path, text_of(changes=changes), weights=[3000, 2200])
    keys = model.keys("frame")
    assert keys["heights"] == [4000, 3500] and keys["frames"][0]["h0"] == [[2800] * 3, [0] * 3]
    settings = {"analysis.directions": ["+X"], "verdict.checks": []}
    frame, building = (
        pmn.run(tmp_path / f"{name}.toml", engine="native", changes=settings) for name in ("frame", "building")
    )
    assert [each.summary["cases"][0]["storeys"][0]["Ds"] for each in (frame, building)] == [0.45, 0.45]


@pytest.mark.parametrize(
    ("periods", "period", "items"),
    [([0.2, 0.3], 0.3, []), ([0.1, 0], None, []), ([0.9, 0.9], 0.9, []), ([0.5, 0.9], 0.5, ["periods"])],
)
def test_periods_that_differ_by_direction(tmp_path, periods, period, items):
    more = "".join(f'<StbCalSeismicDirection natural_period="{each}"/>' for each in periods)
    model = imported(tmp_path, text_of(more=more))
    assert model.keys()["seismic"].get("period") == period and open_items(model) == items


@pytest.mark.parametrize("use", [0, 2])
def test_both_files_take_a_stated_live_load(tmp_path, use):
    more = f"""<StbCalData><StbCalLiveload id="1" type="{use}" liveload_frame="0.02" liveload_seismic="0.015"/>
        <StbCalSlabLiveLoadArr><StbCalSlabLiveLoadList>1</StbCalSlabLiveLoadList>
        <StbCalSlabLiveLoadMemList>127 128 129 130</StbCalSlabLiveLoadMemList></StbCalSlabLiveLoadArr></StbCalData>"""
    model = imported(tmp_path, text_of(more=more))
    assert model.table("weights")["live_kN"].tolist() == [15 * 72] * 2
    assert model.keys("frame")["weights"] == approx([1922, 1804], abs=1) and model.weights == approx(
        [1922, 1804], abs=4
    )


def test_a_load_that_the_user_gives_is_not_assumed(tmp_path):
    model = imported(tmp_path, text_of(), finish=1.5, seismic_live_load=15)
    (warning,) = model.keys()["warnings"]
    assert ": --face-finish 0.5 --live-load 1.8." in warning
    assert model.keys("frame")["weights"] == approx(model.weights, rel=0.005)
    assert imported(tmp_path, text_of(), face_finish=0.5, live_load=1.8).keys()["warnings"] == []


def test_the_command_answers_in_japanese(cli, tmp_path):
    (tmp_path / "model.stb").write_text(text_of(), "utf-8")
    printed = cli("import", tmp_path / "model.stb", "-o", tmp_path, "--lang", "ja").stdout
    assert "地震用重量" in printed and "仕上げ" in printed and "Wrote" not in printed and "899.9" in printed
    assert printed.rstrip().endswith("--lang ja")


def test_an_isolation_storey_without_its_devices(tmp_path):
    model = imported(tmp_path, text_of(changes={'height="0" kind="GENERAL"': 'height="0" kind="ISOLATION"'}))
    assert model.keys()["left_out"] == model.keys("frame")["left_out"] == {"isolators": 1}


def test_one_girder_of_varying_section_over_two_spans(tmp_path):
    changes = {
        '"2" id_node_end="4"': '"2" id_node_end="6"',
        '<StbGirder id="114"': "<StbExtensions",
        STRAIGHT: in_order((800, 600)),
    }
    assert open_items(imported(tmp_path, text_of(changes=changes))) == ["divided_girder"]


@pytest.mark.parametrize(
    ("more", "inside", "name"),
    [
        ("", '<StbOpenIdList><StbOpenId id="7"/></StbOpenIdList>', "wall_opening_lost"),
        ('slit_upper="0" slit_bottom="0" slit_left="0" slit_right="0"', "", "wall_zero_slits"),
    ],
)
def test_a_wall_in_doubt(tmp_path, more, inside, name):
    assert list(imported(tmp_path, text_of(more=wall("1 3 4 2", more, inside) + WALL_SECTION)).keys()["open"]) == [name]


@pytest.mark.parametrize("is_joined", [False, True])
def test_two_blocks_either_side_of_a_joint(tmp_path, is_joined):
    other = moved(text_of(), lambda x, y: (x + 13000, y))
    other = "".join(re.findall(r"<StbNodes>.*</StbNodes>|<StbMembers>.*</StbMembers>", other, re.DOTALL))
    other = re.sub(r'\b(id|id_node_\w+)="', r'\1="90', other)
    other = re.sub(r"(?<=Order>)[\d ]+", lambda ids: " ".join(f"90{each}" for each in ids[0].split()), other)
    for number, order in enumerate(("6 902 908 12", "15 9013 9016 18"), 300) if is_joined else ():
        other += f'<StbSlab id="{number}" id_section="3"><StbNodeIdOrder>{order}</StbNodeIdOrder></StbSlab>'
    found = imported(tmp_path, text_of(more=other)).keys("frame")["open"]
    assert list(found) == ([] if is_joined else ["floor_in_pieces"])
