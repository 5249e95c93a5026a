"""A model in the manner of version 1's exporters, which write every attribute whether it is used or not."""

import pytest
from pytest import approx
from stb_models import imported

PLAN = ((0, 0), (7000, 0), (8500, 6000), (0, 6000))
SECTIONS = """
    <StbSecColumn_RC id="1" name="C1" floor="1" kind_column="COLUMN" D_reinforcement_main="D25" D_reinforcement_band="D13"
     D_reinforcement_2nd_main="D25" D_reinforcement_axial="D25" strength_reinforcement_main="SD345"
     strength_reinforcement_axial="SD345" strength_reinforcement_band="SD295A" kind_reinforcement_corner="NONE"
     depth_cover_start_X="40" interval_reinforcement="0"><StbSecFigure><StbSecRect DX="650" DY="650"/></StbSecFigure>
     <StbSecBar_Arrangement><StbSecRect_Column_Same count_main_X_1st="4" count_main_Y_1st="4" count_main_total="12"
     count_axial="0" pitch_band="100" count_band_dir_X="2" count_band_dir_Y="2"/></StbSecBar_Arrangement></StbSecColumn_RC>
    <StbSecBeam_RC id="2" name="G1" floor="R" kind_beam="GIRDER" isCanti="False" isOutIn="False" D_reinforcement_main="D22"
     strength_reinforcement_main="SD345" D_stirrup="D13" strength_stirrup="SD295A" depth_cover_top="40" bar_length_start="0">
     <StbSecFigure><StbSecHaunch width_start="400" depth_start="750" width_center="400" depth_center="750" width_end="400"
     depth_end="750"/></StbSecFigure><StbSecBar_Arrangement><StbSecBeam_Same_Section count_main_top_1st="4"
     count_main_bottom_1st="4" count_stirrup="2" pitch_stirrup="150" count_web="2"/></StbSecBar_Arrangement></StbSecBeam_RC>
    <StbSecSlab_RC id="3" name="S1"><StbSecFigure><StbSecStraight depth="150"/></StbSecFigure></StbSecSlab_RC>
    <StbSecWall_RC id="4" name="W18" depth="180" depth_cover_outside="40"><StbSecBar_Arrangement>
     <StbSecDouble_Net pos="VERTICAL" strength="SD295A" D="D10" pitch="200"/>
     <StbSecDouble_Net pos="HORIZONTAL" strength="SD295A" D="D10" pitch="200"/>
     <StbSecWallEdge pos="VERTICAL_START" D="D13" count="2"/><StbSecOpen_Wall pos="DIAGONAL" D="D13" count="2" length="1000"/>
     </StbSecBar_Arrangement><BarArrangementOpen/></StbSecWall_RC>"""


def outline(*ids):
    return "<StbNodeid_List>" + "".join(f'<StbNodeid id="{each}"/>' for each in ids) + "</StbNodeid_List>"


def model(version="1.4.00", in_slab=""):
    """One storey with a skew side, and a wall with a window on that side."""
    text = f"""<ST_BRIDGE version="{version}"><StbCommon concrete_strength="FC24"/>
        <StbStory id="1" name="1F" height="0" kind="GENERAL"/><StbStory id="2" name="RF" height="3800" kind="GENERAL"/>
        <StbSlab id="30" id_section="3" level="0" dir_load="2WAY">{outline(10, 11, 12, 13)}{in_slab}</StbSlab>
        <StbWall id="31" name="W18" id_section="4" kind_wall="WALL_NORMAL" offset="0" slit_upper="0" slit_bottom="0"
        slit_right="0" slit_left="0" type_outside="TYPE_PLUS" isPress="False">{outline(21, 22, 12, 11)}
        <StbOpen id="32" position_X="2000" position_Y="900" length_X="1500" length_Y="1000" rotate="0"/></StbWall>"""
    for k, (x, y) in enumerate(PLAN):
        text += f"""<StbNode id="2{k}" x="{x}" y="{y}" z="0"/><StbNode id="1{k}" x="{x}" y="{y}" z="3800"/>
            <StbColumn id="4{k}" idNode_bottom="2{k}" idNode_top="1{k}" id_section="1" kind_structure="RC" offset_X="0"/>
            <StbGirder id="5{k}" idNode_start="1{k}" idNode_end="1{(k + 1) % 4}" id_section="2" kind_structure="RC"
            isFoundation="False" level="0" haunch_start="0" kind_haunch_start="SLOPE" type_haunch_V="BOTTOM"/>"""
    return f"{text}{SECTIONS}</ST_BRIDGE>"


@pytest.mark.parametrize("version", ["1.1.00", "1.4.00"])
def test_a_skew_plan_with_a_window(tmp_path, version):
    found = imported(tmp_path, model(version))
    assert found.keys()["open"] == found.keys()["left_out"] == {}
    assert found.rows("walls")["W18"]["openings"] == "1500x1000@2000:900"
    assert found.table("weights")["area_m2"].tolist() == [(7 + 8.5) / 2 * 6]
    assert found.run(analysis_directions=["+Y"])["complete"]


def test_core_bars_are_still_named(tmp_path):
    text = model().replace('count_axial="0"', 'count_axial="4"')
    assert "count_axial" in imported(tmp_path, text).keys()["open"]["unread"]


def test_a_slabs_offsets_follow_the_order_of_its_nodes(tmp_path):
    offsets = "".join(f'<StbSlabOffset offset_X="0" offset_Y="{y}"/>' for y in (-1500, -1500, 0, 0))
    found = imported(tmp_path, model(in_slab=f"<StbSlabOffset_List>{offsets}</StbSlabOffset_List>"))
    assert found.table("weights")["area_m2"].tolist() == approx([(7 + 8.5) / 2 * 7.5], abs=0.06)
