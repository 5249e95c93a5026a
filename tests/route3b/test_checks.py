"""The checks beyond Qu ≥ Qun, through `run`: against hand calculations, and on buildings that miss one alone."""

import math

import numpy as np
import pandas as pd
import pytest

import pushover_mn as pmn
from building_files import BEAM, COLUMN, FRAME, place, write_building
from frames import regular, write_project
from pushover_mn.route3b.checks.forces.combinations import Case, LoadCases

CHECKS = ["joints", "bond", "allowable", "factored", "overturning", "detailing", "deflection"]
D25, D10 = 506.7, 71.33
GIRDER = BEAM | {"slab": 0}
PC_GIRDER = GIRDER | {
    "kind": "PC",
    "Fc": 36,
    "top_bars": "2-D19",
    "bottom_bars": "2-D19",
    "tendons": "2C-4-SWPR7BL-12.7",
    "tendon_depths": "200 450",
}
STOUT = COLUMN | {"b": 750, "D": 750, "bars": "16-D25"}
STRICT = {"strict": True, "checks": CHECKS}
ONE_WAY = {"directions": ["+X"], "steps": 10}


def near(expected, rel=1e-3):
    return pytest.approx(expected, rel=rel)


@pytest.fixture
def building(tmp_path):
    def run(column=None, beam=None, layout=FRAME, more_beams=(), **keys):
        beams = [GIRDER | (beam or {}), *more_beams]
        return pmn.run(
            write_building(tmp_path, layout, [STOUT | (column or {})], beams, (), **{"analysis": ONE_WAY} | keys)
        )

    return run


@pytest.fixture
def frame(tmp_path):
    """A plane frame of 7 m bays and 3.5 m storeys, with every check on."""

    def run(column=None, beam=None, storeys=1, bays=1, weight=300, w=20, analysis=None, more_beams=(), **keys):
        usual = regular(
            storeys, bays, "C1", "G1", weight, frame={"beam_loads": w}, steps=10, engine="native", **analysis or {}
        )
        usual["verdict"] = {"checks": CHECKS}
        beams = [GIRDER | (beam or {}), *more_beams]
        return pmn.run(write_project(tmp_path, [COLUMN | (column or {})], beams, usual | keys))

    return run


def statuses(result):
    return {check: found["status"] for check, found in result.summary["checks"].items() if found["status"] != "OK"}


def row(result, check, member):
    (found,) = result.checks.query("check == @check and member == @member").itertuples()
    return found


def test_the_combinations():
    def case(name, value):
        return Case(name, np.array([value]), np.zeros(1), np.zeros(1))

    loads = {"GP": case("G+P", -500.0), "X": case("X", 120.0), "K": [case("K", 300.0)]}
    found = {each.name: each.basic[0] for each in LoadCases(P=case("P", -100.0), **loads).factored()}
    assert found == near({"1.2G+2P+X": -560, "1.7(G+P)+X": -730, "G+P+1.5K+X": 70, "G+P-1.5K+X": -830})
    snowy = LoadCases(S=case("S", -50.0), heavy_snow=True, W=[case("W", 10.0)], **loads)
    found = {each.name: each.basic[0] for each in snowy.factored()}
    names = ["2(G+P)+0.7S+X", "G+P+1.4S+X", "G+P+1.6W+X", "G+P+0.35S-1.6W+X", "G+P+0.35S-1.5K+X"]
    assert [found[name] for name in names] == near([-915, -450, -364, -413.5, -847.5])


@pytest.mark.slow
def test_a_sound_building_meets_every_check(building, tmp_path):
    result = building(analysis={"steps": 10})
    assert (result.verdict, statuses(result), list(result.summary["checks"])) == ("OK", {}, CHECKS)
    result.write(tmp_path / "out", report=False)
    table = pd.read_csv(tmp_path / "out/checks.csv")
    assert list(table.columns[:7]) == ["check", "member", "case", "demand", "strength", "ratio", "ok"]
    assert table["ok"].all() and not table.duplicated(["check", "member"]).any()
    assert table["ratio"].to_numpy() == near((table["demand"] / table["strength"]).to_numpy())
    assert table.groupby("check").size().to_dict() == {
        "joints": 12,
        "bond": 26,
        "allowable": 26,
        "overturning": 1,
        "detailing": 26,
        "deflection": 14,
    }
    assert result.summary["unchecked"] == ["snow", "wind", "joint_yielding", "foundations", "others"]


def test_format_1_keeps_its_scope_and_says_so(frame, tmp_path):
    frame().write(tmp_path / "out", report=False)
    result = frame(beam=PC_GIRDER, verdict={})
    result.write(tmp_path / "out", report=False)
    assert result.summary["checks"] == {} and not (tmp_path / "out/checks.csv").exists()
    assert result.summary["unchecked"][:7] == CHECKS and "beam-column joints" in result.summary["not_checked"]
    assert frame(beam=PC_GIRDER, verdict={}, w=0).forces.query("step == 0")["M_kNm"].abs().max() < 1e-6


# For each check: the changes that make it fail alone, and those that then cure it.
LITTLE_RESERVE = {"seismic": {"importance": 1.5, "C0": 1.9}}  # so that Ds decides
LOADED = [each | {"load": 15} if each["member"] == "beam" else each for each in FRAME]
CUT_BARS = {"midspan": "G1c", "top_bars": "4-D25"}
FAILURES = {
    "joints": ({"column": {"b": 550, "D": 650, "Fc": 24}, **LITTLE_RESERVE}, {"column": {}}),
    "bond": (
        {
            "beam": CUT_BARS | {"cutoff": 1200},
            "more_beams": [GIRDER | {"name": "G1c", "top_bars": "3-D25"}],
            **LITTLE_RESERVE,
        },
        {"beam": CUT_BARS | {"cutoff": 2000}},
    ),
    "allowable": ({"layout": [*LOADED, place(1, "beam", "G1", "X2/Y1", "X3/Y1", load=85)]}, {"beam": {"D": 850}}),
    "factored": (
        {"beam": PC_GIRDER | {"anchorage": 750}, "column": {"Fc": 42, "bars": "20-D29"}, "loads": {"wind": [570, 570]}},
        {"beam": PC_GIRDER | {"D": 900, "tendon_depths": "250 600", "anchorage": 750}},
    ),
    "overturning": (
        {"checks": {"slenderness": 0.5, "bearing": 400, "uplift": 0}},
        {"checks": {"slenderness": 0.5, "bearing": 800, "uplift": 0}},
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("check", CHECKS[:5])
def test_a_building_fails_one_check_alone_and_passes_once_strengthened(building, check):
    weak, cure = FAILURES[check]
    failed, cured = building(**weak), building(**weak | cure)
    through_Ds = check in ("joints", "bond")
    assert (failed.verdict, statuses(failed)) == ("NG", {check: "FD" if through_Ds else "NG"})
    assert (cured.verdict, statuses(cured)) == ("OK", {})
    if through_Ds:
        assert failed.storeys.query("worst_reason == @check")["Ds"].max() == 0.45
    assert building(**weak, verdict={"checks": [each for each in CHECKS if each != check]}).verdict == "OK"


def test_joint_shear_by_hand(frame):
    slab = {"slab": 150, "slab_bars": "2-D10@200"}
    result = frame(column={"bars": "20-D29"}, beam=slab, storeys=2, bays=2, w=5)
    top, bottom = 4 * D25 * 345 + 2 * 10 * D10 * 295, 3 * D25 * 345
    last = result.members.set_index("member")["Q_kN"]
    Vju = 0.85 * 0.8 * 30**0.7 * 500 * 700 / 1e3
    cross, knee = row(result, "joints", "F:C1-2"), row(result, "joints", "F:C2-3")
    assert (cross.demand, cross.strength) == near(
        (1.1 * ((top + bottom) / 1e3 - last[["F:C1-2", "F:C2-2"]].mean()), Vju)
    )
    assert (knee.demand, knee.strength) == near((1.1 * (top / 1e3 - last["F:C2-3"]), 0.4 * 0.75 * Vju))
    strictly = frame(column={"bars": "20-D29"}, beam=slab, storeys=2, bays=2, w=5, verdict=STRICT)
    assert row(strictly, "joints", "F:C2-3").demand == near(1.1 * top / 1e3)
    assert row(result, "joints", "F:C1-1").strength == near(0.7 * 0.75 * Vju)
    assert row(frame(beam={"anchorage": 600}), "joints", "F:C1-1").strength == near(0.4 * 600 / 700 * Vju)


def test_transverse_beams_on_both_sides_confine_a_joint(building):
    result = building(analysis={"directions": ["+Y"], "steps": 10})
    Vju = 0.7 * 0.8 * 30**0.7 * 575 * 562.5 / 1e3
    assert [row(result, "joints", f"C1:{x}/Y1").strength for x in ("X1", "X2")] == near([0.85 * Vju, Vju])


def test_bond_by_hand(frame):
    found = row(frame(column={"bars": "20-D29"}, w=5), "bond", "F:G1-1")
    K = 0.3 * ((400 - 2 * 52.5 - 100) / 3 + 62.5) / 25 + 0.4
    assert (found.demand, found.strength) == near((2 * 379.5 * 25 / (4 * (6300 - 635)), K * 0.8 * 1.65))


def test_cut_off_bars_that_miss_the_usual_length_ask_for_theirs(frame):
    middle = GIRDER | {"name": "G1c", "top_bars": "4-D25"}
    beam = {"top_bars": "4/4-D25", "midspan": "G1c"}
    usual, short, long = (
        frame(beam=beam | given, more_beams=[middle], column=STOUT | {"Fc": 42})
        for given in ({}, {"cutoff": 1500}, {"cutoff": 3000})
    )
    assert ["cutoff" in " ".join(each.summary["warnings"]) for each in (usual, short)] == [True, False]
    assert [each.summary["checks"]["bond"]["status"] for each in (usual, short, long)] == ["FD", "FD", "OK"]


@pytest.mark.parametrize(
    ("changes", "check", "field"),
    [
        (
            {"beam": {"top_bars": "", "bottom_bars": "", "Mu_top": 400, "Mu_bottom": 300, "Qsu": 500}},
            "allowable",
            "top_bars",
        ),
        ({"column": {"bars": "2000mm2:65; 2000mm2:635"}}, "bond", "bars"),
        ({"storeys": 9, "weight": 60, "w": 5}, "overturning", "bearing"),
        (
            {"column": {"kind": "PC", "Fc": 60, "tendons": "8C-SBPR1080/1230-φ32", "tendon_depths": "200 500"}},
            "allowable",
            "Fci",
        ),
    ],
)
def test_a_check_that_lacks_its_input_names_it_and_stays_open(frame, changes, check, field):
    result = frame(**changes)
    assert (result.verdict, result.summary["checks"][check]["status"]) == ("OPEN", "OPEN")
    assert field in result.summary["checks"][check]["needs"] and field in " ".join(result.summary["warnings"])
    assert not result.checks.query("needs != ''")["ok"].any()


def portal_moment(w, k):
    """At the corner of a portal with fixed bases, k being (I/L) of the beam over that of a column."""
    return w * 7**2 / 6 / (2 + k)


ON_CENTRE_LINES = {"rigid_zones": False}
K = 400 * 700**3 / 7000 / (600 * 700**3 / 3500)


def test_long_term_bending_by_hand(frame):
    found = row(frame(beam={"top_bars": "5-D25"}, w=60, weight=420, analysis=ON_CENTRE_LINES), "allowable", "F:G1-1")
    assert (found.rule, found.case, found.place) == ("long_beam", "G+P", "span")
    assert found.demand == near(60 * 7**2 / 8 - portal_moment(60, K))
    assert 7 / 8 < found.strength * 1e6 / (3 * D25 * 215 * 635) < 0.92  # j/d


@pytest.mark.parametrize(
    ("loads", "case", "factor"),
    [
        ({}, "2(G+P)", 2),
        ({"live": 42}, "1.7(G+P)", 1.7),
        ({"live": 336}, "1.2G+2P", 1.2 * 0.2 + 2 * 0.8),
        ({"live": 84, "seismic_live": 42}, "1.7(G+P)", 1.7 * 1.1),
        ({"live": 42, "snow": 420}, "G+P+1.4S", 2.4),
    ],
)
def test_factored_bending_by_hand(frame, loads, case, factor):
    result = frame(
        beam=PC_GIRDER | {"hoops": "4-D13@100"},
        w=60,
        weight=420,
        analysis=ON_CENTRE_LINES,
        loads=loads | {"prestress": False},
        column={"Fc": 36},
    )
    found = row(result, "factored", "F:G1-1")
    assert (found.case, found.demand) == (case, near(factor * portal_moment(60, K)))
    assert any("2(G+P)" in line for line in result.summary["notes"]) == (not loads)


def test_reactions_by_hand(frame):
    result = frame(storeys=9, weight=140, analysis=ON_CENTRE_LINES, checks={"bearing": 5000, "uplift": 0})
    reactions = result.reactions.pivot(index="case", columns="support", values="R_kN")
    assert reactions.sum(axis="columns").to_numpy() == near(9 * 140)
    assert list(reactions.index) == ["G+P", "G+P+1.5Kx", "G+P-1.5Kx", "Qu(+X)"]
    overturning = 0.3 * result.storeys["Qud_kN"].sum() * 3.5 / 7
    lifted = 9 * 140 / 2 - reactions.loc["G+P+1.5Kx", "F:1"]
    assert 0.75 * overturning < lifted < overturning  # the fixed bases take the rest
    pinned = regular(9, 1, "C1", "G1", 140, frame={"beam_loads": 20, "pins": ["C1-1 bottom", "C1-2 bottom"]})["frames"]
    result = frame(
        storeys=9, weight=140, analysis=ON_CENTRE_LINES, checks={"bearing": 5000, "uplift": 0}, frames=pinned
    )
    assert result.reactions["R_kN"][2] == near(9 * 140 / 2 - overturning)
    assert row(result, "overturning", "F:1").rule == "uplift" and result.verdict == "NG"


def test_a_slender_plan_is_found_whichever_way_it_is_turned(building):
    c, s = math.cos(0.7), math.sin(0.7)
    corners = [f"{c * x - s * y:.0f}/{s * x + c * y:.0f}" for x, y in ((0, 0), (7000, 0), (7000, 1700), (0, 1700))]
    layout = [place("1~2", "column", "C1", at) for at in corners]
    layout += [place("1~2", "beam", "G1", at, to) for at, to in zip(corners, corners[1:] + corners[:1])]
    result = building(layout=layout, weights=[200, 200], analysis={"directions": ["+X", "+Y"], "steps": 10})
    assert result.summary["checks"]["overturning"]["status"] == "OPEN"


def test_a_heavy_corner_column_brings_in_diagonal_loading(building):
    layout = [place("1~4", "column", "C1", "X1/Y1", "X2/Y2")]
    layout += [
        place("1~4", "beam", "G1", *ends)
        for ends in (("X1/Y1", "X2/Y1"), ("X1/Y2", "X2/Y2"), ("X1/Y1", "X1/Y2"), ("X2/Y1", "X2/Y2"))
    ]
    result = building(layout=layout, heights=[3500] * 4, weights=[400] * 4)
    assert "°" in row(result, "allowable", "C1:X1/Y1").case


@pytest.mark.slow
def test_the_same_building_turned_gives_the_same_ratios(building):
    def turned(point):
        x, y = point.split("/")
        return f"X{y[1]}/Y{x[1]}"

    beam = PC_GIRDER | {"tendon_mid_depths": "400 550", "slab": 150, "slab_bars": "2-D10@200"}
    layout = [each | {"from": turned(each["from"]), "to": turned(each["to"])} for each in reversed(FRAME)]
    grid = {"Y1": 0, "Y2": 6000, "Y3": 13000, "X1": 0, "X2": 5500}
    first = building(beam=beam)
    second = building({}, beam, layout, grid=grid, analysis=ONE_WAY | {"directions": ["+Y"]})
    for check in CHECKS:
        ratios = [sorted(each.checks["ratio"][each.checks["check"] == check]) for each in (first, second)]
        assert ratios[0] == near(ratios[1], rel=0.01)


def test_a_beam_in_space_and_in_a_plane_frame_have_the_same_checks(building, frame):
    beam = PC_GIRDER | {"tendon_mid_depths": "400 550", "slab": 150, "slab_bars": "2-D10@200"}
    layout = [place(1, "column", "C1", at) for at in ("0/0", "7000/0")] + [
        place(1, "beam", "G1", "0/0", "7000/0", load=20)
    ]
    in_space, in_plane = building(beam=beam, layout=layout, heights=[3500], weights=[300]), frame(STOUT, beam)
    assert sorted(in_space.checks["ratio"]) == near(sorted(in_plane.checks["ratio"]), rel=0.02)
