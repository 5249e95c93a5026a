"""Import of ST-Bridge: each version's sections, the options, and bad files."""

import tomllib

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import pushover_mn as pmn
from frames import write_csv
from pushover_mn_adapters.inputs.building.frame_file import building_of, read_project

COLUMN = {
    "1.3": """<StbSecColumn_RC id="1" name="C1" floor="1" strength_concrete="FC30" D_reinforcement_main="D25"
        strength_reinforcement_main="SD390" D_reinforcement_band="D13" depth_cover_start_X="40" depth_cover_start_Y="40">
        <StbSecFigure><StbSecRect DX="800" DY="600"/></StbSecFigure><StbSecBar_Arrangement><StbSecRect_Column_Same
        count_main_X_1st="5" count_main_Y_1st="4" count_main_total="14" pitch_band="100" count_band_dir_X="3"
        count_band_dir_Y="4"/></StbSecBar_Arrangement></StbSecColumn_RC>""",
    "2.0": """<StbSecColumn_RC id="1" name="C1" floor="1" strength_concrete="Fc30"><StbSecFigureColumn_RC>
        <StbSecColumn_RC_Rect width_X="800" width_Y="600"/></StbSecFigureColumn_RC><StbSecBarArrangementColumn_RC
        depth_cover_start_X="40" depth_cover_start_Y="40"><StbSecBarColumn_RC_RectSame D_main="D25" D_band="D13"
        strength_main="SD390" N_main_X_1st="5" N_main_Y_1st="4" N_main_total="14" pitch_band="100" N_band_direction_X="3"
        N_band_direction_Y="4"/></StbSecBarArrangementColumn_RC></StbSecColumn_RC>""",
    "2.1": """<StbSecColumn_RC id="1" name="C1" floor="1" strength_concrete="Fc30"><StbSecFigureColumn_RC>
        <StbSecColumnRect width_X="800" width_Y="600"/></StbSecFigureColumn_RC><StbSecBarArrangementColumn_RC>
        <StbSecBarColumnRectSame><StbSecBarColumnRectSameSimple depth_cover_start_X="40" depth_cover_start_Y="40"
        D_main="D25" D_hoop="D13" strength_main="SD390" N_X="5" N_Y="4" pitch_hoop="100" N_hoop_X="3" N_hoop_Y="4"/>
        </StbSecBarColumnRectSame></StbSecBarArrangementColumn_RC></StbSecColumn_RC>""",
}
ENDS = (("START", 5, 3), ("CENTER", 3, 4), ("END", 4, 3))
GIRDER = {
    "1.3": '<StbSecBeam_RC id="1" name="G1" floor="R" D_reinforcement_main="D25" D_stirrup="D13" center_reinforcement_top="70" '
    'center_reinforcement_bottom="80"><StbSecFigure><StbSecStraight width="400" depth="800"/></StbSecFigure>'
    + "".join(
        f'<StbSecBeam_Start_Center_End_Section pos="{pos}" count_main_top_1st="{top}" count_main_bottom_1st="{bottom}" '
        'count_stirrup="2" pitch_stirrup="100"/>'
        for pos, top, bottom in ENDS
    ),
    "2.0": '<StbSecBeam_RC id="1" name="G1" floor="R"><StbSecFigureBeam_RC><StbSecBeam_RC_Straight width="400" depth="800"/>'
    '</StbSecFigureBeam_RC><StbSecBarArrangementBeam_RC center_top="70" center_bottom="80">'
    + "".join(
        f'<StbSecBarBeam_RC_ThreeTypes pos="{pos}" D_main="D25" D_stirrup="D13" N_main_top_1st="{top}" '
        f'N_main_bottom_1st="{bottom}" N_stirrup="2" pitch_stirrup="100"/>'
        for pos, top, bottom in ENDS
    )
    + "</StbSecBarArrangementBeam_RC>",
    "2.1": '<StbSecBeam_RC id="1" name="G1" floor="R"><StbSecFigureBeam_RC order="1"><StbSecBeamStraight width="400" '
    'depth="800"/></StbSecFigureBeam_RC>'
    + "".join(
        f'<StbSecBarArrangementBeam_RC order="{k}"><StbSecBarBeamSimple center_top="70" center_bottom="80" D_stirrup="D13" '
        f'N_stirrup="2" pitch_stirrup="100"><StbSecBarBeamSimpleMain pos="TOP" step="1" D="D25" N="{top}"/>'
        f'<StbSecBarBeamSimpleMain pos="BOTTOM" step="1" D="D25" N="{bottom}"/></StbSecBarBeamSimple></StbSecBarArrangementBeam_RC>'
        for k, (_, top, bottom) in enumerate(ENDS, 1)
    ),
}
COMPOSITE = """<StbSecColumn_CFT id="1" name="T1" strength_concrete="Fc48"><StbSecSteelFigureColumn_CFT>
    <StbSecSteelColumn_CFT_Same shape="P" strength="STKN490B"/></StbSecSteelFigureColumn_CFT></StbSecColumn_CFT>
    <StbSecColumn_SRC id="1" name="S1"><StbSecFigureColumn_SRC><StbSecColumn_SRC_Circle D="800"/></StbSecFigureColumn_SRC>
    <StbSecBarArrangementColumn_SRC center_start_X="75"><StbSecBarColumn_SRC_CircleSame D_main="D25" N_main="12" D_band="MD13"
    strength_band="MK785" pitch_band="100"/></StbSecBarArrangementColumn_SRC><StbSecSteelFigureColumn_SRC>
    <StbSecSteelColumn_SRC_Same><StbSecColumn_SRC_SameShapeH direction_type="I" shape="H" strength_main="SN490B"/>
    </StbSecSteelColumn_SRC_Same></StbSecSteelFigureColumn_SRC></StbSecColumn_SRC>
    <StbSecSteel><StbSecPipe name="P" D="600" t="16"/><StbSecRoll-H name="H" A="400" B="200" t1="8" t2="13"/></StbSecSteel>"""


def model(path, version="2.0", columns=("", "", "", ""), more="", encoding="utf-8", column=None):
    """One storey on an 8 m × 6 m plan. Its girders run anticlockwise, and one more runs corner to corner."""
    node = "idNode" if version == "1.3" else "id_node"
    plan = ((0, 0), (8000, 0), (8000, 6000), (0, 6000))
    text = f"""<?xml version="1.0" encoding="UTF-8"?><ST_BRIDGE version="{version}.0">
        <StbCommon project_name="試験棟" strength_concrete="Fc24"><StbReinforcementStrength D="D25" strength="SD345"/></StbCommon>
        <StbStory id="1" name="1F" height="0"/><StbStory id="2" name="RF" height="4000"/><StbWall id="1"/>
        <StbGirder name="skew" {node}_start="10" {node}_end="12" id_section="1"/>"""
    for k, (x, y) in enumerate(plan):
        text += f'<StbNode id="{k}" X="{x}" Y="{y}" Z="0"/><StbNode id="1{k}" X="{x}" Y="{y}" Z="4000"/>'
        text += f'<StbColumn {node}_bottom="{k}" {node}_top="1{k}" id_section="1" {columns[k]}/>'
        text += f'<StbGirder {node}_start="1{k}" {node}_end="1{(k + 1) % 4}" id_section="1" kind_structure="RC"/>'
    path.write_text(f"{text}{column or COLUMN[version]}{GIRDER[version]}</StbSecBeam_RC>{more}</ST_BRIDGE>", encoding)
    return path


def imported(source, folder, **options):
    pmn.import_stb(source, folder, **options)
    return building_of(read_project(folder / "frame.toml")), tomllib.loads((folder / "frame.toml").read_text("utf-8"))


@pytest.mark.parametrize(("version", "encoding"), [("1.3", "cp932"), ("2.0", "utf-8-sig"), ("2.1", "utf-8")])
def test_each_version_gives_the_same_building(tmp_path, version, encoding):
    building, keys = imported(model(tmp_path / "m.stb", version, encoding=encoding), tmp_path / "out")
    assert (keys["title"], keys["heights"], keys["weights"], keys["mass_centre"]) == (
        "試験棟",
        [4000],
        [12 * 48],
        [[4000, 3000]],
    )
    assert keys["left_out"] == {"walls": 1, "skew_members": 1}
    assert [(f.name, f.axis, f.positions, f.spans) for f in building.frames] == [
        ("Y1", "X", (0,), (8000,)), ("Y2", "X", (6000,), (8000,)), ("X1", "Y", (0,), (6000,)), ("X2", "Y", (8000,), (6000,)),
    ]  # fmt: skip
    expected = {
        "name": "1C1",
        "kind": "RC",
        "b": "600",
        "D": "800",
        "Fc": "30",
        "bars": "14-D25",
        "dt": "69",
        "bar_grade": "SD390",
    }
    expected |= {"hoops": "3-D13@100", "hoop_grade": "SD295", "bars_per_face": "4x5", "hoops_y": "4-D13@100"}
    assert pd.read_csv(tmp_path / "out/columns.csv", dtype=str).to_dict("records") == [expected]
    for frame, tops in zip(building.frames[:2], ([5, 4], [4, 5])):  # the second girder runs against X
        girder = frame.beams[0][0]
        assert [(end.section.bars[0].count, end.section.bars[0].x) for end in (girder, girder.right)] == [
            (n, 330) for n in tops
        ]
        assert (girder.middle.section.bars[1].count, girder.section.bars[1].x, girder.section.Fc) == (4, -320, 24)
    for frames in (building.frames[:2], building.frames[2:]):  # each axis carries the whole weight
        assert sum(sum(f.node_loads[0]) + f.beam_loads[0][0] * f.spans[0] for f in frames) == approx(576e3, rel=1e-3)
    assert any("at right angles to X" in line for line in keys["remarks"])


def test_pinned_ends(tmp_path):
    source = model(tmp_path / "m.stb", columns=('condition_bottom="PIN"', "", "", ""))
    source.write_text(
        source.read_text("utf-8").replace('id_node_start="12"', 'id_node_start="12" condition_start="PIN"'), "utf-8"
    )
    found = [frame.pins for frame in imported(source, tmp_path)[0].frames]
    assert found == [("C1-1 bottom",), ("G1-1 right",), ("C1-1 bottom",), ()]


def test_the_other_reading_of_the_bar_counts(tmp_path):
    pmn.import_stb(model(tmp_path / "m.stb"), tmp_path, x_bars="along-x")
    assert pd.read_csv(tmp_path / "columns.csv")["bars_per_face"][0] == "5x4"


def test_a_second_row_of_bars(tmp_path):
    column = COLUMN["2.0"].replace('N_main_total="14"', 'N_main_X_2nd="2" N_main_total="18"')
    section = imported(model(tmp_path / "m.stb", column=column), tmp_path)[0].frames[0].columns[0][0]
    assert len(section.bars) == 18 and section.axes == ("X", "Y") and section.symmetric
    assert section.tension_bars()[0] == approx(7 * 506.7)


@pytest.mark.slow
def test_turned_and_composite_columns_get_their_own_marks(tmp_path):
    columns = ('rotate="90"', 'strength_concrete="Fc42"', 'kind_structure="CFT"', 'kind_structure="SRC"')
    pmn.import_stb(model(tmp_path / "m.stb", columns=columns, more=COMPOSITE), tmp_path)
    turned, strong, src, cft = (
        pmn.read_schedule(tmp_path / "columns.csv")[name] for name in ("1C1-r90", "1C1", "S1", "T1")
    )
    assert (turned.b, turned.D, turned.hoops.area, strong.Fc) == approx((800, 600, 4 * 126.7, 42))
    assert (src.round, src.shape.weak, src.shape.fy, src.hoops.fy, src.hoops.area) == (
        True,
        True,
        325,
        785,
        approx(253.4),
    )
    assert (cft.kind, cft.D, cft.Fc, cft.shape.tw) == ("CFT", 600, 48, 16)
    assert pmn.run(tmp_path / "frame.toml").summary["complete"]


def test_weights_come_from_the_user_the_file_or_the_floor_area(tmp_path):
    source = model(tmp_path / "m.stb", more='<StbCalSeismicWeight id_story="2" weight="700000"/>')
    options = ({}, {"weights": [650]}, {}, {"floor_load": np.int64(10)}, {})  # a later import keeps an earlier one's
    assert [imported(source, tmp_path, **more)[1]["weights"] for more in options] == [
        [576 + 700],
        [650],
        [650],
        [480 + 700],
        [480 + 700],
    ]


def test_tendons_turn_with_their_column(tmp_path):
    source = model(tmp_path / "m.stb", columns=[f'rotate="{angle}"' for angle in (0, 90, 180, 270)])
    row = {"name": "C1", "tendons": "1C-SBPR930/1080-φ32", "tendon_depths": "100", "tendon_offsets": "200"}
    pmn.import_stb(source, tmp_path, tendons=write_csv(tmp_path / "pc.csv", [row]))
    columns = pmn.read_schedule(tmp_path / "columns.csv")
    places = [complex(t.x, t.y) for turn in ("", "-r90", "-r180", "-r270") for t in columns["1C1" + turn].tendons]
    assert places == [(300 + 100j) * 1j**quarters for quarters in range(4)]


@pytest.mark.parametrize("own_table", [False, True])
def test_a_second_import_keeps_the_tendons_and_never_an_edit(cli, tmp_path, own_table):
    source, out = model(tmp_path / "m.stb"), tmp_path / "out"
    cli("import", source, "-o", out)
    row = {"符号": "C1", "PC鋼材": "4C-SBPR930/1080-φ32", "tendon_depths": "200 600", "tendon_offsets": "200 400"}
    side = write_csv(tmp_path / "pc.csv" if own_table else out / "tendons.csv", [row])
    for options in (["--tendons", side] * own_table, []):
        assert cli("import", source, "-o", out, *options).exit_code == 0
        assert pmn.read_schedule(out / "columns.csv")["1C1"].Pe == approx(4 * 804.2 * 930 * 0.68)
    (out / "frame.toml").write_text("edited")
    refused = cli("import", source, "-o", out)
    assert (refused.exit_code, "--force" in refused.stderr, (out / "frame.toml").read_text()) == (2, True, "edited")
    (out / "columns.csv").unlink()
    assert cli("import", source, "-o", out, "--keep-edited").exit_code == 0
    assert (out / "frame.toml").read_text() == "edited" and (out / "columns.csv").exists()
    assert cli("import", source, "-o", out, "--force").exit_code == 0
    assert pmn.read_schedule(out / "columns.csv")["1C1"].kind == "PC"
    write_csv(side, [row | {"符号": "C9"}])
    assert "(C9), name: is not a mark" in cli("import", source, "-o", out).stderr


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('<!DOCTYPE a [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]><ST_BRIDGE>&b;</ST_BRIDGE>', "entities"),
        ("<ST_BRIDGE><a></ST_BRIDGE>", "well-formed"),
        ("<html/>", "not an ST-Bridge"),
        ('<ST_BRIDGE><StbColumn id_node_bottom="1" id_node_top="2"/></ST_BRIDGE>', "node is missing"),
        ('<ST_BRIDGE><StbNode id="1" X="nan"/></ST_BRIDGE>', "not a number"),
    ],
)
def test_a_bad_model(tmp_path, text, words):
    (tmp_path / "m.stb").write_text(text)
    with pytest.raises(pmn.InputError, match=words):
        pmn.import_stb(tmp_path / "m.stb", tmp_path / "out")
    assert not (tmp_path / "out").exists()
