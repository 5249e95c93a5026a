"""The files in faults/2, which version 0.2.0 misread: one storey of 7 x 6 m, each with one change."""

import pytest
from pytest import approx
from stb_models import WALL_SECTION, imported, nodes, text_of, wall

import pushover_mn as pmn

ROOF = '<StbStory id="2" name="RF" height="4000" kind="ROOF"/>'


@pytest.fixture
def fault(tmp_path):
    return lambda name, changes=None, more="": imported(tmp_path / name, text_of(f"2/{name}", changes, more))


def run(model, engine="native", **changes):
    changes = {"analysis.directions": ["+X"]} | {key.replace("_", ".", 1): value for key, value in changes.items()}
    return pmn.run(model.folder / "building.toml", engine=engine, changes=changes).summary


def test_height_decides_the_storey_whatever_the_lists_say(fault):
    control, astray = fault("01-control"), fault("01a-post-listed-below")
    assert astray.table("layout").equals(control.table("layout"))
    assert "P1" in control.placed("column")["mark"].tolist() and control.keys()["left_out"] == {}
    assert len(fault("01b-column-listed-below").placed("column")) == 5
    assert "StbPost: 1 in the file, 1 modelled, 0 only weight and 0 left out." in astray.keys()["remarks"]


def test_a_post_stands_on_its_foundation_girder_unless_it_has_a_footing(fault):
    def supports(model):
        return sum(joint.support is not None for joint in model.structure.joints)

    assert supports(fault("01-control")) == 4
    assert supports(fault("01-control", more='<StbFooting id="900" id_node="5"/>')) == 5


def test_a_stub_above_the_base_is_named(fault):
    stub = (
        nodes(n50=(3500, 0, 0), n51=(3500, 0, 1500))
        + '<StbPost id="9" id_node_bottom="50" id_node_top="51" id_section="1"/>'
    )
    assert fault("00-plain", more=stub).keys()["left_out"] == {"skew_members": 1}


@pytest.mark.slow
def test_a_stair_tower_is_a_penthouse_on_its_secondary_beams(fault):
    model = fault("02-stair-tower")
    assert (model.keys()["penthouses"], model.keys()["left_out"], len(model.placed("column", 2))) == (1, {}, 4)
    assert [each["storey_kind"] for each in run(model)["cases"][0]["storeys"]] == ["ordinary", "penthouse"]


@pytest.mark.slow
def test_a_penthouse_without_columns_is_weight_and_runs(fault):
    changes = {f'<StbColumn id="12{k}" ': f'<Gone id="12{k}" ' for k in range(1, 5)}
    model = fault("02-stair-tower", changes)
    assert model.keys()["left_out"]["walls"] == 2 and model.weights[0] > fault("00-plain").weights[0] + 100
    assert run(model)["complete"]


def test_a_basement_is_modelled_where_the_whole_plan_stands_on_it(fault):
    def with_basement(corners):
        places = [(0, 0), (7000, 0), (7000, 6000), (0, 6000)][:corners]
        more = nodes(**{f"n{50 + k}": (*at, -3500) for k, at in enumerate(places)})
        for k in range(corners):
            more += f'<StbColumn id="{60 + k}" id_node_bottom="{50 + k}" id_node_top="{k + 1}" id_section="1"/>'
        return fault("00-plain", {ROOF: ROOF + '<StbStory id="3" name="B1F" height="-3500" kind="BASEMENT"/>'}, more)

    whole = with_basement(4)
    assert (whole.building.storeys.names, whole.building.basements, whole.keys()["left_out"]) == (("B1", "1"), 1, {})
    assert with_basement(3).keys()["left_out"] == {"basements": 1}


@pytest.mark.parametrize(("name", "taken"), [("3F", "3"), ("Z0", "Z0"), ("0", "0"), ("B1", "1"), ("", "1")])
def test_a_storey_keeps_its_floors_name(fault, name, taken):
    model = fault("00-plain", {'name="1F"': f'name="{name}"'})
    assert model.building.storeys.names == (taken,)
    assert sorted(each.storey for each in model.building.layout.beams) == [-1] * 4 + [0] * 4


@pytest.mark.parametrize("lists", ["StbNodeId ", "Other "])
def test_grid_lines_keep_their_names(fault, lists):
    names = {each.name for each in fault("07-grid-names", {"StbNodeId ": lists}).structure.members}
    assert {"C1:2/A", "C1:3/B"} <= names


def test_both_axes_may_count_alike(fault):
    model = fault("07-grid-names", {'name="A"': 'name="2"', 'name="B"': 'name="3"'})
    assert "C1:3/Y2" in {each.name for each in model.structure.members}


def test_bars_that_cannot_be_meant_and_a_grade_without_bars(fault):
    assert fault("03-r9-main-bars").rows("beams")["G1"]["top_bars"].endswith("?")
    assert fault("05-unused-grade").keys()["open"] == {}


@pytest.mark.slow
def test_a_failure_on_stand_ins_is_open_until_they_are_accepted(fault):
    model = fault("04-ng-from-stand-ins")
    assert (run(model)["verdict"], run(model, verdict_accept=["placeholder"])["verdict"]) == ("OPEN", "NG")


@pytest.mark.slow
@pytest.mark.parametrize("cell", ["2-D10@200", "3-D13@150"])
def test_a_failure_on_real_bars_is_ng_beside_another_stand_in(fault, cell):
    model = fault("04-ng-from-stand-ins")
    for name in ("beams.csv", "columns.csv"):
        path = model.folder / name
        path.write_text(path.read_text("utf-8").replace("?", "").replace(cell, f"{cell}?"), "utf-8")
    summary = run(model)
    assert summary["verdict"] == "NG" and "placeholder" in summary["open"]


@pytest.mark.slow
def test_a_secondary_beam_between_columns_is_a_girder(fault):
    plain = fault("00-plain")
    table = plain.table("layout")
    changes = {'<StbGirder id="211"': '<StbBeam id="211"'}
    assert fault("00-plain", changes).table("layout").equals(table)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "direction"), [("01-control", "+X"), ("06-wall-on-beam", "+Y"), ("02-stair-tower", "+X")]
)
def test_the_engines_agree(fault, name, direction):
    model = fault(name)
    native, opensees = (run(model, each, analysis_directions=[direction]) for each in ("native", "opensees"))
    assert opensees["cases"][0]["storeys"][0]["Qu_kN"] == approx(native["cases"][0]["storeys"][0]["Qu_kN"], rel=0.01)


@pytest.mark.slow
def test_a_wall_on_secondary_beams_is_a_shear_wall(fault):
    model = fault("06-wall-on-beam")
    assert [each.treatment for each in model.structure.walls] == ["shear"]
    assert run(model, analysis_directions=["+Y"])["open"] == []


@pytest.mark.slow
def test_a_wall_needs_no_columns_and_no_beams(fault):
    corners = nodes(n50=(2000, 3000, 0), n51=(5000, 3000, 0), n52=(5000, 3000, 4000), n53=(2000, 3000, 4000))
    model = fault("00-plain", more=corners + wall("50 51 52 53") + WALL_SECTION)
    assert (model.keys()["left_out"], [each.treatment for each in model.structure.walls]) == ({}, ["shear"])
    assert run(model)["open"] == []
