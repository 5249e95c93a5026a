"""Members in space, and how the weights reach them."""

import math

import pytest
from pytest import approx
from stb_models import WALL_SECTION, Imported, girder, imported, least_ratios, moved, nodes, text_of, wall

import pushover_mn as pmn

SECONDARY = '<StbSecBeam_RC id="8" name="B1"><StbSecBeam_RC_Straight width="300" depth="550"/></StbSecBeam_RC>'
FIRST_GIRDER = '<StbGirder id="113" name="2G2" id_node_start="2" id_node_end="4" id_section="2" kind_structure="RC" isFoundation="false" />'


def calculation(definitions, **arrangements):
    """arrangements: SlabLiveLoad=("1", "127 128") puts definition 1 on those members."""
    lists = "".join(
        f"<StbCal{name}Arr><StbCal{name}List>{ids}</StbCal{name}List><StbCal{name}MemList>{members}</StbCal{name}MemList></StbCal{name}Arr>"
        for name, (ids, members) in arrangements.items()
    )
    return f"<StbCalData>{definitions}{lists}</StbCalData>"


def test_the_plain_buildings_weights_by_hand(tmp_path):
    model = imported(tmp_path, text_of(), finish=[1.0, 2.0], seismic_live_load=[0.8, 0.6], face_finish=0.5)
    girders = 24 * 5.4 * 0.4 * (6 * (0.7 - 0.075) + 0.55)  # six have a slab on one side, and one on both
    faces = 5.4 * (6 * (2 * 0.625 + 0.4) + 2 * 0.55 + 0.4)
    expected = [
        72 * (24 * 0.15 + finish + live) + girders + 6 * height * 24 * 0.36 + 0.5 * (faces + 6 * height * 2.4)
        for finish, live, height in ((1.0, 0.8, 3.75), (2.0, 0.6, 1.75))
    ]
    assert model.table("weights")["weight_kN"].tolist() == approx(expected, abs=0.06)
    in_slab = 2 * (24 * 0.36 + 0.5 * 2.4) * 0.15  # four columns have slab on a quarter, and two on a half
    assert (
        model.weights == approx([each - in_slab for each in expected], abs=0.3) and model.keys().get("weights") is None
    )
    assert model.structure.mass_centres.ravel() == approx([6000, 3000] * 2)
    assert [row["use"] for row in model.rows("slabs").values()] == ["office", "1800/1800/600"]
    with pytest.raises(pmn.InputError, match="finish: has 3 values"):
        imported(tmp_path, text_of(), finish=[1, 2, 3])


def test_finishes_live_loads_and_special_loads_come_from_the_file(tmp_path):
    definitions = """<StbCalLiveload id="1" type="3"/><StbCalLiveload id="2" type="0" liveload_frame="0.001" liveload_seismic="0.0004"/>
        <StbCalFinish_RC weight_slab="0.001" type_girder="3" type_column="2" weight_column="0.0006"/>
        <StbCalSlabFinish_RC id="1" weight="0.003"/><StbCalLoadCase id="1" kind="DL"/>
        <StbCalMemberLoad id="1" id_loadcase="1" type="4" P1="5"/><StbCalAreaLoad id="2" id_loadcase="1" type="52" P1="7000"/>
        <StbCalSelectedNodeAddedWeight id="3" id_loadcase="1" id_story="3" X="0" Y="0" weight="50000"/>"""
    more = calculation(
        definitions,
        SlabLiveLoad=("1", "127 128"),
        SlabFinish_RC_=("1", "129"),
        GirderMemberLoad=("1", "113"),
        SlabAreaLoad=("2", "127"),
    ) + calculation("", SlabLiveLoad=("2", "129 130"))
    model = imported(tmp_path, text_of(more=more.replace("</StbCalData><StbCalData>", "")), finish=9)
    table, columns = model.table("weights"), 0.3 * 6 * 2.4
    assert table["live_kN"].tolist() == approx([72 * 1.1, 72 * 0.4])
    assert table["finishes_kN"].tolist() == approx([72 + columns * 3.75, 36 * 4 + columns * 1.75], abs=0.06)
    assert table["added_kN"].tolist() == [5 * 6 + 7, 50]
    assert model.weights == approx(table["weight_kN"].tolist(), rel=0.005) and model.keys().get("weights") is None
    assert model.keys()["open"] == {} and not any("ASSUMED" in line for line in model.keys()["warnings"])


def test_a_load_of_another_form_is_named_as_unread(tmp_path):
    more = calculation(
        '<StbCalLoadCase id="1" kind="DL"/><StbCalMemberLoad id="1" id_loadcase="1" type="8" P1="5"/>',
        GirderMemberLoad=("1", "113"),
    )
    assert "StbCalMemberLoad" in imported(tmp_path, text_of(more=more)).keys()["open"]["unread"]


@pytest.mark.parametrize(
    ("options", "weights"), [({"weights": [1500, 1000]}, [1500, 1000]), ({"floor_load": 10}, [720, 720])]
)
def test_the_options_that_give_weights_hold_for_both_files(tmp_path, options, weights):
    model = imported(tmp_path, text_of(), **options)
    assert model.keys()["weights"] == model.keys("frame")["weights"] == weights


def test_an_edit_of_the_imported_schedules_changes_the_weights(tmp_path):
    before = imported(tmp_path, text_of()).weights
    slabs = tmp_path / "slabs.csv"
    slabs.write_text(slabs.read_text("utf-8").replace(",1500,", ",2500,"), "utf-8")
    assert Imported(tmp_path).weights == approx([each + 72 for each in before])


def test_a_secondary_beam_passes_its_share_to_the_girders_at_its_ends(tmp_path):
    more = (
        nodes(n50=(3000, 0, 4000), n51=(3000, 6000, 4000)) + girder(300, 50, 51, tag="StbBeam", section=8) + SECONDARY
    )
    model = imported(tmp_path, text_of(more=more), live_load=10)
    trapezium, triangle = (6 + 3) / 2 * 1.5, 3 * 1.5 / 2  # m², in a panel of 3 m × 6 m
    assert model.placed("secondary")[["mark", "from", "to"]].to_numpy().tolist() == [["other", "3000/Y1", "3000/Y2"]]
    assert model.placed("secondary")["load"].tolist() == approx([24 * 0.3 * 0.4 + 0.5 * 1.1], abs=0.01)
    assert model.live_on("G1:X1/Y1~X1/Y2") == approx(10 * trapezium)
    assert model.live_on("G1:X1/Y1~X2/Y1") == approx(10 * (2 * triangle + trapezium))


def test_a_secondary_beam_with_bars_gets_a_mark(tmp_path):
    more = nodes(n50=(3000, 0, 4000), n51=(3000, 6000, 4000)) + girder(300, 50, 51, tag="StbBeam")
    model = imported(tmp_path, text_of(more=more))
    assert model.placed("secondary")["mark"].tolist() == ["G1"] and model.keys()["left_out"] == {}
    assert model.structure.floors[1].parts["secondary"].dead / 1e3 == approx(24 * 0.4 * 0.55 * 5.6)


def test_a_one_way_slab(tmp_path):
    model = imported(
        tmp_path, text_of(changes={'<StbSlab id="127" ': '<StbSlab id="127" direction_load="1WAY" '}), live_load=10
    )
    assert (model.live_on("G1:X1/Y1~X1/Y2"), model.live_on("G1:X1/Y1~X2/Y1")) == approx((180, 0))


def test_a_cantilever_is_modelled_and_carries_its_balcony(tmp_path):
    more = nodes(n50=(-2000, 0, 4000), n51=(-2000, 6000, 4000)) + girder(300, 2, 50) + girder(301, 8, 51)
    more += girder(302, 50, 51, tag="StbBeam", section=8) + SECONDARY
    more += '<StbSlab id="303" id_section="3"><StbNodeIdOrder>50 2 8 51</StbNodeIdOrder></StbSlab>'
    model = imported(tmp_path, text_of(more=more), live_load=10)
    assert model.live_on("G1:-2000/Y1~X1/Y1") == approx(10 * (1 + 5 / 2))  # a triangle, and half a trapezium
    assert model.run(analysis_directions=["+X"])["complete"]
    assert model.keys("frame")["left_out"] == {"secondary_members": 3}


def test_a_girder_in_pieces_or_through_a_column_gives_the_same_layout(tmp_path):
    second = FIRST_GIRDER.replace("113", "114").replace('"2" id_node_end="4"', '"4" id_node_end="6"')
    pieces = {FIRST_GIRDER: nodes(n50=(2000, 0, 4000)) + girder(300, 2, 50) + girder(301, 50, 4)}
    via = "><StbGirderViaNode><StbNodeIdOrder>4</StbNodeIdOrder></StbGirderViaNode></StbGirder>"
    through = {FIRST_GIRDER: girder(300, 6, 2).replace("/>", via), second: ""}
    plain, *others = (
        imported(tmp_path / str(k), text_of(changes=each)) for k, each in enumerate(({}, pieces, through))
    )
    for other in others:
        assert other.table("layout").equals(plain.table("layout"))
        assert other.keys() | {"remarks": []} == plain.keys() | {"remarks": []}  # those count the file's members


def test_a_column_divided_within_its_storey_is_one_column(tmp_path):
    changes = {'id_node_bottom="1" id_node_top="2"': 'id_node_bottom="50" id_node_top="2"'}
    stub = '<StbColumn id="300" id_node_bottom="1" id_node_top="50" id_section="1" condition_bottom="PIN"/>'
    model = imported(tmp_path, text_of(changes=changes, more=nodes(n50=(0, 0, 1200)) + stub))
    assert model.placed("column", 1)["pins"].fillna("").tolist() == ["bottom", "", "", "", "", ""]
    assert (model.keys()["left_out"], model.keys()["open"]) == ({}, {})


@pytest.mark.parametrize("degrees", [30, -41.3])
def test_turning_the_whole_plan_changes_nothing(tmp_path, degrees):
    text = text_of(more=wall("2 4 14 13") + WALL_SECTION)
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    turned = moved(
        text.replace("<StbColumn ", f'<StbColumn rotate="{degrees}" '),
        lambda x, y: (cos * x - sin * y, sin * x + cos * y),
    )
    plain, other = imported(tmp_path / "a", text), imported(tmp_path / "b", turned)
    assert other.table("layout").equals(plain.table("layout")) and other.weights == approx(plain.weights)


@pytest.mark.slow
def test_a_skew_plan_and_its_mirror_image(tmp_path):
    def skewed(x, y):
        return (x + y / 3 if x > 7000 else x), y

    one = imported(tmp_path / "a", moved(text_of(), skewed))
    other = imported(tmp_path / "b", moved(text_of(), lambda x, y: (-skewed(x, y)[0], y)))
    assert (
        len(one.placed("beam")) == 14
        and one.keys()["left_out"] == {}
        and one.keys("frame")["left_out"] == {"skew_members": 2}
    )
    assert one.table("weights")["area_m2"].tolist() == [78, 78]
    assert one.weights == approx(one.table("weights")["weight_kN"].tolist(), rel=0.005)
    assert least_ratios(one.run(analysis_directions=["+X"]))["+X"] == approx(
        least_ratios(other.run(analysis_directions=["-X"]))["-X"], rel=2e-3
    )


def test_foundation_girders_and_supports(tmp_path):
    footing = (
        text_of()
        .partition('<StbSecBeam_RC id="2" name="G1">')[2]
        .partition("</StbSecBeam_RC>")[0]
        .replace('"700"', '"1500"')
    )
    more = f'<StbSecBeam_RC id="7" name="FG1">{footing}</StbSecBeam_RC>'
    more += "".join(
        girder(300 + k, *ends, section=7)
        for k, ends in enumerate([(1, 3), (3, 5), (7, 9), (9, 11), (1, 7), (3, 9), (5, 11)])
    )
    more += """<StbCalData><StbCalNodeRestriction id="1" r_X="FREE" r_Y="FREE" e_Z="SPRING" e_spring_Z="500000"/><StbCalNodeRestrictionArr>
        <StbCalNodeRestrictionList>1</StbCalNodeRestrictionList><StbCalNodeRestrictionNodeList>1 7</StbCalNodeRestrictionNodeList>
        </StbCalNodeRestrictionArr></StbCalData>"""
    model = imported(tmp_path, text_of(more=more))
    assert model.keys()["heights"] == [4000 + 750 - 350, 3500] and set(model.placed("beam", 0)["mark"]) == {"FG1"}
    assert model.placed("support")[["mark", "from", "spring"]].to_numpy().tolist() == [
        ["spring", "X1/Y1", 500],
        ["spring", "X1/Y2", 500],
    ]
    assert model.keys()["open"] == {} and "supports" in model.keys("frame")["open"]
    assert model.run(analysis_directions=["+X"])["complete"]


def test_what_rests_on_steel_is_left_out_with_it(tmp_path):
    text = text_of(
        "07-steel-bay",
        {
            'id_node_start="4" id_node_end="6" id_section="5" kind_structure="S"': 'id_node_start="4" id_node_end="6" id_section="2"'
        },
    )
    assert imported(tmp_path, text).keys()["left_out"] == {"steel_members": 9, "girders": 1}
    assert Imported(tmp_path).weights == Imported(tmp_path).table("weights")["weight_kN"].tolist()  # with the steel bay


def test_a_steel_top_storey_weighs_on_the_floor_under_it(tmp_path):
    text = text_of("07-steel-bay")
    for number in (107, 108, 110, 111):
        line = next(each for each in text.splitlines() if f'id="{number}"' in each)
        text = text.replace(
            line, line.replace('id_section="1" kind_structure="RC"', 'id_section="4" kind_structure="S"')
        )
    model = imported(tmp_path, text)
    assert model.table("weights")["slabs_kN"].tolist() == [approx(2 * 72 * 3.6)] and model.keys("frame")["weights"] == [
        2 * 864
    ]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("<StbColumn ", "<StbUnknown ", "box-wall building"),
        ('id_section="1" kind_structure="RC"', 'kind_structure="S"', "steel members are out of scope"),
    ],
)
def test_what_is_out_of_scope_is_refused_by_name(tmp_path, old, new, words):
    with pytest.raises(pmn.InputError, match=words):
        imported(tmp_path, text_of(changes={old: new}, more=wall("1 3 4 2") + WALL_SECTION))


@pytest.mark.parametrize(
    ("old", "new", "name"),
    [
        ('<StbColumn id="101" ', '<StbColumn id="101" offset_top_X="900" ', "large_offsets"),
        ('<StbNode id="13" X="0"', '<StbNode id="13" X="400"', "leaning"),
        ('<StbNode id="1" X="0" Y="0" Z="0"', '<StbNode id="1" X="0" Y="0" Z="900"', "uneven_base"),
        ('<StbGirder id="120" ', '<StbGirder id="120" offset_end_Z="-900" ', "sloping"),
        ('"FC24"', '"LC24"', "lightweight"),
        ('N_main_total="12"', 'N_main_total="20"', "total"),
    ],
)
def test_what_is_modelled_roughly_is_open(tmp_path, old, new, name):
    assert list(imported(tmp_path, text_of(changes={old: new})).keys()["open"]) == [name]


def test_version_1_gives_a_level_twice(tmp_path):
    changes = {
        '"2.0.2"': '"1.1.00"',
        '<StbGirder id="113" ': '<StbGirder id="113" level="-400" offset_start_Z="-400" offset_end_Z="-400" ',
    }
    assert imported(tmp_path, text_of(changes=changes)).placed("beam", 1)["level"].dropna().tolist() == [-400]
