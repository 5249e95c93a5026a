"""Basements, penthouses, and the names of storeys, floors and members."""

from pathlib import Path

import pytest
from pytest import approx

import pushover_mn as pmn
from building_files import FRAME, GRID, place, write_building
from pushover_mn.model.assembly import assemble
from pushover_mn.model.definition import seismic
from pushover_mn.model.definition.storeys import Storeys
from pushover_mn.notes import note
from pushover_mn_adapters.inputs.building.frame_file import building_of, read_project
from pushover_mn_adapters.inputs.building.storey_cells import storeys_in
from pushover_mn_adapters.locale.messages import catalogue, render
from pushover_mn_adapters.results.names import Names
from pushover_mn_adapters.results.terminal import printed

FAULTS = Path(__file__).parent / "faults"
ONE_WAY = {"analysis.directions": ["+X"], "analysis.steps": 10}


def run(case, file="building", **changes):
    return pmn.run(FAULTS / case / f"{file}.toml", changes=ONE_WAY | changes)


def read(path, **changes):
    return building_of(read_project(path).changed(changes))


def keys_of_notes(building):
    return {each.key for each in assemble(building).notes}


@pytest.fixture(scope="module")
def basement():
    return run("basement", basements=1)


@pytest.mark.slow
def test_a_basement_is_out_of_T_Ai_Rs_and_Qun(basement):
    below, first, *_ = basement.summary["cases"][0]["storeys"]
    assert (basement.verdict, basement.summary["T_s"]) == ("OK", approx(0.02 * 11.2))
    assert (first["Ai"], first["Fs"], first["Qun_kN"]) == approx((1, 1, 0.3 * 4000))
    assert basement.storeys["Rs"].mean() == approx(1)
    assert [below[key] for key in ("storey", "storey_name", "storey_kind", "ok")] == [1, "B1", "basement", True]
    assert [below[key] for key in ("Ai", "Rs", "Qun_kN")] == [None] * 3
    assert below["first_stage_shear_kN"] == approx(0.2 * 4000 + 0.1 * 2200)


@pytest.mark.slow
def test_people_read_the_drawings_names_and_the_tables_keep_their_keys(basement, tmp_path):
    assert "RG1（RF、X2 通り Y1–Y2）" in printed(basement._outcome, "ja")
    assert "in storey 1." in str(basement) and basement.summary["checks"]["allowable"]["member"] == "G4:X2/Y1~X2/Y2"
    basement.write(tmp_path, lang="ja")
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "RG1（RF、X2 通り Y1–Y2）" in page and "水平震度 k = 0.100" in page


def test_a_deeper_basement_takes_a_smaller_k():
    building = read(FAULTS / "basement/building.toml", basements=2, **{"seismic.Z": 0.9})
    above = 0.9 * 0.2 * (1400 + 1150)
    expected = [above + 0.09 * 1450 + 0.09 * (1 - 4 / 40) * 2200, above + 0.09 * 1450, above]
    assert seismic.storey_shears(building, 0.2)[:3] / 1e3 == approx(expected)
    assert [seismic.basement_coefficient(1, depth) for depth in (19_000, 20_000, 30_000)] == approx(
        [0.0525, 0.05, 0.05]
    )


@pytest.mark.slow
def test_a_penthouse_is_checked_for_k_of_one():
    result = run("penthouse-frame", penthouses=1)
    found = result.summary["checks"]["allowable"]
    as_wind = run("penthouse-frame", **{"loads.wind": [0, 0, 380]}).summary["checks"]["allowable"]
    assert (result.verdict, found["ratio"]) == ("NG", approx(as_wind["ratio"])) and "Kpx" in found["case"]
    assert result.storeys["first_stage_shear_kN"].iloc[-1] == approx(380)
    assert result.summary["cases"][0]["qu_reason"] == "qu_drift"  # and not the penthouse's own mechanism


@pytest.mark.slow
def test_a_stiff_penthouse_is_no_more_than_its_weight():
    result, control = run("penthouse-walled", penthouses=1), run("penthouse-walled", "control")
    assert (result.verdict, result.summary["T_s"]) == ("OK", control.summary["T_s"])
    for column in ("Ai", "Fs", "Qun_kN", "Qu_kN"):
        assert result.storeys[column][:2].tolist() == approx(control.storeys[column].tolist(), rel=0.005)


@pytest.mark.slow
def test_a_penthouse_off_centre_twists_the_roof_alike_on_both_engines_and_mirrored(tmp_path):
    def pushed(line, **options):
        layout = [*FRAME, place(3, "column", "C1", f"X1/{line}", f"X2/{line}")]
        layout.append(place("PHRF", "beam", "G1", f"X1/{line}", f"X2/{line}"))
        keys = {"heights": [3800, 3400, 3000], "weights": [1000, 900, 200], "penthouses": 1}
        path = write_building(tmp_path / line, layout, **keys)
        return pmn.run(path, changes=ONE_WAY | {"verdict.checks": []}, **options)

    south, north = pushed("Y1", cross_check=True), pushed("Y2")
    assert south.summary["cross_check"]["largest_difference"] < 0.002
    assert south.storeys["Qu_over_Qun"][:2].tolist() == approx(north.storeys["Qu_over_Qun"][:2].tolist(), rel=1e-4)
    twists = [each.curve.query("step == 1 and storey == 2")["twist"].item() for each in (south, north)]
    assert twists[0] > 0 and twists[0] == approx(-twists[1], rel=1e-3)
    structure = south._outcome.models[None].structure
    Q = seismic.storey_shears(south._outcome.building, 1.0)
    arm = 2750 * (1 - 2 * 0.6 * 0.7 * 1.5 * 24 / 900)  # half of the penthouse's columns weigh on the roof's edge
    assert structure.pattern_torques("+X").tolist() == approx([0, Q[2] / Q[0] * arm, 0])
    assert "penthouse_unchecked" in south.summary["open"]


@pytest.mark.parametrize(("height", "force"), [(2000, 0), (2001, 380e3)])
def test_only_a_penthouse_over_2_m_has_its_own_force(height, force):
    building = read(FAULTS / "penthouse-frame/building.toml", penthouses=1, heights=[4000, 3600, height])
    assert seismic.penthouse_forces(building).tolist() == approx([0, 0, force])


@pytest.mark.parametrize(
    ("width", "keys", "expected"),
    [
        (1625, {}, {"penthouse_unnamed"}),  # an eighth of 13 m
        (1700, {}, set()),
        (1625, {"penthouses": 0}, set()),
        (1625, {"penthouses": 1}, set()),
        (1700, {"penthouses": 1}, {"penthouse_too_large"}),
        (1625, {"penthouses": 1, "heights": [3800, 3400, 12_000]}, set()),
        (1625, {"penthouses": 1, "heights": [3800, 3400, 12_001]}, {"penthouse_too_tall"}),
    ],
)
def test_the_laws_limits_on_a_penthouse(tmp_path, width, keys, expected):
    ring = [("X1/Y1", "XP/Y1"), ("X1/Y2", "XP/Y2"), ("X1/Y1", "X1/Y2"), ("XP/Y1", "XP/Y2")]
    top = [place(3, "column", "C1", "X1/Y1", "XP/Y2"), *(place(3, "beam", "G1", *ends) for ends in ring)]
    usual = {"heights": [3800, 3400, 3000], "weights": [1000, 900, 200], "grid": GRID | {"XP": width}}
    found = keys_of_notes(read(write_building(tmp_path, FRAME + top, **usual | keys)))
    assert {key for key in found if key.startswith("penthouse")} == expected


PLAIN, WITH_BOTH, NAMED = Storeys(3), Storeys(5, 1, 1), Storeys(5, 1, 1, ("B1", "1", "M2", "2", "PH"))


@pytest.mark.parametrize(
    ("storeys", "text", "on_a_floor", "numbers"),
    [
        *((PLAIN, text, True, [1]) for text in ("1", "1層", "2F", "2FL", "2階", "２Ｆ", "2f")),
        *((PLAIN, text, True, [3]) for text in ("R", "RF", "RFL", "R階", "屋上")),
        *((PLAIN, text, True, [0]) for text in ("0", "基礎", "1F")),
        *((PLAIN, text, True, [1, 2, 3]) for text in ("1~3", "2F~RF", "2~R", "RF-2F")),
        (PLAIN, "2~3F", True, [1, 2]),
        (PLAIN, "2~3F", False, [2, 3]),
        (WITH_BOTH, "1~2", False, [1, 2]),
        (WITH_BOTH, "B1~1F", False, [1, 2]),
        (WITH_BOTH, "B1F~1F", True, [0, 1]),
        (WITH_BOTH, "RF~PHRF", True, [4, 5]),
        (NAMED, "1~2", False, [2, 3, 4]),
        (NAMED, "1", True, [2]),
        (NAMED, "M2F", True, [2]),
        (NAMED, "PHF", True, [4]),
        (NAMED, "PH", True, [5]),
        (Storeys(2, typed_names=("Ground", "Upper")), "ground~2", False, [1, 2]),
    ],
)
def test_a_layout_takes_storeys_and_floors_as_drawn(storeys, text, on_a_floor, numbers):
    assert [storey + 1 for storey in storeys_in(text, storeys, on_a_floor=on_a_floor)] == numbers


@pytest.mark.parametrize(("storeys", "text"), [(PLAIN, "4F"), (PLAIN, "PHRF"), (PLAIN, "B1F"), (NAMED, "1~5")])
def test_a_floor_that_is_not_there_is_refused_with_those_that_are(storeys, text):
    with pytest.raises(pmn.InputError, match=r"1F, .*RF"):
        storeys_in(text, storeys, on_a_floor=True)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"basements": 1, "penthouses": 1}, "basements: leaves none of the 2 storeys"),
        ({"storey_names": ["1"]}, "storey_names: has 1 entries for 2 storeys"),
        ({"storey_names": ["1", "1F"]}, "storey_names: has a blank or a repeated name"),
        ({"storey_names": ["B1", "1"]}, "basements: does not count B1"),
    ],
)
def test_storeys_that_do_not_fit_are_refused(tmp_path, keys, words):
    with pytest.raises(pmn.InputError, match=words):
        read(write_building(tmp_path, **keys))


@pytest.mark.parametrize(
    ("key", "name"),
    [
        ("G2:X1/Y2~X2/Y2", "M（M2F、Y2 通り X1–X2）"),
        ("G0:X1/Y1~X1/3000", "M（基礎、X1 通り Y1–3000）"),
        ("G4:X1/Y1~X2/Y2", "M（RF、X1/Y1–X2/Y2）"),
        ("W1:X1/2000~X2/2000", "M（B1F、X1/2000–X2/2000）"),
        ("C5:X1/Y2", "M（PHF、X1/Y2）"),
    ],
)
def test_a_member_is_named_by_its_mark_floor_and_line(key, name):
    assert Names(NAMED, catalogue("ja")["report"]).member(key, "M") == name


def test_a_note_names_its_storey():
    renamed = Names(NAMED, catalogue("en")["report"]).in_notes([note("column_share_raised", "", "1, 3", 0.25)])
    assert "storey B1, M2," in render(renamed)[0]


@pytest.mark.slow
def test_a_study_reports_the_weakest_ordinary_storey(tmp_path):
    path = write_building(tmp_path, basements=1, analysis={"directions": ["+X"], "steps": 5})
    plan = {"format": 1, "frame": str(path), "grid": {"seismic.Z": [0.9]}}
    assert pmn.study(plan, tmp_path / "out", workers=1)["storey"].tolist() == [2]
