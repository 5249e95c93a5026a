"""Loads that are not even along their girder. kN and m, as by hand."""

import pytest
from pytest import approx
from stb_models import WALL_SECTION, girder, imported, nodes, text_of, wall

import pushover_mn as pmn

TIP = nodes(n50=(0, -3000, 4000)) + girder(300, 2, 50)


def loaded(load, more="", on=113):
    """A member load on a girder, or a weight on a node."""
    kind, places = ("NodeWeight", "Node") if "NodeAddedWeight" in load else ("GirderMemberLoad", "Mem")
    return text_of(
        more=f"""{more}<StbCalData><StbCalLoadCase id="1" kind="DL"/><StbCal{load} id="1" id_loadcase="1"/>
        <StbCal{kind}Arr><StbCal{kind}List>1</StbCal{kind}List>
        <StbCal{kind}{places}List>{on}</StbCal{kind}{places}List></StbCal{kind}Arr></StbCalData>"""
    )


def points(model):
    assert sum(model.weights) == approx(model.table("weights")["weight_kN"].sum(), rel=0.006)
    rows = model.placed("load", 1)
    return {model.point(at): load for at, load in zip(rows["from"], rows["load"])}


def run(model, name="building"):
    changes = {"analysis.directions": ["+X"], "verdict.checks": []}
    return pmn.run(model.folder / f"{name}.toml", engine="native", changes=changes)


@pytest.mark.parametrize(
    ("load", "expected"),
    [
        ('type="1" P1="450000" P2="900"', {900: 450}),
        ('type="1" P1="450000" P2="5500"', {5500: 450}),
        ('type="1" P1="450000" P2="310"', {310: 450}),
        ('type="1" P1="10000" P2="2000" P3="20000" P4="4500"', {2000: 10, 4500: 20}),
        ('type="3" P1="30000" P2="2"', {2000: 30, 4000: 30}),
    ],
)
def test_a_members_point_loads_keep_their_places(tmp_path, load, expected):
    model = imported(tmp_path, loaded(f"MemberLoad {load}"))
    assert points(model) == {(x, 0): force for x, force in expected.items()} and model.keys()["open"] == {}


def test_distances_run_from_the_girders_own_start(tmp_path):
    text = loaded('MemberLoad type="1" P1="450000" P2="900"').replace('"2" id_node_end="4"', '"4" id_node_end="2"')
    assert points(imported(tmp_path, text)) == {(5100, 0): 450}


@pytest.mark.parametrize("places", ['P2="-0.5"', 'P2="7000"', 'P2="1000" P3="5000" P4="2000"'])
def test_a_place_in_doubt_is_open(tmp_path, places):
    model = imported(tmp_path, loaded(f'MemberLoad type="1" P1="5000" {places}'))
    assert list(model.keys()["open"]) == ["load_places"]


@pytest.mark.parametrize(("name", "at"), [("building", 900), ("building", 350), ("frame", 900)])
def test_a_load_near_the_end_fails_the_girder_in_shear(tmp_path, name, at):
    """Q0 = 450 × 4.8/5.4 + 40 = 440 at least, and with the push that passes Qsu = 493."""
    result = run(imported(tmp_path, loaded(f'MemberLoad type="1" P1="450000" P2="{at}"')), name)
    assert result.members["Q_design_kN"].max() > 493 and "FD" in set(result.members["rank"])


@pytest.mark.parametrize(("at", "covering"), [(900, 2 * 450 * 4.8 / 5.4 / 5.4), (3000, 2 * 450 / 5.4)])
def test_plane_frames_cover_a_point_load_and_keep_the_columns_forces(tmp_path, at, covering):
    plain = imported(tmp_path / "plain", text_of()).keys("frame")["frames"][0]
    keys = imported(tmp_path, loaded(f'MemberLoad type="1" P1="450000" P2="{at}"')).keys("frame")
    frame = keys["frames"][0]
    assert any("a larger even load" in line for line in keys["warnings"])
    more = frame["beam_loads"][0][0] - plain["beam_loads"][0][0]
    on_columns = [frame["node_loads"][0][k] - plain["node_loads"][0][k] + more * 3 for k in (0, 1)]
    assert more == approx(covering, rel=0.002)
    assert on_columns == approx([450 * (1 - at / 6000), 450 * at / 6000], abs=0.2)


def test_a_weight_at_a_cantilevers_tip(tmp_path):
    model = imported(tmp_path, loaded('NodeAddedWeight weight="90000"', TIP, on=50))
    forces, w = run(model).forces, 24 * 0.4 * 0.7 + 0.5 * 1.8
    root = forces[(forces["step"] == 0) & forces["member"].str.contains("-3000")]["M_kNm"].abs().max()
    assert points(model) == {(0, -3000): 90} and root == approx(90 * 2.7 + w * 2.7**2 / 2, rel=0.005)
    assert list(model.keys("frame")["open"]) == ["cantilevers"]
    assert imported(tmp_path / "light", text_of(more=TIP)).keys("frame")["open"] == {}


def test_a_slab_with_no_edge_beam_bears_on_the_cantilevers(tmp_path):
    more = TIP + nodes(n51=(6000, -3000, 4000)) + girder(301, 4, 51)
    more += '<StbSlab id="303" id_section="3"><StbNodeIdOrder>50 51 4 2</StbNodeIdOrder></StbSlab>'
    cantilever = imported(tmp_path, text_of(more=more), live_load=10).live_on("G1:X1/-3000~X1/Y1")
    assert cantilever == approx(10 * 3 * 3 / 2)  # a triangle, widest at the tip


def test_a_short_wall_is_not_spread_over_the_whole_span(tmp_path):
    corners = nodes(n50=(2400, 0, 7500), n51=(3600, 0, 7500), n52=(3600, 0, 9400), n53=(2400, 0, 9400))
    model = imported(tmp_path, text_of(more=corners + wall("50 51 52 53") + WALL_SECTION))
    rows = model.placed("load", 2)
    assert len(rows) and all(2400 <= model.point(at)[0] <= 3600 for at in (*rows["from"], *rows["to"]))


def test_a_steel_post_brings_its_load_down_to_the_beam_under_it(tmp_path):
    more = nodes(n50=(2000, 0, 7500), n51=(2000, 3000, 7500), n52=(2000, 3000, 4000), n53=(2000, 0, 4000))
    more += nodes(n54=(2000, 6000, 4000)) + girder(300, 50, 51, tag="StbBeam") + girder(301, 53, 54, tag="StbBeam")
    more += '<StbPost id="302" id_node_bottom="52" id_node_top="51" id_section="1" kind_structure="S"/>'
    light, heavy = (
        points(imported(tmp_path / str(N), loaded(f'NodeAddedWeight weight="{N}"', more, on=51))) for N in (0, 80000)
    )
    assert {at: heavy[at] - light[at] for at in heavy} == approx({(2000, 3000): 80}, abs=0.11)


@pytest.mark.parametrize("length", [600, 1200, 3000, 4400])
def test_a_wall_in_the_middle_of_a_span_gives_symmetric_loads(tmp_path, length):
    left, right = 3000 - length / 2, 3000 + length / 2
    corners = nodes(n50=(left, 0, 7500), n51=(right, 0, 7500), n52=(right, 0, 9400), n53=(left, 0, 9400))
    model = imported(tmp_path, text_of(more=corners + wall("50 51 52 53") + WALL_SECTION))
    rows = model.placed("load", 2)
    placed = {
        (model.point(a)[0] + model.point(b if isinstance(b, str) else a)[0]) / 2: load
        for a, b, load in rows[["from", "to", "load"]].to_numpy()
    }
    assert placed == {6000 - x: load for x, load in placed.items()}
