"""Sections: bars in every form, placeholders, and whatever is left unread."""

import re
from xml.etree import ElementTree

import pytest
from stb_models import WALL_SECTION, imported, text_of, wall

import pushover_mn as pmn

COLUMN_BARS, GIRDER_BARS = "<StbSecBarColumn_RC_RectSame ", "<StbSecBarBeam_RC_Same "


@pytest.mark.parametrize(
    ("name", "old", "more"),
    [
        ("00-plain", "<StbSecBarArrangementColumn_RC ", 'kind_corner="DIR_X"'),
        ("00-plain", COLUMN_BARS, 'N_axial="4"'),
        ("00-plain", '<StbGirder id="113" ', 'rotate="90"'),
        ("00-plain", '<StbColumn id="101" ', 'of_a_later_version="7"'),
        ("00-plain-2.1", "<StbSecBarColumnRectSameSimple ", 'N_start_X="2"'),
        ("00-plain-2.1", "<StbSecBeamStraight ", 'vertical_offset="300"'),
    ],
)
def test_an_unread_attribute_is_named_and_leaves_the_verdict_open(tmp_path, name, old, more):
    model = imported(tmp_path, text_of(name, {old: f"{old}{more} "}))
    for file in ("building", "frame"):
        assert more.partition("=")[0] in model.keys(file)["open"]["unread"]


@pytest.mark.slow
def test_an_unread_element_can_be_accepted_by_name(tmp_path):
    stiffer = '<StbCalData><StbCalGirderStiffness id="1" ratio_bending_Y="2"/><StbCalGirderRigidzone id="1" start="9"/></StbCalData>'
    model = imported(tmp_path, text_of(more=stiffer))
    assert "StbCalGirderStiffness ratio_bending_Y" in model.keys()["open"]["unread"]
    assert any("StbCalGirderRigidzone" in line for line in model.keys()["warnings"])
    assert [model.run("frame", verdict_accept=names)["verdict"] for names in ([], ["unread"])] == ["OPEN", "OK"]


def test_harmless_attributes_and_unused_sections_are_not_named(tmp_path):
    changes = {GIRDER_BARS: f'{GIRDER_BARS}D_web="D10" N_web="2" ', COLUMN_BARS: f'{COLUMN_BARS}N_axial="0" guid="a" '}
    unused = '<StbSecColumn_RC id="77"><StbSecBarArrangementColumn_RC kind_corner="DIR_X"/></StbSecColumn_RC>'
    assert imported(tmp_path, text_of(changes=changes, more=unused)).keys()["open"] == {}


# The attributes of a column's or girder's own elements that may change with no effect and no word.
HARMLESS = (
    r"id|guid|order|pos_name|kind_(column|beam)|is(Foundation|Canti|Spiral|OnSite|Outin)|hoop_type|.*(bar_spacing.*|_web|catch_bar)"
    r"|(D|strength)_(axial|2nd_main)"  # these matter by their count
    r"|(kind_)?joint.*|seam|steel_.*|bar_switch_height|composite_beam|cover_plate|.*haunch.*|N_(left|right)|center_side"
    r"|depth_cover_.*|(center_)?interval|.*_(2nd_main|sub)|main_direction|offset_(bottom|top)_Z|offset_(start|end)_X|section_io.*"
)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "version"), [("00-plain", "202"), ("00-plain-2.1", "210")])
def test_every_attribute_of_the_schema_changes_the_output_or_is_known_to_be_harmless(tmp_path, data, name, version):
    """The covers and the attributes of a second size are idle here only for want of others that they serve."""
    schema, xs = (
        ElementTree.parse(data / f"stb/ST-Bridge_v{version}.xsd").getroot(),
        "{http://www.w3.org/2001/XMLSchema}",
    )
    parts, text = {each.get("name"): each for each in schema}, text_of(name)

    def attributes(part):
        groups = [each.get("ref").partition(":")[2] for each in part.iter(f"{xs}attributeGroup") if each.get("ref")]
        return [*part.iter(f"{xs}attribute"), *(each for group in groups for each in attributes(parts[group]))]

    def output(text):
        model = imported(tmp_path, text, force=True)
        return [
            (model.folder / each).read_bytes() for each in ("building.toml", "layout.csv", "columns.csv", "beams.csv")
        ]

    plain, silent, tried = output(text), [], 0
    for tag in sorted(set(re.findall(r"<(StbColumn|StbGirder|StbSec\w*(?:Column|Beam)\w*)[ >]", text))):
        first = re.search(f"<{tag}[ >][^>]*", text)[0]
        for attribute in attributes(parts[tag]):
            field, words = attribute.get("name"), [each.get("value") for each in attribute.iter(f"{xs}enumeration")]
            if f" {field}=" not in first and not re.fullmatch(HARMLESS, field):
                usual = {"D": "D32", "strength": "SD490", "N": "2"}.get(field.partition("_")[0], "150")
                usual = "FC42" if field == "strength_concrete" else usual
                tried += 1
                if (
                    output(
                        re.sub(f"<{tag}(?=[ >])", f'<{tag} {field}="{words[-1] if words else usual}"', text, count=1)
                    )
                    == plain
                ):
                    silent.append(f"{tag} {field}")
    assert tried > 30 and silent == []


def test_a_girder_with_two_sizes_and_grades(tmp_path):
    more = 'D_2nd_main="D22" strength_2nd_main="SD390" N_2nd_main_top_1st="2" '
    row = imported(tmp_path, text_of(changes={GIRDER_BARS: GIRDER_BARS + more})).rows("beams")["G1"]
    assert (row["top_bars"], row["bar_grade"]) == (f"4-D25:70; {2 * 387.1 * 390 / 345:.1f}mm2:70", "SD345")


def test_bars_placed_one_by_one_are_the_same_bars(tmp_path):
    row = "".join(f'<StbSecBarColumnRectComplexMainLoc distance="{70 + k * 460 / 3}"/>' for k in range(4))
    faces = "".join(
        f'<StbSecBarColumnRectComplexMain pos="{face}"><StbSecBarColumnRectComplexMainLine step="1" D="D25" distance="70">{row}'
        "</StbSecBarColumnRectComplexMainLine></StbSecBarColumnRectComplexMain>"
        for face in ("STARTX", "ENDX", "STARTY", "ENDY")
    )
    legs = "".join(
        f'<StbSecBarColumnRectComplexHoopLoc{axis} distance="{at}"/>' for axis in "XY" for at in (50, 200, 400, 550)
    )
    column = f"""<StbSecBarColumnRectSameComplex N_mainBar="12">{faces}<StbSecBarColumnRectComplexHoop D="D13" pitch="100">{legs}
        </StbSecBarColumnRectComplexHoop></StbSecBarColumnRectSameComplex>"""

    def places(tag, count):
        return "".join(f'<StbSecBarBeamComplex{tag}Loc distance="{70 + 80 * k}"/>' for k in range(count))

    sides = "".join(
        f'<StbSecBarBeamComplexMain pos="{face}"><StbSecBarBeamComplexMainLine step="1" depth="70" D="D25">{places("Main", count)}'
        "</StbSecBarBeamComplexMainLine></StbSecBarBeamComplexMain>"
        for face, count in (("TOP", 4), ("BOTTOM", 3))
    )
    beam = f"""<StbSecBarBeamComplex>{sides}<StbSecBarBeamComplexStirrup D="D13" pitch="100">{places("Stirrup", 3)}
        </StbSecBarBeamComplexStirrup></StbSecBarBeamComplex>"""
    text = re.sub("<StbSecBarColumnRectSameSimple [^>]*>", column, text_of("00-plain-2.1"))
    model = imported(
        tmp_path / "a", re.sub("<StbSecBarBeamSimple .*</StbSecBarBeamSimple>", beam, text, flags=re.DOTALL)
    )
    plain = imported(tmp_path / "b", text_of("00-plain-2.1"))
    assert (model.rows("columns"), model.rows("beams"), model.keys()["open"]) == (
        plain.rows("columns"),
        plain.rows("beams"),
        {},
    )


def test_uneven_covers_turn_with_the_column(tmp_path):
    changes = {'center_end_X="70"': 'center_end_X="120"', '<StbColumn id="101" ': '<StbColumn id="101" rotate="90" '}
    imported(tmp_path, text_of(changes=changes))
    own, turned = (pmn.read_schedule(tmp_path / "columns.csv")[mark].bars for mark in ("C1", "C1-r90"))
    assert (min(bar.x for bar in own), max(bar.x for bar in own)) == (-230, 180)
    assert {(round(-bar.y), round(bar.x)) for bar in own} == {(round(bar.x), round(bar.y)) for bar in turned}


def test_a_round_columns_hoop_legs(tmp_path):
    ring = '<StbSecBarColumn_RC_CircleSame D_main="D25" N_main="12" D_band="D13" N_band="4" pitch_band="100"/>'
    text = re.sub(f"{COLUMN_BARS}[^>]*>", ring, text_of(changes={'Rect width_X="600" width_Y="600"': 'Circle D="700"'}))
    assert imported(tmp_path, text).rows("columns")["C1"]["hoops"] == "4-D13@100"


def test_a_haunch_gives_each_part_its_size_and_is_open(tmp_path):
    sizes = "".join(
        f'<StbSecBeam_RC_Haunch pos="{pos}" width="400" depth="{D}"/>'
        for pos, D in (("START", 900), ("CENTER", 700), ("END", 900))
    )
    model = imported(tmp_path, text_of(changes={'<StbSecBeam_RC_Straight width="400" depth="700" />': sizes}))
    assert {mark: row["D"] for mark, row in model.rows("beams").items()} == {"G1": "900", "G1-c": "700"}
    assert list(model.keys()["open"]) == ["haunch"]


@pytest.mark.parametrize(
    ("old", "new", "schedule", "field"),
    [
        (
            'center_start_X="70" center_start_Y="70" center_end_X="70" center_end_Y="70"',
            'depth_cover_start_X="12000"',
            "columns",
            "dt",
        ),
        ('center_top="70"', 'depth_cover_top="12000"', "beams", "top_bars"),
        ('N_main_X_1st="4"', 'N_main_X_1st="0"', "columns", "bars"),
        ('N_main_X_1st="4"', 'N_main_X_1st="99"', "columns", "bars"),
        ('N_band_direction_X="4"', 'N_band_direction_X="0"', "columns", "hoops"),
        ('D_main="D25" N_main_top', 'D_main="D1" N_main_top', "beams", "top_bars"),
        ('N_main_bottom_1st="3"', "", "beams", "bottom_bars"),
        ('pitch_stirrup="100"', 'pitch_stirrup="0"', "beams", "hoops"),
        ('t="180"', 't="1.0"', "walls", "t"),
        ('D="D13" pitch="200"', 'D="D1" pitch="0"', "walls", "vertical"),
    ],
)
def test_a_placeholder_is_marked_in_its_row(tmp_path, caplog, old, new, schedule, field):
    text = text_of(more=wall("1 3 4 2") + WALL_SECTION)
    assert old in text
    (row,) = imported(tmp_path, text.replace(old, new)).rows(schedule).values()
    assert row[field].endswith("?")
    assert f"({schedule}.csv, row 2): {field} is a PLACEHOLDER" in caplog.text


@pytest.mark.slow
def test_the_verdict_is_open_until_a_placeholder_is_filled_in(tmp_path):
    model = imported(tmp_path, text_of(changes={'pitch_stirrup="100"': 'pitch_stirrup="0"'}))
    assert model.run("frame")["verdict"] == "OPEN"
    beams = tmp_path / "beams.csv"
    beams.write_text(beams.read_text("utf-8").replace("2-D10@200?", "3-D13@100"), "utf-8")
    assert model.run("frame")["verdict"] == "OK"


def test_the_slab_beside_a_girder(tmp_path):
    bars = "".join(
        f'<StbSecBarSlab_RC_Standard pos="{side}_TOP_COLUMN" D="D10D13" pitch="200"/>' for side in ("SHORT", "LONG")
    )
    row = imported(tmp_path, text_of(changes={"</StbSecSlab_RC>": f"{bars}</StbSecSlab_RC>"})).rows("beams")["G1"]
    assert (row["slab"], row["slab_bars"], row["slab_bar_grade"]) == ("150", "D10D13@200", "SD295")


def test_cross_steel_is_taken_as_its_first_shape_and_named(tmp_path):
    steel = """<StbSecSteelFigureColumn_SRC><StbSecSteelColumn_SRC_Same><StbSecColumn_SRC_SameShapeCross shape_X="H400" shape_Y="H400"
        strength_main_X="SN490B" strength_main_Y="SN490B"/></StbSecSteelColumn_SRC_Same></StbSecSteelFigureColumn_SRC></StbSecColumn_SRC>"""
    changes = {
        "Column_RC": "Column_SRC",
        "</StbSecColumn_SRC>": steel,
        'id_section="1" kind_structure="RC"': 'id_section="1" kind_structure="SRC"',
    }
    model = imported(tmp_path, text_of("05b-src-girders", changes))
    assert model.rows("columns")["C1"]["steel"] == "H-400x200x8x13" and "shape_Y" in model.keys()["open"]["unread"]
