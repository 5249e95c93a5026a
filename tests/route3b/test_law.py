"""The push for Ds and the push for Qu, and buildings that once passed against the law."""

from pathlib import Path

import pytest
from pytest import approx

import pushover_mn as pmn
from building_files import BEAM, COLUMN, FRAME, GRID, WALL, place, write_building
from frames import RC1, beam, regular, write_project

BUILDINGS = Path(__file__).parent / "buildings"


def run(case, file="building", **changes):
    return pmn.run(BUILDINGS / case / f"{file}.toml", engine="native", changes=changes)


def box(folder, direction="+X", kind="pinned", more=(), **strengths):
    """A storey of 3.8 m on four columns, 6 m by 5.5 m, far stronger than its footings."""
    layout = [
        place(1, "column", "C1", "X1/Y1", "X2/Y2"),
        *(place("0~1", "beam", "G1", f"X1/{y}", f"X2/{y}") for y in ("Y1", "Y2")),
        *(place("0~1", "beam", "G1", f"{x}/Y1", f"{x}/Y2") for x in ("X1", "X2")),
        place(0, "support", kind, "X1/Y1", "X2/Y2", **strengths),
        *more,
    ]
    analysis = {"directions": [direction], "steps": 10}
    keys = {"heights": [3800], "weights": [400], "analysis": analysis, "verdict": {"checks": ["overturning"]}}
    return write_building(folder, layout, walls=[WALL] if more else (), **keys)


def gravity_reaction(result):
    return result.reactions.query("case == 'G+P'")["R_kN"].mean()


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["native", pytest.param("opensees", marks=pytest.mark.slow)])
@pytest.mark.parametrize(
    ("direction", "width", "support"),
    [
        ("+X", 6.0, {"uplift": 20}),
        ("-Y", 5.5, {"uplift": 0}),
        ("-X", 6.0, {"bearing": 190, "uplift": 500}),
        ("+X", 6.0, {"kind": "spring", "spring": 300, "uplift": 20}),
    ],
)
def test_a_rigid_frame_rocks_at_its_supports_strength(tmp_path, engine, direction, width, support):
    result = pmn.run(box(tmp_path, direction, **support), engine=engine)
    R = gravity_reaction(result)
    change = min(R + support["uplift"], support.get("bearing", 1e9) - R)
    assert result.storeys["Qu_kN"][0] == approx(2 * change * width / 3.8, rel=1e-3)
    assert result.reactions.query(f"case == 'Qu({direction})'")["R_kN"].min() == approx(R - change, abs=0.2)
    assert result.summary["cases"][0]["qu_reason"] == "mechanism"


@pytest.mark.parametrize("engine", ["native", pytest.param("opensees", marks=pytest.mark.slow)])
def test_a_wall_on_a_foundation_beam_rocks_on_fixed_supports_too(tmp_path, engine):
    walls = [place(1, "wall", "W1", f"X1/{y}", f"X2/{y}") for y in ("Y1", "Y2")]
    result = pmn.run(box(tmp_path, kind="fixed", more=walls, uplift=20), engine=engine)
    assert result.storeys["Qu_kN"][0] == approx(2 * (gravity_reaction(result) + 20) * 6.0 / 3.8, rel=0.02)


@pytest.mark.slow
def test_a_fixed_support_may_not_lift_short_of_qun(tmp_path):
    path = box(tmp_path, kind="fixed", uplift=0)
    changes = {"grid.X2": 2500, "heights": [6000], "analysis.cracking": False}
    reactions = pmn.run(path, changes=changes).reactions.query("support == 'X1/Y1'").set_index("case")["R_kN"]
    lifts_at = 0.2 * reactions["G+P"] / (reactions["G+P"] - reactions["G+P+Kx"])  # as a base shear coefficient
    changes |= {"verdict.checks": []}
    found = [pmn.run(path, changes=changes | {"verdict.Ds": lifts_at * each}) for each in (0.98, 1.02)]
    assert [(each.verdict, each.summary["open"]) for each in found] == [("OK", []), ("OPEN", ["fixed_support_lifts"])]


@pytest.mark.slow
def test_the_report_points_at_supports_that_cut_qu_short(tmp_path):
    pmn.run(box(tmp_path, uplift=0), changes={"seismic.C0": 5}).write(tmp_path / "out")
    assert "It would pass with its supports held" in (tmp_path / "out/report.html").read_text("utf-8")


def test_a_support_that_holds_needs_no_second_push(tmp_path):
    held, strong = (pmn.run(box(tmp_path, **each), engine="native") for each in ({}, {"uplift": 5000}))
    assert strong._outcome.verdicts[0].for_Ds is None
    assert strong.storeys["Qu_kN"][0] == held.storeys["Qu_kN"][0]


@pytest.mark.parametrize("engine", ["native", pytest.param("opensees", marks=pytest.mark.slow)])
def test_footings_that_cannot_carry_gravity_are_ng(tmp_path, engine):
    result = pmn.run(box(tmp_path, bearing=60), engine=engine, changes={"verdict.checks": []})
    assert (result.verdict, result.summary["cases"][0]["stop_reason"]) == ("NG", "gravity")


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["native", pytest.param("opensees", marks=pytest.mark.slow)])
def test_identical_frames_each_lift_at_the_stated_strength(tmp_path, engine):
    def Qu(count):
        keys = regular(1, 1, weight=100 * count, frame={"count": count}) | {"checks": {"uplift": 10}}
        return pmn.run(write_project(tmp_path, [RC1], [beam()], keys), engine=engine).storeys["Qu_kN"][0]

    held = pmn.run(write_project(tmp_path, [RC1], [beam()], regular(1, 1, weight=100)), engine="native")
    assert Qu(3) / 3 == approx(Qu(1), rel=1e-3)
    assert Qu(1) < 0.95 * held.storeys["Qu_kN"][0]


@pytest.mark.slow
def test_a_wall_rocks_in_both_engines():
    """Each wall turns about its leeward foot: the beams take 6210 kN·m and the lifted load 9500, over 12.18 m."""
    changes = {"analysis.directions": ["+X"], "verdict.checks": []}
    result = pmn.run(BUILDINGS / "wall-rocks/building.toml", engine="native", changes=changes, cross_check=True)
    assert (result.verdict, result.storeys["Qu_kN"][0]) == ("NG", approx(2 * 15710 / 12.18, rel=0.02))
    assert result.summary["cross_check"]["largest_difference"] < 1e-3
    assert "X2/Y1, X2/Y2: lifts" in " ".join(result.summary["warnings"])


@pytest.mark.slow
def test_a_beam_that_breaks_only_as_the_wall_rocks_is_named(tmp_path):
    """A short foundation beam ties each wall to an anchored column, and fails in shear once the wall lifts."""
    layout = [
        *FRAME,
        *(each | {"storey": 0, "mark": "F"} for each in FRAME if each["member"] == "beam"),
        *(place("1~2", "wall", "W1", f"X1/{y}", f"X2/{y}") for y in ("Y1", "Y2")),
        place(0, "support", "pinned", "X3/Y1", "X3/Y2", uplift=5000),
    ]
    beams = [BEAM, BEAM | {"name": "F", "Mu_top": 1500, "Mu_bottom": 1500, "Qsu": 450}]
    keys = {"grid": GRID | {"X3": 9000}, "analysis": {"directions": ["-X"], "steps": 10}, "verdict": {"checks": []}}
    wall = WALL | {"t": 300, "horizontal": "2-D16@100"}
    path = write_building(tmp_path, layout, beams=beams, walls=[wall], checks={"uplift": 0}, **keys)
    weakest = pmn.run(path, changes={"seismic.C0": 2}).storeys.iloc[0]
    as_group_D = weakest["Qu_over_Qun"] * weakest["Ds"] / 0.55
    on, past = (pmn.run(path, changes={"seismic.C0": 2 * as_group_D * each}) for each in (0.999, 1.001))
    assert ["brittle_for_Qu" in each.summary["open"] for each in (on, past)] == [False, True]


@pytest.mark.slow
def test_ds_is_read_with_the_supports_held():
    springs, pins = run("ds-on-springs").storeys, run("ds-on-springs", "control").storeys
    assert springs["Ds"].tolist() == pins["Ds"].tolist() and springs["Ds"][0] == 0.35
    assert springs["Qu_kN"][0] < 0.8 * pins["Qu_kN"][0]


@pytest.mark.slow
def test_a_building_must_pass_with_its_supports_held_too(tmp_path):
    """On springs the wall at one side is soft enough for Fe = 1 in storey 2. Held, that storey has Fe = 1.5."""
    footing = [each | {"storey": 0} for each in FRAME if each["member"] == "beam"]
    wall, springs = place("1~2", "wall", "W1", "X1/Y1", "X2/Y1"), place(0, "support", "spring", "X1/Y1", "X3/Y2")
    keys = {"analysis": {"directions": ["+X"], "steps": 10}, "verdict": {"checks": [], "Ds": [0.55, 1.0]}}
    path = write_building(tmp_path, [*FRAME, *footing, wall, springs | {"spring": 50}], **keys)
    held = pmn.run(path)._outcome.verdicts[0].for_Ds.least_reserve
    on, past = (pmn.run(path, changes={"seismic.importance": held * each}) for each in (0.999, 1.001))
    assert (on.verdict, past.verdict, past.summary["open"]) == ("OK", "OPEN", ["fails_if_held"])


@pytest.mark.slow
def test_the_stresses_must_be_met_with_the_supports_held_too(tmp_path):
    """Held, the walls draw the shear that the frames share once the walls can rock."""
    footing = [each | {"storey": 0} for each in FRAME if each["member"] == "beam"]
    walls = [place("1~2", "wall", "W1", f"X1/{y}", f"X2/{y}") for y in ("Y1", "Y2")]
    keys = {"analysis": {"directions": ["+X"], "steps": 5}, "verdict": {"checks": ["allowable"]}}
    keys |= {"walls": [WALL | {"openings": "3000x500@1500:1200"}], "checks": {"seismic_shear_factor": 5}}
    keys |= {"weights": [1800, 1800], "beams": [BEAM | {"hoops": "4-D16@100", "top_bars": "5-D25"}]}
    springs = place(0, "support", "spring", "X1/Y1", "X3/Y2", spring=60)
    held, sprung = (
        pmn.run(write_building(tmp_path, [*FRAME, *footing, *walls, *more], **keys)) for more in ([], [springs])
    )
    assert (held.verdict, sprung.verdict) == ("NG", "OPEN") and "overstressed_if_held" in sprung.summary["open"]


@pytest.mark.slow
def test_an_ok_may_not_hang_on_beams_that_are_only_taken_as_src(tmp_path):
    column = COLUMN | {"kind": "SRC", "steel": "H-450x250x12x25", "steel_grade": "SN490B"}
    stated = {"name": "G1", "kind": "RC", "b": 400, "D": 700, "Fc": 30, "Mu_top": 400, "Mu_bottom": 400, "Qsu": 900}
    keys = {"columns": [column], "walls": (), "analysis": {"directions": ["+X"], "steps": 5}, "verdict": {"checks": []}}
    keys |= {"weights": [2000, 2000]}
    path = write_building(tmp_path, beams=[stated], **keys)
    as_RC = pmn.run(path).storeys["Qu_over_Qun"].min() * 0.25 / 0.3
    on, past = ({"seismic.importance": as_RC * each} for each in (0.999, 1.001))
    assert [pmn.run(path, changes=each).summary["open"] for each in (on, past)] == [[], ["beam_kind"]]
    assert pmn.run(write_building(tmp_path, beams=[stated | {"kind": "SRC"}], **keys), changes=past).verdict == "OK"


@pytest.mark.slow
def test_a_pattern_cannot_rescue_a_building():
    result, by_Ai = run("pattern"), run("pattern", "control")
    assert (result.verdict, by_Ai.verdict) == ("NG", "NG") and result.storeys.equals(by_Ai.storeys)
    assert "the stated pattern may not serve" in " ".join(result.summary["warnings"])
    lighter = run("pattern", weights=[3000] * 4)
    assert (lighter.verdict, lighter.storeys["Ds"][1]) == ("OK", 0.55)
    assert lighter.storeys["Qu_kN"][3] / lighter.storeys["Qu_kN"][0] == approx(1400 / 5600)


def test_cft_columns_do_not_take_the_src_table():
    result = run("cft-reduction")
    assert (result.verdict, set(result.storeys["Ds"])) == ("NG", {0.45})
    assert result.storeys["Qu_over_Qun"].min() == approx(0.92, abs=0.005)


@pytest.mark.slow
def test_a_piloti_storey_is_named():
    result = run("piloti", **{"analysis.directions": ["+Y", "+X"]})
    assert result.verdict == "OPEN" and "piloti" in result.summary["open"]
    assert "Open: +Y: storey 1 is a piloti storey" in " ".join(result.summary["warnings"])


def test_a_frame_of_64_m_is_outside_route_3():
    result = run("over-60-m", **{"verdict.checks": [], "analysis.steps": 5})
    assert result.verdict == "OPEN" and "over_60_m" in result.summary["open"]


@pytest.mark.slow
def test_each_missed_detail_has_its_row_and_its_sheet(tmp_path):
    result = run("detailing")
    missed = result.checks.query("check == 'detailing' and not ok").groupby("rule")[["demand", "strength"]].first()
    assert result.verdict == "NG" and list(missed.index) == ["least_Fc", "pc_stirrup_pitch", "tendon_cover"]
    assert missed.to_numpy().ravel() == approx([30, 24, 500, 450, 50, 30.3], abs=0.05)
    result.write(tmp_path, lang="ja")
    page = (tmp_path / "report.html").read_text("utf-8")
    assert all(each in page for each in ("緊張材のかぶり厚さ：", "PC 梁のあばら筋の間隔：", "設計基準強度の下限："))
